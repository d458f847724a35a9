//! Chooses and runs one of the algorithms that build a packed forest.

use super::nodes::{Nodes, Parses, Stopped};
use super::{cky, corner, items, stack};
use crate::cfg::{Declarative, Rule, Sym};
use crate::engine::Limits;
use crate::source::Diagnostic;

/// The textbook algorithms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Algorithm {
    /// Earley's, a column at a time
    Earley,
    /// Earley's as Kilbury states it, depth first
    KilburyEarley,
    /// Kilbury's left-corner chart parser; the fastest
    LeftCorner,
    /// Cocke, Kasami and Younger's, shortest spans first
    Cky,
    /// Outward from the head of each rule
    HeadCorner,
    /// Backtracking: expand and match
    TopDown,
    /// Backtracking: shift and reduce
    ShiftReduce,
    /// Backtracking: shift, project and attach
    LeftCornerStack,
    /// Martins and Smith's, for vector-symbol grammars
    Cocke,
}

/// What a classic algorithm is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Wanted {
    /// The number of parses
    Count,
    /// The algorithm's own items, cells, steps or rows
    Items,
    /// Each parse as a bracketed tree
    Tree,
    /// -log2 of the best parse's probability, and its tree
    Best,
}

enum Method<'g> {
    Items(items::ItemParser<'g>),
    Corner(corner::CornerParser<'g>),
    Cky(cky::CkyParser<'g>),
    Stack(stack::StackParser<'g>),
}

/// An algorithm with its tables for one grammar.
pub struct ForestParser<'g> {
    grammar: &'g Declarative,
    algorithm: Algorithm,
    wanted: Wanted,
    limits: Limits,
    method: Method<'g>,
}

impl<'g> ForestParser<'g> {
    /// Fails if the algorithm cannot take the grammar.
    pub fn new(
        grammar: &'g Declarative,
        algorithm: Algorithm,
        wanted: Wanted,
        limits: Limits,
    ) -> Result<ForestParser<'g>, Diagnostic> {
        let refuse = |rule: &Rule, message: &str| grammar.source.error(rule.origin.clone(), message);
        if let Some(rule) = grammar.rules.iter().find(|rule| !rule.equations.is_empty()) {
            let hint =
                if grammar.vector_rules.is_empty() { "run it with `ucp parse`" } else { "use `--algorithm cocke`" };
            return Err(refuse(rule, "this algorithm takes plain categories, and this rule has features").hint(hint));
        }
        if wanted == Wanted::Best && algorithm != Algorithm::Cky {
            return Err(Diagnostic::error("only `--algorithm cky` finds the best parse"));
        }
        if let Some(rule) = grammar.rules.iter().find(|rule| wanted == Wanted::Best && rule.probability.is_none()) {
            return Err(refuse(rule, "the best parse needs probabilities, and this rule has none"));
        }
        let may_prune = matches!(wanted, Wanted::Count | Wanted::Tree);
        let method = match algorithm {
            Algorithm::Cky => Method::Cky(cky::CkyParser::new(grammar)),
            Algorithm::TopDown | Algorithm::ShiftReduce | Algorithm::LeftCornerStack => {
                Method::Stack(stack::StackParser::new(grammar, algorithm)?)
            }
            Algorithm::LeftCorner if may_prune && corner::CornerParser::takes(grammar) => {
                Method::Corner(corner::CornerParser::new(grammar))
            }
            _ => Method::Items(items::ItemParser::new(grammar, algorithm, may_prune)),
        };
        Ok(ForestParser { grammar, algorithm, wanted, limits, method })
    }

    /// `None` is a word that the grammar lacks. Items, if they are wanted, go to `items`.
    pub fn parse(&self, words: &[Option<Sym>], items: &mut String) -> Result<Parses<'g>, Diagnostic> {
        let mut nodes = Nodes::new(self.grammar, self.limits, self.wanted == Wanted::Best);
        let items = (self.wanted == Wanted::Items).then_some(items);
        let roots = match &self.method {
            Method::Items(parser) => parser.parse(words, false, &mut nodes, items),
            Method::Corner(parser) => parser.parse(words, &mut nodes),
            Method::Cky(parser) => parser.parse(words, &mut nodes, items),
            Method::Stack(parser) => parser.parse(words, &mut nodes, items),
        };
        roots.map(|roots| nodes.finish(roots)).map_err(|Stopped(limit)| self.limits.reached(limit))
    }

    /// For each unknown word, the categories of words that would give the sentence a parse.
    /// Only Earley's algorithm predicts enough to tell.
    pub fn guess(&self, words: &[Option<Sym>]) -> Vec<(usize, Sym)> {
        let (Method::Items(parser), Algorithm::Earley | Algorithm::KilburyEarley) = (&self.method, self.algorithm)
        else {
            return Vec::new();
        };
        let mut nodes = Nodes::new(self.grammar, self.limits, false);
        parser.parse(words, true, &mut nodes, None).map(|roots| nodes.finish(roots).guesses()).unwrap_or_default()
    }
}
