//! Puts `\` into names so that they can be read back, and takes it out again.

use std::borrow::Cow;

use super::rule_lexer::{Token, tokens};

/// Drops each quoting `\`.
pub fn unescape(text: &str) -> Cow<'_, str> {
    if !text.bytes().any(|byte| byte == b'\\') {
        return text.into();
    }
    let mut characters = text.chars();
    let unquoted = std::iter::from_fn(|| match characters.next()? {
        '\\' => characters.next(),
        plain => Some(plain),
    });
    unquoted.collect::<String>().into()
}

fn escape(text: &str, is_special: impl Fn(char) -> bool) -> String {
    let mut escaped = String::with_capacity(text.len() + 2);
    for character in text.chars() {
        if is_special(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

/// A name for a path or a code table, where keywords are ordinary names.
pub fn quote_name(name: &str) -> String {
    escape(name, |c| c.is_whitespace() || r#"(){}<>,/=&*:'?!\#;""#.contains(c))
}

/// A name for a place where a keyword or a number would be taken for one.
pub fn quote_word(name: &str) -> String {
    let quoted = quote_name(name);
    if tokens(&quoted).map(|token| token.1).eq([Token::Name]) { quoted } else { format!("\\{quoted}") }
}

pub fn quote_atom(name: &str) -> String {
    if name == "nil" { r"'\nil".to_owned() } else { format!("'{}", quote_name(name)) }
}

pub fn quote_string(text: &str) -> String {
    format!("\"{}\"", escape(text, |c| matches!(c, '"' | '\\')))
}
