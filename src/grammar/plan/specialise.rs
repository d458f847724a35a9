//! Finds the form of each operation, and copies small rules into their calls with the arguments filled in.

use rustc_hash::FxHashMap;

use super::{Form, Operation, Path};
use crate::grammar::{FAILED, Grammar, Rule, SUCCEEDED};
use crate::symbol::Symbol;
use crate::syntax::tree::{Expr, ExprId, Step, Term};

/// The most operations to copy for one call, and the deepest nesting of such calls.
const MOST_COPIED: usize = 64;
const MOST_NESTING: usize = 4;
/// A shorter chain is quicker to walk than to look up.
const SHORTEST_CHAIN: usize = 2;

/// The operations, and their ids in an order where successors come first.
pub fn operations(grammar: &Grammar) -> (Vec<Operation>, Vec<ExprId>) {
    let general = grammar.nodes.iter().map(|node| Operation::new(Form::General, node.on_success, node.on_failure));
    let mut planner = Planner { grammar, operations: general.collect(), order: vec![FAILED, SUCCEEDED], limit: 0 };
    // Entries are many and each runs seldom, so planning them would cost more than it saves.
    for rule in grammar.rules.iter().rev().filter(|rule| rule.dictionary.is_none()) {
        for id in grammar.subtree(rule.body).rev().filter(|&id| grammar.node(id).entry == id) {
            planner.plan_node(id);
        }
    }
    (planner.operations, planner.order)
}

struct Planner<'g> {
    grammar: &'g Grammar,
    operations: Vec<Operation>,
    order: Vec<ExprId>,
    /// How many operations there may be when the current call is done.
    limit: usize,
}

/// The arguments of a call; `None` stands for one that is only known at run time.
struct Bindings {
    arguments: Vec<Option<Term>>,
    first: u32,
}

impl Planner<'_> {
    fn plan_node(&mut self, id: ExprId) {
        let node = self.grammar.node(id);
        let unbound = Bindings { arguments: Vec::new(), first: 0 };
        let mut operation = unbound.operation(&node.expr, node.on_success, node.on_failure);
        if let Some((rule, bindings)) = unbound.callee(self.grammar, &node.expr) {
            let inlined =
                self.attempt(|planner| planner.copy(rule, &bindings, Some([node.on_failure, node.on_success]), 0));
            operation = match inlined {
                Some(entry) => Operation::new(Form::Skip, entry, entry),
                None if bindings.arguments.is_empty() => {
                    Operation { form: Form::Call(rule.id, rule.entry), ..operation }
                }
                None => {
                    let entry = self.attempt(|planner| planner.copy(rule, &bindings, None, 0));
                    Operation { form: Form::Call(rule.id, entry.unwrap_or(rule.entry)), ..operation }
                }
            };
        }
        self.operations[id.0 as usize] = operation;
        self.order.push(id);
    }

    fn attempt(&mut self, copy: impl FnOnce(&mut Self) -> Option<ExprId>) -> Option<ExprId> {
        let (operations, order) = (self.operations.len(), self.order.len());
        self.limit = operations + MOST_COPIED;
        copy(self).or_else(|| {
            self.operations.truncate(operations);
            self.order.truncate(order);
            None
        })
    }

    /// With `exits` for failure and success, the copy stands in for the whole call. Without, it runs
    /// in the rule's frame, and leads back into the written rule at the first general operation.
    fn copy(&mut self, rule: &Rule, bindings: &Bindings, exits: Option<[ExprId; 2]>, depth: usize) -> Option<ExprId> {
        let grammar = self.grammar;
        if depth > MOST_NESTING || grammar.subtree(rule.body).len() > 2 * MOST_COPIED {
            return None;
        }
        let mut copies: Vec<(ExprId, ExprId)> =
            exits.map_or(Vec::new(), |[no, yes]| vec![(FAILED, no), (SUCCEEDED, yes)]);
        let copy_of =
            |copies: &[(ExprId, ExprId)], id| copies.iter().rfind(|pair| pair.0 == id).map_or(id, |pair| pair.1);
        for id in grammar.subtree(rule.body).rev().filter(|&id| grammar.node(id).entry == id) {
            let node = grammar.node(id);
            let (on_success, on_failure) = (copy_of(&copies, node.on_success), copy_of(&copies, node.on_failure));
            let operation = bindings.operation(&node.expr, on_success, on_failure);
            let copy = match (operation.form, bindings.callee(grammar, &node.expr)) {
                (_, Some((callee, inner))) => self.copy(callee, &inner, Some([on_failure, on_success]), depth + 1),
                (Form::General, _) => None,
                (Form::Skip, _) => Some(operation.on_success),
                _ => self.add(operation),
            };
            copies.push((id, copy.or(exits.is_none().then_some(id))?));
        }
        Some(copy_of(&copies, rule.entry))
    }

    fn add(&mut self, operation: Operation) -> Option<ExprId> {
        let id = (self.operations.len() < self.limit).then_some(ExprId(self.operations.len() as u32))?;
        self.operations.push(operation);
        self.order.push(id);
        Some(id)
    }
}

impl Bindings {
    fn argument(&self, number: u32) -> Option<&Term> {
        self.arguments.get(number.checked_sub(self.first)? as usize)?.as_ref()
    }

