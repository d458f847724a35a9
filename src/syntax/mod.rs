//! Lexers (logos) and parsers (lalrpop) for rule files, code tables and code strings.

pub mod code_string;
pub mod code_table;
mod expected;
pub mod rule_file;
mod rule_lexer;
pub mod tree;

use std::borrow::Cow;

use lalrpop_util::lalrpop_mod;

lalrpop_mod!(code_string_parser, "/syntax/code_string_parser.rs");
lalrpop_mod!(code_table_parser, "/syntax/code_table_parser.rs");
lalrpop_mod!(rule_parser, "/syntax/rule_parser.rs");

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
