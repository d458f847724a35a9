//! Lexicons from other sources than Swedish ones, and the start of a language.

use std::io::Write;
use std::path::Path;

use crate::common::{self, ucp_in};

#[test]
#[ignore = "needs lttoolbox-dev, and Apertium's Danish and Norwegian packages"]
fn each_analyser_is_taken_without_its_patterns() {
    for (analyser, word, reading) in [
        ("dan-nor/dan-nob", "æblerne", "æble\tNNPD"),
        ("dan-nor/nno-dan", "epla", "eple\tNNPD"),
        ("swe-dan/dan-swe", "husene", "hus\tNNPD"),
        ("swe-nor/nob-swe", "eplene", "eple\tNNPD"),
        ("nno-nob/nob-nno", "eplene", "eple\tNNPD"),
    ] {
        let (folder, path) =
            (tempfile::tempdir().unwrap(), format!("/usr/share/apertium/apertium-{analyser}.automorf.bin"));
        let ran =
            ucp_in(folder.path(), &["lexicon", "import", "--from", "apertium", "--analyser", &path, "-o", "out"], "");
        assert!(ran.status == 0 && ran.stderr.contains("endless patterns"), "{}", ran.stderr);
        let found = ucp_in(folder.path(), &["lexicon", "lookup", "--lexicon", "out", word], "").stdout;
        assert!(found.contains(reading), "{analyser}: {found}");
    }
}

#[test]
#[ignore = "needs apertium-swe-nor and lttoolbox-dev"]
fn an_analyser_past_the_limit_and_a_file_that_is_none_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let ran = ucp_in(folder.path(), &["lexicon", "import", "--from", "apertium", "--max-entries", "1000"], "");
    assert!(ran.status == 2 && ran.stderr.contains("lists more than 1000 entries"), "{}", ran.stderr);
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    std::fs::write(folder.path().join("empty.bin"), "").unwrap();
    let ran = ucp_in(folder.path(), &["lexicon", "import", "--from", "apertium", "--analyser", "empty.bin"], "");
    assert!(ran.status == 2 && ran.stderr.contains("finds no words in empty.bin"), "{}", ran.stderr);
}

fn write_archive(path: &Path, files: &[(&str, &str)]) {
    let mut archive = zip::ZipWriter::new(std::fs::File::create(path).unwrap());
    for (name, text) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap();
}

#[test]
fn a_dictionary_is_found_inside_an_extension() {
    let folder = tempfile::tempdir().unwrap();
    let affixes = "SFX A Y 1\nSFX A 0 s .\n";
    let of_sweden = [("dictionaries/sv-SE.dic", "1\nbil/A\n"), ("dictionaries/sv-SE.aff", affixes)];
    let of_finland = [("sv_FI.dic", "2\nbil/A\nbåt/A\n"), ("sv_FI.aff", affixes)];
    let others = [("hyph_sv.dic", "UTF-8\n"), ("__MACOSX/._sv_FI.dic", ""), ("__MACOSX/._sv_FI.aff", "")];
    let of_norway = [("nb.dic", "1\nbil\n"), ("nb.aff", ""), ("nn.dic", "1\nbil\n"), ("nn.aff", "")];
    write_archive(&folder.path().join("both.oxt"), &[&of_finland[..], &of_sweden, &others].concat());
    write_archive(&folder.path().join("one.XPI"), &[&of_finland[..], &others].concat());
    write_archive(&folder.path().join("two.oxt"), &of_norway);
    write_archive(&folder.path().join("none.oxt"), &others);
    std::fs::write(folder.path().join("page.oxt"), "<html>").unwrap();
    for (dictionary, status, message) in [
        ("both.oxt", 0, "read 2 forms"),
        ("both.oxt/sv_FI", 0, "read 4 forms"),
        ("one.XPI", 0, "read 4 forms"),
        ("two.oxt", 2, "two.oxt has the dictionaries nb, nn"),
        ("none.oxt", 2, "none.oxt has no dictionary"),
        ("page.oxt", 2, "page.oxt is no zip archive"),
    ] {
        let ran = ucp_in(
            folder.path(),
            &["lexicon", "import", "--from", "hunspell", "--dictionary", dictionary, "-o", "out"],
            "",
        );
        assert!(ran.status == status && ran.stderr.contains(message), "{dictionary}: {}", ran.stderr);
    }
}

#[test]
#[ignore = "needs UCP_DATA"]
fn each_treebank_starts_a_language_whose_test_passes_and_whose_grammar_is_clean() {
    let treebanks = [
        "danish/da_ddt-ud-dev",
        "swedish/sv_talbanken-ud-train-2015",
        "swedish/sv_swell-ud-test",
        "swedish/sv_lines-ud-train-2019",
    ];
    for name in treebanks {
        let (folder, treebank) = (tempfile::tempdir().unwrap(), common::data(&format!("{name}.conllu")));
        for command in [
            &["new", "x", "--treebank", &treebank][..],
            &["test", "x"],
            &["lint", "-l", "x/x.toml"],
            &["fmt", "--check", "x"],
        ] {
            let ran = ucp_in(folder.path(), command, "");
            assert!(ran.status == 0 && !ran.stderr.contains("warning"), "{name}: {command:?}: {}", ran.stderr);
        }
        assert!(
            std::fs::read_to_string(folder.path().join("x/tests/phrases.trees")).unwrap().contains("  agreement "),
            "{name}"
        );
    }
}
