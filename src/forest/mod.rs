//! A packed forest: all derivations of a parse, shared, counted exactly and unpacked lazily.

mod count;
mod trees;

use std::ops::Range;

pub use count::{Count, Counts};
pub use trees::{GivenUp, TreeCursor, TreeStep, most_nodes};

/// One way to build a node: from what was there before, and one more part. A leaf has neither.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Packing {
    /// Each is a node plus one, or 0.
    parts: [u32; 2],
    /// Tells apart two ways with the same parts.
    pub label: u32,
}

impl Packing {
    #[inline]
    pub fn new(left: Option<u32>, right: Option<u32>, label: u32) -> Packing {
        Packing { parts: [left, right].map(|part| part.map_or(0, |node| node + 1)), label }
    }

    #[inline]
    pub fn left(self) -> Option<u32> {
        self.parts[0].checked_sub(1)
    }

    #[inline]
    pub fn right(self) -> Option<u32> {
        self.parts[1].checked_sub(1)
    }

    #[inline]
    pub fn parts(self) -> impl DoubleEndedIterator<Item = u32> {
        self.left().into_iter().chain(self.right())
    }
}

/// Nodes are numbered in the order they were built, so each has a packing of earlier nodes.
pub struct Forest {
    /// Where each node's packings are.
    places: Vec<Range<u32>>,
    packings: Vec<Packing>,
}

impl Forest {
    /// Only `roots` and the nodes below them get packings. One that is listed twice for a node is one derivation.
    ///
    /// `owners` has the node of each listed packing, and `packing` gives it by its place there.
    pub fn below(
        roots: &[u32],
        nodes: usize,
        owners: impl Iterator<Item = u32>,
        packing: impl Fn(usize) -> Packing,
    ) -> Forest {
        const NO_PLACE: u32 = u32::MAX;
        // The places of each node's packings are chained, from the last to the first.
        let mut last = vec![NO_PLACE; nodes];
        let earlier: Vec<u32> =
            owners.enumerate().map(|(place, node)| std::mem::replace(&mut last[node as usize], place as u32)).collect();
        let (mut forest, mut pending) = (Forest { places: vec![0..0; nodes], packings: Vec::new() }, roots.to_vec());
        while let Some(node) = pending.pop() {
            let (start, mut place) = (forest.packings.len(), std::mem::replace(&mut last[node as usize], NO_PLACE));
            while place != NO_PLACE {
                let own = packing(place as usize);
                for part in own.parts.into_iter().filter_map(|part| part.checked_sub(1)) {
                    if last[part as usize] != NO_PLACE {
                        pending.push(part);
                    }
                }
                forest.packings.push(own);
                place = earlier[place as usize];
            }
            if forest.packings.len() > start {
                keep_distinct(&mut forest.packings, start);
                forest.places[node as usize] = start as u32..forest.packings.len() as u32;
            }
        }
        forest
    }

    /// For a parser that lists no packing twice.
    pub fn of_distinct(nodes: usize, listed: &[(u32, Packing)]) -> Forest {
        let mut starts = vec![0u32; nodes + 1];
        listed.iter().for_each(|&(node, _)| starts[node as usize] += 1);
        (0..nodes).for_each(|node| starts[node + 1] += starts[node]);
        let mut packings = vec![Packing::default(); listed.len()];
        for &(node, packing) in listed.iter().rev() {
            starts[node as usize] -= 1;
            packings[starts[node as usize] as usize] = packing;
        }
        Forest { places: starts.windows(2).map(|it| it[0]..it[1]).collect(), packings }
    }

    pub fn len(&self) -> usize {
        self.places.len()
    }

    #[inline]
    pub fn packings(&self, node: u32) -> &[Packing] {
        let places = &self.places[node as usize];
        &self.packings[places.start as usize..places.end as usize]
    }
}

/// Sorts the packings from `start` on, and drops their repeats.
#[inline]
fn keep_distinct(packings: &mut Vec<Packing>, start: usize) {
    if packings.len() == start + 1 {
        return;
    }
    packings[start..].sort_unstable();
    let mut last = start;
    for place in start + 1..packings.len() {
        if packings[place] != packings[last] {
            last += 1;
            packings[last] = packings[place];
        }
    }
    packings.truncate(last + 1);
}
