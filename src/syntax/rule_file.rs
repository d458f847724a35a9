//! Reads a rule file. Each instruction is parsed on its own, so one fault hides no other.

use std::ops::Range;

use super::expected::Unexpected;
use super::rule_lexer::{Spanned, Token, invalid_token, tokens};
use super::rule_parser::ItemParser;
use super::tree::{Expr, ExprId, InputKind, Item, Located, Name, Step, Term, Vertex};
use super::unescape;
use crate::source::{Diagnostic, FileId, Source, Span};
use crate::symbol::{Interner, Symbol};

/// How deep expressions may nest. This bounds every recursion over a rule's tree.
pub const MOST_NESTING: u32 = 1000;

pub type Join = fn(Box<[ExprId]>) -> Expr;

/// What the files of one grammar add up to, besides their instructions.
#[derive(Default)]
pub struct Parsed {
    pub interner: Interner,
    pub exprs: Vec<Located>,
    /// The name of every rule, even of one whose body has a fault.
    pub declared: Vec<Name>,
    /// Every literal use of a rule's name.
    pub references: Vec<Name>,
    pub errors: Vec<Diagnostic>,
}

pub fn parse(source: &Source, file: FileId, parsed: &mut Parsed) -> Vec<Item> {
    let tokens = tokens(&source.text);
    let mut build = Builder { source, file, parsed };
    let mut items = Vec::new();
    let mut rest = &tokens[..];
    while !rest.is_empty() {
        let (item, after) = rest.split_at(item_length(rest));
        items.extend(build.item(item));
        rest = after;
    }
    items
}

/// How many tokens the first instruction takes, even if it is malformed.
fn item_length(tokens: &[Spanned]) -> usize {
    let is_rule = tokens[0].1 == Token::Defrule;
    let mut in_path = false;
    for (index, &(_, token, _)) in tokens.iter().enumerate().skip(1) {
        match token {
            Token::CloseBody => return index + 1,
            Token::String if !is_rule => return index + 1,
            Token::OpenPath | Token::ClosePath => in_path = token == Token::OpenPath,
            Token::Defrule if !in_path => return index,
            Token::Load | Token::Deferror | Token::Phrasewords | Token::Goal | Token::Input
                if !is_rule && index > 1 =>
            {
                return index;
            }
            _ => {}
        }
    }
    tokens.len()
}

/// The actions of the rule parser.
pub struct Builder<'a> {
    source: &'a Source,
    file: FileId,
    parsed: &'a mut Parsed,
}

