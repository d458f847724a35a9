//! Reads what stands in `<...>`. Its operators bind as in NLTK, where `\x.P(x)(y)` applies the lambda to `y`.

use std::ops::Range;

use super::DEEPEST;
use super::logic::{Binder, Formula, Operator, Sort};
use super::read::Fault;

/// The longer first.
const SIGNS: [&str; 17] =
    ["<->", "<=>", "->", "=>", "==", "!=", "\\", ".", "(", ")", ",", "-", "!", "&", "^", "|", "="];

/// How loosely each construction binds. An operator ends the operand of one that binds no more loosely.
const LAMBDA: u8 = 1;
const NEGATION: u8 = 2;
const APPLICATION: u8 = 3;
const QUANTIFIER: u8 = 5;
const WHOLE: u8 = 10;

fn operator(token: &str) -> Option<(Operator, u8)> {
    Some(match token {
        "=" | "==" | "!=" => (Operator::Equal, 4),
        "&" | "^" | "and" => (Operator::And, 6),
        "|" | "or" => (Operator::Or, 7),
        "->" | "=>" | "implies" => (Operator::Implies, 8),
        "<->" | "<=>" | "iff" => (Operator::Iff, 9),
        _ => return None,
    })
}

fn binder(token: &str) -> Option<(Binder, u8)> {
    Some(match token {
        "\\" => (Binder::Lambda, LAMBDA),
        "exists" | "exist" | "some" => (Binder::Exists, QUANTIFIER),
        "all" | "forall" => (Binder::All, QUANTIFIER),
        "iota" => (Binder::Iota, QUANTIFIER),
        _ => return None,
    })
}

fn is_name(token: &str) -> bool {
    !token.is_empty()
        && token != "not"
        && !SIGNS.contains(&token)
        && operator(token).is_none()
        && binder(token).is_none()
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    end: usize,
    /// The variables of the binders around the place, the innermost last.
    bound: Vec<&'a str>,
}

/// `bytes` are those between the angle brackets.
pub fn read(text: &str, bytes: Range<usize>) -> Result<Formula, Fault> {
    let mut reader = Reader { text, at: bytes.start, end: bytes.end, bound: Vec::new() };
    let (formula, _) = reader.formula(WHOLE, 0)?;
    if reader.peek().is_empty() { Ok(formula) } else { Err(reader.unexpected("an operator or `>`")) }
}

/// A formula, and how deep it is.
type Read = Result<(Formula, usize), Fault>;

impl<'a> Reader<'a> {
    /// Empty at the end.
    fn peek(&mut self) -> &'a str {
        let mut rest = self.text[self.at..self.end].trim_start();
        // A `\` at the end of a line joins it to the next.
        while let Some(after) =
            rest.strip_prefix('\\').filter(|it| it.trim_start_matches([' ', '\t']).starts_with('\n'))
        {
            rest = after.trim_start();
        }
        self.at = self.end - rest.len();
        let sign_at = |at: usize| SIGNS.into_iter().find(|sign| rest[at..].starts_with(sign));
        let name_end = || rest.char_indices().find(|&(at, it)| it.is_whitespace() || sign_at(at).is_some());
        sign_at(0).unwrap_or_else(|| name_end().map_or(rest, |(end, _)| &rest[..end]))
    }

    fn take(&mut self) -> &'a str {
        let token = self.peek();
        self.at += token.len();
        token
    }

    fn skip(&mut self, token: &str) -> bool {
        self.peek() == token && !self.take().is_empty()
    }

    fn unexpected(&mut self, expected: &str) -> Fault {
        let token = self.peek();
        let found = if token.is_empty() { "the end of the term".to_owned() } else { format!("`{token}`") };
        Fault::new(self.at..self.at + token.len(), format!("expected {expected}, found {found}"))
    }

    fn within_bound(&self, depth: usize) -> Result<usize, Fault> {
        let fault = || Fault::new(self.at..self.at, format!("this term nests more than {DEEPEST} deep"));
        if depth > DEEPEST + 1 { Err(fault()) } else { Ok(depth) }
    }

    /// `level` counts the calls inside each other. A bracket around an operand takes one without adding depth.
    fn formula(&mut self, context: u8, level: usize) -> Read {
        self.within_bound(level / 2)?;
        let mut own = self.operand(level + 1)?;
        loop {
            let token = self.peek();
            own = match operator(token) {
                Some((operator, binding)) if binding < context => {
                    self.take();
                    let (right, depth) = self.formula(binding, level + 1)?;
                    let joined = Formula::binary(operator, own.0, right);
                    (if token == "!=" { Formula::Not(Box::new(joined)) } else { joined }, own.1.max(depth) + 1)
                }
                None if token == "(" && APPLICATION <= context => self.applied(own, level)?,
                _ => return Ok(own),
            };
            self.within_bound(own.1)?;
        }
    }

    fn operand(&mut self, level: usize) -> Read {
        if let Some((binder, binding)) = binder(self.peek()) {
            self.take();
            return self.binding(binder, binding, level);
        } else if ["-", "!", "not"].into_iter().any(|sign| self.skip(sign)) {
            return self.formula(NEGATION, level).map(|(own, depth)| (Formula::Not(Box::new(own)), depth + 1));
        } else if self.skip("(") {
            let own = self.formula(WHOLE, level)?;
            return if self.skip(")") { Ok(own) } else { Err(self.unexpected("an operator or `)`")) };
        } else if !is_name(self.peek()) {
            return Err(self.unexpected("a term"));
        }
        let name = self.take();
        let own = match self.bound.iter().rev().position(|&it| it == name) {
            Some(index) => Formula::Bound(index),
            None if name.starts_with(['?', '@']) || Sort::of(name).is_some() => Formula::Variable(name.to_owned()),
            None => Formula::Constant(name.to_owned()),
        };
        if self.peek() == "(" { self.applied((own, 1), level) } else { Ok((own, 1)) }
    }

    /// `f(a,b)` is `f(a)(b)`.
    fn applied(&mut self, mut own: (Formula, usize), level: usize) -> Read {
        self.take();
        loop {
            let (argument, depth) = self.formula(WHOLE, level)?;
            own = (Formula::binary(Operator::Apply, own.0, argument), self.within_bound(own.1.max(depth) + 1)?);
            if self.skip(")") {
                return Ok(own);
            } else if !self.skip(",") {
                return Err(self.unexpected("`,` or `)`"));
            }
        }
    }

    fn binding(&mut self, binder: Binder, binding: u8, level: usize) -> Read {
        let mut sorts = Vec::new();
        while sorts.is_empty() || is_name(self.peek()) {
            let sort = Sort::of(self.peek());
            sorts.push(sort.ok_or_else(|| self.unexpected("a variable, which is one letter and any digits"))?);
            let name = self.take();
            self.bound.push(name);
        }
        self.skip(".");
        let (body, depth) = self.formula(binding, level)?;
        self.bound.truncate(self.bound.len() - sorts.len());
        let depth = self.within_bound(depth + sorts.len())?;
        Ok((sorts.into_iter().rfold(body, |body, sort| Formula::Binding(binder, sort, Box::new(body))), depth))
    }
}
