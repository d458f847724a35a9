//! How likely each entry of an answer about a weighted grammar is to be the cause.
//!
//! Most numbers were fitted to the development part of `tests/why_swedish.rs`, and rounded.

use super::SideEffect;
use crate::engine::Outcome;
use crate::syntax::tree::{Expr, ExprId};
use crate::why::Inquiry;
use crate::why::record::Operation;
use crate::why::suspects::{Occasion, Suspect};

// The scores of whole entries.
/// The first cost in which the winner and the rival differ, and how much less each further one gets.
pub const COST: i32 = 505;
pub const LATER_COST: i32 = -25;
/// The `report` of an alarm that is there, the clash of two values that led to it, and any other failure that did.
pub const REPORT: i32 = 520;
pub const CLASH: i32 = 515;
pub const FAILURE_BEFORE_REPORT: i32 = 415;
pub const UNREPORTED_CODE: i32 = 600;
pub const OTHER_ROLE: i32 = 430;
pub const WRONG_SIDE: i32 = 675;
/// A warning of `lint`. The first gets more, and so does one about an attribute that its state lacks.
pub const WARNING: i32 = 420;
pub const FIRST_WARNING: i32 = 165;
pub const UNDECLARED_ATTRIBUTE: i32 = 180;
pub const UNUSED_NAME: i32 = -140;
/// A suspect with less has only what many have: that to undo it would give what was asked for.
pub const LIKELY: i32 = 420;
pub const WORTH_TRYING_ON_EXAMPLES: i32 = 220;

// What a suspect gets on top of its score in `ranking`.
const IS_ENOUGH: i32 = 190;
const CHEAPENS_THE_BEST: i32 = 75;
const LOOKS_LIKE_SLIP: i32 = 170;
const HAS_WARNING: i32 = 315;

// The same, where the grammar has examples.
const MENDS_AN_EXAMPLE: i32 = 150;
const BREAKS_AN_EXAMPLE: i32 = -200;
const GOES_BOTH_WAYS: i32 = -65;
const IS_DISPATCH: i32 = -60;
const IS_NOT_REACHED: i32 = 130;
/// No example gets to what its other outcome leads to.
const GUARDS_IDLE_CODE: i32 = 25;
/// Its other outcome leads straight to a cost that the cost's own example does not get to.
const GUARDS_UNPAID_COST: i32 = 190;
/// No example builds anything after it.
const IS_BARREN: i32 = 120;
const IS_SUCCESS: i32 = -75;
const IS_NEGATED: i32 = 90;
const IS_UNIFICATION: i32 = 130;
const COMPARES_UNSET_VALUE: i32 = 105;
const LACKS_WORD_IN_SET: i32 = -55;
const SLASH: i32 = 80;
/// What is before the `/` is done and not tested, so it seldom fails.
const SLASH_AFTER_EFFECT: i32 = 140;
const FILTER: i32 = 165;
const UNSTORED: i32 = 100;
const NOT_STARTED: i32 = 70;
const OTHER_CATEGORY: i32 = 235;

fn sum<const N: usize>(signs: [(bool, i32); N]) -> i32 {
    signs.into_iter().filter(|&(holds, _)| holds).map(|(_, weight)| weight).sum()
}

impl Inquiry<'_> {
    pub(in crate::why) fn weighted_score(&self, suspect: &Suspect) -> i32 {
        let (occasion, effect) = (suspect.occasions[0], &suspect.effect);
        let score = sum([
            (effect.reaches_goal, IS_ENOUGH),
            (effect.cheapens_the_best, CHEAPENS_THE_BEST),
            (self.slip(occasion).is_some(), LOOKS_LIKE_SLIP),
            (self.warning_about(occasion).is_some(), HAS_WARNING),
            (matches!(effect.side_effect, Some(SideEffect::Mends(_))), MENDS_AN_EXAMPLE),
            (effect.side_effect == Some(SideEffect::Breaks), BREAKS_AN_EXAMPLE),
        ]);
        // The rest tells suspects apart, and does not make one.
        let is_near_unpaid_cost = self.other_way_of(occasion).is_some_and(|it| self.evidence.is_near_unpaid_cost(it));
        let is_suspect = score > 0 || effect.reaches_goal || is_near_unpaid_cost;
        match occasion {
            _ if is_suspect && self.evidence.has_examples() => score + self.score_by_examples(occasion),
            Occasion::Operation(index) if self.is_dispatch(&self.record.operations[index]) => score + IS_DISPATCH,
            _ => score,
        }
    }

    fn other_way_of(&self, occasion: Occasion) -> Option<ExprId> {
        match occasion {
            Occasion::Operation(index) => Some(self.other_way(&self.record.operations[index])),
            Occasion::Slash { slash, .. } => Some(self.chart.grammar.node(slash.right).entry),
            _ => None,
        }
    }

    fn score_by_examples(&self, occasion: Occasion) -> i32 {
        let (evidence, other_way) = (self.evidence, self.other_way_of(occasion));
        let beyond = sum([
            (other_way.is_some_and(|it| evidence.is_idle(it)), GUARDS_IDLE_CODE),
            (other_way.is_some_and(|it| evidence.is_near_unpaid_cost(it)), GUARDS_UNPAID_COST),
        ]);
        beyond
            + match occasion {
                Occasion::Operation(index) => self.score_of_operation(&self.record.operations[index]),
                Occasion::Slash { slash, .. } if slash.follows_effect(self.chart.grammar) => SLASH + SLASH_AFTER_EFFECT,
                Occasion::Slash { .. } => SLASH,
                Occasion::Filter { .. } => FILTER,
                Occasion::Unstored(_) => UNSTORED,
                Occasion::NotStarted { .. } => NOT_STARTED,
                Occasion::OtherCategory(_) => OTHER_CATEGORY,
                Occasion::Waiting(_) => 0,
            }
    }

    fn score_of_operation(&self, operation: &Operation) -> i32 {
        let is_negated = self.is_negated(operation.node);
        sum([
            (self.goes_both_ways(operation), GOES_BOTH_WAYS),
            (self.is_not_reached(operation), IS_NOT_REACHED),
            (self.evidence.is_barren(operation.node), IS_BARREN),
            ((operation.outcome == Outcome::Failed) == is_negated, IS_SUCCESS),
            (is_negated, IS_NEGATED),
            (matches!(self.chart.grammar.node(operation.node).expr, Expr::Unify(..)), IS_UNIFICATION),
            (self.tests_unset_value(operation), COMPARES_UNSET_VALUE),
            (self.lacks_word_in_set(operation), LACKS_WORD_IN_SET),
        ])
    }
}
