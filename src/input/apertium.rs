//! Apertium's stream format: `^form/lemma<tag><tag>/lemma<tag>$`, with blanks between the units.

use std::collections::VecDeque;
use std::io::Read;

use super::Sentence;
use super::lexicon::{Analysis, Lexicon};
use super::tagged::TaggedWord;
use super::tags::TagMap;
use crate::source::{Error, Lines, Source};
use crate::syntax::unescape;

pub fn looks_like(start: &str) -> bool {
    let unit = find(start, "^").and_then(|open| Some(&start[open..open + find(&start[open..], "$")?]));
    unit.is_some_and(|unit| unit.ends_with('>') || unit.contains("/*"))
}

/// The first of `wanted` that no `\` quotes.
fn find(text: &str, wanted: &str) -> Option<usize> {
    let mut is_quoted = false;
    text.bytes().position(|byte| {
        let was_quoted = std::mem::replace(&mut is_quoted, false);
        is_quoted = byte == b'\\' && !was_quoted;
        !was_quoted && wanted.as_bytes().contains(&byte)
    })
}

fn split<'a>(text: &'a str, separator: &'a str) -> impl Iterator<Item = &'a str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let end = find(text, separator);
        rest = end.map(|end| &text[end + 1..]);
        Some(&text[..end.unwrap_or(text.len())])
    })
}

/// The lemma and the tags of a reading. Parts joined by `+` are a compound, with the last one's tags.
pub fn reading(text: &str) -> (String, Vec<&str>) {
    let (mut lemma, mut tags) = (String::new(), Vec::new());
    let mut rest = text;
    while let Some((open, close)) = find(rest, "<").and_then(|open| Some((open, open + rest[open..].find('>')?))) {
        if open > 0 {
            tags.clear();
            lemma += &unescape(if lemma.is_empty() { &rest[..open] } else { rest[..open].trim_start_matches('+') });
        }
        tags.push(&rest[open + 1..close]);
        rest = &rest[close + 1..];
    }
    // What follows `#` is the uninflected end of a multiword.
    (lemma + &unescape(rest.trim_start_matches('#')), tags)
}

/// A sentence ends after a unit with the tag `sent`, other than a colon or a semicolon.
pub fn sentences<R: Read>(mut lines: Lines<R>) -> impl Iterator<Item = Result<Source, Error>> {
    let mut ready = VecDeque::new();
    let mut open: Option<Source> = None;
    std::iter::from_fn(move || {
        while ready.is_empty() {
            let line = match lines.next() {
                Some(Ok(line)) => line,
                Some(Err(error)) => return Some(Err(error.into())),
                None => return open.take().map(Ok),
            };
            let mut column = 1;
            for piece in pieces(&line.text) {
                match (&mut open, find(piece, "^")) {
                    (Some(open), _) => open.text += piece,
                    (None, Some(start)) => {
                        let source = Source::new(line.name.clone(), &piece[start..]);
                        open = Some(source.starting_at(line.first_line, column + piece[..start].chars().count()));
                    }
                    (None, None) => {}
                }
                column += piece.chars().count();
                ready.extend(
                    open.take_if(|_| piece.contains("<sent>") && !piece.contains("^:") && !piece.contains("^;")),
                );
            }
            open.iter_mut().for_each(|open| open.text.push('\n'));
        }
        ready.pop_front().map(Ok)
    })
}

/// Each piece ends with a unit, but for the last. Two full stops in a row stay together.
fn pieces(line: &str) -> impl Iterator<Item = &str> {
    let mut rest = line;
    std::iter::from_fn(move || {
        let mut end = find(rest, "$").map_or(rest.len(), |end| end + 1);
        while rest[..end].contains("<sent>") && rest[end..].starts_with("^.") {
            end += find(&rest[end..], "$").map_or(rest.len() - end, |more| more + 1);
        }
        let piece;
        (piece, rest) = rest.split_at(end);
        (!piece.is_empty()).then_some(piece)
    })
}

pub fn sentence(source: Source, tags: &TagMap, lexicon: &Lexicon) -> Result<Sentence, Error> {
    let (mut text, mut words) = (String::new(), Vec::new());
    let mut at = 0;
    while let Some(open) = find(&source.text[at..], "^").map(|open| at + open) {
        text += &blank(&source.text[at..open]);
        let close = find(&source.text[open + 1..], "^$").map(|close| open + 1 + close);
        let Some(close) = close.filter(|&close| source.text[close..].starts_with('$')) else {
            return Err(source.error(open..open + 1, "this unit has no closing `$`").into());
        };
        let parts: Vec<&str> = split(&source.text[open + 1..close], "/").collect();
        // After tagging, a unit may be a single reading without its form.
        let form = reading(parts[0]).0;
        let mut analyses = Vec::new();
        for (lemma, own_tags) in parts.iter().map(|part| reading(part)).filter(|(_, tags)| !tags.is_empty()) {
            let lemma = if own_tags.contains(&"np") { lemma } else { lemma.to_lowercase() };
            analyses.extend(tags.word_codes(&own_tags).map(|code| Analysis { lemma: lemma.clone(), code }));
        }
        text += &form;
        words.push(TaggedWord { text: text.len() - form.len()..text.len(), form, origin: open..close + 1, analyses });
        at = close + 1;
    }
    Ok(Sentence::from_tagged(source, text, &words, lexicon))
}

/// What stands between two units, with a space for formatting in brackets.
fn blank(text: &str) -> String {
    let outside = split(text, "[")
        .enumerate()
        .map(|(index, part)| if index == 0 { part } else { split(part, "]").last().unwrap_or("") });
    let joined = unescape(&outside.collect::<Vec<_>>().join(" ")).replace('\n', " ");
    if joined.trim().is_empty() { joined.chars().take(1).collect() } else { joined }
}
