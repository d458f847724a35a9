//! The one way to parse a variant of the sentence: with a correction, lookalikes or a suggestion, or without a word.

use crate::engine::{Chart, Parser};
use crate::input::Sentence;

/// It is not the checker's own parser, so the sentence keeps its chart, and a log has only the sentence's own parse.
pub struct VariantParser(Parser<'static>);

impl VariantParser {
    /// It has the limits, the agenda and all other settings of the checker's `own` parser.
    pub fn like(own: &Parser<'static>) -> VariantParser {
        VariantParser(own.another())
    }

    /// `None` if a limit or a fault of the grammar stopped it. The writer never wrote the variant, and is not told.
    pub fn parse<'p>(&'p mut self, variant: &'p Sentence) -> Option<Chart<'p>> {
        self.0.parse(variant).ok()
    }
}
