//! Parses the sentence again with one thing changed, to see whether that was all that was wrong.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Inquiry;
use super::answer::mention;
use super::derivation::Derivations;
use super::goal::{Goal, categories};
use super::memory::{Outline, Phrase, TrialMemory};
use super::record::{Call, Operand, argument_calls, calls_to};
use super::weighted::{SideEffect, Slash, contenders};
use crate::engine::{Chart, Decision, Edge, EdgeId, Intervener, Link, Parser, Task};
use crate::grammar::{Grammar, RuleId};
use crate::input::Sentence;
use crate::sorting::Sorting;
use crate::source::Span;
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
    /// Where it is made. `None` for a start, which is made in no one line.
    pub fn place(&self, grammar: &Grammar) -> Option<Span> {
        match *self {
            Change::Reverse { node, .. }
            | Change::Unify(node)
            | Change::TryNext(node)
            | Change::Store(node)
            | Change::StoreAt(node) => Some(grammar.node(node).span),
            Change::Comma(slash) => Some(grammar.node(slash.right).span),
            Change::DropFilter(rule) => Some(grammar.rule_at(rule).span),
            Change::Start(_) => None,
        }
    }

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

    pub fn run(&mut self, change: &Change) -> Effect {
        let (goal, is_weighted) = (self.goal, self.original.grammar.is_weighted);
        let key = (change.clone(), if let Change::Start(_) = change { goal.span.clone() } else { 0..0 });
        let miss =
            |outline: &Outline| Effect { longest_new_phrase: outline.longest_new_phrase(goal), ..Effect::default() };
        let is_built = goal.name().is_some_and(|name| self.categories.contains(&(name.to_owned(), goal.span.clone())));
        if let Some(outline) =
            self.memory.outlines.borrow().get(&key).filter(|it| !it.may_reach(goal, is_weighted, is_built))
        {
            // The same trials are run as if none were remembered, so that the answer is the same.
            self.work += outline.work;
            return miss(outline);
        }
        let mut trial = Trial { change, span: goal.span.clone(), changed: FxHashSet::default() };
        let (chart, _) = self.parser.run_with_intervener(self.original.sentence, &mut trial);
        self.memory.count_parse(chart);
        let is_new = |edge: &Edge<'_>| !self.phrases.contains(&mention(&edge.label(), &edge.vertices()));
        let mut outline = Outline::of(chart);
        for edge in chart.passive_edges().filter(|edge| !edge.is_initial()) {
            let phrase = Phrase::of(edge);
            let is_known = |category: &String| self.categories.contains(&(category.clone(), phrase.span.clone()));
            if phrase.categories.is_empty() || !phrase.categories.iter().all(is_known) {
                outline.new_labels.extend(is_new(&edge).then(|| edge.vertices()));
                outline.new_phrases.push(phrase);
            }
        }
        self.work += outline.work;
        let miss = miss(&outline);
        self.memory.outlines.borrow_mut().insert(key, outline);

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
