//! Works out a bottom-up translation's [`Corners`], and ties them to its operations.

use super::context_free::WORD;
use super::fitting::Fitting;
use crate::cfg::{Declarative, Sym, Trie};
use crate::grammar::Grammar;
use crate::grammar::corners::{Corners, Expansion, Need, Sizes};
use crate::grammar::plan::ALL_KEYS;
use crate::input::words::END;
use crate::syntax::tree::ExprId;

/// The `defrule` of a feature rule that takes one daughter.
#[derive(Clone, Copy)]
pub struct RuleStep {
    pub rule: u32,
    /// From 1.
    pub place: usize,
}

/// The operations at which work can be left out.
#[derive(Default)]
pub struct Gates {
    /// Of a plain grammar.
    pub trie: Option<Trie>,
    /// Each `store` of a plain grammar, with its rule.
    pub completing: Vec<(ExprId, u32)>,
    /// Each `advance` of a plain grammar, with the state of the trie that it goes to.
    pub entering_state: Vec<(ExprId, u32)>,
    /// The call or the first operation of each step of a feature grammar, and its `advance`. Also a unary rule's `store`.
    pub taking_daughter: Vec<(ExprId, RuleStep)>,
}

/// Words and categories are each numbered from 0.
struct Numbering {
    needs: Vec<Need>,
    words: usize,
    categories: usize,
}

impl Numbering {
    fn of(grammar: &Declarative) -> Numbering {
        let (mut words, mut categories) = (0, 0);
        let next = |count: &mut usize| std::mem::replace(count, *count + 1) as u32;
        let need = |symbol| match grammar.is_terminal(symbol) {
            true => Need::Word(next(&mut words)),
            false => Need::Phrase(next(&mut categories)),
        };
        Numbering { needs: grammar.symbols().map(need).collect(), words, categories }
    }

    fn number(&self, symbol: Sym) -> u32 {
        let (Need::Word(number) | Need::Phrase(number)) = self.needs[symbol.index()];
        number
    }
}

impl Gates {
    /// `None` without a start symbol, and where a word could be taken for the end of the input.
    pub fn corners(&self, original: &Declarative, translated: &Grammar) -> Option<Corners> {
        let start = original.start.filter(|_| original.vector_rules.is_empty() && original.terminal(END).is_none())?;
        let numbering = Numbering::of(original);
        let (categories, words) = (numbering.categories, numbering.words);
        let sizes = Sizes { phrases: categories, builders: categories, words, nodes: translated.nodes.len() };
        let mut corners = match &self.trie {
            Some(trie) => {
                let mut corners = plain_corners(original, &numbering, &sizes, start);
                self.add_plain_gates(&mut corners, original, trie, &numbering, &keys_of_symbols(original, translated));
                corners
            }
            None => self.feature_corners(original, &numbering, sizes, start),
        };
        for word in original.symbols().filter(|&symbol| original.is_terminal(symbol)) {
            corners.words.insert(translated.symbols().find(original.name(word))?, numbering.number(word));
        }
        Some(corners)
    }

    fn add_plain_gates(
        &self,
        corners: &mut Corners,
        grammar: &Declarative,
        trie: &Trie,
        numbering: &Numbering,
        keys: &[u64],
    ) {
        let mother = |rule: u32| numbering.number(grammar.rule(rule).mother);
        for &(node, rule) in &self.completing {
            corners.add_continuation(node, None, ALL_KEYS, &[mother(rule)]);
        }
        // A state comes before those that it leads to.
        let mut mothers_from: Vec<Vec<u32>> = vec![Vec::new(); trie.states.len()];
        for (index, state) in trie.states.iter().enumerate().skip(1).rev() {
            let later = state.next.iter().flat_map(|&(_, next)| &mothers_from[next as usize]).copied();
            let mut mothers: Vec<u32> = state.complete.iter().map(|&rule| mother(rule)).chain(later).collect();
            mothers.sort_unstable();
            mothers.dedup();
            mothers_from[index] = mothers;
        }
        for &(node, state) in &self.entering_state {
            for &(symbol, next) in &trie.state(state).next {
                let (need, keys) = (numbering.needs[symbol.index()], keys[symbol.index()]);
                corners.add_continuation(node, Some(need), keys, &mothers_from[next as usize]);
            }
        }
    }

    fn feature_corners(&self, grammar: &Declarative, numbering: &Numbering, sizes: Sizes, start: Sym) -> Corners {
        let Fitting { daughters, mut rules_that_fit } = Fitting::of(grammar, &numbering.needs, start);
        // The longest analysis of a sentence without a parse may be by a rule that fits nothing.
        let mut fits = vec![false; grammar.rules.len()];
        rules_that_fit.iter().flatten().for_each(|&rule| fits[rule as usize] = true);
        rules_that_fit.push((0..fits.len() as u32).filter(|&rule| !fits[rule as usize]).collect());
        let mut expansions = Vec::new();
        for (phrase, rules) in (0..).zip(&rules_that_fit) {
            let expansion = |&builder: &u32| Expansion { phrase, builder, daughters: &daughters[builder as usize] };
            expansions.extend(rules.iter().map(expansion));
        }
        let sizes = Sizes { phrases: rules_that_fit.len(), builders: grammar.rules.len(), ..sizes };
        let mut corners = Corners::new(&sizes, Fitting::GOAL, &expansions);
        for &(node, RuleStep { rule, place }) in &self.taking_daughter {
            corners.add_continuation(node, daughters[rule as usize].get(place).copied(), ALL_KEYS, &[rule]);
        }
        corners
    }
}

fn plain_corners(grammar: &Declarative, numbering: &Numbering, sizes: &Sizes, start: Sym) -> Corners {
    let all_daughters = grammar.rules.iter().flat_map(|rule| &rule.daughters);
    let needs: Vec<Need> = all_daughters.map(|daughter| numbering.needs[daughter.index()]).collect();
    let mut rest = &needs[..];
    let expansions = grammar.rules.iter().map(|rule| {
        let daughters = rest.split_off(..rule.daughters.len()).expect("all daughters are listed");
        let mother = numbering.number(rule.mother);
        Expansion { phrase: mother, builder: mother, daughters }
    });
    Corners::new(sizes, numbering.number(start), &expansions.collect::<Vec<_>>())
}

/// For each symbol of a plain grammar, the key that the quick check gives its edges.
fn keys_of_symbols(original: &Declarative, translated: &Grammar) -> Vec<u64> {
    let (symbols, probes) = (translated.symbols(), &translated.plan.probes);
    let word = symbols.find(WORD);
    let key = |symbol: Sym| {
        let atom = symbols.find(original.name(symbol))?;
        Some(if original.is_terminal(symbol) { probes.key_at(&[word?], atom) } else { probes.key_at(&[], atom) })
    };
    original.symbols().map(|symbol| key(symbol).unwrap_or(ALL_KEYS)).collect()
}
