//! Compares two corpora sentence by sentence.

use super::compare::{DiffOptions, compare};
use super::read::StoredChart;
use super::show::{SIDES, Style, write_sentence};
use super::summary::Summary;
use crate::report::infallible;
use crate::source::{Diagnostic, Error};

/// Compares charts with their references, one sentence at a time, as `ucp diff` does.
///
/// ```
/// use ucp::{ChartFile, Diff, DiffOptions, Grammar, Input, Parser, Sentence, StoredChart, Style};
///
/// let stored = Input::from_text("reference", "1--2 Nmbr: 0 Creator: 0 Features: (* = (word.cat = 'N, numb = 'plur))");
/// let reference = ChartFile::new(stored)?.next_chart()?;
/// let (grammar, sentence) = (Grammar::from_strings("", ":N numb\nNN sing !")?, Sentence::from_codes("((NN))")?);
/// let chart = StoredChart::of(Parser::new(&grammar).parse(&sentence)?)?;
///
/// let mut diff = Diff::new(DiffOptions::default(), Style::Plain);
/// assert!(diff.compare(reference.as_ref(), Some(&chart)).contains("<* numb>: 'plur -> 'sing"));
/// assert!(!diff.is_equal());
/// # Ok::<(), ucp::Error>(())
/// ```
pub struct Diff {
    options: DiffOptions,
    style: Style,
    summary: Summary,
    first_missing_count: Option<Diagnostic>,
}

impl Diff {
    /// A comparison of no sentences yet.
    pub fn new(options: DiffOptions, style: Style) -> Diff {
        Diff { options, style, summary: Summary::default(), first_missing_count: None }
    }

    /// The differences of the next sentence, which are empty if there are none. A side that lacks it is `None`.
    pub fn compare(&mut self, reference: Option<&StoredChart>, other: Option<&StoredChart>) -> String {
        self.compare_numbered(self.summary.sentences + 1, reference, other)
    }

    pub(crate) fn compare_numbered(
        &mut self,
        number: u64,
        reference: Option<&StoredChart>,
        other: Option<&StoredChart>,
    ) -> String {
        let (comparison, mut text) = (compare([reference, other], &self.options), String::new());
        self.summary.add(number, &comparison);
        if let (None, Some(side)) = (&self.first_missing_count, comparison.side_without_counts()) {
            let message = format!("the {} has no count of derivations for sentence {number}", SIDES[side]);
            let hint = "a listing tells none; write the charts with `ucp parse --format json`";
            self.first_missing_count = Some(Diagnostic::error(message).hint(hint));
        }
        infallible(write_sentence(&mut text, number, &comparison, self.style));
        text
    }

    /// Fails if [`counts`](DiffOptions::counts) are to decide, and a chart so far had none, as those of a listing.
    pub fn check_counts(&self) -> Result<(), Error> {
        self.first_missing_count.clone().map_or(Ok(()), |error| Err(error.into()))
    }

    /// Whether no sentence has differed.
    pub fn is_equal(&self) -> bool {
        self.summary.different == 0
    }

    /// The verdict, and the sentences that gained or lost a parse.
    pub fn summary(&self) -> String {
        let mut text = String::new();
        infallible(self.summary.write(&mut text, self.style));
        text
    }
}
