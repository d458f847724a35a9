//! What is worked out at load so that a parse can take shortcuts.
//!
//! Nothing here changes a chart, an edge number or a task number, and the engine can do without all of it.
//! Shortcuts count steps and frames differently, mostly fewer, so a limit may be met at another point.
//!
//! [`Shortcut`] lists them all, with the file that explains each.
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
mod shortcuts;

pub use batches::Batches;
pub use choices::Choices;
pub use guards::{Guard, Guards, Quiet};
pub use operations::{CallSite, Form, Operation, Path};
pub use probes::{ALL_KEYS, FilterNames, Probes, Signature};
pub use shortcuts::{Shortcut, Shortcuts};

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
    /// The plan for all shortcuts.
    pub fn of(grammar: &Grammar) -> Plan {
        Plan::for_shortcuts(grammar, Shortcuts::ALL)
    }

    /// Works out nothing for the other shortcuts, so a parse with this plan must not take them.
    pub fn for_shortcuts(grammar: &Grammar, shortcuts: Shortcuts) -> Plan {
        let inlining::Planned { mut operations, order } =
            inlining::plan_rules(grammar, shortcuts.contains(Shortcut::InlinedCalls));
        operations::bypass_skips(&mut operations, &order);
        let mut plan = Plan::default();
        if shortcuts.contains(Shortcut::QuickCheck) {
            plan.probes = Probes::choose(grammar, &operations);
            plan.probes.set_required_keys(&mut operations);
        }
        // The guards are worked out from single tests, before those are merged into choices.
        plan.guards = if shortcuts.contains(Shortcut::DoomedTasks) {
            Guards::analyse(grammar, &operations, &order, &plan.probes)
        } else {
            Guards::unanalysed(grammar)
        };
        if shortcuts.contains(Shortcut::PlannedOperations) {
            plan.guards.set_call_sites(grammar, &mut operations);
            operations::merge_carries(&mut operations);
            if shortcuts.contains(Shortcut::Choices) {
                plan.choices = Choices::replace_chains(&mut operations, &order);
            }
            if shortcuts.contains(Shortcut::Batches) {
                plan.batches = Batches::replace_rows(&mut operations, &order);
            }
            plan.operations = operations;
        }
        plan
    }

    #[inline]
    pub fn operation(&self, id: ExprId) -> &Operation {
        &self.operations[id.0 as usize]
    }
}
