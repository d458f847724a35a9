//! The fundamental rule: each pair of an active edge and a passive edge after it makes a task.

use super::ChartBuilder;
use super::agenda::{Agenda, Task};
use super::beam::Waiting;
use super::pairs::Pairs;
use crate::engine::chart::{Chart, Contents, EdgeData, EdgeId, has_value};
use crate::engine::hooks::Hooks;
use crate::engine::limits::Limit;
use crate::engine::observer::Event;
use crate::engine::stack::Action;
use crate::grammar::plan::{FilterNames, Guard, Plan, Shortcut, Signature};
use crate::grammar::{Filter, Grammar, SUCCEEDED};
use crate::input::Sentence;
use crate::syntax::tree::Beam;

/// An active edge, with what it asks of a passive one.
#[derive(Clone, Copy)]
struct WaitingEdge {
    id: EdgeId,
    filter_names: FilterNames,
    guard: Guard,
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

impl<H: Hooks> ChartBuilder<'_, H> {
    /// Makes the tasks of a new edge and those that it meets. `beam` may keep it apart from some.
    #[inline(always)]
    pub(super) fn apply_fundamental_rule(
        &mut self,
        id: EdgeId,
        edge: &EdgeData,
        beam: Option<Beam>,
    ) -> Result<(), Limit> {
        let pairs = match &edge.action {
            Some(action) => self.meet_passive_edges(self.waiting_edge(id, action), edge.stop, beam),
            None => self.meet_active_edges(self.passive_edge(id, edge), edge.start, beam),
        };
        self.spend(pairs as u32)
    }

    #[inline(always)]
    fn waiting_edge(&self, id: EdgeId, action: &Action) -> WaitingEdge {
        let filter_names = if self.takes(Shortcut::QuickCheck) {
            self.plan.probes.filter_names(action.filter)
        } else {
            FilterNames::UNKNOWN
        };
        let guard =
            if self.takes(Shortcut::DoomedTasks) { self.guard_of(self.plan, action) } else { Guard::ADMITS_ALL };
        WaitingEdge { id, filter_names, guard }
    }

    #[inline(always)]
    fn passive_edge(&self, id: EdgeId, edge: &EdgeData) -> PassiveEdge {
        let signature = if self.takes(Shortcut::QuickCheck) { self.probe(self.plan, edge) } else { Signature::UNKNOWN };
        PassiveEdge { id, signature }
    }

    /// Lets the newest active edge that stops at `vertex` meet only passive edges with one of these keys.
    #[inline]
    pub(super) fn require_keys(&mut self, vertex: u32, keys: u64) {
        if let Some(newest) = self.scratch.vertices[vertex as usize].incoming_active.last_mut() {
            newest.guard.required_keys &= keys;
        }
    }

    /// Whether the guards of the full plan would let these two edges make a task.
    pub(super) fn guards_admit(&self, active: EdgeId, passive: EdgeId) -> bool {
        let plan = &self.grammar.plan;
        self.guard_of(plan, self.edge(active).expect_action()).admits(&self.probe(plan, self.edge(passive)))
    }

    #[inline]
    fn guard_of(&self, plan: &Plan, action: &Action) -> Guard {
        plan.guards.guard(action.next, self.chart.frames.get(action.frame).quiet)
    }

    #[inline(always)]
    fn probe(&self, plan: &Plan, passive: &EdgeData) -> Signature {
        let arena = &self.chart.arena;
        plan.probes.signature(arena, arena.content(passive.structure.root()))
    }

    /// Returns how many edges it met.
    #[inline(always)]
    fn meet_passive_edges(&mut self, active: WaitingEdge, vertex: u32, beam: Option<Beam>) -> usize {
        let (edges, mut maker) = self.task_maker(vertex);
        edges.incoming_active.push(active);
        maker.make_tasks(edges.outgoing_passive.iter().map(|passive| (&active, passive)), beam)
    }

    /// Returns how many edges it met.
    #[inline(always)]
    fn meet_active_edges(&mut self, passive: PassiveEdge, vertex: u32, beam: Option<Beam>) -> usize {
        self.set_signature(passive.id, passive.signature);
        let (edges, mut maker) = self.task_maker(vertex);
        edges.outgoing_passive.push(passive);
        maker.make_tasks(edges.incoming_active.iter().map(|active| (active, &passive)), beam)
    }

    #[inline]
    pub(super) fn set_signature(&mut self, passive: EdgeId, signature: Signature) {
        let (signatures, place) = (&mut self.scratch.signatures, passive.0 as usize);
        if place >= signatures.len() {
            signatures.resize(place + 1, Signature::UNKNOWN);
        }
        signatures[place] = signature;
    }

