//! The flags for the log, the profile and the statistics.

use std::ops::{Range, RangeInclusive};
use std::path::PathBuf;

use ucp::{Error, Language, LogEvent, LogFormat, LogOptions, Purpose, Totals, Tracer};

use super::Status;
use super::batch::Ended;
use super::files::{self, Force};
use super::options::Engine;
use super::terminal::{say, tell};

const LOG_STARTS: [&[u8]; 2] = [b"# ucp log, version ", br#"{"event":"log","format":"ucp-log""#];

#[derive(clap::Args)]
#[command(next_help_heading = "Tracing")]
pub struct Tracing {
    /// Write a log to this file
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,
    /// What the log shows [default: trace, or dotted for a declarative grammar]
    #[arg(long, value_enum, value_name = "LIST", value_delimiter = ',', ignore_case = true)]
    #[arg(requires = "log")]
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
    /// Log only the tasks and edges of the best derivation
    #[arg(long, requires = "log")]
    log_best: bool,
    /// End the log, with a warning, at this many megabytes
    #[arg(long, value_name = "MB", default_value_t = 64, requires = "log")]
    log_budget: u32,
    #[command(flatten)]
    force: Force,
    /// Sum up edges, tasks, filtered pairs, unifications and copies on standard error
    #[arg(long)]
    stats: bool,
    /// Show what each rule did, and what was never reached, on standard error
    #[arg(long)]
    profile: bool,
}

pub fn numbers(text: &str) -> Result<RangeInclusive<u64>, String> {
    let (first, last) = text.split_once("--").or(text.split_once('-')).unwrap_or((text, text));
    let range = first.parse().ok().zip(last.parse().ok()).filter(|&(first, last)| 1 <= first && first <= last);
    range.map(|(first, last)| first..=last).ok_or("expected a number from 1, or a range such as `2-5`".to_owned())
}

fn span(text: &str) -> Result<Range<u32>, String> {
    let from_zero = |vertex: &u64| u32::try_from(vertex - 1).unwrap_or(u32::MAX);
    numbers(text).map(|range| from_zero(range.start())..from_zero(range.end()))
}

impl Tracing {
    /// One for each thread. A log or a profile must see every sentence, and so takes one thread.
    pub fn tracers(
        &self,
        engine: &Engine,
        language: &Language,
        paths: &[PathBuf],
        purpose: Purpose,
    ) -> Result<Vec<Tracer<'static>>, Error> {
        let tracer = || {
            let tracer = Tracer::new(engine.parser(language).with_purpose(purpose));
            let tracer = if self.stats { tracer.with_totals() } else { tracer };
            if self.profile { tracer.with_profile() } else { tracer }
        };
        let threads = if self.log.is_some() || self.profile { 1 } else { engine.jobs.count() };
        let mut tracers: Vec<_> = std::iter::repeat_with(tracer).take(threads).collect();
        if let Some(path) = &self.log {
            let file = self.force.create(path, &files::all_inputs(paths, language), "log", &LOG_STARTS)?;
            tracers[0].start_log_file(file, &self.log_options(language))?;
        }
        Ok(tracers)
    }

    fn log_options(&self, language: &Language) -> LogOptions {
        let mut options = LogOptions::default();
        options.format = self.log_format;
        options.rules = self.log_rule.clone();
        options.span = self.log_span.clone();
        options.sentences = self.log_sentence.clone();
        options.best_only = self.log_best;
        options.most_bytes = Some(u64::from(self.log_budget) << 20);
        options.events = match &self.log_events[..] {
            [] => vec![options.default_event(language.grammar())],
            named => named.to_vec(),
        };
        options
    }

    /// Ends the log, and prints the profile and the statistics. A run that could read nothing leaves an old log as it was.
    pub fn finish<'a>(tracers: impl IntoIterator<Item = &'a mut Tracer<'static>>, ended: &Ended) -> Result<(), Error> {
        if ended.status == Status::Failed && !ended.has_sentences {
            return Ok(());
        }
        let mut all_totals: Option<Totals> = None;
        for tracer in tracers {
            let warnings = tracer.log_warnings();
            tracer.finish_log()?;
            tell(&warnings);
            if let Some(profile) = tracer.profile() {
                say(&profile);
            }
            if let Some(totals) = tracer.totals() {
                *all_totals.get_or_insert_default() += totals;
            }
        }
        if let Some(totals) = all_totals {
            say(totals.to_string().trim_end());
        }
        Ok(())
    }
}
