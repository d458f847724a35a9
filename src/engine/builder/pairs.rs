//! Under a `beam` with `PAIR`, two edges that are both let in make no task if they are too dear or too long together.
//!
//! What they would build is not known yet, so this can lose an edge that a beam without `PAIR` keeps.

use rustc_hash::FxHashMap;

use super::beam::is_over;
use crate::engine::chart::{Contents, EdgeId};
use crate::grammar::RuleId;
use crate::syntax::tree::Beam;

/// For each start, stop and rule: the cheapest passive edge there that was built on an active edge which waits in the rule.
#[derive(Default)]
pub struct Pairs(FxHashMap<(u32, u32, RuleId), u32>);

impl Pairs {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Notes that the two edges were joined into a passive one of this cost.
    #[inline(always)]
    pub fn note_joined(&mut self, [active, passive]: [EdgeId; 2], cost: u32, chart: &Contents) {
        let least = self.0.entry(key(active, passive, chart)).or_insert(cost);
        *least = cost.min(*least);
    }

    /// `cost` is that of both edges. A passive edge of the input is never kept apart, since rules also look ahead at words.
    #[inline(always)]
    pub fn keeps_apart(&self, [active, passive]: [EdgeId; 2], cost: u32, chart: &Contents, beam: Beam) -> bool {
        let Some(most) = beam.pair else { return false };
        if passive.0 < chart.initial_edges {
            return false;
        }
        is_over(cost, [chart.edge(active).start, chart.edge(passive).stop], most, beam)
            || (cost > beam.margin
                && self.0.get(&key(active, passive, chart)).is_some_and(|&least| least < cost - beam.margin))
    }
}

#[inline(always)]
fn key(active: EdgeId, passive: EdgeId, chart: &Contents) -> (u32, u32, RuleId) {
    let active = chart.edge(active);
    (active.start, chart.edge(passive).stop, chart.frames.get(active.expect_action().frame).rule)
}
