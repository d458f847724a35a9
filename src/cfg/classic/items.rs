//! Earley's, Kilbury's and the head-corner parser. They share the fundamental rule, and differ
//! only in what starts a rule and in the order of the agenda.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::nodes::{Nodes, Stopped};
use super::{Algorithm, show_items};
use crate::cfg::{Declarative, Rule, Sym};

/// A rule whose daughters `found.0..found.1` span `start..end`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Item {
    pub rule: u32,
    pub found: (u32, u32),
    pub start: u32,
    pub end: u32,
}

/// What the chart gained, in order.
#[derive(Clone, Copy)]
pub enum Gain {
    Item(Item),
    Word(Sym, u32),
    /// Kilbury's item `[0, n, S, S, ε]`.
    Goal(u32),
}

pub struct ItemParser<'g> {
    grammar: &'g Declarative,
    algorithm: Algorithm,
    /// The rules that a symbol starts: as their mother, first daughter or head.
    started_by: Vec<Vec<u32>>,
    /// Set when predictions are to fit the next word: the rules that each symbol can begin.
    lookahead: Option<(Vec<bool>, Vec<Vec<u32>>)>,
}

enum Task {
    /// An item, from the nodes of its two parts.
    Add(Item, Option<u32>, Option<u32>),
    Goal(u32),
}

/// Lists by a vertex and a symbol.
type Index<T> = FxHashMap<(u32, Sym), Vec<T>>;

struct Chart<'a, 'g> {
    parser: &'a ItemParser<'g>,
    nodes: &'a mut Nodes<'g>,
    agenda: VecDeque<Task>,
    /// What the latest gain leads to.
    consequences: Vec<Task>,
    items: FxHashMap<Item, u32>,
    constituents: FxHashMap<(Sym, u32, u32), u32>,
    /// Items that want a symbol to their right, and to their left.
    wanting: [Index<(Item, u32)>; 2],
    /// Constituents by their start, and by their end; each with its other vertex.
    touching: [Index<(u32, u32)>; 2],
    predicted: FxHashSet<(u32, Sym)>,
    /// The rules that can begin with the next word, when that is looked at.
    viable: Option<FxHashSet<u32>>,
    gains: Option<Vec<Gain>>,
}

const RIGHT: usize = 0;
const LEFT: usize = 1;

impl<'g> ItemParser<'g> {
    pub fn new(grammar: &'g Declarative, algorithm: Algorithm, prune: bool) -> ItemParser<'g> {
        let mut parser = ItemParser { grammar, algorithm, started_by: Vec::new(), lookahead: None };
        parser.started_by = grammar.rules_by(|rule| {
            if parser.predicts() { Some(rule.mother) } else { rule.daughters.get(parser.corner(rule)).copied() }
        });
        if prune && parser.predicts() {
            let nullable = grammar.nullable();
            let begun_by = grammar.rules_by(|rule| rule.left_corners(&nullable).to_vec());
            parser.lookahead = Some((nullable, begun_by));
        }
        parser
    }

    fn predicts(&self) -> bool {
        matches!(self.algorithm, Algorithm::Earley | Algorithm::KilburyEarley)
    }

    /// The daughter that a rule starts from, bottom-up. A head that is not marked is the last.
    fn corner(&self, rule: &Rule) -> usize {
        if self.algorithm == Algorithm::HeadCorner {
            rule.head.unwrap_or(rule.daughters.len().saturating_sub(1))
        } else {
            0
        }
    }

    fn viable_rules(&self, word: Option<Sym>) -> Option<FxHashSet<u32>> {
        let (_, begun_by) = self.lookahead.as_ref()?;
        let (mut rules, mut symbols, mut pending) = (FxHashSet::default(), FxHashSet::default(), Vec::from_iter(word));
        while let Some(symbol) = pending.pop() {
            rules.extend(&begun_by[symbol.index()]);
            let mothers = begun_by[symbol.index()].iter().map(|&rule| self.grammar.rule(rule).mother);
            pending.extend(mothers.filter(|&mother| symbols.insert(mother)));
        }
        Some(rules)
    }

    /// With `guess`, an unknown word is taken for every category that has words.
    pub fn parse(
        &self,
        words: &[Option<Sym>],
        guess: bool,
        nodes: &mut Nodes<'g>,
        listing: Option<&mut String>,
    ) -> Result<Vec<u32>, Stopped> {
        let (grammar, start) = (self.grammar, self.grammar.start.unwrap_or(Sym(0)));
        let mut chart = Chart {
            parser: self,
            nodes,
            agenda: VecDeque::new(),
            consequences: Vec::new(),
            items: FxHashMap::default(),
            constituents: FxHashMap::default(),
            wanting: Default::default(),
            touching: Default::default(),
            predicted: FxHashSet::default(),
            viable: None,
            gains: listing.is_some().then(Vec::new),
        };
        let empty_rules: Vec<u32> = if self.predicts() { Vec::new() } else { grammar.empty_rules().collect() };
        for vertex in 0..=words.len() as u32 {
            chart.viable = if guess { None } else { self.viable_rules(words.get(vertex as usize).copied().flatten()) };
            match vertex.checked_sub(1).map(|before| (before, words[before as usize])) {
                None if self.predicts() => chart.predict(0, start),
                Some((before, Some(word))) => chart.scan(word, before),
                Some((before, None)) if guess => chart.guess(before),
                _ => {}
            }
            let empty = |&rule: &u32| Task::Add(Item { rule, found: (0, 0), start: vertex, end: vertex }, None, None);
            chart.consequences.extend(empty_rules.iter().map(empty));
            chart.close()?;
        }
        if let (Some(out), Some(gains)) = (listing, &chart.gains) {
            show_items::write(out, grammar, self.algorithm, gains, words.len());
        }
        Ok(chart.constituents.get(&(start, 0, words.len() as u32)).copied().into_iter().collect())
    }
}

impl Chart<'_, '_> {
    fn close(&mut self) -> Result<(), Stopped> {
        loop {
            self.nodes.spend(1 + 4 * self.consequences.len())?;
            if self.parser.algorithm == Algorithm::Earley {
                self.agenda.extend(self.consequences.drain(..));
            } else {
                self.consequences.drain(..).rev().for_each(|task| self.agenda.push_front(task));
            }
            match self.agenda.pop_front() {
                Some(Task::Add(item, left, right)) => self.add(item, left, right),
                Some(Task::Goal(end)) => self.note(Gain::Goal(end)),
                None => return Ok(()),
            }
        }
    }

