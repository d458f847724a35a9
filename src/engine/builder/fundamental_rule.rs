//! The fundamental rule: each pair of an active edge and a passive edge after it makes a task.
//!
//! # The prefilter
//!
//! With a large grammar a new edge meets thousands of others, and nearly all of those pairs are doomed tasks. The
//! prefilter passes them by with one `&` each, before the filter or the whole guard is looked at.
//!
//! It has no false negatives: a pair that it passes by would have passed its filter and failed its guard. So that
//! pair takes a task number and nothing else. This holds because the mask is the guard's own required keys. A pair
//! that fails its filter takes no number, so an edge with a filter has all keys for a mask, and every signature
//! has at least one key.

use super::ChartBuilder;
use crate::engine::chart::{EdgeData, EdgeId, has_value};
use crate::engine::limits::Limit;
use crate::engine::observer::{Event, Observer};
use crate::engine::stack::Action;
use crate::grammar::plan::{ALL_KEYS, FilterNames, Guard, Signature};
use crate::grammar::{Filter, SUCCEEDED};

/// An active edge, with what it asks of a passive one.
#[derive(Clone, Copy)]
struct WaitingEdge {
    id: EdgeId,
    filter_names: FilterNames,
    guard: Guard,
    /// A passive edge with none of these keys makes a doomed task.
    prefilter_mask: u64,
}

#[derive(Clone, Copy)]
struct PassiveEdge {
    id: EdgeId,
    signature: Signature,
}

/// The edges that can meet at a vertex, in the order they entered the chart.
#[derive(Default)]
pub struct Vertex {
    incoming_active: Vec<WaitingEdge>,
    outgoing_passive: Vec<PassiveEdge>,
}

impl Vertex {
    pub fn clear(&mut self) {
        self.incoming_active.clear();
        self.outgoing_passive.clear();
    }
}

