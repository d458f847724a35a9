//! Declarative grammars: one type for context-free, probabilistic, feature and vector-symbol rules.

mod alike;
mod analysis;
pub mod classic;
mod equations;
mod read_gr;
mod read_nltk;
mod trie;
mod vector;

use std::fmt;
use std::path::Path;

use rustc_hash::FxHashMap;

pub use equations::is_demand;
pub use trie::Trie;
use vector::VectorRule;

use crate::grammar::OriginalRules;
pub use crate::grammar::{Equation, NAME, OriginalRule as Rule, Setting, Sym};
use crate::source::{Diagnostic, Error, Files, Source};

const PROBABILITY_MARGIN: f64 = 0.01;

#[derive(Clone, Copy, PartialEq)]
pub enum Formalism {
    Nltk { features: bool },
    Tabs,
    Vector,
}

impl Formalism {
    pub fn of(path: &Path) -> Option<Formalism> {
        match path.extension()?.to_str()?.to_lowercase().as_str() {
            "cfg" | "pcfg" => Some(Formalism::Nltk { features: false }),
            "fcfg" => Some(Formalism::Nltk { features: true }),
            "gr" => Some(Formalism::Tabs),
            "vspg" => Some(Formalism::Vector),
            _ => None,
        }
    }
}

/// A .cfg, .pcfg, .fcfg, .gr or .vspg grammar as it is written, for the [`Classic`](crate::Classic) algorithms.
///
/// To run one on the engine, use [`Grammar::load`](crate::Grammar::load).
pub struct Declarative {
    pub(crate) source: Source,
    pub(crate) rules: Vec<Rule>,
    /// `None` in a vector-symbol grammar, where whatever spans the input is a parse.
    pub(crate) start: Option<Sym>,
    /// What a parse must unify with, at place 1.
    pub(crate) start_equations: Vec<Equation>,
    pub(crate) vector_rules: Vec<VectorRule>,
    pub(crate) warnings: Vec<Diagnostic>,
    symbols: Symbols,
}

#[derive(Default)]
struct Symbols {
    names: Vec<(Box<str>, bool)>,
    /// Nonterminals, then terminals.
    by_name: [FxHashMap<Box<str>, Sym>; 2],
}

impl Symbols {
    fn intern(&mut self, name: &str, is_terminal: bool) -> Sym {
        let known = &mut self.by_name[usize::from(is_terminal)];
        known.get(name).copied().unwrap_or_else(|| {
            let symbol = Sym(self.names.len() as u32);
            known.insert(name.into(), symbol);
            self.names.push((name.into(), is_terminal));
            symbol
        })
    }
}

/// What a reader gives.
#[derive(Default)]
struct Draft {
    symbols: Symbols,
    rules: Vec<Rule>,
    start: Option<Sym>,
    vector_rules: Vec<VectorRule>,
    start_equations: Vec<Equation>,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

impl Declarative {
    /// Reads a file, whose extension tells its formalism.
    pub fn load(path: impl AsRef<Path>) -> Result<Declarative, Error> {
        Declarative::load_with(path, None, &Files::on_disk())
    }

    /// As [`load`](Declarative::load), through `files`, and with another start symbol if one is given.
    pub fn load_with(path: impl AsRef<Path>, start: Option<&str>, files: &Files<'_>) -> Result<Declarative, Error> {
        let path = path.as_ref();
        let message = || format!("{} is no .cfg, .pcfg, .fcfg, .gr or .vspg file", path.display());
        let formalism = Formalism::of(path).ok_or_else(|| Diagnostic::error(message()))?;
        Declarative::read(files.source(path)?, formalism, start)
    }

