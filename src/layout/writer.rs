//! Writes the tokens of a rule file in their order, and each comment where it stood among them.

use std::ops::Range;

use super::width;
use crate::syntax::instructions::Instructions;
use crate::syntax::rule_lexer::Token;

pub const WIDTH: usize = 100;
pub const INDENT: usize = 2;

/// A line end that is asked for. It is written late, since a comment may belong before it.
#[derive(Clone, Copy)]
struct Break {
    indent: usize,
    has_empty_line: bool,
}

pub struct Writer<'a> {
    text: &'a str,
    file: &'a Instructions,
    /// The number of the next token.
    pub next: usize,
    next_comment: usize,
    out: String,
    column: usize,
    /// That of the latest line that the layout asked for. A line that a comment forces is indented from it.
    line_indent: usize,
    pending: Option<Break>,
    /// The line ends with padding, after which something starts.
    is_padded: bool,
    ends_with_comment: bool,
    /// Nothing has been written since a `{`.
    has_opened: bool,
    /// How many `{` are open: that of a body, and that of a set in it.
    open_braces: usize,
}

impl<'a> Writer<'a> {
    pub fn new(text: &'a str, file: &'a Instructions) -> Writer<'a> {
        Writer {
            text,
            file,
            next: 0,
            next_comment: 0,
            out: String::new(),
            column: 0,
            line_indent: 0,
            pending: None,
            is_padded: true,
            ends_with_comment: false,
            has_opened: false,
            open_braces: 0,
        }
    }

    pub fn finish(mut self) -> String {
        self.new_line(0);
        self.comments_before(usize::MAX);
        if !self.out.is_empty() {
            self.out.push('\n');
        }
        self.out
    }

    pub fn new_line(&mut self, indent: usize) {
        self.line_indent = indent;
        if !self.out.is_empty() {
            self.pending = Some(Break { indent, has_empty_line: self.pending.is_some_and(|it| it.has_empty_line) });
        }
    }

    pub fn empty_line(&mut self) {
        self.new_line(0);
        self.pending.iter_mut().for_each(|it| it.has_empty_line = true);
    }

    /// Where the next token would start.
    pub fn column(&self) -> usize {
        self.pending.map_or(self.column + usize::from(!self.is_padded), |it| it.indent)
    }

    /// Goes on at a later column of this line, or of the one that is asked for.
    pub fn pad_to(&mut self, column: usize) {
        if self.pending.is_some() {
            return self.new_line(column);
        }
        self.out.extend(std::iter::repeat_n(' ', column.saturating_sub(self.column)));
        (self.column, self.is_padded) = (column.max(self.column), true);
    }

    pub fn token(&mut self) {
        let (start, kind, end) = self.file.tokens[self.next];
        // A comma stays with what it follows, so a comment before it comes after it.
        if kind != Token::Comma {
            self.write_comments();
        }
        if !matches!(kind, Token::Close | Token::CloseBody) {
            self.keep_empty_line_before(start);
        }
        self.put(start..end, self.has_space_before(self.next, self.open_braces > 0));
        match kind {
            Token::OpenBody => self.open_braces += 1,
            Token::CloseBody => self.open_braces -= 1,
            _ => {}
        }
        (self.has_opened, self.next) = (kind == Token::OpenBody, self.next + 1);
    }

    pub fn tokens_until(&mut self, end: usize) {
        while self.next < end {
            self.token();
        }
    }

    /// As many on each line as there is room for. A line ends only where `may_break` allows it, after a token.
    pub fn fill_until(&mut self, end: usize, indent: usize, may_break: impl Fn(Token) -> bool) {
        while self.next < end {
            let last = (self.next..end).find(|&at| may_break(self.file.tokens[at].1)).unwrap_or(end - 1);
            if self.has_comment_before() || (self.column() > indent && !self.fits(self.next..last + 1, 0)) {
                self.new_line(indent);
            }
            self.tokens_until(last + 1);
        }
    }

    /// Writes a closing bracket on a line of its own. The comments before it belong to what it closes.
    pub fn close(&mut self, inner_indent: usize, indent: usize) {
        self.new_line(inner_indent);
        self.write_comments();
        self.new_line(indent);
        self.token();
    }

    /// Whether the tokens have no comment among them, and leave `spare` columns of the line.
    pub fn fits(&self, tokens: Range<usize>, spare: usize) -> bool {
        self.fits_from(self.column(), tokens, spare)
    }

    pub fn fits_from(&self, mut column: usize, tokens: Range<usize>, spare: usize) -> bool {
        let (start, end) = (self.file.tokens[tokens.start].0, self.file.tokens[tokens.end - 1].2);
        let later = &self.file.comments[self.file.comments.partition_point(|comment| comment.start < start)..];
        let mut in_body = self.open_braces > 0;
        let fits = |at: usize| {
            let (start, kind, end) = self.file.tokens[at];
            column += usize::from(at > tokens.start && self.has_space_before(at, in_body));
            column += width(&self.text[start..end]);
            in_body |= kind == Token::OpenBody;
            column + spare <= WIDTH
        };
        later.first().is_none_or(|comment| comment.start > end) && tokens.clone().all(fits)
    }

    pub fn has_comment_before(&self) -> bool {
        let start = self.file.tokens[self.next].0;
        self.file.comments.get(self.next_comment).is_some_and(|comment| comment.start < start)
    }

    /// Those before the next token.
    pub fn write_comments(&mut self) {
        self.comments_before(self.file.tokens[self.next].0);
    }

    fn comments_before(&mut self, offset: usize) {
        while let Some(comment) = self.file.comments.get(self.next_comment).filter(|it| it.start < offset) {
            let bytes = comment.start..comment.start + self.text[comment.clone()].trim_end().len();
            let continuation = Break { indent: self.line_indent + 2 * INDENT, has_empty_line: false };
            let next = if self.is_padded && self.pending.is_none() {
                let indent = self.column;
                self.put(bytes, false);
                Break { indent, has_empty_line: false }
            } else if self.line_ends_before(comment.start) == 0 && !self.ends_with_comment {
                self.out.extend(["  ", &self.text[bytes]]);
                self.pending.unwrap_or(continuation)
            } else {
                let indent = self.pending.get_or_insert(continuation).indent;
                self.keep_empty_line_before(comment.start);
                self.put(bytes, false);
                self.has_opened = false;
                Break { indent, has_empty_line: false }
            };
            (self.pending, self.ends_with_comment) = (Some(next), true);
            self.next_comment += 1;
        }
    }

    fn line_ends_before(&self, offset: usize) -> usize {
        self.text[..offset].chars().rev().take_while(|it| it.is_whitespace()).filter(|&it| it == '\n').count()
    }

    fn keep_empty_line_before(&mut self, offset: usize) {
        if self.pending.is_some() && !self.has_opened && self.line_ends_before(offset) > 1 {
            self.pending.iter_mut().for_each(|it| it.has_empty_line = true);
        }
    }

    fn put(&mut self, bytes: Range<usize>, has_space: bool) {
        if let Some(Break { indent, has_empty_line }) = self.pending.take() {
            self.out.push_str(if has_empty_line { "\n\n" } else { "\n" });
            self.out.extend(std::iter::repeat_n(' ', indent));
            self.column = indent;
        } else if has_space && !self.is_padded {
            self.out.push(' ');
            self.column += 1;
        }
        self.out.push_str(&self.text[bytes.clone()]);
        self.column += width(&self.text[bytes]);
        (self.is_padded, self.ends_with_comment) = (false, false);
    }

    fn has_space_before(&self, at: usize, in_body: bool) -> bool {
        use Token::*;
        let Some(previous) = at.checked_sub(1).map(|before| self.file.tokens[before].1) else { return false };
        match (previous, self.file.tokens[at].1) {
            (Open | OpenPath, _) | (_, Close | ClosePath | Comma) => false,
            (Not | If | Then | Else | Comma | Slash | DoubleSlash | OpenBody, Open) => true,
            // The bracket of a call.
            (_, Open) => !in_body,
            _ => true,
        }
    }
}
