//! Cuts text into words and marks. The text has its names masked.

use std::ops::Range;

use super::dots::Dot;
use super::{TextRules, spelling};
use crate::document::NAME_MASK;

/// How many parts of one abbreviation may have a capital after a small letter and a dot.
const MOST_CAPITAL_PARTS: usize = 3;
const CLITIC_MARKS: [char; 3] = ['\'', '’', '-'];
/// In bytes.
const LONGEST_WITH_CLITICS: usize = 80;

pub struct Token {
    pub range: Range<usize>,
    /// A stop, or an abbreviation whose dot is the stop too.
    pub ends_sentence: bool,
}

/// Characters that typesetting puts inside words.
pub fn is_typographic(character: char) -> bool {
    matches!(character, '’' | '\u{ad}' | '\u{200b}' | '\u{200c}' | '\u{200d}' | '\u{2060}' | '\u{feff}')
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || (character != '’' && is_typographic(character))
}

pub fn is_stop(character: char) -> bool {
    matches!(character, '.' | '!' | '?' | '…' | '؟' | '।' | '。' | '！' | '？')
}

/// `l` of `l'`, and `il` of `-il`. `None` if the form has no such mark.
pub fn without_clitic_mark(form: &str) -> Option<&str> {
    form.strip_suffix('\'').or(form.strip_prefix(['\'', '-']))
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == NAME_MASK
}

impl TextRules<'_> {
    pub(super) fn tokens(self, text: &str) -> impl Iterator<Item = Token> {
        let mut end = 0;
        std::iter::from_fn(move || {
            let token = self.token_at(text, end + text[end..].find(|c| !is_blank(c))?);
            end = token.range.end;
            Some(token)
        })
    }

    fn token_at(self, text: &str, start: usize) -> Token {
        let token = |length: usize, ends_sentence| Token { range: start..start + length, ends_sentence };
        let rest = &text[start..];
        let first = rest.chars().next().unwrap_or(' ');
        if is_stop(first) {
            return token(rest.find(|c| c != first).unwrap_or(rest.len()), true);
        }
        if let Some(length) = self.conventions.clitics.then(|| self.length_by_clitics(text, start)).flatten() {
            return token(length, false);
        }
        if !is_in_word(first) {
            return token(self.listed_with_sign(rest).unwrap_or(first.len_utf8()), false);
        }
        let length = self.with_capital_parts(rest, word_length(rest));
        let after = &rest[length..];
        if after.starts_with('.') && !after.starts_with("..") {
            return match self.dot_after(text, start..start + length) {
                Dot::FullStop => token(length, false),
                dot => token(length + 1, dot == Dot::InLastWord),
            };
        }
        // A soft hyphen at a line end must stay, for the word to be rejoined.
        let is_broken = after.strip_prefix('\u{ad}').is_some_and(|rest| rest.is_empty() || rest.starts_with('\n'));
        let hyphen = after.chars().next().filter(|&next| next == '-' || is_broken);
        token(length + hyphen.map_or(0, char::len_utf8), false)
    }

    /// The length of the token at `start`, if it is a clitic or a clitic follows it: `l'`, `a` and `-t-il` in `l'a-t-il`.
    fn length_by_clitics(self, text: &str, start: usize) -> Option<usize> {
        let rest = &text[start..];
        let is_listed = |word: &str| self.lexicon.is_listed(&spelling(word));
        // Clitics are short, and a long word with many marks must not be read again for each.
        let near = &rest[..rest.floor_char_boundary(LONGEST_WITH_CLITICS)];
        let word = &near[..word_length(near)];
        let marks = word.match_indices(CLITIC_MARKS).map(|(at, mark)| (at, at + mark.len()));
        if rest.starts_with(CLITIC_MARKS) {
            let mut ends = [word.len()].into_iter().chain(marks.rev().map(|(at, _)| at));
            return ends
                .find(|&end| end > 1 && is_listed(&word[..end]))
                .filter(|_| text[..start].ends_with(is_in_word));
        }
        if !word.contains(CLITIC_MARKS) || is_listed(word) {
            return None;
        }
        let is_elided = |end: usize| !word[..end].ends_with('-') && is_listed(&word[..end]);
        let is_enclitic = |at: usize| is_listed(&word[at..]);
        marks
            .clone()
            .map(|(_, end)| end)
            .find(|&end| is_elided(end))
            .or(marks.map(|(at, _)| at).find(|&at| is_enclitic(at)))
    }

    /// A capital after a dot starts a new word, except in a listed abbreviation such as `f.Kr.`.
    fn with_capital_parts(self, text: &str, length: usize) -> usize {
        let with_next_part = |&length: &usize| {
            let part = text[length..].strip_prefix('.').filter(|part| part.starts_with(char::is_uppercase))?;
            Some(length + 1 + word_length(part))
        };
        let longer = std::iter::successors(with_next_part(&length), with_next_part).take(MOST_CAPITAL_PARTS);
        longer.filter(|&length| self.is_abbreviation(&format!("{}.", &text[..length]))).last().unwrap_or(length)
    }

    /// The length of a listed word that starts with a sign, such as `#metoo`.
    fn listed_with_sign(self, text: &str) -> Option<usize> {
        let word = text.strip_prefix(['#', '@', '%']).filter(|word| word.starts_with(char::is_alphanumeric))?;
        Some(1 + word_length(word)).filter(|&length| self.lexicon.is_listed(&text[..length]))
    }
}

/// Without a dot or a hyphen at the end.
fn word_length(text: &str) -> usize {
    let plain = text.bytes().position(|byte| !byte.is_ascii_alphanumeric()).unwrap_or(text.len());
    if text[plain..].starts_with(' ') {
        return plain;
    }
    let mut characters = text[plain..].char_indices().peekable();
    let mut previous = text[..plain].chars().next_back().unwrap_or(' ');
    while let Some((at, character)) = characters.next() {
        if !is_in_word(character) {
            let next = characters.peek().map_or(' ', |&(_, next)| next);
            let is_inside = match character {
                ',' => previous.is_ascii_digit() && next.is_ascii_digit(),
                // `slut.Nästa` lacks a space, but `t.ex.` and `U.S.A.` do not.
                '.' if previous.is_lowercase() || previous == NAME_MASK => {
                    next.is_alphanumeric() && !next.is_uppercase()
                }
                '.' | '-' | '\'' | ':' | '/' | '_' | '@' | '&' => is_in_word(next),
                _ => is_typographic(character) && is_in_word(next),
            };
            if !is_inside {
                return plain + at;
            }
        }
        previous = character;
    }
    text.len()
}
