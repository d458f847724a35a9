//! Orders the suspects. The weights are measured by `tests/why_mutations.rs`.

use std::cmp::Reverse;
use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Inquiry;
use super::goal::Goal;
use super::question::Subject;
use super::record::{Found, Operation};
use super::suspects::{Identity, Occasion, Suspect};
use super::trial::{Change, Trials};
use super::weighted::SideEffect;
use super::weighted::signs::{LIKELY, WORTH_TRYING_ON_EXAMPLES};
use crate::engine::{Outcome, Parser};
use crate::grammar::{Grammar, SUCCEEDED};
use crate::report::CATEGORY;
use crate::sorting::Sorting;
use crate::symbol::Symbol;
use crate::syntax::tree::{Expr, ExprId, Step, Term};

/// Trials stop after this many, or after this many tasks in all. The likeliest suspects are tried first.
const MOST_TRIALS: usize = 500;
const MOST_TRIAL_TASKS: usize = 3_000_000;
const MOST_TRIALS_ON_EXAMPLES: usize = 15;

/// Undoing it gives what was asked for.
const IS_ENOUGH: i32 = 100;
/// Undoing it gives a new phrase, times the share of the span that this covers.
const NEW_PHRASE: i32 = 30;
/// A name stands only once and is nearly another, or `=` tests what nothing has set.
const LOOKS_LIKE_SLIP: i32 = 110;
/// It went the same way every time in this sentence.
const NEVER_GOES_OTHERWISE: i32 = 12;
/// The attempt's share of the span.
const REACH: i32 = 20;
/// Telling categories apart is what most tests are there for.
const ORDINARY_DISPATCH: i32 = -8;
/// A test that succeeds, and so keeps an alternative from being tried.
const IS_SUCCESS: i32 = -35;
const OUTSIDE_SPAN: i32 = -25;
/// The other outcome leads straight to a line that names the error code.
const LEADS_TO_ALARM: i32 = 60;
/// The least score that is shown once some change is enough.
const BESIDE_ENOUGH: i32 = 45;

/// What the scores of one question need to know.
struct Scorer<'a> {
    inquiry: &'a Inquiry<'a>,
    goal: &'a Goal,
    /// The operations and filters that have gone both ways.
    varied: FxHashSet<Identity>,
    /// For an alarm: how many steps each operation is from one that names its code.
    distances: FxHashMap<ExprId, i32>,
}

impl Inquiry<'_> {
    /// Best first, and one for each entry.
    pub(super) fn rank(&self, parser: &Parser<'_>, goal: &Goal, mut suspects: Vec<Suspect>) -> Vec<Suspect> {
        let scorer = Scorer::new(self, goal);
        suspects.iter_mut().for_each(|suspect| scorer.score(suspect));
        suspects.order_by_key(|suspect| Reverse(suspect.score));
        let mut trials = Trials::new(parser, self, goal);
        for suspect in suspects.iter_mut().take(MOST_TRIALS) {
            if let Some(change) = suspect.change.as_ref().filter(|_| trials.work < MOST_TRIAL_TASKS) {
                suspect.effect = trials.run(change);
                scorer.score(suspect);
            }
        }
        suspects.order_by_key(|suspect| Reverse(suspect.score));
        // One that breaks an example gives way to the next.
        let likely =
            suspects.iter_mut().take_while(|it| self.evidence.has_examples() && it.score >= WORTH_TRYING_ON_EXAMPLES);
        for suspect in likely.take(MOST_TRIALS_ON_EXAMPLES) {
            suspect.effect.side_effect = self.side_effect(parser, suspect);
            suspect.is_tried_on_examples = true;
            scorer.score(suspect);
        }
        suspects.order_by_key(|suspect| Reverse(suspect.score));
        // Any `/` could be a `,`, so one is suspect only if there is more to say.
        suspects.retain(|it| {
            it.effect.reaches_goal || it.score >= LIKELY || !matches!(it.occasions[0], Occasion::Slash { .. })
        });
        // Beside a change that is enough, the ordinary failures of any parse are noise.
        let least = if suspects.iter().any(|suspect| suspect.effect.reaches_goal) { BESIDE_ENOUGH } else { 0 };
        let worth_showing = suspects.iter().take_while(|suspect| suspect.score >= least).count().max(1);
        let shown: FxHashSet<Identity> =
            suspects.iter().take(worth_showing).map(|it| self.identity(it.occasions[0])).collect();
        suspects.retain(|suspect| shown.contains(&self.identity(suspect.occasions[0])));
        self.merged(suspects)
    }
}

