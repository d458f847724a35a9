//! What speaks against a line of a weighted grammar, apart from the sentence that was asked about.
//!
//! Such a grammar forgives so much that many changes give what was asked for. Evidence tells the slip among them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::examples::Examples;
use crate::engine::{Outcome, Parser};
use crate::grammar::SUCCEEDED;
use crate::input::Sentence;
use crate::source::{Diagnostic, plural};
use crate::symbol::Symbol;
use crate::syntax::tree::{Expr, ExprId, Term};
use crate::why::Inquiry;
use crate::why::answer::{Entry, Place};
use crate::why::goal::Goal;
use crate::why::ranking::distances_to;
use crate::why::record::Operation;

const MOST_WARNINGS: usize = 3;
/// The other outcome of a test is so many operations at most from a cost, if the test keeps an example from that.
const FURTHEST_FROM_COST: i32 = 4;

#[derive(Default)]
pub struct Evidence {
    warnings: Vec<Diagnostic>,
    examples: Examples,
    /// For each operation, how many it takes to get from there to a cost that its example does not pay.
    distances_to_unpaid: FxHashMap<ExprId, (i32, Symbol)>,
}

/// What the examples say of an operation's outcome.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    /// They do not reach it, or there are none.
    Unknown,
    GoesBothWays,
    /// It has this outcome so many times, and never the other.
    NeverOtherwise(u32),
}

impl Evidence {
    pub fn of(parser: &Parser<'_>, sentence: &Sentence) -> Evidence {
        let (grammar, examples) = (parser.grammar(), Examples::of(parser, sentence));
        let features = sentence.readings.iter().flat_map(|reading| sentence.features(reading));
        let of_lexicon = sentence.resources.iter().flat_map(|resources| resources.lexicon.attributes());
        let from_input: Vec<&str> =
            features.map(|feature| sentence.name(feature.attribute)).chain(of_lexicon).collect();
        Evidence {
            warnings: grammar.lint(&from_input),
            distances_to_unpaid: distances_to(grammar, &examples.unpaid),
            examples,
        }
    }

    pub fn warning_at(&self, place: &Place) -> Option<&Diagnostic> {
        self.warnings.iter().find(|warning| place_of(warning).as_ref() == Some(place))
    }

    pub fn has_examples(&self) -> bool {
        self.examples.count > 0
    }
}

fn place_of(warning: &Diagnostic) -> Option<Place> {
    warning.position().map(|(file, line, _)| Place { file: file.to_owned(), line })
}

