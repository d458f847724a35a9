//! Lisp ignores case. Names fold to lower case, and each atom gets one spelling.

use rustc_hash::FxHashMap;

use super::forms::{Part, Piece};
use crate::source::Source;
use crate::syntax::code_table::{Line, lines, without_spreadsheet_marks};
use crate::syntax::rule_lexer::{Token, tokens};
use crate::syntax::unescape;

/// A rule may pass its argument to itself.
const MOST_PASSINGS: usize = 100;

/// A rule, and the index of one of its arguments.
type Parameter = (String, usize);

#[derive(Clone, PartialEq)]
enum Place {
    /// In a path, or where a rule is named.
    Name,
    Operand,
    /// A name or an atom, as the rule uses it.
    Argument(Parameter),
}

/// The keys are in lower case.
pub struct Spellings {
    in_table: FxHashMap<String, Vec<String>>,
    first: FxHashMap<String, String>,
    parameters: FxHashMap<Parameter, Place>,
}

impl Spellings {
    pub fn of_table(codes: &Source) -> Spellings {
        let mut in_table: FxHashMap<String, Vec<String>> = FxHashMap::default();
        let (codes, mut width) = (&without_spreadsheet_marks(codes.clone()), 0);
        for (line, _) in lines(codes).flatten() {
            let values = match line {
                Line::Cluster { category, columns } => {
                    width = columns.len();
                    vec![category]
                }
                Line::Row { mut cells, .. } => cells.split_off(cells.len().saturating_sub(width)),
            };
            for value in values.into_iter().map(|cell| unescape(&codes.text[cell]).into_owned()) {
                let known = in_table.entry(value.to_lowercase()).or_default();
                known.extend((!known.contains(&value)).then_some(value));
            }
        }
        Spellings { in_table, first: FxHashMap::default(), parameters: FxHashMap::default() }
    }

    pub fn learn<'a>(&mut self, files: impl Iterator<Item = (&'a Source, &'a [Piece])>) {
        let rules = files.flat_map(|(source, pieces)| {
            pieces.iter().filter_map(move |piece| {
                if let Piece::Rule { head, body, .. } = piece { Some((source, &head[0], body)) } else { None }
            })
        });
        let rules: Vec<_> = rules.collect();
        for &(source, name, body) in &rules {
            let number = |part: &Part| source.text[part.range.clone()].strip_prefix('?')?.parse::<usize>().ok();
            let first = usize::from(!body.iter().any(|part| number(part) == Some(0)));
            for (number, place) in
                body.iter().zip(places(source, body)).filter_map(|(part, place)| Some((number(part)?, place)))
            {
                self.parameters
                    .entry((source.text[name.range.clone()].to_lowercase(), number - first))
                    .or_insert(place);
            }
        }
        for (source, _, body) in rules {
            for atom in self.atoms(source, body).into_iter().flatten() {
                self.first.entry(atom.to_lowercase()).or_insert(atom);
            }
        }
    }

    /// For each part of a body, the atom that it is.
    pub fn atoms(&self, source: &Source, body: &[Part]) -> Vec<Option<String>> {
        let atom = |(part, place): (&Part, Place)| {
            let passed_on = |place: &&Place| {
                if let Place::Argument(parameter) = place { self.parameters.get(parameter) } else { None }
            };
            let end = std::iter::successors(Some(&place), passed_on).take(MOST_PASSINGS).last();
            let text = &source.text[part.range.clone()];
            match folded_token(source, part)? {
                Token::Quoted if end != Some(&Place::Name) => Some(unescape(&text[1..]).into_owned()),
                Token::Name if place != Place::Operand && end == Some(&Place::Operand) => {
                    Some(unescape(text).into_owned())
                }
                _ => None,
            }
        };
        body.iter().zip(places(source, body)).map(atom).collect()
    }

    pub fn of(&self, atom: &str) -> String {
        let folded = atom.to_lowercase();
        let in_table =
            self.in_table.get(&folded).and_then(|known| known.iter().find(|&known| known == atom).or(known.first()));
        in_table.or(self.first.get(&folded)).map_or(atom, String::as_str).to_owned()
    }
}

/// The token that a part is in lower case.
pub fn folded_token(source: &Source, part: &Part) -> Option<Token> {
    let folded = || tokens(&source.text[part.range.clone()].to_lowercase()).next().map(|(_, token, _)| token);
    if matches!(part.token, Some(Token::Name | Token::FilterNot)) { folded() } else { part.token }
}

fn places<'a>(source: &'a Source, parts: &'a [Part]) -> impl Iterator<Item = Place> + 'a {
    let (mut previous, mut in_list, mut in_path) = ((None, 0..0), Place::Operand, false);
    parts.iter().enumerate().map(move |(index, part)| {
        let token = folded_token(source, part);
        match (token, previous.0, &mut in_list) {
            (Some(Token::Open), Some(Token::Name), _) => {
                in_list = Place::Argument((source.text[previous.1.clone()].to_lowercase(), 0))
            }
            (Some(Token::Open), Some(Token::Advance | Token::Process | Token::Majorprocess | Token::Do), _) => {
                in_list = Place::Name
            }
            (Some(Token::Comma), _, Place::Argument((_, index))) => *index += 1,
            (Some(Token::Close | Token::Comma), ..) => in_list = Place::Operand,
            (Some(Token::OpenPath | Token::ClosePath), ..) => in_path = token == Some(Token::OpenPath),
            _ => {}
        }
        let is_operator = |token| matches!(token, Some(Token::Equal | Token::Identical | Token::Unify | Token::Open));
        let is_call = token == Some(Token::Parameter)
            && in_list == Place::Operand
            && !is_operator(previous.0)
            && !parts.get(index + 1).is_some_and(|next| is_operator(next.token));
        if token.is_some() {
            previous = (token, part.range.clone());
        }
        if in_path || is_call { Place::Name } else { in_list.clone() }
    })
}
