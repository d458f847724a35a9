//! The tokens of instructions as the rule parser is given them, with two that the lexer does not make.
//!
//! `End` follows each instruction, so that one run of the parser can take many. `ShortPath` stands for the four
//! tokens of a path such as `<* case>`, which are a quarter of all in a grammar. No message tells of either.

use std::convert::Infallible;

use lalrpop_util::ParseError;

use super::rule_lexer::{Spanned, Token};

type Fault = ParseError<usize, Token, Infallible>;

/// What the parser calls the two.
const TERMINALS: [&str; 2] = ["the end", "a short path"];

/// How far it is from the start of a short path to its name.
pub const BEFORE_NAME: usize = "<* ".len();

pub fn feed<'a>(mut instructions: impl Iterator<Item = &'a [Spanned]>) -> impl Iterator<Item = Spanned> {
    let (mut tokens, mut end): (&[Spanned], _) = (&[], None);
    std::iter::from_fn(move || {
        if tokens.is_empty() {
            if let Some(end) = end.take() {
                return Some((end, Token::End, end));
            }
            tokens = instructions.next()?;
            end = tokens.last().map(|&(_, _, end)| end);
        }
        let token;
        (token, tokens) = split_first(tokens)?;
        Some(token)
    })
}

/// A short path is written in just one way, so that its parts can be found from its span.
#[inline]
fn split_first(tokens: &[Spanned]) -> Option<(Spanned, &[Spanned])> {
    use Token::*;
    let (&first, rest) = tokens.split_first()?;
    if let (start, OpenPath, after_bracket) = first
        && let [(root, Ampersand | Star, _), (name, Name, after_name), (_, ClosePath, end), ref rest @ ..] = *rest
        && (root, name, end) == (after_bracket, start + BEFORE_NAME, after_name + 1)
    {
        return Some(((start, ShortPath, end), rest));
    }
    Some((first, rest))
}

/// The fault in terms of the lexer's tokens.
pub fn as_written(fault: Fault) -> Fault {
    let ParseError::UnrecognizedToken { token, mut expected } = fault else { return fault };
    expected.retain(|terminal| !TERMINALS.contains(&terminal.trim_matches('"')));
    match token {
        (location, Token::End, _) => ParseError::UnrecognizedEof { location, expected },
        (start, Token::ShortPath, _) => {
            ParseError::UnrecognizedToken { token: (start, Token::OpenPath, start + 1), expected }
        }
        _ => ParseError::UnrecognizedToken { token, expected },
    }
}
