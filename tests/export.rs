//! The XML export, and the viewer that shows it.

use crate::common;
use crate::common::{NEWSPAPER, ucp, ucp_in};

#[test]
fn an_export_equals_the_printed_chart_and_holds_every_task() {
    let xml = ucp(&[&["parse", "-f", "xml"], &NEWSPAPER[..]].concat(), "").stdout;
    assert_eq!((xml.matches("<edge ").count(), xml.matches("<task ").count()), (156, 318));
    let folder = tempfile::tempdir().unwrap();
    for format in ["chart", "json"] {
        let other = ucp(&[&["parse", "-f", format], &NEWSPAPER[..]].concat(), "").stdout;
        std::fs::write(folder.path().join("other"), other).unwrap();
        let diff = |xml: &str| ucp_in(folder.path(), &["diff", "other", "-"], xml);
        assert_eq!((diff(&xml).status, diff(&xml.replace(">\n", ">")).status), (0, 0));
        assert_eq!(diff(&xml.replace("atom=\"utr\"", "atom=\"neutr\"")).status, 1);
        assert!(diff(&xml[..xml.find("<task ").unwrap()]).stderr.contains("is cut short"));
        assert!(diff(&xml.replace("version=\"1\"", "version=\"2\"")).stderr.contains("version 2"));
    }
}

/// Sentences of four clauses each, as long as those of ordinary prose.
fn long_sentences(count: usize) -> String {
    let files = ["noun-phrases-right", "word-order-right", "verb-forms-right", "predicatives-wrong"];
    let text = files.map(|name| common::read(&format!("corpora/swedish/{name}.text"))).join("\n");
    let clauses: Vec<&str> = text.lines().filter_map(|line| line.strip_suffix('.')).collect();
    let sentences = clauses.chunks(4).cycle().take(count);
    sentences.map(|clauses| clauses.join(", och ") + ".\n").collect()
}

#[test]
fn a_page_of_100_swedish_sentences_is_small() {
    let (folder, text) = (tempfile::tempdir().unwrap(), long_sentences(100));
    assert!(text.split_whitespace().count() >= 1800);
    assert_eq!(ucp_in(folder.path(), &["view", "--lines", "-o", "page.html"], &text).status, 0);
    let page = std::fs::read_to_string(folder.path().join("page.html")).unwrap();
    assert_eq!(page.matches(r#"<script class="sentence""#).count(), 100);
    assert!(page.len() < 15_000_000, "the page takes {} bytes", page.len());
}

#[test]
fn chosen_sentences_keep_their_numbers() {
    let folder = tempfile::tempdir().unwrap();
    let text = "Hon sover. Han läser. Vi äter. De går.";
    let stored = ["xml", "json", "chart"].map(|format| ucp(&["parse", "-f", format], text).stdout);
    for input in stored.iter().map(String::as_str).chain([text]) {
        let view = |flag, list| ucp_in(folder.path(), &["view", flag, list, "-o", "page.html"], input);
        assert_eq!(view("--sentences", "3-4,1").status, 0);
        let missing = view("--sentence", "2,4-9");
        assert_eq!(missing.status, 2);
        assert!(missing.stderr.contains("has no sentence 5") && missing.stderr.contains("is number 4"));

        let page = std::fs::read_to_string(folder.path().join("page.html")).unwrap();
        let numbers: Vec<&str> = page.split(r#"{"number":"#).skip(1).map(|rest| &rest[..1]).collect();
        assert_eq!(numbers, ["1", "3", "4"]);
    }
}

#[test]
#[ignore = "needs Chromium, Python and the package hunspell-sv"]
fn the_viewer_answers_to_clicks_and_keys() {
    let mut python = std::process::Command::new("python3");
    let ran =
        python.args(["tests/viewer.py", env!("CARGO_BIN_EXE_ucp")]).env("XDG_DATA_HOME", "tests").output().unwrap();
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
}
