//! What is read off a finished chart: parses, derivations, errors, and the output formats.

mod derivations;
mod distinct;
mod errors;
mod final_values;
pub mod json;
pub mod listing;
mod meaning;
pub mod no_parse;
mod parts;
mod printer;
mod ranked;
mod readable;
mod repeats;
mod replay;
mod select;
pub mod table;
mod tree;
mod walk;
pub mod xml;

use std::fmt;

pub use crate::grammar::CATEGORY;
pub use errors::{DistinctError, GrammarError};
pub use parts::{Derivation, Part};
pub use printer::{Printer, infallible};
pub use replay::{Bindings, Replay};
pub use tree::{is_bare_word, labels_of_tree, own_label};
pub use walk::{TreeNode, Trees};

use crate::engine::Chart;

/// The ways to print a chart, as `ucp parse --format` has them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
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
    /// The feature SEM of each parse, with its lambda terms reduced
    Meaning,
    /// Only the best analysis, as one JSON object on one line
    Best,
    /// The best tree as a picture: a whole SVG file on each line
    Svg,
    /// The best tree for LaTeX's package `forest`
    Forest,
    /// The best analysis as Universal Dependencies, in CoNLL-U
    Conllu,
}

impl<'p> Chart<'p> {
    /// The grammar that built it.
    pub fn grammar(self) -> &'p crate::grammar::Grammar {
        self.grammar
    }

    /// The chart as `ucp parse` prints it, with the last newline.
    pub fn display(self, format: Format) -> impl fmt::Display + 'p {
        Shown(self, format)
    }
}

struct Shown<'p>(Chart<'p>, Format);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (chart, printer) = (self.0, Printer::new(self.1));
        let mut text = printer.heading(chart.grammar);
        printer.write(&mut text, chart);
        out.write_str(&(text + &printer.ending()))
    }
}
