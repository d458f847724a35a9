//! Repeated tasks: under a beam, a task whose two edges are like those of an earlier one does what that did.
//!
//! A long sentence has the same state and the same phrase over many spans: a verb phrase that waits after each of its
//! possible ends, and a noun phrase with and without what follows it. Most tasks then differ only in their vertices.
//! So the first is recorded, together with the branches that it forks into, and the others add its edges at their own spans.
//!
//! A repeat leaves the edges, links and task numbers that running it would have. A task sees only its two
//! structures, its stack and its vertices. Edges of one [kind](Kinds) have the same structure, word for word, and the same
//! stack. The key tells which vertices are equal, and a recording is used only where those that it read are the same.
//! Under a beam a new edge waits and makes no task, so with a stack for an agenda nothing runs between a task and its branches.
//!
//! A repeat pays the steps that were recorded. One that might meet a limit is run instead, so that the error names its rule.

use std::cell::Cell;
use std::ops::Range;

use super::kinds::{Kind, Kinds};
use super::{ChartBuilder, Origin, Task};
use crate::engine::chart::{EdgeData, EdgeId, Role};
use crate::engine::limits::{Budget, Limit};
use crate::engine::observer::Observer;
use crate::syntax::tree::Vertex;
use rustc_hash::FxHashMap;

/// The active edge goes from A to B, and the passive edge from B to C.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Vertices {
    pub a: u32,
    pub b: u32,
    pub c: u32,
}

/// Which of `!a`, `!b` and `!c` a task has used as a value, as a bit for each.
#[derive(Clone, Copy, Default)]
struct VerticesRead(u8);

impl VerticesRead {
    #[inline]
    fn with(self, vertex: Vertex) -> VerticesRead {
        VerticesRead(self.0 | 1 << vertex as u8)
    }

    #[inline]
    fn agree(self, one: Vertices, other: Vertices) -> bool {
        let is_unread = |vertex: Vertex| self.0 & 1 << vertex as u8 == 0;
        (is_unread(Vertex::A) || one.a == other.a)
            && (is_unread(Vertex::B) || one.b == other.b)
            && (is_unread(Vertex::C) || one.c == other.c)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    active: Kind,
    passive: Kind,
    /// Whether A is B, B is C, and C is the last vertex. That settles any comparison of two vertices.
    equal_vertices: [bool; 3],
}

/// What a task and its branches did.
#[derive(Clone)]
struct Recording {
    vertices: Vertices,
    read: VerticesRead,
    effects: Range<u32>,
    /// How many task numbers its branches took.
    branches: u32,
    steps: u32,
}

/// An edge that was built.
#[derive(Clone, Copy)]
struct Effect {
    /// With the span that it had last, where it became `id`.
    edge: EdgeData,
    id: EdgeId,
    origin: Origin,
    starts_at_b: bool,
    /// Which of the task's branches built it, in the order of their numbers.
    branch: Option<u32>,
}

/// A task that is being recorded, and how things stood when it began.
struct Begun {
    key: Key,
    vertices: Vertices,
    first_effect: u32,
    first_branch: u32,
    budget: Budget,
}

#[derive(Default)]
pub struct Repeats {
    pub kinds: Kinds,
    /// The tasks of the edge that was let in last. The next is the last.
    pub tasks: Vec<Task>,
    /// The latest for each key.
    recordings: FxHashMap<Key, Recording>,
    effects: Vec<Effect>,
    begun: Option<Begun>,
    read: Cell<VerticesRead>,
}

impl Repeats {
    pub fn clear(&mut self) {
        self.kinds.clear();
        self.tasks.clear();
        self.recordings.clear();
        self.effects.clear();
        self.begun = None;
    }

    pub fn bytes(&self) -> usize {
        self.recordings.len() * size_of::<(Key, Recording)>() + size_of_val(&self.effects[..])
    }
}

impl<O: Observer> ChartBuilder<'_, O> {
    #[inline(always)]
    pub fn note_vertex_read(&self, vertex: Vertex) {
        self.scratch.repeats.read.update(|read| read.with(vertex));
    }

