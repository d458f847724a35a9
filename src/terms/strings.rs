//! Strings: Python's literals, and the atoms that stand for them.

use super::read::Fault;

/// A string is its own atom, unless that could be taken for a number, a sign or a term.
pub fn string_atom(text: &str) -> String {
    let is_plain = text.contains(|it: char| it.is_alphabetic() || it == '_')
        && !text.starts_with(['<', '(', '{', '\''])
        && !text.contains(char::is_control)
        && text != "None";
    if is_plain { text.to_owned() } else { literal(text) }
}

/// The string that an atom stands for, if it does for one.
pub fn string_of(atom: &str) -> Option<String> {
    if atom.starts_with('\'') {
        return read_literal(atom, 0).ok().map(|(text, _)| text);
    }
    (string_atom(atom) == atom).then(|| atom.to_owned())
}

pub fn literal(text: &str) -> String {
    let escaped = |character: char| match character {
        '\\' | '\'' => format!("\\{character}"),
        _ if character.is_control() => format!("\\x{:02x}", character as u32),
        _ => character.to_string(),
    };
    format!("'{}'", text.chars().map(escaped).collect::<String>())
}

/// The length of the `u` and the `r` before its quote, if a literal starts here.
pub fn literal_prefix(text: &str) -> Option<usize> {
    let after = text.strip_prefix(['u', 'U']).unwrap_or(text);
    let after = after.strip_prefix(['r', 'R']).unwrap_or(after);
    after.starts_with(['\'', '"']).then_some(text.len() - after.len())
}

/// Returns its value and its end.
pub fn read_literal(text: &str, start: usize) -> Result<(String, usize), Fault> {
    let opening = start + literal_prefix(&text[start..]).unwrap_or(0);
    let is_raw = text[start..opening].contains(['r', 'R']);
    let quote = ["'''", "\"\"\"", "'"].into_iter().find(|it| text[opening..].starts_with(it)).unwrap_or("\"");
    let (mut value, mut at) = (String::new(), opening + quote.len());
    while !text[at..].starts_with(quote) {
        let mut characters = text[at..].chars().take_while(|&it| it != '\n');
        let length = match (characters.next(), characters.next()) {
            (None, _) => return Err(Fault::new(opening..opening + 1, "this quote is not closed on its line")),
            (Some('\\'), Some(next)) if is_raw => {
                value.extend(['\\', next]);
                1 + next.len_utf8()
            }
            (Some('\\'), Some(_)) => {
                let fault = || Fault::new(at..at + 2, "this escape is malformed, or is `\\N`, which is not supported");
                let (character, length) = escape(&text[at + 1..]).ok_or_else(fault)?;
                value.push(character);
                1 + length
            }
            (Some(plain), _) => {
                value.push(plain);
                plain.len_utf8()
            }
        };
        at += length;
    }
    Ok((value, at + quote.len()))
}

/// What follows a `\`: its character, and how long it is. Before any other character, the `\` is itself.
fn escape(text: &str) -> Option<(char, usize)> {
    let by_number =
        |digits: &str, radix, length| Some((char::from_u32(u32::from_str_radix(digits, radix).ok()?)?, length));
    let hexadecimal = |count: usize| by_number(text.get(1..=count)?, 16, 1 + count);
    let first = text.chars().next()?;
    match first {
        '\\' | '\'' | '"' => Some((first, 1)),
        'x' => hexadecimal(2),
        'u' => hexadecimal(4),
        'U' => hexadecimal(8),
        'N' => None,
        '0'..='7' => {
            let count = text.bytes().take(3).take_while(|digit| (b'0'..=b'7').contains(digit)).count();
            by_number(&text[..count], 8, count)
        }
        _ => Some("abtnvfr".find(first).map_or(('\\', 0), |place| (char::from(7 + place as u8), 1))),
    }
}
