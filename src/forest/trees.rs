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

/// Which phrase a node is with one of its packings. Two nodes may be one phrase, and one node two.
/// `None` for a node that is no phrase, such as an active edge, which may be a part of itself.
pub trait PhraseOf: Fn(u32, Packing) -> Option<u64> {}
impl<F: Fn(u32, Packing) -> Option<u64>> PhraseOf for F {}

/// A node, and its phrase.
type Phrase = (u32, u64);

fn is_repeat(node: u32, packing: Packing, above: &[Phrase], phrase_of: &impl PhraseOf) -> bool {
    phrase_of(node, packing).is_some_and(|phrase| above.iter().any(|it| it.1 == phrase))
}

impl Forest {
    /// `counts` must cover `root`.
    pub fn trees<'a>(
        &'a self,
        root: u32,
        counts: &'a Counts,
        phrase_of: impl PhraseOf + 'a,
    ) -> impl Iterator<Item = Vec<TreeStep>> + 'a {
        let mut cursor = TreeCursor::new(root);
        std::iter::from_fn(move || cursor.next(self, counts, &phrase_of))
    }

    /// Whether a node has a derivation without the phrases `above` it. It may err towards yes if two nodes are one phrase.
    fn avoids(&self, node: u32, above: &[Phrase], counts: &Counts, phrase_of: &impl PhraseOf) -> bool {
        let is_safe = |node: u32| !counts.of(node).is_infinite();
        if is_safe(node) {
            return true;
        }
        let (mut reached, mut seen) = (vec![node], FxHashSet::from_iter([node]));
        let packings = |own| self.packings(own).iter().filter(move |&&it| !is_repeat(own, it, above, phrase_of));
        // An earlier node has a derivation of still earlier ones, which mostly settles it.
        let least = above.iter().map(|it| it.0).min().unwrap_or(u32::MAX);
        let is_safe = |node: u32| node < least || is_safe(node);
        let mut next = 0;
        while let Some(&own) = reached.get(next).filter(|_| !is_safe(node)) {
            reached.extend(packings(own).flat_map(|it| it.parts()).filter(|&it| !is_safe(it) && seen.insert(it)));
            next += 1;
        }
        reached.sort_unstable();
        let mut derivable = FxHashSet::default();
        loop {
            let before = derivable.len();
            for &own in &reached {
                if packings(own).any(|it| it.parts().all(|part| is_safe(part) || derivable.contains(&part))) {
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

    pub fn next(&mut self, forest: &Forest, counts: &Counts, phrase_of: impl PhraseOf) -> Option<Vec<TreeStep>> {
        loop {
            let mut turned = None;
            if std::mem::replace(&mut self.started, true) {
                turned = Some(std::iter::from_fn(|| self.choices.pop()).find_map(|(_, next)| next)?);
            }
            if let Some(steps) = self.complete(turned, forest, counts, &phrase_of) {
                return Some(steps);
            }
        }
    }

    /// Follows the choices, then `turned`, then each first one. `None` if that leads to a repeat.
    fn complete(
        &mut self,
        mut turned: Option<usize>,
        forest: &Forest,
        counts: &Counts,
        phrase_of: &impl PhraseOf,
    ) -> Option<Vec<TreeStep>> {
        let (mut steps, mut entered, mut above) = (Vec::new(), 0, Vec::<Phrase>::new());
        let mut pending = vec![(self.root, false)];
        while let Some((node, leaving)) = pending.pop() {
            if leaving {
                above.pop_if(|last| last.0 == node);
                steps.push(TreeStep::Leave(node));
                continue;
            }
            let (packings, may_repeat) = (forest.packings(node), !above.is_empty() || counts.of(node).is_infinite());
            let phrase = |packing| may_repeat.then(|| Some((node, phrase_of(node, packing)?))).flatten();
            if entered == self.choices.len() {
                let mut has_way = |packing: Packing| {
                    let (depth, is_new) = (above.len(), !is_repeat(node, packing, &above, phrase_of));
                    above.extend(phrase(packing));
                    let found = is_new && packing.parts().all(|it| forest.avoids(it, &above, counts, phrase_of));
                    above.truncate(depth);
                    found
                };
                let is_usable = |&index: &usize| !may_repeat || has_way(packings[index]);
                let mut usable = (turned.take().unwrap_or(0)..packings.len()).filter(is_usable);
                self.choices.push((usable.next()?, usable.next()));
            }
            let packing = packings[self.choices[entered].0];
            entered += 1;
            above.extend(phrase(packing));
            steps.push(TreeStep::Enter(node, packing));
            pending.push((node, true));
            pending.extend(packing.parts().rev().map(|part| (part, false)));
        }
        Some(steps)
    }
}
