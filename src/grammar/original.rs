//! The rules of a declarative grammar. Its translation keeps them, to label trees and to explain itself.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::RuleId;
use crate::source::Source;

const TAG: &str = "tag.";
const FREE: &str = "free.";

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Setting {
    Atom(String),
    Variable(String),
}

impl Setting {
    /// `(1)` is a variable that holds within one category.
    pub fn tag(place: usize, number: &str) -> Setting {
        Setting::Variable(format!("{TAG}{place}.{number}"))
    }

    /// `?x` is `x`. A term's free `x` and `@x` are other variables.
    pub fn variable(written: &str) -> Setting {
        Setting::Variable(written.strip_prefix('?').map_or_else(|| format!("{FREE}{written}"), str::to_owned))
    }

    /// A variable as the grammar writes it. `None` for a tag.
    pub fn written_variable(name: &str) -> Option<String> {
        (!name.starts_with(TAG)).then(|| name.strip_prefix(FREE).map_or_else(|| format!("?{name}"), str::to_owned))
    }

    pub fn as_variable(&self) -> Option<&str> {
        if let Setting::Variable(name) = self { Some(name) } else { None }
    }

    pub fn as_atom(&self) -> Option<&str> {
        if let Setting::Atom(atom) = self { Some(atom) } else { None }
    }

    pub fn as_tag(&self) -> Option<&str> {
        if let Setting::Variable(name) = self { Some(name.as_str()).filter(|it| it.starts_with(TAG)) } else { None }
    }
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
    pub start: Option<Sym>,
    /// For each `defrule`, the rule that it is a step of. Empty if rules share their `defrule`s.
    pub indices: Vec<Option<usize>>,
    /// Whether a tree's labels have features.
    pub labels_trees: bool,
    /// What a parse must unify with, as the daughter of a rule would.
    pub start_equations: Vec<Equation>,
    /// For each rule that may become the same as others once its variables are bound, the first of them.
    pub rival_classes: FxHashMap<usize, usize>,
}

impl OriginalRules {
    pub fn rule_of(&self, step: RuleId) -> Option<&OriginalRule> {
        self.rules.get((*self.indices.get(step.0 as usize)?)?)
    }

    pub fn rival_class(&self, step: RuleId) -> Option<usize> {
        self.rival_classes.get(self.indices.get(step.0 as usize)?.as_ref()?).copied()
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
