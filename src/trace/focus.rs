//! Narrows a log to some rules, a span or some sentences.

use std::ops::{Range, RangeInclusive};

use super::LogOptions;
use crate::engine::{Chart, Edge, FrameId, Task};
use crate::grammar::{Grammar, RuleId};
use crate::source::Diagnostic;

/// An empty list leaves everything in.
pub struct Focus {
    pub rules: Vec<RuleId>,
    /// Vertices from 0.
    pub span: Option<Range<u32>>,
    pub sentences: Vec<RangeInclusive<u64>>,
}

impl Focus {
    pub fn new(grammar: &Grammar, options: &LogOptions) -> Result<Focus, Diagnostic> {
        let rule = |name: &String| {
            let known = grammar.rules.iter().map(|rule| grammar.name(rule.name));
            let found = grammar.symbols().find(name).and_then(|name| grammar.rule(name));
            let unknown = || Diagnostic::error(format!("no rule is named `{name}`")).suggest(name, known);
            Ok(found.ok_or_else(unknown)?.id)
        };
        let rules = options.rules.iter().map(rule).collect::<Result<_, Diagnostic>>()?;
        Ok(Focus { rules, span: options.span.clone(), sentences: options.sentences.clone() })
    }

    pub fn has_sentence(&self, number: u64) -> bool {
        self.sentences.is_empty() || self.sentences.iter().any(|range| range.contains(&number))
    }

    pub fn has_span(&self, vertices: Range<u32>) -> bool {
        self.span.as_ref().is_none_or(|span| span.start <= vertices.start && vertices.end <= span.end)
    }

    pub fn has_task(&self, chart: Chart<'_>, task: &Task) -> bool {
        self.has_span(chart.edge(task.active).vertices().start..chart.edge(task.passive).vertices().end)
    }

    pub fn has_rule(&self, rule: RuleId) -> bool {
        self.rules.is_empty() || self.rules.contains(&rule)
    }

    /// The depth of the lowest frame of the stack that belongs to a wanted rule.
    pub fn depth_in(&self, chart: Chart<'_>, top: FrameId) -> Option<u32> {
        if self.rules.is_empty() {
            return Some(0);
        }
        chart.contents.frames.stack(top).filter(|frame| self.has_rule(frame.rule)).last().map(|frame| frame.depth)
    }

    pub fn has_action_of(&self, edge: Edge<'_>) -> bool {
        edge.data().action.map_or(self.rules.is_empty(), |action| self.depth_in(edge.chart, action.frame).is_some())
    }
}
