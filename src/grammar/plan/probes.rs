//! The quick check: each passive edge is probed once, on the paths that rules most often ask about.
//!
//! A passive edge meets many active ones, whose rules ask it much the same questions and mostly fail. One walk
//! over the edge answers those in advance, as the three sets of bits in a [`Signature`]. They promise:
//!
//! - **Names** are exact. A filter of the form `a OR b` passes if and only if the edge has one of its names.
//! - **Keys** have no false negatives. A test whose key is missing fails. One whose key is there must still be
//!   run, since tests can share a key. The test for a set has one key, which each of its members brings.
//! - **Clashes** have no false positives. A unification with an atom fails if the edge has its clash, and so does
//!   the test for that atom. Without the clash, either may still fail.
//!
//! These hold because an edge's structure never changes, and because what is not probed gets the answer that
//! settles nothing: [`FilterNames::UNKNOWN`], [`ALL_KEYS`] or no clash. A task can add values to its own copy of
//! `*`, so keys count only until it makes that copy. Unification never takes a value away, so a clash stays true.

use std::cmp::Reverse;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::attribute_map::AttributeMap;
use super::operations::{Form, Operation, Path};
use crate::fs::{Arena, Content, Node, Side};
use crate::grammar::{FAILED, Filter, Grammar, SUCCEEDED, Set, SetId};
use crate::symbol::Symbol;

const MOST_KEY_PATHS: usize = 24;
/// The commonest tests have keys to themselves, up to this bit. The others share the rest.
const FIRST_SHARED_KEY: u32 = 48;
/// With this many tests the shared keys would be too crowded, so all are shared.
const CROWDED: usize = 1000;

/// In the choice of paths, the test for a set counts once for each member, up to this many.
const HEAVIEST_SET: usize = 64;

/// More atoms than this are looked up in a table.
const FEW_ATOMS: usize = 8;

/// The key, and the filter name, that every edge has.
const ALWAYS: u32 = 1;

/// As a requirement, this is met by every edge. In a signature, it meets every requirement that can be met.
pub const ALL_KEYS: u64 = u64::MAX;

/// What the probes found in a passive edge.
#[derive(Clone, Copy)]
pub struct Signature {
    /// The names of filters that it has a value for.
    names: u32,
    /// The tests that may succeed. Several can share a bit.
    pub keys: u64,
    /// The unifications with an atom that must fail.
    pub(super) clashes: Clashes,
}

impl Signature {
    /// Of an edge that was not probed.
    pub const UNKNOWN: Signature = Signature { names: ALWAYS, keys: ALL_KEYS, clashes: Clashes::NONE };
    const NONE: Signature = Signature { names: 0, keys: 0, clashes: Clashes::NONE };

    #[inline]
    fn union(self, other: Signature) -> Signature {
        let clashes = self.clashes.union(other.clashes);
        Signature { names: self.names | other.names, keys: self.keys | other.keys, clashes }
    }
}

/// The names of a filter such as `a OR b`, which passes an edge that has one of them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FilterNames(u32);

impl FilterNames {
    /// Of a filter that is not that simple, and must be run.
    pub const UNKNOWN: FilterNames = FilterNames(0);
    const NO_FILTER: FilterNames = FilterNames(ALWAYS);

    #[inline]
    pub fn any_in(self, passive: &Signature) -> bool {
        self.0 & passive.names != 0
    }
}

/// A set of unifications of a path in `*` with an atom. A `u128` would pad every guard and signature.
#[derive(Clone, Copy, Default)]
pub(super) struct Clashes {
    low: u64,
    high: u64,
}

impl Clashes {
    const CAPACITY: usize = 128;
    pub const NONE: Clashes = Clashes { low: 0, high: 0 };
    pub const ALL: Clashes = Clashes { low: u64::MAX, high: u64::MAX };

    fn only(bit: usize) -> Clashes {
        let bits = 1u128 << bit;
        Clashes { low: bits as u64, high: (bits >> 64) as u64 }
    }