    #[inline]
    fn task_maker(&mut self, vertex: u32) -> (&mut Vertex, TaskMaker<'_, H>) {
        let ChartBuilder { grammar, sentence, chart, scratch, creator, hooks, .. } = self;
        let maker = TaskMaker {
            grammar,
            sentence,
            chart,
            agenda: &mut scratch.agenda,
            waiting: &scratch.waiting,
            pairs: &scratch.pairs,
            creator: *creator,
            hooks,
        };
        (&mut scratch.vertices[vertex as usize], maker)
    }
}

/// The parts of the builder that making tasks needs, so that a vertex can be read meanwhile.
struct TaskMaker<'b, H> {
    grammar: &'b Grammar,
    sentence: &'b Sentence,
    chart: &'b mut Contents,
    agenda: &'b mut Agenda,
    waiting: &'b Waiting,
    pairs: &'b Pairs,
    creator: u32,
    hooks: &'b mut H,
}

impl<H: Hooks> TaskMaker<'_, H> {
    /// Each pair that passes its filter takes a task number, and is queued unless it is doomed. Returns how many pairs there were.
    #[inline(always)]
    fn make_tasks<'a>(
        &mut self,
        pairs: impl ExactSizeIterator<Item = (&'a WaitingEdge, &'a PassiveEdge)>,
        beam: Option<Beam>,
    ) -> usize {
        // A task's number follows from its pair's place, so that a doomed one needs no counting.
        let (first, count, mut filtered, mut apart) = (self.chart.stats.tasks, pairs.len(), 0, 0);
        for (place, (active, passive)) in pairs.enumerate() {
            if beam.is_some_and(|beam| self.keeps_apart(active.id, passive.id, beam)) {
                apart += 1;
            } else if !self.passes_filter(active, passive) {
                filtered += 1;
            } else if active.guard.admits(&passive.signature) {
                self.queue(first.saturating_add((place - filtered - apart) as u32), active.id, passive.id);
            }
        }
        self.chart.stats.tasks = first.saturating_add((count - filtered - apart) as u32);
        self.chart.stats.filtered_pairs += filtered as u64;
        count
    }

    /// A passive edge of the input is never kept apart, since rules also look ahead at words.
    #[inline(always)]
    fn keeps_apart(&self, active: EdgeId, passive: EdgeId, beam: Beam) -> bool {
        let Some(most) = beam.pair.filter(|_| passive.0 >= self.chart.initial_edges) else { return false };
        self.pairs.keeps_apart(self.waiting.candidate(active), self.waiting.candidate(passive), most, beam)
    }

    #[inline(always)]
    fn queue(&mut self, id: u32, active: EdgeId, passive: EdgeId) {
        let task = Task { id, creator: self.creator, active, passive, branch: None };
        self.agenda.push(task);
        if let Some(observer) = self.hooks.observer() {
            self.chart.stats.tasks = id.saturating_add(1);
            let chart = Chart { grammar: self.grammar, sentence: self.sentence, contents: self.chart };
            observer.observe(chart, &Event::Queued { task, frame: self.chart.edge(active).expect_action().frame });
        }
    }

    #[inline(always)]
    fn passes_filter(&mut self, active: &WaitingEdge, passive: &PassiveEdge) -> bool {
        let chart = Chart { grammar: self.grammar, sentence: self.sentence, contents: self.chart };
        debug_assert!(
            active.filter_names == FilterNames::UNKNOWN
                || active.filter_names.any_in(&passive.signature)
                    == run_filter(chart, self.chart.edge(active.id).expect_action().filter, passive.id),
            "the quick check disagrees with a filter"
        );
        active.filter_names.any_in(&passive.signature)
            || (active.filter_names == FilterNames::UNKNOWN && try_filter(chart, self.hooks, active.id, passive.id))
    }
}

#[inline(never)]
fn try_filter(chart: Chart<'_>, hooks: &mut impl Hooks, active: EdgeId, passive: EdgeId) -> bool {
    let filter = chart.contents.edge(active).expect_action().filter;
    if filter.entry == SUCCEEDED {
        return true;
    }
    let passed = run_filter(chart, filter, passive)
        || hooks.intervener().is_some_and(|it| it.lets_through(chart, active, passive));
    if let Some(observer) = hooks.observer() {
        observer.observe(chart, &Event::Filter { active, passive, passed });
    }
    passed
}

fn run_filter(chart: Chart<'_>, filter: Filter, passive: EdgeId) -> bool {
    let arena = &chart.contents.arena;
    let root = arena.content(chart.contents.edge(passive).structure.root());
    let mut at = filter.entry;
    loop {
        let node = chart.grammar.node(at);
        let Some(name) = node.expr.tested_attribute() else { return at == SUCCEEDED };
        at = if has_value(arena.get(root, name)) { node.on_success } else { node.on_failure };
    }
}
