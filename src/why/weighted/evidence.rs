//! What speaks against a line of a weighted grammar, apart from the sentence that was asked about.
//!
//! Such a grammar forgives so much that many changes give what was asked for. Evidence tells the slip among them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::examples::{Examples, Outcomes, SideEffect};
use crate::engine::{Outcome, Parser};
use crate::grammar::SUCCEEDED;
use crate::input::Sentence;
use crate::source::Diagnostic;
use crate::symbol::Symbol;
use crate::syntax::tree::{ExprId, Step};
use crate::why::Inquiry;
use crate::why::answer::Place;
use crate::why::ranking::distances_to;
use crate::why::record::{Operation, Path};
use crate::why::suspects::{Occasion, Suspect};

/// A test keeps an example from its cost if the other outcome is at most so many operations from that.
const FURTHEST_FROM_COST: i32 = 4;

#[derive(Default)]
pub struct Evidence {
    /// Those of `lint`.
    pub(super) warnings: Vec<(Place, Diagnostic)>,
    pub(super) examples: Examples,
    /// The attributes that filters name. Like a category, they tell kinds of edges apart.
    filtered: FxHashSet<Symbol>,
    /// For each operation, how many it takes to get from there to a cost that its example does not pay.
    distances_to_unpaid: FxHashMap<ExprId, i32>,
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
        let filters = grammar.rules.iter().filter_map(|rule| rule.filter_tree).flat_map(|tree| grammar.subtree(tree));
        let filtered = filters.filter_map(|id| grammar.node(id).expr.tested_attribute()).collect();
        Evidence { warnings, filtered, distances_to_unpaid: distances_to(grammar, &examples.unpaid), examples }
    }

    pub fn warning_at(&self, place: &Place) -> Option<&Diagnostic> {
        self.warnings.iter().find(|(own, _)| own == place).map(|(_, warning)| warning)
    }

    pub fn has_examples(&self) -> bool {
        !self.examples.is_empty()
    }

    /// Whether it is an operation that no example gets to.
    pub fn is_idle(&self, node: ExprId) -> bool {
        node > SUCCEEDED && !self.examples.has_reached(node)
    }

    pub fn is_barren(&self, node: ExprId) -> bool {
        self.examples.is_barren(node)
    }

    /// Whether the work comes from this operation soon to a cost that its own example does not pay.
    pub fn is_near_unpaid_cost(&self, node: ExprId) -> bool {
        self.distances_to_unpaid.get(&node).is_some_and(|&distance| distance <= FURTHEST_FROM_COST)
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

    /// Whether it only tells kinds of edges apart, as it does in the examples too.
    pub(super) fn is_dispatch(&self, operation: &Operation) -> bool {
        let is_kind =
            |path: &Path| matches!(path.steps[..], [Step::Attribute(name)] if self.evidence.filtered.contains(&name));
        self.goes_both_ways(operation) && operation.operands.iter().filter_map(|it| it.path.as_ref()).any(is_kind)
    }

    pub(super) fn is_not_reached(&self, operation: &Operation) -> bool {
        matches!(self.outcomes_in_examples(operation), Outcomes { successes: 0, failures: 0 })
    }

    pub(in crate::why) fn warning_about(&self, occasion: Occasion) -> Option<&Diagnostic> {
        let Occasion::Operation(index) = occasion else { return None };
        let has_warnings = !self.evidence.warnings.is_empty();
        has_warnings.then(|| self.evidence.warning_at(&self.place(self.record.operations[index].node))).flatten()
    }

    /// Tries the change of a suspect on the examples.
    pub(in crate::why) fn side_effect(&self, parser: &Parser<'_>, suspect: &Suspect) -> Option<SideEffect> {
        let change = suspect.change.as_ref()?;
        let try_it = || self.evidence.examples.side_effect(parser, change, self.trials);
        *self.trials.side_effects.borrow_mut().entry(change.clone()).or_insert_with(try_it)
    }

    pub(in crate::why) fn hint_from_evidence(&self, suspect: &Suspect) -> Option<String> {
        if let Some(warning) = self.warning_about(suspect.occasions[0]) {
            return Some(
                warning.hints().iter().fold(warning.message().to_owned(), |text, hint| format!("{text}; {hint}")),
            );
        }
        let Some(SideEffect::Mends(cost)) = suspect.effect.side_effect else { return None };
        Some(format!("this also keeps the example of `{}` from its step", self.chart.grammar.name(cost)))
    }
}
