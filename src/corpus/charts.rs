//! A `.chart` reference.

use super::questions;
use super::reference::Differences;
use crate::diff::{ChartFile, Diff, DiffOptions, Key, Pairing, StoredChart, Style};
use crate::source::Error;

pub struct ChartReference {
    file: ChartFile<'static>,
    pairing: Pairing<StoredChart>,
    /// The results that found no counterpart, each after its number and the place where one was due.
    unpaired: Vec<(u64, usize, StoredChart)>,
    diff: Diff,
}

fn next_with_key(file: &mut ChartFile<'_>) -> Result<Option<(Option<Key>, StoredChart)>, Error> {
    Ok(file.next_chart()?.map(|chart| (chart.keys().into_iter().next(), chart)))
}

impl ChartReference {
    pub fn new(file: ChartFile<'static>, style: Style) -> ChartReference {
        let diff = Diff::new(DiffOptions::default(), style);
        ChartReference { file, pairing: Pairing::default(), unpaired: Vec::new(), diff }
    }

    pub fn compare(&mut self, number: u64, listing: &str, differences: &mut Differences) -> Result<(), Error> {
        let found = StoredChart::from_listing(listing)?;
        let Some(expected) = self.pairing.take(&found.keys(), || next_with_key(&mut self.file))? else {
            self.unpaired.push((number, self.pairing.due(), found));
            return Ok(());
        };
        let text = self.diff.compare_numbered(number, Some(&expected), Some(&found));
        differences.add(number, &text, || questions::about_charts(&expected, &found));
        Ok(())
    }

    pub fn finish(mut self, differences: &mut Differences) -> Result<(), Error> {
        for (number, due, found) in self.unpaired {
            let expected = self.pairing.take_without_text(due);
            differences.text += &self.diff.compare_numbered(number, expected.as_ref(), Some(&found));
        }
        while let Some((number, expected)) = self.pairing.next_left(|| next_with_key(&mut self.file))? {
            differences.text += &self.diff.compare_numbered(number, Some(&expected), None);
        }
        if !differences.text.is_empty() {
            differences.text += &self.diff.summary();
        }
        Ok(())
    }
}
