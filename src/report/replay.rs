//! Applies a feature grammar's equations again, in an arena of its own, for what a chart does not keep.

use rustc_hash::FxHashMap;

use crate::fs::{Arena, Content, Value};
use crate::grammar::{Equation, Setting};
use crate::symbol::{Interner, LocalInterner, Symbol};
use crate::terms::{self, NAME};

/// The value of each variable of a rule.
pub type Bindings<'a> = FxHashMap<&'a str, Content>;

#[derive(Default)]
pub struct Replay {
    arena: Arena,
    known: Interner,
    names: LocalInterner,
}

impl Replay {
    fn intern(&mut self, text: &str) -> Symbol {
        self.names.intern(&self.known, text)
    }

    /// Forgets all its structures.
    pub fn clear(&mut self) {
        self.arena.reset();
    }

    pub fn bytes(&self) -> usize {
        self.arena.bytes()
    }

    /// A structure that shares these values.
    pub fn structure_of<'a>(&mut self, values: impl Iterator<Item = (&'a str, Content)>) -> Content {
        let root = self.arena.new_structure(&[]);
        for (name, value) in values {
            let (parent, name) = (self.arena.refresh(root), self.intern(name));
            let slot = self.arena.get_or_add(parent, name).expect("a structure takes attributes");
            let value = self.arena.refresh(value);
            self.arena.unify(slot, value).expect("the slot is new");
        }
        root
    }

    pub fn category(&mut self, name: &str) -> Content {
        let arc = (self.intern(NAME), Some(self.intern(name)));
        self.arena.new_structure(&[arc])
    }

    pub fn value(&self, content: Content) -> Value<'_> {
        Value::new(&self.arena, self.names.symbols(&self.known), self.arena.refresh(content))
    }

    /// A copy of an edge's structure that shares nothing with another.
    pub fn import(&mut self, original: Value<'_>) -> Content {
        let root = self.arena.new_structure(&[]);
        let (mut copies, mut pending) = (FxHashMap::from_iter([(original.content, root)]), vec![original]);
        while let Some(value) = pending.pop() {
            for (name, inner) in value.attributes() {
                let (parent, name) = (self.arena.refresh(copies[&value.content]), self.intern(&name));
                let slot = self.arena.get_or_add(parent, name).expect("a structure takes attributes");
                let copy = match inner.atom() {
                    Some(atom) => Content::Atom(self.intern(&atom)),
                    None => *copies.entry(inner.content).or_insert_with(|| {
                        pending.push(inner);
                        slot
                    }),
                };
                self.arena.unify(slot, copy).expect("the slot is new");
            }
        }
        root
    }

    /// Returns whether they all hold. `places` has the mother and then the daughters.
    pub fn apply<'a>(
        &mut self,
        equations: impl IntoIterator<Item = &'a Equation>,
        places: &[Content],
        bindings: &mut Bindings<'a>,
    ) -> bool {
        let mut holds = |equation: &'a Equation| {
            let mut here = self.arena.refresh(places[equation.place]);
            for name in &equation.path {
                let name = self.intern(name);
                here = self.arena.get_or_add(here, name)?;
            }
            let value = match &equation.value {
                Setting::Atom(atom) => Content::Atom(self.intern(atom)),
                Setting::Variable(name) => *bindings.entry(name).or_insert(here),
            };
            self.arena.unify(here, value).ok()
        };
        // The rest are applied after one that fails, too.
        equations.into_iter().filter(|&equation| holds(equation).is_none()).count() == 0
    }

    /// A term that the parse has reduced does so here too, so a trouble leaves it as it is.
    pub fn reduce(&mut self, root: Content) {
        let root = self.arena.refresh(root);
        terms::reduce(&mut self.arena, (&mut self.names, &self.known), root, "replay").ok();
    }
}
