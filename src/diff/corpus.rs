//! Compares two corpora sentence by sentence.

use super::compare::{DiffOptions, compare};
use super::read::StoredChart;
use super::show::{Style, write_sentence};
use super::summary::Summary;
use crate::report::infallible;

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
}

impl Diff {
    /// A comparison of no sentences yet.
    pub fn new(options: DiffOptions, style: Style) -> Diff {
        Diff { options, style, summary: Summary::default() }
    }

    /// The differences of the next sentence, which are empty if there are none. A side that lacks it is `None`.
    pub fn compare(&mut self, reference: Option<&StoredChart>, other: Option<&StoredChart>) -> String {
        let (comparison, mut text) = (compare([reference, other], &self.options), String::new());
        infallible(write_sentence(&mut text, self.summary.add(&comparison), &comparison, self.style));
        text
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