    /// The term without parameters, if they are all known and it is well formed.
    fn fill_in(&self, term: &Term) -> Option<Term> {
        let (mut root, steps) = match term {
            Term::Parameter(number) => return self.argument(*number).cloned(),
            Term::Path(root, steps) => (*root, steps),
            constant => return Some(constant.clone()),
        };
        let mut filled = Vec::new();
        for &step in steps {
            let Step::Parameter(number) = step else {
                filled.push(step);
                continue;
            };
            match self.argument(number)? {
                Term::Atom(name) => filled.push(Step::Attribute(*name)),
                Term::Path(inner_root, inner) if inner_root.is_none() || (root.is_none() && filled.is_empty()) => {
                    root = root.or(*inner_root);
                    filled.extend(inner);
                }
                _ => return None,
            }
            // No form takes a longer path, and each nested call could multiply its length.
            if filled.len() > Path::MOST_STEPS {
                return None;
            }
        }
        Some(Term::Path(root, filled.into()))
    }

    fn callee<'g>(&self, grammar: &'g Grammar, expr: &Expr) -> Option<(&'g Rule, Bindings)> {
        let Expr::Call { rule, arguments } = expr else { return None };
        let rule = grammar.rule(*rule)?;
        let arguments = arguments.iter().map(|term| self.fill_in(term)).collect();
        Some((rule, Bindings { arguments, first: rule.first_parameter }))
    }

    fn operation(&self, expr: &Expr, on_success: ExprId, on_failure: ExprId) -> Operation {
        match expr {
            Expr::Continue => Operation::new(Form::Skip, on_success, on_success),
            Expr::Failure => Operation::new(Form::Skip, on_failure, on_failure),
            Expr::Equal(left, Term::Nil) => {
                let form = self.path(left).map(Form::Has);
                form.map_or(Operation::new(Form::General, on_success, on_failure), |has| {
                    Operation::new(has, on_failure, on_success)
                })
            }
            _ => Operation::new(self.form(expr).unwrap_or(Form::General), on_success, on_failure),
        }
    }

    fn form(&self, expr: &Expr) -> Option<Form> {
        let (left, right) = match expr {
            Expr::Test(term) => return Some(Form::Has(self.path(term)?)),
            Expr::Equal(left, right) | Expr::Unify(left, right) => (self.path(left)?, right),
            _ => return None,
        };
        match (expr, if let Term::Parameter(number) = right { self.argument(*number)? } else { right }) {
            (Expr::Equal(..), &Term::Atom(atom)) => Some(Form::Is(left, atom)),
            (Expr::Equal(..), _) => Some(Form::Same(left, self.path(right)?)),
            (_, Term::Nil) => Some(Form::Make(left)),
            (_, &Term::Atom(atom)) => Some(Form::Set(left, atom)),
            (_, &Term::Vertex(vertex)) => Some(Form::SetVertex(left, vertex)),
            _ => Some(Form::Join(left, self.path(right)?)),
        }
    }

    fn path(&self, term: &Term) -> Option<Path> {
        if term.parameters().next().is_none() { path(term) } else { path(&self.fill_in(term)?) }
    }
}

fn path(term: &Term) -> Option<Path> {
    let Term::Path(Some(side), steps) = term else { return None };
    steps.iter().try_fold(Path::root(*side), |path, step| match step {
        Step::Attribute(attribute) => path.then(*attribute),
        _ => None,
    })
}

/// Turns each chain of `Is` on one path into a table from an atom to its test's place and successor.
pub fn index_chains(operations: &mut [Operation], order: &[ExprId]) -> FxHashMap<(u32, Symbol), (u32, ExprId)> {
    let (mut table, mut tests) = (FxHashMap::default(), Vec::new());
    for &first in order.iter().rev() {
        let Form::Is(path, _) = operations[first.0 as usize].form else { continue };
        let mut at = first;
        while let Operation { form: Form::Is(same, atom), on_success, on_failure, .. } = operations[at.0 as usize]
            && same == path
            && !table.contains_key(&(first.0, atom))
        {
            table.insert((first.0, atom), (tests.len() as u32, on_success));
            tests.push((at, atom));
            at = on_failure;
        }
        let is_long = tests.len() >= SHORTEST_CHAIN;
        let mut keys = 0;
        for (place, (test, atom)) in (0..tests.len() as u32).zip(tests.drain(..)).rev() {
            if is_long {
                let operation = &mut operations[test.0 as usize];
                keys |= operation.keys;
                *operation = Operation {
                    form: Form::Choice { path, chain: first.0, place },
                    keys,
                    on_failure: at,
                    ..*operation
                };
            } else {
                table.remove(&(first.0, atom));
            }
        }
    }
    table
}

/// Lets each operation lead past those that only skip.
pub fn bypass_skips(operations: &mut [Operation], order: &[ExprId]) {
    for &id in order {
        let past = |id: ExprId| match operations[id.0 as usize] {
            Operation { form: Form::Skip, on_success, .. } => on_success,
            _ => id,
        };
        let old = operations[id.0 as usize];
        operations[id.0 as usize] =
            Operation { on_success: past(old.on_success), on_failure: past(old.on_failure), ..old };
    }
}
