//! The sets of atoms that `in` tests: those of `defset`, and those that are written in place.

use rustc_hash::{FxHashMap, FxHashSet};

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
pub struct Sets {
    /// In the order of the files.
    sets: Vec<Set>,
    ids: FxHashMap<Symbol, SetId>,
}

impl Sets {
    /// No set may have this name yet.
    pub fn add(&mut self, name: Name, members: Vec<Name>, is_in_place: bool) {
        let id = SetId(self.sets.len() as u32);
        let atoms = members.iter().map(|member| member.symbol).collect();
        self.ids.insert(name.symbol, id);
        self.sets.push(Set { id, name, members, is_in_place, atoms });
    }

    pub fn named(&self, name: Symbol) -> Option<&Set> {
        self.ids.get(&name).map(|&id| self.get(id))
    }

    #[inline]
    pub fn get(&self, id: SetId) -> &Set {
        &self.sets[id.0 as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &Set> {
        self.sets.iter()
    }
}
