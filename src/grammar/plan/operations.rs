//! Planned operations: tests and unifications that run without filling in terms.
//!
//! The interpreter must be ready for a parameter, `:new` or a property anywhere in a path, so it copies each path
//! to a buffer before it follows it. Most operations have none of those. Such an operation gets a [`Form`], with
//! its paths ready to follow, and a tight loop runs forms until it comes to a [`Form::General`].
//!
//! A form has the outcome of its written operation, and leaves the same structures. That holds because a [`Path`]
//! has only a root and plain attributes, which mean the same in every frame and cannot cause a run-time error.
//! Whatever is in doubt stays general. An operation has the id of its node, so the interpreter can take over at
//! any general one.

use super::batches::Batch;
use super::choices::Place;
use super::guards::QuietAbove;
use super::probes::ALL_KEYS;
use crate::fs::Side;
use crate::grammar::{RuleId, SetId};
use crate::symbol::Symbol;
use crate::syntax::tree::{ExprId, Step, Term, Vertex};

#[derive(Clone, Copy)]
pub struct Operation {
    pub form: Form,
    /// It fails unless `*` has one of these keys, or has been written to.
    pub required_keys: u64,
    pub on_success: ExprId,
    pub on_failure: ExprId,
}

/// Where the work goes on after an operation or a call.
#[derive(Clone, Copy)]
pub(super) struct Successors {
    pub on_success: ExprId,
    pub on_failure: ExprId,
}

impl Operation {
    pub(super) fn new(form: Form, Successors { on_success, on_failure }: Successors) -> Operation {
        Operation { form, required_keys: ALL_KEYS, on_success, on_failure }
    }

    pub(super) fn skip_to(next: ExprId) -> Operation {
        Operation::new(Form::Skip, Successors { on_success: next, on_failure: next })
    }
}

/// The common operations. No test or unification among them can meet a run-time error.
#[derive(Clone, Copy)]
// A tag of its own is quicker to branch on than one that is packed into a path.
#[repr(u8)]
pub enum Form {
    /// Any other: the interpreter takes the node as it is written.
    General,
    /// Goes on to `on_success`.
    Skip,
    /// `<* case>`
    Has(Path),
    /// `<* case> = 'gen`
    Is(Path, Symbol),
    /// `<* lem> in modal`
    In(Path, SetId),
    /// The rest of a chain of `Is` on one path, which ends at `on_failure`.
    Choice { path: Path, place: Place },
    /// `<& case> :=: 'gen`
    Set(Path, Symbol),
    /// A unification with the number of a vertex.
    SetVertex(Path, Vertex),
    /// `<& case> :=: <* case>`
    Join(Path, Path),
    /// The test of `if <* case> then <& case> :=: <* case>`. An atom is set at once, and the work goes on past the `Join`.
    Carry { to: Path, from: Path },
    /// `<& case> :=: nil`, which only creates the path.
    Make(Path),
    /// `<& case> = <* case>`
    Same(Path, Path),
    /// `!c = !x`
    SameVertex(Vertex, Vertex),
    /// A row of `Set` and `Join`, which ends at `on_success`.
    Batch(Batch),
    /// `cost rare`, or `cost 3`.
    Cost { amount: u32, given: Symbol },
    /// `role 'head`
    Role(Symbol),
    /// The end of a rule, with its outcome.
    Return(bool),
    /// A call that needs a frame. `entry` is where its body starts for these arguments.
    Call { rule: RuleId, entry: ExprId, site: CallSite },
}

/// What a frame takes from the operation that pushes it.
#[derive(Clone, Copy)]
pub struct CallSite {
    pub work_left: u32,
    pub quiet_above: QuietAbove,
}

/// A short path of plain attributes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Path {
    pub side: Side,
    len: u8,
    steps: [Symbol; Path::MOST_STEPS],
}

impl Path {
    pub(super) const MOST_STEPS: usize = 4;

    /// `None` unless `term` is such a path.
    pub(super) fn of(term: &Term) -> Option<Path> {
        let Term::Path(Some(side), written) = term else { return None };
        if written.len() > Path::MOST_STEPS {
            return None;
        }
        let mut steps = [Symbol::LEM; Path::MOST_STEPS];
        for (slot, step) in steps.iter_mut().zip(written) {
            let Step::Attribute(attribute) = *step else { return None };
            *slot = attribute;
        }
        Some(Path { side: *side, len: written.len() as u8, steps })
    }

    #[inline]
    pub fn steps(&self) -> &[Symbol] {
        &self.steps[..(self.len as usize).min(Path::MOST_STEPS)]
    }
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

/// Makes a [`Form::Carry`] of each test that only guards a `Join` with the same path.
pub fn merge_carries(operations: &mut [Operation]) {
    for place in 0..operations.len() {
        let test = &operations[place];
        if let Form::Has(from) = test.form
            && let Operation { form: Form::Join(to, joined), on_success, .. } = operations[test.on_success.0 as usize]
            && joined == from
            && on_success == test.on_failure
        {
            operations[place].form = Form::Carry { to, from };
        }
    }
}
