//! Finds the distinct shapes of each edge, no more of them than are asked for.
//!
//! One packing gives a different shape for each pair of its parts' shapes, so it can repeat only what other packings
//! gave. Finding `n` shapes of an edge therefore takes at most `n` steps for each of its packings.

use rustc_hash::FxHashSet;

use super::shapes::{ShapeId, Shapes};
use crate::forest::{Counts, Forest};

/// How far the search has come in one node.
#[derive(Clone, Default)]
struct Progress {
    found: Vec<ShapeId>,
    /// The next pair to try: the indices of a packing, and of a shape of each of its parts.
    packing: usize,
    left: usize,
    right: usize,
}

/// The shape at an index among those of a node.
#[derive(Clone, Copy)]
struct Request {
    node: u32,
    index: usize,
}

/// Of infinitely many trees, it finds some that go round no cycle.
pub struct Search<'a> {
    forest: &'a Forest,
    counts: &'a Counts,
    progress: Vec<Progress>,
    seen: FxHashSet<(u32, ShapeId)>,
}

impl<'a> Search<'a> {
    pub fn new(forest: &'a Forest, counts: &'a Counts) -> Search<'a> {
        Search { forest, counts, progress: vec![Progress::default(); forest.len()], seen: FxHashSet::default() }
    }

    /// `None` if the node has no more shapes.
    pub fn shape_at(&mut self, node: u32, index: usize, shapes: &mut Shapes<'_>) -> Option<ShapeId> {
        let mut pending = vec![Request { node, index }];
        while let Some(&request) = pending.last() {
            if self.is_settled(request) {
                pending.pop();
            } else if let Some(needed) = self.step(request.node, shapes) {
                pending.push(needed);
            }
        }
        self.answer(Request { node, index })
    }

    fn is_settled(&self, Request { node, index }: Request) -> bool {
        let progress = &self.progress[node as usize];
        index < progress.found.len() || progress.packing == self.forest.packings(node).len()
    }

    fn answer(&self, Request { node, index }: Request) -> Option<ShapeId> {
        self.progress[node as usize].found.get(index).copied()
    }

    /// Tries the node's next pair, or returns what must be found first.
    fn step(&mut self, node: u32, shapes: &mut Shapes<'_>) -> Option<Request> {
        let progress = &self.progress[node as usize];
        let packing = self.forest.packings(node)[progress.packing];
        if !self.counts.is_acyclic(node, packing) {
            self.next_packing(node);
            return None;
        }
        let Some(left) = packing.left().map(|node| Request { node, index: progress.left }) else {
            self.add(node, shapes.of_leaf(node));
            self.next_packing(node);
            return None;
        };
        let right = packing.right().map(|node| Request { node, index: progress.right });
        if let Some(needed) = [left].into_iter().chain(right).find(|&part| !self.is_settled(part)) {
            return Some(needed);
        }
        let Some(earlier) = self.answer(left) else {
            self.next_packing(node);
            return None;
        };
        let last = right.and_then(|right| self.answer(right));
        if last.is_some() || right.is_none() {
            self.add(node, shapes.of_built(node, earlier, last));
        }
        let progress = &mut self.progress[node as usize];
        if last.is_some() {
            progress.right += 1;
        } else {
            progress.left += 1;
            progress.right = 0;
        }
        None
    }

    fn next_packing(&mut self, node: u32) {
        let progress = &mut self.progress[node as usize];
        progress.packing += 1;
        progress.left = 0;
        progress.right = 0;
    }

    fn add(&mut self, node: u32, shape: ShapeId) {
        if self.seen.insert((node, shape)) {
            self.progress[node as usize].found.push(shape);
        }
    }
}
