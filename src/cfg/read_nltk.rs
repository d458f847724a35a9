//! NLTK's `.cfg`, `.pcfg` and `.fcfg`.

use std::borrow::Cow;

use super::equations::{self, Categories};
use super::{Draft, Rule, Sym};
use crate::input::words::EMPTY_WORD;
use crate::source::{Diagnostic, Source};
use crate::terms::{DISCOURSE_STRUCTURES, Datum, Fault, Reader, is_word};

pub(super) fn read(source: &Source, has_features: bool, draft: &mut Draft) {
    let mut lines =
        Lines { source, has_features, draft, reader: Reader::new(&source.text), categories: Vec::new(), start: None };
    while !lines.reader.rest().is_empty() {
        match lines.line() {
            // Nearly every line of such a grammar would fail in its own way.
            Err(error) if error.message() == DISCOURSE_STRUCTURES => {
                let hint =
                    "ucp's terms are first-order logic with lambdas; parse this grammar with NLTK and its `DrtParser`";
                lines.draft.errors = vec![error.hint(hint)];
                return;
            }
            outcome => lines.draft.errors.extend(outcome.err()),
        }
        let rest = lines.reader.rest();
        lines.reader.at += rest.find('\n').map_or(rest.len(), |end| end + 1);
    }
    let Lines { categories, start, .. } = lines;
    if has_features && draft.errors.is_empty() {
        equations::add(source, categories, start, draft);
    }
}

struct Lines<'a> {
    source: &'a Source,
    has_features: bool,
    draft: &'a mut Draft,
    reader: Reader<'a>,
    /// Those of each rule, if there are features.
    categories: Vec<Categories>,
    /// That of `% start`.
    start: Option<Datum>,
}

type Read<T> = Result<T, Diagnostic>;

impl Lines<'_> {
    fn error(&self, fault: Fault) -> Diagnostic {
        self.source.error(fault.bytes, fault.message)
    }

    fn unexpected(&mut self, expected: &str) -> Diagnostic {
        let fault = self.reader.unexpected(expected);
        let has_features = !self.has_features && self.reader.rest().starts_with('[');
        let error = self.error(fault);
        if has_features { error.hint("the file of a grammar with features ends in `.fcfg`") } else { error }
    }

    fn line(&mut self) -> Read<()> {
        if self.reader.peek().is_none() {
            return Ok(());
        }
        if self.reader.skip("%") {
            if !self.reader.skip("start") {
                return Err(self.unexpected("`start`"));
            }
            let (symbol, features) = self.category()?;
            (self.draft.start, self.start) = (Some(symbol), features);
            return if self.reader.peek().is_some() { Err(self.unexpected("the end of the line")) } else { Ok(()) };
        }
        let start = self.reader.at;
        let (mother, mut features) = self.category()?;
        if !self.reader.skip("->") {
            return Err(self.unexpected("`->`"));
        }
        loop {
            let mut categories = Vec::from_iter(features.take().map(|own| (0, own)));
            let rule = self.alternative(mother, start, &mut categories)?;
            self.draft.rules.push(rule);
            let has_more = self.reader.skip("|");
            if has_more && self.has_features {
                features = Some(categories[0].1.clone());
            }
            self.categories.extend(self.has_features.then_some(categories));
            if !has_more {
                return Ok(());
            }
        }
    }

    fn alternative(&mut self, mother: Sym, start: usize, categories: &mut Categories) -> Read<Rule> {
        let origin = start..self.reader.at;
        let mut rule =
            Rule { mother, daughters: Vec::new(), equations: Vec::new(), probability: None, head: None, origin };
        while let Some(next) = self.reader.peek().filter(|&next| next != '|') {
            match next {
                '*' if rule.head.is_none() && self.reader.skip("*") => rule.head = Some(rule.daughters.len()),
                '[' if !self.has_features => rule.probability = Some(self.probability()?),
                '"' | '\'' => rule.daughters.push(self.terminal(next)?),
                _ => {
                    let (symbol, features) = self.category()?;
                    rule.daughters.push(symbol);
                    categories.extend(features.map(|own| (rule.daughters.len(), own)));
                }
            }
            rule.origin.end = self.reader.at;
        }
        if rule.head == Some(rule.daughters.len()) {
            return Err(self.unexpected("a head after `*`"));
        }
        Ok(rule)
    }

    fn probability(&mut self) -> Read<f64> {
        let start = self.reader.at;
        self.reader.skip("[");
        self.reader.peek();
        let number = self.reader.take_number(b".eE-").parse().ok();
        number.filter(|it| (0.0..=1.0).contains(it) && self.reader.skip("]")).ok_or_else(|| {
            let error = self.source.error(start..start + 1, "expected a probability from 0 to 1 in brackets");
            error.hint("the file of a grammar with features ends in `.fcfg`")
        })
    }

    fn terminal(&mut self, quote: char) -> Read<Sym> {
        let (start, inside) = (self.reader.at, &self.reader.rest()[1..]);
        let end = inside.find([quote, '\n']).filter(|&end| inside[end..].starts_with(quote));
        let word = &inside
            [..end.ok_or_else(|| self.source.error(start..start + 1, "this quote is not closed on its line"))?];
        self.reader.at += word.len() + 2;
        let doubt = match word {
            "" => Some(("no word in it is empty", "for a rule of no words, write nothing after `->`")),
            _ if word.contains(char::is_whitespace) => {
                Some(("no word in it has a space", "put each word in its own quotes"))
            }
            _ => None,
        };
        if let Some((cause, hint)) = doubt {
            let warning =
                self.source.error(start..self.reader.at, format!("no line of words matches this, since {cause}"));
            self.draft.warnings.push(warning.into_warning().hint(hint));
        }
        Ok(self.draft.symbols.intern(if word.is_empty() { EMPTY_WORD } else { word }, true))
    }

    /// Its symbol, and its structure if the grammar has features.
    fn category(&mut self) -> Read<(Sym, Option<Datum>)> {
        let (next, start) = (self.reader.peek(), self.reader.at);
        let is_in_name = |c: char| is_word(c) || matches!(c, '-' | '/' | '^' | '<' | '>');
        if !self.has_features || !next.is_some_and(|c| is_word(c) || matches!(c, '-' | '?' | '[' | '(')) {
            let mut name = Cow::from(self.reader.take(is_in_name));
            // NLTK's files have no way to write a treebank's `PRP$`. Here `\` takes the next character into the name.
            while let Some(quoted) = self.reader.rest().strip_prefix('\\').and_then(|rest| rest.chars().next())
                && !quoted.is_whitespace()
            {
                self.reader.at += 1 + quoted.len_utf8();
                name.to_mut().push(quoted);
                name.to_mut().push_str(self.reader.take(is_in_name));
            }
            if name.is_empty() || self.has_features {
                self.reader.at = start;
                return Err(self.unexpected("the name of a category, or a word in quotes"));
            }
            return Ok((self.draft.symbols.intern(&name, false), None));
        }
        let structure = self.reader.structure().map_err(|fault| self.error(fault))?;
        let refuse = |message: String| self.source.error(start..self.reader.at, message);
        equations::check_tags(&structure).map_err(refuse)?;
        let name = equations::name_of(&structure);
        let name =
            name.ok_or_else(|| refuse("the category of a mother or a daughter must have a fixed name".to_owned()))?;
        Ok((self.draft.symbols.intern(&name, false), Some(structure)))
    }
}
