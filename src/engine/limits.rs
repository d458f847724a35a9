//! The limits that stop a runaway grammar.

use crate::fs::Arena;
use crate::source::Diagnostic;

/// The most that one sentence may take. Meeting a limit is an error for that sentence alone.
///
/// ```
/// let mut limits = ucp::Limits::default();
/// limits.depth = 50;
/// let grammar = ucp::Grammar::from_strings("defrule again { again }", ":W\nW !again")?;
/// let sentence = ucp::Sentence::from_codes("((W))")?;
/// let error = ucp::Parser::new(&grammar).with_limits(limits).parse(&sentence).unwrap_err();
/// assert!(error.to_string().contains("depth limit of 50"));
/// # Ok::<(), ucp::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Units of work: operations run, pairs of edges met, and the copying of large structures.
    pub steps: u64,
    /// Rule calls inside each other, and levels of a structure in the input.
    pub depth: u32,
    /// Edges in the chart.
    pub edges: u32,
    /// Megabytes (MiB) of structures, edges, stacks and waiting tasks.
    pub memory_mb: u32,
}

impl Limits {
    pub(crate) const DEFAULT: Limits = Limits { steps: 100_000_000, depth: 10_000, edges: 1_000_000, memory_mb: 512 };

    pub(crate) fn reached(&self, limit: Limit) -> Diagnostic {
        let (limit, hint) = self.describe(limit);
        Diagnostic::error(format!("{limit} was reached")).hint(hint)
    }

    /// The same, with a `place` such as "in the initial chart".
    pub(super) fn reached_in(&self, limit: Limit, place: &str) -> Diagnostic {
        let (limit, hint) = self.describe(limit);
        Diagnostic::error(format!("{limit} was reached {place}")).hint(hint)
    }

    /// The limit in words, and a hint.
    pub(crate) fn describe(&self, limit: Limit) -> (String, String) {
        let (name, value, unit, flag) = match limit {
            Limit::Steps => ("step", self.steps, "", "steps"),
            Limit::Depth => ("depth", self.depth.into(), "", "depth"),
            Limit::Edges => ("edge", self.edges.into(), "", "edges"),
            Limit::Memory => ("memory", self.memory_mb.into(), " MB", "memory"),
            Limit::Capacity => {
                let message = format!("the memory limit of {} MB for feature structures", Arena::CAPACITY >> 20);
                return (message, "this limit is fixed; store smaller structures, or split the sentence".to_owned());
            }
        };
        (
            format!("the {name} limit of {value}{unit}"),
            format!("if the grammar is sound, raise the limit with `--max-{flag}`"),
        )
    }
}

impl Default for Limits {
    fn default() -> Limits {
        Limits::DEFAULT
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Limit {
    Steps,
    Depth,
    Edges,
    Memory,
    /// What the arena can address.
    Capacity,
}

/// Hands out steps in rations, so that the limits need only be checked between them.
#[derive(Clone, Copy)]
pub struct Budget {
    ration: i64,
    reserve: u64,
}

impl Budget {
    const RATION: u64 = 4096;

    pub fn new(steps: u64) -> Budget {
        Budget { ration: 0, reserve: steps }
    }

    /// Returns false when the ration is used up.
    #[inline]
    pub fn spend(&mut self, steps: u32) -> bool {
        self.ration -= i64::from(steps);
        self.ration >= 0
    }

    /// Spends nothing, and returns false, if the ration would not last.
    #[inline]
    pub fn try_spend(&mut self, steps: u32) -> bool {
        self.ration >= i64::from(steps) && self.spend(steps)
    }

    /// `None` if there has been a new ration since.
    #[inline]
    pub fn spent_since(self, earlier: Budget) -> Option<u32> {
        (self.reserve == earlier.reserve).then_some((earlier.ration - self.ration) as u32)
    }

    pub fn refill(&mut self) -> Result<(), Limit> {
        self.reserve = self.reserve.checked_sub(self.ration.unsigned_abs()).ok_or(Limit::Steps)?;
        let ration = self.reserve.min(Budget::RATION);
        self.reserve -= ration;
        self.ration = ration as i64;
        Ok(())
    }
}
