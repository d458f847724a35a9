//! Cuts a stream of code strings into sentences, and finds its feet again after a bad one.

use std::io::Read;
use std::sync::Arc;

use super::Sentence;
use crate::source::{Diagnostic, Error, Source, TextReader, count_line_ends};

/// The deepest parentheses of a sentence: itself, a phrase, its words, a word, a lemma.
const DEEPEST: usize = 5;
/// How far an unclosed sentence is followed past a line that could start the next one.
const LOOKAHEAD: usize = 1 << 20;

/// The sentences of a file of code strings, read as they are needed.
///
/// A malformed sentence gives one error, and the sentences after it are still read.
///
/// ```
/// let file = "((AL) (NN))\n((AL) (NN)\n((VB))\n";
/// let sentences: Vec<_> = ucp::CodeStrings::new("corpus.input", file.as_bytes()).collect();
/// assert!(matches!(sentences[..], [Ok(_), Err(_), Ok(_)]));
/// ```
pub struct CodeStrings<R> {
    splitter: Splitter<R>,
    read: u64,
}

impl<R: Read> CodeStrings<R> {
    /// `name` is what diagnostics call the file.
    pub fn new(name: &str, input: R) -> CodeStrings<R> {
        CodeStrings { splitter: Splitter::new(name, TextReader::new(input)), read: 0 }
    }
}

impl<R: Read> Iterator for CodeStrings<R> {
    type Item = Result<Sentence, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let sentence = self.splitter.next()?.and_then(|source| Sentence::from_code_source(source.composed()));
        self.read += 1;
        Some(sentence.map(|sentence| sentence.numbered(self.read)))
    }
}

/// Gives the text of each sentence.
pub struct Splitter<R> {
    name: Arc<str>,
    reader: TextReader<R>,
    text: String,
    /// The first byte of `text` that is not handed out yet, and its place in the file.
    start: usize,
    line: usize,
    column: usize,
    ended: bool,
    failure: Option<Error>,
}

impl<R: Read> Splitter<R> {
    pub fn new(name: &str, reader: TextReader<R>) -> Splitter<R> {
        Splitter {
            name: name.into(),
            reader,
            text: String::new(),
            start: 0,
            line: 1,
            column: 1,
            ended: false,
            failure: None,
        }
    }

    /// The byte `offset` bytes ahead, read from the file if it has not been.
    #[inline]
    fn peek(&mut self, offset: usize) -> Option<u8> {
        loop {
            match self.text.as_bytes().get(self.start + offset) {
                None if !self.ended => self.read_more(),
                byte => return byte.copied(),
            }
        }
    }

    fn read_more(&mut self) {
        self.text.drain(..self.start);
        self.start = 0;
        self.ended = !self.reader.read_more(&mut self.text).unwrap_or_else(|error| {
            self.failure = Some(Diagnostic::io("read", &self.name, &error).into());
            false
        });
    }

    fn consume(&mut self, length: usize) -> &str {
        let taken = &self.text[self.start..self.start + length];
        self.start += length;
        match taken.rfind('\n') {
            Some(last) => {
                self.line += count_line_ends(taken);
                self.column = taken[last..].chars().count();
            }
            None => self.column += taken.chars().count(),
        }
        taken
    }

    fn line_end(&mut self, mut offset: usize) -> usize {
        while self.peek(offset).is_some_and(|byte| byte != b'\n') {
            offset += 1;
        }
        offset
    }

    /// Skips blanks and comments; returns the first byte after them.
    fn skip_to_sentence(&mut self) -> Option<u8> {
        loop {
            let byte = self.peek(0)?;
            let character = self.text[self.start..].chars().next()?;
            let length = match byte {
                _ if character.is_whitespace() => character.len_utf8(),
                b';' => self.line_end(0),
                b'#' if self.peek(1) != Some(b'(') => self.line_end(0),
                _ => return Some(byte),
            };
            self.consume(length);
        }
    }