impl<'a> Scorer<'a> {
    fn new(inquiry: &'a Inquiry<'a>, goal: &'a Goal) -> Scorer<'a> {
        let (chart, record) = (inquiry.chart, inquiry.record);
        let mut first_outcomes: FxHashMap<Identity, Outcome> = FxHashMap::default();
        let mut varied = FxHashSet::default();
        for (index, operation) in record.operations.iter().enumerate().filter(|(_, it)| !it.operands.is_empty()) {
            let identity = inquiry.identity(Occasion::Operation(index));
            if *first_outcomes.entry(identity.clone()).or_insert(operation.outcome) != operation.outcome {
                varied.insert(identity);
            }
        }
        for action in record.tasks.iter().filter_map(|task| chart.edge(task.active).data().action) {
            varied.insert(Identity::Filter(action.filter.rule));
            varied.insert(Identity::Start(chart.contents.frames.get(action.frame).rule));
        }
        let distances = match &goal.subject {
            Subject::Error(code) if !goal.is_negated => {
                distances_to(chart.grammar, chart.symbols().find(code).as_slice())
            }
            _ => FxHashMap::default(),
        };
        Scorer { inquiry, goal, varied, distances }
    }

    /// Also puts the most telling occasion first.
    fn score(&self, suspect: &mut Suspect) {
        let inquiry = self.inquiry;
        let telling = |&index: &usize| {
            let (span, effect) = (inquiry.span_of(suspect.occasions[index]), &suspect.effect);
            let is_start = matches!(suspect.change, Some(Change::Start(_)));
            let is_needed = |at: &std::ops::Range<u32>| *at == span || (is_start && at.start == span.start);
            (
                effect.needed_at.first().is_some_and(is_needed),
                effect.needed_at.iter().any(is_needed),
                self.reach(suspect.occasions[index]),
                Reverse(index),
            )
        };
        let best = (0..suspect.occasions.len()).max_by_key(telling).unwrap_or(0);
        suspect.occasions.swap(0, best);
        let occasion = suspect.occasions[0];
        let mut score = self.reach(occasion) + self.kind(suspect);
        if suspect.effect.reaches_goal {
            score += IS_ENOUGH;
        } else {
            score += NEW_PHRASE * suspect.effect.longest_new_phrase as i32 / self.goal.len().max(1) as i32;
        }
        let is_slip = inquiry.slip(occasion).is_some() || inquiry.is_nearly_goal(occasion, self.goal);
        if is_slip {
            score += LOOKS_LIKE_SLIP;
        }
        let is_varied = self.varied.contains(&inquiry.identity(occasion));
        if !is_varied {
            score += NEVER_GOES_OTHERWISE;
        }
        suspect.score = score + if inquiry.chart.grammar.is_weighted { inquiry.weighted_score(suspect) } else { 0 };
        let operation =
            if let Occasion::Operation(index) = occasion { Some(&inquiry.record.operations[index]) } else { None };
        suspect.is_sound = match inquiry.evidence.has_examples() {
            true if !suspect.is_tried_on_examples || suspect.effect.side_effect == Some(SideEffect::Breaks) => true,
            // Any word may be missing from a class of words.
            true if operation.is_some_and(|it| inquiry.lacks_word_in_set(it)) => false,
            // That a change gives what was asked for says little, since so many do.
            true => {
                let mends_example = matches!(suspect.effect.side_effect, Some(SideEffect::Mends(_)));
                !(is_slip || mends_example || inquiry.warning_about(occasion).is_some())
            }
            false => is_varied && !is_slip && operation.is_some_and(|it| inquiry.tests_category(it)),
        };
    }

    fn reach(&self, occasion: Occasion) -> i32 {
        let reach = self.inquiry.reach_of(occasion);
        let covered = reach.end.min(self.goal.span.end).saturating_sub(reach.start.max(self.goal.span.start));
        let is_inside = match self.goal.subject {
            Subject::Error(_) => self.goal.contains(&self.inquiry.span_of(occasion)),
            _ => self.goal.contains(&reach),
        };
        REACH * covered as i32 / self.goal.len().max(1) as i32 + if is_inside { 0 } else { OUTSIDE_SPAN }
    }

    /// What its kind says of it, before anything is tried.
    fn kind(&self, suspect: &Suspect) -> i32 {
        let inquiry = self.inquiry;
        match suspect.occasions[0] {
            Occasion::Operation(index) => {
                self.operation(index) + if let Some(Change::Unify(_)) = suspect.change { 1 } else { 0 }
            }
            Occasion::Slash { .. } => 0,
            Occasion::Filter { .. } => -10,
            Occasion::Unstored(index) => match inquiry.chart.grammar.node(inquiry.record.operations[index].node).expr {
                Expr::Advance(_) => -15,
                Expr::Store { .. } => 10,
                _ => 0,
            },
            Occasion::NotStarted { rule, vertex } => {
                let is_idle = vertex == self.goal.span.start && !inquiry.is_any_started(vertex);
                let builds_goal = self.goal.name().is_some_and(|name| inquiry.rule_mentions(rule, name));
                match (suspect.effect.reaches_goal, is_idle || (builds_goal && vertex == self.goal.span.start)) {
                    (true, _) => 15,
                    (false, true) => 15 * (i32::from(is_idle) + i32::from(builds_goal)) - 10,
                    (false, false) => -60,
                }
            }
            Occasion::OtherCategory(edge) if inquiry.chart.edge(edge).label() == "?" => IS_ENOUGH + 10,
            Occasion::OtherCategory(edge) if inquiry.chart.edge(edge).is_initial() => -15,
            Occasion::OtherCategory(_) => 40,
            Occasion::Waiting(_) => -10,
        }
    }

    fn operation(&self, index: usize) -> i32 {
        let inquiry = self.inquiry;
        let operation = &inquiry.record.operations[index];
        let has_failed = operation.outcome == Outcome::Failed;
        let is_dispatch = inquiry.tests_category(operation);
        let is_missing = operation.operands.iter().any(|operand| operand.value == Found::Missing);
        let is_failure = has_failed != inquiry.is_negated(operation.node);
        let mut score = if is_failure || operation.operands.is_empty() { 0 } else { IS_SUCCESS };
        if is_dispatch {
            // An edge with no such attribute at all is of a quite other kind.
            score += if is_missing { 2 * ORDINARY_DISPATCH } else { ORDINARY_DISPATCH };
        }
        let distance = self.distances.get(&inquiry.other_way(operation));
        score += distance.map_or(0, |distance| (LEADS_TO_ALARM - 6 * distance).max(0));
        score
    }
}

impl Inquiry<'_> {
    /// Where the work would have gone on after the other outcome.
    pub(super) fn other_way(&self, operation: &Operation) -> ExprId {
        let grammar = self.chart.grammar;
        let node = grammar.node(operation.node);
        let mut next = if operation.outcome == Outcome::Failed { node.on_success } else { node.on_failure };
        // From the end of a rule, the way goes on in its caller.
        for call in operation.calls.iter().map(|call| grammar.node(call.node)) {
            if next <= SUCCEEDED {
                next = if next == SUCCEEDED { call.on_success } else { call.on_failure };
            }
        }
        next
    }

