//! Answers "why did that analysis win?", with the winner beside its cheapest rival that is as the question wants it.

mod costs;
mod evidence;
mod examples;
mod rivals;

pub use costs::differing_costs;
pub use evidence::{Evidence, Verdict};
pub use rivals::contenders;

use super::goal::Goal;
use crate::engine::Chart;
use crate::report::Derivation;
use crate::syntax::tree::Beam;

/// How many times as wide a beam is tried, to see whether the grammar's own lost an analysis.
pub const WIDENING: u32 = 3;

pub fn widened(beam: Beam) -> Beam {
    let wider = |number: u32| number.max(1).saturating_mul(WIDENING);
    let Beam { margin, width, most, longest, pair } = beam;
    Beam {
        margin: wider(margin),
        width: wider(width),
        most: wider(most),
        longest: wider(longest),
        pair: pair.map(wider),
    }
}

/// The cheapest analysis that has what the goal asks for, or lacks it if the goal is negated.
pub fn rival_in<'p>(chart: Chart<'p>, goal: &Goal) -> Option<Derivation<'p>> {
    let roots = contenders(chart, goal);
    if goal.is_negated { rivals::cheapest_without(&roots, goal) } else { rivals::cheapest_with(&roots, goal) }
}
