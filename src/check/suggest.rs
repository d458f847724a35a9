//! Corrections, from what a triplet asks for and what the lexicon can inflect.

use std::ops::Range;

use crate::engine::Chart;
use crate::fs::{Content, Value};
use crate::grammar::CodeLine;
use crate::input::Sentence;
use crate::lexicon::{Lexicon, with_capital_of, with_small_initial};
use crate::symbol::Symbol;

const MOST_SUGGESTIONS: usize = 3;

/// Replacements for the text between `vertices`.
pub fn suggestions(chart: Chart<'_>, lexicon: &Lexicon, triplet: Value<'_>, vertices: Range<u32>) -> Vec<String> {
    let sentence = chart.sentence;
    let mut found = match (triplet.get("fix"), triplet.get("want")) {
        (Some(pieces), _) => Vec::from_iter(assemble(sentence, pieces, triplet.get("glue").is_some(), &vertices)),
        (None, Some(want)) => inflect_all(chart, lexicon, want, vertices.clone()),
        (None, None) => Vec::new(),
    };
    found.retain(|suggestion| {
        *suggestion != words(sentence, vertices.clone()) && *suggestion != forms(sentence, vertices.clone())
    });
    // The text that is replaced has whole tokens, so their other words must stay.
    let tokens = sentence.whole_tokens(vertices.clone());
    let (before, after) = (forms(sentence, tokens.start..vertices.start), forms(sentence, vertices.end..tokens.end));
    for suggestion in found.iter_mut().filter(|_| tokens != vertices) {
        *suggestion = format!("{before} {suggestion} {after}").trim().to_owned();
    }
    found
}

/// The text between two vertices, or the single words if that would cut a token.
fn words(sentence: &Sentence, vertices: Range<u32>) -> String {
    let is_whole = sentence.whole_tokens(vertices.clone()) == vertices;
    if is_whole { sentence.excerpt(vertices).to_owned() } else { forms(sentence, vertices) }
}

fn forms(sentence: &Sentence, vertices: Range<u32>) -> String {
    let positions = vertices.start..vertices.end.min(sentence.positions);
    positions.map(|position| sentence.form(position)).collect::<Vec<_>>().join(" ")
}

/// The pieces are words, and stretches of the sentence. A sentence's first capital stays first.
fn assemble(sentence: &Sentence, pieces: Value<'_>, is_glued: bool, vertices: &Range<u32>) -> Option<String> {
    let mut texts: Vec<String> = Vec::new();
    for (_, piece) in pieces.arcs() {
        let vertex = |attribute| piece.get(attribute)?.atom()?.parse::<u32>().ok();
        let text = match piece.atom() {
            Some(word) => word.into_owned(),
            None => words(sentence, vertex("start")?..vertex("stop")?),
        };
        let is_displaced = vertex("start") == Some(0) && !texts.is_empty() && !keeps_capital(sentence, 0);
        // `Haus` and `Tür` make `Haustür`.
        let is_inside_word = is_glued
            && text.contains(char::is_lowercase)
            && texts.last().is_some_and(|it| it.ends_with(char::is_lowercase));
        texts.push(if is_displaced || is_inside_word { with_small_initial(&text) } else { text });
    }
    let first_letter = sentence.excerpt(vertices.clone()).chars().next().filter(|_| vertices.start == 0);
    Some(with_capital_of(&String::from_iter(first_letter), &texts.join(if is_glued { "" } else { " " })))
}

/// Whether every lemma of a word has a capital, as a name's has.
fn keeps_capital(sentence: &Sentence, position: u32) -> bool {
    let mut own = sentence.readings.iter().filter(|reading| reading.vertices == (position..position + 1));
    own.all(|reading| sentence.lemma(reading).is_some_and(|lemma| lemma.starts_with(char::is_uppercase)))
}

fn inflect_all(chart: Chart<'_>, lexicon: &Lexicon, want: Value<'_>, vertices: Range<u32>) -> Vec<String> {
    let sentence = chart.sentence;
    let atom = |(attribute, value): (Symbol, Value<'_>)| {
        if let Content::Atom(atom) = value.content { Some((attribute, atom)) } else { None }
    };
    let want: Vec<(Symbol, Symbol)> = want.arcs().filter_map(atom).collect();
    let mut texts = vec![String::new()];
    let mut copied = sentence.bytes(vertices.clone()).start;
    for vertex in vertices.start..vertices.end.min(sentence.positions) {
        let word = sentence.words[vertex as usize].clone();
        // Two words of one token overlap in the text, and are written apart.
        let gap = sentence.text.get(copied..word.start).unwrap_or(" ");
        let forms = inflect(chart, lexicon, &want, vertex);
        texts = texts
            .iter()
            .flat_map(|text| forms.iter().map(move |form| format!("{text}{gap}{form}")))
            .take(MOST_SUGGESTIONS)
            .collect();
        copied = word.end;
    }
    texts
}

/// The forms of the word at `vertex` that have the wanted features, and otherwise its own.
fn inflect(chart: Chart<'_>, lexicon: &Lexicon, want: &[(Symbol, Symbol)], vertex: u32) -> Vec<String> {
    let (sentence, grammar) = (chart.sentence, chart.grammar);
    let word = sentence.form(vertex);
    let lines = |code: &str| grammar.code(code).into_iter().flat_map(|code| &code.lines);
    let value = |line: &CodeLine, attribute| {
        line.features.iter().find(|(own, _)| *own == attribute).and_then(|&(_, atom)| atom)
    };
    let has = |line: &CodeLine, attribute, atom| value(line, attribute).is_none_or(|own| own == atom);
    let is_wanted = |line: &CodeLine| want.iter().all(|&(attribute, atom)| has(line, attribute, atom));
    let is_concerned =
        |line: &CodeLine| want.iter().any(|(wanted, _)| line.features.iter().any(|(own, _)| own == wanted));

    let readings = sentence.readings.iter().filter(|reading| reading.vertices == (vertex..vertex + 1));
    let readings: Vec<_> = readings
        .flat_map(|reading| lines(sentence.name(reading.code)).map(move |line| (reading, line)))
        .filter(|(_, line)| is_concerned(line))
        .collect();
    if readings.is_empty()
        || readings.iter().any(|(_, line)| is_wanted(line) && want.iter().any(|&(name, _)| value(line, name).is_some()))
    {
        return vec![word.to_owned()];
    }
    let mut forms: Vec<String> = Vec::new();
    for &(reading, old) in &readings {
        let kept = old.features.iter().filter_map(|&(attribute, atom)| Some((attribute, atom?)));
        let kept: Vec<_> = kept.filter(|(attribute, _)| !want.iter().any(|(wanted, _)| wanted == attribute)).collect();
        let fits =
            |line: &CodeLine| is_wanted(line) && kept.iter().all(|&(attribute, atom)| has(line, attribute, atom));
        let mut candidates = sentence.lemma(reading).map(|lemma| lexicon.inflections(lemma)).unwrap_or_default();
        candidates.retain(|it| lines(&it.code).any(fits));
        // A form whose code has more readings is the less marked one.
        let most_lines = candidates.iter().map(|it| lines(&it.code).count()).max();
        for candidate in candidates.iter().filter(|it| Some(lines(&it.code).count()) == most_lines) {
            let form = with_capital_of(word, &candidate.form);
            if !forms.contains(&form) {
                forms.push(form);
            }
        }
    }
    forms
}
