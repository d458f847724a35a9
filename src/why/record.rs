//! Every task of a parse, with its operations and the values that they saw.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::engine::{Chart, EdgeId, Ending, Event, Frame, Observer, OperandValue, Outcome};
use crate::fs::{Content, Side};
use crate::grammar::{Grammar, RuleId};
use crate::symbol::Symbol;
use crate::syntax::tree::{ExprId, Step};

/// Past this many operations no more are recorded, so that a runaway grammar cannot fill the memory.
const MOST_OPERATIONS: usize = 1_000_000;
const MOST_CALLS: usize = 6;

/// A value as it was at one moment. The arena moves on, so a structure's content is not kept.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Found {
    Missing,
    Nil,
    Atom(Symbol),
    Structure,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Path {
    pub side: Side,
    pub steps: Vec<Step>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Operand {
    /// `None` for a constant.
    pub path: Option<Path>,
    pub value: Found,
}

impl Operand {
    pub fn all_of(evidence: &[OperandValue]) -> Vec<Operand> {
        let operand = |operand: &OperandValue| Operand {
            path: operand.path.clone().map(|(side, steps)| Path { side, steps }),
            value: match operand.value {
                None if operand.path.is_some() => Found::Missing,
                None | Some(Content::Nil(_)) => Found::Nil,
                Some(Content::Atom(atom)) => Found::Atom(atom),
                Some(Content::Structure(_)) => Found::Structure,
            },
        };
        evidence.iter().map(operand).collect()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Call {
    pub node: ExprId,
    pub callee: RuleId,
    pub caller: RuleId,
}

/// The innermost calls that led to a frame, the latest first.
pub fn calls_to(chart: Chart<'_>, frame: Frame) -> Vec<Call> {
    let mut calls = Vec::new();
    let mut callee = frame;
    while let Some((below, node)) = callee.caller.filter(|_| calls.len() < MOST_CALLS) {
        let caller = *chart.contents.frames.get(below);
        calls.push(Call { node, callee: callee.rule, caller: caller.rule });
        callee = caller;
    }
    calls
}

/// Those of `calls` whose arguments the operation `node` uses.
pub fn argument_calls<'a>(grammar: &Grammar, node: ExprId, calls: &'a [Call]) -> &'a [Call] {
    let has_parameters = |node: ExprId| grammar.node(node).expr.terms().any(|term| term.parameters().next().is_some());
    let users = [node].into_iter().chain(calls.iter().map(|call| call.node));
    &calls[..users.take_while(|&user| has_parameters(user)).count().min(calls.len())]
}

pub struct Operation {
    pub task: usize,
    pub node: ExprId,
    pub rule: RuleId,
    pub calls: Rc<[Call]>,
    pub outcome: Outcome,
    pub operands: Vec<Operand>,
}

pub struct Task {
    pub active: EdgeId,
    pub passive: EdgeId,
    /// The task that it is a branch of.
    pub parent: Option<usize>,
    pub operations: Range<usize>,
    pub ending: Ending,
    /// Starting a rule does not count.
    pub builds_edge: bool,
}

/// A passive edge that an active edge's filter turned down.
pub struct Rejection {
    pub active: EdgeId,
    pub passive: EdgeId,
}

#[derive(Default)]
pub struct Record {
    pub tasks: Vec<Task>,
    pub operations: Vec<Operation>,
    pub rejections: Vec<Rejection>,
    /// The operation that first built each edge.
    pub makers: FxHashMap<EdgeId, usize>,
    /// The operation that made each link, as far as the record goes.
    pub link_makers: FxHashMap<usize, usize>,
    pub is_cut_short: bool,
    /// The size of another record that is kept beside this one.
    size_of_other: usize,
    task_by_number: FxHashMap<u32, usize>,
}

impl Record {
    /// An empty record, with the room that this one has left.
    pub fn another(&self) -> Record {
        Record { size_of_other: self.size(), ..Record::default() }
    }

    fn size(&self) -> usize {
        self.operations.len() + self.rejections.len()
    }

    /// The operations that ran before `operation` on the same structures, the latest first.
    pub fn before(&self, operation: usize) -> impl Iterator<Item = usize> {
        let own = &self.tasks[self.operations[operation].task];
        let parents = std::iter::successors(own.parent, |&task| self.tasks[task].parent);
        (own.operations.start..operation)
            .rev()
            .chain(parents.flat_map(|task| self.tasks[task].operations.clone().rev()))
    }

    pub fn task_of(&self, operation: usize) -> &Task {
        &self.tasks[self.operations[operation].task]
    }

    fn add_operation(
        &mut self,
        chart: Chart<'_>,
        node: ExprId,
        frame: Frame,
        outcome: Outcome,
        evidence: &[OperandValue],
    ) {
        let calls = calls_to(chart, frame);
        let same_calls = self.operations.last().map(|last| &last.calls).filter(|last| ***last == *calls).cloned();
        let (calls, operands) = (same_calls.unwrap_or_else(|| calls.into()), Operand::all_of(evidence));
        let task = self.tasks.len() - 1;
        self.operations.push(Operation { task, node, rule: frame.rule, calls, outcome, operands });
        self.tasks[task].operations.end += 1;
    }
}

impl Observer for Record {
    fn observe(&mut self, chart: Chart<'_>, event: &Event) {
        self.is_cut_short |= self.size() + self.size_of_other >= MOST_OPERATIONS;
        match *event {
            _ if self.is_cut_short => {}
            Event::Started { task, .. } => {
                let parent = task.branch.and_then(|_| self.task_by_number.get(&task.creator).copied());
                self.task_by_number.insert(task.id, self.tasks.len());
                let operations = self.operations.len()..self.operations.len();
                let (active, passive) = (task.active, task.passive);
                self.tasks.push(Task {
                    active,
                    passive,
                    parent,
                    operations,
                    ending: Ending::Stopped,
                    builds_edge: false,
                });
            }
            Event::Operation { node, frame, outcome, ref evidence } => {
                self.add_operation(chart, node, frame, outcome, evidence)
            }
            Event::Edge { edge, is_new } => {
                let Some(task) = self.tasks.last_mut() else { return };
                let built = chart.edge(edge);
                task.builds_edge |= !(built.is_active() && built.vertices().is_empty());
                if chart.grammar.is_weighted {
                    self.link_makers.insert(chart.contents.links.len() - 1, self.operations.len() - 1);
                }
                if is_new {
                    self.makers.insert(edge, self.operations.len() - 1);
                }
            }
            Event::Ended(ending) => self.tasks.last_mut().into_iter().for_each(|task| task.ending = ending),
            Event::Filter { active, passive, passed: false } => self.rejections.push(Rejection { active, passive }),
            _ => {}
        }
    }
}
