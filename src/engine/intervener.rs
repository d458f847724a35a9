//! The questions by which `why` changes one outcome in a parse, to see what would have happened.

use std::ops::Range;

use super::builder::Task;
use super::chart::{Chart, EdgeId};
use super::observer::OperandValue;
use super::stack::Frame;
use crate::grammar::RuleId;
use crate::syntax::tree::ExprId;

/// Changes a parse. The engine asks before it acts, and `false` or `None` leaves the parse as it is.
///
/// It is told no events, which is what an [`Observer`](super::Observer) is for.
pub trait Intervener {
    /// Whether [`reverses`](Intervener::reverses) is to be asked about this operation. That question is dear to prepare.
    fn may_reverse(&self, node: ExprId) -> bool;

    /// Whether a test or a unification is to have the opposite outcome. Either way it then unifies nothing.
    fn reverses(&mut self, chart: Chart<'_>, decision: &Decision) -> bool;

    /// Whether a `=` is to be run as `:=:`.
    fn unifies_at(&self, node: ExprId) -> bool;

    /// Whether a pair that the active edge's filter rejects is to make a task all the same.
    fn lets_through(&mut self, chart: Chart<'_>, active: EdgeId, passive: EdgeId) -> bool;

    /// Whether a task that has run to the end of its rules is to `store` there.
    fn stores_at_end(&mut self, chart: Chart<'_>, task: Task) -> bool;

    /// Whether a `minorstore` or an `advance` is to `store` as well.
    fn stores_at(&mut self, task: Task, node: ExprId) -> bool;

    /// Whether an operation that has succeeded, and done its work, is to count as failed.
    fn fails_after(&mut self, task: Task, node: ExprId) -> bool;

    /// Where the work is to go on after an operation, if not at `next`.
    fn goes_on_at(&mut self, chart: Chart<'_>, task: Task, node: ExprId, next: ExprId) -> Option<ExprId>;

    /// A rule to start at these vertices, besides those that the codes start.
    fn extra_start(&self) -> Option<(RuleId, Range<u32>)>;
}

/// A test or a unification, with the values that decided it.
pub struct Decision {
    pub task: Task,
    pub frame: Frame,
    pub evidence: Vec<OperandValue>,
}
