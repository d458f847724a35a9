//! Reads a rule file. Each instruction is parsed on its own, so one fault hides no other.

use std::ops::Range;

use super::expected::Unexpected;
use super::instructions::{Instructions, note_kind};
use super::rule_lexer::{Spanned, Token, invalid_token, tokens};
use super::rule_parser::ItemParser;
use super::tree::{Expr, ExprId, InputKind, Item, Located, Name, NoteKind, Step, Term, Vertex};
use super::unescape;
use crate::source::{Diagnostic, FileId, Source, Span};
use crate::symbol::{Interner, Symbol};

/// How deep expressions may nest. This bounds every recursion over a rule's tree.
pub const MOST_NESTING: u32 = 1000;

const NIL_IS_NO_MEMBER: &str = "nil is in no set; the atom of that name is written `\\nil`";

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
    /// The same two for sets.
    pub declared_sets: Vec<Name>,
    pub set_references: Vec<Name>,
    /// Every use of a property.
    pub properties: Vec<Name>,
    pub errors: Vec<Diagnostic>,
}

pub fn parse(source: &Source, file: FileId, parsed: &mut Parsed) -> Vec<Item> {
    parse_instructions(source, &Instructions::of(&source.text), file, parsed)
}

/// An item for each instruction that has no fault.
pub fn parse_instructions(
    source: &Source,
    instructions: &Instructions,
    file: FileId,
    parsed: &mut Parsed,
) -> Vec<Item> {
    let mut build = Builder { source, file, parsed };
    instructions.iter().filter_map(|tokens| build.item(tokens)).collect()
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
        let mut depth = 0u32;
        let too_deep = |token: &&Spanned| {
            depth = (depth + u32::from(token.1 == Token::Open)).saturating_sub(u32::from(token.1 == Token::Close));
            depth > MOST_NESTING
        };
        if let Some(&(start, _, end)) = tokens.iter().find(too_deep) {
            self.declare_faulty(tokens);
            self.fail_nesting(start..end);
            return None;
        }
        match ItemParser::new().parse(self, tokens.iter().copied().map(Ok)) {
            Ok(item) => (self.parsed.errors.len() == errors_before).then_some(item),
            Err(error) => {
                self.declare_faulty(tokens);
                let diagnostic = self.explain(&Unexpected::new(error), tokens);
                self.parsed.errors.push(diagnostic);
                None
            }
        }
    }

    /// One fault in a rule or a set must not make every use of it another.
    fn declare_faulty(&mut self, tokens: &[Spanned]) {
        if let [(_, Token::Defrule | Token::Defentry, _), (start, Token::Name, end), ..] = *tokens {
            self.declare(start..end);
        } else if let [(_, Token::Defset, _), (start, Token::Name, end), ..] = *tokens {
            self.declare_set(start..end);
        }
    }

    fn fail_nesting(&mut self, range: Range<usize>) {
        let message = format!("this expression nests more than {MOST_NESTING} deep");
        self.fail(range, message, "this limit is fixed; move the inner parts to rules of their own");
    }

    fn explain(&self, fault: &Unexpected<Token>, tokens: &[Spanned]) -> Diagnostic {
        let found = &self.source.text[fault.range.clone()];
        let before = tokens.iter().rfind(|(_, _, end)| *end <= fault.range.start);
        let (previous, previous_text) =
            before.map_or((Token::Invalid, ""), |&(start, token, end)| (token, &self.source.text[start..end]));
        let in_path = fault.expects(":new");
        let in_members = matches!(tokens, [(_, Token::Defset, _), ..]) && fault.expects("}");
        let expected = match () {
            _ if fault.token == Some(Token::Invalid) => return invalid_token(self.source, fault.range.clone()),
            _ if in_path => "a path item or `>`".to_owned(),
            _ if in_members => "an atom or `}`".to_owned(),
            _ if previous == Token::In => "the name of a set".to_owned(),
            _ if fault.expects("store") && fault.expects("(") && fault.expects("<") => "an operation".to_owned(),
            _ if fault.expects("!a") && !fault.expects("a name") => "a path or a constant".to_owned(),
            _ if fault.expects("!a") => "an argument".to_owned(),
            _ => fault.choices(),
        };
        let diagnostic = fault.diagnostic(self.source, &expected, "the end of the instruction");
        let is_operator = |token| matches!(token, Token::Equal | Token::Identical | Token::Unify);
        let lowered = previous_text.to_lowercase();
        let is_keyword = |text| !self::tokens(text).map(|token| token.1).eq([Token::Name]);
        match fault.token {
            None if in_members => diagnostic.hint("a set ends with `}`"),
            Some(Token::Nil) if in_members => diagnostic.hint(NIL_IS_NO_MEMBER),
            Some(_) if in_members => diagnostic.hint("only white space stands between the members of a set"),
            _ if previous == Token::In => diagnostic.hint("declare it as `defset NAME { a b }`, and write `in NAME`"),
            None if fault.expects("}") => diagnostic.hint("a rule's body ends with `}`"),
            Some(Token::Name) if fault.expects("defrule") && !in_path => diagnostic
                .suggest(found, ["defrule", "deferror", "defentry", "defproperties", "defset", "load", "phrasewords"]),
            _ if in_path => diagnostic,
            Some(Token::Name) if is_operator(previous) || previous_text == "role" => {
                diagnostic.hint(format!("an atom is written `'{found}`"))
            }
            Some(token) if is_operator(token) && previous == Token::Name => {
                diagnostic.hint(format!("write `'{previous_text}` for an atom, or `<* {previous_text}>` for a path"))
            }
            Some(Token::Name) if found == "in" && previous == Token::Name && fault.expects("/") => {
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
            self.fail_nesting(range.clone());
        }
        self.parsed.exprs.push(Located { expr, span: self.span(range), height });
        ExprId(self.parsed.exprs.len() as u32 - 1)
    }

    /// A number too large to hold is as good as the largest.
    pub(super) fn size(&self, range: Range<usize>) -> u32 {
        self.text(range).parse().unwrap_or(u32::MAX)
    }

    pub(super) fn note(&mut self, keyword: Range<usize>, value: Term) -> Expr {
        let kind = note_kind(self.text(keyword.clone())).expect("only these names are marked");
        match (kind, &value) {
            (NoteKind::Cost, Term::Atom(atom)) if !atom.is_number() => {
                self.fail(
                    keyword,
                    "a cost is a whole number".to_owned(),
                    "write `cost 5`, or a path that holds a number",
                );
            }
            (NoteKind::Report, Term::Atom(_)) => {
                let hint = "set `<* fault code>`, and then write `report <* fault>`";
                self.fail(keyword, "`report` takes a triplet, and not an atom".to_owned(), hint);
            }
            _ => {}
        }
        Expr::Note(kind, value)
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

    pub(super) fn declare_set(&mut self, range: Range<usize>) -> Name {
        let name = self.name(range);
        self.parsed.declared_sets.push(name);
        name
    }

    pub(super) fn refer_to_set(&mut self, range: Range<usize>) -> Symbol {
        let name = self.name(range);
        self.parsed.set_references.push(name);
        name.symbol
    }

    pub(super) fn quoted_member(&mut self, range: Range<usize>) -> Name {
        if self.text(range.clone()) == "'nil" {
            self.fail(range.clone(), "expected an atom or `}`, found `'nil`".to_owned(), NIL_IS_NO_MEMBER);
        }
        self.name(range.start + 1..range.end)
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
            self.fail(
                range,
                format!("expected `on` or `off`, found `{text}`"),
                "`phrasewords` is on by default, and `foldcase` and `terms` off",
            );
        }
        text == "on"
    }

    pub(super) fn input_kind(&mut self, range: Range<usize>) -> InputKind {
        let text = &self.source.text[range.clone()];
        InputKind::ALL.into_iter().find(|kind| kind.name() == text).unwrap_or_else(|| {
            let message = format!("expected `words`, `labels` or `characters`, found `{text}`");
            self.fail(range, message, "without `input`, sentences are code strings");
            InputKind::Words
        })
    }

    /// The name of an entry is that of its dictionary, and its string.
    pub(super) fn entry(&mut self, dictionary: Name, range: Range<usize>, body: ExprId) -> Item {
        let string = self.string(range.clone());
        if string.is_empty() {
            self.fail(
                range.clone(),
                "an entry needs at least one character".to_owned(),
                "try the bare stem in a branch of `//`",
            );
        }
        let text = [&*self.parsed.interner.symbols().text(dictionary.symbol), ":", &string].concat();
        let name = Name { symbol: self.parsed.interner.intern(&text), span: self.span(range) };
        Item::Entry { dictionary, string, name, body }
    }

    pub(super) fn string_atom(&mut self, range: Range<usize>) -> Name {
        Name { symbol: self.parsed.interner.intern(&self.string(range.clone())), span: self.span(range) }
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
            _ => {
                let symbol = self.symbol(range.start + 1..range.end);
                self.parsed.properties.push(Name { symbol, span: self.span(range) });
                Step::Property(symbol)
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
