//! Logs, diffs, regression corpora and lint, on the newspaper sentence and on random grammars.

use crate::common::random_grammar::{CODES, config, rules};
use crate::common::{NEWSPAPER, Ran, read, ucp, ucp_in};
use proptest::prelude::*;
use serde_json::Value;

use crate::common;

const LIGHT: &str = "tests/data/printed-ucp-light.chart";
const UCP2: &str = "tests/data/printed-ucp2.chart";

fn newspaper(flags: &[&str]) -> Ran {
    ucp(&[&["parse"], flags, &NEWSPAPER[..]].concat(), "")
}

fn objects(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn the_two_printed_charts_are_equal() {
    assert_eq!(ucp(&["diff", LIGHT, UCP2], "").status, 0);
    assert_eq!(ucp(&["diff", UCP2, LIGHT], "").status, 0);
}

#[test]
fn our_chart_has_just_the_nine_edges_that_the_print_lacks() {
    for (printed, format) in [(LIGHT, "chart"), (UCP2, "chart"), (LIGHT, "json"), (UCP2, "json")] {
        let ran = ucp(&["diff", "--format", "json", printed, "-"], &newspaper(&["--format", format]).stdout);
        let changes = objects(&ran.stdout)[0]["changes"].as_array().unwrap().clone();
        assert!(changes.iter().all(|change| change["reference"].is_null()));
        let mut numbers: Vec<u64> = changes.iter().map(|change| change["other"]["number"].as_u64().unwrap()).collect();
        numbers.sort();
        assert_eq!((ran.status, numbers), (1, vec![120, 121, 122, 123, 130, 131, 132, 133, 135]));
    }
}

#[test]
fn one_changed_value_or_sharing_is_caught() {
    let edits = [
        ("degree = 'pos", "degree = 'sup", "<* degree>: 'pos -> 'sup"),
        ("form = #2, numb = #3", "form = 'indef, numb = #3", "<* def> and <* head form>: shared -> separate"),
        (
            "prop = 'nil, a-form = 't, func = 'nil",
            "prop = #9:'nil, a-form = 't, func = #9",
            "<* func> and <* prop>: separate -> shared",
        ),
    ];
    for (before, after, shown) in edits {
        let ran = ucp(&["diff", LIGHT, "-"], &read(LIGHT).replacen(before, after, 1));
        assert_eq!(ran.status, 1);
        assert!(ran.stdout.contains(shown) && ran.stdout.contains("0 only in the other, 1 changed"), "{}", ran.stdout);
    }
}

#[test]
fn a_full_log_is_repeatable_complete_and_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log");
    let run = || {
        let ran =
            newspaper(&["-f", "json", "--log", path.to_str().unwrap(), "--log-events", "all", "--log-format", "jsonl"]);
        assert_eq!(ran.stdout, newspaper(&["-f", "json"]).stdout);
        std::fs::read_to_string(&path).unwrap()
    };
    let log = run();
    assert_eq!(log, run());
    let events = objects(&log);
    let count = |name: &str| events.iter().filter(|event| event["event"] == name && event["new"] != false).count();
    assert_eq!(["task", "agenda", "task-end", "edge", "endchart"].map(count), [318, 318, 318, 156, 1]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_under_the_log_is_an_error() {
    let ran = newspaper(&["--log", "/dev/full"]);
    assert_eq!(ran.status, 2);
    assert!(ran.stderr.contains("cannot write /dev/full: No space left on device"), "{}", ran.stderr);
}

#[test]
fn the_corpora_pass() {
    let ran = ucp(&["test", "corpora"], "");
    assert_eq!(ran.status, 0, "{}{}", ran.stdout, ran.stderr);
}

#[test]
fn lint_is_quiet_on_the_examples() {
    for grammar in ["top-down", "bottom-up", "agreement", "swedish"] {
        let ran = ucp(&["lint", "-g", &format!("rules/{grammar}.grm")], "");
        assert_eq!((ran.status, ran.stdout.as_str()), (0, ""));
    }
}

/// The chart of the dumped grammar, as JSON, against the listing of the original's.
fn dump_gives_the_same_chart(rules: &str, codes: &str, input: &str) {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    let run = |command: &str, input: &str| ucp_in(folder.path(), &command.split(' ').collect::<Vec<_>>(), input);
    write("rules", rules);
    write("codes", codes);
    write(
        "chart",
        &run("parse -g rules -c codes --max-edges 200 -f chart --log dump --log-events grammar", input).stdout,
    );
    let again = run("parse -g dump -c codes --max-edges 200 -f json", input);
    let compared = run("diff chart -", &again.stdout);
    assert_eq!(compared.status, 0, "{}{}{}", again.stderr, compared.stdout, compared.stderr);
}

#[test]
fn the_grammar_dump_loads_again() {
    dump_gives_the_same_chart(&read(NEWSPAPER[1]), &read(NEWSPAPER[3]), &read(NEWSPAPER[4]));
    let odd = r#"deferror \if "\"" defrule \store \NOT OR 1 OR word.cat { \1(\nil, 007, <a \:new>), store }
        defrule \1 { <& ?3 $x> :=: ?1, <& a\ b \#1> :=: ?2, <& \=> :=: '\(\,\\\#1, <& c> :=: <&> }"#;
    dump_gives_the_same_chart(odd, ":A\nA !store", "((A))");
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn the_dump_of_any_grammar_loads_again(rules in rules()) {
        dump_gives_the_same_chart(&rules, CODES, "((A) (B C)) ((B) (A) (C))");
    }
}

#[test]
fn a_pipe_gets_the_word_lists_above_the_working_folder_and_none_below() {
    let folder = tempfile::tempdir().unwrap();
    let inner = folder.path().join("inner");
    std::fs::create_dir(&inner).unwrap();
    // It is UTF-16 that is cut short, so whoever reads it fails.
    std::fs::write(inner.join(".ucp-words"), b"\xff\xfep").unwrap();
    let status = |folder| common::ucp_in(folder, &["check"], "Hon sover.").status;
    assert_eq!((status(folder.path()), status(&inner)), (0, 2));
}
