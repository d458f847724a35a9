//! Slips that make another real word, as `inta` for `inte`. Only the sentence can tell, so it is parsed with both.

use super::words::{WORD_CONFUSION, WordError};
use crate::engine::{Chart, Edge, Parser};
use crate::input::{Reader, Sentence};

/// The attribute that holds the word which a reading really is of.
const MEANT: &str = "meant";
/// What the analysis must gain by the other word. A common word is seldom a slip.
const GAIN_FOR_RARE: u32 = 11;
const GAIN_FOR_COMMON: u32 = 16;

/// A sentence with all its lookalikes, whose chart a parser holds already.
pub struct ParsedAhead(Sentence);

/// The sentence with the lookalikes that `chart` could gain by. `parser` then holds its chart.
pub fn parse(
    chart: Chart<'_>,
    reader: &Reader,
    parser: &mut Parser<'_>,
    ahead: Option<ParsedAhead>,
) -> Option<Sentence> {
    match (ahead, chart.report_cost()) {
        (Some(ParsedAhead(wider)), cost) if cost > GAIN_FOR_COMMON => Some(wider),
        (_, cost) => with_lookalikes(chart.sentence, cost, reader).filter(|wider| parser.parse(wider).is_ok()),
    }
}

/// Does the work of [`parse`] before the sentence's own cost is known, so that another thread can.
pub fn parse_ahead(sentence: &Sentence, reader: &Reader, parser: &mut Parser<'_>) -> Option<ParsedAhead> {
    with_lookalikes(sentence, u32::MAX, reader).filter(|wider| parser.parse(wider).is_ok()).map(ParsedAhead)
}

/// The sentence with the readings of each word's lookalikes too, if an analysis of this cost can gain by any.
fn with_lookalikes(sentence: &Sentence, cost: u32, reader: &Reader) -> Option<Sentence> {
    let (lexicon, weights) = (&reader.resources.lexicon, reader.resources.weights.as_ref()?);
    if !lexicon.checks_spelling() || !sentence.is_prose() || cost <= GAIN_FOR_RARE {
        return None;
    }
    let mut wider = sentence.clone();
    for (vertex, word) in (0..).zip(sentence.masked_words()) {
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
