//! `ucp diff`.

use std::path::PathBuf;

use super::terminal::{Output, has_colour};
use super::{Status, TextOrJson, files};
use crate::diff::{self, ChartFile, Options, Style, Summary};
use crate::source::{Diagnostic, Error};

/// Compare two files of charts, edge by edge
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ucp parse -g rules/newspaper.grm -f chart corpus.input | ucp diff corpus.chart -")]
pub struct Arguments {
    /// The charts that were expected: a listing by ucp, UCP Light or UCP2, or ucp's JSON or XML
    reference: PathBuf,
    /// The charts to compare with them; `-` is standard input
    other: PathBuf,
    #[command(flatten)]
    options: Options,
    /// How to print the differences
    #[arg(short, long, value_enum, default_value = "text")]
    format: TextOrJson,
}

pub fn text_style() -> Style {
    if has_colour(&std::io::stdout()) { Style::Coloured } else { Style::Plain }
}

impl Arguments {
    pub(super) fn run(self) -> Result<Status, Error> {
        if [&self.reference, &self.other].iter().all(|path| path.as_os_str() == "-") {
            return Err(Diagnostic::error("only one of the two files can be standard input").into());
        }
        let style = if self.format == TextOrJson::Json { Style::Json } else { text_style() };
        let mut references = ChartFile::new(files::open_lines(&self.reference)?);
        let mut others = ChartFile::new(files::open_lines(&self.other)?);
        let (mut output, mut summary) = (Output::new(), Summary::default());
        loop {
            let (reference, other) = (references.next_chart()?, others.next_chart()?);
            if reference.is_none() && other.is_none() {
                break;
            }
            let comparison = diff::compare([reference.as_ref(), other.as_ref()], &self.options);
            let number = summary.add(&comparison);
            output.write_with(|out| diff::write_sentence(out, number, &comparison, style))?;
        }
        output.write_with(|out| summary.write(out, style))?;
        output.flush()?;
        Ok(if summary.different == 0 { Status::Done } else { Status::Found })
    }
}
