//! Unpacks one derivation at a time.

use rustc_hash::FxHashSet;

use super::{Counts, Forest, Packing};

/// A derivation is a sequence of these, depth first and left to right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TreeStep {
    Enter(u32, Packing),
    Leave(u32),
}

/// A place among the derivations of one node. Of infinitely many, it gives all in which no phrase is a part of itself.
#[derive(Debug)]
pub struct TreeCursor {
    root: u32,
    /// For each step of the latest tree, the index of its packing and that of the next one that it could take.
    /// They turn like the wheels of an odometer, the last one fastest.
    choices: Vec<(usize, Option<usize>)>,
    started: bool,
}

impl Forest {
    /// `counts` must cover `root`. A node that is no phrase, such as an active edge, may be a part of itself.
    pub fn trees<'a>(
        &'a self,
        root: u32,
        counts: &'a Counts,
        is_phrase: impl Fn(u32) -> bool + 'a,
    ) -> impl Iterator<Item = Vec<TreeStep>> + 'a {
        let mut cursor = TreeCursor::new(root);
        std::iter::from_fn(move || cursor.next(self, counts, &is_phrase))
    }

    /// Whether a node has a derivation without the phrases `above` it.
    fn avoids(&self, node: u32, above: &[u32], counts: &Counts) -> bool {
        let is_safe = |node: u32| !counts.of(node).is_infinite();
        if is_safe(node) || above.contains(&node) {
            return is_safe(node);
        }
        let (mut reached, mut seen) = (vec![node], FxHashSet::from_iter(above.iter().copied().chain([node])));
        // An earlier node has a derivation of still earlier ones, which mostly settles it.
        let least = above.iter().copied().min().unwrap_or(u32::MAX);
        let is_safe = |node: u32| node < least || is_safe(node);
        let mut next = 0;
        while let Some(&own) = reached.get(next).filter(|_| !is_safe(node)) {
            reached.extend(
                self.packings(own).iter().flat_map(|it| it.parts()).filter(|&it| !is_safe(it) && seen.insert(it)),
            );
            next += 1;
        }
        reached.sort_unstable();
        let mut derivable = FxHashSet::default();
        loop {
            let before = derivable.len();
            for &own in &reached {
                if self.packings(own).iter().any(|it| it.parts().all(|part| is_safe(part) || derivable.contains(&part)))
                {
                    derivable.insert(own);
                }
            }
            if is_safe(node) || derivable.contains(&node) || derivable.len() == before {
                return is_safe(node) || derivable.contains(&node);
            }
        }
    }
}

impl TreeCursor {
    pub fn new(root: u32) -> TreeCursor {
        TreeCursor { root, choices: Vec::new(), started: false }
    }

    pub fn next(&mut self, forest: &Forest, counts: &Counts, is_phrase: impl Fn(u32) -> bool) -> Option<Vec<TreeStep>> {
        let mut turned = None;
        if std::mem::replace(&mut self.started, true) {
            turned = Some(std::iter::from_fn(|| self.choices.pop()).find_map(|(_, next)| next)?);
        }
        let (mut steps, mut entered, mut above) = (Vec::new(), 0, Vec::new());
        let mut pending = vec![(self.root, false)];
        while let Some((node, leaving)) = pending.pop() {
            if leaving {
                above.pop_if(|last| *last == node);
                steps.push(TreeStep::Leave(node));
                continue;
            }
            let (packings, may_repeat) = (forest.packings(node), counts.of(node).is_infinite());
            above.extend((may_repeat && is_phrase(node)).then_some(node));
            if entered == self.choices.len() {
                let is_usable =
                    |&index: &usize| !may_repeat || packings[index].parts().all(|it| forest.avoids(it, &above, counts));
                let mut usable = (turned.take().unwrap_or(0)..packings.len()).filter(is_usable);
                self.choices.push((usable.next()?, usable.next()));
            }
            let packing = packings[self.choices[entered].0];
            entered += 1;
            steps.push(TreeStep::Enter(node, packing));
            pending.push((node, true));
            pending.extend(packing.parts().rev().map(|part| (part, false)));
        }
        Some(steps)
    }
}
