//! Apertium's notation for a reading, and the words of its analysers.

mod analyser;
mod transducer;

pub use analyser::Analyser;

use crate::syntax::unescape;

/// Apertium tells homographs apart as `vara¹` and `vara²`, but a grammar knows the plain lemma.
pub const HOMOGRAPH_NUMBERS: [char; 3] = ['¹', '²', '³'];

/// The first of the bytes `wanted` that no `\` quotes.
pub fn find_unquoted(text: &str, wanted: &str) -> Option<usize> {
    let mut is_quoted = false;
    text.bytes().position(|byte| {
        let was_quoted = std::mem::replace(&mut is_quoted, false);
        is_quoted = byte == b'\\' && !was_quoted;
        !was_quoted && wanted.as_bytes().contains(&byte)
    })
}

pub struct Reading<'a> {
    pub lemma: String,
    pub tags: Vec<&'a str>,
}

impl Reading<'_> {
    /// Parts joined by `+` are a compound, with the last one's tags. `#` marks the uninflected end of a multiword.
    pub fn parse(text: &str) -> Reading<'_> {
        let (mut lemma, mut tags) = (String::new(), Vec::new());
        let mut rest = text;
        while let Some(open) = find_unquoted(rest, "<")
            && let Some(length) = rest[open..].find('>')
        {
            if open > 0 {
                tags.clear();
                let part = if lemma.is_empty() { &rest[..open] } else { rest[..open].trim_start_matches('+') };
                lemma += &unescape(&part.replace("# ", " "));
            }
            tags.push(&rest[open + 1..open + length]);
            rest = &rest[open + length + 1..];
        }
        Reading { lemma: lemma + &unescape(rest.trim_start_matches('#')), tags }
    }
}