    /// What may be wrong, though the grammar loads.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    pub(crate) fn read(source: Source, formalism: Formalism, start: Option<&str>) -> Result<Declarative, Error> {
        let mut draft = Draft::default();
        match formalism {
            Formalism::Nltk { features } => read_nltk::read(&source, features, &mut draft),
            Formalism::Tabs => read_gr::read(&source, &mut draft),
            Formalism::Vector => vector::read(&source, &mut draft),
        }
        Error::check(draft.errors)?;
        let first = draft.rules.first().ok_or_else(|| source.error(0..0, "this grammar has no rules"))?.mother;
        if start.is_some() {
            draft.start_equations.clear();
            draft.warnings.retain(|it| it.message() != equations::IMPLICIT_START);
        }
        let start = match start {
            Some(name) => Some(draft.symbols.intern(name, false)),
            None => draft.start.or((formalism != Formalism::Vector).then_some(first)),
        };
        let Draft { symbols, rules, vector_rules, start_equations, warnings, .. } = draft;
        let mut grammar = Declarative { source, rules, start, start_equations, vector_rules, warnings, symbols };
        if let Some(start) = start.filter(|&start| grammar.rules.iter().all(|rule| rule.mother != start)) {
            let (name, known) = (grammar.name(start), grammar.symbols.by_name[0].keys());
            return Err(Diagnostic::error(format!(
                "{} has no rule for the start symbol `{name}`",
                grammar.source.name
            ))
            .suggest(name, known)
            .into());
        }
        if formalism != Formalism::Tabs {
            grammar.check_probabilities();
        }
        grammar.merge_repeated_rules();
        Ok(grammar)
    }

    /// NLTK refuses such a grammar. A rule without a probability counts as 0 there.
    fn check_probabilities(&mut self) {
        let mut sums = vec![0.0; self.symbols.names.len()];
        if self.rules.iter().all(|rule| rule.probability.is_none()) {
            return;
        }
        self.rules.iter().for_each(|rule| sums[rule.mother.index()] += rule.probability.unwrap_or(0.0));
        for rule in &self.rules {
            let sum = std::mem::replace(&mut sums[rule.mother.index()], 1.0);
            if (sum - 1.0).abs() >= PROBABILITY_MARGIN {
                let message =
                    format!("the probabilities of `{}` sum to {}, and not to 1", self.name(rule.mother), sum as f32);
                self.warnings.push(self.source.error(rule.origin.clone(), message).into_warning());
            }
        }
    }

    pub(crate) fn symbols(&self) -> impl ExactSizeIterator<Item = Sym> + use<> {
        (0..self.symbols.names.len() as u32).map(Sym)
    }

    pub(crate) fn name(&self, symbol: Sym) -> &str {
        &self.symbols.names[symbol.index()].0
    }

    #[inline]
    pub(crate) fn is_terminal(&self, symbol: Sym) -> bool {
        self.symbols.names[symbol.index()].1
    }

    pub(crate) fn terminal(&self, word: &str) -> Option<Sym> {
        self.symbols.by_name[1].get(word).copied()
    }

    pub(crate) fn into_original(self, indices: Vec<Option<usize>>) -> OriginalRules {
        let labels_trees = self.has_features() && self.vector_rules.is_empty();
        let rival_classes = self.rival_classes();
        let Declarative { source, symbols, rules, start, start_equations, .. } = self;
        OriginalRules {
            source,
            symbols: symbols.names,
            rules,
            start,
            indices,
            labels_trees,
            start_equations,
            rival_classes,
        }
    }

    pub(crate) fn has_features(&self) -> bool {
        !self.start_equations.is_empty() || self.rules.iter().any(|rule| !rule.equations.is_empty())
    }

    /// The names of some symbols, with spaces between.
    pub(crate) fn names(&self, symbols: &[Sym]) -> String {
        symbols.iter().map(|&symbol| self.name(symbol)).collect::<Vec<_>>().join(" ")
    }

    /// A rule without its features.
    pub(crate) fn show(&self, rule: &Rule) -> impl fmt::Display {
        format!("{} -> {}", self.name(rule.mother), self.names(&rule.daughters)).trim_end().to_owned()
    }
}
