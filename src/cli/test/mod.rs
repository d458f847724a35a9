//! `ucp test`.

mod reference;
mod suite;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use reference::Reference;
use suite::{Case, Suite};

use super::options::{Engine, GrammarFiles};
use super::reading::Reading;
use super::terminal::{Output, complain};
use super::{Status, files, jobs};
use crate::engine::Parser;
use crate::input::{Reader, Sentence, Unit};
use crate::source::{Diagnostic, Error, plural};

/// Run a grammar's corpus against its stored charts and errors
#[derive(clap::Args)]
#[command(mut_arg("grammar", |it| it.help("The rule file [default: the one that `ucp-test.toml` names, or the folder's only `.grm`]")))]
#[command(after_help = "Example:\n  ucp test corpora\n  ucp test --update corpora/bottom-up")]
pub struct Arguments {
    /// Folders of `.input`, `.text` or `.conllu` files, with `.chart` or `.errors` references beside them
    #[arg(value_name = "DIR", required = true)]
    folders: Vec<PathBuf>,
    #[command(flatten)]
    grammar: GrammarFiles,
    /// Rewrite the references that differ, and write those that are missing
    #[arg(long)]
    update: bool,
    #[command(flatten)]
    engine: Engine,
}

struct Outcome {
    differences: Option<String>,
    sentences: usize,
    /// `Failed` if a sentence could not be parsed.
    status: Status,
}

#[derive(Default)]
struct Tally {
    passed: usize,
    failed: usize,
    updated: usize,
    status: Status,
}

impl Tally {
    fn fail(&mut self, references: usize, error: &Error) {
        complain(error);
        self.failed += references;
        self.status = Status::Failed;
    }
}

impl Arguments {
    pub(super) fn run(self) -> Result<Status, Error> {
        let (mut output, mut tally) = (Output::new(), Tally::default());
        for folder in &self.folders {
            let suites = suite::find(folder)?;
            if suites.is_empty() {
                return Err(Diagnostic::error(format!(
                    "there is no `.input`, `.text` or `.conllu` file under {}",
                    folder.display()
                ))
                .into());
            }
            suites.iter().try_for_each(|suite| self.run_suite(suite, &mut output, &mut tally))?;
        }
        let updated = if self.update { format!(", {} updated", tally.updated) } else { String::new() };
        output.write(&format!("{} passed, {} failed{updated}\n", tally.passed, tally.failed))?;
        output.flush()?;
        Ok(tally.status)
    }

    fn run_suite(&self, suite: &Suite, output: &mut Output, tally: &mut Tally) -> Result<(), Error> {
        let loaded = suite.setup(&self.grammar).and_then(|setup| {
            // What is installed differs between machines, and references must not.
            let reading = Reading { lexicon: setup.lexicon, no_installed_lexicon: true, ..Reading::default() };
            let grammar = setup.grammar.load()?;
            Ok((reading.reader(&grammar)?, grammar))
        });
        let (reader, grammar) = match loaded {
            Ok(loaded) => loaded,
            Err(error) => {
                tally.fail(suite.cases.len(), &error);
                return Ok(());
            }
        };
        let mut parsers: Vec<_> = (0..self.engine.jobs.count()).map(|_| self.engine.parser(&grammar)).collect();
        for case in &suite.cases {
            match self.run_case(case, &reader, &mut parsers) {
                Ok(outcome) => self.report(&case.reference, outcome, output, tally)?,
                Err(error) => {
                    output.write(&format!("ERROR   {}\n", case.reference.display()))?;
                    tally.fail(1, &error);
                }
            }
            output.flush()?;
        }
        Ok(())
    }

    fn run_case(&self, case: &Case, reader: &Reader, parsers: &mut [Parser<'_>]) -> Result<Outcome, Error> {
        let mut reference = Reference::open(case, self.update)?;
        let (name, input) = files::open(&case.input)?;
        let (mut sentences, mut status) = (0, Status::Done);
        let render = |parser: &mut Parser<'_>, (number, unit): (u64, Result<Unit, Error>)| {
            let chart_of = |sentence: Sentence| {
                Ok(reference::render(case.kind, &reader.lexicon, parser.parse(&sentence.numbered(number))?))
            };
            unit.map(|unit| reader.sentence(unit).and_then(chart_of))
        };
        let compare = |rendered: Result<Result<String, Error>, Error>| {
            sentences += 1;
            let compared = rendered.and_then(|result| match result {
                Ok(result) => reference.compare(&result),
                Err(error) => {
                    complain(&error);
                    status = Status::Failed;
                    reference.compare_failure(error.cause())
                }
            });
            compared.map_or_else(ControlFlow::Break, ControlFlow::Continue)
        };
        jobs::in_order((1..).zip(reader.units(&name, input)), false, parsers, render, compare).map_or(Ok(()), Err)?;
        Ok(Outcome { differences: reference.finish()?, sentences, status })
    }

    fn report(&self, path: &Path, outcome: Outcome, output: &mut Output, tally: &mut Tally) -> Result<(), Error> {
        let Outcome { differences, sentences, status } = outcome;
        tally.status = tally.status.max(status);
        let (verdict, count) = match (&differences, self.update) {
            _ if status == Status::Failed => ("ERROR", &mut tally.failed),
            (None, _) => ("ok", &mut tally.passed),
            (Some(_), true) => ("updated", &mut tally.updated),
            (Some(_), false) => {
                tally.status = tally.status.max(Status::Found);
                ("FAILED", &mut tally.failed)
            }
        };
        *count += 1;
        output.write(&format!("{verdict:8}{} ({})\n", path.display(), plural(sentences, "sentence")))?;
        output.write(&differences.unwrap_or_default())
    }
}
