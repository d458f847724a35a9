//! Inlined calls: small rules are copied into their calls with the arguments filled in.
//!
//! Grammars wrap their commonest tests in rules with parameters. Each call of one costs a frame, and each use of
//! a parameter a walk down the stack. A copy needs neither, and its paths can be planned and probed.
//!
//! A copy does what the call would have done. Arguments are passed by name, so writing them into the body keeps
//! their meaning. The frame can be left out only if nothing could see it, so a call is inlined only if every
//! operation in it is a planned test, unification or note: none of those builds an edge, pauses, or meets an error.
//! Any other call keeps its frame, and its copy leads back into the written rule before such an operation.
//!
//! A copy is given up at a fixed size and nesting, so a recursive rule is never inlined, and the plan stays in
//! proportion to the grammar.

use super::bindings::{Bindings, Call};
use super::guards::QuietAbove;
use super::operations::{CallSite, Form, Operation, Successors};
use crate::grammar::{FAILED, Grammar, Node, SUCCEEDED};
use crate::syntax::tree::ExprId;

/// The most operations to copy for one call, and the deepest nesting of such calls.
const MOST_COPIED: usize = 64;
const MOST_NESTING: usize = 4;
/// The most nodes to look at for one call. Calls that end in `continue` copy nothing, and could multiply unseen.
const MOST_VISITED: usize = 4096;

pub struct Planned {
    pub operations: Vec<Operation>,
    /// Their ids. Within a rule or a copy, successors come first.
    pub order: Vec<ExprId>,
}

pub fn plan_rules(grammar: &Grammar, inlines_calls: bool) -> Planned {
    // The copies are seldom more than the written operations, and it is dear to move them all.
    let mut operations = Vec::with_capacity(2 * grammar.nodes.len());
    operations.extend(grammar.nodes.iter().map(|node| Operation::new(Form::General, successors(node))));
    let order = vec![FAILED, SUCCEEDED];
    let mut planner =
        Planner { grammar, inlines_calls, operations, order, replacements: Vec::new(), most_operations: 0, visited: 0 };
    planner.operations[FAILED.0 as usize].form = Form::Return(false);
    planner.operations[SUCCEEDED.0 as usize].form = Form::Return(true);
    // Entries are many and each runs seldom, so planning them would cost more than it saves.
    for rule in grammar.rules.iter().rev().filter(|rule| rule.dictionary.is_none()) {
        for id in grammar.subtree(rule.body).rev().filter(|&id| is_operation(grammar, id)) {
            planner.plan_node(id);
        }
    }
    Planned { operations: planner.operations, order: planner.order }
}

fn successors(node: &Node) -> Successors {
    Successors { on_success: node.on_success, on_failure: node.on_failure }
}

/// False of `,`, `/`, `not` and `if`, which the threads lead past.
fn is_operation(grammar: &Grammar, id: ExprId) -> bool {
    grammar.node(id).entry == id
}

struct Planner<'g> {
    grammar: &'g Grammar,
    inlines_calls: bool,
    operations: Vec<Operation>,
    order: Vec<ExprId>,
    /// Those of each copy that is being made, the innermost last.
    replacements: Vec<Replacement>,
    /// How many operations there may be when the current call is copied.
    most_operations: usize,
    visited: usize,
}

#[derive(Clone, Copy)]
enum CopyKind {
    /// It stands in for the whole call, and goes on to the call's successors.
    Inlined(Successors),
    /// It runs in the rule's frame, and leads back into the written rule at the first general operation.
    InFrame,
}

/// What takes the place of a written node in one copy of its rule.
struct Replacement {
    written: ExprId,
    copy: ExprId,
}

fn replaced(replacements: &[Replacement], id: ExprId) -> ExprId {
    replacements.iter().rfind(|replacement| replacement.written == id).map_or(id, |replacement| replacement.copy)
}

