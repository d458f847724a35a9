//! Vector-symbol phrase grammars (Martins and Smith 1965, section 2.1.1.3.2).

use super::{Draft, Equation, Rule, Setting};
use crate::input::words::{Label, SUFFIXES};
use crate::source::Source;

/// In a rule, a suffix 9 matches anything, and 0 is a variable.
const ANY: u32 = 9;
const VARIABLE: u32 = 0;

#[derive(Clone, Copy, PartialEq)]
pub struct VectorRule {
    pub daughters: [Label; 2],
    parent: Label,
}

impl VectorRule {
    /// Rule I.a, for one daughter.
    pub fn matches(&self, daughter: usize, label: Label) -> bool {
        let wanted = self.daughters[daughter];
        (0..2).all(|i| matches!(wanted.suffix(i), ANY | VARIABLE) || wanted.suffix(i) == label.suffix(i))
    }

    /// Rule I.b.
    pub fn agree(&self, labels: [Label; 2]) -> bool {
        (0..2).all(|i| {
            self.daughters.iter().any(|it| it.suffix(i) != VARIABLE) || labels[0].suffix(i) == labels[1].suffix(i)
        })
    }

    /// The daughter and the suffix that a variable of the parent comes from: rule II.b.2a, else II.b.2b.
    fn source_of(&self, i: usize) -> Option<(usize, usize)> {
        [(0, i), (1, i), (0, 1 - i), (1, 1 - i)]
            .into_iter()
            .find(|&(daughter, j)| self.daughters[daughter].suffix(j) == VARIABLE)
    }

    /// Rules II.a and II.b.
    pub fn parent_of(&self, labels: [Label; 2]) -> Label {
        let suffix = |i| match self.source_of(i) {
            Some((daughter, j)) if self.parent.suffix(i) == VARIABLE => labels[daughter].suffix(j),
            _ => self.parent.suffix(i),
        };
        Label(self.parent.major() * 100 + suffix(0) * 10 + suffix(1))
    }

    /// Whether the parent is written as one of its daughters, which is what node suppression asks.
    pub fn is_recursive(&self) -> bool {
        self.daughters.iter().any(|daughter| daughter.major() == self.parent.major())
    }

    /// The same rule with features.
    fn equations(&self) -> Vec<Equation> {
        let mut equations = Vec::new();
        for (place, label) in [self.parent, self.daughters[0], self.daughters[1]].into_iter().enumerate() {
            for (i, attribute) in SUFFIXES.into_iter().enumerate() {
                let value = match (label.suffix(i), self.source_of(i)) {
                    (ANY, _) if place > 0 => continue,
                    (VARIABLE, Some((_, j))) => Setting::Variable(SUFFIXES[if place == 0 { j } else { i }].to_owned()),
                    (digit, _) => Setting::Atom(digit.to_string()),
                };
                equations.push(Equation { place, path: vec![attribute.to_owned()], value });
            }
        }
        equations
    }
}

/// A line is the left daughter, the right one and the parent. The `-` that closes a family is
/// not needed: a family is the rules with the same two major tags.
pub(super) fn read(source: &Source, draft: &mut Draft) {
    for (offset, line) in source.lines() {
        let origin = offset..offset + line.len();
        let text = line.split('#').next().unwrap_or(line).trim().trim_start_matches('-');
        let labels: Vec<Option<Label>> = text.split_whitespace().map(Label::parse).collect();
        let [Some(left), Some(right), Some(parent)] = labels[..] else {
            draft.errors.extend(
                (!labels.is_empty()).then(|| source.error(origin, "expected three labels of up to five digits")),
            );
            continue;
        };
        let rule = VectorRule { daughters: [left, right], parent };
        if (0..2).any(|i| parent.suffix(i) == VARIABLE && rule.source_of(i).is_none()) {
            draft.errors.push(source.error(origin.clone(), "the parent has the variable 0, but no daughter has one"));
        }
        let [mother, left, right] =
            [parent, left, right].map(|label| draft.symbols.intern(&label.major().to_string(), false));
        draft.rules.push(Rule {
            mother,
            daughters: vec![left, right],
            equations: rule.equations(),
            probability: None,
            head: None,
            origin,
        });
        draft.vector_rules.push(rule);
    }
}
