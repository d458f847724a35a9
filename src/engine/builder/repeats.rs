//! Repeated tasks: under a beam, a task whose two edges are like those of an earlier one does what that did.
//!
//! A long sentence has the same state and the same phrase over many spans: verb phrases from several verbs wait at one
//! vertex, and meet a noun phrase with and without what follows it. Half of the tasks then differ from an earlier one only
//! in A and C. So a task is recorded, together with the branches that it forks into, and a repeat adds its edges at its own span.
//!
//! A repeat leaves the edges, links and task numbers that running it would. A task sees only its two structures, its
//! stack and its vertices. The edges' [kinds](Kinds) settle all of that but the numbers of A and C, and a recording that
//! read one of those is used only where it is the same. Under a beam a new edge waits and makes no task, so with a
//! stack for an agenda nothing runs between a task and its branches.
//!
//! A repeat pays the steps that were recorded. One that might meet a limit is run instead, so that the error names its rule.

use std::cell::Cell;
use std::ops::Range;

use super::kinds::{Kinds, fresh_rule};
use super::{ChartBuilder, Origin, Task};
use crate::engine::chart::{EdgeData, EdgeId, Role};
use crate::engine::hooks::Hooks;
use crate::engine::limits::{Budget, Limit};
use crate::engine::notes::NoteId;
use crate::grammar::RuleId;
use crate::syntax::tree::Vertex;

/// The active edge goes from A to B, and the passive edge from B to C.
#[derive(Clone, Copy)]
pub struct Vertices {
    pub a: u32,
    pub b: u32,
    pub c: u32,
}

/// What a task and its branches did.
#[derive(Clone)]
struct Recording {
    /// The numbers of these vertices, if it used them as values.
    a: Option<u32>,
    c: Option<u32>,
    effects: Range<u32>,
    /// How many task numbers its branches took.
    branches: u32,
    steps: u32,
}

/// An edge that was built, and how.
#[derive(Clone, Copy)]
struct Effect {
    edge: EdgeId,
    role: Role,
    rule: RuleId,
    note: NoteId,
    /// 0 for the task itself, and then its branches in the order of their numbers.
    builder: u32,
}

/// How things stood when the task that is being recorded began.
struct Begun {
    task: Task,
    vertices: Vertices,
    first_effect: u32,
    first_branch: u32,
    budget: Budget,
}

const NO_RECORDING: u32 = u32::MAX;

#[derive(Default)]
pub struct Repeats {
    pub kinds: Kinds,
    /// The tasks of the edge that was let in last. The next is the last.
    pub tasks: Vec<Task>,
    /// The place of the latest recording, by the passive edge's kind and then the active edge's.
    table: Vec<Vec<u32>>,
    /// How many rows of the table this sentence has used, and how many cells.
    rows: usize,
    cells: usize,
    recordings: Vec<Recording>,
    effects: Vec<Effect>,
    begun: Option<Begun>,
    has_read_a: Cell<bool>,
    has_read_c: Cell<bool>,
}

impl Repeats {
    pub fn reset(&mut self, vertices: usize) {
        self.kinds.reset(vertices);
        self.tasks.clear();
        self.table[..self.rows].iter_mut().for_each(Vec::clear);
        (self.rows, self.cells) = (0, 0);
        self.recordings.clear();
        self.effects.clear();
        self.begun = None;
    }

    pub fn bytes(&self) -> usize {
        self.cells * size_of::<u32>() + size_of_val(&self.recordings[..]) + size_of_val(&self.effects[..])
    }

    #[inline]
    fn find(&self, task: Task, vertices: Vertices) -> Option<&Recording> {
        let place = *self.table.get(self.kinds.number_of(task.passive))?.get(self.kinds.number_of(task.active))?;
        let recording = self.recordings.get(place as usize)?;
        (recording.a.is_none_or(|a| a == vertices.a) && recording.c.is_none_or(|c| c == vertices.c))
            .then_some(recording)
    }

    #[inline]
    fn insert(&mut self, task: Task, recording: Recording) {
        let (row, column) = (self.kinds.number_of(task.passive), self.kinds.number_of(task.active));
        if row >= self.rows {
            self.rows = row + 1;
            self.table.resize_with(self.table.len().max(self.rows), Vec::new);
        }
        let row = &mut self.table[row];
        if column >= row.len() {
            self.cells += column + 1 - row.len();
            row.resize(column + 1, NO_RECORDING);
        }
        row[column] = self.recordings.len() as u32;
        self.recordings.push(recording);
    }
}

