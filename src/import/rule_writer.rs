//! Writes a rule file, and builds what the rule parser would make of it.
//!
//! Logs, errors and `ucp convert` show the text, so every node has its span there. Reading the text again would be
//! most of the time that loading takes.

use crate::fs::Side;
use crate::grammar::endings;
use crate::source::{FileId, Span};
use crate::symbol::Symbol;
use crate::syntax::rule_file::Parsed;
use crate::syntax::tree::{Expr, ExprId, Item, Located, Name, Place, Step, Term};
use crate::syntax::{push_atom, push_name, quote_name, quote_word};

pub struct RuleWriter {
    pub text: String,
    pub parsed: Parsed,
    pub items: Vec<Item>,
    /// The expressions that are not yet a part of another.
    loose: Vec<ExprId>,
}

/// Where an expression or a list of them began.
#[derive(Clone, Copy)]
pub struct Mark {
    offset: usize,
    first_part: usize,
}

/// A name that is written often, ready to write.
pub struct Spelling {
    symbol: Symbol,
    text: String,
}

impl RuleWriter {
    pub fn new() -> RuleWriter {
        let parsed = Parsed { exprs: endings(), ..Parsed::default() };
        RuleWriter { text: String::new(), parsed, items: Vec::new(), loose: Vec::new() }
    }

    /// For white space, comments, keywords and punctuation.
    #[inline]
    pub fn write(&mut self, text: &str) {
        self.text.push_str(text);
    }

    pub fn mark(&self) -> Mark {
        Mark { offset: self.text.len(), first_part: self.loose.len() }
    }

    pub fn intern(&mut self, name: &str) -> Symbol {
        self.parsed.interner.intern(name)
    }

    fn span_from(&self, offset: usize) -> Span {
        Span::new(FileId::default(), offset..self.text.len())
    }

    /// Makes an expression of all that was written since `start`.
    pub fn finish(&mut self, start: Mark, expr: Expr) -> ExprId {
        let exprs = &self.parsed.exprs;
        let height = 1 + self.loose.drain(start.first_part..).map(|it| exprs[it.0 as usize].height).max().unwrap_or(0);
        let id = ExprId(exprs.len() as u32);
        self.parsed.exprs.push(Located { expr, span: self.span_from(start.offset), height });
        self.loose.push(id);
        id
    }

    /// Writes `separator` unless the list is still empty.
    #[inline]
    pub fn separate(&mut self, list: Mark, separator: &str) {
        if self.loose.len() > list.first_part {
            self.write(separator);
        }
    }

    /// A list of one part is that part.
    pub fn finish_list(&mut self, list: Mark, join: fn(Box<[ExprId]>) -> Expr) -> ExprId {
        match &self.loose[list.first_part..] {
            &[only] => only,
            parts => self.finish(list, join(parts.into())),
        }
    }

    /// Writes `defrule NAME`.
    pub fn begin_rule(&mut self, name: &str) -> Name {
        self.write("defrule ");
        let offset = self.text.len();
        let name = Name { symbol: self.rule_name(name), span: self.span_from(offset) };
        self.parsed.declared.push(name);
        name
    }

    /// Takes the one loose expression for the body.
    pub fn end_rule(&mut self, name: Name) {
        let body = self.loose.pop().expect("a rule has a body");
        self.items.push(Item::Rule { name, filter: None, body });
    }

    pub fn rule_name(&mut self, name: &str) -> Symbol {
        self.text.push_str(&quote_word(name));
        self.intern(name)
    }

    pub fn atom(&mut self, name: &str) -> Term {
        push_atom(&mut self.text, name);
        Term::Atom(self.intern(name))
    }

    pub fn spelling_of_atom(&mut self, name: &str) -> Spelling {
        let mut text = String::with_capacity(name.len() + 1);
        push_atom(&mut text, name);
        Spelling { symbol: self.intern(name), text }
    }

    pub fn spelling_of_attribute(&mut self, name: &str) -> Spelling {
        Spelling { symbol: self.intern(name), text: quote_name(name) }
    }

    pub fn spelt_atom(&mut self, atom: &Spelling) -> Term {
        self.write(&atom.text);
        Term::Atom(atom.symbol)
    }

    pub fn path(&mut self, side: Side, attributes: &[&str]) -> Term {
        self.path_below(side, None, attributes)
    }

    pub fn path_below(&mut self, side: Side, first: Option<&Spelling>, rest: &[impl AsRef<str>]) -> Term {
        self.write(if side == Side::Active { "<&" } else { "<*" });
        let mut steps = Vec::with_capacity(usize::from(first.is_some()) + rest.len());
        if let Some(first) = first {
            self.text.push(' ');
            self.text.push_str(&first.text);
            steps.push(Step::Attribute(first.symbol));
        }
        for attribute in rest.iter().map(AsRef::as_ref) {
            self.text.push(' ');
            push_name(&mut self.text, attribute);
            steps.push(Step::Attribute(self.intern(attribute)));
        }
        self.text.push('>');
        Term::Path(Some(side), steps.into())
    }
}

/// Whole operations. Each closure writes an operand.
impl RuleWriter {
    pub fn failure(&mut self) -> ExprId {
        let start = self.mark();
        self.write("failure");
        self.finish(start, Expr::Failure)
    }

    pub fn succeed(&mut self) -> ExprId {
        let start = self.mark();
        self.write("continue");
        self.finish(start, Expr::Continue)
    }

