//! The rules of a declarative grammar. Its translation keeps them, to label trees and to explain itself.

use std::ops::Range;

use super::RuleId;
use crate::source::Source;

/// The attribute that holds a category's name.
pub const NAME: &str = "phr.cat";
/// The attribute of a slashed category's gap. An edge with a gap is not the `goal`.
pub const SLASH: &str = "phr.slash";

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Setting {
    Atom(String),
    Variable(String),
}

/// A feature of a rule's mother (`place` 0) or of one of its daughters (from 1).
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Equation {
    pub place: usize,
    pub path: Vec<String>,
    pub value: Setting,
}

/// A terminal or a nonterminal. The two may be spelt alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Sym(pub u32);

impl Sym {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug)]
pub struct OriginalRule {
    pub mother: Sym,
    pub daughters: Vec<Sym>,
    pub equations: Vec<Equation>,
    pub probability: Option<f64>,
    /// The index of the daughter that is marked as the head.
    pub head: Option<usize>,
    pub origin: Range<usize>,
}

/// The grammar that a grammar was translated from.
pub struct OriginalRules {
    pub source: Source,
    /// The name of each symbol, and whether it is a terminal.
    pub symbols: Vec<(Box<str>, bool)>,
    pub rules: Vec<OriginalRule>,
    /// For each `defrule`, the rule that it is a step of. Empty if rules share their `defrule`s.
    pub indices: Vec<Option<usize>>,
    /// Whether a tree's labels have features.
    pub labels_trees: bool,
}

impl OriginalRules {
    pub fn rule_of(&self, step: RuleId) -> Option<&OriginalRule> {
        self.rules.get((*self.indices.get(step.0 as usize)?)?)
    }

    pub fn equations_of(&self, step: RuleId) -> &[Equation] {
        self.rule_of(step).map_or(&[], |rule| &rule.equations)
    }

    pub fn name(&self, symbol: Sym) -> &str {
        &self.symbols[symbol.index()].0
    }

    pub fn is_terminal(&self, symbol: Sym) -> bool {
        self.symbols[symbol.index()].1
    }
}
