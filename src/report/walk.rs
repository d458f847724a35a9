//! The trees of a chart as data, one at a time.

use std::cell::RefCell;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::ranked;
use super::replay::Replay;
use super::tree::{is_bare_word, own_label};
use crate::engine::{Chart, Edge};
use crate::forest::{Counts, Forest, GivenUp, Packing, TreeCursor, TreeStep};
use crate::grammar::RuleId;
use crate::source::{Diagnostic, Error};
use crate::terms::{Extractor, Style};

/// A phrase or a word of a tree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TreeNode {
    /// The number of its edge.
    pub edge: usize,
    /// Its category, or the word itself.
    ///
    /// A feature grammar's category is in NLTK's syntax, with the values that came from below, as NLTK's trees have them.
    pub label: Arc<str>,
    /// Whether it is a word of the sentence.
    pub is_word: bool,
    /// What a weighted grammar took it as.
    pub role: Option<String>,
    /// How many phrases it is inside.
    pub depth: usize,
}

/// A place among the trees of a chart's parses, in the order of `--format tree`. It borrows nothing.
///
/// ```
/// let grammar = ucp::Grammar::load("rules/papa.cfg")?;
/// let (mut parser, sentence) = (ucp::Parser::new(&grammar), ucp::Sentence::from_words("Papa ate the caviar"));
/// let chart = parser.parse(&sentence)?;
/// let mut trees = ucp::Trees::of(chart);
/// let nodes = trees.next_in(chart).unwrap()?;
/// assert_eq!(nodes[..4].iter().map(|node| &*node.label).collect::<Vec<_>>(), ["ROOT", "S", "NP", "Papa"]);
/// assert!(trees.next_in(chart).is_none());
/// # Ok::<(), ucp::Error>(())
/// ```
pub struct Trees {
    forest: Forest,
    counts: Counts,
    /// The last is the present one.
    cursors: Vec<TreeCursor>,
    /// By the edge and the rule that built it.
    labels: FxHashMap<(u32, u32), Arc<str>>,
    /// Of a weighted grammar: the cheapest trees that have been worked out, and how many have been given.
    ranked: (Vec<Result<Vec<TreeNode>, GivenUp>>, usize),
}

impl Trees {
    /// Before the first one.
    pub fn of(chart: Chart<'_>) -> Trees {
        let parses = chart.parses();
        let (forest, counts) = chart.counted_forest(&parses);
        let cursors = parses.iter().rev().map(|edge| TreeCursor::new(edge.id.0)).collect();
        Trees { forest, counts, cursors, labels: FxHashMap::default(), ranked: (Vec::new(), 0) }
    }

    /// The nodes of the next tree, each before its daughters. `chart` must be the one that it was made of.
    ///
    /// Fails if a category is too large to write, or if the tree is too large or too hard to find. That error is the last.
    pub fn next_in(&mut self, chart: Chart<'_>) -> Option<Result<Vec<TreeNode>, Error>> {
        if chart.grammar.is_weighted {
            let (known, given) = &mut self.ranked;
            if *given == known.len() {
                *known = ranked::trees(chart, 2 * *given + 1);
            }
            let tree = known.get(*given).cloned().inspect(|_| *given += 1)?;
            return Some(tree.map_err(|given_up| Diagnostic::error(given_up.to_string()).into()));
        }
        loop {
            match self.cursors.last_mut()?.next(&self.forest, &self.counts, chart.phrases()) {
                Some(Ok(steps)) => return Some(self.nodes(chart, &steps)),
                Some(Err(given_up)) => {
                    self.cursors.clear();
                    return Some(Err(Diagnostic::error(given_up.to_string()).into()));
                }
                None => self.cursors.pop(),
            };
        }
    }

    fn nodes(&mut self, chart: Chart<'_>, steps: &[TreeStep]) -> Result<Vec<TreeNode>, Error> {
        let (mut nodes, mut depth) = (Vec::new(), 0);
        for &step in steps {
            let (TreeStep::Enter(node, _) | TreeStep::Leave(node)) = step;
            let Some(edge) = chart.phrase_at(node) else { continue };
            let TreeStep::Enter(_, packing) = step else {
                depth -= 1;
                continue;
            };
            if !is_bare_word(edge) {
                let key = (node, packing.label);
                let label = match self.labels.get(&key) {
                    Some(known) => known.clone(),
                    None => self.labels.entry(key).or_insert(label_of(edge, RuleId(packing.label))?.into()).clone(),
                };
                nodes.push(TreeNode { edge: edge.number(), label, is_word: false, role: None, depth });
            }
            if packing.left().is_none() {
                nodes.extend(words_of(edge, depth + usize::from(!is_bare_word(edge))));
            }
            depth += 1;
        }
        Ok(nodes)
    }
}

pub fn words_of(edge: Edge<'_>, depth: usize) -> impl Iterator<Item = TreeNode> {
    let sentence = edge.chart.sentence;
    let word = move |bytes: &std::ops::Range<usize>| sentence.text[bytes.clone()].into();
    let words = sentence.words[edge.start()..edge.stop()].iter().map(word);
    words.map(move |label| TreeNode { edge: edge.number(), label, is_word: true, role: None, depth })
}

impl<'p> Chart<'p> {
    /// A phrase is its words and its label. `A[F=?x]` may have two edges, and one of them may stand for `A[]` too.
    pub(crate) fn phrases(self) -> impl Fn(u32, Packing) -> Option<u64> + 'p {
        let known = RefCell::new(FxHashMap::default());
        move |node, packing| {
            let edge = self.phrase_at(node)?;
            if !self.grammar.has_feature_labels() || is_bare_word(edge) {
                return Some(node.into());
            }
            let phrase = || match label_of(edge, RuleId(packing.label)) {
                Ok(label) => BuildHasherDefault::<DefaultHasher>::new().hash_one((edge.start(), edge.stop(), label)),
                Err(_) => node.into(),
            };
            Some(*known.borrow_mut().entry((node, packing.label)).or_insert_with(phrase))
        }
    }
}

/// An edge lacks the features whose variables its rule has only once.
fn label_of(edge: Edge<'_>, step: RuleId) -> Result<String, Error> {
    let rules = edge.chart.grammar.original_rules.as_ref().filter(|rules| rules.labels_trees);
    let Some(rules) = rules else { return Ok(own_label(edge)) };
    let (mut replay, features) = (Replay::default(), edge.features());
    let root = replay.import(features);
    let is_lacking = |path: &[String]| matches!(path, [name] if features.get(name).is_none());
    let lacking = rules.equations_of(step).iter().filter(|it| it.place == 0 && is_lacking(&it.path));
    replay.apply(lacking, &[root], &mut Default::default());
    let category = Extractor::default().datum(replay.value(root)).map_err(|it| Diagnostic::error(it.to_string()))?;
    Ok(category.text(Style::Exact))
}
