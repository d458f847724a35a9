//! A packed forest: all derivations of a parse, shared, counted exactly and unpacked lazily.

mod count;
mod trees;

pub use count::{Count, Counts};
pub use trees::TreeStep;

/// One way to build a node: from what was there before, and one more part. A leaf has neither.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Packing {
    pub left: Option<u32>,
    pub right: Option<u32>,
}

impl Packing {
    pub fn parts(self) -> impl DoubleEndedIterator<Item = u32> {
        self.left.into_iter().chain(self.right)
    }
}

/// Nodes are numbered in the order they were built, so each has a packing of earlier nodes.
pub struct Forest {
    /// Where each node's packings start.
    starts: Vec<u32>,
    packings: Vec<Packing>,
}

impl Forest {
    /// A packing that is listed twice for a node is one derivation.
    pub fn new(nodes: usize, listed: impl Iterator<Item = (u32, Packing)> + Clone) -> Forest {
        let mut ends = vec![0u32; nodes + 1];
        listed.clone().for_each(|(node, _)| ends[node as usize + 1] += 1);
        for node in 0..nodes {
            ends[node + 1] += ends[node];
        }
        let mut grouped = vec![Packing::default(); ends[nodes] as usize];
        listed.for_each(|(node, packing)| {
            grouped[ends[node as usize] as usize] = packing;
            ends[node as usize] += 1;
        });
        let mut forest = Forest { starts: Vec::with_capacity(nodes + 1), packings: Vec::with_capacity(grouped.len()) };
        let mut start = 0;
        for &end in &ends[..nodes] {
            let own = &mut grouped[start..end as usize];
            own.sort_unstable();
            forest.starts.push(forest.packings.len() as u32);
            forest.packings.extend(own.chunk_by(PartialEq::eq).map(|same| same[0]));
            start = end as usize;
        }
        forest.starts.push(forest.packings.len() as u32);
        forest
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn packings(&self, node: u32) -> &[Packing] {
        &self.packings[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }
}