impl Planner<'_> {
    fn plan_node(&mut self, id: ExprId) {
        let (node, unbound) = (self.grammar.node(id), Bindings::default());
        self.operations[id.0 as usize] = match unbound.call(self.grammar, &node.expr) {
            Some(call) => self.plan_call(&call, successors(node)),
            None => unbound.operation(self.grammar, &node.expr, successors(node)),
        };
        self.order.push(id);
    }

    fn plan_call(&mut self, call: &Call<'_>, successors: Successors) -> Operation {
        if let Some(entry) = self.try_copy(call, CopyKind::Inlined(successors)) {
            return Operation::skip_to(entry);
        }
        let copy = if call.bindings.is_empty() { None } else { self.try_copy(call, CopyKind::InFrame) };
        // The site is filled in when the guards are known.
        let site = CallSite { work_left: 0, quiet_above: QuietAbove::NEVER };
        Operation::new(Form::Call { rule: call.rule.id, entry: copy.unwrap_or(call.rule.entry), site }, successors)
    }

    /// Returns where the copy starts. If it cannot be made, nothing is left of it.
    fn try_copy(&mut self, call: &Call<'_>, kind: CopyKind) -> Option<ExprId> {
        if !self.inlines_calls {
            return None;
        }
        let (operations_before, order_before) = (self.operations.len(), self.order.len());
        self.most_operations = operations_before + MOST_COPIED;
        self.visited = 0;
        self.replacements.clear();
        let entry = self.copy(call, kind, 0);
        if entry.is_none() {
            self.operations.truncate(operations_before);
            self.order.truncate(order_before);
        }
        if let CopyKind::Inlined(exits) = kind {
            debug_assert!(self.leads_only_to(exits, operations_before), "a copy without a frame leads into its rule");
        }
        entry
    }

    /// Whether the operations from `first` on can be left only by `exits`.
    fn leads_only_to(&self, exits: Successors, first: usize) -> bool {
        let is_allowed =
            |next: ExprId| next.0 as usize >= first || next == exits.on_success || next == exits.on_failure;
        self.operations[first..].iter().all(|copy| is_allowed(copy.on_success) && is_allowed(copy.on_failure))
    }

    fn copy(&mut self, call: &Call<'_>, kind: CopyKind, nesting: usize) -> Option<ExprId> {
        let grammar = self.grammar;
        let body = grammar.subtree(call.rule.body);
        self.visited += body.len();
        if nesting > MOST_NESTING || body.len() > 2 * MOST_COPIED || self.visited > MOST_VISITED {
            return None;
        }
        let own = self.replacements.len();
        if let CopyKind::Inlined(exits) = kind {
            self.replacements.push(Replacement { written: FAILED, copy: exits.on_failure });
            self.replacements.push(Replacement { written: SUCCEEDED, copy: exits.on_success });
        }
        for written in body.rev().filter(|&id| is_operation(grammar, id)) {
            let node = grammar.node(written);
            let successors = Successors {
                on_success: replaced(&self.replacements[own..], node.on_success),
                on_failure: replaced(&self.replacements[own..], node.on_failure),
            };
            let copy = match call.bindings.call(grammar, &node.expr) {
                Some(inner) => {
                    let outer = self.replacements.len();
                    let entry = self.copy(&inner, CopyKind::Inlined(successors), nesting + 1);
                    self.replacements.truncate(outer);
                    entry
                }
                None => self.add(call.bindings.operation(grammar, &node.expr, successors)),
            };
            match (copy, kind) {
                (Some(copy), _) => self.replacements.push(Replacement { written, copy }),
                (None, CopyKind::InFrame) => {}
                (None, CopyKind::Inlined(_)) => return None,
            }
        }
        Some(replaced(&self.replacements[own..], call.rule.entry))
    }

    /// Returns where to go in order to run `operation`, or `None` if it cannot be a part of a copy.
    fn add(&mut self, operation: Operation) -> Option<ExprId> {
        match operation.form {
            Form::General => None,
            Form::Skip => Some(operation.on_success),
            _ if self.operations.len() >= self.most_operations => None,
            _ => {
                let id = ExprId(self.operations.len() as u32);
                self.operations.push(operation);
                self.order.push(id);
                Some(id)
            }
        }
    }
}
