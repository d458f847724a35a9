//! `ucp check`.

use std::path::PathBuf;

use super::corpus::{self, Answer};
use super::options::{Engine, GrammarFiles};
use super::reading::Reading;
use super::session::{Session, Tracing};
use super::{Status, TextOrJson, terminal};
use crate::grammar::Grammar;
use crate::input::{InputFormat, Reader, Unit};
use crate::report::findings::{self, Finding};
use crate::source::{Diagnostic, Error, Source};

/// Find grammar errors in Swedish text, or those that another grammar reports
#[derive(clap::Args)]
#[command(after_help = "Example:\n  echo \"Hon har köpte en ny hus.\" | ucp check")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarFiles,
    /// How to print the errors
    #[arg(short, long, value_enum, default_value = "text")]
    format: TextOrJson,
    /// Do not report these error codes
    #[arg(long, value_name = "CODES", value_delimiter = ',')]
    disable: Vec<String>,
    /// List the errors of every passive edge, longest span first
    #[arg(long)]
    all_errors: bool,
    /// Input files; none, or `-`, is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    engine: Engine,
    #[command(flatten)]
    tracing: Tracing,
}

/// The result for one unit, as JSON shows it.
#[derive(Default)]
struct Checked {
    text: String,
    findings: Vec<Finding>,
    trouble: Option<(&'static str, String)>,
}

impl Arguments {
    pub(super) fn run(self) -> Result<Status, Error> {
        let grammar = self.grammar.load()?;
        self.check_disabled(&grammar)?;
        let reader = self.reading.reader(&grammar)?;
        let inputs: Vec<PathBuf> =
            self.reading.files().chain(self.files.iter().chain(&self.grammar.grammar).cloned()).collect();
        let session = Session::new(self.engine.parser(&grammar), &self.tracing, &inputs)?;
        corpus::for_each_unit(&self.files, &reader, self.engine.jobs, session, |session, number, unit, answer| {
            let checked = self.check_unit(session, &reader, number, unit, answer);
            answer.status = answer.status.max(if checked.findings.is_empty() { Status::Done } else { Status::Found });
            if self.format == TextOrJson::Text {
                return Ok(());
            }
            let trouble = checked.trouble.as_ref().map(|(kind, cause)| (*kind, cause.as_str()));
            findings::write_json(&mut answer.output, number, &checked.text, &checked.findings, trouble)
        })
    }

    fn check_disabled(&self, grammar: &Grammar) -> Result<(), Error> {
        let unknown = self.disable.iter().filter(|code| grammar.symbols().find(code).is_none()).map(|code| {
            let known = grammar.error_messages.keys().map(|&known| grammar.name(known));
            Diagnostic::error(format!("the grammar has no error code `{code}`")).suggest(code, known)
        });
        Error::check(unknown.collect())
    }

    /// A line of text is checked one sentence at a time, and still has one result.
    fn check_unit(
        &self,
        session: &mut Session<'_>,
        reader: &Reader,
        number: u64,
        unit: Unit,
        answer: &mut Answer,
    ) -> Checked {
        let Some(sentences) = reader.sentences_in(&unit) else {
            return self.check_sentence(session, reader, number, unit, answer);
        };
        let (line, mut whole) = (unit.source, Checked::default());
        let (mut counted, mut characters) = (0, 0);
        for range in sentences {
            characters += line.text[std::mem::replace(&mut counted, range.start)..range.start].chars().count();
            let source = Source::new(line.name.clone(), &line.text[range]).starting_at(line.first_line, characters + 1);
            let part = self.check_sentence(session, reader, number, Unit { source, ..unit }, answer);
            whole.trouble = whole.trouble.or(part.trouble);
            whole.findings.extend(part.findings.into_iter().map(|finding| Finding {
                characters: finding.characters.start + characters..finding.characters.end + characters,
                ..finding
            }));
        }
        Checked { text: line.text, ..whole }
    }

    fn check_sentence(
        &self,
        session: &mut Session<'_>,
        reader: &Reader,
        number: u64,
        unit: Unit,
        answer: &mut Answer,
    ) -> Checked {
        let is_natural = unit.format != InputFormat::Codes;
        let sentence = match reader.sentence(unit) {
            Ok(sentence) => sentence.numbered(number),
            Err(error) => return Checked { trouble: Some(("error", answer.fail(error))), ..Checked::default() },
        };
        let (chart, result) = session.parse(&sentence);
        let trouble = match result {
            Ok(()) => None,
            Err(stop) if stop.at_limit && is_natural => {
                Some(("warning", answer.warn(stop.error, "it was checked as far as it got")))
            }
            Err(stop) => {
                return Checked {
                    text: sentence.text,
                    findings: Vec::new(),
                    trouble: Some(("error", answer.fail(stop.error))),
                };
            }
        };
        let mut found = Finding::all_in(chart, &reader.lexicon, self.all_errors);
        found.retain(|finding| !self.disable.contains(&finding.error.code));
        if self.format == TextOrJson::Text && !found.is_empty() {
            let _ =
                findings::write_text(&mut answer.output, &sentence, &found, terminal::has_colour(&std::io::stdout()));
        }
        Checked { text: sentence.text, findings: found, trouble }
    }
}
