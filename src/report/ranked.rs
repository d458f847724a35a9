//! The derivations of a weighted grammar, cheapest first, and their trees.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fmt::{self, Write};

use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::{own_label, push_token};
use super::walk::{TreeNode, words_of};
use crate::engine::{Chart, Edge, EdgeId, Link, Role, Way};
use crate::forest::{GivenUp, most_nodes};
use crate::symbol::Symbol;

/// An edge that is taken with this role gets no node, and its daughters become its mother's.
const INLINE: &str = "inline";
/// Derivations may differ in ways that no tree shows. So many are tried for each tree that is asked for.
const MOST_TRIES: usize = 20;
/// Deeper levels get no more indentation, or the output would grow with the square of the depth.
const MOST_INDENTED: usize = 40;

/// An edge of a derivation. A derivation lists each before its parts, and those from left to right.
#[derive(Clone, Copy)]
pub struct Part<'p> {
    pub edge: Edge<'p>,
    way: Way,
    pub role: Option<Symbol>,
    /// How many edges it is a part of.
    depth: usize,
}

impl<'p> Part<'p> {
    pub fn link(&self) -> Option<&'p Link> {
        let links = &self.edge.chart.contents.links;
        self.way.map(|way| &links[way as usize]).filter(|link| link.role != Role::Predicted)
    }

    pub fn role_name(&self) -> Option<std::borrow::Cow<'p, str>> {
        self.role.map(|role| self.edge.chart.symbols().text(role))
    }
}

impl<'p> Edge<'p> {
    pub(crate) fn cheapest_derivation(self) -> Vec<Part<'p>> {
        self.derivation_from([])
    }

    /// The derivation that begins with these ways, and goes on as cheaply as it can.
    ///
    /// Once it is too large for a tree, each edge is listed only once more. That still gives all its words and errors.
    fn derivation_from(self, ways: impl IntoIterator<Item = Way>) -> Vec<Part<'p>> {
        let (chart, mut ways) = (self.chart, ways.into_iter());
        let (mut parts, mut pending) = (Vec::new(), vec![(self.id, None, 0)]);
        let mut seen = FxHashSet::default();
        while let Some((id, role, depth)) = pending.pop() {
            if is_too_large(&parts) && !seen.insert(id) {
                continue;
            }
            let way = ways.next().unwrap_or_else(|| chart.cheapest().way(id));
            let part = Part { edge: chart.edge(id), way, role, depth };
            if let Some(link) = part.link() {
                let role_of = |id| chart.contents.notes.get(link.note).role.filter(|_| id == link.passive);
                pending.extend(link.parts().rev().map(|id| (id, role_of(id), depth + 1)));
            }
            parts.push(part);
        }
        parts
    }
}

fn is_too_large(parts: &[Part<'_>]) -> bool {
    parts.first().is_some_and(|root| parts.len() > most_nodes(root.edge.chart.contents.edges.len()))
}

/// A derivation that has not been listed yet: an edge's cheapest, or an earlier one with another way at one place.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Candidate {
    Cheapest(EdgeId),
    Variant { earlier: usize, place: usize, way: u32 },
}

/// Lists derivations in the order of their costs, by Lawler's method.
struct Ranking<'p> {
    chart: Chart<'p>,
    /// The links of each edge that a tree or a cost can tell apart, each with its cheapest derivation's cost.
    ways: FxHashMap<EdgeId, Vec<(u32, u32)>>,
    listed: Vec<Vec<Part<'p>>>,
    queue: BinaryHeap<Reverse<(u32, Candidate)>>,
}

impl<'p> Ranking<'p> {
    fn new(chart: Chart<'p>, edges: &[Edge<'p>]) -> Ranking<'p> {
        let (mut ways, mut seen) = (FxHashMap::<_, Vec<_>>::default(), FxHashSet::default());
        for (index, link) in (0..).zip(&chart.contents.links).filter(|(_, link)| link.role != Role::Predicted) {
            let note = chart.contents.notes.get(link.note);
            if seen.insert((link.edge, link.active, link.parts().nth(1), note.cost, note.role)) {
                ways.entry(link.edge).or_default().push((index, chart.cost_by(link)));
            }
        }
        let queue = edges.iter().map(|edge| Reverse((edge.cost(), Candidate::Cheapest(edge.id)))).collect();
        Ranking { chart, ways, listed: Vec::new(), queue }
    }
}

impl<'p> Iterator for Ranking<'p> {
    type Item = Result<Vec<Part<'p>>, GivenUp>;

