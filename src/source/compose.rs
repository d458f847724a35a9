//! Composes letters with their accents (NFC), and tells where that changes a text.

use std::ops::Range;

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// Whether composing is sure to change nothing.
pub fn is_composed(text: &str) -> bool {
    // Nothing below U+0300, whose first byte is 0xCC, changes when it is composed.
    text.bytes().fold(0, u8::max) < 0xCC || is_nfc_quick(text.chars()) == IsNormalized::Yes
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
