//! `ucp parse`.

use std::fmt;
use std::path::PathBuf;

use super::corpus::Answer;
use super::options::{Engine, GrammarFiles};
use super::reading::Reading;
use super::session::{Session, Tracing};
use super::terminal::Output;
use super::{Status, corpus};
use crate::forest::Count;
use crate::import::FinalValues;
use crate::input::{Reader, Unit};
use crate::report::{self, Format, TreeLabels, TreeStyle, no_parse, xml};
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
    #[arg(long, value_name = "N", default_value_t = TreeStyle::DEFAULT.most)]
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
        let (grammar, original) = self.grammar.load_with_original()?;
        let final_values =
            original.as_ref().filter(|it| it.has_features() && it.vector_rules.is_empty()).map(FinalValues);
        let trees =
            TreeStyle { most: self.max_trees, labels: final_values.as_ref().map(|labels| labels as &dyn TreeLabels) };
        let reader = self.reading.reader(&grammar)?;
        let inputs: Vec<PathBuf> =
            self.reading.files().chain(self.files.iter().chain(&self.grammar.grammar).cloned()).collect();
        let session = Session::new(self.engine.parser(&grammar), &self.tracing, &inputs)?;
        if self.format == Format::Xml {
            let mut output = Output::new();
            output.write(&xml::heading(&grammar)).and_then(|()| output.flush())?;
            let status = corpus::for_each_unit(
                &self.files,
                &reader,
                self.engine.jobs,
                session.recording(),
                |session, number, unit, answer| export(session, &reader, number, unit, answer),
            )?;
            return output.write(&xml::ending()).and_then(|()| output.flush()).map(|()| status);
        }
        corpus::for_each_unit(&self.files, &reader, self.engine.jobs, session, |session, number, unit, answer| {
            let written = reader.sentence(unit).and_then(|sentence| {
                let sentence = sentence.numbered(number);
                let (chart, result) = session.parse(&sentence);
                result.map_err(|stop| stop.error)?;
                answer.remarks.extend(chart.why_no_parse());
                if self.format == Format::Tree
                    && grammar.is_declarative()
                    && let count = chart.count()
                    && count > Count::from_len(self.max_trees)
                {
                    let text = no_parse::more_trees(&count, self.max_trees);
                    answer.remarks.push(no_parse::remark(&sentence.source, number, &text));
                }
                Ok(chart.write(&mut answer.output, self.format, trees))
            });
            written.unwrap_or_else(|error| {
                let cause = answer.fail(error);
                report::write_failure(&mut answer.output, self.format, number, &cause)
            })
        })
    }
}

/// Writes a sentence of the XML export. One that was stopped has its chart as far as it got.
pub fn export(session: &mut Session<'_>, reader: &Reader, number: u64, unit: Unit, answer: &mut Answer) -> fmt::Result {
    match reader.sentence(unit).map(|sentence| sentence.numbered(number)) {
        Ok(sentence) => {
            let failure = session.parse(&sentence).1.err().map(|stop| answer.fail(stop.error));
            let (chart, events) = session.record(&sentence);
            xml::write(&mut answer.output, chart, events, failure.as_deref())
        }
        Err(error) => {
            let cause = answer.fail(error);
            xml::write_failure(&mut answer.output, number, &cause)
        }
    }
}
