//! Typst, as typst-syntax parses it. Nothing is run: an unknown function is one name, and its content is checked on its own.

#[cfg(test)]
mod tests;

use std::ops::Range;

use typst_syntax::{SyntaxKind, SyntaxNode, ast};

use super::writer::Interrupted;
use super::{ProseWriter, Reader};

/// A chain such as `1+1+1` nests without a limit, and the parser drops its trees by recursion.
const STACK_FOR_EACH_BYTE: usize = 128;
const LEAST_STACK: usize = 2 << 20;

/// Functions whose content is a part of the sentence around them.
const INLINE: &str = "emph strong underline overline strike highlight text link box sub lower quote";

pub struct Typst;

impl Reader for Typst {
    fn read(&self, text: &str, writer: &mut ProseWriter) {
        let read = || {
            let root = typst_syntax::parse(text);
            if root.len() != text.len() {
                // The parser drops those spaces, so every later place would be wrong.
                let cause = "an empty raw block has a space after its opening backticks, so this file is not checked";
                return writer.warn(0..0, cause);
            }
            let pending = vec![Task::Markup(Placed { node: &root, start: 0 })];
            Walk { text, writer, pending, language: None }.run();
        };
        let thread = std::thread::Builder::new().stack_size(LEAST_STACK + STACK_FOR_EACH_BYTE * text.len());
        let joined = std::thread::scope(|scope| thread.spawn_scoped(scope, read).map(|thread| thread.join()));
        if joined.map(|result| result.unwrap_or_else(|panic| std::panic::resume_unwind(panic))).is_err() {
            writer.warn(0..0, "there is too little memory to read this file, and it is not checked");
        }
    }
}

#[derive(Clone, Copy)]
struct Placed<'a> {
    node: &'a SyntaxNode,
    start: usize,
}

impl<'a> Placed<'a> {
    fn range(self) -> Range<usize> {
        self.start..self.start + self.node.len()
    }

    fn children(self) -> impl Iterator<Item = Placed<'a>> {
        self.node
            .children()
            .scan(self.start, |start, node| Some(Placed { node, start: std::mem::replace(start, *start + node.len()) }))
    }

    fn child(self, kind: SyntaxKind) -> Option<Placed<'a>> {
        self.children().find(|child| child.node.kind() == kind)
    }
}

