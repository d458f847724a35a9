//! The sets of atoms that `in` tests: those of `defset`, and those that are written in place.

use rustc_hash::FxHashSet;

use super::declarations::Declarations;
use crate::symbol::Symbol;
use crate::syntax::tree::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SetId(u32);

pub struct Set {
    pub id: SetId,
    pub name: Name,
    /// As they are written, with any repetition.
    pub members: Vec<Name>,
    /// It has no `defset`, and its name is its own text.
    pub is_in_place: bool,
    atoms: FxHashSet<Symbol>,
}

impl Set {
    #[inline]
    pub fn contains(&self, atom: Symbol) -> bool {
        self.atoms.contains(&atom)
    }

    pub fn atoms(&self) -> impl Iterator<Item = Symbol> {
        self.members.iter().map(|member| member.symbol)
    }
}

#[derive(Default)]
pub struct Sets(Declarations<Set>);

impl Sets {
    /// No set may have this name yet.
    pub fn add(&mut self, name: Name, members: Vec<Name>, is_in_place: bool) {
        let id = SetId(self.0.iter().len() as u32);
        let atoms = members.iter().map(|member| member.symbol).collect();
        self.0.add(name.symbol, Set { id, name, members, is_in_place, atoms });
    }

    pub fn named(&self, name: Symbol) -> Option<&Set> {
        self.0.named(name)
    }

    #[inline]
    pub fn get(&self, id: SetId) -> &Set {
        self.0.at(id.0 as usize)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Set> {
        self.0.iter()
    }
}
