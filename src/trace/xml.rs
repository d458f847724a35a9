//! Records the tasks and events of a parse for the XML export.

use std::fmt::{self, Write};

use super::Event;
use super::describe::Describer;
use crate::engine::{self, Chart, Observer};
use crate::grammar::Grammar;
use crate::report::xml::Escaped;

/// A sentence records no more tasks than fit in this, so that a runaway grammar cannot fill the memory.
const MOST_BYTES: usize = 64 << 20;

pub struct Recorder {
    describer: Describer,
    pub elements: String,
    is_in_task: bool,
    is_full: bool,
    /// Where the running task's elements start, until it has built a new edge. `None` if all tasks are kept.
    idle_from: Option<usize>,
    keeps_idle_tasks: bool,
}

impl Recorder {
    pub fn new(grammar: &Grammar) -> Recorder {
        Recorder {
            describer: Describer::new(grammar),
            elements: String::new(),
            is_in_task: false,
            is_full: false,
            idle_from: None,
            // A weighted grammar tries so much that a page could not hold it all.
            keeps_idle_tasks: !grammar.is_weighted,
        }
    }
}

impl Observer for Recorder {
    fn observe(&mut self, chart: Chart<'_>, event: &engine::Event) {
        if let engine::Event::Begun = event {
            self.elements.clear();
            (self.is_in_task, self.is_full) = (false, false);
        } else if self.is_full {
        } else if self.elements.len() > MOST_BYTES {
            self.elements += if self.is_in_task { "</task>\n<truncated/>\n" } else { "<truncated/>\n" };
            self.is_full = true;
        } else {
            self.describer.tell(chart, event, &mut |event| {
                self.is_in_task |= matches!(event, Event::TaskStarted { .. });
                self.is_in_task &= !matches!(event, Event::TaskEnded { .. });
                match event {
                    Event::TaskStarted { .. } if !self.keeps_idle_tasks => self.idle_from = Some(self.elements.len()),
                    Event::Edge { is_new: true, .. } => self.idle_from = None,
                    Event::Filter { .. } if !self.keeps_idle_tasks => return,
                    _ => {}
                }
                write(&mut self.elements, event).expect("writing to a string cannot fail");
                if let Some(start) = self.idle_from.take_if(|_| !self.is_in_task) {
                    self.elements.truncate(start);
                }
            });
        }
    }
}

fn write(out: &mut String, event: Event<'_>) -> fmt::Result {
    match event {
        Event::Edge { edge, is_new } => writeln!(out, r#" <built edge="{}" new="{is_new}"/>"#, edge.number()),
        Event::Filter { active, passive, passed } => {
            writeln!(out, r#" <filter active="{}" passive="{}" passed="{passed}"/>"#, active.number(), passive.number())
        }
        Event::TaskStarted { number, creator, active, passive, rule } => {
            write!(out, r#"<task number="{number}" creator="{creator}" "#)?;
            writeln!(out, r#"active="{}" passive="{}" rule="{}">"#, active.number(), passive.number(), Escaped(rule))
        }
        Event::Operation { rule, file, line, depth, text, outcome, reason } => {
            write!(out, r#" <operation rule="{}" file="{}" line="{line}" "#, Escaped(rule), Escaped(file))?;
            write!(out, r#"depth="{depth}" outcome="{outcome}" text="{}""#, Escaped(text))?;
            reason.map_or(Ok(()), |reason| write!(out, r#" reason="{}""#, Escaped(reason)))?;
            out.write_str("/>\n")
        }
        Event::TaskEnded { outcome } => writeln!(out, " <end outcome=\"{outcome}\"/>\n</task>"),
    }
}
