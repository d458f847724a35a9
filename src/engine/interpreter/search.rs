//! Dictionary search: each task takes one character, and one step in the trie.

use super::fault::Fault;
use super::{Interpreter, no_evidence};
use crate::engine::builder::Branch;
use crate::engine::chart::Role;
use crate::engine::hooks::Hooks;
use crate::engine::observer::{Ending, OperandValue, Outcome};
use crate::engine::stack::Action;
use crate::fs::{Content, Side};
use crate::symbol::Symbol;
use crate::syntax::tree::Step;

impl<H: Hooks> Interpreter<'_, '_, H> {
    /// Starts a task for each entry that ends with `<* char>`, and an active edge if longer
    /// ones go on. Gives `None`, for failure, if no entry has that character here.
    pub(super) fn search(&mut self, root: u32) -> Result<Option<Ending>, Fault> {
        let (grammar, frame) = (self.grammar, *self.top_frame());
        let value = self.builder.arena().get(self.root(Side::Passive), Symbol::CHAR);
        let character = match value {
            Some(Content::Atom(atom)) => self.builder.view().symbols().text(atom).parse().ok(),
            _ => None,
        };
        // A frame starts at place 0, and no step leads to a root.
        let from = if frame.place == 0 { root } else { frame.place };
        let Some(state) = character.and_then(|character| grammar.dictionaries.step(from, character)) else {
            self.emit_operation(Outcome::Failed, |_| {
                vec![OperandValue { path: Some((Side::Passive, vec![Step::Attribute(Symbol::CHAR)])), value }]
            });
            return Ok(None);
        };
        self.emit_operation(Outcome::Suspended, no_evidence);
        if grammar.dictionaries.goes_on(state) {
            let filter = grammar.rule_at(frame.rule).filter;
            let further = self.builder.frames_mut().push_moved(self.frame, state);
            let action = Action { filter, frame: further, paused_at: None, next: self.at };
            let structure = self.copy_out_active();
            self.add_edge(self.vertices.a..self.vertices.c, structure, Some(action), Role::Joined)?;
        }
        let workspace = self.workspace.protect(self.builder.arena_mut());
        for entry in grammar.dictionaries.entries(state) {
            let branch = Branch {
                frame: self.push_frame(entry)?,
                next: grammar.rule_at(entry).entry,
                workspace,
                note: self.note,
            };
            self.builder.queue_branch(self.task, branch);
            self.builder.spend(1)?;
        }
        Ok(Some(Ending::Forked))
    }
}
