//! Finds an edge's like: one with the same vertices, an equivalent structure, and the same work left.

use crate::engine::chart::{Contents, EdgeData, EdgeId};
use crate::engine::stack::{Frames, combine};
use crate::grammar::Grammar;

const NO_EDGE: u32 = u32::MAX;
const FEWEST_BUCKETS: usize = 256;

/// Every edge of the chart, in a chain for each bucket of its [`hash`].
///
/// Edges are numbered in a row and never leave, so this takes half the work of a general hash table.
#[derive(Default)]
pub struct EdgeIndex {
    /// The newest edge in each bucket.
    buckets: Vec<u32>,
    /// One for each edge.
    entries: Vec<Entry>,
}

#[derive(Clone, Copy)]
struct Entry {
    hash: u32,
    older: u32,
}

#[inline]
pub fn hash(edge: &EdgeData, frames: &Frames, grammar: &Grammar) -> u32 {
    let action = edge.action.as_ref().map_or(0, |action| frames.hash(action, grammar));
    combine(combine(edge.structure.hash ^ action, edge.start), edge.stop)
}

impl EdgeIndex {
    /// The next sentence is likely to need as many buckets as this one did.
    pub fn clear(&mut self) {
        let edges = self.entries.len();
        self.entries.clear();
        self.spread_over(FEWEST_BUCKETS.max(2 * edges));
    }

    /// Adds the chart's newest edge.
    #[inline]
    pub fn push(&mut self, hash: u32) {
        let (edge, bucket) = (self.entries.len(), bucket_of(hash, self.buckets.len()));
        let older = std::mem::replace(&mut self.buckets[bucket], edge as u32);
        self.entries.push(Entry { hash, older });
        if edge == self.buckets.len() {
            self.spread_over(4 * edge);
        }
    }

    #[inline]
    pub fn find(&self, edge: &EdgeData, hash: u32, chart: &mut Contents, grammar: &Grammar) -> Option<EdgeId> {
        let mut other = self.buckets[bucket_of(hash, self.buckets.len())];
        loop {
            let entry = self.entries.get(other as usize)?;
            if entry.hash == hash && are_alike(edge, EdgeId(other), chart, grammar) {
                return Some(EdgeId(other));
            }
            other = entry.older;
        }
    }

    #[cold]
    fn spread_over(&mut self, buckets: usize) {
        self.buckets.clear();
        self.buckets.resize(buckets, NO_EDGE);
        for (edge, entry) in (0..).zip(&mut self.entries) {
            entry.older = std::mem::replace(&mut self.buckets[bucket_of(entry.hash, buckets)], edge);
        }
    }
}

/// The high bits of a hash are the well mixed ones.
#[inline]
fn bucket_of(hash: u32, buckets: usize) -> usize {
    ((u64::from(hash) * buckets as u64) >> 32) as usize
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
