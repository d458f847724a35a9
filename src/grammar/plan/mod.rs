//! What is worked out at load so that an unwatched parse can take shortcuts.
//!
//! Nothing here changes a chart, an edge number or a task number, and the engine can do without all of it.
//! Shortcuts count steps and frames differently, mostly fewer, so a limit may be met at another point.
//!
//! Each shortcut's file opens with what it promises: planned `operations`, `inlining` of calls, `choices`,
//! `batches`, the quick check in `probes`, and doomed tasks in `guards`. The prefilter, repeated predictions and
//! repeated tasks are in the engine's `builder`.
//!
//! No table grows without bound with the number of symbols, or with the value of a number that is used as one.

mod attribute_map;
mod batches;
mod bindings;
mod choices;
mod guards;
mod inlining;
mod operations;
mod probes;

pub use batches::Batches;
pub use choices::Choices;
pub use guards::{Guard, Guards, Quiet};
pub use operations::{CallSite, Form, Operation, Path};
pub use probes::{ALL_KEYS, FilterNames, Probes, Signature};

use super::Grammar;
use crate::syntax::tree::ExprId;

#[derive(Default)]
pub struct Plan {
    /// One for each node, under the same id; then the copies made for calls.
    operations: Vec<Operation>,
    pub batches: Batches,
    pub choices: Choices,
    pub guards: Guards,
    pub probes: Probes,
}

impl Plan {
    pub fn of(grammar: &Grammar) -> Plan {
        let inlining::Planned { mut operations, order } = inlining::plan_rules(grammar);
        operations::bypass_skips(&mut operations, &order);
        let probes = Probes::choose(grammar, &operations);
        for operation in &mut operations {
            match operation.form {
                Form::Has(path) => operation.required_keys = probes.key_of_value(path),
                Form::Is(path, atom) => operation.required_keys = probes.key_of_atom(path, atom),
                Form::In(path, set) => operation.required_keys = probes.key_of_set(path, set),
                _ => {}
            }
        }
        // The guards are worked out from single tests, before those are merged into choices.
        let guards = Guards::analyse(grammar, &operations, &order, &probes);
        for (id, operation) in (0..).zip(&mut operations[..grammar.nodes.len()]) {
            if let Form::Call { site, .. } = &mut operation.form {
                *site = guards.call_site(grammar, ExprId(id));
            }
        }
        operations::merge_carries(&mut operations);
        let choices = Choices::replace_chains(&mut operations, &order);
        let batches = Batches::replace_rows(&mut operations, &order);
        Plan { operations, batches, choices, guards, probes }
    }

    #[inline]
    pub fn operation(&self, id: ExprId) -> &Operation {
        &self.operations[id.0 as usize]
    }
}
