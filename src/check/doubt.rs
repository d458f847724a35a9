//! Drops a lone finding whose neighbourhood is hard to parse: there, the grammar is likelier at fault than the writer.

use std::collections::BTreeMap;

use super::Finding;
use crate::engine::{Chart, Edge};
use crate::input::{MASKED_WORD, Sentence};
use crate::lexicon::Lexicon;

/// In positions, on each side of a finding.
const NEIGHBOURHOOD: usize = 3;
/// A plain sentence has at least so many words, and may have one rare word, and one more for each ten.
const SHORTEST_PLAIN: usize = 4;
const WORDS_PER_RARE: usize = 10;

/// Whether nearly all its words are those of the language's own tables.
pub fn is_plain(sentence: &Sentence, lexicon: &Lexicon) -> bool {
    let mut words = sentence.masked_words();
    words.retain(|&word| word == MASKED_WORD || word.contains(char::is_alphanumeric));
    let mut rare = words.iter().filter(|word| !lexicon.is_in_own_tables(&word.to_lowercase()));
    words.len() >= SHORTEST_PLAIN && rare.nth(1 + words.len() / WORDS_PER_RARE).is_none()
}

/// For each finding, whether its own cost and those around it pass the limit for its code.
pub fn doubtful(chart: Chart<'_>, findings: &[Finding], limits: &BTreeMap<String, u32>) -> Vec<bool> {
    if findings.is_empty() || limits.is_empty() || !chart.grammar.is_weighted {
        return vec![false; findings.len()];
    }
    let parts = chart.cheapest_report().into_iter().flat_map(Edge::cheapest_derivation);
    let costs: Vec<(usize, u32)> = parts
        .map(|part| match part.link() {
            Some(link) => (chart.edge(link.passive).start(), chart.contents.notes.get(link.note).cost),
            None => (part.edge.start(), part.edge.input_cost()),
        })
        .collect();
    let is_doubtful = |finding: &Finding| {
        let near = finding.vertices.start.saturating_sub(NEIGHBOURHOOD)..=finding.vertices.end + NEIGHBOURHOOD;
        let cost = costs.iter().filter(|(at, _)| near.contains(at)).map(|it| it.1).fold(0, u32::saturating_add);
        limits.get(&finding.code).is_some_and(|&limit| cost > limit)
    };
    findings.iter().map(is_doubtful).collect()
}
