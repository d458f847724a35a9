//! The syntax that site generators and pandoc add to Markdown, and that pulldown-cmark does not know.
//!
//! It is overwritten in a copy of the text, byte for byte, with something that CommonMark reads in the same way.
//! So every range in the copy is one in the file.

use std::ops::Range;

use crate::document::templates::{self, Braces};
use crate::document::writer::primary_subtag;

/// Punctuation that means nothing in Markdown.
const FILLER: u8 = b'%';

#[derive(Default)]
pub struct FrontMatter<'a> {
    pub length: usize,
    pub language: Option<&'a str>,
}

/// YAML between `---` or TOML between `+++`. Prose between two rules is not front matter.
pub fn front_matter(text: &str) -> Option<FrontMatter<'_>> {
    let start = text.len() - text.trim_start_matches('\n').len();
    let mut lines = text[start..].split_inclusive('\n');
    let opener = lines.next()?;
    let separator = match opener.trim_end() {
        "---" => ':',
        "+++" => '=',
        _ => return None,
    };
    let mut matter = FrontMatter { length: start + opener.len(), language: None };
    let mut has_key = separator == '=';
    for line in lines {
        matter.length += line.len();
        if line.trim_end() == opener.trim_end() || line.trim_end() == "..." {
            return Some(matter);
        }
        match line.split_once(separator) {
            Some((key, value)) if key.trim_end() == "lang" => {
                let language = value.split('#').next()?.trim().trim_matches(['"', '\'']);
                // A language spelt out, as in `lang: Français`, cannot be compared with a tag.
                matter.language = Some(language).filter(|language| primary_subtag(language).len() <= 3);
                has_key = true;
            }
            Some(_) => has_key = true,
            None if has_key || line.trim().is_empty() || line.starts_with('#') => {}
            None => return None,
        }
    }
    None
}

/// What pulldown-cmark is to read.
pub struct CommonMark {
    pub text: String,
    /// In order.
    pub span_brackets: Vec<SpanBracket>,
}

/// One of the brackets of pandoc's `[words]{.class}`. They are hidden, since they may stand in or around a link.
pub struct SpanBracket {
    pub at: usize,
    /// `None` for the closing bracket.
    pub attributes: Option<Range<usize>>,
}

/// The body of `text` starts at `start`.
pub fn as_commonmark(text: &str, start: usize) -> CommonMark {
    let mut copy = text.as_bytes().to_vec();
    copy[..start].fill(b'\n');
    let span_brackets = hide_spans(text, start, &mut copy);
    hide_braces(text, start, &mut copy);
    let mut offset = start;
    for line in text[start..].split_inclusive('\n') {
        let copied = &mut copy[offset..offset + line.trim_end().len()];
        rewrite_admonition(line.trim_end(), copied);
        hide_prices(copied);
        hide_grid_rule(copied);
        offset += line.len();
    }
    CommonMark { text: String::from_utf8(copy).unwrap_or_else(|_| text.to_owned()), span_brackets }
}

fn hide_spans(text: &str, start: usize, copy: &mut [u8]) -> Vec<SpanBracket> {
    let mut brackets = Vec::new();
    let mut openers = Vec::new();
    for at in start..text.len() {
        match text.as_bytes()[at..] {
            [b'\n', b'\n', ..] => openers.clear(),
            [b'[' | b']', ..] if text[..at].ends_with('\\') => {}
            [b'[', ..] => openers.push(at),
            [b']', ..] => {
                if let Some(opener) = openers.pop()
                    && let Some((Braces::Attributes, length)) = templates::at_start(&text[at + 1..])
                {
                    copy[opener] = FILLER;
                    copy[at] = FILLER;
                    brackets.push(SpanBracket { at: opener, attributes: Some(at + 1..at + 1 + length) });
                    brackets.push(SpanBracket { at, attributes: None });
                }
            }
            _ => {}
        }
    }
    brackets.sort_by_key(|bracket| bracket.at);
    brackets
}

