//! The parts of an Apertium stream: units, formatting in brackets, and single characters between them.

use crate::lexicon::apertium::find_unquoted;

#[derive(Clone, Copy, PartialEq)]
pub enum Token {
    /// `^...$`.
    Unit,
    /// A `^` that no `$` closes on its line.
    UnclosedUnit,
    /// `[...]`, which may hold `^` and `$`.
    Formatting,
    /// `[[...]]`, which belongs to a word and parts nothing.
    WordFormatting,
    Blank(char),
}

/// The first token and its length. `None` if the text is empty, or if more text could change the answer.
pub fn first_token(text: &str, is_whole: bool) -> Option<(Token, usize)> {
    let mut characters = text.chars();
    let first = characters.next()?;
    let (closed, unclosed, opening, ends) = match first {
        '\\' => {
            return match characters.next() {
                Some(quoted) => Some((Token::Blank(quoted), 1 + quoted.len_utf8())),
                None => is_whole.then_some((Token::Blank(first), 1)),
            };
        }
        '^' => (Token::Unit, Token::UnclosedUnit, 1, "$^\n\0"),
        '[' if text.starts_with("[[") => (Token::WordFormatting, Token::Blank(first), 2, "][\0"),
        '[' => (Token::Formatting, Token::Blank(first), 1, "][\0"),
        _ => return Some((Token::Blank(first), first.len_utf8())),
    };
    match find_unquoted(&text[opening..], ends).map(|end| opening + end) {
        Some(end) if opening == 2 && text[end..].starts_with("]]") => Some((closed, end + 2)),
        Some(end) if opening == 1 && text[end..].starts_with(&ends[..1]) => Some((closed, end + 1)),
        Some(_) => Some((unclosed, 1)),
        None => is_whole.then_some((unclosed, 1)),
    }
}

/// Each token with its bytes. Unless the text `is_whole`, they stop before one that may be unfinished.
pub fn tokens(text: &str, is_whole: bool) -> impl Iterator<Item = (Token, std::ops::Range<usize>)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let (token, length) = first_token(&text[at..], is_whole)?;
        at += length;
        Some((token, at - length..at))
    })
}

/// What a unit has between its slashes: a form and its readings, or one reading alone.
pub fn parts(unit: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(&unit[1..unit.len() - 1]);
    std::iter::from_fn(move || {
        let text = rest?;
        let end = find_unquoted(text, "/");
        rest = end.map(|end| &text[end + 1..]);
        Some(&text[..end.unwrap_or(text.len())])
    })
}
