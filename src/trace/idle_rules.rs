//! Tells why a log that was narrowed to a rule shows nothing of it.

use rustc_hash::FxHashSet;

use super::Focus;
use crate::engine::{Chart, Event, FrameId};
use crate::grammar::{Grammar, RuleId};
use crate::source::Diagnostic;

/// What has been seen of the rules in focus, within the sentences and the span in focus.
#[derive(Default)]
pub struct IdleRules {
    ran: FxHashSet<RuleId>,
    /// Those that an active edge was waiting in.
    waited: FxHashSet<RuleId>,
    is_task_in_span: bool,
}

fn rules_on_stack(chart: Chart<'_>, top: FrameId) -> impl Iterator<Item = RuleId> {
    chart.contents.frames.stack(top).map(|frame| frame.rule)
}

impl IdleRules {
    pub fn observe(&mut self, focus: &Focus, chart: Chart<'_>, event: &Event) {
        if focus.rules.iter().all(|rule| self.ran.contains(rule)) {
            return;
        }
        match *event {
            Event::Started { task, frame } => {
                self.is_task_in_span = focus.has_task(chart, &task);
                if self.is_task_in_span {
                    self.ran.extend(rules_on_stack(chart, frame));
                }
            }
            Event::Operation { frame, .. } if self.is_task_in_span => {
                self.ran.insert(frame.rule);
            }
            Event::Edge { edge, .. } => {
                let edge = chart.edge(edge);
                if let Some(action) = edge.data().action.filter(|_| focus.has_span(edge.vertices())) {
                    self.waited.extend(rules_on_stack(chart, action.frame));
                }
            }
            _ => {}
        }
    }

    pub fn warnings(&self, focus: &Focus, grammar: &Grammar) -> Vec<Diagnostic> {
        let scope = match (focus.sentences.is_empty(), focus.span.is_none()) {
            (true, true) => "",
            (true, false) => " within the logged span",
            (false, true) => " in the logged sentences",
            (false, false) => " within the logged span of the logged sentences",
        };
        let (mut warnings, mut told) = (Vec::new(), FxHashSet::default());
        for &id in focus.rules.iter().filter(|&&id| !self.ran.contains(&id) && told.insert(id)) {
            let rule = grammar.rule_at(id);
            let cause = match rule.filter_tree {
                _ if !self.waited.contains(&id) => "no code or rule started it, and no rule called it".to_owned(),
                Some(filter) => format!(
                    "it was started, but met no passive edge that passes its filter `{}`",
                    grammar.filter_text(filter)
                ),
                None => "it was started, but met no passive edge".to_owned(),
            };
            let message = format!("the logged rule `{}` never ran{scope}", grammar.name(rule.name));
            warnings.push(Diagnostic::error(message).into_warning().note(cause));
        }
        warnings
    }
}
