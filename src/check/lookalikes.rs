//! Slips that make another real word, as `inta` for `inte`. Only the sentence can tell, so it is parsed with both.

use super::words::{WORD_CONFUSION, WordError};
use crate::engine::{Chart, Edge};
use crate::input::{Reader, Sentence};

/// The attribute that holds the word which a reading really is of.
const MEANT: &str = "meant";
/// What the analysis must gain by the other word. A common word is seldom a slip.
const GAIN_FOR_RARE: u32 = 11;
const GAIN_FOR_COMMON: u32 = 16;

/// The sentence with the readings of each word's lookalikes too, if its analysis is dear enough to gain by any.
pub fn with_lookalikes(chart: Chart<'_>, reader: &Reader) -> Option<Sentence> {
    let (lexicon, weights) = (&reader.resources.lexicon, reader.resources.weights.as_ref()?);
    let (sentence, cost) = (chart.sentence, chart.report_cost());
    if !lexicon.checks_spelling() || !sentence.is_prose() || cost <= GAIN_FOR_RARE {
        return None;
    }
    let mut wider = sentence.clone();
    for (vertex, word) in (0..).zip(sentence.words()) {
        let gain = if lexicon.is_in_own_tables(word) { GAIN_FOR_COMMON } else { GAIN_FOR_RARE };
        if cost <= gain || sentence.misspellings.iter().any(|it| it.vertex == vertex) {
            continue;
        }
        for lookalike in lexicon.lookalikes(word) {
            for analysis in lexicon.analyse_listed(&lookalike).analyses {
                if weights.cost(analysis.code, &analysis.lemma) <= 1 {
                    wider.add_rival(vertex, &analysis, gain, (MEANT, &lookalike));
                }
            }
        }
    }
    (wider.readings.len() > sentence.readings.len()).then_some(wider)
}

/// The lookalikes that the cheapest analysis of such a sentence takes.
pub fn errors(chart: Chart<'_>) -> Vec<WordError> {
    let parts = chart.cheapest_report().into_iter().flat_map(Edge::cheapest_derivation);
    let words = parts.map(|part| part.edge).filter(|edge| edge.is_initial());
    let error = |word: Edge<'_>| {
        let suggestions = vec![word.features().get(MEANT)?.atom()?.into_owned()];
        Some(WordError { kind: WORD_CONFUSION, vertices: word.start()..word.stop(), suggestions })
    };
    words.filter_map(error).collect()
}
