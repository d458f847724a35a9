//! Sets that are never used, and members that are repeated or that nothing can set.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Warnings;
use super::calls::{Expansion, Filled};
use super::values::Settings;
use crate::grammar::{Grammar, Set, SetId};
use crate::symbol::Symbol;
use crate::syntax::tree::Expr;

/// What the tests of one set can meet, all taken together. A set may serve several attributes.
#[derive(Default)]
struct Tested {
    atoms: FxHashSet<Symbol>,
    /// One of them tests a value that the table and the rules do not decide.
    is_open: bool,
    has_known_operand: bool,
}

impl Tested {
    fn add(&mut self, operand: &Filled, grammar: &Grammar, settings: &Settings) {
        match operand {
            Filled::Path(_, path) => match settings.atoms_at(path) {
                Some(atoms) => self.atoms.extend(atoms),
                None => self.is_open = true,
            },
            Filled::Property((name, _)) => {
                let values = grammar.properties.iter().filter(|(key, _)| key[2] == *name);
                self.atoms.extend(values.map(|(_, &value)| value));
            }
            Filled::Atom(_) => self.is_open = true,
            Filled::Other => return,
        }
        self.has_known_operand = true;
    }
}

pub fn check_uses(expansion: &Expansion, settings: &Settings, warnings: &mut Warnings<'_>) {
    let grammar = warnings.grammar;
    let mut uses: FxHashMap<SetId, Tested> = FxHashMap::default();
    for (id, terms) in &expansion.operations {
        let (Expr::In(..), [operand, set]) = (&grammar.node(*id).expr, &terms[..]) else { continue };
        for set in sets_named_by(set, settings, warnings) {
            uses.entry(set.id).or_default().add(operand, grammar, settings);
        }
    }
    for set in grammar.sets.iter() {
        match uses.get(&set.id) {
            None => {
                let message = format!("the set `{}` is never used", grammar.name(set.name.symbol));
                warnings.add(set.name.span, message, |it| it.note("no `in` names it"));
            }
            Some(tested) if tested.has_known_operand && !tested.is_open => check_members(set, tested, warnings),
            Some(_) => {}
        }
    }
}

fn sets_named_by<'g>(term: &Filled, settings: &Settings, warnings: &mut Warnings<'g>) -> Vec<&'g Set> {
    let grammar = warnings.grammar;
    match term {
        &Filled::Atom((name, at)) => {
            let set = grammar.sets.named(name);
            if set.is_none() {
                let name = grammar.name(name);
                let message = format!("`{name}` is used as a set, but no set has that name");
                warnings.add(grammar.node(at).span, message, |it| it.suggest(&name, grammar.set_names()));
            }
            Vec::from_iter(set)
        }
        Filled::Path(_, path) => match settings.atoms_at(path) {
            Some(names) => names.filter_map(|name| grammar.sets.named(name)).collect(),
            None => grammar.sets.iter().collect(),
        },
        Filled::Property(_) => grammar.properties.values().filter_map(|&name| grammar.sets.named(name)).collect(),
        Filled::Other => Vec::new(),
    }
}

fn check_members(set: &Set, tested: &Tested, warnings: &mut Warnings<'_>) {
    let grammar = warnings.grammar;
    for member in set.members.iter().filter(|it| !it.symbol.is_number() && !tested.atoms.contains(&it.symbol)) {
        let (text, name) = (grammar.name(member.symbol), grammar.name(set.name.symbol));
        let message = format!("`{text}` is in the set `{name}`, but no rule or code sets it where that is tested");
        warnings.add(member.span, message, |it| it.suggest(&text, tested.atoms.iter().map(|&atom| grammar.name(atom))));
    }
}

pub fn check_repeated_members(warnings: &mut Warnings<'_>) {
    let grammar = warnings.grammar;
    for set in grammar.sets.iter() {
        let mut first_places = FxHashMap::default();
        for member in &set.members {
            let first = *first_places.entry(member.symbol).or_insert(member.span);
            if first != member.span {
                let (text, name) = (grammar.name(member.symbol), grammar.name(set.name.symbol));
                let note = format!("it is first listed at {}", grammar.sources.locate(first));
                warnings.add(member.span, format!("`{text}` is in the set `{name}` already"), |it| it.note(note));
            }
        }
    }
}
