//! Lays out a rule file by the trees of its rules.

use std::ops::Range;

use super::writer::{INDENT, Writer};
use crate::import::ucp2::is_ucp2;
use crate::source::{Diagnostic, Error, FileId, Source};
use crate::syntax::instructions::Instructions;
use crate::syntax::rule_file::{Parsed, parse_instructions};
use crate::syntax::rule_lexer::{Spanned, Token};
use crate::syntax::tree::{Expr, ExprId, Item, Located};

/// A sequence of more steps has one on each line.
const MOST_STEPS_IN_LINE: usize = 3;
/// The tokens of `defcost NAME NUMBER`.
const COST_HEADING: usize = 3;
const THEN: &str = " then";

/// What decides whether an expression may stand on one line.
#[derive(Clone, Copy, Default)]
struct Shape {
    /// It is a single operation, or the negation of one.
    is_simple: bool,
    /// It holds an `if` or a `//`.
    has_branches: bool,
    /// One line would hide its structure.
    needs_lines: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// It has lines of its own, so a sequence has a step on each.
    Block,
    Step,
    /// In a condition, only the room decides.
    Condition,
}

struct Formatter<'a> {
    tokens: &'a [Spanned],
    exprs: &'a [Located],
    shapes: Vec<Shape>,
    out: Writer<'a>,
}

pub fn format(source: &Source) -> Result<String, Error> {
    if is_ucp2(source) {
        let error = Diagnostic::error(format!("{} is in UCP2's syntax, which has no layout", source.name));
        return Err(error.hint("`ucp convert` writes it as `defrule`s").into());
    }
    let (file, mut parsed) = (Instructions::of(&source.text), Parsed::default());
    let items = parse_instructions(source, &file, FileId::default(), &mut parsed);
    Error::check(parsed.errors)?;
    let (tokens, exprs) = (&file.tokens[..], &parsed.exprs[..]);
    let mut formatter = Formatter { tokens, exprs, shapes: shapes(exprs), out: Writer::new(&source.text, &file) };
    let mut follows_block = false;
    for (item, own) in items.iter().zip(file.iter()) {
        follows_block = formatter.instruction(item, formatter.out.next + own.len(), follows_block);
    }
    Ok(formatter.out.finish())
}

/// Parts come before wholes, so one pass settles every node.
fn shapes(exprs: &[Located]) -> Vec<Shape> {
    let mut shapes: Vec<Shape> = Vec::with_capacity(exprs.len());
    for Located { expr, .. } in exprs {
        let of = |id: ExprId| shapes[id.0 as usize];
        let any = |test: fn(Shape) -> bool| expr.parts().any(|part| test(of(part)));
        let is_sequence = |id: &ExprId| matches!(exprs[id.0 as usize].expr, Expr::All(_));
        let (has_branches, needs_lines) = (any(|it| it.has_branches), any(|it| it.needs_lines));
        shapes.push(match *expr {
            Expr::Not(operand) => of(operand),
            Expr::All(ref steps) => {
                let needs_lines = needs_lines || has_branches || steps.len() > MOST_STEPS_IN_LINE;
                Shape { is_simple: false, has_branches, needs_lines }
            }
            Expr::Any(ref parts) => {
                let needs_lines = needs_lines || has_branches || parts.iter().any(is_sequence);
                Shape { is_simple: false, has_branches, needs_lines }
            }
            Expr::Fork(_) => Shape { is_simple: false, has_branches: true, needs_lines: any(|it| !it.is_simple) },
            Expr::If { then, otherwise, .. } => {
                let is_long = otherwise.map_or(of(then).needs_lines, |it| !(of(then).is_simple && of(it).is_simple));
                Shape { is_simple: false, has_branches: true, needs_lines: has_branches || is_long }
            }
            _ => Shape { is_simple: true, ..Shape::default() },
        });
    }
    shapes
}

impl<'a> Formatter<'a> {
    /// Returns whether it is a block of several lines, which has empty lines around it.
    fn instruction(&mut self, item: &Item, end: usize, follows_block: bool) -> bool {
        let body = match item {
            Item::Rule { body, .. } | Item::Entry { body, .. } => Some(*body),
            _ => None,
        };
        let opening = (self.out.next..end).find(|&at| self.tokens[at].1 == Token::OpenBody);
        let needs_lines = match item {
            Item::State(state) => state.attributes.len() > 1 && state.attributes.iter().any(|it| it.comment.is_some()),
            _ => body.is_some_and(|body| self.shape(body).needs_lines),
        };
        let block = opening.filter(|_| needs_lines || !self.out.fits_from(0, self.out.next..end, 0));
        if block.is_some() || follows_block {
            self.out.empty_line()
        } else {
            self.out.new_line(0)
        }
        let Some(opening) = block else {
            if let Item::Cost(_) = item {
                self.out.tokens_until(self.out.next + COST_HEADING);
                self.out.fill_until(end, INDENT, |_| true);
            }
            self.out.tokens_until(end);
            return false;
        };
        self.out.tokens_until(self.out.next + 2);
        self.out.fill_until(opening, 2 * INDENT, |token| token != Token::Open);
        if self.out.has_comment_before() {
            self.out.new_line(0);
        }
        self.out.token();
        self.out.new_line(INDENT);
        match (body, item) {
            (Some(body), _) => self.expression(body, Place::Block),
            (_, Item::Set { .. }) => self.out.fill_until(end - 1, INDENT, |_| true),
            (_, Item::State(_)) => self.attributes(end - 1),
            _ => self.out.fill_until(end - 1, INDENT, |token| token == Token::Comma),
        }
        self.out.close(INDENT, 0);
        true
    }

