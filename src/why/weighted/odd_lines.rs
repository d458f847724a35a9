//! Lines that look wrong by themselves, and had a part in the words that were asked about.

use rustc_hash::{FxHashMap, FxHashSet};

use super::signs::{FIRST_WARNING, UNDECLARED_ATTRIBUTE, UNUSED_NAME, WARNING, WRONG_SIDE};
use crate::fs::Side;
use crate::grammar::{Node, RuleId};
use crate::source::Diagnostic;
use crate::symbol::Symbol;
use crate::syntax::tree::{Expr, Step, Term};
use crate::why::Inquiry;
use crate::why::answer::{Entry, Place};
use crate::why::goal::Goal;

/// Of each kind.
const MOST_ENTRIES: usize = 3;

/// The side and the steps of each of its paths.
fn paths(node: &Node) -> impl Iterator<Item = (Side, &[Step])> {
    node.expr
        .terms()
        .filter_map(|term| if let Term::Path(Some(side), steps) = term { Some((*side, &steps[..])) } else { None })
}

fn attribute(step: Option<&Step>) -> Option<Symbol> {
    if let Some(Step::Attribute(name)) = step { Some(*name) } else { None }
}

impl Inquiry<'_> {
    pub(super) fn odd_lines(&self, goal: &Goal) -> Vec<Entry> {
        let near = self
            .record
            .tasks
            .iter()
            .filter(|task| goal.is_near(self.chart.edge(task.active), self.chart.edge(task.passive)));
        let mut seen = FxHashSet::default();
        let first_runs: Vec<usize> = near
            .flat_map(|task| task.operations.clone())
            .filter(|&it| seen.insert(self.record.operations[it].node))
            .collect();
        [self.warnings(goal, &first_runs), self.wrong_sides(&first_runs)].concat()
    }

    fn warnings(&self, goal: &Goal, operations: &[usize]) -> Vec<Entry> {
        if self.evidence.warnings.is_empty() {
            return Vec::new();
        }
        let used = self.places_used(goal, operations);
        // What is unused has no part in anything, but may be just what is missing.
        let is_unused = |warning: &Diagnostic| warning.code().is_some_and(|code| code.starts_with("unused"));
        let mut near: Vec<_> =
            self.evidence.warnings.iter().filter(|(place, it)| used.contains_key(place) || is_unused(it)).collect();
        near.sort_by_key(|(_, warning)| (is_unused(warning), warning.hints().is_empty()));
        near.dedup_by(|one, other| one.0 == other.0);
        let entry = |(index, (place, warning)): (usize, &(Place, Diagnostic))| Entry {
            rule: used.get(place).copied().flatten().map(|rule| self.rule_name(rule)),
            text: self.line_at(place).unwrap_or_default(),
            place: Some(place.clone()),
            outcome: format!("`ucp lint` warns that {}, which may matter", warning.message()),
            hint: warning.hints().first().cloned(),
            score: WARNING
                + if index == 0 { FIRST_WARNING } else { 0 }
                + if warning.code() == Some("undeclared-attribute") { UNDECLARED_ATTRIBUTE } else { 0 }
                + if is_unused(warning) { UNUSED_NAME } else { 0 },
            ..Entry::at("lint", self.chart, goal.span.clone())
        };
        near.into_iter().take(MOST_ENTRIES).enumerate().map(entry).collect()
    }

    /// The lines of the operations, of the sets that those tested, of the filters, and of the words' codes, with a rule that used each.
    fn places_used(&self, goal: &Goal, operations: &[usize]) -> FxHashMap<Place, Option<RuleId>> {
        let (chart, grammar) = (self.chart, self.chart.grammar);
        let mut spans = Vec::new();
        for operation in operations.iter().map(|&index| &self.record.operations[index]) {
            let node = grammar.node(operation.node);
            spans.push((node.span, operation.rule));
            if let Expr::In(_, Term::Atom(name)) = node.expr {
                let members = grammar.sets.named(name).into_iter().flat_map(|set| &set.members);
                spans.extend(members.map(|member| (member.span, operation.rule)));
            }
        }
        spans.extend(grammar.rules.iter().filter_map(|rule| Some((grammar.node(rule.filter_tree?).span, rule.id))));
        let mut places: FxHashMap<_, _> =
            spans.into_iter().map(|(span, rule)| (Place::of(grammar, span), Some(rule))).collect();
        let words = chart.passive_edges().filter(|&word| goal.is_near(word, word));
        for (_, line) in words.filter_map(|word| word.input_reading()) {
            places.extend([(Place::of(grammar, line.span), None), (self.heading_of(line), None)]);
        }
        places
    }

    /// A path that is written once on its side, where no edge of the examples has it, and is written on the other side too.
    fn wrong_sides(&self, operations: &[usize]) -> Vec<Entry> {
        let (grammar, mut counts, mut inner) =
            (self.chart.grammar, FxHashMap::<_, usize>::default(), FxHashSet::default());
        for (side, steps) in grammar.nodes.iter().filter(|_| self.evidence.has_examples()).flat_map(paths) {
            *counts.entry((side, attribute(steps.first()))).or_default() += 1;
            inner.extend(attribute(steps.last()).filter(|_| steps.len() > 1));
        }
        let entry = |&index: &usize| {
            let node = grammar.node(self.record.operations[index].node);
            let is_test = matches!(node.expr, Expr::Test(_) | Expr::Equal(..) | Expr::In(..));
            let (side, first) = paths(node).find_map(|(side, steps)| {
                let (first, other) =
                    (attribute(steps.first())?, if side == Side::Active { Side::Passive } else { Side::Active });
                // A phrase that is built inside `&` has that attribute at its top once it is stored.
                let may_be_stored = is_test && side == Side::Passive && steps.len() == 1 && inner.contains(&first);
                let is_seen =
                    [&self.attributes, &self.evidence.examples.attributes].iter().any(|it| it.contains(&(side, first)));
                let is_odd = counts.get(&(side, Some(first))) == Some(&1) && counts.contains_key(&(other, Some(first)));
                (is_odd && !is_seen && !may_be_stored).then_some((side, first))
            })?;
            let (own, other) = if side == Side::Active { ('&', '*') } else { ('*', '&') };
            let hint = format!("no other line has `{}` in `{own}`, but some have it in `{other}`", grammar.name(first));
            Some(Entry { hint: Some(hint), score: WRONG_SIDE, ..self.entry_at("operation", index, "runs") })
        };
        operations.iter().filter_map(entry).take(MOST_ENTRIES).collect()
    }
}