    fn note(&mut self, gain: Gain) {
        self.gains.iter_mut().for_each(|gains| gains.push(gain));
    }

    fn scan(&mut self, word: Sym, start: u32) {
        self.note(Gain::Word(word, start));
        let node = self.nodes.word(word);
        self.complete(word, start, start + 1, node);
    }

    fn guess(&mut self, start: u32) {
        let grammar = self.parser.grammar;
        for rule in
            grammar.rules.iter().filter(|rule| matches!(rule.daughters[..], [only] if grammar.is_terminal(only)))
        {
            let node = self.constituent(rule.mother, start, start + 1);
            self.nodes.pack(node, None, None, None);
            self.nodes.guess(node, rule.mother, start);
        }
    }

    fn predict(&mut self, vertex: u32, symbol: Sym) {
        if !self.parser.predicts() || !self.predicted.insert((vertex, symbol)) {
            return;
        }
        for &rule in &self.parser.started_by[symbol.index()] {
            let can_be_empty =
                |nullable: &[bool]| self.parser.grammar.rule(rule).daughters.iter().all(|it| nullable[it.index()]);
            let pruning = self.viable.as_ref().zip(self.parser.lookahead.as_ref());
            if pruning.is_none_or(|(viable, (nullable, _))| viable.contains(&rule) || can_be_empty(nullable)) {
                self.consequences.push(Task::Add(Item { rule, found: (0, 0), start: vertex, end: vertex }, None, None));
            }
        }
    }

    fn add(&mut self, item: Item, left: Option<u32>, right: Option<u32>) {
        let node = match self.items.entry(item) {
            Entry::Occupied(known) => {
                self.nodes.pack(*known.get(), left, right, None);
                return;
            }
            Entry::Vacant(entry) => *entry.insert(self.nodes.partial()),
        };
        self.nodes.pack(node, left, right, None);
        self.note(Gain::Item(item));
        if item.start == 0 && self.parser.predicts() {
            self.nodes.reach = self.nodes.reach.max(item.end as usize);
        }
        // All daughters to the right come before any to the left, so each derivation comes once.
        let rule = self.parser.grammar.rule(item.rule);
        let (side, vertex, wanted) = match (rule.daughters.get(item.found.1 as usize), item.found.0.checked_sub(1)) {
            (Some(&next), _) => (RIGHT, item.end, next),
            (None, Some(before)) => (LEFT, item.start, rule.daughters[before as usize]),
            (None, None) => {
                let constituent = self.constituent(rule.mother, item.start, item.end);
                self.nodes.pack(constituent, Some(node), None, Some(item.rule));
                return;
            }
        };
        self.wanting[side].entry((vertex, wanted)).or_default().push((item, node));
        let partners = self.touching[side].get(&(vertex, wanted)).into_iter().flatten();
        self.consequences.extend(partners.map(|&(far, daughter)| extend(item, node, side, far, daughter)));
        self.predict(vertex, wanted);
    }

    fn constituent(&mut self, symbol: Sym, start: u32, end: u32) -> u32 {
        if let Some(&known) = self.constituents.get(&(symbol, start, end)) {
            return known;
        }
        let node = self.nodes.constituent(symbol);
        self.constituents.insert((symbol, start, end), node);
        if start == 0 && Some(symbol) == self.parser.grammar.start {
            self.consequences.push(Task::Goal(end));
        }
        self.complete(symbol, start, end, node);
        node
    }

    /// The fundamental rule for a new constituent; then, bottom-up, the rules that it starts.
    fn complete(&mut self, symbol: Sym, start: u32, end: u32, node: u32) {
        if start == 0 {
            self.nodes.reach = self.nodes.reach.max(end as usize);
        }
        for (side, near, far) in [(RIGHT, start, end), (LEFT, end, start)] {
            self.touching[side].entry((near, symbol)).or_default().push((far, node));
            let partners = self.wanting[side].get(&(near, symbol)).into_iter().flatten();
            self.consequences.extend(partners.map(|&(item, partial)| extend(item, partial, side, far, node)));
        }
        for &rule in self.parser.started_by[symbol.index()].iter().filter(|_| !self.parser.predicts()) {
            let corner = self.parser.corner(self.parser.grammar.rule(rule)) as u32;
            self.consequences.push(Task::Add(Item { rule, found: (corner, corner + 1), start, end }, None, Some(node)));
        }
    }
}

fn extend(item: Item, partial: u32, side: usize, far: u32, daughter: u32) -> Task {
    match side {
        RIGHT => {
            Task::Add(Item { found: (item.found.0, item.found.1 + 1), end: far, ..item }, Some(partial), Some(daughter))
        }
        _ => Task::Add(
            Item { found: (item.found.0 - 1, item.found.1), start: far, ..item },
            Some(daughter),
            Some(partial),
        ),
    }
}