impl<O: Observer> ChartBuilder<'_, O> {
    /// Makes the tasks of a new edge and those that it meets.
    #[inline(always)]
    pub(super) fn apply_fundamental_rule(&mut self, id: EdgeId, edge: &EdgeData) -> Result<(), Limit> {
        let pairs = match &edge.action {
            Some(action) => self.meet_passive_edges(self.waiting_edge(id, action), edge.stop as usize),
            None => self.meet_active_edges(self.passive_edge(id, edge), edge.start as usize),
        };
        self.spend(pairs as u32)
    }

    #[inline(always)]
    fn waiting_edge(&self, id: EdgeId, action: &Action) -> WaitingEdge {
        if !self.uses_guards() {
            let (filter_names, guard) = (FilterNames::UNKNOWN, Guard::ADMITS_ALL);
            return WaitingEdge { id, filter_names, guard, prefilter_mask: ALL_KEYS };
        }
        let guard = self.guard_of(action);
        let prefilter_mask = if action.filter.entry == SUCCEEDED { guard.required_keys } else { ALL_KEYS };
        WaitingEdge { id, filter_names: self.grammar.plan.probes.filter_names(action.filter), guard, prefilter_mask }
    }

    #[inline(always)]
    fn passive_edge(&self, id: EdgeId, edge: &EdgeData) -> PassiveEdge {
        let signature = if self.uses_guards() { self.probe(edge) } else { Signature::UNKNOWN };
        debug_assert_ne!(signature.keys, 0, "the prefilter would pass this edge by without trying filters");
        PassiveEdge { id, signature }
    }

    /// Lets the newest active edge that stops at `vertex` meet only passive edges with one of these keys.
    #[inline]
    pub(super) fn require_keys(&mut self, vertex: u32, keys: u64) {
        if let Some(newest) = self.scratch.vertices[vertex as usize].incoming_active.last_mut() {
            newest.prefilter_mask &= keys;
        }
    }

    /// Whether the guards would let these two edges make a task.
    pub(super) fn guards_admit(&self, active: EdgeId, passive: EdgeId) -> bool {
        self.guard_of(self.edge(active).expect_action()).admits(&self.probe(self.edge(passive)))
    }

    #[inline]
    fn guard_of(&self, action: &Action) -> Guard {
        self.grammar.plan.guards.guard(action.next, self.chart.frames.get(action.frame).quiet)
    }

    #[inline(always)]
    fn probe(&self, passive: &EdgeData) -> Signature {
        let arena = &self.chart.arena;
        self.grammar.plan.probes.signature(arena, arena.content(passive.structure.root()))
    }

    /// Returns how many edges it met.
    #[inline(always)]
    fn meet_passive_edges(&mut self, active: WaitingEdge, vertex: usize) -> usize {
        let edges = &mut self.scratch.vertices[vertex];
        edges.incoming_active.push(active);
        if edges.outgoing_passive.is_empty() {
            return 0;
        }
        let partners = std::mem::take(&mut edges.outgoing_passive);
        let count = partners.len();
        self.make_tasks(partners.iter().map(|passive| (&active, passive)));
        self.scratch.vertices[vertex].outgoing_passive = partners;
        count
    }

    /// Returns how many edges it met.
    #[inline(always)]
    fn meet_active_edges(&mut self, passive: PassiveEdge, vertex: usize) -> usize {
        self.scratch.signatures[passive.id.0 as usize] = passive.signature;
        let edges = &mut self.scratch.vertices[vertex];
        edges.outgoing_passive.push(passive);
        let partners = std::mem::take(&mut edges.incoming_active);
        let count = partners.len();
        self.make_tasks(partners.iter().map(|active| (active, &passive)));
        self.scratch.vertices[vertex].incoming_active = partners;
        count
    }

    /// Each pair that passes its filter takes a task number, and is queued unless it is doomed.
    #[inline(always)]
    fn make_tasks<'a>(&mut self, mut pairs: impl ExactSizeIterator<Item = (&'a WaitingEdge, &'a PassiveEdge)>) {
        // Doomed tasks are numbered in bulk, so that passing one by costs no count.
        let mut unnumbered = pairs.len();
        let mut filtered = 0;
        while let Some((active, passive)) =
            pairs.find(|(active, passive)| active.prefilter_mask & passive.signature.keys != 0)
        {
            if !self.passes_filter(active, passive) {
                unnumbered -= 1;
                filtered += 1;
            } else if active.guard.admits(&passive.signature) {
                self.skip_tasks((unnumbered - pairs.len() - 1) as u32);
                self.queue_pair(active.id, passive.id);
                unnumbered = pairs.len();
            }
        }
        self.skip_tasks(unnumbered as u32);
        self.chart.stats.filtered_pairs += filtered;
    }

    #[inline(always)]
    fn queue_pair(&mut self, active: EdgeId, passive: EdgeId) {
        let task = self.queue(active, passive);
        if O::WATCHING {
            let frame = self.edge(active).expect_action().frame;
            self.emit(|| Event::Queued { task, frame });
        }
    }

    #[inline(always)]
    fn passes_filter(&mut self, active: &WaitingEdge, passive: &PassiveEdge) -> bool {
        debug_assert!(
            active.filter_names == FilterNames::UNKNOWN
                || active.filter_names.any_in(&passive.signature)
                    == self.run_filter(self.edge(active.id).expect_action().filter, passive.id),
            "the quick check disagrees with a filter"
        );
        active.filter_names.any_in(&passive.signature)
            || (active.filter_names == FilterNames::UNKNOWN && self.try_filter(active.id, passive.id))
    }

    #[inline(never)]
    fn try_filter(&mut self, active: EdgeId, passive: EdgeId) -> bool {
        let filter = self.edge(active).expect_action().filter;
        if filter.entry == SUCCEEDED {
            return true;
        }
        let passed = self.run_filter(filter, passive)
            || (O::INTERVENES && self.consult(|observer, chart| observer.lets_through(chart, active, passive)));
        self.emit(|| Event::Filter { active, passive, passed });
        passed
    }

    fn run_filter(&self, filter: Filter, passive: EdgeId) -> bool {
        let arena = &self.chart.arena;
        let root = arena.content(self.edge(passive).structure.root());
        let mut at = filter.entry;
        loop {
            let node = self.grammar.node(at);
            let Some(name) = node.expr.tested_attribute() else { return at == SUCCEEDED };
            at = if has_value(arena.get(root, name)) { node.on_success } else { node.on_failure };
        }
    }
}
