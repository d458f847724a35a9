//! CKY for any grammar. The prefixes of rules serve as the extra symbols of a binary grammar,
//! and unary and empty rules are closed within each cell.

use std::collections::VecDeque;

use super::nodes::{Nodes, Stopped};
use crate::cfg::{Declarative, Sym, Trie};

pub struct CkyParser<'g> {
    grammar: &'g Declarative,
    trie: Trie,
}

/// What a cell holds: a symbol, or the prefix that leads to a state of the trie.
#[derive(Clone, Copy)]
enum Entry {
    Symbol(Sym),
    Prefix(u32),
}

#[derive(Default)]
struct Cell {
    symbols: Vec<(Sym, u32)>,
    prefixes: Vec<(u32, u32)>,
}

struct Table<'a, 'g> {
    parser: &'a CkyParser<'g>,
    nodes: &'a mut Nodes<'g>,
    /// The cell being filled, and the node of each of its symbols and prefixes.
    cell: Cell,
    symbol_nodes: Vec<Option<u32>>,
    prefix_nodes: Vec<Option<u32>>,
    agenda: VecDeque<(Entry, u32)>,
    /// The empty span is the same everywhere: its symbols, and by their next symbol its prefixes.
    empty_symbols: Vec<Option<u32>>,
    empty_prefixes: Vec<Vec<(u32, u32)>>,
}

impl<'g> CkyParser<'g> {
    pub fn new(grammar: &'g Declarative) -> CkyParser<'g> {
        CkyParser { grammar, trie: Trie::new(grammar, false) }
    }

    pub fn parse(
        &self,
        words: &[Option<Sym>],
        nodes: &mut Nodes<'g>,
        mut listing: Option<&mut String>,
    ) -> Result<Vec<u32>, Stopped> {
        let symbols = self.grammar.symbols().len();
        let mut table = Table {
            parser: self,
            nodes,
            cell: Cell::default(),
            symbol_nodes: vec![None; symbols],
            prefix_nodes: vec![None; self.trie.states.len()],
            agenda: VecDeque::new(),
            empty_symbols: vec![None; symbols],
            empty_prefixes: vec![Vec::new(); symbols],
        };
        table.add(Entry::Prefix(self.trie.roots[0].1), None, None, None);
        // By length, then by start.
        let mut cells = vec![vec![table.close(true)?]];
        let mut right_nodes = vec![None; symbols];
        for length in 1..=words.len() {
            let mut row = Vec::new();
            for start in 0..=words.len() - length {
                if let Some(word) = words[start].filter(|_| length == 1) {
                    table.add(Entry::Symbol(word), None, None, None);
                }
                for left in 1..length {
                    table.join(&cells[left][start], &cells[length - left][start + left], &mut right_nodes)?;
                }
                let cell = table.close(false)?;
                if start == 0 && !cell.symbols.is_empty() {
                    table.nodes.reach = length;
                }
                if let Some(out) = listing.as_mut().filter(|_| !cell.symbols.is_empty()) {
                    let symbols: Vec<Sym> = cell.symbols.iter().map(|&(symbol, _)| symbol).collect();
                    **out += &format!("[{start}, {}] {}\n", start + length, self.grammar.names(&symbols));
                }
                row.push(cell);
            }
            cells.push(row);
        }
        let whole = cells[words.len()][0].symbols.iter();
        Ok(whole.filter(|&&(symbol, _)| Some(symbol) == self.grammar.start).map(|&(_, node)| node).collect())
    }
}

impl Table<'_, '_> {
    #[inline]
    fn add(&mut self, entry: Entry, left: Option<u32>, right: Option<u32>, rule: Option<u32>) {
        let known = match entry {
            Entry::Symbol(symbol) => &mut self.symbol_nodes[symbol.index()],
            Entry::Prefix(state) => &mut self.prefix_nodes[state as usize],
        };
        let is_new = known.is_none();
        let node = *known.get_or_insert_with(|| match entry {
            Entry::Symbol(symbol) => self.nodes.constituent(symbol),
            Entry::Prefix(_) => self.nodes.partial(),
        });
        match entry {
            Entry::Symbol(symbol) if is_new => self.cell.symbols.push((symbol, node)),
            Entry::Prefix(state) if is_new => self.cell.prefixes.push((state, node)),
            _ => {}
        }
        // What is built on a node must be weighed again when the node gets a better derivation.
        if self.nodes.pack(node, left, right, rule) || is_new {
            self.agenda.push_back((entry, node));
        }
    }

    fn join(&mut self, left: &Cell, right: &Cell, right_nodes: &mut [Option<u32>]) -> Result<(), Stopped> {
        if left.prefixes.is_empty() || right.symbols.is_empty() {
            return self.nodes.spend(1);
        }
        right.symbols.iter().for_each(|&(symbol, node)| right_nodes[symbol.index()] = Some(node));
        for &(state, prefix) in &left.prefixes {
            for &(symbol, next) in &self.parser.trie.state(state).next {
                if let Some(daughter) = right_nodes[symbol.index()] {
                    self.add(Entry::Prefix(next), Some(prefix), Some(daughter), None);
                }
            }
        }
        right.symbols.iter().for_each(|&(symbol, _)| right_nodes[symbol.index()] = None);
        self.nodes.spend(left.prefixes.len())
    }

    /// Adds what follows from the cell's entries and the empty span, and hands the cell over.
    fn close(&mut self, is_empty_span: bool) -> Result<Cell, Stopped> {
        let (grammar, trie) = (self.parser.grammar, &self.parser.trie);
        while let Some((entry, node)) = self.agenda.pop_front() {
            self.nodes.spend(1)?;
            match entry {
                Entry::Symbol(symbol) => {
                    if is_empty_span {
                        self.empty_symbols[symbol.index()] = Some(node);
                    }
                    for index in 0..self.empty_prefixes[symbol.index()].len() {
                        let (next, prefix) = self.empty_prefixes[symbol.index()][index];
                        self.add(Entry::Prefix(next), Some(prefix), Some(node), None);
                    }
                }
                Entry::Prefix(state) => {
                    for &rule in &trie.state(state).complete {
                        self.add(Entry::Symbol(grammar.rule(rule).mother), Some(node), None, Some(rule));
                    }
                    for &(symbol, next) in &trie.state(state).next {
                        if is_empty_span {
                            self.empty_prefixes[symbol.index()].push((next, node));
                        }
                        if let Some(daughter) = self.empty_symbols[symbol.index()] {
                            self.add(Entry::Prefix(next), Some(node), Some(daughter), None);
                        }
                    }
                }
            }
        }
        let mut cell = std::mem::take(&mut self.cell);
        cell.symbols.iter().for_each(|&(symbol, _)| self.symbol_nodes[symbol.index()] = None);
        cell.prefixes.iter().for_each(|&(state, _)| self.prefix_nodes[state as usize] = None);
        cell.prefixes.retain(|&(state, _)| !trie.state(state).next.is_empty());
        Ok(cell)
    }
}
