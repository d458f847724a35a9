//! Which names of a grammar look like slips of the pen: those that stand only once, and are nearly another.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::Grammar;
use crate::symbol::Symbol;
use crate::syntax::tree::{Step, Term};

/// From this length on, a name may have two slips and still be near.
const LONG_NAME: usize = 7;
/// Attributes are compared in pairs, so only so many of a grammar's are taken.
const MOST_COMPARED: usize = 10_000;

/// How often each atom and attribute is written.
pub struct Vocabulary {
    counts: FxHashMap<Symbol, u32>,
    /// Each attribute that the rules have once, with a commoner one that it nearly is.
    odd_attributes: FxHashMap<Symbol, Symbol>,
}

/// The atoms and attributes of the rules, each time that they are written.
fn written_in_rules(grammar: &Grammar) -> impl Iterator<Item = Symbol> {
    grammar.nodes.iter().flat_map(|node| node.expr.terms()).flat_map(|term| {
        let (atom, steps): (_, &[Step]) = match term {
            Term::Atom(atom) => (Some(*atom), &[]),
            Term::Path(_, steps) => (None, steps),
            _ => (None, &[]),
        };
        atom.into_iter()
            .chain(steps.iter().filter_map(|step| if let Step::Attribute(name) = step { Some(*name) } else { None }))
    })
}

/// Every name that could be a category.
pub fn atoms(grammar: &Grammar) -> impl Iterator<Item = Symbol> {
    let lines = grammar.codes.codes.iter().flat_map(|code| &code.lines);
    written_in_rules(grammar).chain(lines.flat_map(|line| &line.features).filter_map(|feature| feature.1))
}

impl Vocabulary {
    pub fn of(grammar: &Grammar) -> Vocabulary {
        let mut counts: FxHashMap<Symbol, u32> = FxHashMap::default();
        let mut count = |symbol| *counts.entry(symbol).or_default() += 1;
        // The names of a declarative grammar are judged from its own rules.
        if grammar.original_rules.is_none() {
            written_in_rules(grammar).for_each(&mut count);
        }
        // A cluster's category and columns are written once, however many codes it has.
        let mut headings = FxHashSet::default();
        for line in grammar.codes.codes.iter().flat_map(|code| &code.lines) {
            let category = line.features[0].1;
            for &(attribute, value) in &line.features {
                if headings.insert((category, attribute)) {
                    count(attribute);
                    category.filter(|_| attribute == Symbol::WORD_CAT).into_iter().for_each(&mut count);
                }
                value.filter(|_| attribute != Symbol::WORD_CAT).into_iter().for_each(&mut count);
            }
        }
        grammar.rules.iter().map(|rule| rule.name).for_each(&mut count);
        grammar.sets.iter().flat_map(|set| set.atoms()).for_each(&mut count);
        grammar.properties.iter().flat_map(|(key, &value)| [key[1], value]).for_each(&mut count);
        let odd_attributes =
            if grammar.original_rules.is_none() { odd_attributes(grammar, &counts) } else { FxHashMap::default() };
        Vocabulary { counts, odd_attributes }
    }

    /// The attribute that this one seems to be a misspelling of.
    pub fn meant_by(&self, attribute: Symbol) -> Option<Symbol> {
        self.odd_attributes.get(&attribute).copied()
    }

    /// Whether the grammar has this name in just one place. The input's own names are in none.
    pub fn stands_once(&self, name: Symbol) -> bool {
        let is_given = [Symbol::LEM, Symbol::WORD_CAT, Symbol::CHAR].contains(&name) || name.is_number();
        !is_given && self.counts.get(&name) == Some(&1)
    }
}

fn odd_attributes(grammar: &Grammar, counts: &FxHashMap<Symbol, u32>) -> FxHashMap<Symbol, Symbol> {
    let paths = grammar.nodes.iter().flat_map(|node| node.expr.terms());
    let steps = paths.flat_map(|term| if let Term::Path(_, steps) = term { &steps[..] } else { &[] });
    let in_rules = steps.filter_map(|step| if let Step::Attribute(name) = step { Some(*name) } else { None });
    let attributes: BTreeSet<Symbol> = in_rules.filter(|name| !name.is_number()).take(MOST_COMPARED).collect();
    let (once, commoner): (Vec<Symbol>, Vec<Symbol>) = attributes.into_iter().partition(|name| counts[name] == 1);
    let usual = |odd: Symbol| commoner.iter().find(|&&usual| are_near(&grammar.name(odd), &grammar.name(usual)));
    once.into_iter().filter_map(|odd| Some((odd, *usual(odd)?))).collect()
}

/// Whether two names differ, but only in case or by a slip.
pub fn are_near(one: &str, other: &str) -> bool {
    let (shorter, longer) = (one.len().min(other.len()), one.len().max(other.len()));
    let most_edits = if shorter >= LONG_NAME { 2 } else { usize::from(longer > 1) };
    one != other
        && longer - shorter <= 2 * most_edits
        && longer <= 100
        && strsim::osa_distance(&one.to_lowercase(), &other.to_lowercase()) <= most_edits
}
