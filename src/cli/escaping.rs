//! Keeps the control characters of users' text from steering a terminal, and its other characters from steering a shell.

use std::borrow::Cow;
use std::fmt::Write;

/// With each control character but tabs and line ends as `\u001b` or the like. That is its escape in JSON too.
///
/// A coloured text keeps its colours, so whatever paints it must have removed those of the input.
pub fn without_controls(text: &str, is_coloured: bool) -> Cow<'_, str> {
    let is_control = |it: char| it.is_control() && it != '\n' && it != '\t';
    // A fold has no early exit, so the compiler takes many bytes at a time. U+0080 to U+009F start with 0xC2.
    let may_be_control = |byte: u8| (byte < b' ') & (byte != b'\n') | (byte == 0x7f) | (byte == 0xc2);
    if !text.bytes().fold(false, |found, byte| found | may_be_control(byte)) {
        return text.into();
    }
    let (mut escaped, mut copied) = (String::new(), 0);
    for (at, control) in text.match_indices(is_control).filter(|&(at, _)| !(is_coloured && starts_colour(&text[at..])))
    {
        escaped.push_str(&text[copied..at]);
        control.chars().for_each(|it| _ = write!(escaped, "\\u{:04x}", u32::from(it)));
        copied = at + control.len();
    }
    (escaped + &text[copied..]).into()
}

fn starts_colour(text: &str) -> bool {
    let is_parameter = |it: char| it.is_ascii_digit() || it == ';';
    text.strip_prefix("\x1b[").is_some_and(|rest| rest.trim_start_matches(is_parameter).starts_with('m'))
}

/// One word for a POSIX shell, whatever it holds.
pub fn quoted(word: &str) -> String {
    let is_plain = !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "-_./=,:+".contains(c));
    if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
