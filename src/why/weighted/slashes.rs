//! The suspicion that a `/` should have been a `,`.

use rustc_hash::FxHashMap;

use crate::grammar::Grammar;
use crate::syntax::tree::{Expr, ExprId};
use crate::why::Inquiry;
use crate::why::answer::{Entry, Place};

/// The alternatives on the two sides of a `/`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Slash {
    pub left: ExprId,
    pub right: ExprId,
}

impl Slash {
    /// Each `/`, by the operations after which the work leaves its left side.
    pub fn by_exit(grammar: &Grammar) -> FxHashMap<ExprId, Vec<Slash>> {
        let mut slashes: FxHashMap<ExprId, Vec<Slash>> = FxHashMap::default();
        for node in &grammar.nodes {
            let Expr::Any(alternatives) = &node.expr else { continue };
            for slash in alternatives.windows(2).map(|pair| Slash { left: pair[0], right: pair[1] }) {
                let operations = grammar.subtree(slash.left).filter(|&id| grammar.node(id).entry == id);
                let is_exit = |&id: &ExprId| {
                    [grammar.node(id).on_success, grammar.node(id).on_failure]
                        .into_iter()
                        .any(|next| slash.as_comma(grammar, id, next).is_some())
                };
                operations.filter(is_exit).for_each(|id| slashes.entry(id).or_default().push(slash));
            }
        }
        slashes
    }

    /// Where the work would go on after `operation`, in place of `next`, if this were a `,`.
    pub fn as_comma(self, grammar: &Grammar, operation: ExprId, next: ExprId) -> Option<ExprId> {
        let (left, right) = (grammar.node(self.left), grammar.node(self.right));
        let instead = match next {
            _ if next == left.on_success => right.entry,
            _ if next == left.on_failure => right.on_failure,
            _ => return None,
        };
        (grammar.subtree(self.left).next()?..=self.left).contains(&operation).then_some(instead)
    }

    /// Whether its left side ends with something that is done, and not with a test.
    pub fn follows_effect(self, grammar: &Grammar) -> bool {
        let last = match &grammar.node(self.left).expr {
            Expr::All(parts) => parts[parts.len() - 1],
            _ => self.left,
        };
        matches!(grammar.node(last).expr, Expr::Note(..) | Expr::Unify(..) | Expr::If { .. })
    }
}

impl Inquiry<'_> {
    /// `operation` is the one after which the work left the left side.
    pub(in crate::why) fn describe_slash(&self, operation: usize, slash: Slash) -> Entry {
        let grammar = self.chart.grammar;
        let (left, right) = (grammar.node(slash.left).span, grammar.node(slash.right).span);
        let (source, between) = (grammar.sources.get(left.file), left.range().end..right.range().start);
        let lines = source.text.get(between.clone()).unwrap_or_default().split_inclusive('\n');
        let mut offset = between.start;
        for line in lines.take_while(|line| !line.split('#').next().is_some_and(|code| code.contains('/'))) {
            offset += line.len();
        }
        let place = Place::in_source(source, offset);
        Entry {
            text: self.line_at(&place).unwrap_or_default(),
            place: Some(place),
            hint: Some("what follows `/` runs only if what is before it fails; `,` would ask for both".to_owned()),
            ..self.entry_at("operation", operation, "takes one side of the `/`")
        }
    }
}
