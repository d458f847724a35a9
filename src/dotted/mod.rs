//! A declarative grammar's chart as textbooks draw it: dotted rules, in the order that a strategy adds them.
//!
//! The engine runs a translation, whose edges its writer would not know. This parser runs the rules as they are written.

mod features;
mod parser;

pub use features::plain_text;

use crate::engine::Parser;
use crate::grammar::{Grammar, OriginalRules};
use crate::input::Sentence;
use crate::source::{Diagnostic, Error};
use crate::syntax::tree::InputKind;

/// What starts a rule in a [`DottedChart`]. These are the strategies of NLTK, and add the same edges in the same order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum ChartStrategy {
    /// An edge that needs a category predicts its rules
    TopDown,
    /// A complete edge predicts the rules that it can begin
    BottomUp,
    /// The same, and they take it at once
    BottomUpLeftCorner,
    /// The same, but an edge is kept only if the next word can begin what it needs. It takes no empty rule
    LeftCorner,
    /// Top-down, a vertex at a time
    Earley,
}

/// Why an edge was added.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Inference {
    /// It is a word of the sentence.
    Word,
    /// It is a rule of the start symbol, at the first vertex.
    Start,
    /// It is an empty rule.
    Empty,
    /// Another edge needs its mother, or can begin it.
    Predict,
    /// A complete edge begins it, and is its first daughter.
    PredictAndCombine,
    /// The fundamental rule: an edge takes the complete edge that it needs.
    Combine,
}

/// A word, or a rule with a dot after the daughters that it has found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DottedEdge {
    /// Its first vertex, from 0.
    pub start: usize,
    /// Its last vertex.
    pub stop: usize,
    /// The line of the grammar that has its rule. `None` for a word.
    pub line: Option<usize>,
    /// How many daughters it has found.
    pub dot: usize,
    /// Such as `S -> NP * VP`, with the values that its variables have by now.
    pub text: String,
    /// Each way that it was built: the edge before its last daughter, if there is one, and that daughter.
    pub parts: Vec<(Option<usize>, usize)>,
}

/// An edge is added, or gets more derivations.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct DottedStep {
    /// Its place among the chart's edges.
    pub edge: usize,
    /// Whether the chart lacked it.
    pub is_new: bool,
    /// Why it was added.
    pub inference: Inference,
    /// The edge from the agenda that led to it, and the one that this was combined with.
    pub causes: [Option<usize>; 2],
    /// How many edges had been taken from the agenda.
    pub turn: usize,
}

/// The result of [`Parser::dotted_chart`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DottedChart {
    /// In the order that they were added.
    pub edges: Vec<DottedEdge>,
    /// All that happened, in order.
    pub steps: Vec<DottedStep>,
    /// The limit that ended the parse early, if one did.
    pub stopped: Option<Diagnostic>,
}

impl Inference {
    /// Such as `predict`.
    pub fn name(self) -> &'static str {
        match self {
            Inference::Word => "word",
            Inference::Start => "start",
            Inference::Empty => "empty rule",
            Inference::Predict => "predict",
            Inference::PredictAndCombine => "predict and combine",
            Inference::Combine => "combine",
        }
    }
}

impl Grammar {
    /// Whether it is a .cfg, .pcfg, .fcfg or .gr grammar, and so has a [`DottedChart`].
    pub fn has_dotted_rules(&self) -> bool {
        self.dotted_rules().is_ok()
    }

    pub(crate) fn dotted_rules(&self) -> Result<&OriginalRules, Diagnostic> {
        let rules = self.original_rules.as_ref().filter(|_| self.input == Some(InputKind::Words));
        rules.ok_or_else(|| Diagnostic::error("only a .cfg, .pcfg, .fcfg or .gr grammar has dotted rules"))
    }
}

impl Parser<'_> {
    /// Parses with the grammar's own rules, within this parser's limits. Fails if it has no such rules.
    ///
    /// ```
    /// use ucp::{ChartStrategy, Grammar, Parser, Sentence};
    ///
    /// let grammar = Grammar::load("rules/papa.cfg")?;
    /// let chart = Parser::new(&grammar).dotted_chart(&Sentence::from_words("Papa ate"), ChartStrategy::Earley)?;
    /// assert!(chart.edges.iter().any(|edge| edge.text == "S -> NP * VP" && edge.stop == 1));
    /// # Ok::<(), ucp::Error>(())
    /// ```
    pub fn dotted_chart(&self, sentence: &Sentence, strategy: ChartStrategy) -> Result<DottedChart, Error> {
        Ok(parser::parse(self.grammar().dotted_rules()?, sentence, strategy, self.limits()))
    }
}
