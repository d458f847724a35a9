//! Left-corner and next-word lookahead, for a parse of a translated grammar whose chart is not shown.
//!
//! Words meet other edges one at a time, from left to right. Each active edge that stops at a vertex adds to the
//! builders that are expected there. Work is left out if its builder is not expected where it starts, if the
//! daughter that it would wait for cannot begin with the next word, or if that word cannot follow its finished phrase.
//!
//! An active edge then meets only the passive edges that have the key of a daughter which it can still take. Those
//! keys are of the grammar's plan. They hold for any other with a quick check, since a plain grammar has no calls to inline.
//!
//! No edge or link of a parse is left out. Every phrase in a parse is a left corner of a daughter that an active edge
//! waits for, and that edge is built before the phrase's first word is let in. Empty phrases must be built by then
//! too, so each vertex first meets the edge that ends the input, which starts empty rules and nothing else.

use super::{ChartBuilder, Task};
use crate::engine::chart::EdgeId;
use crate::engine::hooks::Hooks;
use crate::grammar::corners::{Corners, Need, NextWord};
use crate::grammar::plan::Signature;
use crate::syntax::tree::{Expr, ExprId};

/// What one pass over a sentence must build.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pass {
    WholeChart,
    /// The parses, from left to right.
    Parses,
    /// After that pass, the same parses in the agenda's order. An edge that is in no parse leads to none that is, so
    /// those that are come in the order of the whole chart, and so do their trees.
    ParsesInOrder,
    /// The longest edge from the first vertex, which tells how far a sentence without a parse got.
    /// One is known to stop at `reach`.
    FromFirstVertex {
        reach: u32,
    },
}

#[derive(Default)]
pub struct Lookahead {
    /// For each vertex, a set of builders.
    expected: Vec<u64>,
    width: usize,
    /// For each vertex.
    next_words: Vec<NextWord>,
    /// For each phrase, the vertex where it was expected last. They are counted over all passes, which spares clearing.
    expected_at: Vec<u64>,
    earlier_vertices: u64,
    /// How many edges of the input have met others.
    admitted: u32,
}

impl<H: Hooks> ChartBuilder<'_, H> {
    pub(super) fn begin_lookahead(&mut self, corners: &Corners) {
        if self.pass == Pass::ParsesInOrder {
            return;
        }
        let (own, sentence, symbols) = (&mut self.scratch.lookahead, self.sentence, self.grammar.symbols());
        own.earlier_vertices += own.next_words.len() as u64;
        own.next_words.clear();
        own.next_words.extend(sentence.readings.iter().map(|it| corners.word(symbols.find(sentence.name(it.code)))));
        own.width = corners.builder_width();
        own.expected.clear();
        own.expected.resize(own.next_words.len() * own.width, 0);
        own.expected_at.resize(corners.phrases, u64::MAX);
        own.admitted = 0;
        corners.add_builders(corners.goal, &mut own.expected[..own.width]);
        if let Pass::FromFirstVertex { .. } = self.pass {
            own.expected[..own.width].fill(u64::MAX);
        }
    }

    #[inline]
    pub(super) fn goes_word_by_word(&self) -> bool {
        matches!(self.pass, Pass::Parses | Pass::FromFirstVertex { .. })
    }

    /// The next edge of the input that is to meet others.
    pub(super) fn next_of_input(&mut self) -> Option<EdgeId> {
        // An unknown word is cause enough for having no parse.
        if self.scratch.lookahead.admitted == 0 && self.view().unknown_words().next().is_some() {
            return None;
        }
        let id = Some(EdgeId(self.scratch.lookahead.admitted)).filter(|id| id.0 < self.chart.initial_edges)?;
        self.scratch.lookahead.admitted += 1;
        if self.corners?.has_empty_phrases && self.edge(id).action.is_some() {
            let (number, passive) = (self.number_task(), EdgeId(self.chart.initial_edges - 1));
            // That edge has met no others yet.
            self.set_signature(passive, Signature::UNKNOWN);
            self.scratch.agenda.push(Task { id: number, creator: self.creator, active: id, passive, branch: None });
        }
        Some(id)
    }

    /// Whether the work at `node` can lead to no edge that is needed, in a task whose edges span `start..stop`.
    #[inline(always)]
    pub fn is_needless(&self, node: ExprId, start: u32, stop: u32) -> bool {
        let Some(corners) = self.corners else { return false };
        corners.has_gate(node) && self.leads_nowhere(corners, node, start, stop)
    }

    /// From the `store` at `node`, the first operation that is no needless `store`. A word may have dozens of categories.
    #[inline]
    pub fn past_needless_stores(&self, node: ExprId, start: u32, stop: u32) -> ExprId {
        self.corners.map_or(node, |corners| self.past_stores_that_lead_nowhere(corners, node, start, stop))
    }

    #[inline(never)]
    fn past_stores_that_lead_nowhere(&self, corners: &Corners, mut node: ExprId, start: u32, stop: u32) -> ExprId {
        while corners.has_gate(node) && self.leads_nowhere(corners, node, start, stop) {
            node = self.grammar.node(node).on_success;
            if !matches!(self.grammar.node(node).expr, Expr::Store { .. }) {
                break;
            }
        }
        node
    }

    #[inline(always)]
    fn leads_nowhere(&self, corners: &Corners, node: ExprId, start: u32, stop: u32) -> bool {
        // An analysis that gets no further ends with phrases that the next word cannot follow.
        let takes_any_ending = matches!(self.pass, Pass::FromFirstVertex { reach } if stop > reach);
        if start == 0 && takes_any_ending {
            return false;
        }
        let own = &self.scratch.lookahead;
        let word = own.next_words[stop as usize];
        for continuation in corners.continuations(node) {
            let can_go_on = corners.can_go_on(continuation, word) || (takes_any_ending && continuation.need.is_none());
            // What is expected at a vertex is not yet known while edges of no length are built there.
            if can_go_on
                && (start == stop || corners.has_builder_in(continuation, &own.expected[start as usize * own.width..]))
            {
                return false;
            }
        }
        true
    }

    /// Notes what the new edge of the `advance` at `node` waits for.
    #[inline]
    pub fn expect_after(&mut self, node: ExprId, start: u32, stop: u32) {
        // What an edge of no length waits for is a left corner of what is expected already.
        if let Some(corners) = self.corners.filter(|_| self.goes_word_by_word() && start < stop)
            && corners.has_gate(node)
        {
            let keys = self.scratch.lookahead.expect(corners, node, start, stop);
            self.require_keys(stop, keys);
        }
    }
}

impl Lookahead {
    /// Returns the keys of all that the edge can take.
    #[inline(never)]
    fn expect(&mut self, corners: &Corners, node: ExprId, start: u32, stop: u32) -> u64 {
        let (word, vertex) = (self.next_words[stop as usize], self.earlier_vertices + u64::from(stop));
        let (earlier, here) = self.expected.split_at_mut(stop as usize * self.width);
        let at_start = &earlier[start as usize * self.width..];
        let mut keys = 0;
        for continuation in corners.continuations(node) {
            if !corners.can_go_on(continuation, word) || !corners.has_builder_in(continuation, at_start) {
                continue;
            }
            keys |= continuation.keys;
            if let Some(Need::Phrase(phrase)) = continuation.need
                && self.expected_at[phrase as usize] != vertex
            {
                self.expected_at[phrase as usize] = vertex;
                corners.add_builders(phrase, here);
            }
        }
        keys
    }
}
