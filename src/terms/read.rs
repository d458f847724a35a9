//! Reads categories and their values, as NLTK's `.fcfg` files have them.

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

use super::strings::{literal_prefix, read_literal, string_atom};
use super::{DEEPEST, Datum, FALSE, NAME, SLASH, TRUE, read_logic};

/// The message for a grammar such as NLTK's drt.fcfg.
pub const DISCOURSE_STRUCTURES: &str =
    "this grammar's meanings are in Discourse Representation Theory (DRT), which ucp does not read";

/// How deep a grammar's own structures may nest.
const MOST_NESTING: usize = 100;

const USUAL_FEATURES: usize = 15;

const IS_WORD_BYTE: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0u8);
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

pub struct Fault {
    pub bytes: Range<usize>,
    pub message: String,
}

impl Fault {
    pub fn new(bytes: Range<usize>, message: impl Into<String>) -> Fault {
        Fault { bytes, message: message.into() }
    }
}

type Read<T> = Result<T, Fault>;

#[inline]
pub fn is_word(character: char) -> bool {
    character.is_alphanumeric()
        || character == '_'
        || (!character.is_ascii() && (is_combining_mark(character) || matches!(character, '\u{200c}' | '\u{200d}')))
}

#[inline]
fn is_in_name(character: char) -> bool {
    is_word(character) || character == '-'
}

#[inline]
fn is_in_feature(character: char) -> bool {
    !character.is_whitespace() && !matches!(character, '(' | ')' | '<' | '>' | '"' | '\'' | '-' | '=' | '[' | ']' | ',')
}

