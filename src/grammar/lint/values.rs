//! Attributes and atoms that are tested but never set, and error codes without a message.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Warnings;
use super::calls::{Expansion, Filled, Written};
use crate::grammar::Grammar;
use crate::symbol::Symbol;
use crate::syntax::tree::{Expr, ExprId, InputKind};

/// Where atoms can lie: under a named attribute, or (`None`) under a number or at a root.
type Slot = Option<Symbol>;

fn slot_of(path: &[Option<Written>]) -> Slot {
    path.last().copied().flatten().map(|(name, _)| name).filter(|name| !name.is_number())
}

/// What the table and the rules can set.
#[derive(Default)]
pub struct Settings {
    attributes: FxHashSet<Symbol>,
    atoms: FxHashMap<Slot, FxHashSet<Symbol>>,
    /// Slots that some rule unifies, so that atoms can pass between them.
    neighbours: FxHashMap<Slot, FxHashSet<Slot>>,
    /// Attributes whose values come from the input, and so can be anything.
    from_input: FxHashSet<Symbol>,
    open_slots: FxHashSet<Slot>,
}

impl Settings {
    pub fn gather(grammar: &Grammar, expansion: &Expansion, from_input: &[&str]) -> Settings {
        let from_input = from_input
            .iter()
            .filter_map(|name| grammar.symbols().find(name))
            .chain([Symbol::LEM])
            .chain((grammar.input == Some(InputKind::Characters)).then_some(Symbol::CHAR))
            .collect();
        let mut settings = Settings { from_input, ..Settings::default() };
        settings.open_slots.extend(settings.from_input.iter().copied().map(Some));
        settings.attributes.extend(&settings.from_input);
        for &(attribute, atom) in
            grammar.codes.codes.iter().flat_map(|code| &code.lines).flat_map(|line| &line.features)
        {
            settings.attributes.insert(attribute);
            settings.atoms.entry(Some(attribute)).or_default().extend(atom);
        }
        let root = Filled::Path(None, Vec::new());
        for (id, terms) in &expansion.operations {
            match (&grammar.node(*id).expr, &terms[..]) {
                (Expr::Unify(..), [left, right]) => settings.unify(left, right),
                (Expr::Store { .. }, [value]) | (Expr::Process { .. }, [_, value]) => settings.join(&root, value),
                _ => {}
            }
        }
        settings
    }

    fn unify(&mut self, left: &Filled, right: &Filled) {
        for (one, other) in [(left, right), (right, left)] {
            let Filled::Path(_, path) = one else { continue };
            self.attributes.extend(path.iter().flatten().map(|&(name, _)| name));
            if let (Filled::Path(_, source), Some(name)) = (other, slot_of(path))
                && self.is_below_input(source)
            {
                self.open_slots.insert(Some(name));
            }
        }
        self.join(left, right);
    }

    fn join(&mut self, left: &Filled, right: &Filled) {
        for (one, other) in [(left, right), (right, left)] {
            match (one, other) {
                (Filled::Path(_, path), Filled::Atom((atom, _))) => {
                    self.atoms.entry(slot_of(path)).or_default().insert(*atom);
                }
                (Filled::Path(_, path), Filled::Property(_)) => drop(self.open_slots.insert(slot_of(path))),
                (Filled::Path(_, path), Filled::Path(_, other)) => {
                    self.neighbours.entry(slot_of(path)).or_default().insert(slot_of(other));
                }
                _ => {}
            }
        }
    }

    /// Whether the path passes through a value that came from the input.
    fn is_below_input(&self, path: &[Option<Written>]) -> bool {
        path.iter().flatten().any(|(name, _)| self.from_input.contains(name))
    }

    pub fn sets(&self, attribute: Symbol) -> bool {
        attribute.is_number() || self.attributes.contains(&attribute)
    }

    /// The atoms that a path can have; `None` if the input decides.
    pub fn atoms_at(&self, path: &[Option<Written>]) -> Option<impl Iterator<Item = Symbol>> {
        let mut slots = FxHashSet::from_iter([slot_of(path)]);
        let mut pending = vec![slot_of(path)];
        while let Some(slot) = pending.pop() {
            pending.extend(self.neighbours.get(&slot).into_iter().flatten().filter(|&&next| slots.insert(next)));
        }
        let is_unknown = path.iter().flatten().any(|&(name, _)| !self.sets(name));
        let is_open = is_unknown || self.is_below_input(path) || !slots.is_disjoint(&self.open_slots);
        (!is_open).then(|| slots.into_iter().filter_map(|slot| self.atoms.get(&slot)).flatten().copied())
    }

