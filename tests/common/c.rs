//! Builds and runs C programs against the library.

use std::path::{Path, PathBuf};
use std::process::Command;

pub fn run(command: &mut Command) -> String {
    let output = command.env("LD_LIBRARY_PATH", libraries()).output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Cargo puts them beside the test's own executable.
fn libraries() -> PathBuf {
    std::env::current_exe().unwrap().parent().unwrap().to_owned()
}

pub fn compile(source: &Path, library: &str) -> tempfile::TempPath {
    let program = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    let mut cc = Command::new("cc");
    cc.args(["-ansi", "-pedantic", "-Wall", "-Wextra", "-Werror", "-Iinclude", "-o"]).arg(&program).arg(source);
    run(cc.arg(libraries().join(library)).args(["-lpthread", "-ldl", "-lm"]));
    program
}
