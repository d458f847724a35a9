//! The two promises: programs written against the first release keep working, and its files keep opening.

#[path = "release/program.rs"]
mod program;

use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::common;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/release");
const GRAMMAR: &str = "-g given/np.grm -c given/np.codes";

fn ucp(command: &str, status: i32) -> String {
    let ran = common::ucp_in(Path::new(FOLDER), &command.split(' ').collect::<Vec<_>>(), "");
    assert_eq!(ran.status, status, "{command}: {}", ran.stderr);
    ran.stdout
}

fn written(name: &str) -> String {
    common::read(&format!("tests/release/written/{name}"))
}

/// Later releases may add fields to an object, and change nothing else.
fn extends(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => {
            old.iter().all(|(name, old)| new.get(name).is_some_and(|new| extends(new, old)))
        }
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| extends(new, old))
        }
        _ => new == old,
    }
}

fn assert_extends(new: &str, name: &str) {
    let objects = |text: &str| text.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()).collect();
    assert!(extends(&objects(new), &objects(&written(name))), "{name} is now:\n{new}");
}

#[test]
fn parse_writes_what_it_wrote() {
    for format in ["report", "chart", "table", "tree", "count", "xml"] {
        let output = ucp(&format!("parse {GRAMMAR} -f {format} corpus/codes.input"), 0);
        assert_eq!(output, written(&format!("parse.{format}")));
    }
    assert_extends(&ucp(&format!("parse {GRAMMAR} -f json corpus/codes.input"), 0), "parse.json");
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
    assert_eq!(log("text"), written("all.log"));
    assert_extends(&log("jsonl"), "all.jsonl");
}

#[test]
fn stored_charts_open_whole() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["parse.chart", "parse.json", "parse.xml", "endchart.log"] {
        assert_eq!(ucp(&format!("diff written/{name} corpus/codes.chart"), 0), "The charts are equal (2 sentences).\n");
        let stored = format!("{FOLDER}/written/{name}");
        assert_eq!(common::ucp_in(folder.path(), &["view", &stored, "-o", "page.html"], "").status, 0);
        assert!(std::fs::read_to_string(folder.path().join("page.html")).unwrap().contains("träd"));
    }
    assert_extends(&ucp("diff written/parse.chart written/parse.json --vertex-offset 1 -f json", 1), "diff.json");
}

#[test]
fn written_grammars_load() {
    let counts = ucp("parse -g written/grammar.log -c given/np.codes -f count corpus/codes.input", 0);
    assert_eq!(counts, written("parse.count"));
    assert_eq!(ucp("parse -g written/tiny.grm -f tree given/tiny.words", 0), "(S (NP hon) (V går))\n\n");
}

#[test]
fn lexicons_and_tag_mappings_open_whole() {
    for lexicon in ["given/words.tsv", "written/words.lexicon", "written/lookup.tsv"] {
        let rows = ucp(&format!("lexicon lookup {GRAMMAR} --lexicon {lexicon} en ett bil träd bilträd"), 0);
        assert_eq!(rows, written("lookup.tsv"));
    }
    let check = format!("check {GRAMMAR} -f json");
    assert_extends(&ucp(&format!("{check} --lexicon written/words.lexicon corpus/prose.text"), 1), "check.json");
    assert_extends(&ucp(&format!("{check} --tags given/ud.tags given/tagged.conllu"), 1), "tagged.json");
}

#[test]
fn a_corpus_passes_its_references() {
    assert!(ucp("test corpus", 0).ends_with("2 passed, 0 failed\n"));
}

#[test]
#[ignore = "needs a C compiler"]
fn the_c_program_runs_with_the_old_header_and_with_the_new() {
    let folder = tempfile::tempdir().unwrap();
    // `#include "ucp.h"` finds the old header beside the program, and the new one from anywhere else.
    let (beside_old, elsewhere) = (Path::new(FOLDER).join("program.c"), folder.path().join("program.c"));
    std::fs::copy(&beside_old, &elsewhere).unwrap();
    for source in [beside_old, elsewhere] {
        let program = common::c::compile(&source, "libucp.so");
        assert_eq!(common::c::run(&mut Command::new(&program)), "ucp\ngender\n");
    }
}
