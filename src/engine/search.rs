//! Dictionary search: each task takes one character, and one step in the trie.

use super::agenda::{Branch, Task};
use super::chart::Role;
use super::fault::Fault;
use super::interpret::Machine;
use super::observer::{Ending, Observer, OperandValue, Outcome};
use super::run::Run;
use super::stack::Action;
use crate::fs::{Content, Side};
use crate::symbol::Symbol;
use crate::syntax::tree::Step;

impl<O: Observer> Run<'_, O> {
    /// Starts a task for each entry that ends with `<* char>`, and an active edge if longer
    /// ones go on. Gives `None`, for failure, if no entry has that character here.
    pub fn search(&mut self, machine: &mut Machine, root: u32) -> Result<Option<Ending>, Fault> {
        let (grammar, frame) = (self.grammar, *self.chart.frames.get(machine.frame));
        let value = self.chart.arena.get(machine.workspace.root(&self.chart.arena, Side::Passive), Symbol::CHAR);
        let character = match value {
            Some(Content::Atom(atom)) => self.view().symbols().text(atom).parse().ok(),
            _ => None,
        };
        // A frame starts at place 0, and no step leads to a root.
        let from = if frame.place == 0 { root } else { frame.place };
        let Some(state) = character.and_then(|character| grammar.dictionaries.step(from, character)) else {
            let path = Some((Side::Passive, vec![Step::Attribute(Symbol::CHAR)])).filter(|_| O::WATCHING);
            self.report_outcome(machine, false, |_| vec![OperandValue { path, value }]);
            return Ok(None);
        };
        self.emit(|run| run.operation(machine, Outcome::Suspended, Vec::new()));
        if grammar.dictionaries.goes_on(state) {
            let (filter, further) =
                (grammar.rule_at(frame.rule).filter, self.chart.frames.push_moved(machine.frame, state));
            let action = Action { filter, frame: further, paused_at: None, next: machine.at };
            let (structure, [a, _, c]) = (self.copy_out_active(machine), machine.vertices);
            self.build(machine, a..c, structure, Some(action), Role::Joined)?;
        }
        let workspace = machine.workspace.protect(&mut self.chart.arena);
        for entry in grammar.dictionaries.entries(state) {
            let (Task { active, passive, .. }, frame) = (machine.task, self.push_frame(machine, entry)?);
            self.chart.frames.capture_all();
            self.queue(active, passive, Some(Branch { frame, next: grammar.rule_at(entry).entry, workspace }));
            self.spend(1)?;
        }
        Ok(Some(Ending::Forked))
    }
}
