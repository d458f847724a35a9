//! Cuts a sentence into words and marks, as ranges of its text.

use std::ops::Range;

use crate::input::lexicon::Lexicon;

/// Characters that typesetting puts inside words.
pub fn is_typographic(character: char) -> bool {
    matches!(character, '’' | '\u{ad}' | '\u{200b}' | '\u{200c}' | '\u{200d}' | '\u{2060}' | '\u{feff}')
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || (character != '’' && is_typographic(character))
}

pub fn split(text: &str, lexicon: &Lexicon) -> Vec<Range<usize>> {
    let mut ranges = Vec::with_capacity(32);
    ranges.extend(tokens(text, lexicon));
    ranges
}

pub fn tokens<'a>(text: &'a str, lexicon: &'a Lexicon) -> impl Iterator<Item = Range<usize>> + 'a {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + text[end..].find(|c| !is_blank(c))?;
        end = start + token_length(&text[start..], lexicon);
        Some(start..end)
    })
}

pub fn is_stop(character: char) -> bool {
    matches!(character, '.' | '!' | '?' | '…')
}

fn token_length(text: &str, lexicon: &Lexicon) -> usize {
    let mut characters = text.char_indices().peekable();
    let mut previous = characters.next().map_or(' ', |(_, first)| first);
    if !previous.is_alphanumeric() {
        return if is_stop(previous) {
            text.find(|c| c != previous).unwrap_or(text.len())
        } else {
            previous.len_utf8()
        };
    }
    while let Some((at, character)) = characters.next() {
        if !character.is_alphanumeric() {
            let next = characters.peek().map_or(' ', |&(_, next)| next);
            let is_inside = match character {
                ',' => previous.is_ascii_digit() && next.is_ascii_digit(),
                // `slut.Nästa` lacks a space, but `t.ex.` and `U.S.A.` do not.
                '.' => next.is_alphanumeric() && !(previous.is_lowercase() && next.is_uppercase()),
                '-' | '\'' | ':' | '/' | '_' | '@' | '&' => next.is_alphanumeric(),
                _ => is_typographic(character) && next.is_alphanumeric(),
            };
            if !is_inside {
                let is_own = character == '-'
                    || (character == '.' && next != '.' && owns_dot(&text[..at], &text[at + 1..], lexicon));
                return at + usize::from(is_own);
            }
        }
        previous = character;
    }
    text.len()
}

/// Whether the dot after `word` belongs to it, and so ends no sentence.
fn owns_dot(word: &str, after: &str, lexicon: &Lexicon) -> bool {
    let is_initial = word.chars().count() == 1 && word.starts_with(char::is_uppercase);
    let is_dotted =
        word.contains('.') && word.split('.').all(|part| part.len() <= 3 && part.starts_with(char::is_alphabetic));
    let goes_on = after.trim_start().starts_with(|c: char| c.is_lowercase() || c == ',');
    is_initial || is_dotted || lexicon.is_listed(&format!("{word}.")) || (goes_on && !lexicon.is_listed(word))
}
