//! Two rules of a feature grammar may become the same rule once their variables are bound. NLTK then has one tree.
//!
//! `S[F=?x] -> A[F=?x] B[F=n]` and `S[F=?x] -> A[F=n] B[F=?x]` do so over two daughters with `F=n`. The chart has a link for
//! each. Whether they are one depends on all the daughters together, so the forest gets such links row by row.

use rustc_hash::{FxHashMap, FxHashSet};

use super::replay::{Bindings, Replay};
use crate::engine::{Chart, EdgeId};
use crate::forest::{Forest, Packing};
use crate::grammar::{OriginalRule, OriginalRules, RuleId};
use crate::terms::{Extractor, Style};

/// One way through a rule: the active edge that it began at, and each daughter.
struct Row {
    first: u32,
    daughters: Vec<u32>,
}

/// The same forest with each repeat left out. Nodes past the chart's edges stand for active edges with a single row.
pub fn without_repeats(forest: Forest, chart: Chart<'_>, rules: &OriginalRules) -> Forest {
    let (mut changed, mut added) = (FxHashMap::default(), Vec::new());
    for edge in chart.passive_edges().filter(|edge| forest.packings(edge.id.0).len() > 1) {
        let packings = forest.packings(edge.id.0);
        let class_of = |packing: &Packing| Some((rules.rival_class(RuleId(packing.label))?, packing.right()));
        let mut rivals: FxHashMap<_, Vec<Packing>> = FxHashMap::default();
        for packing in packings.iter().filter(|it| it.left().is_some()) {
            class_of(packing).into_iter().for_each(|class| rivals.entry(class).or_default().push(*packing));
        }
        rivals.retain(|_, own| own.iter().any(|it| it.label != own[0].label));
        if rivals.is_empty() {
            continue;
        }
        let (mut kept, mut seen) = (Vec::new(), FxHashSet::default());
        for &packing in packings {
            let rule = rules
                .rule_of(RuleId(packing.label))
                .filter(|_| class_of(&packing).is_some_and(|it| rivals.contains_key(&it)));
            let Some(rule) = rule else {
                kept.push(packing);
                continue;
            };
            let mut rows = rows_of(&forest, packing);
            let all = rows.len();
            rows.retain(|row| seen.insert((row.daughters.clone(), instance(chart, rules, rule, &row.daughters))));
            if rows.len() == all {
                kept.push(packing);
            } else {
                kept.extend(rows.iter().map(|row| packing_of(row, packing, forest.len(), &mut added)));
            }
        }
        changed.insert(edge.id.0, kept);
    }
    if changed.is_empty() {
        return forest;
    }
    let own =
        |node: u32| changed.get(&node).map_or(forest.packings(node), Vec::as_slice).iter().map(move |&it| (node, it));
    let listed: Vec<_> =
        (0..forest.len() as u32).flat_map(own).chain((forest.len() as u32..).zip(added.iter().copied())).collect();
    Forest::of_distinct(forest.len() + added.len(), &listed)
}

fn rows_of(forest: &Forest, packing: Packing) -> Vec<Row> {
    let mut pending =
        Vec::from_iter(packing.left().map(|first| Row { first, daughters: Vec::from_iter(packing.right()) }));
    let mut rows = Vec::new();
    while let Some(row) = pending.pop() {
        for earlier in forest.packings(row.first) {
            let daughters = earlier.right().into_iter().chain(row.daughters.iter().copied()).collect();
            if earlier.left().is_some() { &mut pending } else { &mut rows }
                .push(Row { first: earlier.left().unwrap_or(row.first), daughters });
        }
    }
    rows
}

/// A packing like `whole` that has only this row, through new nodes.
fn packing_of(row: &Row, whole: Packing, first_new: usize, added: &mut Vec<Packing>) -> Packing {
    let mut left = row.first;
    for &daughter in &row.daughters[..row.daughters.len().saturating_sub(1)] {
        added.push(Packing::new(Some(left), Some(daughter), whole.label));
        left = (first_new + added.len() - 1) as u32;
    }
    Packing::new(Some(left), whole.right(), whole.label)
}

/// The rule's own categories, with the values that these daughters give its variables.
fn instance(chart: Chart<'_>, rules: &OriginalRules, rule: &OriginalRule, daughters: &[u32]) -> Vec<String> {
    let (mut replay, mut bindings) = (Replay::default(), Bindings::default());
    let mut places = vec![replay.category("")];
    places.extend(daughters.iter().map(|&daughter| replay.import(chart.edge(EdgeId(daughter)).features())));
    replay.apply(rule.equations.iter().filter(|it| it.place > 0), &places, &mut bindings);
    // A tag belongs to the rule's structure, and not to the daughter's.
    for tag in rule.equations.iter().filter_map(|it| it.value.as_tag()) {
        bindings.remove(tag);
    }
    let symbols = [&rule.mother].into_iter().chain(&rule.daughters);
    let patterns: Vec<_> = symbols.map(|&symbol| replay.category(rules.name(symbol))).collect();
    replay.apply(&rule.equations, &patterns, &mut bindings);
    let mut extractor = Extractor::default();
    // A value that is too large to write is taken to differ.
    let unique = |_| format!("{:?}", rule.origin);
    patterns
        .into_iter()
        .map(|it| extractor.datum(replay.value(it)).map_or_else(unique, |it| it.text(Style::Exact)))
        .collect()
}
