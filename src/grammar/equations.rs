//! The features of a declarative rule, which a translated grammar keeps in order to label its trees.

use super::RuleId;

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

/// The rules of the feature grammar that a grammar was translated from.
pub struct OriginalRules {
    pub equations: Vec<Vec<Equation>>,
    /// For each `defrule`, the original rule that it is a step of.
    pub indices: Vec<Option<usize>>,
}

impl OriginalRules {
    pub fn equations_of(&self, rule: RuleId) -> &[Equation] {
        let original = self.indices[rule.0 as usize].and_then(|index| self.equations.get(index));
        original.map_or(&[], Vec::as_slice)
    }
}
