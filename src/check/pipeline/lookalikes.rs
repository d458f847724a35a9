//! Finds slips that make another real word, as `form` for `from`.
//!
//! Only the sentence can tell, so a variant is parsed in which a word has the readings of its lookalikes too, at a cost.

use super::grammar_errors;
use crate::check::candidate::{Candidate, Kind};
use crate::check::context::{Context, Setup};
use crate::check::variants::VariantParser;
use crate::engine::{Chart, Edge};
use crate::input::Sentence;

pub const WORD_CONFUSION: Kind = Kind { code: "word-confusion", message: "this word is often mistaken for another" };

/// The attribute that holds the word which a reading really is of.
const MEANT: &str = "meant";

/// If the variant's analysis takes a lookalike, its errors replace those of the grammar so far.
pub fn find(context: &mut Context<'_>, candidates: &mut Vec<Candidate>) {
    let (setup, sentence) = (context.setup, context.chart.sentence);
    if !is_on(sentence, setup) {
        return;
    }
    let (cost, costs) = (context.chart.report_cost(), setup.costs());
    let can_gain_by_all = cost > costs.lookalike_of_rare_word.max(costs.lookalike_of_common_word);
    let found = match context.precomputed.lookalikes.take() {
        Some(found) if can_gain_by_all => found,
        _ => with_those_under(cost, sentence, setup, context.variants),
    };
    if !found.is_empty() {
        candidates.retain(|it| !it.is_from_grammar());
        candidates.extend(found);
    }
}

/// Does the work of [`find`] before the sentence's own cost is known, so that another thread can.
pub fn with_all(sentence: &Sentence, setup: &Setup, variants: &mut VariantParser) -> Vec<Candidate> {
    if is_on(sentence, setup) { with_those_under(u32::MAX, sentence, setup, variants) } else { Vec::new() }
}

fn is_on(sentence: &Sentence, setup: &Setup) -> bool {
    setup.lexicon().checks_spelling() && sentence.is_prose() && !setup.is_disabled(WORD_CONFUSION.code)
}

/// The grammar's errors and then the slips, in the variant with the lookalikes that cost less than the whole sentence.
///
/// Empty if there is no slip.
fn with_those_under(cost: u32, sentence: &Sentence, setup: &Setup, variants: &mut VariantParser) -> Vec<Candidate> {
    let Some(variant) = variant(cost, sentence, setup) else { return Vec::new() };
    let Some(chart) = variants.parse(&variant) else { return Vec::new() };
    let slips = slips(chart);
    if slips.is_empty() {
        return Vec::new();
    }
    let mut found = grammar_errors::of_report(chart, &setup.language, &setup.disabled);
    // A word that is still wrong as its lookalike was no slip.
    if found.iter().any(|error| slips.iter().any(|slip| slip.finding.vertices == error.finding.vertices)) {
        return Vec::new();
    }
    found.extend(slips);
    found
}

/// `None` if no word has such a lookalike.
fn variant(sentence_cost: u32, sentence: &Sentence, setup: &Setup) -> Option<Sentence> {
    let (lexicon, costs, weights) = (setup.lexicon(), setup.costs(), setup.reader.resources.weights.as_ref()?);
    if sentence_cost <= costs.lookalike_of_rare_word.min(costs.lookalike_of_common_word) {
        return None;
    }
    let mut variant = sentence.clone();
    for (vertex, word) in (0..).zip(sentence.masked_words()) {
        let is_common = lexicon.is_in_own_tables(word);
        let cost = if is_common { costs.lookalike_of_common_word } else { costs.lookalike_of_rare_word };
        if sentence_cost <= cost || sentence.misspellings.iter().any(|it| it.vertex == vertex) {
            continue;
        }
        for lookalike in lexicon.lookalikes(word) {
            for analysis in lexicon.analyse_listed(&lookalike).analyses {
                if weights.cost(analysis.code, &analysis.lemma) <= costs.most_for_lookalike_reading {
                    variant.add_rival(vertex, &analysis, cost, (MEANT, &lookalike));
                }
            }
        }
    }
    (variant.readings.len() > sentence.readings.len()).then_some(variant)
}

/// The lookalikes that the cheapest analysis takes.
fn slips(chart: Chart<'_>) -> Vec<Candidate> {
    let parts = chart.cheapest_report().into_iter().flat_map(Edge::cheapest_derivation);
    let words = parts.map(|part| part.edge).filter(|edge| edge.is_initial());
    let slip = |word: Edge<'_>| {
        let meant = word.features().get(MEANT)?.atom()?.into_owned();
        Some(WORD_CONFUSION.candidate(chart.sentence, word.start()..word.stop(), vec![meant]))
    };
    words.filter_map(slip).collect()
}
