//! What the engine tells about its work.

use std::ops::Range;

use super::builder::Task;
use super::chart::{Chart, EdgeId};
use super::stack::{Frame, FrameId};
use crate::fs::{Content, Side};
use crate::grammar::RuleId;
use crate::syntax::tree::{ExprId, Step};

pub trait Observer {
    /// When false, the code that makes events is compiled away.
    const WATCHING: bool = true;
    /// Whether it may change the parse, to see what would have happened. Only then are the methods
    /// below asked, and the parse must then take no shortcuts.
    const INTERVENES: bool = false;

    fn observe(&mut self, chart: Chart<'_>, event: &Event);

    /// Whether it may want to reverse this operation.
    fn decides_at(&self, _node: ExprId) -> bool {
        false
    }

    /// Whether a test or a unification is to have the opposite outcome. Either way it then unifies nothing.
    fn reverses(&mut self, _chart: Chart<'_>, _decision: &Decision) -> bool {
        false
    }

    /// Whether a `=` is to be run as `:=:`.
    fn unifies_at(&self, _node: ExprId) -> bool {
        false
    }

    /// Whether a pair that the active edge's filter rejects is to make a task all the same.
    fn lets_through(&mut self, _chart: Chart<'_>, _active: EdgeId, _passive: EdgeId) -> bool {
        false
    }

    /// Whether a task that has run to the end of its rules is to `store` there.
    fn stores_at_end(&mut self, _chart: Chart<'_>, _task: Task) -> bool {
        false
    }

    /// Whether a `minorstore` or an `advance` is to `store` as well.
    fn stores_at(&mut self, _chart: Chart<'_>, _task: Task, _node: ExprId) -> bool {
        false
    }

    /// Whether an operation that has succeeded, and done its work, is to count as failed.
    fn fails_after(&mut self, _chart: Chart<'_>, _task: Task, _node: ExprId) -> bool {
        false
    }

    /// A rule to start at these vertices, besides those that the codes start.
    fn extra_start(&self) -> Option<(RuleId, Range<u32>)> {
        None
    }
}

/// A test or a unification, with the values that decided it.
pub struct Decision {
    pub task: Task,
    pub frame: Frame,
    pub evidence: Vec<OperandValue>,
}

pub struct Unobserved;

impl Observer for Unobserved {
    const WATCHING: bool = false;

    fn observe(&mut self, _: Chart<'_>, _: &Event) {}
}

impl<O: Observer> Observer for Option<O> {
    fn observe(&mut self, chart: Chart<'_>, event: &Event) {
        if let Some(observer) = self {
            observer.observe(chart, event);
        }
    }
}

/// A call on a `&mut O` finds these methods before those of `O`, so each one that takes `&self` is passed on.
impl<O: Observer> Observer for &mut O {
    fn observe(&mut self, chart: Chart<'_>, event: &Event) {
        (**self).observe(chart, event);
    }

    fn decides_at(&self, node: ExprId) -> bool {
        (**self).decides_at(node)
    }

    fn unifies_at(&self, node: ExprId) -> bool {
        (**self).unifies_at(node)
    }

    fn extra_start(&self) -> Option<(RuleId, Range<u32>)> {
        (**self).extra_start()
    }
}

impl<A: Observer, B: Observer> Observer for (A, B) {
    fn observe(&mut self, chart: Chart<'_>, event: &Event) {
        self.0.observe(chart, event);
        self.1.observe(chart, event);
    }
}

pub enum Event {
    /// A sentence's parse begins, with an empty chart.
    Begun,
    /// The initial chart is complete, and no task has run.
    Initialised,
    /// An edge was built: a new one, or one that the chart already had.
    Edge {
        edge: EdgeId,
        is_new: bool,
    },
    /// An active edge's filter was tried on a passive edge.
    Filter {
        active: EdgeId,
        passive: EdgeId,
        passed: bool,
    },
    /// A task went on the agenda; it will start in `frame`.
    Queued {
        task: Task,
        frame: FrameId,
    },
    Started {
        task: Task,
        frame: FrameId,
    },
    /// A test or a unification comes with its operands, and `store(x)` or `process(r, x)` with `x`.
    Operation {
        node: ExprId,
        frame: Frame,
        outcome: Outcome,
        evidence: Vec<OperandValue>,
    },
    Ended(Ending),
    /// The agenda is empty, or the parse was stopped for this cause.
    Finished(Option<String>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Succeeded,
    Failed,
    Called(RuleId),
    /// `advance` and `//`: the work goes on in other tasks.
    Suspended,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Succeeded,
    Failed,
    Advanced,
    Forked,
    /// By a run-time error or a limit.
    Stopped,
}

/// An operand, with its parameters filled in, and what was found there.
pub struct OperandValue {
    /// `None` for a constant.
    pub path: Option<(Side, Vec<Step>)>,
    /// `None` for a missing path and for the constant `nil`.
    pub value: Option<Content>,
}
