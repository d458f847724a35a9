//! The sums over a corpus.

use serde::Serialize;

use super::examined::{Examined, Outcome};

#[derive(Default, Serialize)]
pub struct Totals {
    pub sentences: u64,
    /// Punctuation marks are words too.
    pub words: u64,
    pub full_parses: u64,
    pub fragments: u64,
    pub no_parse: u64,
    pub met_limit: u64,
    pub failed: u64,
    pub with_alarm: u64,
    pub with_grammar_alarm: u64,
    pub alarms: u64,
    pub unknown_words: u64,
    pub edges: u64,
    pub tasks: u64,
}

/// A line of a report. `whole` is what its share is taken of.
pub struct Row {
    pub title: &'static str,
    pub count: u64,
    pub whole: Option<u64>,
}

impl Totals {
    pub fn add(&mut self, examined: &Examined) {
        self.sentences += 1;
        self.words += examined.analysis.as_ref().map_or(0, |analysis| analysis.words.len() as u64);
        *match examined.outcome() {
            Outcome::Full => &mut self.full_parses,
            Outcome::Fragments => &mut self.fragments,
            Outcome::NoParse => &mut self.no_parse,
            Outcome::MetLimit => &mut self.met_limit,
            Outcome::Failed => &mut self.failed,
        } += 1;
        self.with_alarm += u64::from(!examined.findings.is_empty());
        self.with_grammar_alarm += u64::from(examined.has_grammar_alarm);
        self.alarms += examined.findings.len() as u64;
        self.unknown_words += examined.unknown_words.len() as u64;
        self.edges += examined.edges as u64;
        self.tasks += examined.tasks as u64;
    }

    pub fn rows(&self) -> [Row; 13] {
        let (alone, sentences) = (|title, count| Row { title, count, whole: None }, Some(self.sentences));
        let share = |title, count| Row { title, count, whole: sentences };
        [
            alone("Sentences", self.sentences),
            share("  full parses", self.full_parses),
            share("  in fragments", self.fragments),
            share("  no parse", self.no_parse),
            share("  met a limit", self.met_limit),
            share("  failed", self.failed),
            share("  with an alarm", self.with_alarm),
            share("  with a grammar alarm", self.with_grammar_alarm),
            alone("Alarms", self.alarms),
            alone("Words", self.words),
            Row { title: "  unknown", count: self.unknown_words, whole: Some(self.words) },
            alone("Edges", self.edges),
            alone("Tasks", self.tasks),
        ]
    }
}

impl Row {
    /// `81.2%`, or nothing.
    pub fn share(&self) -> String {
        self.whole.filter(|&whole| whole > 0).map_or(String::new(), |whole| percent(self.count, whole))
    }
}

pub fn percent(count: u64, whole: u64) -> String {
    format!("{:.1}%", 100.0 * count as f64 / whole.max(1) as f64)
}
