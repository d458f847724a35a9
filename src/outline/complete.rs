//! The names that can stand where someone is typing.

use std::ops::Range;
use std::path::Path;

use super::describe::distinct;
use super::rule_file::{is_relation, is_word, takes_rule};
use super::table::Row;
use super::{MentionKind as Kind, Outline};
use crate::syntax::instructions::Instructions;
use crate::syntax::rule_lexer::{Spanned, Token};
use crate::syntax::{quote_name, quote_word, unescape};

const INSTRUCTIONS: &str =
    "defrule defset defcost defstate deferror defentry defproperties load goal input beam phrasewords foldcase terms";
const OPERATIONS: &str =
    "advance store minorstore process majorprocess do if then else not continue failure cost role report";

/// A name that can be written at some place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// With any quote and escapes that it needs there.
    pub text: String,
    /// What it names.
    pub kind: Kind,
    /// The bytes that have been typed of it.
    pub replaces: Range<usize>,
}

/// What a place takes.
#[derive(Clone, Copy)]
enum Wanted<'a> {
    Names(Kind),
    /// The values of an attribute if it has any, and else all atoms.
    Atoms {
        attribute: Option<&'a str>,
        quote: &'static str,
    },
    Keywords(&'static str),
}

impl Outline {
    /// What can be written at a byte of a file. They are not narrowed by the letters that are there.
    pub fn completions(&self, file: &Path, offset: usize) -> Vec<Completion> {
        let Some(before) = self.text(file).and_then(|text| text.get(..offset)) else { return Vec::new() };
        let (start, wanted) = if self.is_table(file) { wanted_in_table(before) } else { wanted_in_rules(before) };
        let names = |kind: Kind| {
            let own =
                self.mentions.iter().filter(|it| it.kind == kind && (it.token.start != start || &*it.file != file));
            let needs_definition = matches!(kind, Kind::Rule | Kind::Set | Kind::Cost | Kind::State | Kind::Property);
            distinct(own.filter(|it| !needs_definition || it.definition.is_some()).map(|it| it.name.as_str()))
        };
        let mut found = Vec::new();
        for wanted in wanted {
            let (kind, texts): (Kind, Vec<String>) = match wanted {
                Wanted::Keywords(words) => (Kind::Keyword, words.split(' ').map(str::to_owned).collect()),
                Wanted::Names(kind @ Kind::Property) => {
                    (kind, names(kind).into_iter().map(|name| format!(":{}", quote_name(name))).collect())
                }
                Wanted::Names(kind @ Kind::Attribute) => {
                    let attributes = match self.states_at(file, start) {
                        Some(states) => {
                            distinct(states.iter().flat_map(|it| &it.attributes).map(|it| it.name.as_str()))
                        }
                        None => distinct(names(kind).into_iter().chain(["word.cat", "lem"])),
                    };
                    (kind, attributes.into_iter().map(quote_name).collect())
                }
                Wanted::Names(kind) => (kind, names(kind).into_iter().map(quote_word).collect()),
                Wanted::Atoms { attribute, quote } => {
                    let mut atoms = names(Kind::Atom);
                    let values = attribute.map_or(Vec::new(), |it| self.values_of(&unescape(it)));
                    if values.iter().any(|value| atoms.binary_search(value).is_ok()) {
                        atoms.retain(|atom| values.binary_search(atom).is_ok());
                    }
                    (Kind::Atom, atoms.into_iter().map(|atom| format!("{quote}{}", quote_name(atom))).collect())
                }
            };
            found.extend(texts.into_iter().map(|text| Completion { text, kind, replaces: start..offset }));
        }
        found
    }
}

