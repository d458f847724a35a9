//! The quick check: each passive edge is probed once, on the paths that rules most often ask about.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::attribute_map::AttributeMap;
use super::{Form, Operation, Path};
use crate::fs::{Arena, Content, Side};
use crate::grammar::{FAILED, Filter, Grammar, SUCCEEDED};
use crate::symbol::Symbol;

const MOST_KEY_PATHS: usize = 24;
const MOST_BESIDE_OWN_BITS: usize = 1000;
const MOST_CLASHES: usize = 128;

/// What the probes found in a passive edge. Bit 0 of `names` and `keys` is always set.
#[derive(Clone, Copy)]
pub struct Signature {
    /// The names of filters that it has a value for.
    pub names: u32,
    /// The tests that may succeed. Several can share a bit.
    pub keys: u64,
    /// The unifications with an atom that must fail.
    pub(super) clashes: [u64; 2],
}

impl Signature {
    pub const UNKNOWN: Signature = Signature { names: 1, keys: !0, clashes: [0; 2] };
}

/// A path, and the bits that a value there sets.
#[derive(Default)]
struct Probe {
    name: u32,
    key: u64,
    /// Those of all atoms; the one that is found takes its own back.
    clashes: u128,
    atoms: FxHashMap<Symbol, (u64, u128)>,
    /// The probe of each longer path, by its last attribute.
    below: AttributeMap<Probe>,
}

#[derive(Default)]
pub struct Probes {
    root: Probe,
    /// For each rule's filter, the names of which it needs one; 0 if it is not that simple.
    filters: Vec<u32>,
}

/// The items, the most frequent first.
fn by_frequency<T: Copy + Eq + std::hash::Hash>(items: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
    let mut counts: FxHashMap<T, (Reverse<usize>, usize)> = FxHashMap::default();
    items.enumerate().for_each(|(first, item)| counts.entry(item).or_insert((Reverse(0), first)).0.0 += 1);
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_unstable_by_key(|&(_, rank)| rank);
    counts.into_iter().map(|(item, _)| item)
}

fn halves(bits: u128) -> [u64; 2] {
    [bits as u64, (bits >> 64) as u64]
}

impl Probes {
    pub(super) fn choose(grammar: &Grammar, operations: &[Operation]) -> Probes {
        let mut chosen = Probes::default();
        let mut free_names = (1..32).map(|bit| 1 << bit);
        chosen.filters =
            grammar.rules.iter().map(|rule| chosen.add_filter(grammar, rule.filter, &mut free_names)).collect();

        let tests = operations.iter().filter_map(|operation| match operation.form {
            Form::Has(path) if path.side == Side::Passive => Some((path, None)),
            Form::Is(path, atom) if path.side == Side::Passive => Some((path, Some(atom))),
            _ => None,
        });
        let paths: Vec<Path> = by_frequency(tests.clone().map(|(path, _)| path)).take(MOST_KEY_PATHS).collect();
        let tests: Vec<_> = by_frequency(tests.filter(|(path, _)| paths.contains(path))).collect();
        // The commonest tests keep their bits to themselves, unless the others would be too crowded.
        let shared = if tests.len() < MOST_BESIDE_OWN_BITS { 48 } else { 1 };
        for ((path, atom), bit) in tests.into_iter().zip((1..shared).chain((shared..64).cycle())) {
            let probe = chosen.add(path.steps());
            *atom.map_or(&mut probe.key, |atom| &mut probe.atoms.entry(atom).or_default().0) = 1 << bit;
        }

        let settings = operations.iter().filter_map(|operation| match operation.form {
            Form::Set(path, atom) if path.side == Side::Passive => Some((path, atom)),
            _ => None,
        });
        for (bit, (path, atom)) in by_frequency(settings).take(MOST_CLASHES).enumerate() {
            let probe = chosen.add(path.steps());
            probe.clashes |= 1 << bit;
            probe.atoms.entry(atom).or_default().1 = 1 << bit;
        }
        chosen
    }

    fn add_filter(&mut self, grammar: &Grammar, filter: Filter, free: &mut impl Iterator<Item = u32>) -> u32 {
        let (mut at, mut names) = (filter.entry, u32::from(filter.entry == SUCCEEDED));
        while let node = grammar.node(at)
            && let Some(name) = node.expr.tested_attribute()
        {
            let known = self.find(&[name]).map(|probe| probe.name).filter(|&bit| bit != 0);
            let (Some(bit), SUCCEEDED) = (known.or_else(|| free.next()), node.on_success) else { return 0 };
            self.add(&[name]).name = bit;
            (at, names) = (node.on_failure, names | bit);
        }
        if at == FAILED || names == 1 { names } else { 0 }
    }

    fn add(&mut self, steps: &[Symbol]) -> &mut Probe {
        steps.iter().fold(&mut self.root, |probe, &step| probe.below.get_or_insert_default(step))
    }

    fn find(&self, steps: &[Symbol]) -> Option<&Probe> {
        steps.iter().try_fold(&self.root, |probe, &step| probe.below.get(step))
    }

    fn at(&self, path: Path) -> Option<&Probe> {
        self.find(path.steps()).filter(|_| path.side == Side::Passive)
    }

    /// The bit that an edge has if there is `atom`, or else any value, at `path`. All bits if it is not probed.
    pub(super) fn key(&self, path: Path, atom: Option<Symbol>) -> u64 {
        let key = self.at(path).and_then(|probe| atom.map_or(Some(probe.key), |atom| Some(probe.atoms.get(&atom)?.0)));
        key.filter(|&key| key != 0).unwrap_or(!0)
    }

    pub(super) fn clash(&self, path: Path, atom: Symbol) -> [u64; 2] {
        halves(self.at(path).and_then(|probe| probe.atoms.get(&atom)).map_or(0, |bits| bits.1))
    }

    #[inline]
    pub fn filter_names(&self, filter: Filter) -> u32 {
        self.filters[filter.rule.0 as usize]
    }

    #[inline]
    pub fn signature(&self, arena: &Arena, root: Content) -> Signature {
        let mut signature = Signature { keys: 1, ..Signature::UNKNOWN };
        self.probe(&self.root, arena, root, &mut signature);
        signature
    }

    #[inline(always)]
    fn probe(&self, probe: &Probe, arena: &Arena, value: Content, found: &mut Signature) {
        let (key, own_clash) = match value {
            Content::Nil(_) => return,
            Content::Atom(atom) => probe.atoms.get(&atom).copied().unwrap_or_default(),
            Content::Structure(_) if probe.below.is_empty() => (0, 0),
            Content::Structure(_) => {
                self.probe_arcs(probe, arena, value, found);
                (0, 0)
            }
        };
        let clashes = halves(probe.clashes & !own_clash);
        found.names |= probe.name;
        found.keys |= probe.key | key;
        found.clashes = [0, 1].map(|half| found.clashes[half] | clashes[half]);
    }

    /// This recurses only as deep as a [`Path`] is long.
    #[inline(never)]
    fn probe_arcs(&self, probe: &Probe, arena: &Arena, structure: Content, found: &mut Signature) {
        for (attribute, slot) in arena.slots(structure) {
            if let Some(below) = probe.below.get(attribute) {
                self.probe(below, arena, arena.content(slot), found);
            }
        }
    }
}
