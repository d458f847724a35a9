//! What the changes of best analyses add up to.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use serde::Serialize;

use super::AnalysisChanges;
use crate::source::{plural, printable};

/// For people, a list has no more numbers than this.
const MOST_NUMBERS: usize = 12;

/// The lists hold the numbers of sentences.
#[derive(Default, Serialize)]
pub struct Summary {
    pub sentences: u64,
    pub different: u64,
    changed_tree: Vec<u64>,
    changed_readings: Vec<u64>,
    changed_suggestions: Vec<u64>,
    changed_costs_only: Vec<u64>,
    pub parsed_by_neither: Vec<u64>,
    pub gained_parse: Vec<u64>,
    pub lost_parse: Vec<u64>,
    /// These are the reference's own numbers.
    pub only_in_reference: Vec<u64>,
    pub only_in_other: Vec<u64>,
    alarms: BTreeMap<String, AlarmsOfCode>,
}

/// A number for each alarm.
#[derive(Default, Serialize)]
struct AlarmsOfCode {
    gained: Vec<u64>,
    lost: Vec<u64>,
}

impl Summary {
    pub fn add(&mut self, number: u64, changes: &AnalysisChanges) {
        self.changed_tree.extend((!changes.subtrees.is_empty()).then_some(number));
        self.changed_readings.extend((!changes.readings.is_empty()).then_some(number));
        self.changed_suggestions.extend((!changes.suggestions.is_empty()).then_some(number));
        self.changed_costs_only.extend(changes.has_only_costs().then_some(number));
        for alarm in &changes.alarms[0] {
            self.alarms.entry(alarm.code.clone()).or_default().lost.push(number);
        }
        for alarm in &changes.alarms[1] {
            self.alarms.entry(alarm.code.clone()).or_default().gained.push(number);
        }
    }

    pub fn write(&self, out: &mut String) -> fmt::Result {
        let sentences = plural(self.sentences as usize, "sentence");
        if !self.parsed_by_neither.is_empty() {
            writeln!(out, "Not compared, since neither side parsed them: {}", counted(&self.parsed_by_neither))?;
        }
        if self.different == 0 {
            return writeln!(out, "The best analyses are equal ({sentences}).");
        }
        writeln!(out, "The best analyses differ in {} of {sentences}.", self.different)?;
        let lists = [
            ("Another tree", &self.changed_tree),
            ("Another reading of a word", &self.changed_readings),
            ("Other suggestions", &self.changed_suggestions),
            ("Only other costs", &self.changed_costs_only),
            ("Gained a parse", &self.gained_parse),
            ("Lost a parse", &self.lost_parse),
            ("Only in the reference", &self.only_in_reference),
            ("Only in the other", &self.only_in_other),
        ];
        for (title, numbers) in lists.into_iter().filter(|(_, numbers)| !numbers.is_empty()) {
            writeln!(out, "{title}: {}", counted(numbers))?;
        }
        let total = |list: fn(&AlarmsOfCode) -> usize| self.alarms.values().map(list).sum::<usize>();
        writeln!(out, "Alarms: {} gained, {} lost", total(|it| it.gained.len()), total(|it| it.lost.len()))?;
        for (code, AlarmsOfCode { gained, lost }) in &self.alarms {
            let lists = [("gained", gained), ("lost", lost)].into_iter().filter(|(_, numbers)| !numbers.is_empty());
            let lists: Vec<String> = lists.map(|(verb, numbers)| format!("{verb} {}", counted(numbers))).collect();
            writeln!(out, "  {}: {}", printable(code), lists.join(", "))?;
        }
        Ok(())
    }
}

/// `3 (sentence 2, 9)`
fn counted(numbers: &[u64]) -> String {
    let mut distinct: Vec<String> =
        numbers.chunk_by(|a, b| a == b).map(|same| same[0].to_string()).take(MOST_NUMBERS + 1).collect();
    if let Some(further) = distinct.get_mut(MOST_NUMBERS) {
        *further = "…".to_owned();
    }
    format!("{} (sentence {})", numbers.len(), distinct.join(", "))
}
