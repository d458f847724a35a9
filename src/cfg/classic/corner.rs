//! The left-corner chart parser with all its pruning, for when the items are not shown.
//!
//! Rules of one mother share their prefixes. A rule starts only if its mother can be a left
//! corner of something that is expected there, and waits only for what the next word can begin.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::nodes::{Nodes, Stopped};
use crate::cfg::{Declarative, Sym, Trie};

/// The tables grow with the square of the number of symbols, and take 128 MB at this many.
const MOST_SYMBOLS: usize = 23_000;
const NONE: u32 = u32::MAX;

/// A set of symbols for each symbol or vertex.
struct Sets {
    bits: Vec<u64>,
    width: usize,
}

impl Sets {
    fn new(sets: usize, symbols: usize) -> Sets {
        Sets { bits: vec![0; sets * symbols.div_ceil(64)], width: symbols.div_ceil(64) }
    }

    /// For each symbol, itself and all that `steps` lead to from it.
    fn closure(steps: &[Vec<Sym>]) -> Sets {
        let mut sets = Sets::new(steps.len(), steps.len());
        let mut pending = Vec::new();
        for symbol in (0..steps.len()).rev() {
            pending.push(symbol);
            let (own, finished) = sets.bits[symbol * sets.width..].split_at_mut(sets.width);
            while let Some(next) = pending.pop() {
                if contains(own, Sym(next as u32)) {
                } else if next > symbol {
                    add_all(own, &finished[(next - symbol - 1) * sets.width..]);
                } else {
                    own[next / 64] |= 1 << (next % 64);
                    pending.extend(steps[next].iter().map(|step| step.index()));
                }
            }
        }
        sets
    }

    #[inline]
    fn get(&self, set: usize) -> &[u64] {
        &self.bits[set * self.width..][..self.width]
    }
}

#[inline]
fn contains(set: &[u64], symbol: Sym) -> bool {
    set[symbol.index() / 64] >> (symbol.0 % 64) & 1 == 1
}

#[inline]
fn add_all(set: &mut [u64], more: &[u64]) {
    set.iter_mut().zip(more).for_each(|(own, more)| *own |= more);
}

pub struct CornerParser<'g> {
    grammar: &'g Declarative,
    trie: Trie,
    /// The first-relation: for each symbol, the mothers that it can begin and their states after it.
    firsts: Vec<Vec<(Sym, u32)>>,
    /// What each symbol can begin with, and what it can be the beginning of.
    below: Sets,
    above: Sets,
}

/// A state that waits at a vertex for one symbol, in a list of such.
#[derive(Clone, Copy)]
struct Waiting {
    next_state: u32,
    start: u32,
    node: u32,
    earlier: u32,
}

struct Chart<'a, 'g> {
    parser: &'a CornerParser<'g>,
    nodes: &'a mut Nodes<'g>,
    /// For each vertex, the symbols that are of use there.
    expected: Sets,
    waiting: Vec<Waiting>,
    latest_waiting: FxHashMap<(u32, Sym), u32>,
    /// What ends at the current vertex, by its start. An item that cannot go on is `NONE`.
    items: FxHashMap<(u32, u32), u32>,
    constituents: FxHashMap<(Sym, u32), u32>,
    agenda: Vec<(Sym, u32, u32)>,
    end: u32,
    /// What the next word can begin.
    possible: Option<&'a [u64]>,
}

impl<'g> CornerParser<'g> {
    pub fn takes(grammar: &Declarative) -> bool {
        grammar.symbols().len() <= MOST_SYMBOLS && grammar.empty_rules().next().is_none()
    }

