//! Cuts an Apertium stream into sentences.

use std::io::Read;
use std::sync::Arc;

use super::tokens::{Token, first_token, parts};
use crate::source::{Diagnostic, Error, Source, TextReader};

/// A sentence ends at NUL, or after a `<sent>` other than `:` or `;` with the marks that follow it directly.
pub struct Splitter<R> {
    name: Arc<str>,
    reader: TextReader<R>,
    text: String,
    /// The first byte of `text` that is not handed out yet, and its place in the file.
    start: usize,
    line: usize,
    column: usize,
    has_ended: bool,
    failure: Option<Diagnostic>,
}

impl<R: Read> Splitter<R> {
    pub fn new(name: &str, reader: TextReader<R>) -> Splitter<R> {
        let (name, text) = (name.into(), String::new());
        Splitter { name, reader, text, start: 0, line: 1, column: 1, has_ended: false, failure: None }
    }

    /// The token `offset` bytes ahead, read from the file if it has not been.
    fn token_at(&mut self, offset: usize) -> Option<(Token, usize)> {
        loop {
            let token = first_token(&self.text[self.start + offset..], self.has_ended);
            if token.is_some() || self.has_ended {
                return token;
            }
            self.text.drain(..std::mem::take(&mut self.start));
            let more = self.reader.read_more(&mut self.text);
            self.has_ended = !matches!(more, Ok(true));
            self.failure = more.err().map(|error| Diagnostic::io("read", &self.name, &error));
        }
    }

    fn take(&mut self, length: usize) -> Source {
        let text = &self.text[self.start..self.start + length];
        let source = Source::new(self.name.clone(), text).starting_at(self.line, self.column);
        self.line += text.matches('\n').count();
        self.column = text.rfind('\n').map_or(self.column + text.chars().count(), |last| text[last..].chars().count());
        self.start += length;
        source
    }

    /// The length of the next sentence and whether it has a unit; `None` at the end.
    fn measure(&mut self) -> Option<(usize, bool)> {
        let (mut length, mut has_unit, mut has_stopped) = (0, false, false);
        while let Some((token, token_length)) = self.token_at(length) {
            let text = &self.text[self.start + length..][..token_length];
            let is_space = token == Token::Formatting || matches!(token, Token::Blank(c) if c.is_whitespace());
            match token {
                Token::Blank('\0') => return Some((length + token_length, has_unit)),
                _ if is_space && length == 0 => return Some((token_length, false)),
                _ if has_stopped && (is_space || !is_mark(token, text)) => break,
                Token::Unit | Token::UnclosedUnit => {
                    has_unit = true;
                    has_stopped |= text.contains("<sent>") && !text.starts_with("^:") && !text.starts_with("^;");
                }
                _ => {}
            }
            length += token_length;
        }
        (length > 0).then_some((length, has_unit))
    }
}

fn is_mark(token: Token, text: &str) -> bool {
    match token {
        Token::Unit => parts(text)
            .next()
            .and_then(|form| form.split('<').next())
            .is_some_and(|form| !form.contains(char::is_alphanumeric)),
        Token::Blank(character) => !character.is_alphanumeric(),
        _ => text == "[[/]]",
    }
}

impl<R: Read> Iterator for Splitter<R> {
    type Item = Result<Source, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while let Some((length, has_unit)) = self.measure() {
            let source = self.take(length);
            if has_unit {
                return Some(Ok(source));
            }
        }
        self.failure.take().map(|failure| Err(failure.into()))
    }
}