/// Also returns where the word starts that is being typed.
fn wanted_in_rules(before: &str) -> (usize, Vec<Wanted<'_>>) {
    use Token::*;
    let file = Instructions::of(before);
    if file.comments.last().is_some_and(|comment| comment.end == before.len()) {
        return (before.len(), Vec::new());
    }
    let mut tokens = file.iter().last().unwrap_or_default();
    if tokens.iter().any(|token| token.1 == Invalid && before[token.0..].starts_with('"')) {
        return (before.len(), Vec::new());
    }
    let is_typed = |token: &&Spanned| {
        token.2 == before.len() && (is_word(token.1) || before[token.0..].starts_with(['\'', ':']) && token.1 != Unify)
    };
    let start = tokens.last().filter(is_typed).map_or(before.len(), |token| token.0);
    tokens = &tokens[..tokens.len() - usize::from(start < before.len())];
    let written = |token: &Spanned| &before[token.0..token.2];
    let in_body = tokens.iter().any(|token| token.1 == OpenBody);
    let in_path =
        tokens.iter().rfind(|it| matches!(it.1, OpenPath | ClosePath | Comma)).is_some_and(|it| it.1 == OpenPath);
    let atoms = |attribute, quote| vec![Wanted::Atoms { attribute, quote }];
    let count = |brace: Token| tokens.iter().filter(|token| token.1 == brace).count();
    let open_braces = count(OpenBody).saturating_sub(count(CloseBody));
    let wanted = match tokens {
        [] | [(_, Load | Deferror, _), .., (_, String, _)] => vec![Wanted::Keywords(INSTRUCTIONS)],
        [.., (_, CloseBody, _)] if open_braces == 0 => vec![Wanted::Keywords(INSTRUCTIONS)],
        [(_, Defstate, _), _] => vec![Wanted::Keywords("for")],
        [(_, Defstate, _), _, ..] if !in_body => vec![Wanted::Names(Kind::Rule)],
        [(_, Defstate, _), .., (_, Equal | Slash, _)] => vec![Wanted::Names(Kind::State)],
        [(_, Defstate, _), .., (_, OpenBody | Comma, _)] => vec![Wanted::Names(Kind::Attribute)],
        [(_, Defstate, _), ..] | [(_, Defcost, _), _] => Vec::new(),
        [(_, Defrule, _), _, ..] if !in_body => vec![Wanted::Names(Kind::Attribute), Wanted::Keywords("NOT AND OR")],
        [(_, Goal, _)] => atoms(Some("phr.cat"), ""),
        [_, _, ..] if !in_body => vec![Wanted::Keywords(INSTRUCTIONS)],
        _ if !in_body => Vec::new(),
        [(_, Defset, _), ..] => atoms(None, ""),
        _ if open_braces > 1 => match tokens[..tokens.iter().rposition(|it| it.1 == OpenBody).unwrap_or(0)] {
            [.., ref attribute, (_, ClosePath, _), (_, In, _)] => atoms(Some(written(attribute)), ""),
            _ => atoms(None, ""),
        },
        _ if in_path && before[start..].starts_with(':') => {
            vec![Wanted::Keywords(":new :last"), Wanted::Names(Kind::Property)]
        }
        _ if in_path => vec![Wanted::Names(Kind::Attribute)],
        [.., attribute, (_, ClosePath, _), (_, sign, _)] if is_relation(*sign) => atoms(Some(written(attribute)), "'"),
        [.., keyword] if written(keyword) == "cost" => vec![Wanted::Names(Kind::Cost)],
        [.., (_, In, _)] => vec![Wanted::Names(Kind::Set)],
        [.., (_, operation, _), (_, Open, _)] if takes_rule(*operation) => vec![Wanted::Names(Kind::Rule)],
        [.., (_, sign, _)] if is_relation(*sign) || before[start..].starts_with('\'') => atoms(None, "'"),
        _ if is_in_call(tokens) => {
            [atoms(None, ""), [Kind::Attribute, Kind::Rule, Kind::Cost].map(Wanted::Names).into()].concat()
        }
        _ => vec![Wanted::Names(Kind::Rule), Wanted::Keywords(OPERATIONS)],
    };
    (start, wanted)
}

fn is_in_call(tokens: &[Spanned]) -> bool {
    let last_bracket = tokens.windows(2).rfind(|pair| matches!(pair[1].1, Token::Open | Token::Close));
    matches!(last_bracket, Some([(_, Token::Name, _), (_, Token::Open, _)]))
}

fn wanted_in_table(before: &str) -> (usize, Vec<Wanted<'_>>) {
    let line_start = before.rfind('\n').map_or(0, |at| at + 1);
    let row = Row::of(&before[line_start..], line_start);
    let typed = row.rules.as_ref().unwrap_or(&row.cells).last().filter(|cell| cell.end == before.len());
    let (start, done) =
        (typed.map_or(before.len(), |cell| cell.start), row.cells.len().saturating_sub(typed.iter().len()));
    let wanted = match (&row.comment, &row.rules) {
        (Some(_), _) => Vec::new(),
        (_, Some(_)) => vec![Wanted::Names(Kind::Rule)],
        _ if row.is_heading => Vec::from_iter((done > 0).then_some(Wanted::Names(Kind::Attribute))),
        _ => {
            // The heading's first cell is the category, as a row's is the code. An indented row has no code.
            let place = done + usize::from(before[line_start..].starts_with(char::is_whitespace));
            let heading = before[..line_start].lines().map(|line| (line, Row::of(line, 0))).rfind(|it| it.1.is_heading);
            let column =
                heading.filter(|_| place > 0).and_then(|(line, row)| Some(&line[row.cells.get(place)?.clone()]));
            column.map_or(Vec::new(), |it| {
                vec![Wanted::Atoms { attribute: Some(it), quote: "" }, Wanted::Keywords("nil")]
            })
        }
    };
    (start, wanted)
}
