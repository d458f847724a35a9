//! Parses the sentence again with one thing changed, to see whether that was all that was wrong.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Inquiry;
use super::answer::mention;
use super::derivation::Derivations;
use super::goal::{Goal, categories};
use super::question::Subject;
use super::record::{Call, Operand, argument_calls, calls_to};
use super::weighted::{SideEffect, Slash, contenders};
use crate::engine::{Chart, Decision, Edge, EdgeId, Intervener, Link, Parser, Task};
use crate::grammar::RuleId;
use crate::input::Sentence;
use crate::sorting::Sorting;
use crate::syntax::tree::ExprId;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Change {
    /// An operation has the opposite outcome, wherever it sees these arguments and values.
    Reverse { node: ExprId, calls: Vec<Call>, operands: Vec<Operand> },
    /// A `=` is a `:=:`.
    Unify(ExprId),
    /// The alternative after this call, `store` or `process` runs although that succeeded.
    TryNext(ExprId),
    /// This `/` is a `,`.
    Comma(Slash),
    /// This rule's filter lets everything through.
    DropFilter(RuleId),
    /// A rule is started at every vertex of the span.
    Start(RuleId),
    /// The tasks that begin at this operation end with `store`.
    Store(ExprId),
    /// This `minorstore` or `advance` does a `store` as well.
    StoreAt(ExprId),
}

impl Change {
    /// The chart of another sentence, as far as it gets. No rule is started in it.
    pub fn parse_with<'p>(&self, parser: &'p mut Parser<'_>, sentence: &'p Sentence) -> Chart<'p> {
        parser.run_with_intervener(sentence, &mut Trial { change: self, span: 0..0, changed: FxHashSet::default() }).0
    }
}

/// What a change led to.
#[derive(Clone, Default)]
pub struct Effect {
    pub reaches_goal: bool,
    /// The spans of the passive edges at which the goal needed the change. For a start, its vertices.
    pub needed_at: Vec<Range<u32>>,
    /// The new phrases that the goal is made of, the largest first.
    pub missing: Vec<String>,
    /// The length of the longest new phrase within the goal's span.
    pub longest_new_phrase: u32,
    /// In a weighted grammar: the best analysis is then as the goal wants it, and costs less than it did.
    pub cheapens_the_best: bool,
    /// On the examples of its costs. Only the likeliest changes are tried on those.
    pub side_effect: Option<SideEffect>,
}

/// What a change was seen to build, so that a later question about the sentence need not try it for nothing.
struct Built {
    /// The categories and spans of the passive edges that are new, and whether their labels are new there too.
    phrases: Vec<(Vec<String>, Range<u32>, bool)>,
    work: usize,
}

#[derive(Default)]
pub struct TrialMemory {
    built: RefCell<FxHashMap<Change, Built>>,
    tasks: Cell<u64>,
}

/// A task runs about so many operations.
const OPERATIONS_PER_TASK: u64 = 4;

impl TrialMemory {
    pub fn work(&self) -> u64 {
        OPERATIONS_PER_TASK * self.tasks.get()
    }
}

struct Trial<'a> {
    change: &'a Change,
    span: Range<u32>,
    /// The pairs of edges whose tasks it changed.
    changed: FxHashSet<(EdgeId, EdgeId)>,
}

