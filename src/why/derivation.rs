//! How an edge was first built, down to its words.

use rustc_hash::FxHashSet;

use super::answer::{Fact, Place, Step};
use super::{Inquiry, declarative};
use crate::engine::{Chart, Edge, EdgeId, Link, Role};

/// Edges of no length can be parts of each other in very many ways.
const MOST_STEPS: usize = 2000;

/// The first link of each edge, or in a weighted grammar its cheapest, which cannot lead back to the edge.
pub struct Derivations<'p> {
    chart: Chart<'p>,
    first_links: Vec<Option<Link>>,
}

impl<'p> Derivations<'p> {
    pub fn of(chart: Chart<'p>) -> Derivations<'p> {
        let mut first_links = vec![None; chart.edges().len()];
        for link in chart.contents.links.iter().filter(|link| !chart.edge(link.edge).is_initial()) {
            first_links[link.edge.0 as usize].get_or_insert(*link);
        }
        for edge in chart.edges().filter(|_| chart.grammar.is_weighted) {
            first_links[edge.number()] = chart.cheapest().way(edge.id).map(|way| chart.contents.links[way as usize]);
        }
        Derivations { chart, first_links }
    }

    pub fn link(&self, edge: EdgeId) -> Option<Link> {
        self.first_links[edge.0 as usize]
    }

    /// The passive edges that its rule took, from left to right.
    pub fn daughters(&self, edge: EdgeId) -> Vec<Edge<'p>> {
        let chain = std::iter::successors(self.link(edge), |link| self.link(link.active));
        let taken = chain.take_while(|link| link.role != Role::Predicted).filter(|link| link.role == Role::Joined);
        let mut daughters: Vec<Edge<'p>> = taken.map(|link| self.chart.edge(link.passive)).collect();
        daughters.reverse();
        daughters
    }

    /// The links of an edge and of all that it needed, even to have its rule started.
    pub fn all_links(&self, edge: EdgeId) -> Vec<Link> {
        let (mut links, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![edge]);
        while let Some(edge) = pending.pop() {
            if let Some(link) = self.link(edge).filter(|_| seen.insert(edge)) {
                links.push(link);
                pending.extend([link.active, link.passive]);
            }
        }
        links
    }
}

impl Inquiry<'_> {
    pub(super) fn derivation(&self, edge: Edge<'_>) -> Vec<Step> {
        let (mut steps, mut pending) = (Vec::new(), vec![(edge.id, 0)]);
        while let Some((id, depth)) = pending.pop().filter(|_| steps.len() < MOST_STEPS) {
            let edge = self.chart.edge(id);
            pending.extend(self.derivations.daughters(id).iter().rev().map(|daughter| (daughter.id, depth + 1)));
            let origin = match &self.chart.grammar.original_rules {
                Some(rules) => declarative::origin_of(self, rules, edge),
                None => Some(self.origin_of_edge(edge)),
            };
            let (label, words) = (edge.label().into_owned(), self.chart.sentence.excerpt(edge.vertices()).to_owned());
            steps.extend(origin.map(|origin| Step {
                depth,
                label,
                vertices: edge.start()..edge.stop(),
                words,
                origin,
            }));
        }
        steps
    }

    /// The operation that built an edge, or its code.
    pub(super) fn origin_of_edge(&self, edge: Edge<'_>) -> Fact {
        let grammar = self.chart.grammar;
        let cheapest = grammar.is_weighted.then(|| self.chart.cheapest().way(edge.id)).flatten();
        let maker =
            cheapest.and_then(|way| self.record.link_makers.get(&(way as usize))).or(self.record.makers.get(&edge.id));
        if let Some(maker) = maker.map(|&maker| &self.record.operations[maker]) {
            let first_link =
                std::iter::successors(self.derivations.link(edge.id), |link| self.derivations.link(link.active));
            let started = first_link.take_while(|link| link.role != Role::Predicted).last().map(|link| link.active);
            let own = self.rule_name(maker.rule);
            let text = match started.and_then(|start| self.chart.edge(start).rule()).filter(|start| *start != own) {
                Some(start) => format!("built by `{start}`, in `{own}`"),
                None => format!("built by `{own}`"),
            };
            return Fact::new(text, self.place(maker.node));
        }
        match self.code_line(edge) {
            Some(code) => Fact::new(format!("the code `{}`", code.name), Place::of(grammar, code.line.span)),
            None => Fact::new(if edge.is_initial() { "the input" } else { "built by a rule" }.to_owned(), None),
        }
    }
}
