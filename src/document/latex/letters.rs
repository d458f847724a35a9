//! The commands that stand for a letter, a mark or a space.

use unicode_normalization::UnicodeNormalization;

/// Like TeX, these swallow the spaces after them: `p\aa g\aa r` is one word.
pub fn letter(command: &str) -> Option<&'static str> {
    Some(match command {
        "aa" => "å",
        "AA" => "Å",
        "ae" => "æ",
        "AE" => "Æ",
        "o" => "ø",
        "O" => "Ø",
        "oe" => "œ",
        "OE" => "Œ",
        "ss" => "ß",
        "l" => "ł",
        "L" => "Ł",
        "i" => "ı",
        "dh" => "ð",
        "th" => "þ",
        "textless" => "<",
        "textgreater" => ">",
        "textbar" => "|",
        "textbackslash" => "\\",
        "slash" => "/",
        "textquotesingle" | "textquoteright" => "’",
        "textquoteleft" => "‘",
        "textquotedblleft" => "“",
        "textquotedblright" => "”",
        "glqq" | "glq" => "„",
        "flqq" | "flq" => "«",
        "textquotedbl" | "dq" => "\"",
        _ => return None,
    })
}

/// A space after one of these is kept, since the writer nearly always meant one.
pub fn mark(command: &str) -> Option<&'static str> {
    Some(match command {
        "%" => "%",
        "&" => "&",
        "#" => "#",
        "_" => "_",
        "$" => "$",
        "{" => "{",
        "}" => "}",
        "-" | "/" | "@" | "!" => "",
        " " | "\n" | "\t" | "," | ";" | ":" | "quad" | "qquad" | "space" | "enspace" | "thinspace" => " ",
        "dots" | "ldots" | "textellipsis" => "…",
        "textendash" => "–",
        "textemdash" => "—",
        "guillemotleft" | "guillemetleft" => "«",
        "guillemotright" | "guillemetright" => "»",
        "grqq" | "grq" => "“",
        "frqq" | "frq" => "»",
        "S" | "textsection" => "§",
        "textdegree" => "°",
        _ => return None,
    })
}

/// The letter that an accent makes of what follows it, as `a`, `{a}` or `{\i}`, and the length of that.
pub fn accented(command: &str, after: &str) -> Option<(String, usize)> {
    let accent = match command {
        "`" => '\u{300}',
        "'" => '\u{301}',
        "^" => '\u{302}',
        "~" => '\u{303}',
        "=" => '\u{304}',
        "u" => '\u{306}',
        "." => '\u{307}',
        "\"" => '\u{308}',
        "r" => '\u{30a}',
        "H" => '\u{30b}',
        "v" => '\u{30c}',
        "c" => '\u{327}',
        "k" => '\u{328}',
        _ => return None,
    };
    let argument = after.trim_start_matches(' ');
    let inside = argument.strip_prefix('{').unwrap_or(argument);
    let (base, mut rest) = match inside.strip_prefix("\\i") {
        Some(rest) => ('i', rest.trim_start_matches(' ')),
        None => (inside.chars().next().filter(char::is_ascii_alphabetic)?, &inside[1..]),
    };
    if argument.starts_with('{') {
        rest = rest.strip_prefix('}')?;
    }
    Some(([base, accent].into_iter().nfc().collect(), after.len() - rest.len()))
}

/// Whether babel's `"a` for `ä` is in use. A chapter has no preamble to say so, but no quotation opens inside a word.
pub fn uses_shorthands(text: &str) -> bool {
    let is_shorthand = |three: &[u8]| three[0].is_ascii_alphabetic() && three[1] == b'"' && b"aou".contains(&three[2]);
    text.as_bytes().windows(3).any(is_shorthand)
}