impl Intervener for Trial<'_> {
    fn may_reverse(&self, at: ExprId) -> bool {
        matches!(self.change, Change::Reverse { node, .. } | Change::Unify(node) if *node == at)
    }

    fn reverses(&mut self, chart: Chart<'_>, decision: &Decision) -> bool {
        let applies = match self.change {
            Change::Reverse { node, calls, operands } => {
                *operands == Operand::all_of(&decision.evidence)
                    && calls == argument_calls(chart.grammar, *node, &calls_to(chart, decision.frame))
            }
            _ => true,
        };
        self.note(applies, decision.task.active, decision.task.passive) && matches!(self.change, Change::Reverse { .. })
    }

    fn unifies_at(&self, node: ExprId) -> bool {
        *self.change == Change::Unify(node)
    }

    fn lets_through(&mut self, chart: Chart<'_>, active: EdgeId, passive: EdgeId) -> bool {
        let action = chart.edge(active).data().action;
        self.note(action.is_some_and(|action| *self.change == Change::DropFilter(action.filter.rule)), active, passive)
    }

    fn stores_at_end(&mut self, chart: Chart<'_>, task: Task) -> bool {
        let action = chart.edge(task.active).data().action;
        self.note(action.is_some_and(|action| *self.change == Change::Store(action.next)), task.active, task.passive)
    }

    fn fails_after(&mut self, task: Task, node: ExprId) -> bool {
        self.note(*self.change == Change::TryNext(node), task.active, task.passive)
    }

    fn goes_on_at(&mut self, chart: Chart<'_>, task: Task, node: ExprId, next: ExprId) -> Option<ExprId> {
        let Change::Comma(slash) = self.change else { return None };
        slash.as_comma(chart.grammar, node, next).filter(|_| self.note(true, task.active, task.passive))
    }

    fn stores_at(&mut self, task: Task, node: ExprId) -> bool {
        self.note(*self.change == Change::StoreAt(node), task.active, task.passive)
    }

    fn extra_start(&self) -> Option<(RuleId, Range<u32>)> {
        if let Change::Start(rule) = self.change { Some((*rule, self.span.clone())) } else { None }
    }
}

impl Trial<'_> {
    fn note(&mut self, applies: bool, active: EdgeId, passive: EdgeId) -> bool {
        if applies {
            self.changed.insert((active, passive));
        }
        applies
    }
}

/// Runs trials against one finished chart.
pub struct Trials<'a> {
    parser: Parser<'a>,
    original: Chart<'a>,
    goal: &'a Goal,
    memory: &'a TrialMemory,
    /// The passive edges of the original, by label and span.
    phrases: FxHashSet<String>,
    /// The same by each of their categories.
    categories: FxHashSet<(String, Range<u32>)>,
    /// Whether a change must make the best analysis as the goal wants it. Else it is enough to build the edge.
    must_win: bool,
    /// The tasks of all trials so far.
    pub work: usize,
}

