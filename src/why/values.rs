//! States what an operand was, and where that came from.

use super::Inquiry;
use super::answer::{Fact, Place, mention};
use super::origin::{Holder, Origin};
use super::record::{Found, Operand, Operation};
use super::slips::is_word;
use super::vocabulary::are_near;
use crate::engine::{EdgeId, Outcome};
use crate::fs::{Content, Side};
use crate::grammar::path_text;
use crate::symbol::Symbol;
use crate::syntax::tree::{Expr, Name, Step, Term};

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

    /// For a word that a declared set lacks: the member where it would stand, and whether that is nearly the word.
    fn member_for(&self, operation: &Operation) -> Option<(Name, bool)> {
        let grammar = self.chart.grammar;
        let (Expr::In(_, Term::Atom(set)), Outcome::Failed, [word]) =
            (&grammar.node(operation.node).expr, operation.outcome, &operation.operands[..])
        else {
            return None;
        };
        let Found::Atom(atom) = word.value else { return None };
        let set = grammar.sets.named(*set).filter(|set| !set.is_in_place && is_word(word))?;
        let (word, text) = (self.chart.symbols().text(atom), |member: &Name| grammar.name(member.symbol));
        let is_odd = |member: &&Name| self.vocabulary.stands_once(member.symbol) && are_near(&text(member), &word);
        // A long set is mostly in alphabetical order.
        let is_place = |pair: &&[Name]| text(&pair[0]) < word && word < text(&pair[1]);
        let place = || set.members.windows(2).find(is_place).map(|pair| &pair[0]).or(set.members.last());
        set.members.iter().find(is_odd).map(|&member| (member, true)).or_else(|| Some((*place()?, false)))
    }

    pub(super) fn set_fact(&self, operation: &Operation) -> Option<Fact> {
        let (member, is_near) = self.member_for(operation)?;
        let name = self.chart.grammar.name(member.symbol);
        let text = if is_near {
            format!("the set has `{name}`, which is nearly it")
        } else {
            format!("the set could have it beside `{name}`")
        };
        Some(Fact::new(text, Place::of(self.chart.grammar, member.span)))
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
