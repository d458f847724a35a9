//! What a comparison of two corpora adds up to.

use std::fmt::{self, Write};

use serde::Serialize;

use super::compare::Comparison;
use super::show::{FORMAT, Style, VERSION};
use crate::forest::Count;
use crate::source::plural;

/// The lists hold the numbers of sentences.
#[derive(Default, Serialize)]
pub struct Summary {
    sentences: u64,
    pub different: u64,
    only_in_reference: usize,
    only_in_other: usize,
    changed: usize,
    missing: Vec<u64>,
    gained_parse: Vec<u64>,
    lost_parse: Vec<u64>,
    more_ambiguous: Vec<u64>,
    less_ambiguous: Vec<u64>,
}

impl Summary {
    /// Returns the number of the sentence.
    pub fn add(&mut self, comparison: &Comparison<'_>) -> u64 {
        self.sentences += 1;
        self.different += u64::from(!comparison.is_equal());
        for change in &comparison.changes {
            *match (change.reference, change.other) {
                (Some(_), Some(_)) => &mut self.changed,
                (Some(_), None) => &mut self.only_in_reference,
                (None, _) => &mut self.only_in_other,
            } += 1;
        }
        let list = match &comparison.parses {
            _ if comparison.charts.iter().any(Option::is_none) => &mut self.missing,
            [before, after] if before == after => return self.sentences,
            [before, _] if *before == Count::ZERO => &mut self.gained_parse,
            [_, after] if *after == Count::ZERO => &mut self.lost_parse,
            [before, after] if before < after => &mut self.more_ambiguous,
            _ => &mut self.less_ambiguous,
        };
        list.push(self.sentences);
        self.sentences
    }

    pub fn write(&self, out: &mut String, style: Style) -> fmt::Result {
        let sentences = plural(self.sentences as usize, "sentence");
        if style == Style::Json {
            let summary = serde_json::json!({"format": FORMAT, "version": VERSION, "equal": self.different == 0, "summary": self});
            return writeln!(out, "{summary}");
        } else if self.different == 0 {
            writeln!(out, "The charts are equal ({sentences}).")?;
        } else {
            let Summary { different, only_in_other, changed, .. } = self;
            let lost = plural(self.only_in_reference, "edge");
            writeln!(
                out,
                "The charts differ in {different} of {sentences}: {lost} only in the reference, {only_in_other} only in the other, {changed} changed."
            )?;
        }
        let lists = [
            ("Missing from one side", &self.missing),
            ("Gained a full parse", &self.gained_parse),
            ("Lost a full parse", &self.lost_parse),
            ("More ambiguous", &self.more_ambiguous),
            ("Less ambiguous", &self.less_ambiguous),
        ];
        lists.iter().filter(|(_, numbers)| !numbers.is_empty()).try_for_each(|(title, numbers)| {
            writeln!(out, "{title}: sentence {}", numbers.iter().map(u64::to_string).collect::<Vec<_>>().join(", "))
        })
    }
}
