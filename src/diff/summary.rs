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
    pub sentences: u64,
    pub different: u64,
    #[serde(skip)]
    different_in_edges: u64,
    #[serde(skip)]
    different_in_counts: u64,
    only_in_reference: usize,
    only_in_other: usize,
    changed: usize,
    missing: Vec<u64>,
    gained_parse: Vec<u64>,
    lost_parse: Vec<u64>,
    more_ambiguous: Vec<u64>,
    less_ambiguous: Vec<u64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    only_counts_differ: Vec<u64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    without_counts: Vec<u64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    best_differs: Vec<u64>,
}

impl Summary {
    pub fn add(&mut self, number: u64, comparison: &Comparison<'_>) {
        self.sentences += 1;
        self.different += u64::from(!comparison.is_equal());
        if !comparison.has_same_edges() {
            self.different_in_edges += 1;
        } else if comparison.counts_differ && comparison.best.is_none() {
            self.only_counts_differ.push(number);
            self.different_in_counts += u64::from(comparison.differs_by_counts());
        }
        self.without_counts.extend(comparison.side_without_counts().map(|_| number));
        self.best_differs.extend(comparison.best.as_ref().map(|_| number));
        for change in &comparison.changes {
            *match (change.reference, change.other) {
                (Some(_), Some(_)) => &mut self.changed,
                (Some(_), None) => &mut self.only_in_reference,
                (None, _) => &mut self.only_in_other,
            } += 1;
        }
        let list = match &comparison.parses {
            _ if comparison.charts.iter().any(Option::is_none) => &mut self.missing,
            [before, after] if before == after => return,
            [before, _] if *before == Count::ZERO => &mut self.gained_parse,
            [_, after] if *after == Count::ZERO => &mut self.lost_parse,
            [before, after] if before < after => &mut self.more_ambiguous,
            _ => &mut self.less_ambiguous,
        };
        list.push(number);
    }

    pub fn write(&self, out: &mut String, style: Style) -> fmt::Result {
        if style == Style::Json {
            let summary = serde_json::json!({"format": FORMAT, "version": VERSION, "equal": self.different == 0, "summary": self});
            return writeln!(out, "{summary}");
        }
        self.write_verdict(out)?;
        let lists = [
            ("Missing from one side", &self.missing),
            ("Gained a full parse", &self.gained_parse),
            ("Lost a full parse", &self.lost_parse),
            ("More ambiguous", &self.more_ambiguous),
            ("Less ambiguous", &self.less_ambiguous),
            ("Another best analysis", &self.best_differs),
            ("No counts to compare", &self.without_counts),
        ];
        for (title, numbers) in lists.iter().filter(|(_, numbers)| !numbers.is_empty()) {
            writeln!(out, "{title}: sentence {}", numbers.iter().map(u64::to_string).collect::<Vec<_>>().join(", "))?;
        }
        Ok(())
    }

    /// It calls the charts equal only if no list below it says otherwise.
    fn write_verdict(&self, out: &mut String) -> fmt::Result {
        let Summary { different, different_in_edges, only_in_other, changed, .. } = *self;
        let (sentences, by_counts) = (plural(self.sentences as usize, "sentence"), self.only_counts_differ.len());
        if different_in_edges > 0 {
            let lost = plural(self.only_in_reference, "edge");
            writeln!(
                out,
                "The charts differ in {different} of {sentences}: {lost} only in the reference, {only_in_other} only in the other, {changed} changed."
            )?;
            if by_counts > 0 {
                let which = if self.different_in_counts > 0 { "of those" } else { "more" };
                writeln!(out, "In {by_counts} {which}, only the number of derivations differs.")?;
            }
        } else if !self.best_differs.is_empty() {
            let count = self.best_differs.len();
            writeln!(out, "The edges are the same, but the best analysis differs in {count} of {sentences}.")?;
            if by_counts > 0 {
                writeln!(out, "In {by_counts} more, only the number of derivations differs.")?;
            }
        } else if by_counts > 0 {
            writeln!(
                out,
                "The edges are the same, but the number of derivations differs in {by_counts} of {sentences}."
            )?;
        } else if !self.without_counts.is_empty() {
            writeln!(out, "The edges are the same ({sentences}).")?;
        } else {
            writeln!(out, "The charts are equal ({sentences}).")?;
        }
        if by_counts > 0 && self.different_in_counts == 0 {
            writeln!(out, "That is taken for a difference only with `--counts`.")?;
        }
        Ok(())
    }
}
