//! Kinds of edges: two are of one kind if a task can tell them apart only by their spans.

use rustc_hash::FxHashMap;

use crate::engine::chart::{Contents, EdgeId};
use crate::grammar::RuleId;

/// Named after the first edge that had it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Kind(EdgeId);

#[derive(Default)]
pub struct Kinds {
    /// By edge. Only those that were let in have theirs, so the others may be left from earlier sentences.
    kinds: Vec<Kind>,
    /// By the hash of a structure, and the rule that an active edge starts.
    first_edges: FxHashMap<(u32, Option<RuleId>), EdgeId>,
}

impl Kinds {
    pub fn clear(&mut self) {
        self.first_edges.clear();
    }

    #[inline]
    pub fn of(&self, edge: EdgeId) -> Kind {
        self.kinds[edge.0 as usize]
    }

    #[inline]
    pub fn add(&mut self, id: EdgeId, chart: &Contents) {
        if self.kinds.len() <= id.0 as usize {
            self.kinds.resize(chart.edges.len(), Kind(id));
        }
        self.kinds[id.0 as usize] = Kind(self.first_like(id, chart).unwrap_or(id));
    }

    /// An edge that has paused, or has callers, is left alone: its stack would have to be compared too.
    #[inline]
    fn first_like(&mut self, id: EdgeId, chart: &Contents) -> Option<EdgeId> {
        let edge = chart.edge(id);
        let rule = match edge.action.map(|action| (action.paused_at, chart.frames.get(action.frame))) {
            None => None,
            Some((None, frame)) if frame.caller.is_none() && frame.place == 0 => Some(frame.rule),
            Some(_) => return None,
        };
        let first = *self.first_edges.entry((edge.structure.hash, rule)).or_insert(id);
        chart.arena.are_identical(edge.structure, chart.edge(first).structure).then_some(first)
    }
}
