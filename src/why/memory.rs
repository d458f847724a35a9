//! What trials were seen to give, so that a later question about the sentence need not run them for nothing.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::goal::{Goal, categories};
use super::question::Subject;
use super::trial::Change;
use super::weighted::SideEffect;
use crate::engine::{Chart, Edge};
use crate::report::GrammarError;

/// A task runs about so many operations.
const OPERATIONS_PER_TASK: u64 = 4;

/// A passive edge, by its span and all its categories.
pub struct Phrase {
    pub span: Range<u32>,
    pub categories: Vec<String>,
}

impl Phrase {
    pub fn of(edge: Edge<'_>) -> Phrase {
        Phrase { span: edge.vertices(), categories: categories(edge).map(String::from).collect() }
    }

    fn may_be(&self, goal: &Goal) -> bool {
        self.span == goal.span && goal.name().is_none_or(|name| self.categories.iter().any(|own| own == name))
    }
}

/// Enough of a trial's chart to tell that it does not reach a goal.
pub struct Outline {
    /// Those with a category that the original lacks there.
    pub new_phrases: Vec<Phrase>,
    /// The spans of those whose label is new there too.
    pub new_labels: Vec<Range<u32>>,
    /// The passive edges of a weighted grammar's best analysis, and its errors.
    best: Vec<Phrase>,
    errors: Vec<GrammarError>,
    /// Its tasks and edges.
    pub work: usize,
}

impl Outline {
    /// It has no new phrases yet.
    pub fn of(chart: Chart<'_>) -> Outline {
        let roots = if chart.grammar.is_weighted { chart.cheapest_report() } else { Vec::new() };
        let parts = roots.iter().flat_map(|root| root.cheapest_derivation()).filter(|part| !part.edge.is_active());
        Outline {
            new_phrases: Vec::new(),
            new_labels: Vec::new(),
            best: parts.map(|part| Phrase::of(part.edge)).collect(),
            errors: chart.errors(),
            work: chart.tasks() + chart.edges().len(),
        }
    }

    /// `is_built` tells whether the original has a passive edge with the goal's span and category.
    pub fn may_reach(&self, goal: &Goal, is_weighted: bool, is_built: bool) -> bool {
        match &goal.subject {
            Subject::Error(_) => self.errors.iter().any(|error| goal.is_alarm(error)) != goal.is_negated,
            Subject::Category(_) if !is_built => self.new_phrases.iter().any(|phrase| phrase.may_be(goal)),
            _ => !is_weighted || self.best.iter().any(|phrase| phrase.may_be(goal)),
        }
    }

    /// The length of the longest new phrase within the goal's span.
    pub fn longest_new_phrase(&self, goal: &Goal) -> u32 {
        self.new_labels.iter().filter(|span| goal.contains(span)).map(|span| span.len() as u32).max().unwrap_or(0)
    }
}

#[derive(Default)]
pub struct TrialMemory {
    /// By the change, and for one that starts a rule also by where it does.
    pub outlines: RefCell<FxHashMap<(Change, Range<u32>), Outline>>,
    pub side_effects: RefCell<FxHashMap<Change, Option<SideEffect>>>,
    tasks: Cell<u64>,
}

impl TrialMemory {
    pub fn count_parse(&self, chart: Chart<'_>) {
        self.tasks.set(self.tasks.get() + (chart.tasks() + chart.edges().len()) as u64);
    }

    /// Roughly, the operations of all the parses that were counted.
    pub fn work(&self) -> u64 {
        OPERATIONS_PER_TASK * self.tasks.get()
    }
}
