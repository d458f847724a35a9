//! What the table and the rules can set: which attributes, and which atoms at each.

use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::{Expansion, Filled, Written};
use crate::grammar::Grammar;
use crate::symbol::Symbol;
use crate::syntax::tree::{Expr, InputKind};

/// Where atoms can lie: under a named attribute, or (`None`) under a number or at a root.
pub type Slot = Option<Symbol>;
pub type Atoms = FxHashSet<Symbol>;

pub fn slot_of(path: &[Option<Written>]) -> Slot {
    path.last().copied().flatten().map(|(name, _)| name).filter(|name| !name.is_number())
}

/// The atoms of some slots that rules unify, so that atoms can pass between them.
#[derive(Default)]
struct Pool {
    atoms: Atoms,
    /// The input or a property can bring any atom to it.
    is_open: bool,
}

/// A pool or a property. Each is looked at once, however many operations read it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum AtomSource {
    Pool(usize),
    Property(Symbol),
}

#[derive(Default)]
pub struct Settings {
    pub attributes: FxHashSet<Symbol>,
    /// Attributes whose values come from the input, and so can be anything.
    from_input: FxHashSet<Symbol>,
    /// The first is empty, and serves the slots that nothing writes to.
    pools: Vec<Pool>,
    pool_numbers: FxHashMap<Slot, usize>,
    property_values: FxHashMap<Symbol, Atoms>,
}

/// What is written to each slot, before the slots are pooled.
#[derive(Default)]
struct SlotWrites {
    own: Pool,
    neighbours: Vec<Slot>,
}

type Writes = FxHashMap<Slot, SlotWrites>;

impl Settings {
    pub fn gather(grammar: &Grammar, expansion: &Expansion, from_input: &[&str]) -> Settings {
        let from_input: FxHashSet<Symbol> = from_input
            .iter()
            .filter_map(|name| grammar.symbols().find(name))
            .chain([Symbol::LEM])
            .chain((grammar.input == Some(InputKind::Characters)).then_some(Symbol::CHAR))
            .collect();
        let mut writes = Writes::default();
        from_input.iter().for_each(|&name| writes.entry(Some(name)).or_default().own.is_open = true);
        let mut settings = Settings { attributes: from_input.clone(), from_input, ..Settings::default() };
        let lines = grammar.codes.codes.iter().flat_map(|code| &code.lines);
        for &(attribute, atom) in lines.flat_map(|line| &line.features) {
            settings.attributes.insert(attribute);
            writes.entry(Some(attribute)).or_default().own.atoms.extend(atom);
        }
        let root = Filled::Path(None, Vec::new());
        for (id, terms) in &expansion.operations {
            match (&grammar.node(*id).expr, &terms[..]) {
                (Expr::Unify(..), [left, right]) => settings.unify(left, right, &mut writes),
                (Expr::Store { .. }, [value]) | (Expr::Process { .. }, [_, value]) => join(&root, value, &mut writes),
                _ => {}
            }
        }
        for (key, &value) in &grammar.properties {
            settings.property_values.entry(key[2]).or_default().insert(value);
        }
        settings.make_pools(writes);
        settings
    }

    fn unify(&mut self, left: &Filled, right: &Filled, writes: &mut Writes) {
        for (one, other) in [(left, right), (right, left)] {
            let Filled::Path(_, path) = one else { continue };
            self.attributes.extend(path.iter().flatten().map(|&(name, _)| name));
            if let (Filled::Path(_, source), Some(name)) = (other, slot_of(path))
                && self.is_below_input(source)
            {
                writes.entry(Some(name)).or_default().own.is_open = true;
            }
        }
        join(left, right, writes);
    }

    fn make_pools(&mut self, mut writes: Writes) {
        self.pools.push(Pool::default());
        for first in Vec::from_iter(writes.keys().copied()) {
            let (mut pool, mut pending) = (Pool::default(), vec![first]);
            while let Some(slot) = pending.pop() {
                let Some(SlotWrites { own, neighbours }) = writes.remove(&slot) else { continue };
                self.pool_numbers.insert(slot, self.pools.len());
                pool.atoms.extend(own.atoms);
                pool.is_open |= own.is_open;
                pending.extend(neighbours);
            }
            self.pools.push(pool);
        }
    }

    /// Whether the path passes through a value that came from the input.
    fn is_below_input(&self, path: &[Option<Written>]) -> bool {
        path.iter().flatten().any(|(name, _)| self.from_input.contains(name))
    }

    pub fn sets(&self, attribute: Symbol) -> bool {
        attribute.is_number() || self.attributes.contains(&attribute)
    }

    /// Where a path gets its atoms from; `None` if the input decides.
    pub fn source_of(&self, path: &[Option<Written>]) -> Option<AtomSource> {
        let pool = self.pool_numbers.get(&slot_of(path)).copied().unwrap_or(0);
        let is_unknown = path.iter().flatten().any(|&(name, _)| !self.sets(name));
        let is_open = is_unknown || self.is_below_input(path) || self.pools[pool].is_open;
        (!is_open).then_some(AtomSource::Pool(pool))
    }

    pub fn atoms_of(&self, source: AtomSource) -> &Atoms {
        match source {
            AtomSource::Pool(number) => &self.pools[number].atoms,
            AtomSource::Property(name) => self.property_values.get(&name).unwrap_or(&self.pools[0].atoms),
        }
    }

    /// The atoms that a path can have; `None` if the input decides.
    pub fn atoms_at(&self, path: &[Option<Written>]) -> Option<&Atoms> {
        self.source_of(path).map(|source| self.atoms_of(source))
    }
}

fn join(left: &Filled, right: &Filled, writes: &mut Writes) {
    for (one, other) in [(left, right), (right, left)] {
        let Filled::Path(_, path) = one else { continue };
        let slot = writes.entry(slot_of(path)).or_default();
        match other {
            Filled::Atom((atom, _)) => drop(slot.own.atoms.insert(*atom)),
            Filled::Property(_) => slot.own.is_open = true,
            Filled::Path(_, other) => slot.neighbours.push(slot_of(other)),
            Filled::Other => {}
        }
    }
}
