//! What a page marks under the words: the findings of a check, and the grammar's errors that are none.

use std::ops::Range;

use serde_json::{Value, json};

use crate::check::Finding;
use crate::engine::Chart;
use crate::input::Sentence;
use crate::report::GrammarError;
use crate::trace::Origins;

pub struct Mark {
    pub code: String,
    message: Option<String>,
    /// The words that it is drawn under: at least one, and none outside the sentence.
    pub words: Range<usize>,
    /// The check does not report it.
    pub is_dropped: bool,
    advice: Option<String>,
    other_codes: Vec<String>,
    /// The grammar's error, unless the checker found it by itself.
    error: Option<GrammarError>,
}

/// The findings, and then the errors that were dropped. Without a check, the grammar's errors stand for findings.
pub fn of(chart: Chart<'_>, findings: Option<Vec<Finding>>) -> Vec<Mark> {
    let (sentence, mut errors, is_checked) = (chart.sentence, chart.errors(), findings.is_some());
    let mut marks = Vec::new();
    for finding in findings.unwrap_or_default() {
        let words = drawn(sentence, vertices_of(&finding, sentence));
        let own_words = |error: &GrammarError| drawn(sentence, error.start..error.stop);
        let overlaps = |error: &GrammarError| own_words(error).start < words.end && words.start < own_words(error).end;
        let alike = errors.iter().enumerate().filter(|(_, error)| error.code == finding.code && overlaps(error));
        let same = alike.min_by_key(|(_, error)| own_words(error) != words).map(|(place, _)| place);
        let error = same.map(|place| errors.remove(place));
        // The finding tells of its rivals itself.
        errors.retain(|error| !(finding.other_codes.contains(&error.code) && overlaps(error)));
        let (advice, Finding { code, message, other_codes, .. }) = (finding.advice(), finding);
        marks.push(Mark { code, message: Some(message), words, is_dropped: false, advice, other_codes, error });
    }
    marks.extend(errors.into_iter().map(|error| Mark {
        code: error.code.clone(),
        message: error.message.clone(),
        words: drawn(sentence, error.start..error.stop),
        is_dropped: is_checked,
        advice: None,
        other_codes: Vec::new(),
        error: Some(error),
    }));
    marks
}

/// A line is parsed as one sentence but checked as several, each with vertices of its own.
fn vertices_of(finding: &Finding, sentence: &Sentence) -> Range<usize> {
    if finding.sentence == sentence.text {
        return finding.vertices.clone();
    }
    let byte = |character| sentence.text.char_indices().nth(character).map_or(sentence.text.len(), |it| it.0);
    let (start, end) = (byte(finding.characters.start), byte(finding.characters.end));
    sentence.words.partition_point(|word| word.end <= start)..sentence.words.partition_point(|word| word.start < end)
}

fn drawn(sentence: &Sentence, vertices: Range<usize>) -> Range<usize> {
    let positions = sentence.positions as usize;
    let start = vertices.start.min(positions.saturating_sub(1));
    start..vertices.end.min(positions).max(start + 1)
}

impl Mark {
    /// `links` are those of the derivations that the grammar's errors are read off.
    pub fn to_json(&self, chart: Chart<'_>, origins: &Origins, links: &[usize]) -> Value {
        let grammar = chart.grammar;
        let sites = self.error.iter().flat_map(|error| origins.sites_of_error(chart, links, error));
        let places = sites.map(|&(node, rule)| {
            let span = grammar.node(node).span;
            json!({
                "rule": grammar.name(grammar.rule_at(rule).name),
                "file": *grammar.sources.get(span.file).name,
                "line": grammar.sources.line(span),
            })
        });
        json!({
            "code": self.code, "message": self.message, "start": self.words.start, "stop": self.words.end,
            "isDropped": self.is_dropped, "advice": self.advice, "otherCodes": self.other_codes,
            "isOfGrammar": self.error.is_some(), "canBeAsked": grammar.has_error_code(&self.code),
            "places": places.collect::<Vec<_>>(),
        })
    }
}

/// The positions that have no reading, and the words that have only a guessed one.
pub fn unknown_words(chart: Chart<'_>) -> Vec<usize> {
    let (sentence, mut is_known) = (chart.sentence, vec![false; chart.last_vertex()]);
    let readings = || chart.edges().take_while(|edge| edge.is_initial()).filter(|edge| !edge.is_active());
    readings().for_each(|edge| is_known[edge.start()..edge.stop()].fill(true));
    // Marks and numbers are always guessed.
    for &position in sentence.unknown_words.iter().filter(|&&it| sentence.form(it).contains(char::is_alphabetic)) {
        is_known[position as usize] = false;
    }
    // A word may be listed only as a part of a phrase.
    readings().filter(|it| it.vertices().len() > 1).for_each(|it| is_known[it.start()..it.stop()].fill(true));
    (0..is_known.len()).filter(|&position| !is_known[position]).collect()
}
