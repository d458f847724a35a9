//! Gathers the charts that a page shows: stored ones, or those of sentences.

use crate::diff::{ChartFile, StoredChart};
use crate::engine::Parser;
use crate::input::Reader;
use crate::report::{Format, Printer};
use crate::source::{Diagnostic, Error, Input};
use crate::trace::Tracer;

/// A browser cannot open a much larger page.
const MOST_BYTES: usize = 256 << 20;

/// The charts of one file, for the [`page`](Charts::page) of `ucp view`.
///
/// ```
/// use ucp::{Charts, DiffOptions, Input, Language};
///
/// let language = Language::swedish()?;
/// let charts = Charts::parse(Input::from_text("example", "Hon sover."), &language.reader(), language.parser())?;
/// assert!(charts.page(None, &DiffOptions::default()).contains("sover"));
/// # Ok::<(), ucp::Error>(())
/// ```
pub struct Charts {
    pub(super) name: String,
    /// The `source` elements of an XML export.
    pub(super) sources: String,
    pub(super) charts: Vec<StoredChart>,
    diagnostics: Vec<Diagnostic>,
}

impl Charts {
    /// Reads stored charts, in any form that [`ChartFile`] takes.
    pub fn read(input: Input<'_>) -> Result<Charts, Error> {
        let name = input.name().to_owned();
        let (mut file, mut charts, mut bytes) = (ChartFile::new(input)?, Vec::new(), 0);
        while let Some(chart) = file.next_chart()? {
            bytes += chart.xml.as_ref().map_or(0, String::len);
            check_size(&name, bytes)?;
            charts.push(chart);
        }
        Ok(Charts { name, sources: file.into_sources(), charts, diagnostics: Vec::new() })
    }

    /// Parses each sentence of an input, and records its tasks. One that fails is shown as far as it got.
    pub fn parse(input: Input<'_>, reader: &Reader, parser: Parser<'_>) -> Result<Charts, Error> {
        let (name, printer) = (input.name().to_owned(), Printer::new(Format::Xml));
        let mut export = printer.heading(parser.grammar());
        let mut tracer = Tracer::new(parser).with_tasks();
        let units = reader.read(input)?;
        let mut diagnostics = units.warnings().to_vec();
        for unit in units {
            let written = unit.and_then(|unit| {
                let number = unit.number();
                let sentence =
                    reader.sentence(unit).inspect_err(|error| printer.write_failure(&mut export, number, error))?;
                let traced = tracer.parse(sentence);
                traced.write_xml(&mut export);
                traced.result().map(drop)
            });
            if let Err(error) = written {
                diagnostics.extend_from_slice(error.diagnostics());
            }
            check_size(&name, export.len())?;
        }
        export += &printer.ending();
        Ok(Charts { diagnostics, ..Charts::read(Input::from_text(&name, &export))? })
    }

    /// What went wrong in reading or parsing single sentences.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

fn check_size(name: &str, bytes: usize) -> Result<(), Diagnostic> {
    if bytes <= MOST_BYTES {
        return Ok(());
    }
    let message = format!("the charts of {name} take more than the {} MB that a page can hold", MOST_BYTES >> 20);
    Err(Diagnostic::error(message).hint("view fewer sentences at a time"))
}
