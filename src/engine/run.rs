//! One parse: the agenda loop and the fundamental rule.

use bumpalo::Bump;
use bumpalo::collections::Vec as BumpVec;
use hashbrown::HashTable;

use super::Stop;
use super::agenda::{Agenda, AgendaOrder, BranchKey, Task};
use super::chart::{Chart, Contents, EdgeData, EdgeId, Link};
use super::fault::Fault;
use super::limits::{Budget, Limit, Limits};
use super::observer::{Event, Observer};
use super::stack::{Action, FrameId, combine};
use crate::fs::{Arena, Content};
use crate::grammar::{Filter, Grammar, SUCCEEDED};
use crate::input::Sentence;
use crate::syntax::tree::Step;

/// Copying this many words of a structure counts as one step.
pub const WORDS_PER_STEP: u32 = 4;

#[derive(Clone, Copy, Default)]
pub struct Settings {
    pub order: AgendaOrder,
    pub limits: Limits,
}

/// Memory that only a running parse needs.
#[derive(Default)]
pub struct Scratch {
    pub agenda: Agenda,
    /// Every edge with its hash, to find duplicates.
    unique: HashTable<(u32, EdgeId)>,
    /// The paths of the current operation, with their parameters filled in.
    pub steps: Vec<Step>,
    /// The ancestors of the input feature being added.
    pub parents: Vec<Content>,
}

impl Scratch {
    pub fn reset(&mut self) {
        self.agenda.clear();
        self.unique.clear();
    }
}

/// The edges that can meet at a vertex, in the order they entered the chart.
struct Vertex<'p> {
    incoming_active: BumpVec<'p, EdgeId>,
    outgoing_passive: BumpVec<'p, EdgeId>,
}

pub struct Run<'p, O> {
    pub grammar: &'p Grammar,
    pub sentence: &'p Sentence,
    pub settings: Settings,
    pub chart: &'p mut Contents,
    pub scratch: &'p mut Scratch,
    /// The rest of each path whose parameter is being filled in.
    pub unfinished_paths: BumpVec<'p, (&'p [Step], FrameId)>,
    /// The running task, which is the creator of all that is made.
    pub creator: u32,
    vertices: BumpVec<'p, Vertex<'p>>,
    budget: Budget,
    observer: &'p mut O,
}

