//! One derivation of a sentence as a plain value, and the ways to write it.

mod brackets;
mod dependencies;
mod forest;
mod read;
mod svg;
mod walk;
pub mod xml;

use std::collections::BTreeMap;
use std::ops::Range;

use serde::{Deserialize, Serialize};

pub use brackets::push_token;
pub use walk::Visit;

use crate::dependencies::MultiwordToken;
use crate::report::GrammarError;

/// What a grammar decided about a sentence: a tree with its roles, readings, costs and errors.
///
/// It borrows nothing from its chart. `Display` writes its tree in brackets.
///
/// ```
/// let language = ucp::Language::swedish()?;
/// let (sentence, mut parser) = (language.reader().sentence_of_line("Hon köpte en hus.")?, language.parser());
/// let analysis = parser.parse(&sentence)?.best_analysis();
///
/// let object = analysis.nodes.iter().find(|node| node.role.as_deref() == Some("object")).unwrap();
/// assert_eq!(analysis.words[object.vertices()], ["en", "hus"]);
/// assert!(object.costs.iter().any(|cost| cost.name.as_deref() == Some("noun_disagreement")));
/// assert_eq!(analysis.errors[0].code, "np-gender");
/// # Ok::<(), ucp::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SentenceAnalysis {
    /// The sentence as people read it.
    pub text: String,
    /// The word at each position.
    pub words: Vec<String>,
    /// The words that `text` writes as one. Only CoNLL-U input has any.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub multiword_tokens: Vec<MultiwordToken>,
    /// Whether it is a parse. If not, it has a tree for each of the longest partial parses.
    #[serde(rename = "complete")]
    pub is_complete: bool,
    /// Whether costs chose it. If not, it is only the first of those with the fewest errors.
    #[serde(rename = "weighted")]
    pub is_weighted: bool,
    /// The sum of the costs of its nodes and readings.
    pub cost: u32,
    /// Each node before its daughters, and those from left to right. A word that has no category has no node.
    pub nodes: Vec<AnalysisNode>,
    /// From left to right.
    pub errors: Vec<GrammarError>,
}

/// A phrase of a [`SentenceAnalysis`], or a word with its category.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct AnalysisNode {
    /// How many phrases it is inside.
    pub depth: usize,
    /// Its category.
    pub label: String,
    /// What its mother took it as.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub role: Option<String>,
    /// The vertex where it starts.
    pub start: usize,
    /// The vertex where it stops.
    pub stop: usize,
    /// The number of its edge.
    pub edge: usize,
    /// For an edge of the input, which may be several words, such as *i dag*.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reading: Option<WordReading>,
    /// What the steps that built it paid, without those that built its daughters.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub costs: Vec<PaidCost>,
}

/// The reading that an analysis chose for a word.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct WordReading {
    /// Its code in the code table.
    pub code: String,
    /// Its lemma, if the input or the lexicon gave one.
    pub lemma: Option<String>,
    /// The attributes at the top of its structure that have atoms, but for its cost.
    pub features: BTreeMap<String, String>,
    /// How much less likely it is than the word's likeliest reading.
    pub cost: u32,
}

/// A `cost` that a step paid.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PaidCost {
    /// The name that `defcost` gave it. A plain number has none.
    pub name: Option<String>,
    /// How much it was.
    pub amount: u32,
    /// Where the edge that the step took starts. If the step only looked at it, this is also the stop.
    pub start: usize,
    /// Where that edge stops.
    pub stop: usize,
}

impl AnalysisNode {
    /// Its start and its stop, which are also the places of its words.
    pub fn vertices(&self) -> Range<usize> {
        self.start..self.stop
    }

    /// `np:subject`, or `np` if it has no role.
    pub(crate) fn label_and_role(&self) -> String {
        self.role.as_ref().map_or_else(|| self.label.clone(), |role| format!("{}:{role}", self.label))
    }
}

impl SentenceAnalysis {
    /// The places in [`nodes`](SentenceAnalysis::nodes) of a node's daughters.
    pub fn daughters(&self, node: usize) -> impl Iterator<Item = usize> {
        let depth = self.nodes[node].depth;
        let below = (node + 1..self.nodes.len()).take_while(move |&place| self.nodes[place].depth > depth);
        below.filter(move |&place| self.nodes[place].depth == depth + 1)
    }

    /// The places of the nodes that have no mother.
    pub(crate) fn roots(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(|&place| self.nodes[place].depth == 0)
    }

    /// The words between two vertices, which a triplet may have put outside the sentence.
    pub(crate) fn excerpt(&self, vertices: Range<usize>) -> String {
        let stop = vertices.end.min(self.words.len());
        self.words[vertices.start.min(stop)..stop].join(" ")
    }

    /// For one that was read from a file: whether its nodes are trees over its words.
    pub(crate) fn check_tree(&self) -> Result<(), String> {
        // The stops of the open nodes, below that of the sentence.
        let (mut stops, mut vertex) = (vec![self.words.len()], 0);
        for (place, node) in self.nodes.iter().enumerate() {
            vertex = stops.get(node.depth.saturating_add(1)).copied().unwrap_or(vertex);
            let mother_stop = stops.get(node.depth).copied();
            if mother_stop.is_none_or(|stop| node.stop > stop) || node.start < vertex || node.stop < node.start {
                return Err(format!("node {place} of its best analysis does not fit into the tree"));
            }
            stops.truncate(node.depth + 1);
            stops.push(node.stop);
            vertex = node.start;
        }
        Ok(())
    }

    /// It as the JSON object that is `best` in `ucp parse --format json`, on one line.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("all its keys are strings")
    }
}
