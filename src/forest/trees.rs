//! Unpacks one derivation at a time.

use std::cell::{Cell, RefCell};
use std::fmt;

use rustc_hash::FxHashMap;

use super::{Counts, Forest, Packing};

/// The nodes that one tree may have, beside twice the forest's.
const MOST_NODES: usize = 2_000_000;
/// The work that the search for one tree may take. It takes several seconds.
const MOST_WORK: usize = 1_000_000_000;
/// Entering a node, as against looking at a packing or at a phrase above.
const NODE_WORK: usize = 10;

/// Empty phrases can make a tree exponentially large, and cycles can make the search for one as long.
#[derive(Clone, Copy, Debug)]
pub struct GivenUp;

impl fmt::Display for GivenUp {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("the next tree is too large or too hard to find, since the grammar has empty phrases or cycles")
    }
}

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
    /// One for each node of the latest tree. They turn like the wheels of an odometer, the last one fastest.
    choices: Vec<Choice>,
    started: bool,
}

#[derive(Clone, Copy, Debug)]
struct Choice {
    /// The index of the node's packing, and that of the next one that it could take.
    packing: usize,
    next: Option<usize>,
    /// How many choices there are up to and with its mother's.
    mother: usize,
    /// Whether any of its packings has given a whole subtree here.
    is_derived: bool,
}

/// Which phrase a node is with one of its packings. Two nodes may be one phrase, and one node two.
/// `None` for a node that is no phrase, such as an active edge, which may be a part of itself.
pub trait PhraseOf: Fn(u32, Packing) -> Option<u64> {}
impl<F: Fn(u32, Packing) -> Option<u64>> PhraseOf for F {}

/// A node, and its phrase.
type Phrase = (u32, u64);

/// The search for one tree.
struct Search<'a, F> {
    forest: &'a Forest,
    counts: &'a Counts,
    phrase_of: F,
    work_left: Cell<usize>,
    /// The phrases that `avoids` was last given, and its answers for them.
    answers: RefCell<(Vec<Phrase>, FxHashMap<u32, bool>)>,
}

/// A tree with more nodes is not made.
pub fn most_nodes(nodes_of_forest: usize) -> usize {
    MOST_NODES + 2 * nodes_of_forest
}

impl Forest {
    /// `counts` must cover `root`. Nothing follows an error.
    pub fn trees<'a>(
        &'a self,
        root: u32,
        counts: &'a Counts,
        phrase_of: impl PhraseOf + 'a,
    ) -> impl Iterator<Item = Result<Vec<TreeStep>, GivenUp>> + 'a {
        let mut cursor = TreeCursor::new(root);
        std::iter::from_fn(move || cursor.next(self, counts, &phrase_of))
    }
}

impl<F: PhraseOf> Search<'_, F> {
    fn spend(&self, work: usize) {
        self.work_left.set(self.work_left.get().saturating_sub(work));
    }

    fn is_spent(&self) -> bool {
        self.work_left.get() == 0
    }

    fn is_repeat(&self, node: u32, packing: Packing, above: &[Phrase]) -> bool {
        self.spend(1 + above.len() / 8);
        (self.phrase_of)(node, packing).is_some_and(|phrase| above.iter().any(|it| it.1 == phrase))
    }

    /// Whether a node has a derivation without the phrases `above` it. It may err towards yes if two nodes are one phrase.
    fn avoids(&self, node: u32, above: &[Phrase]) -> bool {
        if !self.counts.of(node).is_infinite() {
            return true;
        }
        // An earlier node has a derivation of still earlier ones, which mostly settles it.
        let least = above.iter().map(|it| it.0).min().unwrap_or(u32::MAX);
        if node < least {
            return true;
        }
        let (asked, answers) = &mut *self.answers.borrow_mut();
        if asked != above {
            above.clone_into(asked);
            answers.clear();
        }
        let is_safe = |node: u32| node < least || !self.counts.of(node).is_infinite();
        let packings = |own| self.forest.packings(own).iter().filter(move |&&it| !self.is_repeat(own, it, above));
        let (mut reached, mut next) = (Vec::from_iter(is_unseen(answers, node).then_some(node)), 0);
        while let Some(&own) = reached.get(next) {
            reached
                .extend(packings(own).flat_map(|it| it.parts()).filter(|&it| !is_safe(it) && is_unseen(answers, it)));
            next += 1;
        }
        reached.sort_unstable();
        loop {
            let before = reached.len();
            reached.retain(|&own| {
                let is_derivable = packings(own).any(|it| it.parts().all(|part| is_safe(part) || answers[&part]));
                answers.insert(own, is_derivable);
                !is_derivable
            });
            if reached.len() == before || self.is_spent() {
                return answers[&node];
            }
        }
    }
}

