//! What the tests of all markups share.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Document, Markup, NAME_MASK};
use crate::source::Source;

pub fn read(markup: Markup, text: &str) -> Document {
    Document::from_text(Source::new("test", text), markup, Some("sv"))
}

/// The blocks with ` | ` between them, each name as `N`, and line ends as spaces.
pub fn outline(document: &Document) -> String {
    let mut outline = String::new();
    for block in &document.blocks {
        if !outline.is_empty() {
            outline.push_str(" | ");
        }
        let mut previous = ' ';
        for character in block.masked().chars() {
            match character {
                NAME_MASK if previous == NAME_MASK => {}
                NAME_MASK => outline.push('N'),
                '\n' => outline.push(' '),
                _ => outline.push(character),
            }
            previous = character;
        }
    }
    outline
}

/// Each case is a file and its outline. None may give a warning.
pub fn assert_outlines(markup: Markup, cases: &[(&str, &str)]) {
    let mut failures = Vec::new();
    for (text, expected) in cases {
        let document = read(markup, text);
        assert_places(&document);
        if outline(&document) != *expected || !document.warnings.is_empty() {
            failures.push(format!("{text:?} gave {:?} {:?}", outline(&document), warnings(&document)));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[track_caller]
pub fn assert_warning(markup: Markup, text: &str, expected_outline: &str, warning_start: &str) {
    let document = read(markup, text);
    assert_eq!(outline(&document), expected_outline);
    let warnings = warnings(&document);
    assert!(warnings.len() == 1 && warnings[0].starts_with(warning_start), "{warnings:?}");
}

/// Each as `line:column message`.
pub fn warnings(document: &Document) -> Vec<String> {
    let placed = document.warnings.iter().map(|warning| {
        let (_, line, column) = warning.position().unwrap();
        format!("{line}:{column} {}", warning.message())
    });
    placed.collect()
}

/// How the file writes some words of the prose.
pub fn written<'a>(document: &'a Document, words: &str) -> &'a str {
    let block = document.blocks.iter().find(|block| block.text().contains(words)).unwrap();
    let start = block.text().find(words).unwrap();
    &document.file.text[block.file_range(start..start + words.len())]
}

/// Every character has a place in the file. No markup writes a `z` otherwise, so each is placed at itself.
pub fn assert_places(document: &Document) {
    for block in &document.blocks {
        assert!(document.file.text.get(block.file_range(0..block.text().len())).is_some());
        for (at, character) in block.masked().char_indices().filter(|(_, character)| *character != NAME_MASK) {
            let written = document.file.text.get(block.file_range(at..at + character.len_utf8()));
            let is_accented = written.is_some_and(|written| written.contains('\\') && written.contains('z'));
            assert!(
                written.is_some() && (character != 'z' || is_accented || written == Some("z")),
                "{written:?} in {block:?}"
            );
        }
    }
}

/// A long run of each fragment is read in about the time that as much tidy text takes, or the test seems to hang.
pub fn read_long_runs(markup: Markup, fragments: &[&str]) {
    for fragment in fragments {
        let document = read(markup, &fragment.repeat(20_000));
        assert!(document.warnings.len() < 30);
    }
}

pub fn seeded() -> ProptestConfig {
    ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1981), failure_persistence: None, ..Default::default() }
}

/// Fragments of markup and of text, in any order.
pub fn soup(fragments: &'static [&'static str]) -> impl Strategy<Value = String> {
    const TEXT: &[&str] = &["z", "z z", " ", "\n", "\n\n", "\t", "å", "a\u{30a}", "\u{a0}", "😀", ".", "1", "\0"];
    let fragment = prop_oneof![prop::sample::select(fragments), prop::sample::select(TEXT)];
    prop::collection::vec(fragment, 0..40).prop_map(|fragments| fragments.concat())
}
