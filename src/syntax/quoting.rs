//! Puts `\` into names so that they can be read back, and takes it out again.

use std::borrow::Cow;

use super::rule_lexer::{Token, tokens};
use crate::symbol::is_number;

/// Drops each quoting `\`.
#[inline]
pub fn unescape(text: &str) -> Cow<'_, str> {
    if text.bytes().any(|byte| byte == b'\\') { without_escapes(text).into() } else { text.into() }
}

#[cold]
fn without_escapes(text: &str) -> String {
    let mut characters = text.chars();
    let unquoted = std::iter::from_fn(|| match characters.next()? {
        '\\' => characters.next(),
        plain => Some(plain),
    });
    let mut plain = String::with_capacity(text.len());
    plain.extend(unquoted);
    plain
}

fn push_escaped(out: &mut String, text: &str, is_special: impl Fn(char) -> bool) {
    for character in text.chars() {
        if is_special(character) {
            out.push('\\');
        }
        out.push(character);
    }
}

/// For each byte, whether it is one of the commonest in names, which need no `\`.
const IS_PLAIN: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0u8);
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'+' | b'-');
        byte += 1;
    }
    table
};

/// Appends what [`quote_name`] gives.
pub fn push_name(out: &mut String, name: &str) {
    if name.bytes().all(|byte| IS_PLAIN[usize::from(byte)]) {
        return out.push_str(name);
    }
    push_escaped(out, name, |c| c.is_whitespace() || r#"(){}<>,/=&*:'?!\#;""#.contains(c));
}

/// Appends what [`quote_atom`] gives.
pub fn push_atom(out: &mut String, name: &str) {
    out.push('\'');
    if name == "nil" {
        out.push('\\');
    }
    push_name(out, name);
}

/// A name for a path or a code table, where keywords are ordinary names.
pub fn quote_name(name: &str) -> String {
    let mut quoted = String::with_capacity(name.len());
    push_name(&mut quoted, name);
    quoted
}

/// A name for a place where a keyword or a number would be taken for one.
pub fn quote_word(name: &str) -> String {
    let quoted = quote_name(name);
    if tokens(&quoted).map(|token| token.1).eq([Token::Name]) { quoted } else { format!("\\{quoted}") }
}

/// An atom as it stands in a set.
pub fn quote_member(name: &str) -> String {
    if is_number(name) { name.to_owned() } else { quote_word(name) }
}

pub fn quote_atom(name: &str) -> String {
    let mut quoted = String::with_capacity(name.len() + 1);
    push_atom(&mut quoted, name);
    quoted
}

pub fn quote_string(text: &str) -> String {
    let mut quoted = String::from('"');
    push_escaped(&mut quoted, text, |c| matches!(c, '"' | '\\'));
    quoted + "\""
}
