//! Under `beam`, a new edge waits until its rivals are known, and meets no others if it costs too much.
//!
//! Edges are let in from left to right, and of those that stop at one vertex the shortest and cheapest first.
//! So an edge's parts come before it, and so do its cheaper rivals.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::by_vertex::ByVertex;
use super::{ChartBuilder, Origin};
use crate::engine::chart::{EdgeData, EdgeId, Role};
use crate::engine::limits::Limit;
use crate::engine::observer::Observer;
use crate::fs::Content;
use crate::symbol::Symbol;
use crate::syntax::tree::Beam;

/// Edges with one span are rivals if they are passive and have one category, or wait in one rule.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Class {
    Passive(Option<Symbol>),
    Active(crate::grammar::RuleId),
}

/// An edge's stop, length, cost and number. As one integer they are compared without a branch.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Turn(u128);

impl Turn {
    fn new(parts: [u32; 4]) -> Turn {
        Turn(parts.into_iter().fold(0, |turn, part| turn << 32 | u128::from(part)))
    }

    fn parts(self) -> [u32; 4] {
        [96, 64, 32, 0].map(|shift| (self.0 >> shift) as u32)
    }
}

/// Whether an edge is too dear or too long. One that starts at the first vertex never is.
pub fn is_over(cost: u32, [start, stop]: [u32; 2], most: u32, beam: Beam) -> bool {
    let length = stop - start;
    start > 0 && (cost > most.saturating_add(length) || length > beam.longest)
}

#[derive(Default)]
pub struct Waiting {
    /// For each edge, the cheapest way to build it so far.
    costs: Vec<u32>,
    has_waited: Vec<bool>,
    /// The attribute that tells a passive edge's class.
    category: Option<Symbol>,
    queue: BinaryHeap<Reverse<Turn>>,
    /// For each stop, length and class, the cost of the first edge that was let in, and how many were.
    admitted: ByVertex<(u32, Class), (u32, u32)>,
}

impl Waiting {
    pub fn reset(&mut self, vertices: usize, category: Option<Symbol>) {
        self.category = category;
        self.costs.clear();
        self.has_waited.clear();
        self.queue.clear();
        self.admitted.reset(vertices);
    }

    pub fn cost(&self, edge: EdgeId) -> u32 {
        self.costs[edge.0 as usize]
    }

    /// For an edge of the input, which meets others at once.
    fn pass(&mut self, cost: u32) {
        self.costs.push(cost);
        self.has_waited.push(true);
    }

    /// Notes a new edge, or a cheaper way to build an old one. One that was turned away then gets another chance.
    #[inline(never)]
    fn offer(&mut self, id: EdgeId, edge: &EdgeData, cost: u32, beam: Beam) {
        let index = id.0 as usize;
        if index == self.costs.len() {
            self.costs.push(cost);
            self.has_waited.push(false);
        } else {
            self.costs[index] = cost;
        }
        if !self.has_waited[index] && !is_over(cost, [edge.start, edge.stop], beam.most, beam) {
            self.queue.push(Reverse(Turn::new([edge.stop, edge.stop - edge.start, cost, id.0])));
        }
    }

    /// The next edge that may meet others.
    fn admit(&mut self, beam: Beam, class_of: impl Fn(EdgeId) -> Class) -> Option<EdgeId> {
        while let Some(Reverse(turn)) = self.queue.pop() {
            let [stop, length, cost, id] = turn.parts();
            let (index, id) = (id as usize, EdgeId(id));
            if self.has_waited[index] || cost > self.costs[index] {
                continue;
            }
            let (least, count) = self.admitted[stop].entry((length, class_of(id))).or_insert((cost, 0));
            if length == 0 || cost <= *least || (cost - *least <= beam.margin && *count < beam.width) {
                (*least, *count, self.has_waited[index]) = (cost.min(*least), *count + 1, true);
                return Some(id);
            }
        }
        None
    }
}

impl<O: Observer> ChartBuilder<'_, O> {
    #[inline(never)]
    pub(super) fn add_under_beam(
        &mut self,
        id: EdgeId,
        edge: &EdgeData,
        is_new: bool,
        origin: Option<&Origin>,
    ) -> Result<(), Limit> {
        if let Some(origin) = origin {
            if !is_new {
                self.check_recorded_like(id, edge);
            }
            self.record_effect(id, origin);
            self.offer_to_beam(id, edge, is_new, origin);
        } else if is_new {
            let cost = self.view().edge(id).input_cost();
            self.scratch.waiting.pass(cost);
            self.scratch.repeats.kinds.add(id, &self.chart);
            self.let_in(id)?;
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn offer_to_beam(&mut self, id: EdgeId, edge: &EdgeData, is_new: bool, origin: &Origin) {
        let Some(beam) = &self.grammar.beam else { return };
        let waiting = &mut self.scratch.waiting;
        let of_active = || self.chart.notes.get(origin.note).cost.saturating_add(waiting.cost(origin.active));
        let cost = match origin.role {
            Role::Predicted => 0,
            Role::Lookahead => of_active(),
            Role::Joined => of_active().saturating_add(waiting.cost(origin.passive)),
        };
        // An active edge is no such rival: it may never end, and would then have hidden the only phrase.
        if beam.pair.is_some() && origin.role == Role::Joined && edge.action.is_none() {
            self.scratch.pairs.note_joined([origin.active, origin.passive], cost, &self.chart);
        }
        if is_new || cost < waiting.cost(id) {
            waiting.offer(id, edge, cost, *beam);
        }
    }

    /// Lets edges in until there is a task to run. Returns whether there may be one.
    #[inline(never)]
    pub(super) fn admit_under_beam(&mut self, beam: Beam) -> Result<bool, Limit> {
        self.end_recording();
        loop {
            if self.repeat_tasks()? {
                return Ok(true);
            }
            let Some(id) = self.next_under_beam(beam) else { return Ok(false) };
            let edge = *self.edge(id);
            self.apply_fundamental_rule(id, &edge, Some(beam))?;
            if !self.repeats_tasks {
                return Ok(true);
            }
            self.scratch.repeats.kinds.add(id, &self.chart);
            self.scratch.agenda.swap_tasks(&mut self.scratch.repeats.tasks);
        }
    }

    fn next_under_beam(&mut self, beam: Beam) -> Option<EdgeId> {
        let (chart, category) = (&self.chart, self.scratch.waiting.category);
        let class_of = |id: EdgeId| match &chart.edge(id).action {
            Some(action) => Class::Active(chart.frames.get(action.frame).rule),
            None => match category
                .and_then(|it| chart.arena.get(chart.arena.content(chart.edge(id).structure.root()), it))
            {
                Some(Content::Atom(atom)) => Class::Passive(Some(atom)),
                _ => Class::Passive(None),
            },
        };
        self.scratch.waiting.admit(beam, class_of)
    }
}
