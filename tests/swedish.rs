//! The Swedish checker with the full lexicon, on public data.

use std::path::Path;
use std::process::Command;

use crate::common::{ucp, ucp_in};
use serde_json::{Value, json};

use crate::common;

const ANALYSER: &str = "/usr/share/apertium/apertium-swe-nor/swe-nno.automorf.bin";

fn errors(json: &str) -> Vec<Value> {
    let errors = json
        .lines()
        .flat_map(|line| serde_json::from_str::<Value>(line).unwrap()["errors"].as_array().unwrap().clone());
    errors.map(|error| json!([error["code"], error["start"], error["end"], error["suggestions"]])).collect()
}

#[test]
fn the_built_in_words_find_both_errors_and_say_how_to_get_more() {
    let ran = ucp(&["check", "--format", "json"], "Hon har köpte en ny hus.");
    assert_eq!(
        errors(&ran.stdout),
        [json!(["verb-ha", 8, 13, ["köpt"]]), json!(["np-gender", 14, 23, ["ett nytt hus"]])]
    );
    assert_eq!(ran.status, 1);
    assert!(ran.stderr.contains("ucp lexicon import --from hunspell"));
}

#[test]
fn a_damaged_or_newer_compiled_lexicon_is_refused_by_name() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(
        ucp(
            &[
                "lexicon",
                "compile",
                "codes/swedish-common-words.lexicon",
                "-o",
                folder.path().join("good").to_str().unwrap()
            ],
            ""
        )
        .status,
        0
    );
    let good = std::fs::read(folder.path().join("good")).unwrap();
    let changed = |at: usize| [&good[..at], &[good[at] + 2], &good[at + 1..]].concat();
    let with_version = |version: u8| [&good[..16], &[version], &good[17..]].concat();
    let damaged = "the lexicon bad is truncated or damaged";
    for (bytes, message) in [
        (good[..5].to_vec(), damaged),
        (good[..good.len() / 2].to_vec(), damaged),
        (changed(100), damaged),
        (good.iter().copied().filter(|&byte| byte != b'\r').collect(), damaged),
        ([b"\xef\xbb\xbf", &good[..]].concat(), damaged),
        (with_version(0), damaged),
        (with_version(2), damaged),
        (with_version(3), damaged),
        (with_version(4), "bad has format version 4"),
    ] {
        std::fs::write(folder.path().join("bad"), bytes).unwrap();
        let ran = ucp_in(folder.path(), &["check", "--lexicon", "bad"], "Hej.");
        assert!(ran.status == 2 && ran.stderr.contains(message), "{}", ran.stderr);
    }
}

#[test]
fn a_missing_program_is_named_with_its_package() {
    let mut command = common::command(Path::new(env!("CARGO_MANIFEST_DIR")));
    let output = command
        .args(["lexicon", "import", "--from", "apertium", "--analyser", "Cargo.toml"])
        .env("PATH", "")
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("the package `lttoolbox-dev`"));
}

#[test]
#[ignore = "needs apertium-swe-nor and lttoolbox-dev"]
fn the_imported_lexicon_is_found() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(ucp_in(folder.path(), &["lexicon", "import", "--from", "apertium"], "").status, 0);
    let ran = ucp_in(
        folder.path(),
        &["check", "-f", "json"],
        "Vi såg ett vacker ekorre och en ny gurkbord på sin arbets plats.",
    );
    let expected = [
        json!(["np-gender", 7, 24, ["en vacker ekorre"]]),
        json!(["np-gender", 29, 43, ["ett nytt gurkbord"]]),
        json!(["split-compound", 51, 63, ["arbetsplats"]]),
    ];
    assert_eq!((errors(&ran.stdout), ran.stderr.as_str()), (expected.to_vec(), ""));
}

#[test]
#[ignore = "needs apertium-swe-nor"]
fn a_real_apertium_stream_is_read() {
    let pipeline = format!(
        "echo 'Vi såg ett [stor] ekorre. Hon har köpte en bilverkstad.' | apertium-destxt | lt-proc -w -e {ANALYSER}"
    );
    let stream = Command::new("sh").args(["-c", &pipeline]).env("LC_ALL", "C.UTF-8").output().unwrap().stdout;
    let ran = ucp(&["check", "-f", "json"], str::from_utf8(&stream).unwrap());
    assert!(ran.stdout.contains(r#""text":"Vi såg ett [stor] ekorre.""#), "{}", ran.stdout);
    assert_eq!(
        errors(&ran.stdout),
        [json!(["np-gender", 7, 24, ["en [stor] ekorre"]]), json!(["verb-ha", 8, 13, ["köpt"]])]
    );
}

#[test]
#[ignore = "needs UCP_DATA"]
fn a_real_treebank_is_read_with_its_own_text() {
    let path = common::data("swedish/sv_talbanken-ud-dev.conllu");
    let ran = ucp(&["check", "-f", "json", &path], "");
    let texts: Vec<Value> =
        ran.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()["text"].clone()).collect();
    let treebank = std::fs::read_to_string(path).unwrap();
    assert_eq!(texts, treebank.lines().filter_map(|line| line.strip_prefix("# text = ")).collect::<Vec<_>>());
}
