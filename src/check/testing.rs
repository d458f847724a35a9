//! A tiny English with a dictionary, for the tests that stand beside each stage and word rule.

use std::io::ErrorKind;
use std::path::Path;
use std::sync::LazyLock;

use super::{Checker, Finding};
use crate::document::Markup;
use crate::language::{Language, LanguageOptions};
use crate::lexicon::LexiconBuilder;
use crate::source::Files;

const LANGUAGE_FILE: &str = "
version = 2
grammar = 'tiny.grm'
lexicons = ['tiny.tsv']
spelling.repeatable_words = 'had that'
spelling.lower_case_words = 'winter'
";

/// The grammar finds no error. All that it knows is that `that` is dear.
const RULES: &str = "
defrule start.rule word.cat { (if <* lem> = 'that then cost 10), (store('words) // advance(start.rule, nil)) }
";

const WORDS: &str = "
%guess unknown X
%head N
live live X
had had X
house house N
winter winter N
%closed
we we X
in in X
the the X
that that X
";

const FILES: [(&str, &str); 6] = [
    ("tiny.toml", LANGUAGE_FILE),
    ("tiny.grm", RULES),
    ("tiny.codes", ":WORD\nX !\nN !\n"),
    ("tiny.tsv", WORDS),
    ("tiny.aff", "SET UTF-8\n"),
    ("tiny.dic", "9\nlive\nhad\nhouse\nwinter\nwe\nin\nthe\nthat\nLondon\n"),
];

static LANGUAGE: LazyLock<Language> = LazyLock::new(|| {
    let mut options = LanguageOptions { file: Some("tiny.toml".into()), ..LanguageOptions::default() };
    let (without_dictionary, mut builder) = (Language::load_with(&options, &files(&[])), LexiconBuilder::default());
    builder.add_hunspell(Path::new("tiny.dic"), &without_dictionary.unwrap(), &files(&[]), 100).unwrap();
    options.lexicons.push("compiled".into());
    Language::load_with(&options, &files(&builder.compile())).unwrap()
});

fn files(compiled_lexicon: &[u8]) -> Files<'_> {
    Files::from_reader(|path| match FILES.iter().find(|(name, _)| path == Path::new(name)) {
        Some((_, text)) => Ok(text.as_bytes().to_vec()),
        None if path == Path::new("compiled") => Ok(compiled_lexicon.to_vec()),
        None => Err(ErrorKind::NotFound.into()),
    })
}

/// What the whole pipeline finds in a plain text, each as `code: words -> suggestion | suggestion`.
pub fn findings(text: &str) -> Vec<String> {
    let checked = Checker::new(&LANGUAGE).check_text(text, Markup::Plain).unwrap();
    let line = |it: &Finding| format!("{}: {} -> {}", it.code, it.words, it.suggestions.join(" | "));
    checked.findings.iter().map(line).collect()
}
