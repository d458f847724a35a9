//! Finds the errors that the grammar reports, each with the suggestions that its triplets ask for.

mod inflect;
mod rivals;
mod suggest;

use self::inflect::Inflector;
use super::unwanted;
use crate::check::Finding;
use crate::check::candidate::{Candidate, EdgeOfError, Source};
use crate::check::finding::vertices_of;
use crate::engine::{Chart, Edge};
use crate::language::Language;
use crate::report::{DistinctError, GrammarError};

/// In positions, on each side of an error.
const NEIGHBOURHOOD: usize = 3;

/// From left to right.
pub fn of_report(chart: Chart<'_>, language: &Language, disabled: &[String]) -> Vec<Candidate> {
    let candidates = candidates(chart.distinct_triplets(false), chart, language, disabled);
    let settings = language.check_settings();
    if settings.merge_rivals { rivals::merge(candidates, &settings.preferred_codes) } else { candidates }
}

/// The longest span first.
pub fn of_all_edges(chart: Chart<'_>, language: &Language, disabled: &[String]) -> Vec<Candidate> {
    candidates(chart.distinct_triplets(true), chart, language, disabled)
}

fn candidates<'p>(
    mut errors: Vec<DistinctError<'p>>,
    chart: Chart<'p>,
    language: &'p Language,
    disabled: &[String],
) -> Vec<Candidate> {
    unwanted::drop_grammar_errors(&mut errors, chart.sentence, language, disabled);
    if errors.is_empty() {
        return Vec::new();
    }
    let (inflector, steps) = (Inflector::new(chart, language), steps_of_cheapest_analysis(chart));
    let candidate = |DistinctError { error, triplets, edges }| {
        let edges = edges.iter().map(|edge| EdgeOfError { start: edge.start(), number: edge.number() }).collect();
        let source = Source::Grammar { edges, cost_around: cost_around(&error, &steps) };
        // Equal triplets pool their suggestions.
        let mut pooled: Vec<String> = Vec::new();
        for suggestion in triplets.into_iter().flat_map(|it| suggest::suggestions(&inflector, it, vertices_of(&error)))
        {
            if !pooled.contains(&suggestion) {
                pooled.push(suggestion);
            }
        }
        Candidate::new(Finding::new(chart.sentence, error, pooled), source)
    };
    errors.into_iter().map(candidate).collect()
}

/// A word's reading, or the taking of an edge, with the vertex where that starts.
struct Step {
    vertex: usize,
    cost: u32,
}

fn steps_of_cheapest_analysis(chart: Chart<'_>) -> Vec<Step> {
    let edges = if chart.grammar.is_weighted { chart.cheapest_report() } else { Vec::new() };
    let steps = edges.into_iter().flat_map(Edge::cheapest_derivation).map(|part| match part.link() {
        Some(link) => Step { vertex: chart.edge(link.passive).start(), cost: chart.contents.notes.get(link.note).cost },
        None => Step { vertex: part.edge.start(), cost: part.edge.input_cost() },
    });
    steps.collect()
}

fn cost_around(error: &GrammarError, steps: &[Step]) -> u32 {
    let near = error.start.saturating_sub(NEIGHBOURHOOD)..=error.stop.saturating_add(NEIGHBOURHOOD);
    steps.iter().filter(|step| near.contains(&step.vertex)).map(|step| step.cost).fold(0, u32::saturating_add)
}
