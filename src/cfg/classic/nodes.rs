//! The packed forest that every algorithm fills, and what is read off it.

use crate::analysis::push_token;
use crate::cfg::{Declarative, Sym};
use crate::engine::{Limit, Limits};
use crate::forest::{Count, Counts, Forest, GivenUp, Packing, TreeStep};

pub struct Stopped(pub Limit);

/// A node without a symbol is a part of a rule, and leaves no trace in a tree.
#[derive(Clone, Copy)]
enum Label {
    Partial,
    Constituent(Sym),
    /// A category that the unknown word at this position was taken for.
    Guess(Sym, u32),
}

pub struct Nodes<'g> {
    grammar: &'g Declarative,
    limits: Limits,
    labels: Vec<Label>,
    packings: Vec<(u32, Packing)>,
    /// When only the best is kept: -log2 of each node's probability. It then has one packing, at its own index.
    costs: Option<Vec<f64>>,
    steps: u64,
    /// The end of the longest analysis that starts at the first word.
    pub reach: usize,
}

impl<'g> Nodes<'g> {
    pub fn new(grammar: &'g Declarative, limits: Limits, best_only: bool) -> Nodes<'g> {
        let (labels, packings) = (Vec::with_capacity(256), Vec::with_capacity(256));
        Nodes { grammar, limits, labels, packings, costs: best_only.then(Vec::new), steps: 0, reach: 0 }
    }

    #[inline]
    fn add_node(&mut self, label: Label) -> u32 {
        let node = self.labels.len() as u32;
        self.labels.push(label);
        if let Some(costs) = &mut self.costs {
            costs.push(f64::INFINITY);
            self.packings.push((node, Packing::default()));
        }
        node
    }

    #[inline]
    pub fn partial(&mut self) -> u32 {
        self.add_node(Label::Partial)
    }

    #[inline]
    pub fn constituent(&mut self, symbol: Sym) -> u32 {
        self.add_node(Label::Constituent(symbol))
    }

    pub fn word(&mut self, word: Sym) -> u32 {
        let node = self.constituent(word);
        self.pack(node, None, None, None);
        node
    }

    pub fn guess(&mut self, node: u32, category: Sym, position: u32) {
        self.labels[node as usize] = Label::Guess(category, position);
    }

    /// Adds a way to build `node`. Returns whether that made its best derivation better.
    #[inline]
    pub fn pack(&mut self, node: u32, left: Option<u32>, right: Option<u32>, rule: Option<u32>) -> bool {
        let packing = Packing::new(left, right, 0);
        let Some(costs) = &mut self.costs else {
            self.packings.push((node, packing));
            return false;
        };
        let own =
            rule.and_then(|rule| self.grammar.rule(rule).probability).map_or(0.0, |probability| -probability.log2());
        let cost = packing.parts().map(|part| costs[part as usize]).sum::<f64>() + own;
        let is_better = cost < costs[node as usize];
        if is_better {
            (costs[node as usize], self.packings[node as usize].1) = (cost, packing);
        }
        is_better
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Stopped> {
        self.steps += steps as u64;
        let bytes = self.packings.len() * 2 * size_of::<(u32, Packing)>() + self.labels.len() * 64;
        if self.steps > self.limits.steps {
            Err(Stopped(Limit::Steps))
        } else if bytes as u64 > u64::from(self.limits.memory_mb) << 20 {
            Err(Stopped(Limit::Memory))
        } else {
            Ok(())
        }
    }

    pub fn finish(self, mut roots: Vec<u32>) -> Parses<'g> {
        let cost = self.costs.as_ref().zip(roots.first()).map(|(costs, &root)| costs[root as usize]);
        roots.retain(|_| cost.is_none_or(f64::is_finite));
        let forest = if roots.is_empty() {
            Forest::of_distinct(0, &[])
        } else {
            Forest::of_distinct(self.labels.len(), &self.packings)
        };
        Parses {
            grammar: self.grammar,
            counts: forest.count(&roots),
            forest,
            labels: self.labels,
            roots,
            cost,
            reach: self.reach,
        }
    }
}

pub struct Parses<'g> {
    grammar: &'g Declarative,
    forest: Forest,
    counts: Counts,
    labels: Vec<Label>,
    roots: Vec<u32>,
    /// -log2 of the best parse's probability, if only that was kept.
    pub cost: Option<f64>,
    pub reach: usize,
}

impl Parses<'_> {
    pub fn count(&self) -> &Count {
        &self.counts.total
    }

    /// Bracketed, in the grammar's own rules, and made as they are asked for.
    pub fn trees(&self) -> impl Iterator<Item = Result<String, GivenUp>> {
        let is_constituent =
            |node: u32, _| matches!(self.labels[node as usize], Label::Constituent(_)).then_some(node.into());
        self.roots
            .iter()
            .flat_map(move |&root| self.forest.trees(root, &self.counts, is_constituent))
            .map(|steps| Ok(self.bracket(&steps?)))
    }

    fn bracket(&self, steps: &[TreeStep]) -> String {
        let mut text = String::new();
        for &step in steps {
            let (TreeStep::Enter(node, _) | TreeStep::Leave(node)) = step;
            let Label::Constituent(symbol) = self.labels[node as usize] else { continue };
            let is_word = self.grammar.is_terminal(symbol);
            if let TreeStep::Enter(..) = step {
                text.extend([if text.is_empty() { "" } else { " " }, if is_word { "" } else { "(" }]);
                push_token(&mut text, self.grammar.name(symbol));
            } else if !is_word {
                text.push(')');
            }
        }
        text
    }

    /// The guesses that are part of a parse.
    pub(super) fn guesses(&self) -> Vec<(usize, Sym)> {
        let used = (0..self.forest.len()).filter(|&node| *self.counts.of(node as u32) != Count::ZERO);
        let guess = |node: usize| {
            if let Label::Guess(category, position) = self.labels[node] {
                Some((position as usize, category))
            } else {
                None
            }
        };
        used.filter_map(guess).collect()
    }
}
