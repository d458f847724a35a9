//! Works out what a passive edge must be like for a task to have any effect.
//!
//! An effect is an edge, a task or an error. A task that can only test, unify and end is doomed:
//! it takes its number, and is never built.

use super::probes::{Probes, Signature};
use super::{Form, Operation, Plan};
use crate::fs::Side;
use crate::grammar::{FAILED, Grammar, Node, SUCCEEDED};
use crate::syntax::tree::{Expr, ExprId};

/// What must hold of a passive edge's [`Signature`] for a task to get somewhere.
#[derive(Clone, Copy)]
pub struct Guard {
    /// It must have one of these keys.
    pub wants: u64,
    /// It must have none of these clashes.
    fears: [u64; 2],
}

impl Guard {
    pub const OPEN: Guard = Guard { wants: !0, fears: [0; 2] };
    const SHUT: Guard = Guard { wants: 0, fears: [!0; 2] };

    #[inline]
    pub fn admits(&self, passive: &Signature) -> bool {
        self.wants & passive.keys != 0 && (self.fears[0] & passive.clashes[0] | self.fears[1] & passive.clashes[1]) == 0
    }

    #[inline]
    fn or(self, other: Guard) -> Guard {
        Guard { wants: self.wants | other.wants, fears: [0, 1].map(|half| self.fears[half] & other.fears[half]) }
    }

    /// Both, in turn. Only one set of keys can be asked for, and `wants` picks it.
    fn then(self, later: Guard, wants: u64) -> Guard {
        let fears = [0, 1].map(|half| self.fears[half] | later.fears[half]);
        if self.wants == 0 || later.wants == 0 { Guard::SHUT } else { Guard { wants, fears } }
    }
}

/// From an operation: the guards for reaching its rule's failure, its success, and an effect.
pub type Reach = [Guard; 3];

const EFFECT: usize = 2;

/// Whether the task ends without an effect if a frame's rule fails, and if it succeeds.
#[derive(Clone, Copy)]
pub struct Quiet([bool; 2]);

impl Quiet {
    pub const BOTTOM: Quiet = Quiet([true; 2]);

    #[inline]
    pub fn is_after(self, ending: ExprId) -> bool {
        self.0[usize::from(ending == SUCCEEDED)]
    }
}

impl Plan {
    /// The guard of a task that starts at `at`.
    #[inline]
    pub fn guard(&self, at: ExprId, quiet: Quiet) -> Guard {
        let reach = &self.guards[at.0 as usize];
        (0..2).filter(|&ending| !quiet.0[ending]).fold(reach[EFFECT], |guard, ending| guard.or(reach[ending]))
    }

    /// For the frame that the operation `call` pushes.
    #[inline]
    pub fn quiet_above(&self, call: ExprId, below: Quiet) -> Quiet {
        self.quiet_after_calls[call.0 as usize][usize::from(below.0[0]) + 2 * usize::from(below.0[1])]
    }

    pub(super) fn tabulate_quiet(&mut self, grammar: &Grammar) {
        let after = |call: &Node| {
            if matches!(call.expr, Expr::Unify(..) | Expr::Equal(..) | Expr::All(_)) {
                return [Quiet([false; 2]); 4];
            }
            [[false, false], [true, false], [false, true], [true, true]].map(|below| {
                Quiet([call.on_failure, call.on_success].map(|at| self.guard(at, Quiet(below)).wants == 0))
            })
        };
        self.quiet_after_calls = grammar.nodes.iter().map(after).collect();
    }
}

pub fn analyse(grammar: &Grammar, operations: &[Operation], order: &[ExprId], probes: &Probes) -> Vec<Reach> {
    let mut reach = vec![[Guard::OPEN; 3]; operations.len()];
    reach[FAILED.0 as usize] = [Guard::OPEN, Guard::SHUT, Guard::SHUT];
    reach[SUCCEEDED.0 as usize] = [Guard::SHUT, Guard::OPEN, Guard::SHUT];
    // A rule that is not analysed yet may do anything. The second round knows more of those.
    let has_calls = operations[..grammar.nodes.len()].iter().any(|it| matches!(it.form, Form::Call(..)));
    for &id in (0..1 + usize::from(has_calls)).flat_map(|_| order).filter(|&&id| id > SUCCEEDED) {
        let Operation { form, keys, on_success, on_failure } = operations[id.0 as usize];
        let (yes, no) = (reach[on_success.0 as usize], reach[on_failure.0 as usize]);
        let test = |test: Guard, may_write: bool| {
            [0, 1, EFFECT].map(|goal| {
                // Keys tell of `*` as it came, but a clash stays whatever is unified into it.
                let wants = if may_write || test.wants != !0 { test.wants } else { yes[goal].wants };
                test.then(yes[goal], wants).or(no[goal])
            })
        };
        reach[id.0 as usize] = match form {
            Form::General | Form::Choice { .. } => continue,
            Form::Skip => yes,
            Form::Has(_) => test(Guard { wants: keys, ..Guard::OPEN }, false),
            Form::Is(path, atom) => test(Guard { wants: keys, fears: probes.clash(path, atom) }, false),
            Form::Set(path, atom) => {
                test(Guard { fears: probes.clash(path, atom), ..Guard::OPEN }, path.side == Side::Passive)
            }
            Form::Same(..) => test(Guard::OPEN, false),
            Form::SetVertex(..) | Form::Join(..) | Form::Make(_) => test(Guard::OPEN, true),
            Form::Call(_, entry) => {
                let [fails, succeeds, acts] = reach[entry.0 as usize];
                let mut after = [0, 1, EFFECT]
                    .map(|goal| fails.then(no[goal], fails.wants).or(succeeds.then(yes[goal], succeeds.wants)));
                after[EFFECT] = after[EFFECT].or(acts);
                after
            }
        };
    }
    reach
}
