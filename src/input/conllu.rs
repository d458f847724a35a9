//! CoNLL-U, the format of Universal Dependencies.

use std::ops::Range;

use super::Sentence;
use super::format::Evidence;
use super::tagged::TaggedWord;
use crate::lexicon::{Analysis, Lexicon, TagMap};
use crate::source::{Diagnostic, Error, Source, plural};

const COLUMNS: usize = 10;

/// The first line that is no comment is a word's, with all its columns.
pub fn evidence(start: &str) -> Evidence {
    let Some(line) = start.lines().find(|line| !line.starts_with('#') && !line.trim().is_empty()) else {
        let has_own_comment = start.lines().any(|line| line.starts_with("# sent_id =") || line.starts_with("# text ="));
        return if has_own_comment { Evidence::For } else { Evidence::TooLittle };
    };
    let id = line.split('\t').next().unwrap_or_default().trim();
    let is_first_id = id == "1" || id == "0.1" || id.strip_prefix("1-").is_some_and(|last| last.parse::<u8>().is_ok());
    // A table of ten columns may start with 1 too, but has no `_` and no word class in capitals.
    let has_own_cell = line.split('\t').any(|cell| cell.trim() == "_")
        || line.split('\t').nth(3).is_some_and(|cell| cell.bytes().all(|byte| byte.is_ascii_uppercase()));
    if is_first_id && has_own_cell && line.split('\t').count() >= COLUMNS { Evidence::For } else { Evidence::Against }
}

/// The line of a word, or of a range such as `3-4`, which gives the text of the words up to its last number.
pub struct Row<'a> {
    /// Its bytes in the source.
    pub line: Range<usize>,
    /// The number of the word, or of a range's last one.
    pub last: usize,
    pub is_range: bool,
    pub form: &'a str,
    pub lemma: &'a str,
    pub upos: &'a str,
    pub features: &'a str,
    pub head: &'a str,
    pub relation: &'a str,
    other: &'a str,
}

impl<'a> Row<'a> {
    pub fn lemma(&self) -> &'a str {
        if self.lemma == "_" { self.form } else { self.lemma }
    }

    pub fn space_after(&self) -> &'static str {
        if self.other.split('|').any(|it| it == "SpaceAfter=No") { "" } else { " " }
    }
}

/// Comments and empty nodes are left out.
pub fn rows(source: &Source) -> impl Iterator<Item = Result<Row<'_>, Diagnostic>> {
    let mut next = 1;
    source.lines().filter(|(_, text)| !text.starts_with('#')).filter_map(move |(offset, text)| {
        let line = offset..offset + text.len();
        let columns: Vec<&str> = text.trim_end().split('\t').map(str::trim).collect();
        let [id, form, lemma, upos, _, features, head, relation, _, other] = columns[..] else {
            let message =
                format!("expected {COLUMNS} columns with tabs between, found {}", plural(columns.len(), "column"));
            return Some(Err(source.error(line, message)));
        };
        if id.contains('.') {
            return None;
        }
        let ((first, last), is_range) = (id.split_once('-').unwrap_or((id, id)), id.contains('-'));
        let Some(last) = last.parse::<usize>().ok().filter(|_| first.parse() == Ok(next)) else {
            let error = source.error(offset..offset + id.len(), format!("expected word {next}, found `{id}`"));
            return Some(Err(error.hint("a blank line ends each sentence")));
        };
        next += usize::from(!is_range);
        Some(Ok(Row { line, last, is_range, form, lemma, upos, features, head, relation, other }))
    })
}

pub fn sentence(source: Source, tags: &TagMap, lexicon: &Lexicon) -> Result<Sentence, Error> {
    let (mut text, mut words) = (String::new(), Vec::new());
    // The number of the latest token's last word, and its bytes in the text.
    let mut token = (0, 0..0);
    for row in rows(&source) {
        let row = row?;
        if row.last > token.0 {
            token = (row.last, text.len()..text.len() + row.form.len());
            text.extend([row.form, row.space_after()]);
        }
        if !row.is_range {
            let own_tags: Vec<&str> = row.features.split('|').chain([row.upos]).collect();
            let analysis = |code| Analysis::new(row.lemma().to_owned(), code);
            let analyses = tags.word_codes(&own_tags).into_iter().map(analysis).collect();
            let start = row.form.as_ptr().addr() - source.text.as_ptr().addr();
            let (form, origin) = (row.form.to_owned(), start..start + row.form.len());
            words.push(TaggedWord { form, text: token.1.clone(), origin, analyses, is_lemma: false });
        }
    }
    text.truncate(token.1.end);
    Ok(Sentence::from_tagged(source, text, &words, lexicon))
}
