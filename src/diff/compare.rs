//! Compares the edges between each two vertices, and pairs those that nearly match.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::best::AnalysisChanges;
use super::graph::{Graph, Node};
use super::paths::{Difference, differences};
use super::read::{StoredChart, StoredEdge};
use crate::forest::Count;
use crate::sorting::Sorting;

/// Pairing is quadratic, so only this many unmatched edges of a span are considered for it.
const MOST_PAIRED: usize = 100;
/// The most differences that are listed for one pair of edges.
const MOST_DIFFERENCES: usize = 50;

/// What a comparison of charts leaves out or adjusts. By default, nothing.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DiffOptions {
    /// Leaves out active edges.
    pub passive_only: bool,
    /// Leaves out these attributes, at any depth.
    pub ignore: Vec<String>,
    /// Is added to the vertices of the chart that is not the reference.
    pub vertex_offset: i32,
    /// Lets a sentence differ in its number of derivations alone. See [`Diff::check_counts`](crate::Diff::check_counts).
    pub counts: bool,
    /// Leaves out the costs of the best analysis.
    pub ignore_costs: bool,
}

/// An edge without an equal. It has both sides when a near match was found.
pub struct Change<'a> {
    pub span: (i64, i64),
    pub reference: Option<&'a StoredEdge>,
    pub other: Option<&'a StoredEdge>,
    pub differences: Vec<Difference>,
}

/// One sentence. The sides are the reference and the other, in that order.
pub struct Comparison<'a> {
    pub charts: [Option<&'a StoredChart>; 2],
    pub changes: Vec<Change<'a>>,
    /// Only if both sides have a best analysis that costs chose, since any other depends on the order of tasks.
    pub best: Option<AnalysisChanges>,
    /// Derivations if both sides tell them, else the passive edges that span the input.
    pub parses: [Count; 2],
    /// Both sides tell their derivations, and the numbers differ.
    pub counts_differ: bool,
    pub counts_decide: bool,
}

impl Comparison<'_> {
    pub fn is_equal(&self) -> bool {
        self.has_same_edges() && self.best.is_none() && !self.differs_by_counts()
    }

    pub fn differs_by_counts(&self) -> bool {
        self.counts_decide && self.counts_differ
    }

    /// The side whose derivations were to be compared, but are not told. A sentence that was not parsed needs none.
    pub fn side_without_counts(&self) -> Option<usize> {
        let lacks_count = |chart: &StoredChart| chart.failure.is_none() && chart.derivations.is_none();
        self.charts.iter().position(|chart| self.counts_decide && chart.is_some_and(lacks_count))
    }

    pub fn has_same_edges(&self) -> bool {
        let outcomes = self.charts.map(|chart| chart.map(|chart| chart.failure.is_some()));
        outcomes[0] == outcomes[1] && self.changes.is_empty()
    }
}

struct Candidate<'a> {
    edge: &'a StoredEdge,
    features: Graph,
}

pub fn compare<'a>(charts: [Option<&'a StoredChart>; 2], options: &DiffOptions) -> Comparison<'a> {
    let [Some(reference), Some(other)] = charts else {
        return Comparison {
            charts,
            changes: Vec::new(),
            best: None,
            parses: [Count::ZERO; 2],
            counts_differ: false,
            counts_decide: options.counts,
        };
    };
    let with_ucp2 = reference.is_from_ucp2() || other.is_from_ucp2();
    let ignored: Vec<String> =
        options.ignore.iter().map(|name| if with_ucp2 { name.to_lowercase() } else { name.clone() }).collect();
    let drops =
        |name: &str, value: &Node| ignored.iter().any(|it| it == name) || (with_ucp2 && is_position(name, value));
    let mut groups: BTreeMap<(i64, i64, bool), [Vec<Candidate<'a>>; 2]> = BTreeMap::new();
    for (side, (chart, offset)) in [(reference, 0), (other, i64::from(options.vertex_offset))].into_iter().enumerate() {
        for edge in chart.edges.iter().filter(|edge| edge.action.is_none() || !options.passive_only) {
            let group = groups.entry((edge.start + offset, edge.stop + offset, edge.action.is_some())).or_default();
            group[side].push(Candidate { edge, features: edge.features.normalized(with_ucp2, drops) });
        }
    }
    let parses = match (&reference.derivations, &other.derivations) {
        _ if reference.failure.is_some() && other.failure.is_some() => [Count::ZERO; 2],
        (Some(one), Some(other)) => [one.clone(), other.clone()],
        _ => {
            let whole = groups.keys().map(|key| key.0).min().zip(groups.keys().map(|key| key.1).max());
            let spanning = whole.and_then(|(first, last)| groups.get(&(first, last, false)));
            [0, 1].map(|side| Count::from_len(spanning.map_or(0, |sides| sides[side].len())))
        }
    };
    let mut changes = Vec::new();
    if reference.failure.is_none() && other.failure.is_none() {
        for ((start, stop, _), sides) in groups {
            pair_near_matches((start, stop), without_equals(sides, with_ucp2), with_ucp2, &mut changes);
        }
    }
    let has_count = |chart: &StoredChart| chart.failure.is_none() && chart.derivations.is_some();
    let counts_differ = has_count(reference) && has_count(other) && parses[0] != parses[1];
    let [before, after] = [reference, other].map(|chart| chart.best.as_ref().filter(|best| best.is_weighted));
    let best = before.zip(after).and_then(|analyses| AnalysisChanges::between(analyses.into(), options));
    Comparison { charts, changes, best, parses, counts_differ, counts_decide: options.counts }
}

