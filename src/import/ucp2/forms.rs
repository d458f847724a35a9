//! Cuts a UCP2 file into its Lisp forms, their tokens, and the comments between them.

use std::ops::Range;

use crate::source::{Diagnostic, Source};
use crate::syntax::rule_lexer::{Token, tokens};
use crate::syntax::unescape;

/// A token of the rule language, or else a comment.
#[derive(Clone)]
pub struct Part {
    pub token: Option<Token>,
    pub range: Range<usize>,
}

pub enum Piece {
    Comment(Range<usize>),
    /// `head` is the name and any filter. Comments stand among the tokens.
    Rule {
        range: Range<usize>,
        head: Vec<Part>,
        body: Vec<Part>,
    },
    Load {
        range: Range<usize>,
        name: String,
    },
    /// An instruction of the rule language in parentheses.
    Instruction {
        range: Range<usize>,
        parts: Vec<Part>,
    },
    Unknown {
        range: Range<usize>,
        name: String,
    },
}

impl Piece {
    pub fn loaded(&self) -> Option<&str> {
        if let Piece::Load { name, .. } = self { Some(name) } else { None }
    }
}

pub fn read(source: &Source, errors: &mut Vec<Diagnostic>) -> Vec<Piece> {
    let (mut scanner, mut pieces) = (Scanner { source, at: 0 }, Vec::new());
    while let Some(next) = scanner.skip_blanks() {
        let start = scanner.at;
        if let Some(comment) = scanner.comment() {
            pieces.push(Piece::Comment(comment));
        } else if next == '(' {
            scanner.form().map_or_else(|error| errors.push(error), |form| pieces.push(form));
        } else {
            scanner.at += next.len_utf8();
            errors.push(source.error(start..scanner.at, format!("expected a form in parentheses, found `{next}`")));
            scanner.at += scanner.rest().find("\n(").unwrap_or(scanner.rest().len());
        }
    }
    pieces
}

struct Scanner<'a> {
    source: &'a Source,
    at: usize,
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a str {
        &self.source.text[self.at..]
    }

    fn skip_blanks(&mut self) -> Option<char> {
        self.at = self.source.text.len() - self.rest().trim_start().len();
        self.rest().chars().next()
    }

    fn comment(&mut self) -> Option<Range<usize>> {
        let rest = self.rest();
        let length = match rest.strip_prefix("#|") {
            Some(inside) => inside.find("|#")? + 4,
            None if rest.starts_with(';') => rest.find('\n').unwrap_or(rest.len()),
            None => return None,
        };
        self.at += length;
        Some(self.at - length..self.at)
    }

    /// Whether the next rule starts here, as it does after a form that lacks a parenthesis.
    fn is_at_definition(&self) -> bool {
        self.source.text[..self.at].ends_with('\n')
            && self.rest().get(..8).is_some_and(|it| it.eq_ignore_ascii_case("(define "))
    }

    fn form(&mut self) -> Result<Piece, Diagnostic> {
        let start = self.at;
        let (mut parts, mut body_start, mut depth) = (Vec::new(), None, 1);
        self.at += 1;
        while depth > 0 {
            let Some(next) = self.skip_blanks().filter(|_| !self.is_at_definition()) else {
                return Err(self.source.error(start..start + 1, "this parenthesis is never closed"));
            };
            let (from, rest) = (self.at, self.rest());
            // Elsewhere `;` starts a comment, but this one ends a body.
            let after_semicolon = rest.strip_prefix(';').map(|after| after.trim_start_matches([' ', '\t']));
            if depth == 1 && after_semicolon.is_some_and(|after| after.starts_with([')', '\n'])) {
                self.at += 1;
            } else if let Some(range) = self.comment() {
                parts.push(Part { token: None, range });
            } else if body_start.is_none() && (rest.starts_with("#u") || rest.starts_with("#U")) {
                (body_start, self.at) = (Some(parts.len()), from + 2);
            } else {
                let (token, length) = first_token(rest, next);
                depth += i32::from(token == Token::Open) - i32::from(token == Token::Close);
                self.at += length;
                parts.extend((depth > 0).then_some(Part { token: Some(token), range: from..self.at }));
            }
        }
        self.classify(start..self.at, parts, body_start)
    }

    fn classify(
        &self,
        range: Range<usize>,
        mut parts: Vec<Part>,
        body_start: Option<usize>,
    ) -> Result<Piece, Diagnostic> {
        let text = |index: usize| parts.get(index).map_or("", |part| &self.source.text[part.range.clone()]);
        let (operator, kind) = (text(0).to_lowercase(), text(1).to_lowercase());
        Ok(match operator.as_str() {
            "define" if kind.ends_with("gram-entry") => {
                let missing =
                    || self.source.error(range.start..range.start + 1, "a rule needs a name, and `#u` before its body");
                let body = parts.split_off(body_start.filter(|&at| at > 2).ok_or_else(missing)?);
                Piece::Rule { range, head: parts.split_off(2), body }
            }
            "load" if parts.len() == 2 && parts[1].token == Some(Token::String) => {
                Piece::Load { name: unescape(&text(1)[1..text(1).len() - 1]).into_owned(), range }
            }
            "phrasewords" | "deferror" => Piece::Instruction { range, parts },
            "define" => Piece::Unknown { range, name: format!("define {kind}") },
            _ => Piece::Unknown { range, name: operator },
        })
    }
}

fn first_token(text: &str, first: char) -> (Token, usize) {
    match tokens(text).next() {
        Some((0, token, end)) if first != '#' && token != Token::Invalid => (token, end),
        _ => (Token::Invalid, first.len_utf8()),
    }
}
