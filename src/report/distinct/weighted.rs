//! Counts the derivations of a weighted grammar's tree, in which roles are shown and inline phrases are not.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::{AnalysisNode, SentenceAnalysis};
use crate::engine::{Chart, Edge, EdgeId, Link, Role};
use crate::forest::Count;
use crate::report::parts::INLINE;
use crate::report::tree::own_label;

/// In how many ways an edge can have taken some of a node's daughters.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Goal {
    edge: EdgeId,
    mother: usize,
    /// The indices among the mother's daughters of the first, and of the one after the last.
    daughters: (usize, usize),
}

pub struct TreeCounter<'p> {
    chart: Chart<'p>,
    /// Of each edge, those that are different derivations.
    links: FxHashMap<EdgeId, Vec<&'p Link>>,
}

impl<'p> TreeCounter<'p> {
    pub fn new(chart: Chart<'p>) -> TreeCounter<'p> {
        let (mut links, mut seen) = (FxHashMap::<_, Vec<_>>::default(), FxHashSet::default());
        for link in chart.contents.links.iter().filter(|link| link.role != Role::Predicted) {
            let note = chart.contents.notes.get(link.note);
            if seen.insert((link.edge, link.active, link.parts().nth(1), link.rule, note.cost, note.role)) {
                links.entry(link.edge).or_default().push(link);
            }
        }
        TreeCounter { chart, links }
    }

    /// `tree` has one root, and `roots` have its span.
    pub fn count(&self, roots: &[Edge<'p>], tree: &SentenceAnalysis) -> Count {
        let daughters = (0..tree.nodes.len()).map(|node| tree.daughters(node).collect()).collect();
        let mut counting = Counting { counter: self, tree, daughters, known: FxHashMap::default() };
        let mut total = Count::ZERO;
        for way in roots.iter().filter_map(|&root| counting.as_node(root, 0)).collect::<Vec<_>>() {
            total.add_product(&way.map_or(Count::ONE, |goal| counting.solve(goal)), &Count::ONE);
        }
        total
    }
}

struct Counting<'a, 'p> {
    counter: &'a TreeCounter<'p>,
    tree: &'a SentenceAnalysis,
    daughters: Vec<Vec<usize>>,
    known: FxHashMap<Goal, Count>,
}

impl Counting<'_, '_> {
    /// `None` if the edge cannot be that node, and `Some(None)` if it is that word.
    fn as_node(&self, edge: Edge<'_>, place: usize) -> Option<Option<Goal>> {
        let node: &AnalysisNode = &self.tree.nodes[place];
        if node.vertices() != (edge.start()..edge.stop()) || own_label(edge) != node.label {
            return None;
        }
        match node.reading {
            Some(_) => edge.is_initial().then_some(None),
            None => Some(Some(Goal { edge: edge.id, mother: place, daughters: (0, self.daughters[place].len()) })),
        }
    }

    /// For each way to the goal, the goals of its parts.
    fn ways(&self, goal: Goal) -> Vec<Vec<Goal>> {
        let (chart, (first, end)) = (self.counter.chart, goal.daughters);
        let (edge, daughters) = (chart.edge(goal.edge), &self.daughters[goal.mother]);
        let links = self.counter.links.get(&goal.edge).map_or(&[][..], Vec::as_slice);
        let is_start = edge.is_active() && (edge.is_initial() || links.is_empty());
        let mut ways = Vec::from_iter((is_start && first == end).then(Vec::new));
        for link in links {
            let before = |end| Goal { edge: link.active, daughters: (first, end), ..goal };
            if link.role == Role::Lookahead {
                ways.push(vec![before(end)]);
                continue;
            }
            let passive = chart.edge(link.passive);
            let role = chart.contents.notes.get(link.note).role.map(|role| chart.symbols().text(role));
            if role.as_deref() == Some(INLINE) && !passive.is_initial() {
                let node = |index: usize| &self.tree.nodes[daughters[index]];
                let splits = (first..=end).filter(|&split| {
                    (split == first || node(split - 1).stop == passive.start())
                        && (split == end || node(split).start == passive.start())
                });
                ways.extend(
                    splits
                        .map(|split| vec![before(split), Goal { edge: link.passive, daughters: (split, end), ..goal }]),
                );
            } else if first < end
                && self.tree.nodes[daughters[end - 1]].role.as_deref() == role.as_deref()
                && let Some(last) = self.as_node(passive, daughters[end - 1])
            {
                ways.push([before(end - 1)].into_iter().chain(last).collect());
            }
        }
        ways
    }

    /// A goal that leads back to itself, through inline or empty phrases, counts only its ways without that cycle.
    fn solve(&mut self, first: Goal) -> Count {
        let (mut pending, mut begun) = (vec![first], FxHashSet::default());
        while let Some(&goal) = pending.last() {
            if self.known.contains_key(&goal) {
                pending.pop();
                continue;
            }
            let ways = self.ways(goal);
            if begun.insert(goal) {
                pending.extend(ways.iter().flatten().filter(|part| !begun.contains(part)));
                continue;
            }
            let mut sum = Count::ZERO;
            for way in ways {
                let count =
                    |index: usize| way.get(index).map_or(&Count::ONE, |it| self.known.get(it).unwrap_or(&Count::ZERO));
                super::count::add_product(&mut sum, count(0), count(1));
            }
            self.known.insert(goal, sum);
        }
        self.known[&first].clone()
    }
}