    pub(super) fn lacks_word_in_set(&self, operation: &Operation) -> bool {
        let is_set = matches!(self.chart.grammar.node(operation.node).expr, Expr::In(..));
        is_set && operation.outcome == Outcome::Failed && operation.operands.iter().any(super::slips::is_word)
    }

    fn tests_category(&self, operation: &Operation) -> bool {
        let is_category = |steps: &[Step]| matches!(steps, [Step::Attribute(name)] if CATEGORY.contains(&&*self.chart.symbols().text(*name)));
        operation.operands.iter().any(|it| it.path.as_ref().is_some_and(|path| is_category(&path.steps)))
    }
}

/// For each operation, how many it takes to get from there to one that names any of `atoms`.
pub fn distances_to(grammar: &Grammar, atoms: &[Symbol]) -> FxHashMap<ExprId, i32> {
    let mut predecessors: FxHashMap<ExprId, Vec<ExprId>> = FxHashMap::default();
    let mut pending = VecDeque::new();
    for (id, node) in (0..).map(ExprId).zip(&grammar.nodes).filter(|(id, node)| node.entry == *id && *id > SUCCEEDED) {
        let mut next = vec![node.on_success, node.on_failure];
        match &node.expr {
            Expr::Call { rule, .. } | Expr::Advance(Some(Term::Atom(rule))) => {
                next.extend(grammar.rule(*rule).map(|rule| rule.entry))
            }
            Expr::Fork(branches) => next.extend(branches.iter().map(|&branch| grammar.node(branch).entry)),
            _ => {}
        }
        next.into_iter().for_each(|next| predecessors.entry(next).or_default().push(id));
        if node.expr.terms().any(|term| matches!(term, Term::Atom(atom) if atoms.contains(atom))) {
            pending.push_back((id, 0));
        }
    }
    let mut distances = FxHashMap::default();
    while let Some((id, distance)) = pending.pop_front() {
        if let std::collections::hash_map::Entry::Vacant(entry) = distances.entry(id) {
            entry.insert(distance);
            pending.extend(predecessors.get(&id).into_iter().flatten().map(|&before| (before, distance + 1)));
        }
    }
    distances
}
