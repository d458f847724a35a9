//! Holds each sentence's result against a stored file, and writes the file anew if asked to.

use std::fmt::Write;
use std::iter::Peekable;
use std::ops::Range;

use super::suite::{Case, Kind};
use crate::check::Finding;
use crate::diff::{ChartFile, Diff, DiffOptions, StoredChart, Style};
use crate::engine::Chart;
use crate::language::Language;
use crate::report::{CATEGORY, Format, listing};
use crate::source::{Bytes, Diagnostic, Encoding, Error, Input, Lines, NewFile};
use crate::why::{Question, Stretch};

const ERRORS_HEADING: &str = "# ucp-errors ";
const ERRORS_VERSION: u64 = 1;

impl Case {
    /// A sentence's result as the reference would hold it, for [`Reference::compare`].
    pub fn result_of(&self, chart: Chart<'_>, language: &Language) -> String {
        if self.kind == Kind::Chart {
            return chart.display(Format::Chart).to_string();
        }
        let mut result = format!("> {}\n", chart.sentence.text);
        for Finding { code, characters, words, suggestions, .. } in Finding::of_grammar(chart, language) {
            let arrow = if suggestions.is_empty() { "" } else { " -> " };
            result += &format!(
                "  {code} {}-{} [{words}]{arrow}{}\n",
                characters.start,
                characters.end,
                suggestions.join(" | ")
            );
        }
        result
    }
}

type ErrorLines = Peekable<Lines<Bytes<'static>>>;

enum Stored {
    Missing,
    Charts(ChartFile<'static>, Diff),
    Errors(ErrorLines),
}

/// The reference of a [`Case`], to which each sentence's result is compared in turn.
pub struct Reference {
    stored: Stored,
    is_updated: bool,
    replacement: Option<NewFile>,
    differences: String,
    sentences: u64,
    first_question: Option<(u64, Question)>,
}

impl Reference {
    /// `encoding` is for a reference that is not UTF-8. `style` is that of the differences between charts.
    pub fn open(case: &Case, encoding: Encoding, style: Style) -> Result<Reference, Error> {
        let input = || Input::open(&case.reference).map(|input| input.with_encoding(encoding));
        let stored = match case.kind {
            _ if std::fs::metadata(&case.reference).map_or(true, |file| file.len() == 0) => Stored::Missing,
            Kind::Chart => Stored::Charts(ChartFile::new(input()?)?, Diff::new(DiffOptions::default(), style)),
            Kind::Errors => Stored::Errors(after_heading(input()?.of_own_format()?)?),
        };
        Ok(Reference {
            stored,
            is_updated: false,
            replacement: None,
            differences: String::new(),
            sentences: 0,
            first_question: None,
        })
    }

    /// As [`open`](Reference::open), but [`finish`](Reference::finish) replaces the file if it differs.
    pub fn open_for_update(case: &Case, encoding: Encoding, style: Style) -> Result<Reference, Error> {
        let reference = Reference::open(case, encoding, style)?;
        let mut file = NewFile::create(&case.reference, std::slice::from_ref(&case.input))?;
        if case.kind == Kind::Errors {
            file.write_bytes(format!("{ERRORS_HEADING}{ERRORS_VERSION}\n"))?;
        }
        Ok(Reference { is_updated: true, replacement: Some(file), ..reference })
    }

    /// Compares the next sentence's [result](Case::result_of).
    pub fn compare(&mut self, result: &str) -> Result<(), Error> {
        self.replacement.as_mut().map_or(Ok(()), |file| file.write_bytes(result))?;
        self.compare_next(Some(result)).map(drop)
    }

    /// A sentence that could not be parsed keeps its place, and keeps the file from being replaced.
    pub fn compare_failure(&mut self, error: &Error) -> Result<(), Error> {
        self.replacement = None;
        self.compare(&format!("{}{}\n", listing::FAILURE, error.message()))
    }

    /// The number of the first sentence that has differed in a phrase or an error, and what to ask about it.
    pub fn first_question(&self) -> Option<(u64, Question)> {
        self.first_question.clone()
    }

    /// Returns false when neither side has another sentence.
    fn compare_next(&mut self, result: Option<&str>) -> Result<bool, Error> {
        self.sentences += 1;
        match &mut self.stored {
            Stored::Missing => return Ok(false),
            Stored::Charts(file, diff) => {
                let (expected, found) = (file.next_chart()?, result.map(StoredChart::from_listing).transpose()?);
                if expected.is_none() && found.is_none() {
                    return Ok(false);
                }
                let differences = diff.compare(expected.as_ref(), found.as_ref());
                if !differences.is_empty() && self.first_question.is_none() {
                    self.first_question =
                        question_about_charts(expected.as_ref(), found.as_ref()).map(|it| (self.sentences, it));
                }
                self.differences += &differences;
            }
            Stored::Errors(lines) => {
                let expected = next_block(lines)?;
                let found: Vec<String> =
                    result.unwrap_or_default().lines().map(|line| line.trim().to_owned()).collect();
                if expected.is_empty() && found.is_empty() {
                    return Ok(false);
                }
                let only = |sign, own: &[String], other: &[String]| -> String {
                    own.iter().filter(|line| !other.contains(line)).map(|line| format!("{sign} {line}\n")).collect()
                };
                let changes = only('-', &expected, &found) + &only('+', &found, &expected);
                if self.first_question.is_none() && expected.first() == found.first() {
                    let sentence = found.first().map_or("", |line| line.strip_prefix("> ").unwrap_or(""));
                    let question = changes.lines().find_map(|line| question_about_error(line, sentence));
                    self.first_question = question.map(|it| (self.sentences, it));
                }
                if let Some(text) = found.first().or(expected.first()).filter(|_| !changes.is_empty()) {
                    let _ = writeln!(
                        self.differences,
                        "Sentence {}:{}\n{changes}",
                        self.sentences,
                        text.trim_start_matches('>')
                    );
                }
            }
        }
        Ok(true)
    }

