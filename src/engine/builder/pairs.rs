//! Under a `beam` with `PAIR`, two edges that are both let in make no task if they are too dear or too long together.
//!
//! What they would build is not known yet, so this can lose an edge that a beam without `PAIR` keeps.

use super::beam::is_over;
use super::by_vertex::ByVertex;
use crate::engine::chart::{Contents, EdgeId};
use crate::grammar::RuleId;
use crate::syntax::tree::Beam;

/// For each stop, start and rule: the cheapest passive edge there that was built on an active edge which waits in the rule.
#[derive(Default)]
pub struct Pairs(ByVertex<(u32, RuleId), u32>);

impl Pairs {
    pub fn reset(&mut self, vertices: usize) {
        self.0.reset(vertices);
    }

    /// Notes that the two edges were joined into a passive one of this cost.
    #[inline(always)]
    pub fn note_joined(&mut self, [active, passive]: [EdgeId; 2], cost: u32, chart: &Contents) {
        let least = self.0[chart.edge(passive).stop].entry(key(active, chart)).or_insert(cost);
        *least = cost.min(*least);
    }

    /// `cost` is that of both edges. A passive edge of the input is never kept apart, since rules also look ahead at words.
    #[inline(always)]
    pub fn keeps_apart(&self, [active, passive]: [EdgeId; 2], cost: u32, chart: &Contents, beam: Beam) -> bool {
        let Some(most) = beam.pair else { return false };
        if passive.0 < chart.initial_edges {
            return false;
        }
        let stop = chart.edge(passive).stop;
        is_over(cost, [chart.edge(active).start, stop], most, beam)
            || (cost > beam.margin
                && self.0[stop].get(&key(active, chart)).is_some_and(|&least| least < cost - beam.margin))
    }
}

#[inline(always)]
fn key(active: EdgeId, chart: &Contents) -> (u32, RuleId) {
    let active = chart.edge(active);
    (active.start, chart.frames.get(active.expect_action().frame).rule)
}
