//! What a log shows, and how.

use std::ops::{Range, RangeInclusive};
use std::str::FromStr;

use crate::grammar::Grammar;
use crate::source::{Diagnostic, Error};

/// What a [`Tracer`](crate::Tracer) logs. The default is a trace of everything, as text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LogOptions {
    /// The kinds of event.
    pub events: Vec<LogEvent>,
    /// Text or JSON lines.
    pub format: LogFormat,
    /// Only these rules, with the rules that they call and the edges that they build. None means all.
    pub rules: Vec<String>,
    /// Only what lies between two vertices, which count from 0.
    pub span: Option<Range<u32>>,
    /// Only the sentences with these numbers. None means all.
    pub sentences: Vec<RangeInclusive<u64>>,
    /// Only the tasks and edges of the best derivation. Each sentence is then parsed twice.
    pub best_only: bool,
    /// The log ends, with an event that says so, where it would grow past this. The default is no end.
    pub most_bytes: Option<u64>,
}

impl Default for LogOptions {
    fn default() -> LogOptions {
        LogOptions {
            events: vec![LogEvent::Trace],
            format: LogFormat::Text,
            rules: Vec::new(),
            span: None,
            sentences: Vec::new(),
            best_only: false,
            most_bytes: None,
        }
    }
}

/// What a log can show (Weijnitz 2002, section 4.8).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum LogEvent {
    /// The rules, as one file that loads again
    Grammar,
    /// Each task, and each operation with its outcome
    Trace,
    /// Each test of a filter
    Filter,
    /// Each edge as it is built
    Chart,
    /// The same, with its feature structure
    Chartfs,
    /// Each task as it goes on the agenda
    Agenda,
    /// The chart when parsing has finished
    Endchart,
    /// The chart before the first task
    Startchart,
    /// The final chart as a table
    Charttable,
    /// Show active edges (with neither `act` nor `pass`, both kinds show)
    Act,
    /// Show passive edges
    Pass,
    /// All kinds of event
    All,
    /// Each cost that a model sets and each edge that it prunes, with the reasons; a trace has them too
    Model,
    /// The dotted rules of a declarative grammar, in its own terms; `all` leaves these out
    Dotted,
}

/// Whom a log is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum LogFormat {
    /// For people
    #[default]
    Text,
    /// One JSON object for each event
    Jsonl,
}

const EVENTS: [(&str, LogEvent); 14] = [
    ("grammar", LogEvent::Grammar),
    ("trace", LogEvent::Trace),
    ("filter", LogEvent::Filter),
    ("chart", LogEvent::Chart),
    ("chartfs", LogEvent::Chartfs),
    ("agenda", LogEvent::Agenda),
    ("endchart", LogEvent::Endchart),
    ("startchart", LogEvent::Startchart),
    ("charttable", LogEvent::Charttable),
    ("act", LogEvent::Act),
    ("pass", LogEvent::Pass),
    ("all", LogEvent::All),
    ("model", LogEvent::Model),
    ("dotted", LogEvent::Dotted),
];

/// Takes the names of `--log-events`, in any case.
impl FromStr for LogEvent {
    type Err = Error;

    fn from_str(name: &str) -> Result<LogEvent, Error> {
        let found = EVENTS.iter().find(|(own, _)| own.eq_ignore_ascii_case(name));
        let unknown =
            || Diagnostic::error(format!("no log event is named `{name}`")).suggest(name, EVENTS.map(|it| it.0));
        Ok(found.ok_or_else(unknown)?.1)
    }
}

impl LogOptions {
    /// The event to log if none is named. For people, that is the dotted rules of a declarative grammar, unless the
    /// other options ask for what only the engine's tasks have.
    pub fn default_event(&self, grammar: &Grammar) -> LogEvent {
        let is_plain = self.format == LogFormat::Text && self.rules.is_empty() && !self.best_only;
        if is_plain && grammar.has_dotted_rules() { LogEvent::Dotted } else { LogEvent::Trace }
    }

    /// The events, with those that `all`, `act` and `pass` imply.
    pub(super) fn implied_events(&self) -> Vec<LogEvent> {
        let mut events = self.events.clone();
        if events.contains(&LogEvent::All) {
            events.extend(EVENTS.iter().map(|it| it.1).filter(|&event| event != LogEvent::Dotted));
        }
        let is_kind = |event: &LogEvent| matches!(event, LogEvent::Act | LogEvent::Pass);
        if events.iter().all(is_kind) {
            events.push(LogEvent::Chart);
        } else if !events.iter().any(is_kind) {
            events.extend([LogEvent::Act, LogEvent::Pass]);
        }
        events
    }
}
