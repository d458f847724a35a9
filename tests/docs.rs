//! Runs the commands that the manual shows, and compares what they print.
//!
//! In a `console` block, a line that starts with `$ ` is a command and the rest is its output.
//! A block marked `file=NAME` is saved first. `UCP_UPDATE_DOCS=1` rewrites the outputs.

#![cfg(unix)]

use std::path::Path;
use std::process::Command;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const DANISH_PAGE: &str = "docs/new-language.md";

fn shell(command: &str, folder: &Path) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_ucp")).parent().unwrap();
    let output = Command::new("sh")
        .args(["-c", &format!("exec 2>&1 </dev/null; {command}")])
        .env("PATH", format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap()))
        .env("XDG_DATA_HOME", folder)
        .current_dir(folder)
        .output();
    String::from_utf8(output.unwrap().stdout).unwrap()
}

/// `setup` is a command that brings more files.
fn with_real_output(page: &str, setup: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    // A model that someone has trained in the checkout would change what the Danish page prints.
    let copy = format!("cp -R '{ROOT}/rules' '{ROOT}/codes' '{ROOT}/corpora' '{ROOT}/tests' .");
    assert_eq!(shell(&format!("{copy}; rm -f rules/danish/danish.model; {setup}"), folder.path()), "");
    let run_block = |(index, block): (usize, &str)| {
        let (info, body) = block.split_once('\n').filter(|_| index % 2 == 1).unwrap_or_default();
        if let Some((_, name)) = info.split_once("file=") {
            std::fs::create_dir_all(folder.path().join(name).with_file_name("")).unwrap();
            std::fs::write(folder.path().join(name), format!("{body}\n")).unwrap();
        }
        if info != "console" {
            return block.to_owned();
        }
        let commands = body.lines().filter_map(|line| line.strip_prefix("$ "));
        let runs =
            commands.map(|command| format!("\n$ {command}\n{}", shell(command, folder.path())).trim_end().to_owned());
        format!("console{}", runs.collect::<String>())
    };
    page.split("\n```").enumerate().map(run_block).collect::<Vec<_>>().join("\n```")
}

fn check_page(path: &Path, setup: &str) {
    let page = std::fs::read_to_string(path).unwrap();
    let real = with_real_output(&page, setup);
    if std::env::var_os("UCP_UPDATE_DOCS").is_some() {
        return std::fs::write(path, &real).unwrap();
    }
    for (number, (shown, real)) in page.split('\n').zip(real.split('\n')).enumerate() {
        assert_eq!(shown, real, "{}:{}", path.display(), number + 1);
    }
    assert_eq!(page.len(), real.len(), "{}", path.display());
}

#[test]
fn the_manual_shows_real_output() {
    let pages = std::fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|path| path.extension().is_some_and(|it| it == "md") && !path.ends_with(DANISH_PAGE));
    pages.chain([Path::new(ROOT).join("README.md")]).for_each(|path| check_page(&path, ""));
}

#[test]
#[ignore = "needs UCP_DATA, python3, hunspell-da, apertium-dan-nor and lttoolbox-dev"]
fn the_manuals_danish_page_shows_real_output() {
    let treebank = crate::common::data("danish/da_ddt-ud-dev.conllu");
    let setup = format!("mkdir benches; cp '{ROOT}'/benches/*.py benches; cp '{treebank}' .");
    check_page(&Path::new(ROOT).join(DANISH_PAGE), &setup);
}