/// A place in a line of a grammar.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    text: &'a str,
    pub at: usize,
    /// How many more levels a value may have.
    room: usize,
    /// False for ucp's own text, in which a sequence may hold any depth.
    is_grammar: bool,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Reader<'a> {
        Reader { text, at: 0, room: MOST_NESTING, is_grammar: true }
    }

    /// The value of a term's own text.
    pub(super) fn term(text: &str) -> Option<Datum> {
        let mut reader = Reader { text, at: 0, room: DEEPEST, is_grammar: false };
        reader.value().ok().filter(|_| reader.rest().is_empty())
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Skips blanks, and a `\` that joins two lines. Returns the next character of the line.
    #[inline(always)]
    pub fn peek(&mut self) -> Option<char> {
        while self.text.as_bytes().get(self.at) == Some(&b' ') {
            self.at += 1;
        }
        match self.text.as_bytes().get(self.at) {
            Some(&byte) if byte.is_ascii_graphic() && byte != b'\\' && byte != b'#' => Some(byte.into()),
            _ => self.peek_past_blanks(),
        }
    }

    fn peek_past_blanks(&mut self) -> Option<char> {
        loop {
            let rest = self.rest().trim_start_matches(|c: char| c.is_whitespace() && c != '\n');
            self.at = self.text.len() - rest.len();
            match rest.strip_prefix('\\').map(|after| after.trim_start_matches([' ', '\t'])) {
                Some(after) if after.starts_with('\n') => self.at = self.text.len() - after.len() + 1,
                _ => return rest.chars().next().filter(|c| !matches!(c, '\n' | '#')),
            }
        }
    }

    #[inline(always)]
    pub fn skip(&mut self, text: &str) -> bool {
        let found = self.peek().is_some() && self.text.as_bytes()[self.at..].starts_with(text.as_bytes());
        self.at += if found { text.len() } else { 0 };
        found
    }

    /// Takes the letters, digits and `_` of ASCII, and each other character that `belongs`.
    #[inline]
    pub fn take(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let mut end = 0;
        loop {
            end += rest.as_bytes()[end..].iter().take_while(|&&byte| IS_WORD_BYTE[usize::from(byte)]).count();
            match rest[end..].chars().next() {
                // An arrow needs no space before it.
                Some(next) if belongs(next) && !rest[end..].starts_with("->") => end += next.len_utf8(),
                _ => break,
            }
        }
        self.at += end;
        &rest[..end]
    }

    /// Takes digits and `signs`.
    pub fn take_number(&mut self, signs: &[u8]) -> &'a str {
        let rest = self.rest();
        let length = rest.bytes().take_while(|byte| byte.is_ascii_digit() || signs.contains(byte)).count();
        self.at += length;
        &rest[..length]
    }

    pub fn unexpected(&mut self, expected: &str) -> Fault {
        let next = self.peek();
        let found = next.map_or("the end of the line".to_owned(), |next| format!("`{next}`"));
        Fault::new(self.at..self.at + next.map_or(0, char::len_utf8), format!("expected {expected}, found {found}"))
    }

    /// `(1)`, if it comes next.
    fn tag(&mut self) -> Option<String> {
        let mut ahead = *self;
        let digits = ahead.skip("(").then(|| ahead.take_number(b"")).filter(|it| !it.is_empty())?;
        ahead.rest().starts_with(')').then(|| {
            self.at = ahead.at + 1;
            digits.to_owned()
        })
    }

    /// `NP`, `NP[...]`, `?x/NP`, `[...]` or a list, with any tag before it.
    pub fn structure(&mut self) -> Read<Datum> {
        self.deeper(|reader| {
            let tag = reader.tag();
            let untagged = reader.untagged_structure()?;
            Ok(tag.into_iter().fold(untagged, |own, tag| Datum::Tagged(tag, Box::new(own))))
        })
    }

    fn deeper(&mut self, read: impl FnOnce(&mut Self) -> Read<Datum>) -> Read<Datum> {
        let too_deep = || Fault::new(self.at..self.at, format!("features nest more than {MOST_NESTING} deep"));
        self.room = self.room.checked_sub(1).ok_or_else(too_deep)?;
        let datum = read(self);
        self.room += 1;
        datum
    }

    fn untagged_structure(&mut self) -> Read<Datum> {
        let mut features = Vec::new();
        match (self.skip("?"), self.take(is_in_name)) {
            (false, "") if self.rest().starts_with('[') && !self.starts_features() => return self.list(),
            (false, "") if self.rest().starts_with('[') => {}
            (_, "") => return Err(self.unexpected("the name of a category")),
            (true, name) => features.push((NAME.to_owned(), Datum::Variable(["?", name].concat()))),
            (false, name) => features.push((NAME.to_owned(), Datum::Atom(string_atom(name)))),
        }
        if self.rest().starts_with('[') {
            self.at += 1;
            features.reserve(USUAL_FEATURES);
            self.items("]", |reader| reader.feature().map(|it| features.push(it)))?;
        }
        if self.skip("/") {
            features.push((SLASH.to_owned(), self.structure()?));
        }
        Ok(Datum::Features(features))
    }

    /// Whether the `[` that comes next opens features, and no list.
    fn starts_features(&self) -> bool {
        let mut ahead = Reader { at: self.at + 1, ..*self };
        let has_sign = ahead.skip("+") || ahead.skip("-");
        let has_name = !ahead.take(is_in_feature).is_empty();
        if has_name { has_sign || ahead.skip("=") || ahead.skip("->") } else { ahead.skip("]") }
    }

    fn items(&mut self, closing: &str, mut item: impl FnMut(&mut Self) -> Read<()>) -> Read<()> {
        while !self.skip(closing) {
            item(self)?;
            if !self.skip(",") && !self.rest().starts_with(closing) {
                return Err(self.unexpected(&format!("`,` or `{closing}`")));
            }
        }
        Ok(())
    }

    fn list(&mut self) -> Read<Datum> {
        let mut items = Vec::new();
        self.at += 1;
        self.items("]", |reader| reader.again().unwrap_or_else(|| reader.value()).map(|it| items.push(it)))?;
        Ok(Datum::List(items))
    }

    /// `->(1)`, if an arrow comes next.
    fn again(&mut self) -> Option<Read<Datum>> {
        let mut ahead = *self;
        let tag = (ahead.skip("->") && ahead.peek() == Some('(')).then(|| ahead.tag())?;
        *self = ahead;
        Some(tag.map(Datum::Again).ok_or_else(|| self.unexpected("a tag such as `(1)`")))
    }

    fn feature(&mut self) -> Read<(String, Datum)> {
        let sign = [TRUE, FALSE].into_iter().find(|sign| self.skip(sign));
        let (start, written) = (self.at, self.take(is_in_feature));
        let refuse =
            |cause: &str| Err(Fault::new(start..start + written.len(), format!("the feature `{written}` {cause}")));
        let name = match written {
            "" => return Err(self.unexpected("a feature or `]`")),
            "*type*" => NAME,
            "*slash*" => SLASH,
            _ if written.starts_with('*') && written.ends_with('*') => {
                return refuse("is neither `*type*` nor `*slash*`");
            }
            _ if self.is_grammar && (written.starts_with("phr.") || written == "word.cat") => {
                return refuse("has a name that ucp keeps for itself");
            }
            _ => written,
        };
        let value = match (sign, self.again()) {
            (Some(sign), None) => Datum::Atom(sign.to_owned()),
            (_, Some(again)) => again?,
            (None, None) if !self.skip("=") => return Err(self.unexpected("`=`")),
            (None, None) if name == SLASH => self.structure()?,
            (None, None) => self.value()?,
        };
        Ok((name.to_owned(), value))
    }

    fn value(&mut self) -> Read<Datum> {
        let mut ahead = *self;
        let tag = ahead.tag();
        let after_tag = ahead.at;
        ahead.skip("?");
        let has_word = !ahead.take(is_in_name).is_empty();
        if ahead.rest().starts_with('[') {
            return self.structure();
        } else if let word = &self.text[self.at..ahead.at]
            && word.starts_with(|first: char| first.is_ascii_alphanumeric())
            && !ahead.rest().starts_with(['\'', '"'])
        {
            // The commonest kind of value is not read twice.
            self.at = ahead.at;
            return Ok(Datum::Atom(bare_atom(word)));
        } else if let Some(tag) = tag.filter(|_| has_word || ahead.rest().starts_with(['\'', '"'])) {
            self.at = after_tag;
            return self.value().map(|value| Datum::Tagged(tag, Box::new(value)));
        }
        match self.peek() {
            Some('<') => self.logic(),
            Some('(') => self.deeper(|reader| reader.sequence(false, ")")),
            Some('{') => self.deeper(|reader| reader.sequence(true, "}")),
            _ if literal_prefix(self.rest()).is_some() => {
                let (text, end) = read_literal(self.text, self.at)?;
                self.at = end;
                Ok(Datum::Atom(string_atom(&text)))
            }
            _ => match (self.skip("?"), self.take(is_in_name)) {
                (_, "") => Err(self.unexpected("a value")),
                (true, name) => Ok(Datum::Variable(["?", name].concat())),
                (false, word) => Ok(Datum::Atom(bare_atom(word))),
            },
        }
    }

    /// It ends at the first `>` that is no part of an arrow.
    fn logic(&mut self) -> Read<Datum> {
        let (start, rest) = (self.at, self.rest());
        let is_joined = |line_end: usize| rest[..line_end].trim_end_matches([' ', '\t']).ends_with('\\');
        let ends = |&(at, sign): &(usize, &str)| if sign == ">" { !rest[..at].ends_with('-') } else { !is_joined(at) };
        let end = rest.match_indices(['>', '\n']).find(ends).filter(|(_, sign)| *sign == ">");
        let (length, _) = end.ok_or_else(|| Fault::new(start..start + 1, "this `<` is not closed on its line"))?;
        self.at += length + 1;
        if self.is_grammar && has_box(&rest[..length]) {
            return Err(Fault::new(start..self.at, DISCOURSE_STRUCTURES));
        }
        let is_variable = |it: &str| {
            it.strip_prefix('?').is_some_and(|it| !it.is_empty() && it.bytes().all(|it| it.is_ascii_lowercase()))
        };
        let pair = rest[..length].strip_prefix("<app(").and_then(|it| it.strip_suffix(')')?.split_once(','));
        match pair.map(|(function, argument)| (function.trim_end(), argument.trim_start())) {
            Some((function, argument)) if self.is_grammar && is_variable(function) && is_variable(argument) => {
                let applied = format!("{function}({argument})");
                read_logic::read(&applied, 0..applied.len())
            }
            _ => read_logic::read(self.text, start + 1..start + length),
        }
        .map(Datum::Logic)
    }

    fn sequence(&mut self, is_set: bool, closing: &str) -> Read<Datum> {
        let (mut items, mut is_joined, start) = (Vec::new(), false, self.at);
        self.at += 1;
        self.skip("/");
        while !self.skip(closing) {
            items.push(self.value()?);
            if self.skip("+") {
                is_joined = true;
            } else if !self.skip(",") && !self.rest().starts_with(closing) {
                return Err(self.unexpected(&format!("`,`, `+` or `{closing}`")));
            }
        }
        // In NLTK this is a set in some rules, and the bare variable in others.
        let is_one_variable = matches!(&items[..], [first @ Datum::Variable(_), rest @ ..] if !rest.is_empty() && rest.iter().all(|it| it == first));
        if self.is_grammar && is_set && is_joined && is_one_variable {
            return Err(Fault::new(start..self.at, "a union of a variable with itself alone is not supported"));
        }
        Ok(Datum::Sequence { is_set, is_joined, items })
    }
}

fn bare_atom(word: &str) -> String {
    let digits = word.strip_prefix('-').unwrap_or(word);
    match word {
        "True" => TRUE.to_owned(),
        "False" | FALSE => FALSE.to_owned(),
        "None" => word.to_owned(),
        _ if !digits.bytes().all(|digit| digit.is_ascii_digit()) => string_atom(word),
        _ => match digits.trim_start_matches('0') {
            "" => "0".to_owned(),
            number => [&word[..word.len() - digits.len()], number].concat(),
        },
    }
}

/// Whether a term has `([x], [dog(x)])`, as NLTK writes a discourse representation structure.
fn has_box(term: &str) -> bool {
    let after_referents =
        |rest: &'_ str| Some(rest.trim_start().strip_prefix('[')?.split_once(']')?.1.trim_start().starts_with(','));
    term.contains('[') && term.split('(').skip(1).any(|rest| after_referents(rest) == Some(true))
}
