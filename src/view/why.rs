//! What a page needs to answer "why" without a parser: the closest attempts, and the files that they point into.

use crate::engine::Parser;
use crate::grammar::Grammar;
use crate::input::Sentence;
use crate::report::xml::Escaped;
use crate::why::attempts_by_span;

/// An `attempts` element, with a `span` for each stretch of words that has any.
pub fn attempts(parser: &mut Parser<'_>, sentence: &Sentence) -> String {
    let mut out = "<attempts>".to_owned();
    for span in attempts_by_span(parser, sentence) {
        out += &format!(r#"<span start="{}" stop="{}">"#, span.start, span.stop);
        for entry in &span.entries {
            out += &format!("<attempt>{}</attempt>", Escaped(entry.to_string()));
        }
        out += "</span>";
    }
    out + "</attempts>"
}

/// A `source` element for each rule file, as in an export, and for the code table or the declarative original too.
pub fn sources(grammar: &Grammar) -> String {
    let code_lines = grammar.codes.codes.iter().flat_map(|code| &code.lines);
    let mut files = Vec::new();
    for span in grammar.rules.iter().map(|rule| rule.span).chain(code_lines.map(|line| line.span)) {
        if !files.contains(&span.file) {
            files.push(span.file);
        }
    }
    let original = grammar.original_rules.iter().map(|rules| &rules.source);
    let sources = original.chain(files.into_iter().map(|file| grammar.sources.get(file)));
    sources
        .map(|source| format!(r#"<source file="{}">{}</source>"#, Escaped(&source.name), Escaped(&source.text)))
        .collect()
}
