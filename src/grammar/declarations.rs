//! What a grammar declares of one kind, in the order of its files and by name.

use rustc_hash::FxHashMap;

use crate::symbol::Symbol;

pub struct Declarations<T> {
    in_order: Vec<T>,
    places: FxHashMap<Symbol, usize>,
}

impl<T> Default for Declarations<T> {
    fn default() -> Declarations<T> {
        Declarations { in_order: Vec::new(), places: FxHashMap::default() }
    }
}

impl<T> Declarations<T> {
    /// None may have this name yet.
    pub fn add(&mut self, name: Symbol, declared: T) {
        self.places.insert(name, self.in_order.len());
        self.in_order.push(declared);
    }

    pub fn named(&self, name: Symbol) -> Option<&T> {
        self.places.get(&name).map(|&place| &self.in_order[place])
    }

    /// The first that was added is at 0.
    #[inline]
    pub fn at(&self, place: usize) -> &T {
        &self.in_order[place]
    }

    pub fn iter(&self) -> std::slice::Iter<'_, T> {
        self.in_order.iter()
    }

    pub fn is_empty(&self) -> bool {
        self.in_order.is_empty()
    }
}
