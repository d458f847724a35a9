//! Kinds of edges. Two that meet others at one vertex are of one kind if a task can tell them apart only by their other vertex.
//!
//! They have the same structure, word for word, and start the same rule if they are active. Either both or neither has no
//! length, and stops at the last vertex, so a comparison of two vertices comes out the same for both.

use super::by_vertex::ByVertex;
use crate::engine::chart::{Contents, EdgeData, EdgeId};
use crate::grammar::RuleId;

#[derive(PartialEq, Eq, Hash)]
struct Key {
    hash: u32,
    /// `None` for a passive edge.
    rule: Option<RuleId>,
    is_empty: bool,
    is_last: bool,
}

/// Kinds are numbered: the passive ones through the sentence, and the active ones at each vertex.
#[derive(Default)]
pub struct Kinds {
    /// By edge. Only those that were let in have theirs, so the others may be left from earlier sentences.
    numbers: Vec<u32>,
    first_edges: ByVertex<Key, EdgeId>,
    active_counts: Vec<u32>,
    passive_count: u32,
}

/// The rule that an active edge starts, unless it has paused in that or has callers.
#[inline]
pub fn fresh_rule(edge: &EdgeData, chart: &Contents) -> Option<RuleId> {
    let action = edge.action.as_ref()?;
    let frame = chart.frames.get(action.frame);
    (action.paused_at.is_none() && frame.caller.is_none() && frame.place == 0).then_some(frame.rule)
}

impl Kinds {
    pub fn reset(&mut self, vertices: usize) {
        self.first_edges.reset(vertices);
        self.active_counts.clear();
        self.active_counts.resize(vertices, 0);
        self.passive_count = 0;
    }

    #[inline]
    pub fn number_of(&self, edge: EdgeId) -> usize {
        self.numbers[edge.0 as usize] as usize
    }

    pub fn add(&mut self, id: EdgeId, chart: &Contents) {
        if self.numbers.len() <= id.0 as usize {
            self.numbers.resize(chart.edges.len(), 0);
        }
        self.numbers[id.0 as usize] = match self.earlier_like(id, chart) {
            Some(like) => self.numbers[like.0 as usize],
            None => {
                let count = match chart.edge(id) {
                    EdgeData { action: Some(_), stop, .. } => &mut self.active_counts[*stop as usize],
                    EdgeData { action: None, .. } => &mut self.passive_count,
                };
                std::mem::replace(count, *count + 1)
            }
        };
    }

    /// An active edge with more of a stack than a fresh rule is a kind of its own.
    #[inline]
    fn earlier_like(&mut self, id: EdgeId, chart: &Contents) -> Option<EdgeId> {
        let edge = chart.edge(id);
        let (vertex, rule) = match edge.action {
            Some(_) => (edge.stop, Some(fresh_rule(edge, chart)?)),
            None => (edge.start, None),
        };
        let is_last = edge.stop as usize + 1 == self.active_counts.len();
        let key = Key { hash: edge.structure.hash, rule, is_empty: edge.start == edge.stop, is_last };
        let first = *self.first_edges[vertex].entry(key).or_insert(id);
        (first != id && chart.arena.are_identical(edge.structure, chart.edge(first).structure)).then_some(first)
    }
}
