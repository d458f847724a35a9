//! Reads one code string.

use std::ops::Range;

use logos::Logos;

use super::code_string_parser::SentenceParser;
use super::expected::Unexpected;
use crate::source::{Diagnostic, Source};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(subpattern plain = r"[^\s()\[\],\\:][^\s()\[\],\\]*")]
#[logos(skip r"\s+")]
pub enum Token {
    #[regex(r"([^\s()\[\],\\]|\\.)+", priority = 1)]
    Name,
    #[token("(")]
    Open,
    #[token("#(")]
    OpenLemma,
    /// `#(LEMMA CODE)` in its plainest form. Most readings are like this, and one token is quicker to parse than four.
    #[regex(r"#\((?&plain) (?&plain)\)")]
    PlainReading,
    #[token(")")]
    Close,
    #[token("[")]
    OpenPair,
    #[token("]")]
    ClosePair,
    #[token(",")]
    Comma,
    #[token("*")]
    Star,
    #[token(":PHRASE")]
    Phrase,
    Invalid,
}

/// A parsed code string. Names are ranges of its text.
#[derive(Default)]
pub struct CodeString {
    pub positions: u32,
    /// In the order that their edges enter the chart.
    pub readings: Vec<Reading>,
    /// The pairs of all readings, each before those inside it.
    pub pairs: Vec<Pair>,
    /// The first reading of the position being read.
    position_start: usize,
    phrase: Option<Range<usize>>,
    depth: u32,
}

pub struct Reading {
    pub vertices: Range<u32>,
    /// A word inside a `:PHRASE`.
    pub in_phrase: bool,
    pub code: Range<usize>,
    pub lemma: Option<Range<usize>>,
    pub pairs: Range<usize>,
}

pub struct Pair {
    pub depth: u32,
    pub attribute: Range<usize>,
    pub atom: Option<Range<usize>>,
}

impl CodeString {
    pub fn parse(source: &Source) -> Result<CodeString, Diagnostic> {
        let mut build = CodeString { readings: Vec::with_capacity(32), ..CodeString::default() };
        let tokens = (Token::lexer(&source.text).spanned())
            .map(|(token, range)| Ok((range.start, token.unwrap_or(Token::Invalid), range.end)));
        match SentenceParser::new().parse(&source.text, &mut build, tokens) {
            Ok(()) => Ok(build),
            Err(error) => Err(explain(source, &as_written(Unexpected::new(error)), &build)),
        }
    }

    pub(super) fn reading(&mut self, code: Range<usize>, lemma: Option<Range<usize>>) {
        let pairs = self.readings.last().map_or(0, |last| last.pairs.end)..self.pairs.len();
        let vertices = self.positions..self.positions + 1;
        self.readings.push(Reading { vertices, in_phrase: self.phrase.is_some(), code, lemma, pairs });
    }

    pub(super) fn plain_reading(&mut self, text: &str, token: Range<usize>) {
        let inside = token.start + "#(".len()..token.end - ")".len();
        let lemma_length = text.as_bytes()[inside.clone()].iter().rposition(|&byte| byte == b' ');
        let space = inside.start + lemma_length.expect("the token has a space");
        self.reading(space + 1..inside.end, Some(inside.start..space));
    }

    pub(super) fn end_position(&mut self) {
        self.positions += 1;
        self.position_start = self.readings.len();
    }

    pub(super) fn begin_phrase(&mut self) {
        self.phrase = Some(self.position_start..self.readings.len());
    }

    pub(super) fn end_phrase(&mut self) {
        for reading in &mut self.readings[self.phrase.take().unwrap_or_default()] {
            reading.vertices.end = self.positions;
        }
    }

    pub(super) fn begin_pair(&mut self, attribute: Range<usize>) {
        self.pairs.push(Pair { depth: self.depth, attribute, atom: None });
        self.depth += 1;
    }

    pub(super) fn end_pair(&mut self, atom: Option<Range<usize>>) {
        self.depth -= 1;
        if let (Some(last), Some(_)) = (self.pairs.last_mut(), &atom) {
            last.atom = atom;
        }
    }
}

/// To its writer, a plain reading starts with `#(` like any other.
fn as_written(mut fault: Unexpected<Token>) -> Unexpected<Token> {
    if fault.token == Some(Token::PlainReading) {
        (fault.token, fault.range.end) = (Some(Token::OpenLemma), fault.range.start + "#(".len());
    }
    fault.without("a plain reading")
}

fn explain(source: &Source, fault: &Unexpected<Token>, so_far: &CodeString) -> Diagnostic {
    let choices = if fault.expects("a name") {
        fault.choices().replace(" or `*`", "").replace(", `*`", "")
    } else {
        fault.choices()
    };
    let diagnostic = fault.diagnostic(source, &choices, "the end of the sentence");
    match fault.token {
        Some(Token::Invalid) => source.error(fault.range.clone(), "`\\` at the end of a line quotes nothing"),
        Some(Token::Phrase) if so_far.phrase.is_some() => {
            source.error(fault.range.clone(), "a `:PHRASE` cannot stand inside another")
        }
        None => {
            diagnostic.hint(format!("the sentence that starts on line {} lacks a closing bracket", source.first_line))
        }
        Some(Token::OpenPair) if fault.expects(",") => diagnostic.hint("pairs are separated by `,`"),
        Some(Token::Name) if fault.expects("(") => {
            diagnostic.hint("a sentence and each of its positions have parentheses: `((CODE) #(LEMMA CODE))`")
        }
        _ => diagnostic,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each reading's lemma and code, or the message.
    fn read(text: &str) -> Result<Vec<(&str, &str)>, String> {
        let parsed = CodeString::parse(&Source::from_text("test", text)).map_err(|it| it.message().to_owned())?;
        Ok(parsed.readings.into_iter().map(|it| (&text[it.lemma.unwrap_or_default()], &text[it.code])).collect())
    }

    #[test]
    fn a_plain_reading_is_read_like_one_with_more_space() {
        assert_eq!(read("(#(FÖR.AB ABG) (#(* #) X))"), Ok(vec![("FÖR.AB", "ABG"), ("*", "#"), ("", "X")]));
        for text in
            ["#(a B)", "(#(a B) #(a :PHRASE))", "((X [* #(a B)]))", "(#(a B) ,)", "(#(a B)) #(a B)", "(#(a B C))"]
        {
            assert_eq!(read(text), read(&text.replace("#(a ", "#( a  ")), "{text}");
        }
    }
}
