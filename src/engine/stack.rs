//! Frame stacks. Frames link to their callers and never change, so an index captures a stack.

use crate::grammar::plan::{CallSite, Quiet};
use crate::grammar::{Filter, Grammar, Rule, RuleId};
use crate::syntax::tree::ExprId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FrameId(u32);

/// One call of a rule.
#[derive(Clone, Copy)]
pub struct Frame {
    pub rule: RuleId,
    /// The frame below, and the operation in it that made this call. The arguments stay
    /// there unevaluated, since they are passed by name.
    pub caller: Option<(FrameId, ExprId)>,
    /// How many frames lie below.
    pub depth: u32,
    /// In a dictionary: how far the search has come in its trie, or 0.
    pub place: u32,
    pub quiet: Quiet,
    hash: u32,
}

/// What an active edge does with the passive edges that it meets.
#[derive(Clone, Copy)]
pub struct Action {
    pub filter: Filter,
    pub frame: FrameId,
    /// The bare `advance` that made the edge. Without one, the top frame's rule is still to start.
    pub paused_at: Option<ExprId>,
    pub next: ExprId,
}

impl Action {
    /// The action that starts `rule`, whose frame is `frame`.
    #[inline]
    pub fn starting(rule: &Rule, frame: FrameId) -> Action {
        Action { filter: rule.filter, frame, paused_at: None, next: rule.entry }
    }
}

#[derive(Default)]
pub struct Frames {
    frames: Vec<Frame>,
    /// The frames below this index may belong to an edge or a waiting branch.
    captured: usize,
}

#[inline]
pub fn combine(hash: u32, more: u32) -> u32 {
    (hash.rotate_left(13) ^ more).wrapping_mul(0x9E37_79B1)
}

impl Frames {
    pub fn clear(&mut self) {
        self.frames.clear();
        self.captured = 0;
    }

    #[inline]
    pub fn get(&self, id: FrameId) -> &Frame {
        &self.frames[id.0 as usize]
    }

    #[inline]
    pub fn push_bottom(&mut self, rule: RuleId) -> FrameId {
        self.push(Frame { rule, caller: None, depth: 0, place: 0, quiet: Quiet::BOTTOM, hash: rule.0 })
    }

    #[inline]
    pub fn push_call(&mut self, rule: RuleId, caller: FrameId, call: ExprId, site: &CallSite) -> FrameId {
        let below = self.get(caller);
        let hash = combine(combine(below.hash, site.work_left), rule.0);
        let quiet = site.quiet_above.given(below.quiet);
        self.push(Frame { rule, caller: Some((caller, call)), depth: below.depth + 1, place: 0, quiet, hash })
    }

    /// A dictionary's frame again, at another place.
    pub fn push_moved(&mut self, frame: FrameId, place: u32) -> FrameId {
        let old = *self.get(frame);
        self.push(Frame { place, hash: old.hash ^ old.place ^ place, ..old })
    }

    #[inline]
    fn push(&mut self, frame: Frame) -> FrameId {
        self.frames.push(frame);
        FrameId(self.frames.len() as u32 - 1)
    }

    /// Frees `frame` and all made after it, unless something has captured them.
    #[inline]
    pub fn release(&mut self, frame: FrameId) {
        self.frames.truncate(self.captured.max(frame.0 as usize));
    }

    #[inline]
    pub fn capture_all(&mut self) {
        self.captured = self.frames.len();
    }

    #[inline]
    pub fn discard_uncaptured(&mut self) {
        self.frames.truncate(self.captured);
    }

    /// The stack of `top`, top first.
    pub fn stack(&self, top: FrameId) -> impl Iterator<Item = &Frame> {
        std::iter::successors(Some(self.get(top)), |frame| frame.caller.map(|(below, _)| self.get(below)))
    }

    #[inline]
    pub fn hash(&self, action: &Action, grammar: &Grammar) -> u32 {
        combine(self.get(action.frame).hash, work_left(action.paused_at, grammar))
    }

    /// Whether two actions have the same filter and the same work left.
    pub fn same_action(&self, one: &Action, other: &Action, grammar: &Grammar) -> bool {
        let same_work = |one, other| work_left(one, grammar) == work_left(other, grammar);
        if one.filter.class != other.filter.class || !same_work(one.paused_at, other.paused_at) {
            return false;
        }
        let (mut one, mut other) = (one.frame, other.frame);
        while one != other {
            let (left, right) = (self.get(one), self.get(other));
            if left.rule != right.rule || left.place != right.place {
                return false;
            }
            let (Some((left_below, left_call)), Some((right_below, right_call))) = (left.caller, right.caller) else {
                return left.caller.is_none() && right.caller.is_none();
            };
            if !same_work(Some(left_call), Some(right_call)) {
                return false;
            }
            (one, other) = (left_below, right_below);
        }
        true
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.frames[..])
    }
}

#[inline]
fn work_left(after: Option<ExprId>, grammar: &Grammar) -> u32 {
    after.map_or(0, |node| grammar.node(node).work_left)
}
