//! The role that the best analysis gave in place of the one that was asked for.

use super::contenders;
use super::signs::OTHER_ROLE;
use crate::engine::Role;
use crate::report::Derivation;
use crate::syntax::tree::{Expr, NoteKind};
use crate::why::Inquiry;
use crate::why::answer::Entry;
use crate::why::goal::Goal;

impl Inquiry<'_> {
    /// The `role` that gave the phrase another role than the one that was asked for.
    pub(super) fn other_role(&self, goal: &Goal) -> Option<Entry> {
        let (chart, any_role) = (self.chart, Goal { role: None, ..goal.clone() });
        let winner = Derivation::cheapest(*contenders(chart, goal).first().filter(|_| goal.role.is_some())?);
        let step = winner.parts.iter().find(|part| {
            part.link().is_some_and(|link| link.role == Role::Joined && any_role.is_edge(chart.edge(link.passive)))
        })?;
        let role = chart.symbols().text(chart.contents.notes.get(step.link()?.note).role?);
        let maker = *self.record.link_makers.get(&(step.way? as usize))?;
        let is_role = |&index: &usize| {
            matches!(chart.grammar.node(self.record.operations[index].node).expr, Expr::Note(NoteKind::Role, _))
        };
        let index = self.record.before(maker).find(is_role)?;
        let mut entry = self.entry_at("role", index, &format!("takes it as `{role}` in the best analysis"));
        entry.facts.splice(..0, self.operand_fact(index, 0));
        Some(Entry { score: OTHER_ROLE, ..entry })
    }
}
