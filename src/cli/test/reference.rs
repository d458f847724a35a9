//! Holds each sentence's result against a stored file, and writes the file anew if asked to.

use std::fmt::Write;
use std::iter::Peekable;

use super::suite::{Case, Kind};
use crate::cli::diff::text_style;
use crate::cli::files::{self, Input, NewFile};
use crate::diff::{self, ChartFile, Options, StoredChart, Summary};
use crate::engine::Chart;
use crate::input::lexicon::Lexicon;
use crate::report::findings::Finding;
use crate::report::{Format, listing};
use crate::source::{Diagnostic, Error, Lines, TextReader};

const ERRORS_HEADING: &str = "# ucp-errors ";
const ERRORS_VERSION: u64 = 1;

/// One sentence as a reference of this kind holds it.
pub fn render(kind: Kind, lexicon: &Lexicon, chart: Chart<'_>) -> String {
    if kind == Kind::Chart {
        return chart.display(Format::Chart).to_string();
    }
    let text = &chart.sentence.text;
    let lines =
        Finding::all_in(chart, lexicon, false).into_iter().map(|Finding { error, bytes, characters, suggestions }| {
            let arrow = if suggestions.is_empty() { "" } else { " -> " };
            format!(
                "  {} {}-{} [{}]{arrow}{}\n",
                error.code,
                characters.start,
                characters.end,
                &text[bytes],
                suggestions.join(" | ")
            )
        });
    format!("> {text}\n{}", lines.collect::<String>())
}

enum Stored {
    Missing,
    Charts(ChartFile<Input>, Summary),
    Errors(Peekable<Lines<Input>>),
}

pub struct Reference {
    stored: Stored,
    replacement: Option<NewFile>,
    differences: String,
    sentences: u64,
}

impl Reference {
    pub fn open(case: &Case, update: bool) -> Result<Reference, Error> {
        let mut differences = String::new();
        let stored = match case.kind {
            _ if std::fs::metadata(&case.reference).map_or(true, |file| file.len() == 0) => {
                differences +=
                    if update { "This reference is new.\n" } else { "There is no reference; `--update` writes it.\n" };
                Stored::Missing
            }
            Kind::Chart => Stored::Charts(ChartFile::new(files::open_lines(&case.reference)?), Summary::default()),
            Kind::Errors => Stored::Errors(after_heading(files::open_lines(&case.reference)?)?.peekable()),
        };
        let mut replacement = update.then(|| NewFile::create(&case.reference, [&case.input])).transpose()?;
        if let (Some(file), Kind::Errors) = (&mut replacement, case.kind) {
            file.write_bytes(format!("{ERRORS_HEADING}{ERRORS_VERSION}\n"))?;
        }
        Ok(Reference { stored, replacement, differences, sentences: 0 })
    }

    pub fn compare(&mut self, result: &str) -> Result<(), Error> {
        self.replacement.as_mut().map_or(Ok(()), |file| file.write_bytes(result))?;
        self.compare_next(Some(result)).map(drop)
    }

    /// A sentence that could not be parsed keeps its place, and keeps the file from being replaced.
    pub fn compare_failure(&mut self, cause: &str) -> Result<(), Error> {
        self.replacement = None;
        self.compare(&format!("{}{cause}\n", listing::FAILURE))
    }

    /// Returns false when neither side has another sentence.
    fn compare_next(&mut self, result: Option<&str>) -> Result<bool, Error> {
        self.sentences += 1;
        match &mut self.stored {
            Stored::Missing => return Ok(false),
            Stored::Charts(file, summary) => {
                let (expected, found) = (file.next_chart()?, result.map(read_chart).transpose()?.flatten());
                if expected.is_none() && found.is_none() {
                    return Ok(false);
                }
                let comparison = diff::compare([expected.as_ref(), found.as_ref()], &Options::default());
                let _ =
                    diff::write_sentence(&mut self.differences, summary.add(&comparison), &comparison, text_style());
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
        if self.differences.is_empty() {
            return Ok(None);
        }
        if let Stored::Charts(_, summary) = &self.stored {
            let _ = summary.write(&mut self.differences, text_style());
        }
        self.replacement.map_or(Ok(()), NewFile::finish)?;
        Ok(Some(self.differences))
    }
}

fn read_chart(listing: &str) -> Result<Option<StoredChart>, Diagnostic> {
    ChartFile::new(Lines::new("<result>", TextReader::new(listing.as_bytes()))).next_chart()
}

fn after_heading(mut lines: Lines<Input>) -> Result<Lines<Input>, Diagnostic> {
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
fn next_block(lines: &mut Peekable<Lines<Input>>) -> Result<Vec<String>, Diagnostic> {
    let mut block = Vec::new();
    while let Some(line) =
        lines.next_if(|line| block.is_empty() || !line.as_ref().is_ok_and(|line| line.text.starts_with('>')))
    {
        let text = line?.text.trim().to_owned();
        if !text.is_empty() && !text.starts_with('#') {
            block.push(text);
        }
    }
    Ok(block)
}
