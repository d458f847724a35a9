//! Goes through an analysis in the order that it is written.

use std::ops::Range;

use super::SentenceAnalysis;

#[derive(Clone, PartialEq, Eq)]
pub enum Visit {
    /// The place of a node, which a `Close` ends.
    Open(usize),
    /// The positions of a reading's words, or of one word that has no node.
    Words(Range<usize>),
    Close,
}

impl SentenceAnalysis {
    /// Visits all its trees, and the words that lie outside them.
    pub(crate) fn walk(&self) -> Vec<Visit> {
        self.walk_over(0..self.nodes.len(), 0..self.words.len())
    }

    /// Visits a node and all that is below it.
    pub(crate) fn walk_from(&self, node: usize) -> Vec<Visit> {
        let below = self.nodes[node + 1..].iter().take_while(|it| it.depth > self.nodes[node].depth).count();
        self.walk_over(node..node + 1 + below, self.nodes[node].vertices())
    }

    fn walk_over(&self, places: Range<usize>, vertices: Range<usize>) -> Vec<Visit> {
        let mut walk = Walk { visits: Vec::new(), open: Vec::new(), vertex: vertices.start };
        for place in places {
            let node = &self.nodes[place];
            walk.close_to(node.depth);
            walk.add_bare_words(node.start);
            walk.visits.push(Visit::Open(place));
            walk.open.push((node.depth, node.stop));
            if node.reading.is_some() {
                walk.visits.push(Visit::Words(node.vertices()));
                walk.vertex = node.stop;
            }
        }
        walk.close_to(0);
        walk.add_bare_words(vertices.end);
        walk.visits
    }
}

struct Walk {
    visits: Vec<Visit>,
    /// The depth and the stop of each open node.
    open: Vec<(usize, usize)>,
    /// The words before it have been visited.
    vertex: usize,
}

impl Walk {
    fn close_to(&mut self, depth: usize) {
        while let Some((_, stop)) = self.open.pop_if(|(own, _)| *own >= depth) {
            self.add_bare_words(stop);
            self.visits.push(Visit::Close);
        }
    }

    fn add_bare_words(&mut self, stop: usize) {
        self.visits.extend((self.vertex..stop).map(|position| Visit::Words(position..position + 1)));
        self.vertex = self.vertex.max(stop);
    }
}
