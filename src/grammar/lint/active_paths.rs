//! `=` on a path of `&` that nothing can have set by then, which is mostly `=` written for `:=:`.

use std::collections::BTreeMap;

use super::calls::{Expansion, Filled};
use super::flow::{Attributes, Comparison, Flow, attributes};
use super::{Lint, Settings, Warnings};
use crate::fs::Side;
use crate::grammar::{Grammar, path_text};
use crate::syntax::tree::{Expr, ExprId, Step, Term};

/// Each path takes a walk from where it is written. All the walks together get this many steps, and as many for each
/// point of the flow. The paths that are then left get the benefit of the doubt.
const STEPS: usize = 2_000_000;
const STEPS_PER_POINT: usize = 50;

const HINT: &str = "`=` only compares; to give the path a value, write `:=:`";

pub fn check(expansion: &Expansion, settings: &Settings, warnings: &mut Warnings<'_>) {
    let grammar = warnings.grammar;
    let compares_active_path = |(id, terms): &(ExprId, Vec<Filled>)| {
        matches!(grammar.node(*id).expr, Expr::Equal(..))
            && terms.iter().any(|term| matches!(term, Filled::Path(Some(Side::Active), _)))
    };
    if !expansion.operations.iter().any(compares_active_path) {
        return;
    }
    let flow = Flow::of(grammar, settings);
    let mut by_path: BTreeMap<Attributes, BTreeMap<ExprId, Vec<&Comparison>>> = BTreeMap::new();
    for comparison in flow.comparisons.iter().filter(|it| !asks_for_nil(grammar, it)) {
        by_path.entry(attributes(&comparison.path)).or_default().entry(comparison.node).or_default().push(comparison);
    }
    let mut steps_left = STEPS + STEPS_PER_POINT * flow.size();
    for (path, by_node) in &by_path {
        let (written, steps) = flow.where_set(path);
        let is_set = |point: usize| flow.is_filled(point) || written.contains(&point);
        // A rule with several callers may test what only one of them sets.
        for copies in by_node.values().filter(|copies| copies.iter().all(|copy| !is_set(copy.point))) {
            warn(copies[0], warnings);
        }
        let Some(left) = steps_left.checked_sub(steps) else { return };
        steps_left = left;
    }
}

/// `<& case> = nil` asks whether the path is still unset. A parameter that is no name or path may be nil too.
fn asks_for_nil(grammar: &Grammar, comparison: &Comparison) -> bool {
    let has_vertex = grammar.node(comparison.node).expr.terms().any(|term| matches!(term, Term::Vertex(_)));
    comparison.other == Filled::Other && !has_vertex
}

fn warn(comparison: &Comparison, warnings: &mut Warnings<'_>) {
    let grammar = warnings.grammar;
    let span = grammar.node(comparison.node).span;
    let mut written_at: Vec<ExprId> = comparison.path.iter().flatten().map(|&(_, at)| at).collect();
    let call = written_at.iter().copied().find(|&at| at != comparison.node);
    written_at.push(comparison.node);
    // What is set nowhere at all has its warning already, and one slip should bring one.
    if written_at.iter().any(|&at| warnings.add_hint(grammar.node(at).span, HINT)) {
        return;
    }
    let steps: Vec<Step> =
        comparison.path.iter().map(|step| step.map_or(Step::Last, |(name, _)| Step::Attribute(name))).collect();
    let path = path_text(Some(Side::Active), &steps, grammar.symbols());
    warnings.add(
        Lint::UnsetComparison,
        span,
        format!("`{path}` is compared with `=`, but nothing can have set it here"),
        |warning| match call {
            Some(call) => {
                let place = grammar.sources.place(grammar.node(call).span);
                warning.note(format!("the path comes from the call at {place}")).hint(HINT)
            }
            None => warning.hint(HINT),
        },
    );
}
