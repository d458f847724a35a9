//! Corrections, from what a triplet asks for and what the lexicon can inflect.

use std::ops::Range;

use crate::engine::Chart;
use crate::fs::{Content, Value};
use crate::grammar::CodeLine;
use crate::input::lexicon::Lexicon;
use crate::symbol::Symbol;

const MOST_SUGGESTIONS: usize = 3;

/// Replacements for the words between `vertices`.
pub fn suggestions(chart: Chart<'_>, lexicon: &Lexicon, triplet: Value<'_>, vertices: Range<u32>) -> Vec<String> {
    let original = chart.sentence.excerpt(vertices.clone());
    let mut found = match (triplet.get("fix"), triplet.get("want")) {
        (Some(pieces), _) => Vec::from_iter(assemble(chart, pieces, triplet.get("glue").is_some(), &vertices)),
        (None, Some(want)) => inflect_all(chart, lexicon, want, vertices),
        (None, None) => Vec::new(),
    };
    found.retain(|suggestion| suggestion != original);
    found
}

fn with_capital_of(model: &str, word: &str) -> String {
    let mut letters = word.chars();
    match letters.next() {
        _ if model.chars().nth(1).is_some() && !model.contains(char::is_lowercase) => word.to_uppercase(),
        Some(first) if model.starts_with(char::is_uppercase) => first.to_uppercase().chain(letters).collect(),
        _ => word.to_owned(),
    }
}

/// The pieces are words, and stretches of the sentence. A sentence's first capital stays first.
fn assemble(chart: Chart<'_>, pieces: Value<'_>, glued: bool, vertices: &Range<u32>) -> Option<String> {
    let mut texts = Vec::new();
    for (_, piece) in pieces.arcs() {
        let vertex = |attribute| piece.get(attribute)?.atom()?.parse::<u32>().ok();
        let text = piece.atom().or_else(|| Some(chart.sentence.excerpt(vertex("start")?..vertex("stop")?).into()))?;
        let mut letters = text.chars();
        let is_displaced = vertex("start") == Some(0) && !texts.is_empty();
        texts.push(if is_displaced {
            letters.next()?.to_lowercase().chain(letters).collect()
        } else {
            text.into_owned()
        });
    }
    let first_letter = chart.sentence.excerpt(vertices.clone()).chars().next().filter(|_| vertices.start == 0);
    Some(with_capital_of(&String::from_iter(first_letter), &texts.join(if glued { "" } else { " " })))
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
        let gap = sentence.text.get(copied..word.start).unwrap_or("");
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
    let word = sentence.excerpt(vertex..vertex + 1);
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
        candidates.retain(|(_, code)| lines(code).any(fits));
        // A form whose code has more readings is the less marked one.
        let most_lines = candidates.iter().map(|(_, code)| lines(code).count()).max();
        for (form, _) in candidates.iter().filter(|(_, code)| Some(lines(code).count()) == most_lines) {
            let form = with_capital_of(word, form);
            forms.extend((!forms.contains(&form)).then_some(form));
        }
    }
    forms
}
