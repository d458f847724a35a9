//! Programs written against the release b42e276 keep working, and its files keep opening.

#[path = "release/program.rs"]
mod program;

use std::path::Path;

use crate::common;
use crate::common::pinned::{Pinned, without_best};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/release");
const RELEASE: Pinned = Pinned("tests/release");
const GRAMMAR: &str = "-g given/np.grm -c given/np.codes";

#[test]
fn parse_writes_what_it_wrote() {
    for format in ["report", "chart", "table", "tree", "count", "xml"] {
        let output = RELEASE.ucp(&format!("parse {GRAMMAR} -f {format} corpus/codes.input"), 0);
        assert_eq!(without_best(&output), RELEASE.read(&format!("written/parse.{format}")));
    }
    RELEASE
        .assert_extends(&RELEASE.ucp(&format!("parse {GRAMMAR} -f json corpus/codes.input"), 0), "written/parse.json");
}

#[test]
fn logs_are_written_as_they_were() {
    let folder = tempfile::tempdir().unwrap();
    let log = |format: &str| {
        let path = folder.path().join(format);
        let command = format!("parse {GRAMMAR} corpus/codes.input --log-events all --log-format {format} --log");
        let arguments: Vec<&str> = command.split(' ').chain(path.to_str()).collect();
        assert_eq!(common::ucp_in(Path::new(FOLDER), &arguments, "").status, 0);
        std::fs::read_to_string(path).unwrap()
    };
    assert_eq!(log("text"), RELEASE.read("written/all.log"));
    RELEASE.assert_extends(&log("jsonl"), "written/all.jsonl");
}

#[test]
fn stored_charts_open_whole() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["parse.chart", "parse.json", "parse.xml", "endchart.log"] {
        assert_eq!(
            RELEASE.ucp(&format!("diff written/{name} corpus/codes.chart"), 0),
            "The charts are equal (2 sentences).\n"
        );
        let stored = format!("{FOLDER}/written/{name}");
        assert_eq!(common::ucp_in(folder.path(), &["view", &stored, "-o", "page.html"], "").status, 0);
        assert!(std::fs::read_to_string(folder.path().join("page.html")).unwrap().contains("träd"));
    }
    RELEASE.assert_extends(
        &RELEASE.ucp("diff written/parse.chart written/parse.json --vertex-offset 1 -f json", 1),
        "written/diff.json",
    );
}

#[test]
fn written_grammars_load() {
    let counts = RELEASE.ucp("parse -g written/grammar.log -c given/np.codes -f count corpus/codes.input", 0);
    assert_eq!(counts, RELEASE.read("written/parse.count"));
    assert_eq!(RELEASE.ucp("parse -g written/tiny.grm -f tree given/tiny.words", 0), "(S (NP hon) (V går))\n\n");
}

#[test]
fn lexicons_and_tag_mappings_open_whole() {
    for lexicon in ["given/words.tsv", "written/words.lexicon", "written/lookup.tsv"] {
        let rows = RELEASE.ucp(&format!("lexicon lookup {GRAMMAR} --lexicon {lexicon} en ett bil träd bilträd"), 0);
        assert_eq!(rows, RELEASE.read("written/lookup.tsv"));
    }
    let check = format!("check {GRAMMAR} -f json");
    RELEASE.assert_extends(
        &RELEASE.ucp(&format!("{check} --lexicon written/words.lexicon corpus/prose.text"), 1),
        "written/check.json",
    );
    RELEASE.assert_extends(
        &RELEASE.ucp(&format!("{check} --tags given/ud.tags given/tagged.conllu"), 1),
        "written/tagged.json",
    );
}

#[test]
fn a_corpus_passes_its_references() {
    assert!(RELEASE.ucp("test corpus", 0).ends_with("2 passed, 0 failed\n"));
}

#[test]
#[ignore = "needs a C compiler"]
fn the_c_program_runs_with_the_old_header_and_with_the_new() {
    assert_eq!(RELEASE.outputs_of_c_program(), ["ucp\ngender\n"; 2]);
}
