//! Repeated predictions: tasks that follow each other often start one rule at one vertex.
//!
//! Without a value, the rule and the vertex are all that there is to the edge. So a repeat would only find its
//! like in the chart and add a link to it. It costs nothing, as the first did, so a beam has nothing to note either.

use super::{ChartBuilder, Origin};
use crate::engine::chart::EdgeId;
use crate::engine::hooks::Hooks;
use crate::grammar::RuleId;

/// An edge without a structure, that starts `rule` at `vertex`.
#[derive(Clone, Copy)]
pub struct Prediction {
    vertex: u32,
    rule: RuleId,
    edge: EdgeId,
}

impl<H: Hooks> ChartBuilder<'_, H> {
    /// Adds the link and returns true, if the latest prediction was of this rule at this vertex.
    #[inline(always)]
    pub fn repeat_prediction(&mut self, vertex: u32, rule: RuleId, origin: Origin) -> bool {
        let Some(latest) = self.latest_prediction.filter(|it| it.vertex == vertex && it.rule == rule) else {
            return false;
        };
        self.chart.links.push(origin.link_to(latest.edge));
        if self.repeats_tasks {
            self.record_effect(latest.edge, &origin);
        }
        true
    }

    /// The newest link must be that of the prediction.
    #[inline(always)]
    pub fn note_prediction(&mut self, vertex: u32, rule: RuleId) {
        self.latest_prediction = self.chart.links.last().map(|link| Prediction { vertex, rule, edge: link.edge });
    }
}
