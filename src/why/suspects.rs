//! Gathers all that may have kept an edge from being built.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Inquiry;
use super::goal::Goal;
use super::question::Subject;
use super::record::{Call, Found, Operation, Task, argument_calls};
use super::trial::{Change, Effect};
use super::weighted::Slash;
use crate::engine::{EdgeId, Ending, Outcome};
use crate::fs::Side;
use crate::grammar::{Grammar, RuleId};
use crate::syntax::tree::{Expr, ExprId};

/// One occasion on which a suspect struck.
#[derive(Clone, Copy)]
pub enum Occasion {
    /// The index of a recorded operation.
    Operation(usize),
    /// After this operation the work left the left side of a `/`.
    Slash {
        operation: usize,
        slash: Slash,
    },
    Filter {
        active: EdgeId,
        passive: EdgeId,
    },
    /// A task stored nothing over its words. This is its `minorstore`, its `advance`, or its last operation.
    Unstored(usize),
    NotStarted {
        rule: RuleId,
        vertex: u32,
    },
    /// An edge has the goal's span, and another category.
    OtherCategory(EdgeId),
    /// An active edge has the goal's span, and wants more.
    Waiting(EdgeId),
}

#[derive(Clone)]
pub struct Suspect {
    /// The one that tells most comes first.
    pub occasions: Vec<Occasion>,
    /// What would undo it, if a trial can.
    pub change: Option<Change>,
    pub effect: Effect,
    pub score: i32,
    /// It is the grammar's ordinary work, so to undo it would only take one thing for another.
    pub is_sound: bool,
    pub is_tried_on_examples: bool,
    /// How many readings of the first occasion's words meet the same fate.
    pub count: usize,
}

impl Suspect {
    fn new(occasions: Vec<Occasion>, change: Option<Change>) -> Suspect {
        Suspect {
            occasions,
            change,
            effect: Effect::default(),
            score: 0,
            is_sound: false,
            is_tried_on_examples: false,
            count: 1,
        }
    }
}

/// Suspects with the same identity are one entry.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Identity {
    Operation(ExprId, Vec<Call>),
    Slash(Slash),
    Filter(RuleId),
    Start(RuleId),
    Maker(Option<ExprId>),
}

/// Suspects by their change, in the order that they were met.
#[derive(Default)]
struct Gathered {
    suspects: Vec<Suspect>,
    by_change: FxHashMap<Change, usize>,
}

impl Gathered {
    fn add(&mut self, change: Change, occasion: Occasion) {
        let index = *self.by_change.entry(change.clone()).or_insert(self.suspects.len());
        if index == self.suspects.len() {
            self.suspects.push(Suspect::new(Vec::new(), Some(change)));
        }
        self.suspects[index].occasions.push(occasion);
    }
}

pub fn before_slash(grammar: &Grammar) -> FxHashSet<ExprId> {
    let last_part = |&branch: &ExprId| match &grammar.node(branch).expr {
        Expr::All(parts) => parts.last().copied(),
        _ => Some(branch),
    };
    let earlier_branches = grammar.nodes.iter().flat_map(|node| match &node.expr {
        Expr::Any(branches) => &branches[..branches.len() - 1],
        _ => &[],
    });
    earlier_branches.filter_map(last_part).collect()
}

