//! NLTK's `.cfg`, `.pcfg` and `.fcfg`.

use super::{Draft, Equation, NAME, Rule, Setting, Sym};
use crate::grammar::SLASH;
use crate::source::{Diagnostic, Source};

/// How deep feature structures may nest. This bounds the recursion of the reader.
const MOST_NESTING: usize = 100;

pub(super) fn read(source: &Source, features: bool, draft: &mut Draft) {
    let mut reader =
        Reader { source, features, draft, at: 0, equations: Vec::new(), unslashed: Vec::new(), has_slash: false };
    let mut unslashed = Vec::new();
    while reader.at < source.text.len() {
        let before = reader.draft.rules.len();
        match reader.line() {
            Ok(defaults) => unslashed.extend((before..).zip(defaults)),
            Err(error) => reader.draft.errors.push(error),
        }
        reader.at += reader.rest().find('\n').map_or(reader.rest().len(), |end| end + 1);
    }
    // In NLTK, a category without a slash does not unify with one that has one.
    if reader.has_slash {
        unslashed.into_iter().for_each(|(rule, defaults)| draft.rules[rule].equations.extend(defaults));
    }
}

struct Reader<'a> {
    source: &'a Source,
    features: bool,
    draft: &'a mut Draft,
    at: usize,
    equations: Vec<Equation>,
    /// An equation for each category of the rule that has no slash.
    unslashed: Vec<Equation>,
    has_slash: bool,
}

