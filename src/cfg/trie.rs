//! Rules with their common prefixes merged.

use rustc_hash::FxHashMap;

use super::{Declarative, Sym};

/// The rules that have the same first daughters.
#[derive(Default)]
pub struct State {
    /// Each possible next daughter, and the state after it.
    pub next: Vec<(Sym, u32)>,
    /// The rules that end here.
    pub complete: Vec<u32>,
}

pub struct Trie {
    pub states: Vec<State>,
    /// Each first state, with the mother of its rules if they are kept apart by mother.
    pub roots: Vec<(Option<Sym>, u32)>,
}

impl Trie {
    pub fn new(grammar: &Declarative, by_mother: bool) -> Trie {
        let mut trie = Trie { states: Vec::new(), roots: Vec::new() };
        let mut known: FxHashMap<(Option<u32>, Option<Sym>), u32> = FxHashMap::default();
        known.reserve(2 * grammar.rules.len());
        for (index, rule) in grammar.rules.iter().enumerate() {
            let symbols =
                [by_mother.then_some(rule.mother)].into_iter().chain(rule.daughters.iter().copied().map(Some));
            let end = symbols.fold(None, |from: Option<u32>, symbol| {
                Some(*known.entry((from, symbol)).or_insert_with(|| {
                    let added = trie.states.len() as u32;
                    trie.states.push(State::default());
                    match from.zip(symbol) {
                        Some((from, symbol)) => trie.states[from as usize].next.push((symbol, added)),
                        None => trie.roots.push((symbol, added)),
                    }
                    added
                }))
            });
            trie.states[end.unwrap_or(0) as usize].complete.push(index as u32);
        }
        trie
    }

    #[inline]
    pub fn state(&self, state: u32) -> &State {
        &self.states[state as usize]
    }
}