/// A `|`, `*` or space in a template tag must not cut a table cell or a link.
fn hide_braces(text: &str, mut from: usize, copy: &mut [u8]) {
    while let Some(offset) = text[from..].find('{') {
        let start = from + offset;
        from = start + 1;
        let Some((kind, length)) = templates::at_start(&text[start..]) else { continue };
        // Hiding a part of `$x_{i=1}$` is harmless, but hiding one of its dollars is not.
        if kind == Braces::Attributes && text[start..start + length].contains('$') {
            continue;
        }
        from = start + length;
        copy[start..from].fill(FILLER);
    }
}

/// `:::tip Title` becomes a heading. `!!! note "Title"` becomes a list item, so that its indented text is not code.
fn rewrite_admonition(line: &str, copy: &mut [u8]) {
    let indent = line.len() - line.trim_start_matches([' ', '\t', '>']).len();
    let is_tab = line[indent..].starts_with("=== \"");
    if is_tab || ["!!! ", "??? ", "???+ "].iter().any(|marker| line[indent..].starts_with(marker)) {
        let title = match (line.find('"'), line.rfind('"')) {
            (Some(first), Some(last)) if first < last => first + 1..last,
            _ => after_first_word(line, indent + "!!! ".len()),
        };
        return write_title(copy, indent, "- # ", title);
    }
    let Some(start) = line.find(":::") else { return };
    if line[..start].chars().all(|c| c.is_ascii_digit() || " \t>-*+.:".contains(c)) {
        let after_colons = line.len() - line[start..].trim_start_matches(':').len();
        let mut title = after_first_word(line.trim_end_matches([':', ']']), after_colons);
        if line.contains('{') {
            title = line.len()..line.len();
        }
        write_title(copy, start, "## ", title);
    }
}

fn after_first_word(line: &str, from: usize) -> Range<usize> {
    let words = line.get(from..).unwrap_or_default().trim_start();
    let rest = words.split_once([' ', '[']).map_or("", |(_, rest)| rest);
    line.len().max(from) - rest.len()..line.len().max(from)
}

fn write_title(copy: &mut [u8], start: usize, marker: &str, title: Range<usize>) {
    copy[start..title.start].fill(b' ');
    copy[title.end..].fill(b' ');
    copy[start..start + marker.len()].copy_from_slice(marker.as_bytes());
}

/// The `+---+---+` of pandoc's grid tables becomes an empty line, which keeps the rows apart.
fn hide_grid_rule(line: &mut [u8]) {
    let rule = line.trim_ascii_start();
    if rule.len() > 3 && rule.starts_with(b"+") && rule.iter().all(|byte| b"+-=:".contains(byte)) {
        line.fill(b' ');
    }
}

/// Maths does not open after a digit, as in `5$, 10$`, nor close before one, as in `$5-$10`.
fn hide_prices(line: &mut [u8]) {
    let mut is_in_maths = false;
    for at in 0..line.len() {
        let before = line[..at].last().copied().unwrap_or(b' ');
        let after = line.get(at + 1).copied().unwrap_or(b' ');
        if line[at] != b'$' || matches!(before, b'$' | b'\\') || after == b'$' {
            continue;
        }
        let is_price = if is_in_maths { after.is_ascii_digit() && before != b' ' } else { before.is_ascii_digit() };
        // At the start of a line there may be the end of a formula from the line before.
        if is_price && (is_in_maths || is_plain_number_before(&line[..at])) {
            line[at] = FILLER;
        }
        is_in_maths = !is_price && after != b' ' && (!is_in_maths || before == b' ');
    }
}

/// True of `costs 10`, but not of `x = 10` or `x^2`.
fn is_plain_number_before(line: &[u8]) -> bool {
    let before_number = line.iter().rfind(|byte| !byte.is_ascii_digit() && **byte != b' ');
    before_number.is_none_or(|byte| !b"=^_+<".contains(byte))
}
