//! The links, tasks and edges of the derivation that is a sentence's best analysis.

use rustc_hash::{FxHashMap, FxHashSet};

use super::origins::Origins;
use crate::engine::{Chart, Edge, EdgeId, Link, Parser, Role};
use crate::forest::{Packing, TreeStep};
use crate::input::Sentence;

/// What a log can be narrowed to.
pub struct BestDerivation {
    pub tasks: FxHashSet<u32>,
    pub edges: FxHashSet<EdgeId>,
    /// The active and the passive edge of each task.
    pub pairs: FxHashSet<(EdgeId, EdgeId)>,
}

impl BestDerivation {
    /// Which tasks those are is known only at the end of a parse. The next parse numbers them alike.
    pub fn of(parser: &mut Parser<'_>, sentence: &Sentence) -> BestDerivation {
        let mut origins = Origins::default();
        let (chart, _) = parser.run_observed(sentence, &mut origins);
        let places = best_links(chart);
        let links = places.iter().map(|&place| &chart.contents.links[place]);
        let roots = best_roots(chart).into_iter().map(|edge| edge.id);
        BestDerivation {
            tasks: origins.tasks_of(&places),
            edges: links.clone().flat_map(|link| link.parts()).chain(roots).collect(),
            pairs: links.map(|link| (link.active, link.passive)).collect(),
        }
    }
}

/// The edges at the top of the best analysis.
pub fn best_roots(chart: Chart<'_>) -> Vec<Edge<'_>> {
    let analysis = chart.best_analysis();
    analysis.roots().filter_map(|place| chart.edge_numbered(analysis.nodes[place].edge)).collect()
}

/// The places in the chart of its links. Those that started its rules are among them.
pub fn best_links(chart: Chart<'_>) -> Vec<usize> {
    links_below(chart, &best_roots(chart))
}

/// The same for the cheapest derivation of each of these edges, or without costs for its first.
pub fn links_below(chart: Chart<'_>, roots: &[Edge<'_>]) -> Vec<usize> {
    let first = if chart.grammar.is_weighted { FxHashMap::default() } else { ways_of_first_trees(chart, roots) };
    let mut pending: Vec<_> = roots.iter().map(|edge| edge.id).collect();
    let (mut links, mut seen) = (Vec::new(), FxHashSet::default());
    while let Some(edge) = pending.pop() {
        if let Some(way) = first.get(&edge).copied().or(chart.cheapest().way(edge)).filter(|_| seen.insert(edge)) {
            links.push(way as usize);
            pending.extend(chart.contents.links[way as usize].parts());
        }
    }
    links
}

/// The link that each edge has in the first tree of `--format tree`.
fn ways_of_first_trees(chart: Chart<'_>, roots: &[Edge<'_>]) -> FxHashMap<EdgeId, u32> {
    let (forest, counts) = chart.counted_forest(roots);
    let first_tree = |root: &Edge<'_>| forest.trees(root.id.0, &counts, chart.phrases()).next()?.ok();
    let mut packings = FxHashMap::default();
    for step in roots.iter().filter_map(first_tree).flatten() {
        if let TreeStep::Enter(node, packing) = step {
            packings.entry(EdgeId(node)).or_insert(packing);
        }
    }
    let packing_of = |link: &Link| {
        Packing::new(Some(link.active.0), (link.role == Role::Joined).then_some(link.passive.0), link.rule.0)
    };
    let mut ways = FxHashMap::default();
    for (place, link) in (0..).zip(&chart.contents.links).filter(|(_, link)| link.role != Role::Predicted) {
        if packings.get(&link.edge) == Some(&packing_of(link)) {
            ways.entry(link.edge).or_insert(place);
        }
    }
    ways
}