/// What UCP2 has in place of `!a`, `!b` and `!c`.
fn is_position(name: &str, value: &Node) -> bool {
    matches!(name, "start" | "end") || (name == "first" && matches!(value, Node::Atom(atom) if atom == "+"))
}

fn between(reference: &Candidate<'_>, other: &Candidate<'_>, with_ucp2: bool, most: usize) -> Vec<Difference> {
    let mut found = differences([&reference.features, &other.features], !with_ucp2, most);
    if let (false, Some(reference), Some(other)) = (with_ucp2, &reference.edge.action, &other.edge.action)
        && reference != other
    {
        found.push(Difference::Action { reference: reference.clone(), other: other.clone() });
    }
    found
}

fn without_equals([references, others]: [Vec<Candidate<'_>>; 2], with_ucp2: bool) -> [Vec<Candidate<'_>>; 2] {
    let key = |candidate: &Candidate<'_>| {
        (candidate.features.fingerprint(), candidate.edge.action.clone().filter(|_| !with_ucp2))
    };
    let mut waiting: FxHashMap<_, Vec<(usize, Candidate<'_>)>> = FxHashMap::default();
    for (order, other) in others.into_iter().enumerate() {
        waiting.entry(key(&other)).or_default().push((order, other));
    }
    let mut has_equal = |reference: &Candidate<'_>| {
        let alike = waiting.get_mut(&key(reference))?;
        let equal = alike.iter().position(|(_, other)| between(reference, other, with_ucp2, 1).is_empty())?;
        Some(alike.remove(equal).0)
    };
    let references = references.into_iter().filter(|reference| has_equal(reference).is_none()).collect();
    let mut others: Vec<_> = waiting.into_values().flatten().collect();
    others.order_by_key(|&(order, _)| order);
    [references, others.into_iter().map(|(_, other)| other).collect()]
}

/// Pairs the closest edges first. Two edges that differ in over half their parts are no pair.
fn pair_near_matches<'a>(
    span: (i64, i64),
    [references, others]: [Vec<Candidate<'a>>; 2],
    with_ucp2: bool,
    changes: &mut Vec<Change<'a>>,
) {
    let size = |candidate: &Candidate<'_>| candidate.features.0.len();
    let mut pairs = Vec::new();
    for (one, reference) in references.iter().enumerate().take(MOST_PAIRED) {
        for (two, other) in others.iter().enumerate().take(MOST_PAIRED) {
            let found = between(reference, other, with_ucp2, MOST_DIFFERENCES);
            let roots_differ = matches!(found.first(), Some(Difference::Value { path, .. }) if path.is_empty());
            if !roots_differ && 2 * found.len() <= size(reference).max(size(other)) {
                pairs.push((one, two, found));
            }
        }
    }
    pairs.order_by_key(|(_, _, found)| found.len());
    let mut unpaired =
        [references, others].map(|side| side.iter().map(|candidate| Some(candidate.edge)).collect::<Vec<_>>());
    for (one, two, differences) in pairs {
        if unpaired[0][one].is_some() && unpaired[1][two].is_some() {
            changes.push(Change {
                span,
                reference: unpaired[0][one].take(),
                other: unpaired[1][two].take(),
                differences,
            });
        }
    }
    let alone = |reference, other| Change { span, reference, other, differences: Vec::new() };
    changes.extend(unpaired[0].iter().flatten().map(|&edge| alone(Some(edge), None)));
    changes.extend(unpaired[1].iter().flatten().map(|&edge| alone(None, Some(edge))));
}
