//! What stands in braces in Markdown and HTML: the tags of Liquid, Jinja and Hugo, and attribute lists.

/// It also bounds how often a byte is looked at when braces never close.
const DEEPEST_BRACES: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub enum Braces {
    /// `{{ page.title }}`, which becomes some words.
    Value,
    /// `{% include note.html %}` or Hugo's `{{< figure >}}`.
    Statement,
    /// `{# a comment #}`.
    Comment,
    /// `{#id .class lang=en}` or `{: .class}`, which only Markdown has.
    Attributes,
}

/// What `text` starts with, and its length.
pub fn at_start(text: &str) -> Option<(Braces, usize)> {
    let inside = text.strip_prefix('{')?;
    let after_key = inside.trim_start_matches(' ').trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '-');
    let (kind, closer) = match inside.as_bytes() {
        [b'{', b'<' | b'%', ..] => (Braces::Statement, "}}"),
        [b'{', ..] => (Braces::Value, "}}"),
        [b'%', ..] => (Braces::Statement, "%}"),
        [b'#', b' ' | b'-' | b'\n', ..] => (Braces::Comment, "#}"),
        [b'#' | b'.' | b':', ..] | [b' ', b'#' | b'.', ..] | [b'-', b'}', ..] => (Braces::Attributes, "}"),
        _ if after_key.starts_with('=') => (Braces::Attributes, "}"),
        _ => return None,
    };
    let length = balanced_length(text)?;
    text[..length].ends_with(closer).then_some((kind, length))
}

/// Braces that would reach out of their paragraph, or into or out of code, are only text.
fn balanced_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    for at in 0..text.len() {
        match text.as_bytes()[at..] {
            [b'{', ..] if depth == DEEPEST_BRACES => return None,
            [b'{', ..] => depth += 1,
            [b'}', ..] if depth == 1 => return Some(at + 1),
            [b'}', ..] => depth -= 1,
            [b'`', ..] | [b'\n', b'\n', ..] | [b'~', b'~', b'~', ..] => return None,
            _ => {}
        }
    }
    None
}

/// `if` of `{%- if x -%}`.
pub fn keyword(statement: &str) -> &str {
    let inside = statement.trim_start_matches(['{', '%', '<', '-', ' ']);
    inside.split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default()
}

/// Whether a statement puts no words of its own in the sentence.
pub fn writes_nothing(keyword: &str) -> bool {
    keyword.starts_with("end") || matches!(keyword, "" | "if" | "unless" | "raw" | "assign" | "set" | "blocktrans")
}

/// The text in the statement that ends a comment or a piece of code, if this statement begins one.
pub fn end_of_hidden(statement: &str) -> Option<&'static str> {
    match (keyword(statement), statement.starts_with("{{")) {
        ("comment", false) => Some("endcomment"),
        ("highlight", false) => Some("endhighlight"),
        ("highlight", true) => Some("/highlight"),
        _ => None,
    }
}

/// `en` of `{.note lang="en"}`.
pub fn language(attributes: &str) -> Option<&str> {
    let value = attributes.split(['{', '}', ' ', '\n', ':']).find_map(|word| word.strip_prefix("lang="))?;
    Some(value.trim_matches(['"', '\'']))
}
