//! `ucp diff`.

use std::path::PathBuf;

use ucp::{ChartFile, Diagnostic, Diff, Encoding, Error, Style};

use super::options::Comparing;
use super::terminal::{Output, diff_style};
use super::{Status, files};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// For people
    Text,
    /// One object on each line
    Json,
}

/// Compare two files of charts, edge by edge
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ucp parse -g rules/newspaper.grm -f chart corpus.input | ucp diff corpus.chart -")]
pub struct Arguments {
    /// The charts that were expected: a listing by ucp, UCP Light or UCP2, or ucp's JSON or XML
    reference: PathBuf,
    /// The charts to compare with them; `-` is standard input
    other: PathBuf,
    #[command(flatten)]
    comparing: Comparing,
    /// Let the number of derivations decide too; both files must be JSON or XML
    #[arg(long)]
    counts: bool,
    /// How to print the differences
    #[arg(short, long, value_enum, default_value = "text")]
    format: Format,
}

impl Arguments {
    pub(super) fn run(self, encoding: Encoding) -> Result<Status, Error> {
        if files::is_standard_input(&self.reference) && files::is_standard_input(&self.other) {
            return Err(Diagnostic::error("only one of the two files can be standard input").into());
        }
        let mut references = ChartFile::new(files::open(&self.reference, encoding)?)?;
        let mut others = ChartFile::new(files::open(&self.other, encoding)?)?;
        let style = if self.format == Format::Json { Style::Json } else { diff_style() };
        let mut options = self.comparing.options();
        options.counts = self.counts;
        let (mut output, mut diff) = (Output::new(), Diff::new(options, style));
        loop {
            let (reference, other) = (references.next_chart()?, others.next_chart()?);
            if reference.is_none() && other.is_none() {
                break;
            }
            let differences = diff.compare(reference.as_ref(), other.as_ref());
            diff.check_counts()?;
            output.write(&differences)?;
        }
        output.write(diff.summary())?;
        output.flush()?;
        Ok(if diff.is_equal() { Status::Done } else { Status::Found })
    }
}
