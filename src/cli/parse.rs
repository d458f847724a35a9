//! `ucp parse`.

use std::path::PathBuf;

use ucp::{Diagnostic, Encoding, Error, Format, Printer, Traced, Tracer};

use super::batch::{Answer, Batch};
use super::options::{Engine, LanguageFlags};
use super::reading::Reading;
use super::terminal::print;
use super::tracing::Tracing;
use super::{Status, files};

/// Parse sentences and print their analyses
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  echo '(#(en ALUSI) #(bil NNUSIB))' | ucp parse -g rules/newspaper.grm --format chart"
)]
pub struct Arguments {
    #[command(flatten)]
    language: LanguageFlags,
    /// What to print for each sentence
    #[arg(short, long, value_enum, default_value = "report")]
    format: Format,
    /// The most trees to print for each span of the report
    #[arg(long, value_name = "N", default_value_t = Printer::DEFAULT_MAX_TREES)]
    max_trees: usize,
    /// With `--format tree`: each distinct tree once, after its count, and without a feature grammar's features
    #[arg(long)]
    distinct: bool,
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
    pub(super) fn run(self, encoding: Encoding) -> Result<Status, Error> {
        if self.distinct && self.format != Format::Tree {
            return Err(Diagnostic::error("`--distinct` is only for trees").hint("add `--format tree`").into());
        }
        let language = self.language.load(&self.reading.words, encoding)?;
        let (reader, paths) = (self.reading.reader(&language), files::or_standard_input(&self.files));
        let mut tracers = self.tracing.tracers(&self.engine, &language, &paths)?;
        if self.format == Format::Xml {
            tracers = tracers.into_iter().map(Tracer::with_tasks).collect();
        }
        let printer = Printer::new(self.format).with_max_trees(self.max_trees);
        let printer = if self.distinct { printer.with_distinct_trees() } else { printer };
        print(&printer.heading(language.grammar()))?;
        let status = Batch { paths: &paths, reader: &reader, encoding }.run(&mut tracers, |tracer, unit, answer| {
            let number = unit.number();
            let written =
                reader.sentence(unit).and_then(|sentence| self.write(tracer.parse(sentence), printer, answer));
            if let Err(error) = written {
                printer.write_failure(&mut answer.output, number, &error);
                answer.fail(&error);
            }
            answer.fatal = tracer.check_log().err();
        })?;
        print(&printer.ending())?;
        Tracing::finish(&mut tracers)?;
        Ok(status)
    }

    fn write(&self, traced: Traced<'_>, printer: Printer, answer: &mut Answer) -> Result<(), Error> {
        if self.format == Format::Xml {
            // The export has the chart of a stopped sentence too, as far as it got.
            traced.write_xml(&mut answer.output);
            if let Err(error) = traced.result() {
                answer.fail(&error);
            }
            return Ok(());
        }
        let chart = traced.result()?;
        printer.write(&mut answer.output, chart);
        answer.remark = printer.remark(chart);
        Ok(())
    }
}