    /// Whether the value at the end of `path` can have come from the input, with attributes of its own.
    fn may_hold_input(&self, path: &[Option<Written>]) -> bool {
        !path.is_empty() && self.atoms_at(path).is_none()
    }

    pub fn warn_unset(&self, warnings: &mut Warnings<'_>, (name, at): Written) {
        let grammar = warnings.grammar;
        let (text, known) = (grammar.name(name), self.attributes.iter().map(|&known| grammar.name(known)));
        let message = format!("the attribute `{text}` is tested, but no rule or code sets it");
        warnings.add(grammar.node(at).span, message, |it| {
            it.suggest(&text, known).note(format!("if the input brings it, pass `--from-input {text}`"))
        });
    }
}

pub fn check(expansion: &Expansion, settings: &Settings, warnings: &mut Warnings<'_>) {
    for (id, terms) in &expansion.operations {
        let pair = match &terms[..] {
            [Filled::Path(_, path), Filled::Atom(atom)] | [Filled::Atom(atom), Filled::Path(_, path)] => {
                Some((&path[..], *atom))
            }
            _ => None,
        };
        match warnings.grammar.node(*id).expr {
            Expr::Unify(..) => pair.into_iter().for_each(|(path, atom)| check_error_code(path, atom, warnings)),
            Expr::Test(_) | Expr::Equal(..) | Expr::Identical(..) => {
                check_property(terms, warnings);
                terms.iter().for_each(|term| check_attributes(term, settings, warnings));
                pair.into_iter().for_each(|(path, atom)| check_atom(path, atom, settings, warnings));
            }
            Expr::In(..) => terms.iter().for_each(|term| check_attributes(term, settings, warnings)),
            _ => {}
        }
    }
}

fn check_property(terms: &[Filled], warnings: &mut Warnings<'_>) {
    let ([Filled::Property((name, _)), Filled::Atom((atom, at))]
    | [Filled::Atom((atom, at)), Filled::Property((name, _))]) = *terms
    else {
        return;
    };
    let grammar = warnings.grammar;
    let values = || grammar.properties.iter().filter(|(key, _)| key[2] == name).map(|(_, &value)| value);
    if values().all(|value| value != atom) {
        let text = grammar.name(atom);
        let message =
            format!("the atom `{text}` is tested, but no `defproperties` gives it for `{}`", grammar.name(name));
        warnings.add(grammar.node(at).span, message, |it| it.suggest(&text, values().map(|value| grammar.name(value))));
    }
}

fn check_attributes(term: &Filled, settings: &Settings, warnings: &mut Warnings<'_>) {
    let Filled::Path(_, path) = term else { return };
    let unset = path
        .iter()
        .enumerate()
        .find_map(|(index, item)| Some((index, item.filter(|&(name, _)| !settings.sets(name))?)));
    if let Some((_, attribute)) = unset.filter(|&(index, _)| !settings.may_hold_input(&path[..index])) {
        settings.warn_unset(warnings, attribute);
    }
}

fn check_atom(
    path: &[Option<Written>],
    (atom, at): (Symbol, ExprId),
    settings: &Settings,
    warnings: &mut Warnings<'_>,
) {
    let grammar = warnings.grammar;
    let Some(possible) = settings.atoms_at(path).map(Vec::from_iter) else { return };
    if !atom.is_number() && !possible.contains(&atom) {
        let text = grammar.name(atom);
        let place = slot_of(path).map_or(String::new(), |attribute| format!(" for `{}`", grammar.name(attribute)));
        let message = format!("the atom `{text}` is tested, but no rule or code sets it{place}");
        warnings.add(grammar.node(at).span, message, |it| {
            it.suggest(&text, possible.iter().map(|&known| grammar.name(known)))
        });
    }
}

fn check_error_code(path: &[Option<Written>], (code, at): Written, warnings: &mut Warnings<'_>) {
    let grammar = warnings.grammar;
    let names: Vec<_> =
        path.iter().flatten().filter(|(name, _)| !name.is_number()).map(|&(name, _)| grammar.name(name)).collect();
    if names.ends_with(&["err".into(), "code".into()]) && !grammar.error_messages.contains_key(&code) {
        let (text, known) = (grammar.name(code), grammar.error_messages.keys().map(|&known| grammar.name(known)));
        let message = format!("the error code `{text}` has no `deferror`");
        warnings.add(grammar.node(at).span, message, |it| it.suggest(&text, known));
    }
}
