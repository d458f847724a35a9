//! The chart's links as a packed forest.

use rustc_hash::FxHashMap;

use super::repeats::without_repeats;
use crate::engine::{Chart, Edge, Link, Role};
use crate::forest::{Count, Counts, Forest, Packing};

impl<'p> Chart<'p> {
    /// The number of derivations of the edges that span the input.
    pub fn count(self) -> Count {
        let roots: Vec<u32> = self.parses().iter().map(|edge| edge.id.0).collect();
        if roots.is_empty() { Count::ZERO } else { self.forest(&roots).total(&roots) }
    }

    /// The derivations of `roots`, and their numbers.
    pub(crate) fn counted_forest(self, roots: &[Edge<'_>]) -> (Forest, Counts) {
        let roots: Vec<u32> = roots.iter().map(|edge| edge.id.0).collect();
        let forest = self.forest(&roots);
        let counts = forest.count(&roots);
        (forest, counts)
    }

    /// The nodes are the edges, and perhaps more active ones. One from the input or from `process` is a leaf.
    fn forest(self, roots: &[u32]) -> Forest {
        let (initial, links) = (self.contents.initial_edges, &self.contents.links);
        // One rule can take the same two edges in several ways, if its notes differ.
        let way = |link: &Link| {
            let note = self.contents.notes.get(link.note);
            (link.rule, note.cost, note.role)
        };
        let mut labels = FxHashMap::default();
        if self.grammar.is_weighted {
            for link in links {
                let next = labels.len() as u32;
                labels.entry(way(link)).or_insert(next);
            }
        }
        let packing = |place: usize| match place.checked_sub(initial as usize).map(|place| &links[place]) {
            Some(link) if link.role != Role::Predicted => {
                let label = if self.grammar.is_weighted { labels[&way(link)] } else { link.rule.0 };
                Packing::new(Some(link.active.0), (link.role == Role::Joined).then_some(link.passive.0), label)
            }
            _ => Packing::default(),
        };
        let owners = (0..initial).chain(links.iter().map(|link| link.edge.0));
        let forest = Forest::below(roots, self.contents.edges.len(), owners, packing);
        match self.grammar.original_rules.as_ref().filter(|rules| !rules.rival_classes.is_empty()) {
            Some(rules) => without_repeats(forest, self, rules),
            None => forest,
        }
    }

    /// The edge of a node of the forest, if it is passive.
    pub(crate) fn phrase_at(self, node: u32) -> Option<Edge<'p>> {
        self.edge_numbered(node as usize).filter(|edge| !edge.is_active())
    }
}

impl<'p> Edge<'p> {
    /// Every pair of an active and a passive edge whose task built this edge, each pair once.
    ///
    /// This takes time in proportion to the chart.
    pub fn built_from(self) -> Vec<(Edge<'p>, Edge<'p>)> {
        let links = self.chart.contents.links.iter().filter(|link| link.edge == self.id);
        let mut pairs: Vec<_> = links.map(|link| (link.active, link.passive)).collect();
        pairs.sort_unstable();
        pairs.dedup();
        pairs.into_iter().map(|(active, passive)| (self.chart.edge(active), self.chart.edge(passive))).collect()
    }
}