    #[inline]
    pub fn union(self, other: Clashes) -> Clashes {
        Clashes { low: self.low | other.low, high: self.high | other.high }
    }

    #[inline]
    pub fn intersection(self, other: Clashes) -> Clashes {
        Clashes { low: self.low & other.low, high: self.high & other.high }
    }

    #[inline]
    fn without(self, other: Clashes) -> Clashes {
        Clashes { low: self.low & !other.low, high: self.high & !other.high }
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.low | self.high == 0
    }
}

/// A path, and the bits that any value there sets.
#[derive(Default)]
struct Probe {
    name: u32,
    key: u64,
    /// Those of all atoms; the one that is found takes its own back.
    clashes: Clashes,
    atoms: FxHashMap<Symbol, AtomBits>,
    /// The keys of the test for each set.
    sets: FxHashMap<SetId, u64>,
    /// What an atom adds to a signature, if the probe knows so few that a list is quicker than `atoms`.
    few_atoms: Vec<(Symbol, Signature)>,
    /// The probe of each longer path, by its last attribute.
    below: AttributeMap<Probe>,
}

/// The bits of one atom at one path: of the test for it, and of the unification with it.
#[derive(Clone, Copy, Default)]
struct AtomBits {
    key: u64,
    /// That key, and those of the sets that the atom is in.
    all_keys: u64,
    clash: Clashes,
}

/// A test of `*`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Test {
    path: Path,
    wanted: Wanted,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Wanted {
    AnyValue,
    Atom(Symbol),
    Member(SetId),
}

#[derive(Default)]
pub struct Probes {
    root: Probe,
    /// One for each rule.
    filters: Vec<FilterNames>,
}

/// The distinct items, the most frequent first.
fn by_frequency<T: Copy + Eq + Hash>(items: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
    struct Tally {
        count: usize,
        first_seen: usize,
    }
    let mut tallies = FxHashMap::default();
    for (index, item) in items.enumerate() {
        tallies.entry(item).or_insert(Tally { count: 0, first_seen: index }).count += 1;
    }
    let mut tallies: Vec<_> = tallies.into_iter().collect();
    tallies.sort_unstable_by_key(|(_, tally)| (Reverse(tally.count), tally.first_seen));
    tallies.into_iter().map(|(item, _)| item)
}

impl Probes {
    pub(super) fn choose(grammar: &Grammar, operations: &[Operation]) -> Probes {
        let mut probes = Probes::default();
        let mut free_names = (1..u32::BITS).map(|bit| 1 << bit);
        probes.filters =
            grammar.rules.iter().map(|rule| probes.add_filter(grammar, rule.filter, &mut free_names)).collect();
        probes.add_keys(grammar, operations);
        probes.add_clashes(operations);
        probes.root.list_few_atoms();
        probes
    }

    /// Gives each test the keys without which it fails.
    pub(super) fn set_required_keys(&self, operations: &mut [Operation]) {
        for operation in operations {
            match operation.form {
                Form::Has(path) => operation.required_keys = self.key_of_value(path),
                Form::Is(path, atom) => operation.required_keys = self.key_of_atom(path, atom),
                Form::In(path, set) => operation.required_keys = self.key_of_set(path, set),
                _ => {}
            }
        }
    }

    fn add_filter(&mut self, grammar: &Grammar, filter: Filter, free: &mut impl Iterator<Item = u32>) -> FilterNames {
        if filter.entry == SUCCEEDED {
            return FilterNames::NO_FILTER;
        }
        let (mut at, mut names) = (filter.entry, 0);
        while let node = grammar.node(at)
            && let Some(name) = node.expr.tested_attribute()
        {
            let known = self.root.below.get(name).map(|probe| probe.name);
            let Some(bit) = known.or_else(|| free.next()) else { return FilterNames::UNKNOWN };
            if node.on_success != SUCCEEDED {
                return FilterNames::UNKNOWN;
            }
            self.add(&[name]).name = bit;
            names |= bit;
            at = node.on_failure;
        }
        if at == FAILED { FilterNames(names) } else { FilterNames::UNKNOWN }
    }

