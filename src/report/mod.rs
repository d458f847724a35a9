//! What is read off a finished chart: parses, derivations, errors, and the output formats.

mod derivations;
mod errors;
pub mod findings;
pub mod json;
pub mod listing;
pub mod no_parse;
mod readable;
mod select;
mod suggest;
pub mod table;
mod tree;
pub mod xml;

use std::fmt;

pub use errors::GrammarError;
pub use select::CATEGORY;
pub use tree::{TreeLabels, TreeStyle, push_token};

use crate::engine::Chart;

/// The ways to print a chart, as `ucp parse --format` has them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// The full parses, or else the longest partial ones, with indented structures
    #[default]
    Report,
    /// Every edge, as UCP Light lists them
    Chart,
    /// The edges as bars under the vertices
    Table,
    /// The derivations of the report's edges, as bracketed trees
    Tree,
    /// The number of derivations of the edges that span the input
    Count,
    /// The whole chart as one JSON object on one line
    Json,
    /// The whole parse as XML; from the command line, with its tasks and events
    Xml,
}

impl<'p> Chart<'p> {
    /// The chart as `ucp parse` prints it, with the last newline.
    pub fn display(self, format: Format) -> impl fmt::Display + 'p {
        Shown(self, format)
    }

    pub(crate) fn write(self, out: &mut String, format: Format, trees: TreeStyle<'_>) -> fmt::Result {
        use fmt::Write;
        match format {
            Format::Report => readable::write(out, self),
            Format::Chart => listing::write_edges(out, &listing::sorted(self)),
            Format::Table => table::write(out, self),
            Format::Tree => tree::write(out, self, trees),
            Format::Count => writeln!(out, "{}", self.count()),
            Format::Json => json::write(out, self),
            Format::Xml => {
                *out += &xml::heading(self.grammar);
                xml::write(out, self, "", None)?;
                out.write_str(&xml::ending())
            }
        }
    }
}

struct Shown<'p>(Chart<'p>, Format);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.0.write(&mut text, self.1, TreeStyle::DEFAULT)?;
        out.write_str(&text)
    }
}

/// What stands in the place of a sentence that could not be parsed, to keep outputs aligned.
pub fn write_failure(out: &mut String, format: Format, number: u64, cause: &str) -> fmt::Result {
    use fmt::Write;
    match format {
        Format::Report | Format::Table => writeln!(out, "Sentence {number} was not parsed: {cause}\n"),
        Format::Chart | Format::Tree => writeln!(out, "{}{cause}\n", listing::FAILURE),
        Format::Count => writeln!(out, "error"),
        Format::Json => json::write_failure(out, number, cause),
        Format::Xml => xml::write_failure(out, number, cause),
    }
}