    /// The length of the sentence that starts here, if it is sound, has no `\`, and has been read from the file.
    fn sound_length(&self) -> Option<usize> {
        let ahead = &self.text.as_bytes()[self.start..];
        let ahead = &ahead[..ahead.len().min(LOOKAHEAD)];
        let (mut length, mut depth) = (0, 0);
        loop {
            while !matches!(ahead.get(length)?, b'(' | b')') {
                length += 1;
            }
            length += 1;
            if ahead[length - 1] == b'(' {
                depth += 1;
                if depth > DEEPEST || (depth == 2 && ahead.get(length) == Some(&b'(')) {
                    return None;
                }
            } else if depth > 1 {
                depth -= 1;
            } else {
                return (!ahead[..length].contains(&b'\\')).then(|| self.with_surplus_parentheses(length));
            }
        }
    }

    /// The length of the sentence that starts here. One whose parentheses never close ends
    /// before the first line that starts with `(` no further right than it did itself.
    fn sentence_length(&mut self, mut depth: usize) -> usize {
        let (mut offset, mut malformed) = (0, false);
        let mut next_sentence = None;
        loop {
            let ahead = self.text.as_bytes().get(self.start + offset..).unwrap_or_default();
            offset += ahead.iter().position(|byte| matches!(byte, b'(' | b')' | b'\\' | b'\n')).unwrap_or(ahead.len());
            let Some(byte) = self.peek(offset) else { break };
            offset += 1;
            match byte {
                b'\\' if self.peek(offset).is_some_and(|quoted| quoted != b'\n') => offset += 1,
                b'(' => {
                    depth += 1;
                    // No position starts with two parentheses, but a sentence does.
                    malformed |= depth > DEEPEST || (depth == 2 && self.peek(offset) == Some(b'('));
                    if let (true, Some(cut)) = (malformed, next_sentence) {
                        return cut;
                    }
                }
                b')' if depth == 1 => return self.with_surplus_parentheses(offset),
                b')' => depth -= 1,
                b'\n' => match next_sentence {
                    None if self.could_start_sentence(offset) => next_sentence = Some(offset),
                    Some(cut) if offset - cut > LOOKAHEAD => return cut,
                    _ => {}
                },
                _ => {}
            }
        }
        next_sentence.unwrap_or(offset)
    }

    /// Whether the parenthesis ahead has a position after it, and not a code.
    fn opens_sentence(&mut self) -> bool {
        let next =
            (1..).map(|offset| self.peek(offset)).find(|byte| !byte.is_some_and(|byte| byte.is_ascii_whitespace()));
        !next.flatten().is_some_and(|byte| byte.is_ascii_alphanumeric() || byte == b':')
    }

    fn could_start_sentence(&mut self, line_start: usize) -> bool {
        let indent = (0..self.column).find(|&ahead| !matches!(self.peek(line_start + ahead), Some(b' ' | b'\t')));
        indent.is_some_and(|indent| self.peek(line_start + indent) == Some(b'('))
    }

    /// A sentence that closed too early takes the rest of its line, so that it is one fault.
    fn with_surplus_parentheses(&self, length: usize) -> usize {
        let rest = &self.text[self.start + length..];
        if rest.starts_with('\n') {
            return length;
        }
        let mut ahead = rest.trim_start_matches([' ', '\t']).chars();
        let sentence_follows =
            ahead.next() == Some('(') && ahead.find(|c| *c != ' ').is_none_or(|c| "(#)\n".contains(c));
        let line = if sentence_follows { "" } else { rest.split('\n').next().unwrap_or(rest) };
        let is_comment = line.trim_start().starts_with([';', '#']) && !line.trim_start().starts_with("#(");
        if !is_comment && line.matches(')').count() > line.matches('(').count() { length + line.len() } else { length }
    }
}

impl<R: Read> Iterator for Splitter<R> {
    type Item = Result<Source, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let length = match self.skip_to_sentence() {
            None => return self.failure.take().map(Err),
            Some(b'(') if self.opens_sentence() => self.sound_length().unwrap_or_else(|| self.sentence_length(0)),
            // A position, so the sentence lacks its first parenthesis.
            Some(b'(' | b'#') => self.sentence_length(1),
            Some(_) => self.line_end(0),
        };
        let (name, line, column) = (self.name.clone(), self.line, self.column);
        Some(Ok(Source::new(name, self.consume(length)).starting_at(line, column)))
    }
}
