//! A real C program against both libraries, and the manual's examples.

mod common;

use std::path::Path;
use std::process::Command;

use common::c::{compile, run};

fn expected() -> String {
    format!("ucp {}\ngender\n", env!("CARGO_PKG_VERSION"))
}

#[test]
#[ignore = "needs a C compiler"]
fn a_c_program_runs_with_the_static_library() {
    assert_eq!(run(&mut Command::new(compile(Path::new("tests/c/embed.c"), "libucp.a").as_os_str())), expected());
}

#[test]
#[ignore = "needs a C compiler and valgrind"]
fn it_is_clean_under_valgrind_with_the_shared_library() {
    let program = compile(Path::new("tests/c/embed.c"), "libucp.so");
    assert_eq!(
        run(Command::new("valgrind").args(["--leak-check=full", "--error-exitcode=1"]).arg(&program)),
        expected()
    );
}

#[test]
#[ignore = "needs a C compiler and Python"]
fn the_examples_of_the_manual_run() {
    let (manual, folder) = (common::read("docs/embedding.md"), tempfile::tempdir().unwrap());
    let block = |language: &str| manual.split(&format!("```{language}\n")).nth(1).unwrap().split("```").next().unwrap();
    let source = folder.path().join("example.c");
    std::fs::write(&source, block("c")).unwrap();
    assert_eq!(run(&mut Command::new(compile(&source, "libucp.so").as_os_str())), "0-2: gender\n");
    let script = block("python").replace("target/release/", "");
    assert_eq!(run(Command::new("python3").args(["-c", &script])), "['ett', 'hus'] 2\n");
}