impl<'a> Trials<'a> {
    /// A change can set a grammar looping, so a trial may do only some times the original's work.
    pub fn new(parser: &'a Parser<'_>, inquiry: &Inquiry<'a>, goal: &'a Goal) -> Trials<'a> {
        let (original, mut limits) = (inquiry.chart, parser.limits());
        limits.steps = limits.steps.min(20 * inquiry.record.operations.len() as u64 + 100_000);
        limits.edges = limits.edges.min(10 * original.edges().len() as u32 + 1000);
        let with_span = |edge: Edge<'a>| categories(edge).map(move |category| (category.into_owned(), edge.vertices()));
        Trials {
            parser: parser.another().with_limits(limits),
            original,
            goal,
            memory: inquiry.trials,
            phrases: original.passive_edges().map(|edge| mention(&edge.label(), &edge.vertices())).collect(),
            categories: original.passive_edges().flat_map(with_span).collect(),
            must_win: original.grammar.is_weighted && goal.edge_in(original).is_some(),
            work: 0,
        }
    }

    /// The effect of a change that is known not to build the edge.
    fn remembered(&mut self, change: &Change) -> Option<Effect> {
        let (goal, memory) = (self.goal, self.memory.built.borrow());
        let Subject::Category(name) = &goal.subject else { return None };
        // A parse needs more than its category, and where a rule is started depends on the question.
        let is_known =
            !self.must_win && goal.len() < self.original.sentence.positions && !matches!(change, Change::Start(_));
        let built = memory.get(change).filter(|_| is_known)?;
        if built.phrases.iter().any(|(categories, span, _)| *span == goal.span && categories.contains(name)) {
            return None;
        }
        self.work += built.work;
        Some(missed(built, goal))
    }

    pub fn run(&mut self, change: &Change) -> Effect {
        if let Some(effect) = self.remembered(change) {
            return effect;
        }
        let (goal, mut trial) =
            (self.goal, Trial { change, span: self.goal.span.clone(), changed: FxHashSet::default() });
        let (chart, _) = self.parser.run_with_intervener(self.original.sentence, &mut trial);
        let is_new = |edge: &Edge<'_>| !self.phrases.contains(&mention(&edge.label(), &edge.vertices()));
        let phrases = chart.passive_edges().filter(|edge| !edge.is_initial()).filter_map(|edge| {
            let own: Vec<String> = categories(edge).map(String::from).collect();
            let is_known =
                !own.is_empty() && own.iter().all(|it| self.categories.contains(&(it.clone(), edge.vertices())));
            (!is_known).then(|| (own, edge.vertices(), is_new(&edge)))
        });
        let built = Built { phrases: phrases.collect(), work: chart.tasks() + chart.edges().len() };
        self.work += built.work;
        self.memory.tasks.set(self.memory.tasks.get() + built.work as u64);
        let miss = missed(&built, goal);
        self.memory.built.borrow_mut().insert(change.clone(), built);

        let is_weighted = chart.grammar.is_weighted;
        let reached = match goal.is_negated {
            // To lose the phrase is no way to be rid of its alarm.
            true => goal.clean_edge_in(chart).filter(|edge| edge.vertices().len() >= goal.len() as usize),
            false => goal.edge_in(chart),
        };
        let Some(reached) = reached else { return miss };
        let is_cheaper = chart.report_cost() < self.original.report_cost();
        // Nor is it to make the faulty analysis impossible, so that a worse one wins.
        let wins = is_weighted && if goal.is_negated { is_cheaper } else { goal.is_in_best(chart) };
        if self.must_win && !wins {
            return miss;
        }
        let reached = if wins { contenders(chart, goal).first().copied().unwrap_or(reached) } else { reached };
        let links = Derivations::of(chart).all_links(reached.id);
        let is_changed = |link: &&Link| match change {
            Change::Start(rule) => {
                let active = chart.edge(link.active);
                active.is_initial()
                    && active.data().action.is_some_and(|it| chart.contents.frames.get(it.frame).rule == *rule)
            }
            _ => trial.changed.contains(&(link.active, link.passive)),
        };
        let needed_at: Vec<_> =
            links.iter().filter(is_changed).map(|link| chart.edge(link.passive).vertices()).collect();
        let mut new_phrases: Vec<_> =
            links.iter().map(|link| chart.edge(link.edge)).filter(|edge| !edge.is_active() && is_new(edge)).collect();
        // Only the line of phrases that leads down to the change.
        new_phrases.retain(|edge| {
            needed_at.first().is_none_or(|at| edge.vertices().start <= at.start && at.start < edge.vertices().end)
        });
        new_phrases.retain(|edge| !is_weighted || goal.contains(&edge.vertices()));
        new_phrases.order_by_key(|edge| std::cmp::Reverse((edge.vertices().len(), edge.id)));
        let mut missing: Vec<String> =
            new_phrases.iter().map(|edge| mention(&edge.label(), &edge.vertices())).collect();
        missing.dedup();
        let cheapens_the_best = wins && is_cheaper;
        Effect {
            reaches_goal: true,
            needed_at,
            missing,
            longest_new_phrase: goal.len(),
            cheapens_the_best,
            side_effect: None,
        }
    }
}

/// The effect of a change that does not reach the goal.
fn missed(built: &Built, goal: &Goal) -> Effect {
    let within = built.phrases.iter().filter(|(_, span, has_new_label)| *has_new_label && goal.contains(span));
    Effect { longest_new_phrase: within.map(|(_, span, _)| span.len() as u32).max().unwrap_or(0), ..Effect::default() }
}
