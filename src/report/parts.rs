//! One derivation of a weighted grammar, as the edges that are its parts.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use crate::engine::{Edge, EdgeId, Link, Role, Way};
use crate::forest::most_nodes;
use crate::symbol::Symbol;

/// An edge that is taken with this role gets no node, and its daughters become its mother's.
pub const INLINE: &str = "inline";

#[derive(Clone)]
pub struct Derivation<'p> {
    /// Each before its own parts, and those from left to right.
    pub parts: Vec<Part<'p>>,
    pub cost: u32,
}

#[derive(Clone, Copy)]
pub struct Part<'p> {
    pub edge: Edge<'p>,
    pub way: Way,
    pub role: Option<Symbol>,
    /// How many edges it is a part of.
    pub depth: usize,
}

impl<'p> Part<'p> {
    pub fn link(&self) -> Option<&'p Link> {
        let links = &self.edge.chart.contents.links;
        self.way.map(|way| &links[way as usize]).filter(|link| link.role != Role::Predicted)
    }

    pub fn role_name(&self) -> Option<Cow<'p, str>> {
        self.role.map(|role| self.edge.chart.symbols().text(role))
    }

    /// Whether a tree shows it.
    pub fn has_node(&self) -> bool {
        let is_inline = self.link().is_some() && self.role_name().is_some_and(|role| role == INLINE);
        !self.edge.is_active() && !is_inline
    }
}

impl<'p> Derivation<'p> {
    pub fn cheapest(root: Edge<'p>) -> Derivation<'p> {
        Derivation::choosing(root, root.cost(), |edge| root.chart.cheapest().way(edge))
    }

    /// `way_of` is asked for each part in turn, and `cost` is what its answers add up to.
    ///
    /// Once it is too large for a tree, each edge is listed only once more. That still gives all its words and errors.
    pub fn choosing(root: Edge<'p>, cost: u32, mut way_of: impl FnMut(EdgeId) -> Way) -> Derivation<'p> {
        let (chart, mut derivation) = (root.chart, Derivation { parts: Vec::new(), cost });
        let (mut pending, mut seen) = (vec![(root.id, None, 0)], FxHashSet::default());
        while let Some((id, role, depth)) = pending.pop() {
            if derivation.is_too_large() && !seen.insert(id) {
                continue;
            }
            let part = Part { edge: chart.edge(id), way: way_of(id), role, depth };
            if let Some(link) = part.link() {
                let role_of = |id| chart.contents.notes.get(link.note).role.filter(|_| id == link.passive);
                pending.extend(link.parts().rev().map(|id| (id, role_of(id), depth + 1)));
            }
            derivation.parts.push(part);
        }
        derivation
    }

    pub fn root(&self) -> Edge<'p> {
        self.parts[0].edge
    }

    /// Empty phrases can make a derivation far larger than its chart.
    pub fn is_too_large(&self) -> bool {
        self.parts.first().is_some_and(|root| self.parts.len() > most_nodes(root.edge.chart.contents.edges.len()))
    }
}

impl<'p> Edge<'p> {
    pub(crate) fn cheapest_derivation(self) -> Vec<Part<'p>> {
        Derivation::cheapest(self).parts
    }
}
