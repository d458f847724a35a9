//! Which rules' mothers can fit which daughters of a feature grammar.
//!
//! A mother cannot fit a daughter if the two have different atoms at one path. Variables are not followed, so
//! one that is said to fit may still fail.

use rustc_hash::FxHashMap;

use crate::cfg::{Declarative, Equation, Setting, Sym};
use crate::grammar::corners::Need;
use crate::terms::KIND;

/// Comparing is quadratic. With more pairs of a daughter and a mother than this, or more that fit, only names are compared.
const MOST_PAIRS: usize = 4_000_000;
const MOST_FITS: usize = 250_000;

/// Daughters with the same name and the same atoms are one phrase to wait for.
pub struct Fitting {
    /// For each rule.
    pub daughters: Vec<Vec<Need>>,
    /// For each phrase.
    pub rules_that_fit: Vec<Vec<u32>>,
}

/// A path and its atom, each by a number.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Feature {
    path: u32,
    atom: u32,
}

#[derive(Default)]
struct Numbers<'g> {
    paths: FxHashMap<&'g [String], u32>,
    atoms: FxHashMap<&'g str, u32>,
}

impl<'g> Numbers<'g> {
    /// For the mother and then each daughter. A term is left out, since it is another value once it is reduced.
    fn features(&mut self, equations: &'g [Equation], daughters: usize) -> Vec<Vec<Feature>> {
        let mut features = vec![Vec::new(); daughters + 1];
        for equation in equations.iter().filter(|it| it.path.last().is_some_and(|name| name != KIND)) {
            if let Setting::Atom(atom) = &equation.value {
                let (paths, atoms) = (self.paths.len() as u32, self.atoms.len() as u32);
                let path = *self.paths.entry(&equation.path).or_insert(paths);
                features[equation.place].push(Feature { path, atom: *self.atoms.entry(atom).or_insert(atoms) });
            }
        }
        features
    }
}

impl Fitting {
    /// The start symbol is the first phrase.
    pub const GOAL: u32 = 0;

    /// `needs` tells which symbols are words, and their numbers.
    pub fn of(grammar: &Declarative, needs: &[Need], start: Sym) -> Fitting {
        let by_mother = grammar.rules_by(|rule| [rule.mother]);
        let pairs: usize =
            grammar.rules.iter().flat_map(|it| &it.daughters).map(|it| by_mother[it.index()].len()).sum();
        let with = |has_atoms| Fitting::comparing(grammar, needs, start, &by_mother, has_atoms);
        (pairs <= MOST_PAIRS).then(|| with(true)).flatten().or_else(|| with(false)).expect("names have no limit")
    }

    /// `None` if atoms are compared and too many fit.
    fn comparing(
        grammar: &Declarative,
        needs: &[Need],
        start: Sym,
        by_mother: &[Vec<u32>],
        has_atoms: bool,
    ) -> Option<Fitting> {
        let mut numbers = Numbers::default();
        let features: Vec<Vec<Vec<Feature>>> = grammar
            .rules
            .iter()
            .map(|rule| numbers.features(if has_atoms { &rule.equations } else { &[] }, rule.daughters.len()))
            .collect();

        let mut phrases: Vec<(Sym, &[Feature])> = vec![(start, &[])];
        let mut known = FxHashMap::from_iter([(phrases[0], Fitting::GOAL)]);
        let mut daughters = Vec::with_capacity(grammar.rules.len());
        for (rule, features) in grammar.rules.iter().zip(&features) {
            let own =
                rule.daughters.iter().zip(&features[1..]).map(|(&symbol, features)| match needs[symbol.index()] {
                    word @ Need::Word(_) => word,
                    Need::Phrase(_) => {
                        Need::Phrase(*known.entry((symbol, &features[..])).or_insert_with_key(|&phrase| {
                            phrases.push(phrase);
                            phrases.len() as u32 - 1
                        }))
                    }
                });
            daughters.push(own.collect());
        }

        let mut wanted: Vec<Option<u32>> = vec![None; numbers.paths.len()];
        let (mut rules_that_fit, mut all_fits) = (Vec::with_capacity(phrases.len()), 0);
        for (symbol, own) in phrases {
            own.iter().for_each(|feature| wanted[feature.path as usize] = Some(feature.atom));
            let agrees = |feature: &Feature| wanted[feature.path as usize].is_none_or(|atom| atom == feature.atom);
            let fits = |&rule: &u32| features[rule as usize][0].iter().all(agrees);
            let rules: Vec<u32> = by_mother[symbol.index()].iter().copied().filter(fits).collect();
            all_fits += rules.len();
            if has_atoms && all_fits > MOST_FITS {
                return None;
            }
            rules_that_fit.push(rules);
            own.iter().for_each(|feature| wanted[feature.path as usize] = None);
        }
        Some(Fitting { daughters, rules_that_fit })
    }
}
