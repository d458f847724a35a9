//! Unpacks one derivation at a time.

use super::{Counts, Forest, Packing};

/// A derivation is a sequence of these, depth first and left to right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TreeStep {
    Enter(u32, Packing),
    Leave(u32),
}

/// The derivations of one node. Of infinitely many, it gives some that go round no cycle.
pub struct Trees<'a> {
    forest: &'a Forest,
    counts: &'a Counts,
    root: u32,
    /// The node and the index of its packing at each step of the latest tree. They turn
    /// like the wheels of an odometer, the last one fastest.
    choices: Vec<(u32, usize)>,
    started: bool,
}

impl Forest {
    /// `counts` must cover `root`.
    pub fn trees<'a>(&'a self, root: u32, counts: &'a Counts) -> Trees<'a> {
        Trees { forest: self, counts, root, choices: Vec::new(), started: false }
    }
}

impl Trees<'_> {
    fn usable_packing(&self, node: u32, from: usize) -> Option<usize> {
        let packings = self.forest.packings(node);
        (from..packings.len()).find(|&index| self.counts.is_acyclic(node, packings[index]))
    }

    fn turn(&mut self) -> Option<()> {
        loop {
            let (node, index) = self.choices.pop()?;
            if let Some(next) = self.usable_packing(node, index + 1) {
                self.choices.push((node, next));
                return Some(());
            }
        }
    }
}

impl Iterator for Trees<'_> {
    type Item = Vec<TreeStep>;

    fn next(&mut self) -> Option<Vec<TreeStep>> {
        if std::mem::replace(&mut self.started, true) {
            self.turn()?;
        }
        let mut steps = Vec::new();
        let mut entered = 0;
        let mut pending = vec![(self.root, false)];
        while let Some((node, leaving)) = pending.pop() {
            if leaving {
                steps.push(TreeStep::Leave(node));
                continue;
            }
            if entered == self.choices.len() {
                self.choices.push((node, self.usable_packing(node, 0)?));
            }
            let packing = self.forest.packings(node)[self.choices[entered].1];
            entered += 1;
            steps.push(TreeStep::Enter(node, packing));
            pending.push((node, true));
            pending.extend(packing.parts().rev().map(|part| (part, false)));
        }
        Some(steps)
    }
}
