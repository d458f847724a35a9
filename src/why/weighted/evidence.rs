//! What speaks against a line of a weighted grammar, apart from the sentence that was asked about.
//!
//! Such a grammar forgives so much that many changes give what was asked for. Evidence tells the slip among them.

use rustc_hash::FxHashMap;

use super::examples::{Examples, Outcomes};
use crate::engine::{Outcome, Parser};
use crate::grammar::SUCCEEDED;
use crate::input::Sentence;
use crate::source::Diagnostic;
use crate::symbol::Symbol;
use crate::syntax::tree::ExprId;
use crate::why::Inquiry;
use crate::why::answer::Place;
use crate::why::ranking::distances_to;
use crate::why::record::Operation;
use crate::why::suspects::Occasion;

/// A test keeps an example from its cost if the other outcome is at most so many operations from that.
const FURTHEST_FROM_COST: i32 = 4;

#[derive(Default)]
pub struct Evidence {
    /// Those of `lint`.
    pub(super) warnings: Vec<(Place, Diagnostic)>,
    pub(super) examples: Examples,
    /// For each operation, how many it takes to get from there to a cost that its example does not pay, and which.
    distances_to_unpaid: FxHashMap<ExprId, (i32, Symbol)>,
}

impl Evidence {
    pub fn of(parser: &Parser<'_>, sentence: &Sentence) -> Evidence {
        let (grammar, examples) = (parser.grammar(), Examples::of(parser, sentence));
        let features = sentence.readings.iter().flat_map(|reading| sentence.features(reading));
        let of_lexicon = sentence.resources.iter().flat_map(|resources| resources.lexicon.attributes());
        let from_input: Vec<&str> =
            features.map(|feature| sentence.name(feature.attribute)).chain(of_lexicon).collect();
        let with_place = |warning: Diagnostic| {
            let (file, line, _) = warning.position()?;
            Some((Place { file: file.to_owned(), line }, warning))
        };
        let warnings = grammar.lint(&from_input).into_iter().filter_map(with_place).collect();
        Evidence { warnings, distances_to_unpaid: distances_to(grammar, &examples.unpaid), examples }
    }

    pub fn warning_at(&self, place: &Place) -> Option<&Diagnostic> {
        self.warnings.iter().find(|(own, _)| own == place).map(|(_, warning)| warning)
    }

    pub fn has_examples(&self) -> bool {
        self.examples.count > 0
    }

    /// Whether it is an operation that no example gets to.
    pub fn is_idle(&self, node: ExprId) -> bool {
        node > SUCCEEDED && !self.examples.has_reached(node)
    }

    pub fn is_barren(&self, node: ExprId) -> bool {
        self.examples.is_barren(node)
    }

    /// A cost that its own example does not pay, and that the work comes to soon after this operation.
    pub fn unpaid_cost_near(&self, node: ExprId) -> Option<Symbol> {
        self.distances_to_unpaid
            .get(&node)
            .filter(|(distance, _)| *distance <= FURTHEST_FROM_COST)
            .map(|&(_, cost)| cost)
    }
}

impl Inquiry<'_> {
    fn outcomes_in_examples(&self, operation: &Operation) -> Outcomes {
        self.evidence.examples.outcomes(self.chart.grammar, operation.node, &operation.calls)
    }

    /// Whether the examples have its other outcome too.
    pub(in crate::why) fn goes_both_ways(&self, operation: &Operation) -> bool {
        let Outcomes { successes, failures } = self.outcomes_in_examples(operation);
        if operation.outcome == Outcome::Failed { successes > 0 } else { failures > 0 }
    }

    pub(super) fn is_not_reached(&self, operation: &Operation) -> bool {
        matches!(self.outcomes_in_examples(operation), Outcomes { successes: 0, failures: 0 })
    }

    pub(in crate::why) fn warning_about(&self, occasion: Occasion) -> Option<&Diagnostic> {
        let Occasion::Operation(index) = occasion else { return None };
        let has_warnings = !self.evidence.warnings.is_empty();
        has_warnings.then(|| self.evidence.warning_at(&self.place(self.record.operations[index].node))).flatten()
    }

    pub(in crate::why) fn hint_from_evidence(&self, occasion: Occasion) -> Option<String> {
        if let Some(warning) = self.warning_about(occasion) {
            return Some(
                warning.hints().iter().fold(warning.message().to_owned(), |text, hint| format!("{text}; {hint}")),
            );
        }
        let Occasion::Operation(index) = occasion else { return None };
        let cost = self.evidence.unpaid_cost_near(self.other_way(&self.record.operations[index]))?;
        Some(format!(
            "the example of `{}`, which lies beyond this, does not get to its step either",
            self.chart.grammar.name(cost)
        ))
    }
}