    fn add_keys(&mut self, grammar: &Grammar, operations: &[Operation]) {
        let tests = operations.iter().filter_map(|operation| match operation.form {
            Form::Has(path) if path.side == Side::Passive => Some(Test { path, wanted: Wanted::AnyValue }),
            Form::Is(path, atom) if path.side == Side::Passive => Some(Test { path, wanted: Wanted::Atom(atom) }),
            Form::In(path, set) if path.side == Side::Passive => Some(Test { path, wanted: Wanted::Member(set) }),
            _ => None,
        });
        let mut tested_paths: Vec<Path> = Vec::new();
        for test in tests.clone() {
            match test.wanted {
                Wanted::Member(set) => {
                    let weight = grammar.sets.get(set).members.len().min(HEAVIEST_SET);
                    tested_paths.extend(std::iter::repeat_n(test.path, weight));
                }
                Wanted::AnyValue | Wanted::Atom(_) => tested_paths.push(test.path),
            }
        }
        let paths: Vec<Path> = by_frequency(tested_paths.into_iter()).take(MOST_KEY_PATHS).collect();
        let tests: Vec<Test> = by_frequency(tests.filter(|test| paths.contains(&test.path))).collect();
        let first_shared = if tests.len() < CROWDED { FIRST_SHARED_KEY } else { 1 };
        let mut bits = (1..first_shared).chain((first_shared..u64::BITS).cycle());
        let mut next_key = || 1u64 << bits.next().expect("the shared keys never run out");
        for test in tests {
            let probe = self.add(test.path.steps());
            match test.wanted {
                Wanted::AnyValue => probe.key = next_key(),
                Wanted::Atom(atom) => {
                    let bits = probe.atoms.entry(atom).or_default();
                    bits.key = next_key();
                    bits.all_keys |= bits.key;
                }
                Wanted::Member(id) => {
                    let set = grammar.sets.get(id);
                    let keys = probe.unshared_keys_of(set, first_shared).unwrap_or_else(|| {
                        let key = next_key();
                        set.atoms().for_each(|atom| probe.atoms.entry(atom).or_default().all_keys |= key);
                        key
                    });
                    probe.sets.insert(id, keys);
                }
            }
        }
    }

    fn add_clashes(&mut self, operations: &[Operation]) {
        let unifications = operations.iter().filter_map(|operation| match operation.form {
            Form::Set(path, atom) if path.side == Side::Passive => Some((path, atom)),
            _ => None,
        });
        for (bit, (path, atom)) in by_frequency(unifications).take(Clashes::CAPACITY).enumerate() {
            let (probe, clash) = (self.add(path.steps()), Clashes::only(bit));
            probe.clashes = probe.clashes.union(clash);
            probe.atoms.entry(atom).or_default().clash = clash;
        }
    }

    fn add(&mut self, steps: &[Symbol]) -> &mut Probe {
        steps.iter().fold(&mut self.root, |probe, &step| probe.below.get_or_insert_default(step))
    }

    #[inline]
    fn find(&self, path: Path) -> Option<&Probe> {
        match path.side {
            Side::Passive => self.find_steps(path.steps()),
            Side::Active => None,
        }
    }

    #[inline]
    fn find_steps(&self, steps: &[Symbol]) -> Option<&Probe> {
        steps.iter().try_fold(&self.root, |probe, &step| probe.below.get(step))
    }

    #[inline]
    fn atom_bits(&self, path: Path, atom: Symbol) -> Option<&AtomBits> {
        self.find(path)?.atoms.get(&atom)
    }

    /// The key of an edge with any value at `path`, or all keys if that is not probed.
    fn key_of_value(&self, path: Path) -> u64 {
        self.find(path).map(|probe| probe.key).filter(|&key| key != 0).unwrap_or(ALL_KEYS)
    }

