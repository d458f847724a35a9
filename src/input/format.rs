//! The kinds of input, and how a file's kind is told when no one names it.

use std::path::Path;

use super::{Reader, Resources, apertium, conllu};
use crate::source::{Diagnostic, Input};

/// The kinds of input that sentences are made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum InputFormat {
    /// Code strings
    Codes,
    /// Running text or a document, looked up in the lexicon
    Text,
    /// CoNLL-U
    Conllu,
    /// An Apertium stream
    Apertium,
    /// A sentence on each line, whose words are their own codes
    Words,
    /// A word and its vector-symbol labels on each line
    Labels,
    /// A sentence on each line, with an edge for each character
    Characters,
}

impl InputFormat {
    pub(super) fn of(path: &Path) -> Option<InputFormat> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "conllu" => Some(InputFormat::Conllu),
            "input" => Some(InputFormat::Codes),
            _ => None,
        }
    }
}

/// What the start of a file says of whether it has some format.
#[derive(Clone, Copy, PartialEq)]
pub enum Evidence {
    For,
    Against,
    /// So far there are only comments or formatting.
    TooLittle,
}

pub fn guess(reader: &Reader, input: &mut Input<'_>) -> Result<InputFormat, Diagnostic> {
    let (resources, named) = (&*reader.resources, InputFormat::of(Path::new(input.name())));
    if named == Some(InputFormat::Conllu) {
        return Ok(InputFormat::Conllu);
    }
    let reads_text = !resources.lexicon.is_empty() && named.is_none();
    let otherwise = if reads_text { InputFormat::Text } else { InputFormat::Codes };
    let decide = |start: &str| {
        let evidence = [
            (InputFormat::Conllu, conllu::evidence(start)),
            (InputFormat::Apertium, apertium::evidence(start)),
            (InputFormat::Codes, if reads_text { evidence_of_codes(start, resources) } else { Evidence::Against }),
        ];
        let found = evidence.iter().find(|(_, evidence)| *evidence == Evidence::For).map(|&(format, _)| format);
        // Whoever sends one line at a time waits for its result.
        let may_wait = !reader.by_lines || start.trim().is_empty();
        let is_open = may_wait && evidence.iter().any(|(_, evidence)| *evidence == Evidence::TooLittle);
        if is_open { found } else { found.or(Some(otherwise)) }
    };
    Ok(input.peek(decide)?.unwrap_or(otherwise))
}

/// Prose may start with `((` too, so the first words vote: the table's codes against the words of prose.
fn evidence_of_codes(start: &str, resources: &Resources) -> Evidence {
    const WORDS_ASKED: usize = 100;
    let is_comment = |line: &str| line.starts_with(';') || (line.starts_with('#') && !line.starts_with("#("));
    let lines = || start.lines().map(str::trim).filter(|line| !is_comment(line));
    let signs: String = lines().flat_map(str::chars).filter(|c| !c.is_whitespace()).take(3).collect();
    if matches!(signs.as_str(), "" | "(" | "(#") {
        return Evidence::TooLittle;
    }
    if !signs.starts_with("((") && signs != "(#(" {
        return Evidence::Against;
    }
    let is_code = |word: &str| resources.grammar.as_ref().is_some_and(|grammar| grammar.code(word).is_some());
    let (mut codes, mut prose_words) = (0, 0);
    let (mut parentheses, mut brackets, mut expects_lemma) = (0, 0, false);
    let stretches = lines().flat_map(|line| line.split_inclusive(|c: char| c.is_whitespace() || "()[]".contains(c)));
    for stretch in stretches.take(4 * WORDS_ASKED) {
        let word = stretch.trim_matches(|c: char| !c.is_alphanumeric());
        if !word.is_empty() && brackets <= 0 && !std::mem::take(&mut expects_lemma) {
            if parentheses > 0 && is_code(word) {
                codes += 1;
            } else if parentheses <= 0 || resources.lexicon.is_listed(word) {
                prose_words += 1;
            }
        }
        match stretch.chars().last() {
            Some('(') => (parentheses, expects_lemma) = (parentheses + 1, stretch.ends_with("#(")),
            Some(')') => (parentheses, expects_lemma) = (parentheses - 1, false),
            Some('[') => brackets += 1,
            Some(']') => brackets -= 1,
            _ => {}
        }
    }
    if prose_words > codes { Evidence::Against } else { Evidence::For }
}

/// A warning for a whole HTML or LaTeX document that has no name to say so.
pub fn unread_markup(input: &mut Input<'_>) -> Result<Option<Diagnostic>, Diagnostic> {
    let start = input.peek(|text| Some(text.trim_start().chars().take(20).collect::<String>().to_lowercase()))?;
    let signs = [("<!doctype html", "html"), ("<html", "html"), ("\\documentclass", "latex")];
    let found = signs.into_iter().find(|(sign, _)| start.as_ref().is_some_and(|start| start.starts_with(sign)));
    Ok(found.map(|(_, markup)| {
        Diagnostic::error(format!("{} is read as plain text, with its markup", input.name()))
            .into_warning()
            .hint(format!("pass `--markup {markup}`"))
    }))
}
