//! One parse: the agenda loop, and the adding of edges.

use bumpalo::Bump;
use bumpalo::collections::Vec as BumpVec;
use hashbrown::HashTable;

use super::Stop;
use super::agenda::{Agenda, AgendaOrder, Branch, Task};
use super::chart::{Chart, Contents, EdgeData, EdgeId, Link};
use super::fault::Fault;
use super::limits::{Budget, Limit, Limits};
use super::meeting::Vertex;
use super::observer::{Event, Observer};
use super::stack::{Action, FrameId, combine};
use crate::fs::{Arena, Content};
use crate::grammar::Grammar;
use crate::grammar::plan::Signature;
use crate::input::Sentence;
use crate::syntax::tree::Step;

/// Copying this many words of a structure counts as one step.
pub const WORDS_PER_STEP: u32 = 4;
const ARCS_PER_STEP: u64 = 8;

#[derive(Clone, Copy, Default)]
pub struct Settings {
    pub order: AgendaOrder,
    pub limits: Limits,
    pub shortcuts: Shortcuts,
}

/// Which shortcuts an unwatched parse takes.
#[derive(Clone, Copy)]
pub struct Shortcuts {
    /// Common operations run in their planned forms.
    pub plan: bool,
    /// Doomed tasks are counted, and not built.
    pub guards: bool,
}

impl Default for Shortcuts {
    fn default() -> Shortcuts {
        Shortcuts { plan: true, guards: true }
    }
}

/// Memory that only a running parse needs.
#[derive(Default)]
pub struct Scratch {
    pub agenda: Agenda,
    pub vertices: Vec<Vertex>,
    /// One for each edge.
    pub signatures: Vec<Signature>,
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
        self.signatures.clear();
    }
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
        let vertices = sentence.positions as usize + 1;
        scratch.vertices.resize_with(scratch.vertices.len().max(vertices), Vertex::default);
        scratch.vertices[..vertices].iter_mut().for_each(Vertex::clear);
        let (unfinished_paths, budget) = (BumpVec::new_in(bump), Budget::new(settings.limits.steps));
        Run { grammar, sentence, settings, chart, scratch, unfinished_paths, creator: 0, budget, observer }
    }

    pub fn complete(mut self) -> Result<(), Stop> {
        self.emit(|_| Event::Begun);
        let result = self.empty_agenda();
        self.emit(|_| Event::Finished(result.as_ref().err().map(|stop| stop.error.cause().to_owned())));
        result
    }

    fn empty_agenda(&mut self) -> Result<(), Stop> {
        self.initialise()?;
        self.emit(|_| Event::Initialised);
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
        self.emit(|_| Event::Edge { edge: id, is_new: known.is_none() });
        if known.is_none() { self.meet_partners(id, &edge) } else { Ok(()) }
    }

    fn hash(&self, edge: &EdgeData) -> u32 {
        let action = edge.action.as_ref().map_or(0, |action| self.chart.frames.hash(action, self.grammar));
        combine(combine(combine(edge.structure.hash, action), edge.start), edge.stop)
    }

    #[inline]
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

    #[inline]
    pub fn action(&self, active: EdgeId) -> Action {
        self.chart.edge(active).action.expect("the edge is active")
    }

    #[inline]
    pub fn uses_guards(&self) -> bool {
        !O::WATCHING && self.settings.shortcuts.guards
    }

    #[inline]
    pub fn count_tasks(&mut self, tasks: u32) {
        self.chart.stats.tasks = self.chart.stats.tasks.saturating_add(tasks);
    }

    #[inline(always)]
    pub fn queue(&mut self, active: EdgeId, passive: EdgeId, branch: Option<Branch>) {
        let frame = branch.as_ref().map(|branch| branch.frame);
        let branch = branch.map(|branch| self.scratch.agenda.branches.insert(branch));
        let task = Task { id: self.chart.stats.tasks, creator: self.creator, active, passive, branch };
        self.count_tasks(1);
        self.scratch.agenda.push(task);
        self.emit(|run| Event::Queued { task, frame: frame.unwrap_or_else(|| run.action(active).frame) });
    }

    #[inline]
    pub fn spend(&mut self, steps: u32) -> Result<(), Fault> {
        if self.budget.spend(steps) { Ok(()) } else { self.check_limits() }
    }

    #[cold]
    fn check_limits(&mut self) -> Result<(), Fault> {
        self.budget.spend(
            u32::try_from(std::mem::take(&mut self.chart.arena.arcs_searched) / ARCS_PER_STEP).unwrap_or(u32::MAX),
        );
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
    pub fn emit(&mut self, event: impl FnOnce(&Self) -> Event) {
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
