//! One edge of a listing by this program, by UCP Light or by UCP2.

use std::ops::Range;

use logos::Logos;

use super::graph::{Builder, Graph, Node};
use super::read::StoredEdge;
use crate::source::{Diagnostic, Source};
use crate::syntax::unescape;

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"[\s,]+")]
enum Token {
    #[regex(r"[()]|([^\s(),\\]|\\.)+")]
    Word,
}

pub fn starts_edge(line: &str) -> bool {
    line.split_whitespace().next().and_then(span).is_some()
}

fn span(word: &str) -> Option<(i64, i64)> {
    let (start, stop) = word.split_once("--")?;
    Some((start.parse::<u32>().ok()?.into(), stop.parse::<u32>().ok()?.into()))
}

pub fn read_edge(source: &Source) -> Result<StoredEdge, Diagnostic> {
    let mut row = Row { source, lexer: Token::lexer(&source.text), word: "", range: 0..0 };
    row.step();
    let hint =
        "an edge looks like `1--2 Nmbr: 3 Creator: 0 Features: (* = (...))`; write one with `ucp parse --format chart`";
    let (start, stop) = row.take("the vertices of an edge", span).map_err(|error| error.hint(hint))?;
    let number = if row.skip("Nmbr:") || row.skip("Nbr:") { Some(row.number()?) } else { None };
    row.expect("Creator:")?;
    row.number()?;
    let mut features = None;
    if row.skip("Features:") {
        row.expect("(")?;
        let is_active = row.take("`*` or `&`", |root| matches!(root, "*" | "&").then_some(root == "&"))?;
        row.expect("=")?;
        features = Some((is_active, row.structure(number.is_none())?));
        row.expect(")")?;
    }
    let action = match features {
        Some((false, _)) => None,
        _ => {
            row.expect("LR-Action:")?;
            Some(if number.is_some() { row.rule_names()? } else { row.ucp2_action()? })
        }
    };
    if row.range.start < source.text.len() && !row.range.is_empty() {
        return Err(row.unexpected("the end of the edge"));
    }
    let has_pending_call = number.is_some() && source.text.contains("E_SUBCALL]");
    let features = features.map(|(_, graph)| graph).unwrap_or_default();
    Ok(StoredEdge { start, stop, number, line: source.first_line, features, action, has_pending_call })
}

struct Row<'a> {
    source: &'a Source,
    lexer: logos::Lexer<'a, Token>,
    /// The next word; empty at the end.
    word: &'a str,
    range: Range<usize>,
}

impl<'a> Row<'a> {
    fn step(&mut self) {
        self.range = if self.lexer.next().is_some() { self.lexer.span() } else { self.range.end..self.range.end };
        self.word = self.source.text.get(self.range.clone()).unwrap_or("\\");
    }

    fn unexpected(&self, expected: &str) -> Diagnostic {
        let found = if self.word.is_empty() { "its end".to_owned() } else { format!("`{:.40}`", self.word) };
        self.source.error(self.range.clone(), format!("this is no chart: expected {expected}, found {found}"))
    }

    fn take<T>(&mut self, expected: &str, read: impl FnOnce(&'a str) -> Option<T>) -> Result<T, Diagnostic> {
        let value = read(self.word).ok_or_else(|| self.unexpected(expected))?;
        self.step();
        Ok(value)
    }

    fn skip(&mut self, word: &str) -> bool {
        let found = self.word == word;
        if found {
            self.step();
        }
        found
    }

    fn expect(&mut self, word: &str) -> Result<(), Diagnostic> {
        if self.skip(word) { Ok(()) } else { Err(self.unexpected(&format!("`{word}`"))) }
    }

    fn number(&mut self) -> Result<u64, Diagnostic> {
        self.take("a number", |word| word.parse().ok())
    }

    fn name(&mut self, expected: &str) -> Result<&'a str, Diagnostic> {
        self.take(expected, |word| (!matches!(word, "" | "(" | ")")).then_some(word))
    }

    /// Takes `#1:` off the front of the next word.
    fn tag(&mut self) -> Option<&'a str> {
        let (tag, rest) = self.word.strip_prefix('#')?.split_once(':').filter(|(tag, _)| is_tag(tag))?;
        self.word = rest;
        if rest.is_empty() {
            self.step();
        }
        Some(tag)
    }

    fn structure(&mut self, from_ucp2: bool) -> Result<Graph, Diagnostic> {
        let (source, start) = (self.source, self.range.clone());
        let mut build = Builder::default();
        let (mut attribute, mut early_tag) = (String::new(), None);
        loop {
            let tag = self.tag().or(early_tag);
            let node =
                if self.skip("(") { build.open(attribute) } else { self.leaf(&mut build, attribute, from_ucp2)? };
            tag.map_or(Ok(()), |tag| build.tag(node, tag)).map_err(|cause| source.error(start.clone(), cause))?;
            while build.is_open() && self.skip(")") {
                build.close();
            }
            if !build.is_open() {
                return build.finish().map_err(|cause| source.error(start, cause));
            }
            // Figure 2.3 of the thesis has tags before attributes too.
            early_tag = if from_ucp2 { self.tag() } else { None };
            attribute = unescape(self.name("an attribute or `)`")?).into_owned();
            self.expect("=")?;
        }
    }

    fn leaf(&mut self, build: &mut Builder, attribute: String, from_ucp2: bool) -> Result<usize, Diagnostic> {
        let word = self.name("a value")?;
        if let Some(tag) = word.strip_prefix('#').filter(|tag| is_tag(tag)) {
            let node = build.add_nil(attribute);
            build.refer(node, tag);
            return Ok(node);
        }
        let atom = word.strip_prefix('\'').unwrap_or(word);
        let is_nil = atom == "nil" || (from_ucp2 && atom == "NIL");
        Ok(if is_nil {
            build.add_nil(attribute)
        } else {
            build.add(attribute, Node::Atom(unescape(atom).into_owned()))
        })
    }

    /// Entries such as `[1 rule:12 EXEC_FRAME]`, where a pending call has its rule after it.
    fn rule_names(&mut self) -> Result<Vec<String>, Diagnostic> {
        let mut names = Vec::new();
        while !self.word.is_empty() || names.is_empty() {
            self.take("an entry of the stack, such as `[0`", |word| word.strip_prefix('[')?.parse::<u32>().ok())?;
            names.push(unescape(self.take("`rule:line`", |word| Some(word.rsplit_once(':')?.0))?).into_owned());
            if self.take("`EXEC_FRAME]` or `E_SUBCALL]`", |word| word.strip_suffix(']'))? == "E_SUBCALL" {
                names.push(unescape(self.name("the name of a rule")?).into_owned());
            }
        }
        Ok(names)
    }

    /// UCP2 prints the source of the action up to `;`. It is kept only to be shown.
    fn ucp2_action(&mut self) -> Result<Vec<String>, Diagnostic> {
        let first = self.word.trim_end_matches(';').to_owned();
        while !self.word.ends_with(';') {
            self.take("`;` after the action", |word| (!word.is_empty()).then_some(()))?;
        }
        self.step();
        Ok(vec![first])
    }
}

fn is_tag(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