/// A node starts with the answer no, until a derivation is found.
fn is_unseen(answers: &mut FxHashMap<u32, bool>, node: u32) -> bool {
    let before = answers.len();
    answers.entry(node).or_insert(false);
    answers.len() > before
}

impl TreeCursor {
    pub fn new(root: u32) -> TreeCursor {
        TreeCursor { root, choices: Vec::new(), started: false }
    }

    pub fn next(
        &mut self,
        forest: &Forest,
        counts: &Counts,
        phrase_of: impl PhraseOf,
    ) -> Option<Result<Vec<TreeStep>, GivenUp>> {
        let work_left = Cell::new(MOST_WORK);
        let search = Search { forest, counts, phrase_of, work_left, answers: RefCell::default() };
        loop {
            let mut turned = None;
            if std::mem::replace(&mut self.started, true) {
                turned = Some(self.pop_to_turn()?);
            }
            let steps = self.complete(turned, &search);
            if search.is_spent() {
                self.choices.clear();
                return Some(Err(GivenUp));
            }
            if let Some(steps) = steps {
                return Some(Ok(steps));
            }
        }
    }

    /// Drops choices up to the last that can turn, and gives that.
    fn pop_to_turn(&mut self) -> Option<Choice> {
        loop {
            let last = self.choices.pop()?;
            if last.next.is_some() {
                return Some(last);
            }
            self.give_up_node(last.mother, last.is_derived);
        }
    }

    /// Only the phrases above a node can keep it from having a subtree, so its sisters' other subtrees are not tried.
    fn give_up_node(&mut self, mother: usize, is_derived: bool) {
        if !is_derived {
            self.choices.truncate(mother);
        }
    }

    /// Follows the choices, then the next packing of `turned`, then each first one. `None` if that leads to a repeat.
    fn complete(&mut self, mut turned: Option<Choice>, search: &Search<'_, impl PhraseOf>) -> Option<Vec<TreeStep>> {
        let Search { forest, counts, phrase_of, .. } = search;
        let (mut steps, mut entered, mut above) = (Vec::new(), 0, Vec::<Phrase>::new());
        // Each has the number of choices up to and with its mother's, or with its own if it is to be left.
        let mut pending = vec![(self.root, false, 0)];
        while let Some((node, leaving, mother)) = pending.pop() {
            if leaving {
                self.choices[mother - 1].is_derived = true;
                above.pop_if(|last| last.0 == node);
                steps.push(TreeStep::Leave(node));
                continue;
            }
            search.spend(if entered < most_nodes(forest.len()) { NODE_WORK } else { usize::MAX });
            if search.is_spent() {
                return None;
            }
            let (packings, may_repeat) = (forest.packings(node), !above.is_empty() || counts.of(node).is_infinite());
            let phrase = |packing| may_repeat.then(|| Some((node, phrase_of(node, packing)?))).flatten();
            if entered == self.choices.len() {
                let mut has_way = |packing: Packing| {
                    let (depth, is_new) = (above.len(), !search.is_repeat(node, packing, &above));
                    above.extend(phrase(packing));
                    let found = is_new && packing.parts().all(|it| search.avoids(it, &above));
                    above.truncate(depth);
                    found
                };
                let is_usable = |&index: &usize| !may_repeat || has_way(packings[index]);
                let (first, is_derived) = turned.take().map_or((None, false), |it| (it.next, it.is_derived));
                let mut usable = (first.unwrap_or(0)..packings.len()).filter(is_usable);
                let Some(packing) = usable.next() else {
                    self.give_up_node(mother, is_derived);
                    return None;
                };
                self.choices.push(Choice { packing, next: usable.next(), mother, is_derived });
            }
            let packing = packings[self.choices[entered].packing];
            entered += 1;
            above.extend(phrase(packing));
            steps.push(TreeStep::Enter(node, packing));
            pending.push((node, true, entered));
            pending.extend(packing.parts().rev().map(|part| (part, false, entered)));
        }
        Some(steps)
    }
}