    /// The key of an edge with `atom` at `path`, or all keys if that is not probed.
    fn key_of_atom(&self, path: Path, atom: Symbol) -> u64 {
        self.atom_bits(path, atom).map(|bits| bits.key).filter(|&key| key != 0).unwrap_or(ALL_KEYS)
    }

    /// As [`key_of_atom`](Probes::key_of_atom), for the attributes of a path in `*`.
    pub fn key_at(&self, steps: &[Symbol], atom: Symbol) -> u64 {
        let bits = self.find_steps(steps).and_then(|probe| probe.atoms.get(&atom));
        bits.map(|bits| bits.key).filter(|&key| key != 0).unwrap_or(ALL_KEYS)
    }

    /// The keys of which an edge with a member of `set` at `path` has one, or all keys if that is not probed.
    fn key_of_set(&self, path: Path, set: SetId) -> u64 {
        self.find(path).and_then(|probe| probe.sets.get(&set)).copied().unwrap_or(ALL_KEYS)
    }

    /// The clash of an edge with another value than `atom` at `path`, or none if that is not probed.
    pub(super) fn clash(&self, path: Path, atom: Symbol) -> Clashes {
        self.atom_bits(path, atom).map_or(Clashes::NONE, |bits| bits.clash)
    }

    #[inline]
    pub fn filter_names(&self, filter: Filter) -> FilterNames {
        self.filters[filter.rule.0 as usize]
    }

    #[inline]
    pub fn signature(&self, arena: &Arena, root: Content) -> Signature {
        self.root.bits_of_value(arena, root).union(Signature { names: ALWAYS, keys: ALWAYS.into(), ..Signature::NONE })
    }
}

impl Probe {
    /// The keys of the members, if each has one to itself. Those tell exactly, so the set needs no key of its own.
    fn unshared_keys_of(&self, set: &Set, first_shared: u32) -> Option<u64> {
        set.atoms().try_fold(0, |keys, atom| {
            let key = self.atoms.get(&atom)?.key;
            if key.trailing_zeros() < first_shared { Some(keys | key) } else { None }
        })
    }

    /// The bits of an edge that has `value` at this path.
    #[inline(always)]
    fn bits_of_value(&self, arena: &Arena, value: Content) -> Signature {
        match value {
            Content::Nil(_) => Signature::NONE,
            Content::Atom(atom) => self.bits_of_atom(atom),
            Content::Structure(_) if self.below.is_empty() => self.bits_of(AtomBits::default()),
            Content::Structure(node) => self.bits_below(arena, node),
        }
    }

    #[inline(always)]
    fn bits_of_atom(&self, atom: Symbol) -> Signature {
        if let Some(&(_, bits)) = self.few_atoms.iter().find(|it| it.0 == atom) {
            return bits;
        }
        let known = if self.atoms.len() > FEW_ATOMS { self.atoms.get(&atom).copied() } else { None };
        self.bits_of(known.unwrap_or_default())
    }

    #[inline]
    fn bits_of(&self, atom: AtomBits) -> Signature {
        Signature { names: self.name, keys: self.key | atom.all_keys, clashes: self.clashes.without(atom.clash) }
    }

    fn list_few_atoms(&mut self) {
        if self.atoms.len() <= FEW_ATOMS {
            self.few_atoms = self.atoms.iter().map(|(&atom, &bits)| (atom, self.bits_of(bits))).collect();
        }
        self.below.for_each(Probe::list_few_atoms);
    }

    /// This recurses only as deep as a [`Path`] is long.
    #[inline(never)]
    fn bits_below(&self, arena: &Arena, structure: Node) -> Signature {
        let mut all = self.bits_of(AtomBits::default());
        arena.for_each_protected_arc(structure, |attribute, slot, atom| match (self.below.get(attribute), atom) {
            (Some(below), Some(atom)) => all = all.union(below.bits_of_atom(atom)),
            (Some(below), None) => all = all.union(below.bits_of_value(arena, arena.content(slot))),
            (None, _) => {}
        });
        all
    }
}
