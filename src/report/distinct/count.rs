//! Counts the derivations of one shape in the packed forest.
//!
//! Each step from an edge to its parts goes to smaller shapes, so it ends even in a forest with cycles. There
//! too a single tree has a finite count, and it is exact.

use rustc_hash::FxHashMap;

use super::shapes::{Shape, ShapeId, Shapes};
use crate::forest::{Count, Forest, Packing};

/// A node, and a shape whose derivations from it are to be counted.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Goal {
    node: u32,
    shape: ShapeId,
}

/// What the parts of a packing must be for its node to have a shape. A leaf has neither part.
struct Parts {
    left: Option<Goal>,
    right: Option<Goal>,
}

pub struct Counter<'a> {
    forest: &'a Forest,
    known: FxHashMap<Goal, Count>,
}

impl<'a> Counter<'a> {
    pub fn new(forest: &'a Forest) -> Counter<'a> {
        Counter { forest, known: FxHashMap::default() }
    }

    pub fn count(&mut self, roots: &[u32], shape: ShapeId, shapes: &mut Shapes<'_>) -> Count {
        let mut total = Count::ZERO;
        for &node in roots {
            if shapes.may_have(node, shape) {
                self.solve(Goal { node, shape }, shapes);
                add_product(&mut total, &self.known[&Goal { node, shape }], &Count::ONE);
            }
        }
        total
    }

    fn solve(&mut self, first: Goal, shapes: &mut Shapes<'_>) {
        let mut pending = vec![first];
        while let Some(&goal) = pending.last() {
            if self.known.contains_key(&goal) {
                pending.pop();
                continue;
            }
            let packings = self.forest.packings(goal.node).iter();
            let ways: Vec<Parts> = packings.filter_map(|&packing| parts_for(goal, packing, shapes)).collect();
            let waiting = pending.len();
            let parts = ways.iter().flat_map(|way| [way.left, way.right]).flatten();
            pending.extend(parts.filter(|part| !self.known.contains_key(part)));
            if pending.len() == waiting {
                let count_of = |part: Option<Goal>| part.map_or(&Count::ONE, |part| &self.known[&part]);
                let mut sum = Count::ZERO;
                for way in ways {
                    add_product(&mut sum, count_of(way.left), count_of(way.right));
                }
                self.known.insert(goal, sum);
            }
        }
    }
}

pub fn add_product(sum: &mut Count, left: &Count, right: &Count) {
    if *left != Count::ZERO && *right != Count::ZERO {
        sum.add_product(left, right);
    }
}

/// `None` if the packing cannot give the goal's shape.
fn parts_for(goal: Goal, packing: Packing, shapes: &mut Shapes<'_>) -> Option<Parts> {
    let Some(left) = packing.left() else {
        return if shapes.of_leaf(goal.node) == goal.shape { Some(Parts { left: None, right: None }) } else { None };
    };
    let daughters = match shapes.get(goal.shape) {
        Shape::Phrase { daughters, .. } => daughters,
        Shape::Daughters { .. } => goal.shape,
        Shape::Words { .. } | Shape::NoDaughters => return None,
    };
    match (packing.right(), shapes.get(daughters)) {
        (None, _) => Some(Parts { left: Some(Goal { node: left, shape: daughters }), right: None }),
        (Some(right), Shape::Daughters { earlier, last }) if shapes.may_have(right, last) => Some(Parts {
            left: Some(Goal { node: left, shape: earlier }),
            right: Some(Goal { node: right, shape: last }),
        }),
        (Some(_), _) => None,
    }
}
