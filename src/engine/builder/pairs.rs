//! Under a `beam` with `PAIR`, two edges that are both let in make no task if they are too dear or too long together.
//!
//! What they would build is not known yet, so this can lose an edge that a beam without `PAIR` keeps.

use super::beam::{Candidate, is_over};
use super::by_vertex::ByVertex;
use crate::grammar::RuleId;
use crate::syntax::tree::Beam;

/// For each stop, start and rule: the cheapest passive edge there that was built on an active edge which waits in the rule.
#[derive(Default)]
pub struct Pairs(ByVertex<(u32, Option<RuleId>), u32>);

impl Pairs {
    pub fn reset(&mut self, vertices: usize) {
        self.0.reset(vertices);
    }

    /// Notes that `active` was joined with another edge into a passive one of this stop and cost.
    #[inline(always)]
    pub fn note_joined(&mut self, active: &Candidate, stop: u32, cost: u32) {
        let least = self.0[stop].entry((active.start, active.rule)).or_insert(cost);
        *least = cost.min(*least);
    }

    /// `most` is the beam's `PAIR`.
    #[inline(always)]
    pub fn keeps_apart(&self, active: &Candidate, passive: &Candidate, most: u32, beam: Beam) -> bool {
        let cost = active.cost.saturating_add(passive.cost);
        let rival = || self.0[passive.stop].get(&(active.start, active.rule));
        is_over(cost, [active.start, passive.stop], most, beam)
            || (cost > beam.margin && rival().is_some_and(|&least| least < cost - beam.margin))
    }
}