    /// The differences, if there are any. Only then is the file replaced.
    pub fn finish(mut self) -> Result<Option<String>, Error> {
        while self.compare_next(None)? {}
        if let Stored::Missing = self.stored {
            self.differences += if self.is_updated {
                "This reference is new.\n"
            } else {
                "There is no reference; `--update` writes it.\n"
            };
        }
        if self.differences.is_empty() {
            return Ok(None);
        }
        if let Stored::Charts(_, diff) = &self.stored {
            self.differences += &diff.summary();
        }
        self.replacement.map_or(Ok(()), NewFile::finish)?;
        Ok(Some(self.differences))
    }
}

/// About the longest phrase that was lost, or else about the shortest one that is new or changed.
fn question_about_charts(expected: Option<&StoredChart>, found: Option<&StoredChart>) -> Option<Question> {
    let changes = crate::diff::compare([expected, found], &DiffOptions::default()).changes;
    let phrases = changes.iter().filter_map(|change| {
        let edge = change.reference.or(change.other).filter(|edge| edge.action.is_none())?;
        let category = edge
            .features
            .atom_of(&CATEGORY)
            .map(str::to_owned)
            .or_else(|| Some(edge.features.sketch(0).strip_prefix('\'')?.to_owned()));
        let vertices = usize::try_from(edge.start - 1).ok()?..usize::try_from(edge.stop - 1).ok()?;
        Some((change.other.is_none(), vertices, category))
    });
    let importance = |(is_lost, vertices, _): &(bool, Range<usize>, _)| {
        (*is_lost, if *is_lost { vertices.len() } else { usize::MAX - vertices.len() })
    };
    let (_, vertices, category) = phrases.max_by_key(importance)?;
    Some(category.map_or(Question::default(), |name| Question::category(&name)).over(Stretch::Vertices(vertices)))
}

/// From a line of the differences, such as `- gender 0-9 [en ny hus] -> ett nytt hus`.
fn question_about_error(line: &str, sentence: &str) -> Option<Question> {
    let (code, rest) = line.get(2..)?.split_once(' ')?;
    let (start, end) = rest.split_once(' ')?.0.split_once('-')?;
    let byte = |characters: &str| {
        sentence.char_indices().map(|(at, _)| at).chain([sentence.len()]).nth(characters.parse().ok()?)
    };
    let Some(bytes) = byte(start).zip(byte(end)).map(|(start, end)| start..end).filter(|it| !it.is_empty()) else {
        return Some(Question::error(code));
    };
    // Words name their first place, so words that are repeated take those before them along.
    let word_starts = sentence[..bytes.start].rmatch_indices(' ').map(|(at, _)| at + 1);
    let is_first_place = |&start: &usize| sentence.find(&sentence[start..bytes.end]) == Some(start);
    let start = [bytes.start].into_iter().chain(word_starts).find(is_first_place).unwrap_or(0);
    Some(Question::error(code).over(Stretch::Words(sentence[start..bytes.end].to_owned())))
}

fn after_heading(input: Input<'static>) -> Result<ErrorLines, Diagnostic> {
    let name = input.name().to_owned();
    let mut lines = Lines::new(&name, input.into_text()).peekable();
    let Some(first) = lines.next().transpose()? else { return Ok(lines) };
    match first.text.trim().strip_prefix(ERRORS_HEADING).and_then(|version| version.parse().ok()) {
        Some(version) if version > ERRORS_VERSION => Err(first.newer_version(version, ERRORS_VERSION)),
        Some(_) => Ok(lines),
        None => {
            Err(first
                .error(0..first.text.len(), format!("expected `{ERRORS_HEADING}{ERRORS_VERSION}` on the first line")))
        }
    }
}

/// A sentence's line, which starts with `>`, and the lines of its errors.
fn next_block(lines: &mut ErrorLines) -> Result<Vec<String>, Diagnostic> {
    let mut block = Vec::new();
    while let Some(line) =
        lines.next_if(|line| block.is_empty() || !line.as_ref().is_ok_and(|line| line.text.starts_with('>')))
    {
        let text = line?.composed().text.trim().to_owned();
        if !text.is_empty() && !text.starts_with('#') {
            block.push(text);
        }
    }
    Ok(block)
}
