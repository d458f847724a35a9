//! States what an operand was, and where that came from.

use super::Inquiry;
use super::answer::{Fact, Place, mention};
use super::origin::{Holder, Origin};
use super::record::{Found, Operand, Operation};
use crate::engine::{EdgeId, Outcome};
use crate::fs::{Content, Side};
use crate::grammar::path_text;
use crate::symbol::Symbol;
use crate::syntax::tree::Step;

impl Inquiry<'_> {
    /// The unification at which a value went from one attribute to another.
    pub(super) fn renaming_fact(&self, index: usize, which: usize) -> Option<Fact> {
        let operation = &self.record.operations[index];
        let (Operand { path: Some(path), value: Found::Atom(atom) }, Outcome::Failed) =
            (&operation.operands[which], operation.outcome)
        else {
            return None;
        };
        let renaming = self.trace(Holder::Task { operation: index, path: path.clone() }, *atom)?.renamed_at?;
        let written = self.written_at(&self.record.operations[renaming], 0);
        Some(Fact::new(format!("that came through `{}`", self.chart.grammar.source_text(written)), self.place(written)))
    }

    pub(super) fn operand_fact(&self, index: usize, which: usize) -> Option<Fact> {
        let operation: &Operation = &self.record.operations[index];
        let Operand { path, value } = &operation.operands[which];
        let Some(path) = path else {
            // A constant that the operation itself has needs no word more.
            let written = Some(self.written_at(operation, which)).filter(|&written| written != operation.node)?;
            let is_shown = operation.calls.iter().take(2).any(|call| call.node == written);
            return (!is_shown)
                .then(|| Fact::new(format!("{} is an argument", self.value_text(*value)), self.place(written)));
        };
        let stated =
            format!("{} is {}", path_text(Some(path.side), &path.steps, self.chart.symbols()), self.value_text(*value));
        let task = self.record.task_of(index);
        Some(match (*value, path.side) {
            _ if matches!(path.steps.last(), Some(Step::Property(_))) => Fact::new(stated, None),
            (Found::Atom(atom), _) => {
                // After a unification that succeeded, the value may have come with it.
                let later = index + 1 < task.operations.end && self.is_successful_unification(index);
                self.with_origin(
                    stated,
                    Holder::Task { operation: index + usize::from(later), path: path.clone() },
                    atom,
                )
            }
            (_, Side::Passive) => self.with_edge(stated, task.passive),
            (_, Side::Active) if value == &Found::Structure => Fact::new(stated, None),
            (_, Side::Active) => Fact::new(format!("{stated}: nothing has set it"), None),
        })
    }

    pub(super) fn value_text(&self, value: Found) -> String {
        match value {
            Found::Missing => "missing".to_owned(),
            Found::Nil => "nil".to_owned(),
            Found::Structure => "a structure".to_owned(),
            Found::Atom(atom) => self.chart.value(Content::Atom(atom)).to_string(),
        }
    }

    pub(super) fn with_origin(&self, stated: String, holder: Holder, atom: Symbol) -> Fact {
        let grammar = self.chart.grammar;
        match self.origin(holder, atom) {
            Some(Origin::Rule { written, .. }) => {
                Fact::new(format!("{stated}, set by `{}`", grammar.source_text(written)), self.place(written))
            }
            Some(Origin::Code(code)) => {
                if code.attribute == Some(Symbol::WORD_CAT) {
                    let text = format!("{stated}, from the heading above the code `{}`", code.name);
                    return Fact::new(text, self.heading_of(code.line));
                }
                Fact::new(format!("{stated}, from the code `{}`", code.name), Place::of(grammar, code.line.span))
            }
            Some(Origin::Input) => Fact::new(format!("{stated}, from the input"), None),
            None => Fact::new(stated, None),
        }
    }

    /// For a value that no line set: the edge that lacks it.
    fn with_edge(&self, stated: String, edge: EdgeId) -> Fact {
        let edge = self.chart.edge(edge);
        let Fact { text, place } = self.origin_of_edge(edge);
        Fact::new(format!("{stated} in {}: {text}", mention(&edge.label(), &edge.vertices())), place)
    }
}
