//! Finds an edge's like: one with the same vertices, an equivalent structure, and the same work left.

use hashbrown::HashTable;

use crate::engine::chart::{Contents, EdgeData, EdgeId};
use crate::engine::stack::{Frames, combine};
use crate::grammar::Grammar;

/// Every edge of the chart, by its [`hash`].
#[derive(Default)]
pub struct EdgeIndex {
    entries: HashTable<Entry>,
}

struct Entry {
    hash: u32,
    edge: EdgeId,
}

#[inline]
pub fn hash(edge: &EdgeData, frames: &Frames, grammar: &Grammar) -> u32 {
    let action = edge.action.as_ref().map_or(0, |action| frames.hash(action, grammar));
    combine(combine(combine(edge.structure.hash, action), edge.start), edge.stop)
}

impl EdgeIndex {
    pub fn clear(&mut self) {
        self.entries.clear();
    }

    #[inline]
    pub fn insert(&mut self, edge: EdgeId, hash: u32) {
        self.entries.insert_unique(widen(hash), Entry { hash, edge }, |entry| widen(entry.hash));
    }

    #[inline(always)]
    pub fn find(&self, edge: &EdgeData, hash: u32, chart: &mut Contents, grammar: &Grammar) -> Option<EdgeId> {
        let is_like = |entry: &Entry| entry.hash == hash && are_alike(edge, entry.edge, chart, grammar);
        self.entries.find(widen(hash), is_like).map(|entry| entry.edge)
    }
}

/// Not inlined, since most edges are new and never get this far.
#[inline(never)]
fn are_alike(edge: &EdgeData, other: EdgeId, chart: &mut Contents, grammar: &Grammar) -> bool {
    let other = &chart.edges[other.0 as usize];
    let same_action = || match (&edge.action, &other.action) {
        (Some(one), Some(other)) => chart.frames.same_action(one, other, grammar),
        (one, other) => one.is_none() && other.is_none(),
    };
    edge.start == other.start
        && edge.stop == other.stop
        && same_action()
        && chart.arena.equivalent_protected(edge.structure, other.structure)
}

/// The table reads both ends of a 64-bit hash.
#[inline]
fn widen(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(26)
}