impl<'p, O: Observer> Run<'p, O> {
    pub fn new(
        grammar: &'p Grammar,
        sentence: &'p Sentence,
        settings: Settings,
        chart: &'p mut Contents,
        scratch: &'p mut Scratch,
        bump: &'p Bump,
        observer: &'p mut O,
    ) -> Run<'p, O> {
        let vertex = |_| Vertex {
            incoming_active: BumpVec::with_capacity_in(16, bump),
            outgoing_passive: BumpVec::with_capacity_in(8, bump),
        };
        let vertices = BumpVec::from_iter_in((0..sentence.positions + 1).map(vertex), bump);
        let (unfinished_paths, budget) = (BumpVec::new_in(bump), Budget::new(settings.limits.steps));
        Run { grammar, sentence, settings, chart, scratch, unfinished_paths, creator: 0, vertices, budget, observer }
    }

    pub fn complete(mut self) -> Result<(), Stop> {
        self.tell(|_| Event::Begun);
        let result = self.empty_agenda();
        self.tell(|_| Event::Finished(result.as_ref().err().map(|stop| stop.error.cause().to_owned())));
        result
    }

    fn empty_agenda(&mut self) -> Result<(), Stop> {
        self.initialise()?;
        self.tell(|_| Event::Initialised);
        while let Some(task) = self.scratch.agenda.pop(self.settings.order) {
            self.creator = task.id;
            self.run_task(task)?;
            self.chart.arena.discard_unprotected();
            self.chart.frames.discard_uncaptured();
        }
        Ok(())
    }

    /// Adds `edge` unless the chart has its like. Either way, `link` records how it was built.
    pub fn add_edge(&mut self, edge: EdgeData, link: impl FnOnce(EdgeId) -> Option<Link>) -> Result<(), Fault> {
        self.spend(edge.structure.size() / WORDS_PER_STEP)?;
        let hash = self.hash(&edge);
        let known = self.find_like(&edge, hash);
        let id = known.unwrap_or(EdgeId(self.chart.edges.len() as u32));
        if known.is_none() {
            if id.0 >= self.settings.limits.edges {
                return Err(Limit::Edges.into());
            }
            self.chart.edges.push(edge);
            self.chart.arena.protect_all();
            self.chart.frames.capture_all();
            self.scratch.unique.insert_unique(widen(hash), (hash, id), |&(hash, _)| widen(hash));
        }
        self.chart.links.extend(link(id));
        self.tell(|_| Event::Edge { edge: id, is_new: known.is_none() });
        if known.is_none() { self.meet_partners(id, &edge) } else { Ok(()) }
    }

    fn hash(&self, edge: &EdgeData) -> u32 {
        let action = edge.action.as_ref().map_or(0, |action| self.chart.frames.hash(action, self.grammar));
        combine(combine(combine(edge.structure.hash, action), edge.start), edge.stop)
    }

    fn find_like(&mut self, edge: &EdgeData, hash: u32) -> Option<EdgeId> {
        let Contents { arena, frames, edges, .. } = &mut *self.chart;
        let is_like = |&(other_hash, other): &(u32, EdgeId)| {
            let other = &edges[other.0 as usize];
            let same_action = || match (&edge.action, &other.action) {
                (Some(one), Some(other)) => frames.same_action(one, other, self.grammar),
                (one, other) => one.is_none() && other.is_none(),
            };
            (hash, edge.start, edge.stop) == (other_hash, other.start, other.stop)
                && same_action()
                && arena.equivalent_protected(edge.structure, other.structure)
        };
        self.scratch.unique.find(widen(hash), is_like).map(|&(_, id)| id)
    }

    /// The fundamental rule: each pair of an active edge and a passive edge after it makes a task.
    fn meet_partners(&mut self, id: EdgeId, edge: &EdgeData) -> Result<(), Fault> {
        let at = if edge.action.is_some() { edge.stop } else { edge.start } as usize;
        let partners = if let Some(action) = &edge.action {
            self.vertices[at].incoming_active.push(id);
            for index in 0..self.vertices[at].outgoing_passive.len() {
                self.meet(id, action, self.vertices[at].outgoing_passive[index]);
            }
            self.vertices[at].outgoing_passive.len()
        } else {
            self.vertices[at].outgoing_passive.push(id);
            for index in 0..self.vertices[at].incoming_active.len() {
                let active = self.vertices[at].incoming_active[index];
                self.meet(active, &self.action(active), id);
            }
            self.vertices[at].incoming_active.len()
        };
        self.spend(partners as u32)
    }

    #[inline]
    pub fn action(&self, active: EdgeId) -> Action {
        self.chart.edge(active).action.expect("the edge is active")
    }

    #[inline]
    fn meet(&mut self, active: EdgeId, action: &Action, passive: EdgeId) {
        if action.filter.entry != SUCCEEDED {
            let passed = self.passes(action.filter, passive);
            self.tell(|_| Event::Filter { active, passive, passed });
            if !passed {
                self.chart.stats.filtered_pairs += 1;
                return;
            }
        }
        self.queue(active, passive, action.frame, None);
    }

    fn passes(&self, filter: Filter, passive: EdgeId) -> bool {
        let arena = &self.chart.arena;
        let root = arena.content(self.chart.edge(passive).structure.root());
        let mut at = filter.entry;
        loop {
            let node = self.grammar.node(at);
            let Some(name) = node.expr.tested_attribute() else { return at == SUCCEEDED };
            at = if has_value(arena.get(root, name)) { node.on_success } else { node.on_failure };
        }
    }

    #[inline]
    pub fn queue(&mut self, active: EdgeId, passive: EdgeId, frame: FrameId, branch: Option<BranchKey>) {
        let task = Task { id: self.chart.stats.tasks, creator: self.creator, active, passive, branch };
        self.chart.stats.tasks = task.id.saturating_add(1);
        self.scratch.agenda.push(task);
        self.tell(|_| Event::Queued { task, frame });
    }

    #[inline]
    pub fn spend(&mut self, steps: u32) -> Result<(), Fault> {
        if self.budget.spend(steps) { Ok(()) } else { self.check_limits() }
    }

    #[cold]
    fn check_limits(&mut self) -> Result<(), Fault> {
        self.budget.refill()?;
        if (self.chart.bytes() + self.scratch.agenda.bytes()) as u64 > u64::from(self.settings.limits.memory_mb) << 20 {
            return Err(Limit::Memory.into());
        }
        if self.chart.arena.bytes() > Arena::CAPACITY {
            return Err(Limit::Capacity.into());
        }
        Ok(())
    }

    pub fn view(&self) -> Chart<'_> {
        Chart { grammar: self.grammar, sentence: self.sentence, contents: self.chart }
    }

    #[inline]
    pub fn tell(&mut self, event: impl FnOnce(&Self) -> Event) {
        if O::WATCHING {
            let event = event(self);
            self.observer
                .observe(Chart { grammar: self.grammar, sentence: self.sentence, contents: self.chart }, &event);
        }
    }
}

/// The test that a path on its own makes, and a name in a filter.
#[inline]
pub fn has_value(found: Option<Content>) -> bool {
    !matches!(found, None | Some(Content::Nil(_)))
}

/// The table reads both ends of a 64-bit hash.
#[inline]
fn widen(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(26)
}
