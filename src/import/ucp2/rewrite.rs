//! Spells the tokens of UCP2's forms as the rule language wants them.

use std::ops::Range;

use super::forms::{Part, Piece};
use super::spellings::{Spellings, folded_token};
use crate::source::{Diagnostic, Source};
use crate::symbol::is_number;
use crate::syntax::rule_lexer::Token;
use crate::syntax::{quote_atom, quote_string};

struct Writer<'a> {
    source: &'a Source,
    out: String,
    /// The line of the source that `out` has come to.
    line: usize,
    indent: usize,
    /// Whether the next word goes right against the last one.
    is_tight: bool,
}

pub fn rewrite(
    source: &Source,
    pieces: &[Piece],
    spellings: &Spellings,
    rename: &dyn Fn(&str) -> Option<String>,
    warnings: &mut Vec<Diagnostic>,
) -> String {
    let mut writer = Writer { source, out: String::new(), line: source.first_line, indent: 0, is_tight: true };
    for piece in pieces {
        match piece {
            Piece::Comment(range) => writer.comment(range),
            Piece::Load { range, name } => {
                writer.put(range.start, &format!("load {}", quote_string(&rename(name).unwrap_or(name.clone()))));
            }
            Piece::Unknown { range, name } => {
                let warning =
                    source.error(range.start..range.start + 1, format!("the form `({name} ...)` is not known"));
                warnings.push(warning.into_warning().note("it is kept as a comment, and has no effect"));
                writer.comment(range);
            }
            Piece::Instruction { range, parts } => {
                writer.put(range.start, &source.text[parts[0].range.clone()].to_lowercase());
                let is_code = source.text[parts[0].range.clone()].eq_ignore_ascii_case("deferror");
                writer.words(&parts[1..], |name| if is_code { spellings.of(name) } else { name.to_lowercase() });
            }
            Piece::Rule { range, head, body } => {
                writer.put(range.start, "defrule");
                writer.words(&head[..1], str::to_lowercase);
                let is_operator = |name: &str| ["NOT", "AND", "OR"].contains(&&*name.to_uppercase());
                let (comments, filter): (Vec<Part>, Vec<Part>) =
                    head[1..].iter().cloned().partition(|part| part.token.is_none());
                writer.words(&filter, |name| if is_operator(name) { name.to_uppercase() } else { name.to_lowercase() });
                writer.put(range.start, "{");
                writer.indent = 2;
                comments.iter().for_each(|comment| writer.comment(&comment.range));
                writer.body(body, spellings, warnings);
                writer.indent = 0;
                writer.put(range.end - 1, "}");
            }
        }
    }
    writer.out
}

impl Writer<'_> {
    fn put(&mut self, offset: usize, text: &str) {
        let line = self.source.line_of(offset);
        if line > self.line {
            self.out += &"\n".repeat(line - std::mem::replace(&mut self.line, line));
            self.out += &" ".repeat(self.indent.min(40));
        } else if !self.is_tight && !matches!(text, ")" | ">" | ",") {
            self.out.push(' ');
        }
        self.out += text;
        self.is_tight = matches!(text, "(" | "<");
    }

    fn comment(&mut self, range: &Range<usize>) {
        let text = &self.source.text[range.clone()];
        let inside =
            text.strip_prefix("#|").and_then(|it| it.strip_suffix("|#")).unwrap_or(text.trim_start_matches(';'));
        let mut offset = range.start;
        for (line, original) in inside.split('\n').zip(text.split('\n')) {
            self.is_tight &= self.out.is_empty();
            self.put(offset, format!("# {}", line.strip_prefix(' ').unwrap_or(line)).trim_end());
            offset += original.len() + 1;
        }
        // What follows on the line would be lost in the comment. It takes the next one, and later lines make up for that.
        if self.source.text[range.end..].split('\n').next().is_some_and(|rest| !rest.trim().is_empty()) {
            self.out += "\n";
            (self.line, self.is_tight) = (self.line + 1, true);
        }
    }

    fn words(&mut self, parts: &[Part], spell: impl Fn(&str) -> String) {
        for Part { token, range } in parts {
            let text = &self.source.text[range.clone()];
            match token {
                None => self.comment(range),
                Some(Token::String) => self.put(range.start, text),
                _ => self.put(range.start, &spell(text.strip_prefix('\'').unwrap_or(text))),
            }
        }
    }

    fn body(&mut self, parts: &[Part], spellings: &Spellings, warnings: &mut Vec<Diagnostic>) {
        let source = self.source;
        let mut words: Vec<(&Part, String)> = Vec::new();
        for (part, atom) in parts.iter().zip(spellings.atoms(source, parts)) {
            let text = &source.text[part.range.clone()];
            let word = match part.token {
                Some(Token::Unify) => ":=:".to_owned(),
                Some(Token::Quoted) if is_number(&text[1..]) || text.eq_ignore_ascii_case("'nil") => {
                    text[1..].to_lowercase()
                }
                _ if atom.is_some() => quote_atom(&spellings.of(&atom.unwrap_or_default())),
                // The rule parser would take it for a comment, and must be made to refuse it.
                Some(Token::Invalid) if text == "#" => "\"#\"".to_owned(),
                _ => text.to_lowercase(),
            };
            words.push((part, word));
            if let [.., (first, open), (_, root), (_, name), (_, close)] = &words[..]
                && let Some(vertex) = vertex_operator([open, root, name, close].map(String::as_str))
            {
                let first = *first;
                words.splice(words.len() - 4.., [(first, vertex.to_owned())]);
            }
        }
        for three in words.windows(3).filter(|three| matches!(&*three[1].1, "=" | "==" | ":=:")) {
            let (one, other) = (&three[0].1, &three[2].1);
            if (one.starts_with('!') && is_number(other)) || (is_number(one) && other.starts_with('!')) {
                let warning =
                    source.error(three[0].0.range.start..three[2].0.range.end, "a vertex is compared with a number");
                warnings.push(
                    warning.into_warning().hint("UCP2 counted vertices from 1, and ucp counts from 0: subtract 1"),
                );
            }
        }
        let mut previous = None;
        for (part, word) in words {
            let takes_list = !matches!(
                previous,
                None | Some(
                    Token::Comma
                        | Token::Slash
                        | Token::DoubleSlash
                        | Token::Not
                        | Token::If
                        | Token::Then
                        | Token::Else
                )
            );
            self.is_tight |= word == "(" && takes_list;
            if part.token.is_some() {
                self.put(part.range.start, &word)
            } else {
                self.comment(&part.range)
            }
            self.indent = (self.indent + 2 * usize::from(word == "(")).saturating_sub(2 * usize::from(word == ")"));
            previous = folded_token(source, part);
        }
    }
}

fn vertex_operator(path: [&str; 4]) -> Option<&'static str> {
    match path {
        ["<", "&", "start", ">"] => Some("!a"),
        ["<", "*", "start", ">"] => Some("!b"),
        ["<", "*", "end", ">"] => Some("!c"),
        _ => None,
    }
}
