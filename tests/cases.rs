//! The language and the commands, as data files under `tests/cases`.
//!
//! A case states what it shows, may give commands on lines that start with `$ ucp`, and has its
//! files after lines that start with `---`. Its snapshot is what the commands print, and what
//! they write to a file named `log`.

use std::fmt::Write;
use std::path::Path;

use crate::common;

const DEFAULT_COMMAND: &str = "parse -g main.grm -f chart main.input";
const DEFAULT_FILES: [(&str, &str); 2] = [("main.codes", ":A\nA !r\n:B\nB !\n:C\nC !\n"), ("main.input", "((A))\n")];

fn run(case: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let mut sections = case.split("\n--- ");
    let heading = sections.next().unwrap();
    let files = sections.map(|section| section.split_once('\n').unwrap_or((section, "")));
    for (name, text) in DEFAULT_FILES.into_iter().chain(files) {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    let mut commands: Vec<&str> = heading.lines().filter_map(|line| line.strip_prefix("$ ucp ")).collect();
    if commands.is_empty() {
        commands.push(DEFAULT_COMMAND);
    }
    let mut transcript = String::new();
    for command in commands {
        let ran = common::ucp_in(folder.path(), &command.split(' ').collect::<Vec<_>>(), "");
        write!(transcript, "$ ucp {command}\n{}{}", ran.stdout, ran.stderr).unwrap();
        if let Ok(log) = std::fs::read_to_string(folder.path().join("log")) {
            write!(transcript, "--- log\n{log}").unwrap();
            std::fs::remove_file(folder.path().join("log")).unwrap();
        }
        for name in ran
            .stderr
            .lines()
            .filter_map(|line| line.strip_prefix("wrote "))
            .filter(|_| heading.contains("Shows the files"))
        {
            write!(transcript, "--- {name}\n{}", std::fs::read_to_string(folder.path().join(name)).unwrap()).unwrap();
        }
        if ran.status != 0 {
            writeln!(transcript, "exit {}", ran.status).unwrap();
        }
    }
    transcript
}

fn assert_snapshot(path: &Path) {
    let transcript = run(&std::fs::read_to_string(path).unwrap());
    let name = path.file_stem().unwrap().to_str().unwrap();
    insta::with_settings!({
        snapshot_path => path.parent().unwrap(),
        input_file => path,
        prepend_module_to_snapshot => false,
        omit_expression => true,
    }, { insta::assert_snapshot!(name, transcript) });
}

#[test]
fn cases_print_their_snapshots() {
    let mut cases = common::files_under(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases").into(), "case");
    assert!(cases.len() > 100, "only {} cases were found", cases.len());
    // One case that differs must hide no other.
    cases.retain(|path| std::panic::catch_unwind(|| assert_snapshot(path)).is_err());
    assert!(cases.is_empty(), "these differ: {cases:#?}");
}