    pub fn new(grammar: &'g Declarative) -> CornerParser<'g> {
        let trie = Trie::new(grammar, true);
        let count = grammar.symbols().len();
        let (mut firsts, mut down, mut up) =
            (vec![Vec::new(); count], vec![Vec::new(); count], vec![Vec::new(); count]);
        for (mother, root) in trie.roots.iter().filter_map(|&(mother, root)| Some((mother?, root))) {
            for &(first, state) in &trie.state(root).next {
                firsts[first.index()].push((mother, state));
                down[mother.index()].push(first);
                up[first.index()].push(mother);
            }
        }
        CornerParser { grammar, trie, firsts, below: Sets::closure(&down), above: Sets::closure(&up) }
    }

    pub fn parse(&self, words: &[Option<Sym>], nodes: &mut Nodes<'g>) -> Result<Vec<u32>, Stopped> {
        let start = self.grammar.start.unwrap_or(Sym(0));
        let mut chart = Chart {
            parser: self,
            nodes,
            expected: Sets { bits: self.below.get(start.index()).to_vec(), width: self.below.width },
            waiting: Vec::with_capacity(256),
            latest_waiting: FxHashMap::with_capacity_and_hasher(128, Default::default()),
            items: FxHashMap::with_capacity_and_hasher(128, Default::default()),
            constituents: FxHashMap::with_capacity_and_hasher(64, Default::default()),
            agenda: Vec::with_capacity(64),
            end: 0,
            possible: None,
        };
        for (position, word) in words.iter().enumerate() {
            let Some(word) = word.filter(|&word| contains(chart.expected.get(position), word)) else {
                return Ok(Vec::new());
            };
            chart.possible = words.get(position + 1).copied().flatten().map(|next| self.above.get(next.index()));
            chart.scan(word)?;
        }
        Ok(chart.constituents.get(&(start, 0)).copied().into_iter().collect())
    }
}

impl Chart<'_, '_> {
    fn scan(&mut self, word: Sym) -> Result<(), Stopped> {
        self.items.clear();
        self.constituents.clear();
        self.expected.bits.resize(self.expected.bits.len() + self.expected.width, 0);
        self.agenda.push((word, self.end, self.nodes.word(word)));
        self.end += 1;
        self.nodes.reach = self.end as usize;
        while let Some((symbol, start, node)) = self.agenda.pop() {
            let mut steps = 1;
            let mut link = self.latest_waiting.get(&(start, symbol)).copied().unwrap_or(NONE);
            while let Some(&waiting) = self.waiting.get(link as usize) {
                self.reach_state(waiting.next_state, waiting.start, Some(waiting.node), node);
                (link, steps) = (waiting.earlier, steps + 1);
            }
            for &(mother, state) in &self.parser.firsts[symbol.index()] {
                if contains(self.expected.get(start as usize), mother) {
                    self.reach_state(state, start, None, node);
                }
            }
            self.nodes.spend(steps)?;
        }
        Ok(())
    }

    #[inline]
    fn reach_state(&mut self, state: u32, start: u32, before: Option<u32>, daughter: u32) {
        let parser = self.parser;
        for &rule in &parser.trie.state(state).complete {
            let mother = parser.grammar.rule(rule).mother;
            let node = *self.constituents.entry((mother, start)).or_insert_with(|| {
                let node = self.nodes.constituent(mother);
                self.agenda.push((mother, start, node));
                node
            });
            self.nodes.pack(node, before, Some(daughter), Some(rule));
        }
        let next = &parser.trie.state(state).next;
        let Some(possible) = self.possible.filter(|_| !next.is_empty()) else { return };
        // A rule's first state is reached once for each span, so it needs no look-up.
        let node = match before.map(|_| self.items.entry((state, start))) {
            Some(Entry::Occupied(known)) => *known.get(),
            entry => {
                let mut node = NONE;
                for &(symbol, next_state) in next.iter().filter(|&&(symbol, _)| contains(possible, symbol)) {
                    node = if node == NONE { self.nodes.partial() } else { node };
                    let earlier =
                        self.latest_waiting.insert((self.end, symbol), self.waiting.len() as u32).unwrap_or(NONE);
                    self.waiting.push(Waiting { next_state, start, node, earlier });
                    let expected = &mut self.expected.bits[self.end as usize * self.expected.width..];
                    if !contains(expected, symbol) {
                        add_all(expected, parser.below.get(symbol.index()));
                    }
                }
                entry.map_or(node, |entry| *entry.or_insert(node))
            }
        };
        if node != NONE {
            self.nodes.pack(node, before, Some(daughter), None);
        }
    }
}