impl<H: Hooks> ChartBuilder<'_, H> {
    #[inline]
    pub fn note_vertex_read(&self, vertex: Vertex) {
        match vertex {
            Vertex::A => self.scratch.repeats.has_read_a.set(true),
            Vertex::C => self.scratch.repeats.has_read_c.set(true),
            Vertex::B | Vertex::Last => {}
        }
    }

    /// Repeats the waiting tasks until one must be run. That one is queued and recorded. Returns whether there was one.
    #[inline]
    pub(super) fn repeat_tasks(&mut self) -> Result<bool, Limit> {
        while let Some(task) = self.scratch.repeats.tasks.pop() {
            let active = self.edge(task.active);
            let vertices = Vertices { a: active.start, b: active.stop, c: self.edge(task.passive).stop };
            let repeats = &mut self.scratch.repeats;
            if let Some(recording) = repeats.find(task, vertices)
                && self.chart.edges.len() + recording.effects.len() <= self.settings.limits.edges as usize
                && self.budget.try_spend(recording.steps)
            {
                let Recording { effects, branches, .. } = recording.clone();
                for place in effects {
                    self.repeat_effect(self.scratch.repeats.effects[place as usize], task, vertices)?;
                }
                self.skip_tasks(branches);
                continue;
            }
            let (first_effect, first_branch) = (repeats.effects.len() as u32, self.chart.stats.tasks);
            repeats.begun = Some(Begun { task, vertices, first_effect, first_branch, budget: self.budget });
            self.scratch.agenda.push(task);
            return Ok(true);
        }
        Ok(false)
    }

    #[inline]
    fn repeat_effect(&mut self, effect: Effect, task: Task, Vertices { a, b, c }: Vertices) -> Result<(), Limit> {
        let Effect { edge: like, role, rule, note, builder } = effect;
        let origin = Origin { active: task.active, passive: task.passive, role, rule, note };
        let like_edge = self.edge(like);
        let (start, stop) = match role {
            Role::Joined => (a, c),
            Role::Lookahead => (a, b),
            Role::Predicted if like_edge.start != b => (a, a),
            // It is the same edge, and costs nothing.
            Role::Predicted => {
                self.chart.links.push(origin.link_to(like));
                return Ok(());
            }
        };
        let creator = builder.checked_sub(1).map_or(task.id, |branch| self.chart.stats.tasks.saturating_add(branch));
        let edge = EdgeData { start, stop, creator, ..*like_edge };
        let (id, is_new) = self.find_or_add(&edge)?;
        self.chart.links.push(origin.link_to(id));
        self.offer_to_beam(id, &edge, is_new, &origin);
        Ok(())
    }

    /// Notes that the running task built the edge `id`.
    #[inline]
    pub(super) fn record_effect(&mut self, id: EdgeId, origin: &Origin) {
        let repeats = &mut self.scratch.repeats;
        let Some(begun) = &repeats.begun else { return };
        let builder = self.creator.checked_sub(begun.first_branch).map_or(0, |branch| branch + 1);
        repeats.effects.push(Effect { edge: id, role: origin.role, rule: origin.rule, note: origin.note, builder });
    }

    /// A repeat copies the chart's edge. So the recording is dropped if that, the like of `built`, may be printed differently.
    #[inline]
    pub(super) fn check_recorded_like(&mut self, like: EdgeId, built: &EdgeData) {
        let is_identical = self.chart.arena.are_identical(built.structure, self.edge(like).structure)
            && (built.action.is_none() || fresh_rule(built, &self.chart).is_some());
        if !is_identical {
            self.scratch.repeats.begun = None;
        }
    }

    #[inline]
    pub(super) fn end_recording(&mut self) {
        let repeats = &mut self.scratch.repeats;
        let (has_read_a, has_read_c) = (repeats.has_read_a.take(), repeats.has_read_c.take());
        if let Some(Begun { task, vertices, first_effect, first_branch, budget }) = repeats.begun.take()
            && let Some(steps) = self.budget.spent_since(budget)
        {
            let recording = Recording {
                a: has_read_a.then_some(vertices.a),
                c: has_read_c.then_some(vertices.c),
                effects: first_effect..repeats.effects.len() as u32,
                branches: self.chart.stats.tasks - first_branch,
                steps,
            };
            repeats.insert(task, recording);
        }
    }
}