type Read<T> = Result<T, Diagnostic>;

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.source.text[self.at..]
    }

    /// Skips blanks, and a `\` that joins two lines. Returns the next character of the line.
    fn peek(&mut self) -> Option<char> {
        loop {
            let rest = self.rest().trim_start_matches(|c: char| c.is_whitespace() && c != '\n');
            self.at = self.source.text.len() - rest.len();
            match rest.strip_prefix('\\').map(|after| after.trim_start_matches([' ', '\t'])) {
                Some(after) if after.starts_with('\n') => self.at = self.source.text.len() - after.len() + 1,
                _ => return rest.chars().next().filter(|c| !matches!(c, '\n' | '#')),
            }
        }
    }

    fn skip(&mut self, text: &str) -> bool {
        let found = self.peek().is_some() && self.rest().starts_with(text);
        self.at += if found { text.len() } else { 0 };
        found
    }

    fn take(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let mut taken = &rest[..rest.find(|c| !belongs(c)).unwrap_or(rest.len())];
        // An arrow needs no space before it.
        if let Some(arrow) = taken.bytes().zip(rest.bytes().skip(1)).position(|pair| pair == (b'-', b'>')) {
            taken = &taken[..arrow];
        }
        self.at += taken.len();
        taken
    }

    fn unexpected(&mut self, expected: &str) -> Diagnostic {
        let next = self.peek();
        let found = next.map_or("the end of the line".to_owned(), |next| format!("`{next}`"));
        self.source
            .error(self.at..self.at + next.map_or(0, char::len_utf8), format!("expected {expected}, found {found}"))
    }

    /// Returns, for each rule of the line, the equations of its categories without a slash.
    fn line(&mut self) -> Read<Vec<Vec<Equation>>> {
        (self.equations, self.unslashed) = (Vec::new(), Vec::new());
        if self.peek().is_none() {
            return Ok(Vec::new());
        }
        if self.skip("%") {
            if !self.skip("start") {
                return Err(self.unexpected("`start`"));
            }
            let at = self.at;
            self.draft.start = Some(self.category(0)?);
            if !self.equations.is_empty() {
                return Err(self
                    .source
                    .error(at..self.at, "a start symbol cannot have features")
                    .hint("add a rule from a new start symbol"));
            }
            return Ok(Vec::new());
        }
        let start = self.at;
        let mother = self.category(0)?;
        if !self.skip("->") {
            return Err(self.unexpected("`->`"));
        }
        let (of_mother, mut defaults) = ((self.equations.clone(), self.unslashed.clone()), Vec::new());
        loop {
            let rule = self.alternative(mother, start)?;
            self.draft.rules.push(rule);
            defaults.extend(self.features.then(|| std::mem::take(&mut self.unslashed)));
            if !self.skip("|") {
                return Ok(defaults);
            }
            (self.equations, self.unslashed) = of_mother.clone();
        }
    }

    fn alternative(&mut self, mother: Sym, start: usize) -> Read<Rule> {
        let mut rule = Rule {
            mother,
            daughters: Vec::new(),
            equations: Vec::new(),
            probability: None,
            head: None,
            origin: start..self.at,
        };
        while let Some(next) = self.peek().filter(|&next| next != '|') {
            match next {
                '*' if rule.head.is_none() && self.skip("*") => rule.head = Some(rule.daughters.len()),
                '[' if !self.features => rule.probability = Some(self.probability()?),
                '"' | '\'' => {
                    let word = self.quoted(next)?;
                    rule.daughters.push(self.draft.symbols.intern(if word.is_empty() { "''" } else { word }, true));
                }
                _ => rule.daughters.push(self.category(rule.daughters.len() + 1)?),
            }
            rule.origin.end = self.at;
        }
        if rule.head == Some(rule.daughters.len()) {
            return Err(self.unexpected("a head after `*`"));
        }
        Ok(Rule { equations: std::mem::take(&mut self.equations), ..rule })
    }

    fn probability(&mut self) -> Read<f64> {
        let start = self.at;
        self.skip("[");
        self.peek();
        let number = self.take(|c| c.is_ascii_digit() || matches!(c, '.' | 'e' | 'E' | '-')).parse().ok();
        number.filter(|it| (0.0..=1.0).contains(it) && self.skip("]")).ok_or_else(|| {
            let error = self.source.error(start..start + 1, "expected a probability from 0 to 1 in brackets");
            error.hint("the file of a grammar with features ends in `.fcfg`")
        })
    }

    fn quoted(&mut self, quote: char) -> Read<&'a str> {
        let (start, inside) = (self.at, &self.rest()[1..]);
        let end = inside.find([quote, '\n']).filter(|&end| inside[end..].starts_with(quote));
        let end = end.ok_or_else(|| self.source.error(start..start + 1, "this quote is not closed on its line"))?;
        self.at += end + 2;
        Ok(&inside[..end])
    }

    fn category(&mut self, place: usize) -> Read<Sym> {
        self.peek();
        let features = self.features;
        let name = self.take(|c| is_word(c) || c == '-' || (!features && matches!(c, '/' | '^' | '<' | '>')));
        if name.is_empty() {
            let error = self.unexpected("the name of a category, or a word in quotes");
            return Err(if self.rest().starts_with(['?', '[']) {
                error.hint("the category of a mother or a daughter must have a fixed name")
            } else {
                error
            });
        }
        if features {
            self.body(place, &mut Vec::new(), true)?;
        }
        Ok(self.draft.symbols.intern(name, false))
    }

    fn set(&mut self, place: usize, path: &[String], last: Option<&str>, value: Setting) {
        let path = path.iter().cloned().chain(last.map(str::to_owned)).collect();
        self.equations.push(Equation { place, path, value });
    }

    /// What follows a category's name: features in brackets, and a slash.
    fn body(&mut self, place: usize, path: &mut Vec<String>, is_category: bool) -> Read<()> {
        if path.len() > MOST_NESTING {
            return Err(self.source.error(self.at..self.at, format!("features nest more than {MOST_NESTING} deep")));
        }
        if self.rest().starts_with('[') {
            self.at += 1;
            while !self.skip("]") {
                self.feature(place, path)?;
                if !self.skip(",") && self.peek() != Some(']') {
                    return Err(self.unexpected("`,` or `]`"));
                }
            }
        }
        path.push(SLASH.to_owned());
        if self.skip("/") {
            self.has_slash = true;
            self.peek();
            let name = self.name_or_variable();
            let name = name.ok_or_else(|| self.unexpected("a category after `/`"))?;
            self.set(place, path, Some(NAME), name);
            self.body(place, path, true)?;
        } else if is_category {
            self.unslashed.push(Equation { place, path: path.clone(), value: Setting::Atom("-".to_owned()) });
        }
        path.pop();
        Ok(())
    }

    fn name_or_variable(&mut self) -> Option<Setting> {
        let is_variable = self.skip("?");
        let name = Some(self.take(|c| is_word(c) || c == '-')).filter(|name| !name.is_empty())?.to_owned();
        Some(if is_variable { Setting::Variable(name) } else { Setting::Atom(name) })
    }

    fn feature(&mut self, place: usize, path: &mut Vec<String>) -> Read<()> {
        let sign = ["+", "-"].into_iter().find(|sign| self.skip(sign));
        let name = self.take(|c| !c.is_whitespace() && !"()<>\"'-=[],".contains(c));
        if name.is_empty() {
            return Err(self.unexpected("a feature or `]`"));
        }
        path.push(name.to_owned());
        match sign {
            Some(sign) => self.set(place, path, None, Setting::Atom(sign.to_owned())),
            None if self.skip("->") && self.peek() == Some('(') => self.tag(place, path)?,
            None if self.skip("=") => self.value(place, path)?,
            None => return Err(self.unexpected("`=`")),
        }
        path.pop();
        Ok(())
    }

    /// `(1)` marks a value that `->(1)` shares, within one category.
    fn tag(&mut self, place: usize, path: &[String]) -> Read<()> {
        self.skip("(");
        let number = self.take(|c| c.is_ascii_digit());
        if number.is_empty() || !self.skip(")") {
            return Err(self.source.error(self.at..self.at, "tuples are not supported as values"));
        }
        self.set(place, path, None, Setting::Variable(format!("tag.{place}.{number}")));
        Ok(())
    }

    fn value(&mut self, place: usize, path: &mut Vec<String>) -> Read<()> {
        if self.peek() == Some('(') {
            self.tag(place, path)?;
        }
        let value = match self.peek() {
            Some('[') => return self.body(place, path, false),
            Some('<') => {
                let error = self.source.error(self.at..self.at + 1, "lambda terms in `<...>` are not supported");
                return Err(error.hint("ucp has no logic of its own; remove the semantic features"));
            }
            Some('{') => return Err(self.source.error(self.at..self.at + 1, "sets are not supported as values")),
            Some(quote @ ('"' | '\'')) => {
                // A string differs from the number or the sign that it spells.
                let text = self.quoted(quote)?;
                let is_plain = text.contains(|c: char| c.is_alphabetic());
                Setting::Atom(if is_plain { text.to_owned() } else { format!("'{text}'") })
            }
            _ => self.name_or_variable().ok_or_else(|| self.unexpected("a value"))?,
        };
        if self.rest().starts_with('[') {
            self.set(place, path, Some(NAME), value);
            return self.body(place, path, true);
        }
        let truth = [("True", "+"), ("False", "-")]
            .into_iter()
            .find(|(word, _)| matches!(&value, Setting::Atom(atom) if atom == word));
        self.set(place, path, None, truth.map_or(value, |(_, sign)| Setting::Atom(sign.to_owned())));
        Ok(())
    }
}
