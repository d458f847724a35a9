//! A parser together with what watches it: the log, the profile and the statistics.

use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};

use super::corpus::Worker;
use super::files::NewFile;
use super::terminal::say;
use crate::engine::{Chart, Parser, Stop, Unobserved};
use crate::grammar::Grammar;
use crate::input::Sentence;
use crate::source::{Diagnostic, Error};
use crate::trace::{Focus, Log, LogEvent, LogFormat, Profile, Recorder, Totals};

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Tracing")]
pub struct Tracing {
    /// Write a log to this file
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,
    /// What the log shows
    #[arg(long, value_enum, value_name = "LIST", value_delimiter = ',', ignore_case = true)]
    #[arg(default_value = "trace", requires = "log")]
    log_events: Vec<LogEvent>,
    /// Whom the log is for
    #[arg(long, value_enum, value_name = "FORMAT", default_value = "text", requires = "log")]
    log_format: LogFormat,
    /// Log only these rules, and what they call
    #[arg(long, value_name = "RULES", value_delimiter = ',', requires = "log")]
    log_rule: Vec<String>,
    /// Log only what lies between two vertices, numbered as in a listing
    #[arg(long, value_name = "A--B", value_parser = span, requires = "log")]
    log_span: Option<Range<u32>>,
    /// Log only these sentences, such as `3,10-12`
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = numbers, requires = "log")]
    log_sentence: Vec<RangeInclusive<u64>>,
    /// Sum up edges, tasks, filtered pairs, unifications and copies on standard error
    #[arg(long)]
    stats: bool,
    /// Show what each rule did, and what was never reached, on standard error
    #[arg(long)]
    profile: bool,
}

fn numbers(text: &str) -> Result<RangeInclusive<u64>, String> {
    let (first, last) = text.split_once("--").or(text.split_once('-')).unwrap_or((text, text));
    let range = first.parse().ok().zip(last.parse().ok()).filter(|&(first, last)| 1 <= first && first <= last);
    range.map(|(first, last)| first..=last).ok_or("expected a number from 1, or a range such as `2-5`".to_owned())
}

fn span(text: &str) -> Result<Range<u32>, String> {
    let from_zero = |vertex: &u64| u32::try_from(vertex - 1).unwrap_or(u32::MAX);
    numbers(text).map(|range| from_zero(range.start())..from_zero(range.end()))
}

impl Tracing {
    fn open_log(&self, path: &Path, grammar: &Grammar, inputs: &[PathBuf]) -> Result<Log<NewFile>, Diagnostic> {
        let rule = |name: &String| {
            let known = grammar.rules.iter().map(|rule| grammar.name(rule.name));
            let found = grammar.symbols().find(name).and_then(|name| grammar.rule(name));
            found
                .map(|rule| rule.id)
                .ok_or_else(|| Diagnostic::error(format!("no rule is named `{name}`")).suggest(name, known))
        };
        let rules = self.log_rule.iter().map(rule).collect::<Result<_, _>>()?;
        let focus = Focus { rules, span: self.log_span.clone(), sentences: self.log_sentence.clone() };
        let inputs = inputs.iter().map(PathBuf::as_path).chain(grammar.sources.names().map(Path::new));
        Ok(Log::new(NewFile::create(path, inputs)?, grammar, self.log_format, &self.log_events, focus))
    }
}

pub struct Session<'g> {
    parser: Parser<'g>,
    tracing: &'g Tracing,
    watchers: (Option<Log<NewFile>>, Option<Profile>),
    recorder: Option<Recorder>,
    totals: Totals,
}

impl<'g> Session<'g> {
    pub fn new(parser: Parser<'g>, tracing: &'g Tracing, inputs: &[PathBuf]) -> Result<Session<'g>, Error> {
        // The statistics are of the grammar's work, doomed tasks and all.
        let parser = if tracing.stats { parser.without_guards() } else { parser };
        let grammar = parser.grammar();
        let log = tracing.log.as_ref().map(|path| tracing.open_log(path, grammar, inputs)).transpose()?;
        let watchers = (log, tracing.profile.then(|| Profile::new(grammar)));
        Ok(Session { parser, tracing, watchers, recorder: None, totals: Totals::default() })
    }

    /// Keeps the events of each parse for the XML export.
    pub fn recording(self) -> Session<'g> {
        Session { recorder: Some(Recorder::new(self.parser.grammar())), ..self }
    }

    /// The chart and the events of `sentence`, which was parsed last.
    pub fn record<'p>(&'p self, sentence: &'p Sentence) -> (Chart<'p>, &'p str) {
        (self.parser.latest_chart(sentence), self.recorder.as_ref().map_or("", |recorder| &recorder.elements))
    }

    pub fn parse<'p>(&'p mut self, sentence: &'p Sentence) -> (Chart<'p>, Result<(), Stop>) {
        let (chart, result) = match (&mut self.watchers, &mut self.recorder) {
            ((None, None), None) => self.parser.run(sentence, &mut Unobserved),
            (watchers, recorder) => self.parser.run(sentence, &mut (watchers, recorder)),
        };
        if self.tracing.stats {
            self.totals.add(Totals::of(chart));
        }
        (chart, result)
    }
}

impl Worker for Session<'_> {
    fn another(&self) -> Option<Self> {
        let (None, None) = self.watchers else { return None };
        Some(Session {
            parser: self.parser.another(),
            tracing: self.tracing,
            watchers: (None, None),
            recorder: self.recorder.as_ref().map(|_| Recorder::new(self.parser.grammar())),
            totals: Totals::default(),
        })
    }

    /// A log that cannot be written ends the command.
    fn check_log(&mut self) -> Result<(), Error> {
        let (Some(log), Some(path)) = (&mut self.watchers.0, &self.tracing.log) else { return Ok(()) };
        Ok(log.take_failure().map_err(|error| Diagnostic::io("write", path.display(), &error))?)
    }

    fn finish(mut self, others: Vec<Self>) -> Result<(), Error> {
        others.iter().for_each(|other| self.totals.add(other.totals));
        self.check_log()?;
        let (log, profile) = self.watchers;
        log.map_or(Ok(()), |log| log.into_inner().finish())?;
        if let Some(profile) = profile {
            let mut text = String::new();
            let _ = profile.write(&mut text, self.parser.grammar());
            say(&text);
        }
        if self.tracing.stats {
            say(self.totals.to_string().trim_end());
        }
        Ok(())
    }
}