impl Inquiry<'_> {
    pub(in crate::why) fn verdict(&self, operation: &Operation) -> Verdict {
        let outcomes = self.evidence.examples.outcomes(self.chart.grammar, operation.node, &operation.calls);
        let (same, other) = match operation.outcome {
            Outcome::Failed => (outcomes.failures, outcomes.successes),
            _ => (outcomes.successes, outcomes.failures),
        };
        match (same, other) {
            (0, 0) => Verdict::Unknown,
            (_, 0) => Verdict::NeverOtherwise(same),
            _ => Verdict::GoesBothWays,
        }
    }

    /// Where the work would have gone on after the other outcome.
    pub(in crate::why) fn other_way(&self, operation: &Operation) -> ExprId {
        let grammar = self.chart.grammar;
        let node = grammar.node(operation.node);
        let mut next = if operation.outcome == Outcome::Failed { node.on_success } else { node.on_failure };
        // From the end of a rule, the way goes on in its caller.
        for call in operation.calls.iter().map(|call| grammar.node(call.node)) {
            if next <= SUCCEEDED {
                next = if next == SUCCEEDED { call.on_success } else { call.on_failure };
            }
        }
        next
    }

    /// Whether its other outcome leads to an operation that no example gets to.
    pub(in crate::why) fn guards_idle_code(&self, operation: &Operation) -> bool {
        let next = self.other_way(operation);
        self.evidence.has_examples() && next > SUCCEEDED && !self.evidence.examples.has_reached(next)
    }

    /// A cost that its example does not pay, and that lies just beyond the other outcome. The number is how far.
    pub(in crate::why) fn guarded_cost(&self, operation: &Operation) -> Option<(i32, Symbol)> {
        self.evidence
            .distances_to_unpaid
            .get(&self.other_way(operation))
            .copied()
            .filter(|it| it.0 <= FURTHEST_FROM_COST)
    }

    pub(in crate::why) fn hint_from_examples(&self, operation: &Operation) -> Option<String> {
        if let Some((_, cost)) = self.guarded_cost(operation) {
            return Some(format!(
                "the example of `{}` does not get past this to its step either",
                self.chart.grammar.name(cost)
            ));
        }
        let other = if (operation.outcome == Outcome::Failed) != self.is_negated(operation.node) {
            "succeeds"
        } else {
            "fails"
        };
        let Verdict::NeverOtherwise(times) = self.verdict(operation) else { return None };
        let is_telling = operation.outcome == Outcome::Failed || self.guards_idle_code(operation);
        is_telling.then(|| {
            format!("the examples of the costs get here {}, and it never {other}", plural(times as usize, "time"))
        })
    }

    /// The warnings of `lint` about lines that had a part in the goal's words.
    pub(in crate::why) fn warnings_near(&self, goal: &Goal) -> Vec<Entry> {
        if self.evidence.warnings.is_empty() {
            return Vec::new();
        }
        let places = self.places_used_near(goal);
        let near = self.evidence.warnings.iter().filter_map(|warning| {
            let place = place_of(warning)?;
            let is_used = places.contains(&(place.file.clone(), place.line));
            // What is unused has no part in anything, but may be just what is missing.
            (is_used || warning.code().is_some_and(|code| code.starts_with("unused")))
                .then_some((!is_used, place, warning))
        });
        let mut near: Vec<_> = near.collect();
        near.sort_by_key(|(is_unused, _, warning)| (*is_unused, warning.hints().is_empty()));
        near.dedup_by(|one, other| one.1 == other.1);
        let entry = |(_, place, warning): (bool, Place, &Diagnostic)| Entry {
            text: self.line_at(&place).unwrap_or_default(),
            place: Some(place),
            outcome: format!("`ucp lint` warns that {}, and that may matter", warning.message()),
            hint: warning.hints().first().cloned(),
            ..Entry::at("lint", self.chart, goal.span.clone())
        };
        near.into_iter().take(MOST_WARNINGS).map(entry).collect()
    }

    /// The lines of the operations that met the words or their neighbours, of the sets that those tested, and of the codes.
    fn places_used_near(&self, goal: &Goal) -> FxHashSet<(String, usize)> {
        let (chart, grammar) = (self.chart, self.chart.grammar);
        let near =
            self.record.tasks.iter().filter(|task| goal.is_near(chart.edge(task.active), chart.edge(task.passive)));
        let nodes: FxHashSet<ExprId> =
            near.flat_map(|task| &self.record.operations[task.operations.clone()]).map(|it| it.node).collect();
        let mut spans = Vec::new();
        for node in nodes.into_iter().map(|node| grammar.node(node)) {
            spans.push(node.span);
            if let Expr::In(_, Term::Atom(name)) = node.expr {
                spans.extend(
                    grammar.sets.named(name).into_iter().flat_map(|set| &set.members).map(|member| member.span),
                );
            }
        }
        spans.extend(grammar.rules.iter().filter_map(|rule| Some(grammar.node(rule.filter_tree?).span)));
        let mut places: Vec<Place> = spans.into_iter().map(|span| Place::of(grammar, span)).collect();
        for (_, line) in
            chart.passive_edges().filter(|&word| goal.is_near(word, word)).filter_map(|word| word.input_reading())
        {
            places.extend([Place::of(grammar, line.span), self.heading_of(line)]);
        }
        places.into_iter().map(|place| (place.file, place.line)).collect()
    }

    fn line_at(&self, place: &Place) -> Option<String> {
        let source = self.chart.grammar.sources.named(&place.file)?;
        Some(source.text.lines().nth(place.line - source.first_line)?.trim().to_owned())
    }
}
