//! Counts derivations without unpacking them.

use std::fmt;

use num_bigint::BigUint;

use super::{Forest, Packing};

/// An exact number of derivations. It is infinite when an edge is a part of itself.
///
/// `Display` writes all its digits, or `infinite`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Count(Size);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Size {
    Small(u64),
    Large(BigUint),
    Infinite,
}

impl Count {
    pub(crate) const ZERO: Count = Count(Size::Small(0));
    pub(crate) const ONE: Count = Count(Size::Small(1));
    const INFINITE: Count = Count(Size::Infinite);

    pub(crate) fn from_len(len: usize) -> Count {
        Count(Size::Small(len as u64))
    }

    /// Reads what `Display` writes.
    pub(crate) fn parse(text: &str) -> Option<Count> {
        let size = text.parse().map(Size::Small).ok().or_else(|| text.parse().map(Size::Large).ok());
        size.or((text == "infinite").then_some(Size::Infinite)).map(Count)
    }

    /// The number, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        match self.0 {
            Size::Small(count) => Some(count),
            _ => None,
        }
    }

    /// Whether there is no end to the derivations.
    pub fn is_infinite(&self) -> bool {
        self.0 == Size::Infinite
    }

    /// Adds `left * right`; neither is zero.
    #[inline]
    pub(crate) fn add_product(&mut self, left: &Count, right: &Count) {
        if let (Size::Small(sum), Size::Small(left), Size::Small(right)) = (&mut self.0, &left.0, &right.0)
            && let Some(total) = left.checked_mul(*right).and_then(|product| product.checked_add(*sum))
        {
            *sum = total;
            return;
        }
        let product = match (&left.0, &right.0) {
            (Size::Infinite, _) | (_, Size::Infinite) => return self.0 = Size::Infinite,
            (Size::Small(left), Size::Small(right)) => BigUint::from(*left) * right,
            (Size::Small(small), Size::Large(large)) | (Size::Large(large), Size::Small(small)) => large * small,
            (Size::Large(left), Size::Large(right)) => left * right,
        };
        match &mut self.0 {
            Size::Small(sum) => self.0 = Size::Large(product + *sum),
            Size::Large(sum) => *sum += product,
            Size::Infinite => {}
        }
    }
}

impl fmt::Display for Count {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Size::Small(count) => count.fmt(out),
            Size::Large(count) => count.fmt(out),
            Size::Infinite => out.write_str("infinite"),
        }
    }
}

/// The counts of some roots and all below them.
pub struct Counts {
    of_node: Vec<Count>,
    pub total: Count,
}

impl Counts {
    pub fn of(&self, node: u32) -> &Count {
        &self.of_node[node as usize]
    }

    /// Whether a packing of `node` is sure to lead round no cycle.
    pub fn is_acyclic(&self, node: u32, packing: Packing) -> bool {
        packing.parts().all(|part| part < node || !self.of(part).is_infinite())
    }
}

/// What derivations are counted in.
trait Number: Clone {
    const ZERO: Self;
    const ONE: Self;
    const INFINITE: Self;
    fn is_zero(&self) -> bool;
    fn add_product(&mut self, left: &Self, right: &Self);
}

impl Number for Count {
    const ZERO: Count = Count::ZERO;
    const ONE: Count = Count::ONE;
    const INFINITE: Count = Count::INFINITE;

    fn is_zero(&self) -> bool {
        matches!(self.0, Size::Small(0))
    }

    fn add_product(&mut self, left: &Count, right: &Count) {
        Count::add_product(self, left, right);
    }
}

/// The largest stands for all that do not fit.
impl Number for u64 {
    const ZERO: u64 = 0;
    const ONE: u64 = 1;
    const INFINITE: u64 = u64::MAX;

    fn is_zero(&self) -> bool {
        *self == 0
    }

    fn add_product(&mut self, left: &u64, right: &u64) {
        *self = self.saturating_add(left.saturating_mul(*right));
    }
}

impl Forest {
    pub fn count(&self, roots: &[u32]) -> Counts {
        let (of_node, total) = self.count_in(roots);
        Counts { of_node, total }
    }

    /// The `total` of [`count`](Forest::count). Most fit in 64 bits, which are twice as quick to count in.
    pub fn total(&self, roots: &[u32]) -> Count {
        match self.count_in(roots).1 {
            u64::MAX => self.count(roots).total,
            total => Count(Size::Small(total)),
        }
    }

    /// The count of each node, and the sum for `roots`.
    fn count_in<N: Number>(&self, roots: &[u32]) -> (Vec<N>, N) {
        // Zero marks a node not yet seen. An open node stands as infinite, which is just
        // what its descendants should make of it if they lead back to it.
        let (mut counts, one) = (vec![N::ZERO; self.len()], N::ONE);
        let mut pending: Vec<(u32, bool)> = roots.iter().map(|&root| (root, false)).collect();
        while let Some((node, parts_done)) = pending.pop() {
            if parts_done {
                let mut sum = N::ZERO;
                let count = |part: Option<u32>| part.map_or(&one, |part| &counts[part as usize]);
                for packing in self.packings(node) {
                    sum.add_product(count(packing.left()), count(packing.right()));
                }
                counts[node as usize] = sum;
            } else if counts[node as usize].is_zero() {
                counts[node as usize] = N::INFINITE;
                pending.push((node, true));
                for packing in self.packings(node) {
                    for part in [packing.left(), packing.right()].into_iter().flatten() {
                        if counts[part as usize].is_zero() {
                            pending.push((part, false));
                        }
                    }
                }
            }
        }
        let mut total = N::ZERO;
        roots.iter().for_each(|&root| total.add_product(&counts[root as usize], &one));
        (counts, total)
    }
}
