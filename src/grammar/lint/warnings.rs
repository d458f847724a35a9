//! The kinds of warning, and those that have been found.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::grammar::Grammar;
use crate::source::{Diagnostic, Span};
use crate::symbol::Symbol;

/// Each search for a near name reads all the known ones, so the time would grow with the square of the grammar.
const MOST_SEARCHES: usize = 100;

/// docs/debugging.md has an example of each.
#[derive(Clone, Copy)]
pub enum Lint {
    UnusedRule,
    UnusedSet,
    UnusedCost,
    UnusedState,
    UnusedAttribute,
    UndeclaredRule,
    UndeclaredSet,
    UndeclaredCost,
    UndeclaredAttribute,
    UndeclaredError,
    UnsetAttribute,
    UnsetAtom,
    UnsetMember,
    UnsetComparison,
    RepeatedMember,
    MissingArgument,
    ParameterNumbering,
    ImpossibleFilter,
    DeadCode,
    RareValue,
}

impl Lint {
    fn code(self) -> &'static str {
        match self {
            Lint::UnusedRule => "unused-rule",
            Lint::UnusedSet => "unused-set",
            Lint::UnusedCost => "unused-cost",
            Lint::UnusedState => "unused-state",
            Lint::UnusedAttribute => "unused-attribute",
            Lint::UndeclaredRule => "undeclared-rule",
            Lint::UndeclaredSet => "undeclared-set",
            Lint::UndeclaredCost => "undeclared-cost",
            Lint::UndeclaredAttribute => "undeclared-attribute",
            Lint::UndeclaredError => "undeclared-error",
            Lint::UnsetAttribute => "unset-attribute",
            Lint::UnsetAtom => "unset-atom",
            Lint::UnsetMember => "unset-member",
            Lint::UnsetComparison => "unset-comparison",
            Lint::RepeatedMember => "repeated-member",
            Lint::MissingArgument => "missing-argument",
            Lint::ParameterNumbering => "parameter-numbering",
            Lint::ImpossibleFilter => "impossible-filter",
            Lint::DeadCode => "dead-code",
            Lint::RareValue => "rare-value",
        }
    }
}

pub struct Warnings<'g> {
    pub grammar: &'g Grammar,
    /// By place and message, so that they come in order and each comes once.
    found: BTreeMap<(Span, String), Diagnostic>,
    /// The operations with a path that their state lacks. That such a path is never set is no further slip.
    outside_states: FxHashSet<Span>,
    searches: usize,
}

impl<'g> Warnings<'g> {
    pub fn new(grammar: &'g Grammar) -> Warnings<'g> {
        Warnings { grammar, found: BTreeMap::new(), outside_states: FxHashSet::default(), searches: 0 }
    }

    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        self.found.into_values().collect()
    }

    pub fn add(&mut self, lint: Lint, span: Span, message: String, explain: impl FnOnce(Diagnostic) -> Diagnostic) {
        match lint {
            Lint::UndeclaredAttribute => drop(self.outside_states.insert(span)),
            Lint::UnsetAttribute if self.outside_states.contains(&span) => return,
            _ => {}
        }
        let warning = || self.grammar.sources.error(span, &message).into_warning().with_code(lint.code());
        self.found.entry((span, message.clone())).or_insert_with(|| explain(warning()));
    }

    /// For a `name` that may be a misspelling of one of those that are `known`.
    pub fn add_with_nearest(
        &mut self,
        lint: Lint,
        span: Span,
        message: String,
        (name, known): (&str, impl IntoIterator<Item = Symbol>),
        explain: impl FnOnce(Diagnostic) -> Diagnostic,
    ) {
        let (grammar, may_search, before) = (self.grammar, self.searches < MOST_SEARCHES, self.found.len());
        let known = known.into_iter().map(|symbol| grammar.name(symbol));
        self.add(lint, span, message, |it| explain(if may_search { it.suggest(name, known) } else { it }));
        self.searches += self.found.len() - before;
    }

    /// Adds a hint to a warning that stands at `span`. Returns false if there is none.
    pub fn add_hint(&mut self, span: Span, hint: &str) -> bool {
        let first = self.found.range_mut((span, String::new())..).next();
        let Some((_, warning)) = first.filter(|((own, _), _)| *own == span) else { return false };
        if !self.outside_states.contains(&span) && !warning.hints().iter().any(|known| known == hint) {
            *warning = warning.clone().hint(hint);
        }
        true
    }
}