    pub fn test(&mut self, path: impl FnOnce(&mut Self) -> Term) -> ExprId {
        let (start, path) = (self.mark(), path(self));
        self.finish(start, Expr::Test(path))
    }

    pub fn equal(&mut self, left: impl FnOnce(&mut Self) -> Term, right: impl FnOnce(&mut Self) -> Term) -> ExprId {
        let (start, left) = (self.mark(), left(self));
        self.write(" = ");
        let right = right(self);
        self.finish(start, Expr::Equal(left, right))
    }

    pub fn unify(&mut self, left: impl FnOnce(&mut Self) -> Term, right: impl FnOnce(&mut Self) -> Term) -> ExprId {
        let (start, left) = (self.mark(), left(self));
        self.write(" :=: ");
        let right = right(self);
        self.finish(start, Expr::Unify(left, right))
    }

    pub fn call(&mut self, rule: &str) -> ExprId {
        let (start, rule) = (self.mark(), self.rule_name(rule));
        self.finish(start, Expr::Call { rule, arguments: Box::default() })
    }

    pub fn call_named_by(&mut self, path: impl FnOnce(&mut Self) -> Term) -> ExprId {
        self.with_operand("do(", path, Expr::Do)
    }

    pub fn store(&mut self, value: impl FnOnce(&mut Self) -> Term) -> ExprId {
        self.with_operand("store(", value, |value| Expr::Store { minor: false, value: Some(value) })
    }

    pub fn minorstore(&mut self, value: impl FnOnce(&mut Self) -> Term) -> ExprId {
        self.with_operand("minorstore(", value, |value| Expr::Store { minor: true, value: Some(value) })
    }

    pub fn advance(&mut self, rule: &str) -> ExprId {
        self.with_operand("advance(", |out| Term::Atom(out.rule_name(rule)), |rule| Expr::Advance(Some(rule)))
    }

    pub fn process(&mut self, rule: &str) -> ExprId {
        let operation = |rule| Expr::Process { place: Place::AtB, rule, value: None };
        self.with_operand("process(", |out| Term::Atom(out.rule_name(rule)), operation)
    }

    /// `(if ... then ...)`
    pub fn when(&mut self, condition: impl FnOnce(&mut Self) -> ExprId, then: impl FnOnce(&mut Self) -> ExprId) {
        self.write("(");
        let start = self.mark();
        self.write("if ");
        let condition = condition(self);
        self.write(" then ");
        let then = then(self);
        self.finish(start, Expr::If { condition, then, otherwise: None });
        self.write(")");
    }

    /// `not (...)`
    pub fn not(&mut self, operand: impl FnOnce(&mut Self) -> ExprId) {
        let start = self.mark();
        self.write("not (");
        let operand = operand(self);
        self.write(")");
        self.finish(start, Expr::Not(operand));
    }

    /// `defrule NAME { ... }`, and the end of the line.
    pub fn short_rule(&mut self, name: &str, body: impl FnOnce(&mut Self) -> ExprId) {
        let name = self.begin_rule(name);
        self.write(" { ");
        body(self);
        self.write(" }\n");
        self.end_rule(name);
    }

    fn with_operand(
        &mut self,
        opening: &str,
        operand: impl FnOnce(&mut Self) -> Term,
        operation: impl FnOnce(Term) -> Expr,
    ) -> ExprId {
        let start = self.mark();
        self.write(opening);
        let operand = operand(self);
        self.write(")");
        self.finish(start, operation(operand))
    }
}

#[cfg(test)]
mod tests {
    use crate::cfg::{Declarative, Formalism};
    use crate::grammar::Grammar;
    use crate::import::{Strategy, Translation};
    use crate::source::Source;

    /// The place and the threads of each node and rule, and the rules as they are printed from their trees.
    fn nodes(grammar: &Grammar) -> Vec<String> {
        let ids = (2..grammar.nodes.len() as u32).map(super::ExprId);
        let show = |id| {
            let node = grammar.node(id);
            let threads = [node.entry, node.on_success, node.on_failure];
            format!("{:?} {threads:?} {}", node.span.range(), node.class)
        };
        let rules =
            grammar.rules.iter().map(|it| format!("{} {:?} {:?}", grammar.name(it.name), it.span.range(), it.body));
        ids.map(show).chain(rules).chain([grammar.to_rule_file()]).collect()
    }

    #[test]
    fn the_trees_are_those_that_reading_the_text_gives() {
        let plain = "S -> if nil | 'a,b' '007' 12\nif -> 'if' |\nnil -> 'nil' nil | 'å'\n12 -> '<'";
        let with_features = "% start S\nS[F=?x] -> if[F=?x] nil/if '('\nS[F=1] -> if[F=1] nil/if '('\n\
                             if[G=(1)[H='a b'], F->(1)] ->\nnil[SEM=<\\x.f(x)>]/?s -> 'nil' | if";
        for (text, features) in [(plain, false), (with_features, true)] {
            for strategy in [Strategy::BottomUp, Strategy::TopDown] {
                let read = || Declarative::read(Source::new("g", text), Formalism::Nltk { features }, None).unwrap();
                let Translation { rules, codes, .. } = Translation::of(&read(), strategy);
                let from_text = Grammar::from_strings(&rules.text, &codes).unwrap();
                assert_eq!(nodes(&Translation::load(read(), strategy).unwrap()), nodes(&from_text));
            }
        }
    }
}
