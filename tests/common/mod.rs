//! Runs the `ucp` binary for the tests.

pub mod c;
pub mod editor;
pub mod mutations;
pub mod pinned;
pub mod random_grammar;
pub mod shortcut_sets;

use std::path::{Path, PathBuf};

use assert_cmd::Command;

pub const NEWSPAPER: [&str; 5] =
    ["-g", "rules/newspaper.grm", "-c", "codes/newspaper.codes", "corpora/newspaper/sentence.input"];

pub struct Ran {
    pub stdout: String,
    pub stderr: String,
    pub status: i32,
}

pub fn command(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ucp"));
    // Whatever lexicon this machine has installed must not change a test.
    command.current_dir(folder).env("XDG_DATA_HOME", folder);
    command
}

pub fn ucp_in(folder: &Path, arguments: &[&str], input: &str) -> Ran {
    let output = command(folder).args(arguments).write_stdin(input).output().unwrap();
    Ran {
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
        status: output.status.code().expect("ucp was killed"),
    }
}

pub fn ucp(arguments: &[&str], input: &str) -> Ran {
    ucp_in(Path::new(env!("CARGO_MANIFEST_DIR")), arguments, input)
}

pub fn read(path: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

/// Those with an extension, at any depth.
pub fn files_under(path: PathBuf, extension: &str) -> Vec<PathBuf> {
    match std::fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| files_under(entry.unwrap().path(), extension)).collect(),
        Err(_) => Vec::from_iter(path.extension().is_some_and(|it| it == extension).then_some(path)),
    }
}

/// A file of the public data, which is not part of the project.
pub fn data(name: &str) -> String {
    format!("{}/{name}", std::env::var("UCP_DATA").expect("UCP_DATA names the folder of the public data"))
}