    /// Repeats the waiting tasks until one must be run. That one is queued and recorded. Returns whether there was one.
    #[inline(never)]
    pub(super) fn repeat_tasks(&mut self) -> Result<bool, Limit> {
        self.end_recording();
        while let Some(task) = self.scratch.repeats.tasks.pop() {
            let active = self.edge(task.active);
            let vertices @ Vertices { a, b, c } =
                Vertices { a: active.start, b: active.stop, c: self.edge(task.passive).stop };
            let repeats = &mut self.scratch.repeats;
            let key = Key {
                active: repeats.kinds.of(task.active),
                passive: repeats.kinds.of(task.passive),
                equal_vertices: [a == b, b == c, c == self.sentence.positions],
            };
            if let Some(recording) = repeats.recordings.get(&key)
                && recording.read.agree(recording.vertices, vertices)
                && self.chart.edges.len() + recording.effects.len() <= self.settings.limits.edges as usize
                && self.budget.try_spend(recording.steps)
            {
                let Recording { effects, branches, .. } = recording.clone();
                for effect in effects {
                    self.repeat_effect(effect as usize, task, vertices)?;
                }
                self.skip_tasks(branches);
                continue;
            }
            let (first_effect, first_branch) = (repeats.effects.len() as u32, self.chart.stats.tasks);
            repeats.begun = Some(Begun { key, vertices, first_effect, first_branch, budget: self.budget });
            repeats.read.take();
            self.scratch.agenda.push(task);
            return Ok(true);
        }
        Ok(false)
    }

    #[inline(always)]
    fn repeat_effect(&mut self, place: usize, task: Task, Vertices { a, b, c }: Vertices) -> Result<(), Limit> {
        let Effect { mut edge, mut id, origin, starts_at_b, branch } = self.scratch.repeats.effects[place];
        let span = match origin.role {
            Role::Joined => (a, c),
            Role::Lookahead => (a, b),
            Role::Predicted if starts_at_b => (b, b),
            Role::Predicted => (a, a),
        };
        let mut is_new = false;
        if span != (edge.start, edge.stop) {
            (edge.start, edge.stop) = span;
            edge.creator = branch.map_or(task.id, |branch| self.chart.stats.tasks.saturating_add(branch));
            (id, is_new) = self.find_or_add(&edge)?;
            let effect = &mut self.scratch.repeats.effects[place];
            (effect.edge.start, effect.edge.stop, effect.id) = (edge.start, edge.stop, id);
        }
        let origin = Origin { active: task.active, passive: task.passive, ..origin };
        self.chart.links.push(origin.link_to(id));
        self.offer_to_beam(id, &edge, is_new, &origin);
        Ok(())
    }

    /// Notes that the running task built `edge`, and that the chart has it or its like as `id`.
    #[inline(always)]
    pub(super) fn record_effect(&mut self, id: EdgeId, edge: &EdgeData, origin: &Origin) {
        let Some(begun) = &self.scratch.repeats.begun else { return };
        let (mut edge, known) = (*edge, self.chart.edge(id).structure);
        // The like may have its attributes in another order, which a new edge must not take over.
        if self.chart.arena.are_identical(edge.structure, known) {
            edge.structure = known;
        } else {
            self.chart.arena.protect_all();
        }
        self.chart.frames.capture_all();
        let (starts_at_b, branch) = (edge.start == begun.vertices.b, edge.creator.checked_sub(begun.first_branch));
        self.scratch.repeats.effects.push(Effect { edge, id, origin: *origin, starts_at_b, branch });
    }

    #[inline(always)]
    fn end_recording(&mut self) {
        let repeats = &mut self.scratch.repeats;
        let Some(Begun { key, vertices, first_effect, first_branch, budget }) = repeats.begun.take() else { return };
        let Some(steps) = self.budget.spent_since(budget) else {
            return repeats.effects.truncate(first_effect as usize);
        };
        let (effects, branches) = (first_effect..repeats.effects.len() as u32, self.chart.stats.tasks - first_branch);
        repeats.recordings.insert(key, Recording { vertices, read: repeats.read.get(), effects, branches, steps });
    }
}