impl Inquiry<'_> {
    pub(super) fn suspects(&self, goal: &Goal) -> Vec<Suspect> {
        let (chart, record) = (self.chart, self.record);
        // A task further left may be the one that should have started the rule.
        let matters = |active: EdgeId, passive: EdgeId| match chart.grammar.is_weighted {
            true => goal.is_near(chart.edge(active), chart.edge(passive)),
            false => chart.edge(passive).vertices().start <= goal.span.end,
        };
        let mut gathered = Gathered::default();
        let slashes = if chart.grammar.is_weighted { Slash::by_exit(chart.grammar) } else { FxHashMap::default() };
        for (index, operation) in record.operations.iter().enumerate() {
            if matters(record.tasks[operation.task].active, record.tasks[operation.task].passive) {
                self.changes_of(operation)
                    .into_iter()
                    .for_each(|change| gathered.add(change, Occasion::Operation(index)));
                for &slash in slashes.get(&operation.node).into_iter().flatten() {
                    gathered.add(Change::Comma(slash), Occasion::Slash { operation: index, slash });
                }
            }
        }
        for rejection in record.rejections.iter().filter(|rejection| matters(rejection.active, rejection.passive)) {
            let Some(action) = chart.edge(rejection.active).data().action else { continue };
            gathered.add(
                Change::DropFilter(action.filter.rule),
                Occasion::Filter { active: rejection.active, passive: rejection.passive },
            );
        }
        for task in record.tasks.iter().filter(|task| matters(task.active, task.passive)) {
            self.missing_stores(task).into_iter().for_each(|(change, at)| gathered.add(change, Occasion::Unstored(at)));
        }
        let mut suspects = gathered.suspects;
        for rule in self.startable_rules() {
            let vertices = goal.span.clone().filter(|&vertex| !self.is_started(rule, vertex));
            let occasions: Vec<_> = vertices.map(|vertex| Occasion::NotStarted { rule, vertex }).collect();
            if !occasions.is_empty() {
                suspects.push(Suspect::new(occasions, Some(Change::Start(rule))));
            }
        }
        if !matches!(goal.subject, Subject::Error(_)) && goal.edge_in(chart).is_none() {
            for edge in chart.edges().filter(|edge| edge.vertices() == goal.span && goal.len() > 0) {
                let occasion =
                    if edge.is_active() { Occasion::Waiting(edge.id) } else { Occasion::OtherCategory(edge.id) };
                suspects.push(Suspect::new(vec![occasion], None));
            }
        }
        suspects
    }

    /// Where a task that did no `store` might have done one, with the operation to show for it.
    fn missing_stores(&self, task: &Task) -> Vec<(Change, usize)> {
        let node = |index: usize| self.record.operations[index].node;
        let expr = |index: usize| &self.chart.grammar.node(node(index)).expr;
        if task.operations.clone().any(|index| matches!(expr(index), Expr::Store { minor: false, .. })) {
            return Vec::new();
        }
        let could_store = |&index: &usize| matches!(expr(index), Expr::Store { .. } | Expr::Advance(_));
        let mut stores: Vec<_> =
            task.operations.clone().filter(could_store).map(|index| (Change::StoreAt(node(index)), index)).collect();
        if stores.is_empty() && task.ending == Ending::Succeeded {
            let change = Change::Store(self.chart.edge(task.active).data().expect_action().next);
            stores.extend(self.last_outer_operation(task).map(|last| (change, last)));
        }
        stores
    }

    /// What a task did last in the outermost rule in which it did more than go on to the next.
    fn last_outer_operation(&self, task: &Task) -> Option<usize> {
        let operation = |index: usize| &self.record.operations[index];
        let is_return = |index: usize| matches!(self.chart.grammar.node(operation(index).node).expr, Expr::Return(_));
        let is_advance = |index: usize| matches!(self.chart.grammar.node(operation(index).node).expr, Expr::Advance(_));
        let own = task.operations.clone().filter(|&index| !is_return(index) && !is_advance(index));
        own.min_by_key(|&index| (operation(index).calls.len(), std::cmp::Reverse(index)))
    }

    /// The changes that would have made an operation go otherwise.
    fn changes_of(&self, operation: &Operation) -> Vec<Change> {
        let grammar = self.chart.grammar;
        let expr = &grammar.node(operation.node).expr;
        let is_decision = matches!(operation.outcome, Outcome::Succeeded | Outcome::Failed)
            && !matches!(expr, Expr::Store { .. } | Expr::Process { .. } | Expr::Note(..))
            && !operation.operands.is_empty();
        let is_action = matches!(expr, Expr::Call { .. } | Expr::Store { .. } | Expr::Process { .. });
        if is_action && self.before_slash.contains(&operation.node) {
            return vec![Change::TryNext(operation.node)];
        }
        if !is_decision {
            return Vec::new();
        }
        let calls = argument_calls(grammar, operation.node, &operation.calls).to_vec();
        let mut changes = vec![Change::Reverse { node: operation.node, calls, operands: operation.operands.clone() }];
        if self.tests_unset_value(operation) {
            changes.insert(0, Change::Unify(operation.node));
        }
        changes
    }

    /// Whether a `=` failed on a path of `&` that has no value, as it does when `:=:` was meant.
    pub(super) fn tests_unset_value(&self, operation: &Operation) -> bool {
        let is_unset = |operand: &super::record::Operand| {
            matches!(operand.value, Found::Missing | Found::Nil)
                && operand.path.as_ref().is_some_and(|path| path.side == Side::Active)
        };
        operation.outcome == Outcome::Failed
            && matches!(self.chart.grammar.node(operation.node).expr, Expr::Equal(..))
            && operation.operands.iter().any(is_unset)
    }

    /// The active and the passive edge of an occasion that has a task, or would have had one.
    pub(super) fn edges_of(&self, occasion: Occasion) -> Option<(EdgeId, EdgeId)> {
        match occasion {
            Occasion::Operation(index) | Occasion::Unstored(index) | Occasion::Slash { operation: index, .. } => {
                Some((self.record.task_of(index).active, self.record.task_of(index).passive))
            }
            Occasion::Filter { active, passive } => Some((active, passive)),
            _ => None,
        }
    }

    /// The words that it struck at.
    pub(super) fn span_of(&self, occasion: Occasion) -> Range<u32> {
        match occasion {
            Occasion::NotStarted { vertex, .. } => vertex..vertex + 1,
            Occasion::OtherCategory(edge) | Occasion::Waiting(edge) => self.chart.edge(edge).vertices(),
            _ => self.edges_of(occasion).map_or(0..0, |(_, passive)| self.chart.edge(passive).vertices()),
        }
    }

    /// All the words that the attempt had taken in, with those that it struck at.
    pub(super) fn reach_of(&self, occasion: Occasion) -> Range<u32> {
        let span = self.span_of(occasion);
        self.edges_of(occasion).map_or(span.start, |(active, _)| self.chart.edge(active).vertices().start)..span.end
    }

    pub(super) fn identity(&self, occasion: Occasion) -> Identity {
        match occasion {
            Occasion::Operation(index) | Occasion::Unstored(index) => {
                let Operation { node, calls, .. } = &self.record.operations[index];
                Identity::Operation(*node, argument_calls(self.chart.grammar, *node, calls).to_vec())
            }
            Occasion::Filter { active, .. } => {
                Identity::Filter(self.chart.edge(active).data().expect_action().filter.rule)
            }
            Occasion::Slash { slash, .. } => Identity::Slash(slash),
            Occasion::NotStarted { rule, .. } => Identity::Start(rule),
            Occasion::OtherCategory(edge) | Occasion::Waiting(edge) => {
                Identity::Maker(self.record.makers.get(&edge).map(|&maker| self.record.operations[maker].node))
            }
        }
    }

    /// Makes one of the suspects that differ only in their values. They must come best first.
    pub(super) fn merged(&self, suspects: Vec<Suspect>) -> Vec<Suspect> {
        let mut merged: Vec<(Suspect, FxHashSet<EdgeId>)> = Vec::new();
        let mut places: FxHashMap<Identity, usize> = FxHashMap::default();
        for suspect in suspects {
            let place = *places.entry(self.identity(suspect.occasions[0])).or_insert(merged.len());
            if place == merged.len() {
                merged.push((suspect.clone(), FxHashSet::default()));
            }
            let (best, readings) = &mut merged[place];
            let is_alike = |&occasion: &Occasion| {
                self.span_of(occasion) == self.span_of(best.occasions[0])
                    && self.outcome_of(occasion) == self.outcome_of(best.occasions[0])
            };
            readings
                .extend(suspect.occasions.iter().copied().filter(is_alike).filter_map(|it| Some(self.edges_of(it)?.1)));
        }
        merged.into_iter().map(|(suspect, readings)| Suspect { count: readings.len().max(1), ..suspect }).collect()
    }

    fn outcome_of(&self, occasion: Occasion) -> Option<Outcome> {
        if let Occasion::Operation(index) = occasion { Some(self.record.operations[index].outcome) } else { None }
    }
}
