//! Records the tasks and events of a parse for the XML export.

use std::fmt::{self, Write};

use rustc_hash::FxHashSet;

use super::Event;
use super::describe::Describer;
use crate::engine::{self, Chart, EdgeId, Observer};
use crate::grammar::Grammar;
use crate::report::xml::Escaped;

/// A sentence records no more tasks than fit in this, so that a runaway grammar cannot fill the memory.
const MOST_BYTES: usize = 64 << 20;

/// The tasks to record. Filters are recorded only with all of them.
pub enum Choice {
    All,
    Tasks(FxHashSet<u32>),
    /// Those in which these active and passive edges meet.
    Pairs(FxHashSet<(EdgeId, EdgeId)>),
}

pub struct Recorder {
    describer: Describer,
    pub elements: String,
    is_in_task: bool,
    is_full: bool,
    /// Where the running task's elements start, until it has built a new edge. `None` if all tasks are kept.
    idle_from: Option<usize>,
    keeps_idle_tasks: bool,
    most_bytes: usize,
    choice: Choice,
    /// The number of each task that a choice let through, and where its element starts.
    starts: Vec<(u32, usize)>,
    is_passing_over: bool,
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
            most_bytes: MOST_BYTES,
            choice: Choice::All,
            starts: Vec::new(),
            is_passing_over: false,
        }
    }

    /// Records some tasks of one sentence, whatever they build.
    pub fn of_tasks(grammar: &Grammar, choice: Choice, most_bytes: usize) -> Recorder {
        Recorder { choice, most_bytes, keeps_idle_tasks: true, ..Recorder::new(grammar) }
    }

    pub fn is_full(&self) -> bool {
        self.is_full
    }

    /// As if only `tasks` had been chosen. `None` if it lacks any of them.
    pub fn narrowed_to(self, tasks: &FxHashSet<u32>) -> Option<Recorder> {
        let ends = self.starts.iter().skip(1).map(|&(_, start)| start).chain([self.elements.len()]);
        let kept: Vec<_> = self.starts.iter().zip(ends).filter(|((task, _), _)| tasks.contains(task)).collect();
        let mut elements = self.elements[..self.starts.first()?.1].to_owned();
        elements.extend(kept.iter().map(|&(&(_, start), end)| &self.elements[start..end]));
        (kept.len() == tasks.len() && !self.is_full).then_some(Recorder { elements, starts: Vec::new(), ..self })
    }

    fn passes_over(&mut self, event: &engine::Event) -> bool {
        if let engine::Event::Started { task, .. } = event {
            self.is_passing_over = match &self.choice {
                Choice::All => return false,
                Choice::Tasks(tasks) => !tasks.contains(&task.id),
                Choice::Pairs(pairs) => !pairs.contains(&(task.active, task.passive)),
            };
            self.starts.extend((!self.is_passing_over).then_some((task.id, self.elements.len())));
        }
        self.is_passing_over || (matches!(event, engine::Event::Filter { .. }) && !matches!(self.choice, Choice::All))
    }
}

impl Observer for Recorder {
    fn observe(&mut self, chart: Chart<'_>, event: &engine::Event) {
        if let engine::Event::Begun = event {
            self.elements.clear();
            (self.is_in_task, self.is_full, self.is_passing_over) = (false, false, false);
        } else if self.is_full || self.passes_over(event) {
        } else if self.elements.len() > self.most_bytes {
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