enum Task<'a> {
    Markup(Placed<'a>),
    /// Only its comments and its content blocks count.
    Code(Placed<'a>),
    EndAside(Interrupted),
    EndDisplay(Interrupted, Range<usize>),
    EndBlock,
    SetLanguage(Option<&'a str>),
}

struct Walk<'a, 'w> {
    text: &'a str,
    writer: &'w mut ProseWriter,
    /// The next one last.
    pending: Vec<Task<'a>>,
    language: Option<&'a str>,
}

impl<'a> Walk<'a, '_> {
    fn run(mut self) {
        while let Some(task) = self.pending.pop() {
            match task {
                Task::Markup(placed) => self.markup(placed),
                Task::Code(placed) => self.code(placed),
                Task::EndAside(interrupted) => self.writer.end_aside(interrupted),
                Task::EndDisplay(interrupted, range) => self.writer.end_display(interrupted, range),
                Task::EndBlock => self.writer.end_block(),
                Task::SetLanguage(language) => self.set_language(language),
            }
        }
    }

    fn descend(&mut self, placed: Placed<'a>, task: fn(Placed<'a>) -> Task<'a>) {
        let first = self.pending.len();
        self.pending.extend(placed.children().map(task));
        self.pending[first..].reverse();
    }

    fn set_language(&mut self, language: Option<&'a str>) {
        self.language = language;
        self.writer.set_language(language);
    }

    fn markup(&mut self, placed: Placed<'a>) {
        use SyntaxKind::*;
        let (node, range) = (placed.node, placed.range());
        let written = &self.text[range.clone()];
        match node.kind() {
            Text | Space | SmartQuote => self.writer.verbatim(written, range.start),
            Escape | Shorthand => {
                let escaped = node.cast::<ast::Escape>().map(ast::Escape::get);
                let character = escaped.or(node.cast::<ast::Shorthand>().map(ast::Shorthand::get));
                self.writer.replaced(&String::from_iter(character), range);
            }
            Linebreak => self.writer.line_break(range),
            Parbreak | Colon => self.writer.end_block(),
            Raw if node.cast().is_some_and(ast::Raw::block) => self.writer.display("", range),
            Equation if node.cast().is_some_and(ast::Equation::block) => {
                self.writer.display(written.trim_matches('$').trim(), range)
            }
            Raw | Equation | Link => self.writer.name(written.trim_matches(['`', '$']), range),
            Ref => self.writer.citation(written, range),
            Strong | Emph => self.descend(placed, Task::Markup),
            // A `set` rule holds to the end of its block.
            ContentBlock => {
                self.pending.push(Task::SetLanguage(self.language));
                self.descend(placed, Task::Markup);
            }
            Markup => self.descend(placed, Task::Markup),
            Heading => {
                self.writer.end_block();
                self.pending.push(Task::EndBlock);
                self.descend(placed, Task::Markup);
            }
            ListItem | EnumItem | TermItem => {
                self.pending.push(Task::EndDisplay(self.writer.begin_aside(), range));
                self.descend(placed, Task::Markup);
            }
            Label => {}
            FuncCall => self.call(placed),
            SetRule if self.function_name(placed) == "text" => {
                self.set_language(self.language_argument(placed).or(self.language));
            }
            SetRule | ShowRule | LetBinding | ModuleImport | LineComment | BlockComment | Error => self.code(placed),
            _ if node.is::<ast::Expr>() => self.unknown(placed),
            _ => {}
        }
    }

    fn code(&mut self, placed: Placed<'a>) {
        let range = placed.range();
        let written = &self.text[range.clone()];
        match placed.node.kind() {
            SyntaxKind::ContentBlock => {
                self.pending.extend([Task::EndAside(self.writer.begin_aside()), Task::Markup(placed)]);
            }
            SyntaxKind::LineComment | SyntaxKind::BlockComment => {
                if written.starts_with("/*") && !written.ends_with("*/") {
                    self.writer.warn(range.clone(), "this comment is never closed, so what follows is not checked");
                }
                self.writer.comment(self.text, written.trim_matches(['/', '*']), range);
            }
            SyntaxKind::Error => {
                for error in placed.node.errors_and_warnings().0 {
                    let message = format!("Typst refuses this ({}), so some text may not be checked", error.message);
                    self.writer.warn(range.clone(), message);
                }
            }
            SyntaxKind::Equation => {}
            _ => self.descend(placed, Task::Code),
        }
    }

    fn function_name(&self, call: Placed<'a>) -> &'a str {
        call.child(SyntaxKind::Ident).map_or("", |name| &self.text[name.range()])
    }

    /// `en` of `text(lang: "en")`.
    fn language_argument(&self, call: Placed<'a>) -> Option<&'a str> {
        let mut named = call.child(SyntaxKind::Args)?.children().filter(|it| it.node.kind() == SyntaxKind::Named);
        let value = named.find(|&it| self.function_name(it) == "lang")?.child(SyntaxKind::Str)?;
        Some(self.text[value.range()].trim_matches('"'))
    }

    fn call(&mut self, call: Placed<'a>) {
        let (name, range) = (self.function_name(call), call.range());
        let content = call.child(SyntaxKind::Args).and_then(|arguments| arguments.child(SyntaxKind::ContentBlock));
        match (name, content) {
            ("footnote" | "hide" | "metadata" | "index", _) => self.code(call),
            ("cite", _) => self.writer.citation(&self.text[range.clone()], range),
            ("h", _) => self.writer.replaced(" ", range),
            ("linebreak" | "parbreak" | "pagebreak" | "colbreak" | "v", _) => self.writer.line_break(range),
            ("super", Some(content)) => {
                let inside = content.child(SyntaxKind::Markup).map_or(range, Placed::range);
                self.writer.raised(&self.text[inside.clone()], inside);
            }
            ("smallcaps" | "upper", Some(content)) => {
                content.child(SyntaxKind::Markup).into_iter().for_each(|inside| self.writer.any_case(inside.range()));
                self.pending.push(Task::Markup(content));
            }
            (_, Some(content)) if INLINE.split(' ').any(|known| known == name) && !self.is_alone(&range) => {
                self.inline(call, content);
            }
            ("text", Some(content)) => self.inline(call, content),
            _ => self.unknown(call),
        }
    }

    fn inline(&mut self, call: Placed<'a>, content: Placed<'a>) {
        self.pending.extend([Task::SetLanguage(self.language), Task::Markup(content)]);
        self.set_language(self.language_argument(call).or(self.language));
    }

    /// Whether it takes several lines, and nothing else is on its first.
    fn is_alone(&self, range: &Range<usize>) -> bool {
        self.starts_line(range)
            && self.text[range.clone()]
                .split_once('\n')
                .is_some_and(|(first, _)| first.trim_end().ends_with(['[', '(', ',']))
    }

    fn starts_line(&self, range: &Range<usize>) -> bool {
        self.text[..range.start].trim_end_matches([' ', '\t', '#']).chars().next_back().is_none_or(|it| it == '\n')
    }

    /// On lines of its own it is a block, such as a figure.
    fn unknown(&mut self, placed: Placed<'a>) {
        let range = placed.range();
        let ends_line =
            self.text[range.end..].trim_start_matches([' ', '\t']).chars().next().is_none_or(|it| "\n<".contains(it));
        if self.starts_line(&range) && ends_line {
            self.pending.push(Task::EndDisplay(self.writer.begin_aside(), range));
        } else {
            let shown = self.text[range.clone()].split(['(', '[', '{', '\n']).next().unwrap_or_default();
            self.writer.name(shown.trim(), range);
        }
        self.code(placed);
    }
}
