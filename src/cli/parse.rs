//! `ucp parse`.

use std::path::PathBuf;

use super::options::{Engine, GrammarFiles};
use super::reading::Reading;
use super::session::{Session, Tracing};
use super::{Status, corpus};
use crate::report::{self, Format};
use crate::source::Error;

/// Parse sentences and print their analyses
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  echo '(#(en ALUSI) #(bil NNUSIB))' | ucp parse -g rules/newspaper.grm --format chart"
)]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarFiles,
    /// What to print for each sentence
    #[arg(short, long, value_enum, default_value = "report")]
    format: Format,
    /// The most trees to print for each span of the report
    #[arg(long, value_name = "N", default_value_t = report::MOST_TREES)]
    max_trees: usize,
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

impl Arguments {
    pub(super) fn run(self) -> Result<Status, Error> {
        let grammar = self.grammar.load()?;
        let reader = self.reading.reader(&grammar)?;
        let inputs: Vec<PathBuf> = self.reading.files().chain(self.files.iter().cloned()).collect();
        let session = Session::new(self.engine.parser(&grammar), &self.tracing, &inputs)?;
        corpus::for_each_unit(&self.files, &reader, session, |session, number, unit, answer| {
            let written = reader.sentence(unit).and_then(|sentence| {
                let sentence = sentence.numbered(number);
                let (chart, result) = session.parse(&sentence);
                result.map_err(|stop| stop.error)?;
                Ok(chart.write(&mut answer.output, self.format, self.max_trees))
            });
            written.unwrap_or_else(|error| {
                let cause = answer.fail(error);
                report::write_failure(&mut answer.output, self.format, number, &cause)
            })
        })
    }
}
