//! The Swedish grammar checker's files, built into the program. This module only holds data.

use std::path::{Path, PathBuf};

use crate::grammar::Grammar;
use crate::input::TagMap;
use crate::input::lexicon::WordList;
use crate::source::{Diagnostic, Error, Source};

macro_rules! embedded {
    ($($path:literal),* $(,)?) => { &[$(($path, include_str!(concat!("../", $path)))),*] };
}

const FILES: &[(&str, &str)] = embedded![
    "rules/swedish.grm",
    "rules/swedish/complements.grm",
    "rules/swedish/coordination.grm",
    "rules/swedish/errors.grm",
    "rules/swedish/main-clauses.grm",
    "rules/swedish/noun-phrases.grm",
    "rules/swedish/small-phrases.grm",
    "rules/swedish/subordinate-clauses.grm",
    "rules/swedish/verb-phrases.grm",
    "rules/swedish/walk.grm",
    "rules/swedish/words.grm",
    "codes/swedish.codes",
    "codes/swedish-function-words.lexicon",
    "codes/swedish-common-words.lexicon",
    "codes/apertium.tags",
    "codes/ud.tags",
];

fn file(path: &Path) -> Result<Source, Diagnostic> {
    let found = FILES.iter().find(|(name, _)| Path::new(name) == path);
    let source = found.map(|(name, text)| Source::from_text(&format!("<built-in>/{name}"), text));
    source.ok_or_else(|| Diagnostic::error(format!("{} is not built in", path.display())))
}

pub fn grammar() -> Result<Grammar, Error> {
    Grammar::read_with(&file, Path::new("rules/swedish.grm"), file(Path::new("codes/swedish.codes"))?)
}

/// Whether the built-in words and tag mappings are of use to a grammar: it has all their codes.
pub fn suits(grammar: &Grammar) -> bool {
    let table = FILES.iter().find(|(name, _)| name.ends_with(".codes")).map_or("", |(_, text)| text);
    let entries = table.lines().filter(|line| line.starts_with(|c: char| c.is_ascii_uppercase()));
    entries.filter_map(|line| line.split_whitespace().next()).all(|code| grammar.code(code).is_some())
}

pub fn words() -> Result<WordList, Error> {
    let table = |name| file(Path::new(name));
    WordList::from_tables(&[
        table("codes/swedish-function-words.lexicon")?,
        table("codes/swedish-common-words.lexicon")?,
    ])
}

pub fn apertium_tags() -> Result<TagMap, Error> {
    TagMap::parse(&file(Path::new("codes/apertium.tags"))?)
}

pub fn conllu_tags() -> Result<TagMap, Error> {
    TagMap::parse(&file(Path::new("codes/ud.tags"))?)
}

/// Where `ucp lexicon import` puts the full lexicon unless it is told otherwise.
pub fn installed_lexicon() -> Option<PathBuf> {
    let chosen = std::env::var_os("XDG_DATA_HOME").map(PathBuf::from).filter(|folder| folder.is_absolute());
    Some(chosen.or_else(dirs::data_dir)?.join("ucp").join("swedish.lexicon"))
}
