//! Doomed tasks: what a passive edge must be like for a task to have any effect.
//!
//! An effect is an edge, a task or an error. Most tasks have none: they test, unify and end, and all that they
//! wrote is dropped. Such a task is doomed. If its [`Guard`] shows that, it takes its number and is never built.
//!
//! A guard has no false negatives: it admits every edge with which the task could have an effect, and may admit
//! others. Guards are worked out backwards along the threads, and every step errs on the side of admitting. A
//! general operation, or a rule that is not analysed yet, may do anything. Any test may fail, and it may succeed
//! unless the quick check rules that out. Where two ways part, the guard admits all that either way does.
//!
//! When a rule ends, the work goes on in its caller, which is not known at load. So each operation has a
//! [`Reach`], with a guard for each ending, and each frame knows after which endings the stack below is [`Quiet`].

use rustc_hash::FxHashMap;

use super::operations::{CallSite, Form, Operation};
use super::probes::{ALL_KEYS, Clashes, Probes, Signature};
use crate::fs::Side;
use crate::grammar::{FAILED, Grammar, Node, SUCCEEDED};
use crate::syntax::tree::{Expr, ExprId};

/// A fork with fewer branches is not worth a table.
const NARROWEST_FORK: usize = 6;

/// What must hold of a passive edge's [`Signature`] for a task to get somewhere.
#[derive(Clone, Copy)]
pub struct Guard {
    /// It must have one of these keys.
    pub required_keys: u64,
    /// It must have none of these clashes.
    forbidden_clashes: Clashes,
}

impl Guard {
    pub const ADMITS_ALL: Guard = Guard { required_keys: ALL_KEYS, forbidden_clashes: Clashes::NONE };
    const ADMITS_NONE: Guard = Guard { required_keys: 0, forbidden_clashes: Clashes::ALL };

    #[inline]
    pub fn admits(&self, passive: &Signature) -> bool {
        self.required_keys & passive.keys != 0 && self.forbidden_clashes.intersection(passive.clashes).is_empty()
    }

    #[inline]
    fn admits_none(self) -> bool {
        self.required_keys == 0
    }

    /// Admits all that either does.
    #[inline]
    fn or(self, other: Guard) -> Guard {
        Guard {
            required_keys: self.required_keys | other.required_keys,
            forbidden_clashes: self.forbidden_clashes.intersection(other.forbidden_clashes),
        }
    }

    /// Admits all that pass this guard, have `access` done to them, and then pass `later`.
    #[inline]
    fn then(self, access: Access, later: Guard) -> Guard {
        if self.admits_none() || later.admits_none() {
            return Guard::ADMITS_NONE;
        }
        // Only one set of keys can be required. Keys tell of `*` as it came, but a clash stays
        // whatever is unified into it.
        let required_keys = match access {
            Access::Reads if self.required_keys == ALL_KEYS => later.required_keys,
            _ => self.required_keys,
        };
        Guard { required_keys, forbidden_clashes: self.forbidden_clashes.union(later.forbidden_clashes) }
    }
}

/// What an operation does to `*`.
#[derive(Clone, Copy)]
enum Access {
    Reads,
    MayWrite,
}

/// From an operation: the guards for reaching its rule's failure, its success, and an effect.
#[derive(Clone, Copy)]
struct Reach {
    failure: Guard,
    success: Guard,
    effect: Guard,
}

impl Reach {
    const ANYTHING: Reach = Reach { failure: Guard::ADMITS_ALL, success: Guard::ADMITS_ALL, effect: Guard::ADMITS_ALL };
    const NOTHING: Reach =
        Reach { failure: Guard::ADMITS_NONE, success: Guard::ADMITS_NONE, effect: Guard::ADMITS_NONE };

    /// The reach of an operation, from those of its successors. `join` is given their guards for one goal at a time.
    #[inline]
    fn before(on_success: &Reach, on_failure: &Reach, join: impl Fn(Guard, Guard) -> Guard) -> Reach {
        Reach {
            failure: join(on_success.failure, on_failure.failure),
            success: join(on_success.success, on_failure.success),
            effect: join(on_success.effect, on_failure.effect),
        }
    }
}

/// Whether the task ends without an effect if a frame's rule fails, and if it succeeds.
#[derive(Clone, Copy)]
pub struct Quiet {
    after_failure: bool,
    after_success: bool,
}

impl Quiet {
    /// Of the bottom frame, after which the task is over.
    pub const BOTTOM: Quiet = Quiet { after_failure: true, after_success: true };
    const NEVER: Quiet = Quiet { after_failure: false, after_success: false };
    /// Each stands at its own [`Quiet::index`].
    const EACH: [Quiet; 4] = [
        Quiet::NEVER,
        Quiet { after_failure: true, after_success: false },
        Quiet { after_failure: false, after_success: true },
        Quiet::BOTTOM,
    ];

    #[inline]
    fn index(self) -> usize {
        usize::from(self.after_failure) + 2 * usize::from(self.after_success)
    }

    #[inline]
    pub fn is_after(&self, ending: ExprId) -> bool {
        debug_assert!(ending == FAILED || ending == SUCCEEDED);
        if ending == SUCCEEDED { self.after_success } else { self.after_failure }
    }
}

/// The `Quiet` of the frame that an operation pushes, by that of the frame below.
#[derive(Clone, Copy)]
pub struct QuietAbove([Quiet; Quiet::EACH.len()]);

impl QuietAbove {
    pub(super) const NEVER: QuietAbove = QuietAbove([Quiet::NEVER; Quiet::EACH.len()]);

    #[inline]
    pub fn given(&self, below: Quiet) -> Quiet {
        self.0[below.index()]
    }
}

