//! The derivations of a weighted grammar, cheapest first, and their trees.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fmt::{self, Write};

use rustc_hash::{FxHashMap, FxHashSet};

use super::parts::Derivation;
use super::walk::{TreeNode, words_of};
use crate::analysis::{AnalysisNode, SentenceAnalysis};
use crate::engine::{Chart, Edge, EdgeId, Role};
use crate::forest::GivenUp;

/// Derivations may differ in ways that no tree shows. So many are tried for each tree that is asked for.
const MOST_TRIES: usize = 20;
/// Deeper levels get no more indentation, or the output would grow with the square of the depth.
const MOST_INDENTED: usize = 40;

/// A derivation that has not been listed yet: an edge's cheapest, or an earlier one with another way at one place.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Candidate {
    Cheapest(EdgeId),
    Variant { earlier: usize, place: usize, way: u32 },
}

/// Lists derivations in the order of their costs, by Lawler's method.
struct Ranking<'p> {
    chart: Chart<'p>,
    /// The links of each edge that a tree or a cost can tell apart, each with its cheapest derivation's cost.
    ways: FxHashMap<EdgeId, Vec<(u32, u32)>>,
    listed: Vec<Derivation<'p>>,
    queue: BinaryHeap<Reverse<(u32, Candidate)>>,
}

impl<'p> Ranking<'p> {
    fn new(chart: Chart<'p>, edges: &[Edge<'p>]) -> Ranking<'p> {
        let (mut ways, mut seen) = (FxHashMap::<_, Vec<_>>::default(), FxHashSet::default());
        for (index, link) in (0..).zip(&chart.contents.links).filter(|(_, link)| link.role != Role::Predicted) {
            let note = chart.contents.notes.get(link.note);
            if seen.insert((link.edge, link.active, link.parts().nth(1), note.cost, note.role)) {
                ways.entry(link.edge).or_default().push((index, chart.cost_by(link)));
            }
        }
        let queue = edges.iter().map(|edge| Reverse((edge.cost(), Candidate::Cheapest(edge.id)))).collect();
        Ranking { chart, ways, listed: Vec::new(), queue }
    }
}

impl<'p> Iterator for Ranking<'p> {
    type Item = Result<Derivation<'p>, GivenUp>;

    fn next(&mut self) -> Option<Self::Item> {
        let Reverse((cost, candidate)) = self.queue.pop()?;
        let (derivation, fixed) = match candidate {
            Candidate::Cheapest(edge) => (Derivation::cheapest(self.chart.edge(edge)), 0),
            Candidate::Variant { earlier, place, way } => {
                let earlier = &self.listed[earlier];
                let mut ways = earlier.parts[..place].iter().map(|part| part.way).chain([Some(way)]);
                let way_of = |edge| ways.next().unwrap_or_else(|| self.chart.cheapest().way(edge));
                (Derivation::choosing(earlier.root(), cost, way_of), place + 1)
            }
        };
        if derivation.is_too_large() {
            self.queue.clear();
            return Some(Err(GivenUp));
        }
        for (place, part) in derivation.parts.iter().enumerate().skip(fixed) {
            let others = self.ways.get(&part.edge.id).into_iter().flatten().filter(|(way, _)| part.way != Some(*way));
            for &(way, own) in others {
                let variant = Candidate::Variant { earlier: self.listed.len(), place, way };
                self.queue.push(Reverse((cost.saturating_add(own - part.edge.cost()), variant)));
            }
        }
        self.listed.push(derivation.clone());
        Some(Ok(derivation))
    }
}

/// The analyses of the cheapest distinct trees of edges with one span. Nothing follows an error.
pub fn distinct_trees(edges: &[Edge<'_>], most: usize) -> impl Iterator<Item = Result<SentenceAnalysis, GivenUp>> {
    let mut seen = FxHashSet::default();
    let ranking = edges.first().map(|first| Ranking::new(first.chart, edges)).into_iter().flatten();
    let analyse = |derivation: Derivation<'_>| SentenceAnalysis::of_derivations(derivation.root().chart, &[derivation]);
    let trees = ranking.take(most.saturating_mul(MOST_TRIES)).map(move |derivation| derivation.map(analyse));
    trees.filter(move |tree| tree.as_ref().map_or(true, |tree| seen.insert(tree.to_string()))).take(most)
}

pub fn trees(chart: Chart<'_>, most: usize) -> Vec<Result<Vec<TreeNode>, GivenUp>> {
    let own_nodes = |node: AnalysisNode| {
        let AnalysisNode { edge, label, role, depth, reading, .. } = node;
        let words = reading.into_iter().flat_map(move |_| words_of(chart.edge(EdgeId(edge as u32)), depth + 1));
        [TreeNode { edge, label: label.into(), is_word: false, role, depth }].into_iter().chain(words)
    };
    distinct_trees(&chart.parses(), most)
        .map(|tree| Ok(tree?.nodes.into_iter().flat_map(own_nodes).collect()))
        .collect()
}

/// The line of one of the [`distinct_trees`].
pub fn tree_line(tree: &SentenceAnalysis, shows_costs: bool) -> String {
    match shows_costs {
        true => format!("{}\t{}", tree.cost, tree.bracketed(&tree.walk_from(0), AnalysisNode::label_with_costs)),
        false => tree.bracketed(&tree.walk_from(0), AnalysisNode::label_and_role),
    }
}

/// Writes an edge's cheapest tree with a node on each line, and then its errors.
pub fn write_analysis(out: &mut String, edge: Edge<'_>) -> fmt::Result {
    writeln!(out, "\nIts cheapest analysis costs {}:", edge.cost())?;
    let derivation = Derivation::cheapest(edge);
    let is_too_large = derivation.is_too_large();
    let analysis = SentenceAnalysis::of_derivations(edge.chart, &[derivation]);
    if is_too_large {
        writeln!(out, "  Its tree is too large to show, since the grammar has empty phrases.")?;
    }
    for node in analysis.nodes.iter().filter(|_| !is_too_large) {
        out.push_str(&"  ".repeat(1 + node.depth.min(MOST_INDENTED)));
        node.role.as_ref().map_or(Ok(()), |role| write!(out, "{role}: "))?;
        out.push_str(&node.label);
        match node.reading {
            Some(_) => writeln!(out, " {}", edge.chart.sentence.excerpt(node.start as u32..node.stop as u32))?,
            None => writeln!(out)?,
        }
    }
    for error in &analysis.errors {
        writeln!(out, "  error at {}--{}: {}", error.start + 1, error.stop + 1, error.code)?;
    }
    Ok(())
}
