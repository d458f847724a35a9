//! Composes letters with their accents (NFC), and tells where that changes a text.

use std::ops::Range;

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// The first byte of U+0300. No character below that changes when it is composed, or makes its neighbours change.
const FIRST_ACCENT: u8 = 0xCC;
/// So many bytes are looked through at a time for one that high.
const BLOCK: usize = 256;

/// Whether composing is sure to change nothing.
pub fn is_composed(mut text: &str) -> bool {
    while let Some(start) = first_in_doubt(text.as_bytes()) {
        let length = text.as_bytes()[start..].iter().position(u8::is_ascii).unwrap_or(text.len() - start);
        if is_nfc_quick(text[start..start + length].chars()) != IsNormalized::Yes {
            return false;
        }
        text = &text[start + length..];
    }
    true
}

fn first_in_doubt(bytes: &[u8]) -> Option<usize> {
    let start = BLOCK * bytes.chunks(BLOCK).position(|block| block.iter().copied().fold(0, u8::max) >= FIRST_ACCENT)?;
    Some(start + bytes[start..].iter().position(|&byte| byte >= FIRST_ACCENT)?)
}

/// Each stretch of `text` that changes, such as `a` and a ring above it, with what it becomes.
pub fn changes(text: &str) -> Vec<(Range<usize>, String)> {
    let mut changes = Vec::new();
    if is_composed(text) {
        return changes;
    }
    let starts = text.char_indices().filter(|&(_, character)| stands_alone(character)).map(|(at, _)| at);
    let mut start = 0;
    for end in starts.chain([text.len()]) {
        let letter = &text[start..end];
        if !is_composed(letter) && !letter.nfc().eq(letter.chars()) {
            changes.push((start..end, letter.nfc().collect()));
        }
        start = end;
    }
    changes
}

/// Whether nothing before this character can combine with it.
fn stands_alone(character: char) -> bool {
    canonical_combining_class(character) == 0 && is_nfc_quick([character].into_iter()) == IsNormalized::Yes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_accent_is_found_at_any_place_after_other_high_characters() {
        for length in 0..3 * BLOCK {
            let before = format!("”å” – {}", "a".repeat(length));
            assert!(is_composed(&before));
            assert!(!is_composed(&format!("{before}a\u{30a} –")));
            // Neither combines with a letter, but they are out of order.
            assert!(!is_composed(&format!("{before}\u{305}\u{316}")));
        }
    }
}