    fn next(&mut self) -> Option<Self::Item> {
        let Reverse((cost, candidate)) = self.queue.pop()?;
        let (parts, fixed) = match candidate {
            Candidate::Cheapest(edge) => (self.chart.edge(edge).cheapest_derivation(), 0),
            Candidate::Variant { earlier, place, way } => {
                let earlier = &self.listed[earlier];
                let ways = earlier[..place].iter().map(|part| part.way).chain([Some(way)]);
                (earlier[0].edge.derivation_from(ways), place + 1)
            }
        };
        if is_too_large(&parts) {
            self.queue.clear();
            return Some(Err(GivenUp));
        }
        for (place, part) in parts.iter().enumerate().skip(fixed) {
            let others = self.ways.get(&part.edge.id).into_iter().flatten().filter(|(way, _)| part.way != Some(*way));
            for &(way, own) in others {
                let variant = Candidate::Variant { earlier: self.listed.len(), place, way };
                self.queue.push(Reverse((cost.saturating_add(own - part.edge.cost()), variant)));
            }
        }
        self.listed.push(parts.clone());
        Some(Ok(parts))
    }
}

/// The parts that a tree shows, each with its depth there.
fn nodes<'a, 'p>(parts: &'a [Part<'p>]) -> impl Iterator<Item = (usize, &'a Part<'p>)> {
    // The depths in the derivation of the shown edges that the current one is a part of.
    let mut open: Vec<usize> = Vec::new();
    parts.iter().filter_map(move |part| {
        open.truncate(open.partition_point(|&depth| depth < part.depth));
        let is_inline = part.link().is_some() && part.role_name().is_some_and(|role| role == INLINE);
        (!part.edge.is_active() && !is_inline).then(|| {
            open.push(part.depth);
            (open.len() - 1, part)
        })
    })
}

fn bracketed(parts: &[Part<'_>]) -> String {
    let (mut out, mut open) = (String::new(), 0);
    for (depth, part) in nodes(parts) {
        out.extend((depth..open).map(|_| ')'));
        out.push_str(if depth == 0 { "(" } else { " (" });
        open = depth + 1;
        push_token(&mut out, &own_label(part.edge));
        if let Some(role) = part.role_name() {
            out.push(':');
            push_token(&mut out, &role);
        }
        let sentence = part.edge.chart.sentence;
        for word in sentence.words[part.edge.start()..part.edge.stop()].iter().filter(|_| part.link().is_none()) {
            out.push(' ');
            push_token(&mut out, &sentence.text[word.clone()]);
        }
    }
    out + &")".repeat(open)
}

/// The derivations of the cheapest distinct trees of some edges, each with its tree as it is written. Nothing follows an error.
fn distinct_trees<'p>(
    edges: &[Edge<'p>],
    most: usize,
) -> impl Iterator<Item = Result<(String, Vec<Part<'p>>), GivenUp>> {
    let mut seen = FxHashSet::default();
    let ranking = edges.first().map(|first| Ranking::new(first.chart, edges)).into_iter().flatten();
    let trees = ranking.take(most.saturating_mul(MOST_TRIES)).map(|parts| parts.map(|it| (bracketed(&it), it)));
    trees.filter(move |tree| tree.as_ref().map_or(true, |(tree, _)| seen.insert(tree.clone()))).take(most)
}

pub fn trees(edges: &[Edge<'_>], most: usize) -> Vec<Result<Vec<TreeNode>, GivenUp>> {
    let own_nodes = |(depth, part): (usize, &Part<'_>)| {
        let (label, role) = (own_label(part.edge).into(), part.role_name().map(Into::into));
        let words = part.link().is_none().then(|| words_of(part.edge, depth + 1)).into_iter().flatten();
        [TreeNode { edge: part.edge.number(), label, is_word: false, role, depth }]
            .into_iter()
            .chain(words)
            .collect::<Vec<_>>()
    };
    distinct_trees(edges, most).map(|tree| Ok(nodes(&tree?.1).flat_map(own_nodes).collect())).collect()
}

/// Writes the cheapest distinct trees of some edges, one on each line. Returns how many.
pub fn write_trees(out: &mut String, edges: &[Edge<'_>], max_trees: usize) -> Result<usize, fmt::Error> {
    distinct_trees(edges, max_trees).try_fold(0, |count, tree| match tree {
        Ok((tree, _)) => writeln!(out, "{tree}").map(|()| count + 1),
        Err(given_up) => writeln!(out, "# {given_up}").map(|()| count),
    })
}

/// Writes an edge's cheapest tree with a node on each line, and then its errors.
pub fn write_analysis(out: &mut String, edge: Edge<'_>) -> fmt::Result {
    writeln!(out, "\nIts cheapest analysis costs {}:", edge.cost())?;
    let mut parts = edge.cheapest_derivation();
    if is_too_large(&parts) {
        writeln!(out, "  Its tree is too large to show, since the grammar has empty phrases.")?;
        parts.clear();
    }
    for (depth, part) in nodes(&parts) {
        out.push_str(&"  ".repeat(1 + depth.min(MOST_INDENTED)));
        part.role_name().map_or(Ok(()), |role| write!(out, "{role}: "))?;
        out.push_str(&part.edge.label());
        match part.link() {
            Some(_) => writeln!(out)?,
            None => writeln!(out, " {}", edge.chart.sentence.excerpt(part.edge.vertices()))?,
        }
    }
    for (error, _) in edge.triplets() {
        writeln!(out, "  error at {}--{}: {}", error.start + 1, error.stop + 1, error.code)?;
    }
    Ok(())
}