    /// Those of a state, one on each line.
    fn attributes(&mut self, end: usize) {
        while self.out.next < end {
            let comma = (self.out.next..end).find(|&at| self.tokens[at].1 == Token::Comma);
            self.out.new_line(INDENT);
            self.out.tokens_until(comma.map_or(end, |comma| comma + 1));
        }
    }

    fn shape(&self, id: ExprId) -> Shape {
        self.shapes[id.0 as usize]
    }

    fn expr(&self, id: ExprId) -> &'a Expr {
        &self.exprs[id.0 as usize].expr
    }

    /// The pairs of brackets around the expression that comes next, and the tokens that it has with them.
    fn extent(&self, id: ExprId) -> (usize, Range<usize>) {
        let (span, first) = (self.exprs[id.0 as usize].span.range(), self.out.next);
        let brackets = self.tokens[first..].iter().take_while(|token| token.0 < span.start).count();
        (brackets, first..self.tokens.partition_point(|token| token.0 < span.end) + brackets)
    }

    fn fits_in_line(&self, id: ExprId, place: Place, spare: usize) -> bool {
        let needs_lines = match place {
            Place::Condition => self.shape(id).has_branches,
            Place::Block if matches!(self.expr(id), Expr::All(_)) => true,
            Place::Block | Place::Step => self.shape(id).needs_lines,
        };
        !needs_lines && self.out.fits(self.extent(id).1, spare)
    }

    fn expression(&mut self, id: ExprId, place: Place) {
        self.out.write_comments();
        let (brackets, tokens) = self.extent(id);
        let spare = usize::from(self.tokens.get(tokens.end).is_some_and(|next| next.1 == Token::Comma));
        if self.expr(id).parts().next().is_none() || self.fits_in_line(id, place, spare) {
            return self.out.tokens_until(tokens.end);
        }
        let (start, place) = (self.out.column(), if place == Place::Block { Place::Step } else { place });
        for level in 1..=brackets {
            self.out.token();
            self.out.pad_to(start + level * INDENT);
            if level < brackets {
                self.out.write_comments();
            }
        }
        let indent = start + brackets * INDENT;
        // The signs between alternatives stand under the innermost bracket.
        let signs = indent - INDENT * brackets.min(1);
        let inner = match *self.expr(id) {
            Expr::Any(ref parts) => self.alternatives(parts, signs, "/", place),
            Expr::Fork(ref parts) => self.alternatives(parts, signs, "//", place),
            Expr::All(ref steps) => self.sequence(steps, indent, place),
            Expr::Not(operand) => self.negation(operand, indent, place),
            _ => self.conditional(id, indent),
        };
        for level in (0..brackets).rev() {
            self.out.close(inner, start + level * INDENT);
        }
    }

    /// This and the next three return the column of their parts.
    fn sequence(&mut self, steps: &[ExprId], indent: usize, place: Place) -> usize {
        for (index, &step) in steps.iter().enumerate() {
            if index > 0 {
                self.out.token();
                self.out.new_line(indent);
            }
            self.expression(step, place);
        }
        indent
    }

    fn alternatives(&mut self, parts: &[ExprId], signs: usize, sign: &str, place: Place) -> usize {
        let indent = signs + sign.len() + 1;
        for (index, &part) in parts.iter().enumerate() {
            if index > 0 {
                self.out.new_line(signs);
                self.out.token();
            }
            self.out.pad_to(indent);
            self.expression(part, place);
        }
        indent
    }

    fn negation(&mut self, operand: ExprId, indent: usize, place: Place) -> usize {
        self.out.token();
        self.out.pad_to(self.out.column());
        self.expression(operand, place);
        indent
    }

    /// An `if`, with each `else if` under it.
    fn conditional(&mut self, mut id: ExprId, indent: usize) -> usize {
        while let Expr::If { condition, then, otherwise } = *self.expr(id) {
            self.out.token();
            if !self.out.has_comment_before() && self.fits_in_line(condition, Place::Condition, THEN.len()) {
                self.out.tokens_until(self.extent(condition).1.end);
                if self.out.has_comment_before() {
                    self.out.new_line(indent);
                }
            } else {
                self.out.pad_to(self.out.column());
                self.expression(condition, Place::Condition);
                self.out.new_line(indent);
            }
            self.out.token();
            self.branch(then, indent);
            let Some(otherwise) = otherwise else { break };
            self.out.new_line(indent);
            self.out.token();
            if self.tokens[self.out.next].1 != Token::If || !matches!(self.expr(otherwise), Expr::If { .. }) {
                self.branch(otherwise, indent);
                break;
            }
            id = otherwise;
        }
        indent
    }

    fn branch(&mut self, id: ExprId, indent: usize) {
        let is_plain = !self.shape(id).has_branches || matches!(self.expr(id), Expr::Fork(_));
        if is_plain && !self.out.has_comment_before() && self.fits_in_line(id, Place::Step, 0) {
            self.out.tokens_until(self.extent(id).1.end);
        } else {
            self.out.new_line(indent + INDENT);
            self.expression(id, Place::Block);
        }
    }
}