impl Builder<'_> {
    fn item(&mut self, tokens: &[Spanned]) -> Option<Item> {
        let errors_before = self.parsed.errors.len();
        match ItemParser::new().parse(self, tokens.iter().copied().map(Ok)) {
            Ok(item) => (self.parsed.errors.len() == errors_before).then_some(item),
            Err(error) => {
                if let [(_, Token::Defrule, _), (start, Token::Name, end), ..] = *tokens {
                    self.declare(start..end);
                }
                let diagnostic = self.explain(&Unexpected::new(error), tokens);
                self.parsed.errors.push(diagnostic);
                None
            }
        }
    }

    fn explain(&self, fault: &Unexpected<Token>, tokens: &[Spanned]) -> Diagnostic {
        let found = &self.source.text[fault.range.clone()];
        let before = tokens.iter().rfind(|(_, _, end)| *end <= fault.range.start);
        let (previous, previous_text) =
            before.map_or((Token::Invalid, ""), |&(start, token, end)| (token, &self.source.text[start..end]));
        let in_path = fault.expects(":new");
        let expected = match () {
            _ if fault.token == Some(Token::Invalid) => return invalid_token(self.source, fault.range.clone()),
            _ if in_path => "a path item or `>`".to_owned(),
            _ if fault.expects("store") && fault.expects("(") && fault.expects("<") => "an operation".to_owned(),
            _ if fault.expects("!a") && !fault.expects("a name") => "a path or a constant".to_owned(),
            _ if fault.expects("!a") => "an argument".to_owned(),
            _ => fault.choices(),
        };
        let diagnostic = fault.diagnostic(self.source, &expected, "the end of the instruction");
        let is_operator = |token| matches!(token, Token::Equal | Token::Identical | Token::Unify);
        let lowered = previous_text.to_lowercase();
        let is_keyword = |text| !matches!(self::tokens(text)[..], [(_, Token::Name, _)]);
        match fault.token {
            None if fault.expects("}") => diagnostic.hint("a rule's body ends with `}`"),
            Some(Token::Name) if fault.expects("defrule") && !in_path => {
                diagnostic.suggest(found, ["defrule", "deferror", "load", "phrasewords"])
            }
            _ if in_path => diagnostic,
            Some(Token::Name) if is_operator(previous) => diagnostic.hint(format!("an atom is written `'{found}`")),
            Some(token) if is_operator(token) && previous == Token::Name => {
                diagnostic.hint(format!("write `'{previous_text}` for an atom, or `<* {previous_text}>` for a path"))
            }
            Some(Token::CloseBody) if previous == Token::OpenBody => {
                diagnostic.hint("a rule that does nothing is `{ continue }`")
            }
            Some(Token::CloseBody | Token::Close) if previous == Token::Comma => diagnostic.hint("remove the last `,`"),
            Some(_) if fault.expects("AND") && fault.expects("{") => {
                diagnostic.hint("a filter joins names with `NOT`, `AND` and `OR`, in upper case")
            }
            Some(_) if lowered != previous_text && is_keyword(&lowered) => {
                diagnostic.hint(format!("keywords are case sensitive: write `{lowered}`"))
            }
            Some(Token::CloseBody | Token::Close | Token::Then | Token::Else) => diagnostic,
            Some(_) if fault.expects("/") => diagnostic.hint("operations in a sequence are separated by `,`"),
            _ => diagnostic,
        }
    }

    fn text(&self, range: Range<usize>) -> &str {
        &self.source.text[range]
    }

    fn fail(&mut self, range: Range<usize>, message: String, hint: &str) {
        self.parsed.errors.push(self.source.error(range, message).hint(hint));
    }

    pub(super) fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.file, range)
    }

    pub(super) fn node(&mut self, expr: Expr, range: Range<usize>) -> ExprId {
        let height = 1 + expr.parts().map(|part| self.parsed.exprs[part.0 as usize].height).max().unwrap_or(0);
        if height == MOST_NESTING + 1 {
            let message = format!("this expression nests more than {MOST_NESTING} deep");
            self.fail(range.clone(), message, "move its inner parts to rules of their own");
        }
        self.parsed.exprs.push(Located { expr, span: self.span(range), height });
        ExprId(self.parsed.exprs.len() as u32 - 1)
    }

    pub(super) fn symbol(&mut self, range: Range<usize>) -> Symbol {
        self.parsed.interner.intern(&unescape(&self.source.text[range]))
    }

    pub(super) fn name(&mut self, range: Range<usize>) -> Name {
        Name { symbol: self.symbol(range.clone()), span: self.span(range) }
    }

    pub(super) fn declare(&mut self, range: Range<usize>) -> Name {
        let name = self.name(range);
        self.parsed.declared.push(name);
        name
    }

    pub(super) fn refer(&mut self, range: Range<usize>) -> Symbol {
        let name = self.name(range);
        self.parsed.references.push(name);
        name.symbol
    }

    pub(super) fn quoted(&mut self, range: Range<usize>) -> Term {
        match self.text(range.clone()) {
            "'nil" => Term::Nil,
            _ => Term::Atom(self.symbol(range.start + 1..range.end)),
        }
    }

    pub(super) fn string(&self, range: Range<usize>) -> String {
        unescape(self.text(range.start + 1..range.end - 1)).into_owned()
    }

    pub(super) fn switch(&mut self, range: Range<usize>) -> bool {
        let text = &self.source.text[range.clone()];
        if !matches!(text, "on" | "off") {
            self.fail(range, format!("expected `on` or `off`, found `{text}`"), "`phrasewords` is on by default");
        }
        text == "on"
    }

    pub(super) fn input_kind(&mut self, range: Range<usize>) -> InputKind {
        let text = &self.source.text[range.clone()];
        if !matches!(text, "words" | "labels") {
            self.fail(
                range,
                format!("expected `words` or `labels`, found `{text}`"),
                "without `input`, sentences are code strings",
            );
        }
        if text == "labels" { InputKind::Labels } else { InputKind::Words }
    }

    pub(super) fn parameter(&mut self, range: Range<usize>) -> u32 {
        self.text(range.start + 1..range.end).parse().unwrap_or_else(|_| {
            self.fail(range, "no call has this many arguments".to_owned(), "`?1` is the first argument");
            1
        })
    }

    pub(super) fn vertex(&mut self, range: Range<usize>) -> Vertex {
        match self.text(range.clone()) {
            "!a" => Vertex::A,
            "!b" => Vertex::B,
            "!c" => Vertex::C,
            "!x" => Vertex::Last,
            other => {
                let message = format!("`{other}` is no vertex operator");
                self.fail(range, message, "the vertex operators are `!a`, `!b`, `!c` and `!x`");
                Vertex::A
            }
        }
    }

    pub(super) fn path_operator(&mut self, range: Range<usize>) -> Step {
        match self.text(range.clone()) {
            ":new" => Step::New,
            ":last" => Step::Last,
            other => {
                let hint = format!("the path operators are `:new` and `:last`; for an attribute, write `\\{other}`");
                self.fail(range, format!("`{other}` is no path operator"), &hint);
                Step::New
            }
        }
    }

    /// An operand needs a root, unless a leading parameter may bring one.
    pub(super) fn rooted(&mut self, path: Term, range: Range<usize>) -> Term {
        if matches!(&path, Term::Path(None, steps) if !matches!(steps.first(), Some(Step::Parameter(_)))) {
            let hint = "start it with `&` for the active edge or `*` for the passive edge";
            self.fail(range, "this path has no root".to_owned(), hint);
        }
        path
    }
}