#[derive(Default)]
pub struct Guards {
    /// One for each operation.
    reaches: Vec<Reach>,
    /// One for each node.
    quiet_above: Vec<QuietAbove>,
    /// For each wide fork, the guards of its branches when the task ends with the rule. Side by side they are quick to try.
    branches: FxHashMap<ExprId, Box<[Guard]>>,
}

impl Guards {
    pub(super) fn analyse(grammar: &Grammar, operations: &[Operation], order: &[ExprId], probes: &Probes) -> Guards {
        let mut guards = Guards { reaches: vec![Reach::ANYTHING; operations.len()], ..Guards::default() };
        guards.reaches[FAILED.0 as usize] = Reach { failure: Guard::ADMITS_ALL, ..Reach::NOTHING };
        guards.reaches[SUCCEEDED.0 as usize] = Reach { success: Guard::ADMITS_ALL, ..Reach::NOTHING };
        // A rule that is not analysed yet may do anything. The second round knows more of those.
        let has_calls = operations[..grammar.nodes.len()].iter().any(|it| matches!(it.form, Form::Call { .. }));
        let rounds = if has_calls { 2 } else { 1 };
        for _ in 0..rounds {
            for &id in order.iter().filter(|&&id| id > SUCCEEDED) {
                if let Some(reach) = guards.reach_of(&operations[id.0 as usize], probes) {
                    guards.reaches[id.0 as usize] = reach;
                }
            }
        }
        guards.quiet_above = grammar.nodes.iter().map(|node| guards.tabulate_quiet(node)).collect();
        for (id, node) in (0..).zip(&grammar.nodes) {
            if let Expr::Fork(branches) = &node.expr
                && branches.len() >= NARROWEST_FORK
            {
                let own = branches.iter().map(|&it| guards.guard(grammar.node(it).entry, Quiet::BOTTOM)).collect();
                guards.branches.insert(ExprId(id), own);
            }
        }
        guards
    }

    /// For a parse that runs doomed tasks too, and so asks only for call sites.
    pub(super) fn unanalysed(grammar: &Grammar) -> Guards {
        Guards { quiet_above: vec![QuietAbove::NEVER; grammar.nodes.len()], ..Guards::default() }
    }

    pub(super) fn set_call_sites(&self, grammar: &Grammar, operations: &mut [Operation]) {
        for (id, operation) in (0..).zip(&mut operations[..grammar.nodes.len()]) {
            if let Form::Call { site, .. } = &mut operation.form {
                *site = self.call_site(grammar, ExprId(id));
            }
        }
    }

    /// `None` for an operation that may do anything.
    fn reach_of(&self, operation: &Operation, probes: &Probes) -> Option<Reach> {
        let (on_success, on_failure) = (self.reach(operation.on_success), self.reach(operation.on_failure));
        let (forbidden_clashes, access) = match operation.form {
            Form::General | Form::Choice { .. } | Form::Carry { .. } | Form::Batch(_) | Form::Return(_) => return None,
            Form::Skip | Form::Cost { .. } | Form::Role(_) => return Some(*on_success),
            Form::Call { entry, .. } => {
                let callee = self.reach(entry);
                let after = Reach::before(on_success, on_failure, |yes, no| {
                    callee.success.then(Access::MayWrite, yes).or(callee.failure.then(Access::MayWrite, no))
                });
                return Some(Reach { effect: after.effect.or(callee.effect), ..after });
            }
            Form::Has(_) | Form::In(..) | Form::Same(..) | Form::SameVertex(..) => (Clashes::NONE, Access::Reads),
            Form::Is(path, atom) => (probes.clash(path, atom), Access::Reads),
            Form::Set(path, atom) if path.side == Side::Passive => (probes.clash(path, atom), Access::MayWrite),
            Form::Set(..) => (Clashes::NONE, Access::Reads),
            Form::SetVertex(..) | Form::Join(..) | Form::Make(_) => (Clashes::NONE, Access::MayWrite),
        };
        let to_succeed = Guard { required_keys: operation.required_keys, forbidden_clashes };
        Some(Reach::before(on_success, on_failure, |yes, no| to_succeed.then(access, yes).or(no)))
    }

    fn tabulate_quiet(&self, node: &Node) -> QuietAbove {
        // The commonest nodes push no frame.
        if matches!(node.expr, Expr::Unify(..) | Expr::Equal(..) | Expr::All(_) | Expr::Any(_) | Expr::Store { .. }) {
            return QuietAbove::NEVER;
        }
        QuietAbove(Quiet::EACH.map(|below| Quiet {
            after_failure: self.guard(node.on_failure, below).admits_none(),
            after_success: self.guard(node.on_success, below).admits_none(),
        }))
    }

    #[inline]
    fn reach(&self, at: ExprId) -> &Reach {
        &self.reaches[at.0 as usize]
    }

    /// The guard of a task that starts at `at`, in a frame that is so `quiet`.
    #[inline]
    pub fn guard(&self, at: ExprId, quiet: Quiet) -> Guard {
        let reach = self.reach(at);
        let mut guard = reach.effect;
        if !quiet.after_failure {
            guard = guard.or(reach.failure);
        }
        if !quiet.after_success {
            guard = guard.or(reach.success);
        }
        guard
    }

    /// The guards of a fork's branches, if there is a table for them.
    #[inline]
    pub fn of_branches(&self, fork: ExprId, count: usize, quiet: Quiet) -> Option<&[Guard]> {
        let has_table = count >= NARROWEST_FORK && quiet.after_failure && quiet.after_success;
        if has_table { self.branches.get(&fork).map(Box::as_ref) } else { None }
    }

    #[inline]
    pub fn call_site(&self, grammar: &Grammar, call: ExprId) -> CallSite {
        CallSite { work_left: grammar.node(call).work_left, quiet_above: self.quiet_above[call.0 as usize] }
    }
}
