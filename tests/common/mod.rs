//! Runs the `ucp` binary for the tests.

#![allow(dead_code, reason = "each test file uses some of these")]

pub mod random_grammar;

use std::path::Path;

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
    command.current_dir(folder);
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
