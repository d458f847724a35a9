//! Holds each sentence's result against a stored file, and writes the file anew if asked to.

use std::path::Path;

use super::charts::ChartReference;
use super::lines::LineReference;
use super::suite::{Case, Kind};
use crate::check::Finding;
use crate::diff::{ChartFile, StoredChart, Style};
use crate::engine::Chart;
use crate::language::Language;
use crate::report::listing;
use crate::source::{Diagnostic, Encoding, Error, Input, NewFile};
use crate::why::Question;

/// The label over partial parses that start with a word, since a tree's line is told by its bracket.
const NO_TREE: &str = "?";

impl Case {
    /// A sentence's result as the reference would hold it, for [`Reference::compare`].
    pub fn result_of(&self, chart: Chart<'_>, language: &Language) -> String {
        if self.kind == Kind::Chart {
            return StoredChart::listing_with_comments(chart);
        }
        let mut result = format!("> {}\n", chart.sentence.text);
        if self.kind == Kind::Trees
            && let tree = chart.best_analysis().to_string()
            && !tree.is_empty()
        {
            result += &format!("  {}\n", if tree.starts_with('(') { tree } else { format!("({NO_TREE} {tree})") });
        }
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

enum Stored {
    /// `None` if there is no file.
    Charts(Option<Box<ChartReference>>),
    Lines(Box<LineReference>),
}

#[derive(Default)]
pub struct Differences {
    pub text: String,
    pub is_updated: bool,
    first_question: Option<(u64, Question)>,
}

impl Differences {
    pub fn add(&mut self, number: u64, text: &str, question: impl FnOnce() -> Option<Question>) {
        if !text.is_empty() && self.first_question.is_none() {
            self.first_question = question().map(|question| (number, question));
        }
        self.text += text;
    }
}

/// The reference of a [`Case`], to which each sentence's result is compared in turn. Sentences are paired by their text.
pub struct Reference {
    stored: Stored,
    is_missing: bool,
    replacement: Option<NewFile>,
    differences: Differences,
    sentences: u64,
}

impl Reference {
    /// `encoding` is for a reference that is not UTF-8. `style` is that of the differences between charts.
    ///
    /// Fails if another input has the same reference.
    pub fn open(case: &Case, encoding: Encoding, style: Style) -> Result<Reference, Error> {
        if let Some(rival) = &case.rival {
            let (one, other, reference) = (case.input.display(), rival.display(), case.reference.display());
            let error = Diagnostic::error(format!("{one} and {other} would both be tested against {reference}"));
            return Err(error.hint("give one of them another name").into());
        }
        let open = |path: &Path| {
            let has_content = std::fs::metadata(path).is_ok_and(|file| file.len() > 0);
            has_content.then(|| Input::open(path).map(|input| input.with_encoding(encoding))).transpose()
        };
        let input = open(&case.reference)?;
        let is_missing = input.is_none();
        let stored = match case.kind {
            Kind::Chart => {
                let file = input.map(ChartFile::new).transpose()?;
                Stored::Charts(file.map(|file| Box::new(ChartReference::new(file, style))))
            }
            kind => {
                let mut lines = LineReference::new(kind, input.map(Input::of_own_format).transpose()?)?;
                if kind == Kind::Trees
                    && let Some(errors) = open(&case.reference.with_extension(Kind::Errors.extension()))?
                {
                    lines.policy.is_sound |= LineReference::says_sound(errors.of_own_format()?)?;
                }
                Stored::Lines(Box::new(lines))
            }
        };
        Ok(Reference { stored, is_missing, replacement: None, differences: Differences::default(), sentences: 0 })
    }

    /// As [`open`](Reference::open), but [`finish`](Reference::finish) replaces the file if it differs.
    ///
    /// Comments and known failures stay in it.
    pub fn open_for_update(case: &Case, encoding: Encoding, style: Style) -> Result<Reference, Error> {
        let mut reference = Reference::open(case, encoding, style)?;
        reference.replacement = Some(NewFile::create(&case.reference, std::slice::from_ref(&case.input))?);
        reference.differences.is_updated = true;
        Ok(reference)
    }

    /// As [`open_for_update`](Reference::open_for_update), but each difference is marked as a known failure.
    ///
    /// A `.chart` has no marks, and is only compared.
    pub fn open_for_marking(case: &Case, encoding: Encoding, style: Style) -> Result<Reference, Error> {
        let open = if case.kind == Kind::Chart { Reference::open } else { Reference::open_for_update };
        let mut reference = open(case, encoding, style)?;
        if let Stored::Lines(lines) = &mut reference.stored {
            lines.policy.marks_failures = true;
        }
        Ok(reference)
    }

    /// Makes it an error if a `%missing` line has a code that the language's grammar lacks.
    pub fn of_language(mut self, language: &Language) -> Reference {
        if let Stored::Lines(lines) = &mut self.stored {
            lines.check_codes_against(language.grammar().clone());
        }
        self
    }

    /// Whether [`finish`](Reference::finish) replaces the file if it differs.
    pub fn is_updated(&self) -> bool {
        self.replacement.is_some()
    }

    /// Compares the next sentence's [result](Case::result_of).
    pub fn compare(&mut self, result: &str) -> Result<(), Error> {
        self.sentences += 1;
        match &mut self.stored {
            Stored::Lines(lines) => Ok(lines.compare(self.sentences, result, &mut self.differences)?),
            Stored::Charts(charts) => {
                self.replacement.as_mut().map_or(Ok(()), |file| file.write_bytes(result))?;
                charts.as_mut().map_or(Ok(()), |charts| charts.compare(self.sentences, result, &mut self.differences))
            }
        }
    }

    /// A sentence that could not be parsed keeps its place, and keeps the file from being replaced.
    pub fn compare_failure(&mut self, error: &Error) -> Result<(), Error> {
        self.replacement = None;
        self.compare(&format!("{}{}\n", listing::FAILURE, error.message()))
    }

    /// The number of the first sentence that has differed in a phrase or an error, and what to ask about it.
    pub fn first_question(&self) -> Option<(u64, Question)> {
        self.differences.first_question.clone()
    }

    /// How many of the sentences so far fail as the reference says that they do.
    pub fn known_failures(&self) -> usize {
        if let Stored::Lines(lines) = &self.stored { lines.known_failures } else { 0 }
    }

    /// The differences, if there are any. Only then is the file replaced.
    pub fn finish(mut self) -> Result<Option<String>, Error> {
        let differences = &mut self.differences;
        match self.stored {
            Stored::Charts(charts) => charts.map_or(Ok(()), |charts| charts.finish(differences))?,
            Stored::Lines(lines) => {
                let updated = lines.finish(differences)?;
                self.replacement.as_mut().map_or(Ok(()), |file| file.write_bytes(updated))?;
            }
        }
        if self.is_missing {
            differences.text += match differences.is_updated {
                true => "This reference is new.\n",
                false => "There is no reference; `--update` writes it.\n",
            };
        }
        if differences.text.is_empty() {
            return Ok(None);
        }
        self.replacement.map_or(Ok(()), NewFile::finish)?;
        Ok(Some(self.differences.text))
    }
}
