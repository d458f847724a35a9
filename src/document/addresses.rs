//! Finds web addresses in running text.

use std::ops::Range;

/// Each address that has a scheme, as in `https://`, or starts with `www.`. The marks that follow one are left out.
pub fn find(text: &str) -> Vec<Range<usize>> {
    let mut addresses = Vec::new();
    if !text.contains("://") && !text.contains("www.") {
        return addresses;
    }
    let mut offset = 0;
    for stretch in text.split_inclusive(ends_address) {
        let word = stretch.trim_end_matches(ends_address);
        if let Some(start) = start_in(word) {
            addresses.push(offset + start..offset + start + without_last_marks(&word[start..]).len());
        }
        offset += stretch.len();
    }
    addresses
}

fn ends_address(character: char) -> bool {
    character.is_whitespace() || character.is_control() || "<>\"“”„«»".contains(character)
}

fn start_in(word: &str) -> Option<usize> {
    if let Some(colon) = word.find("://") {
        let before_scheme = word[..colon].trim_end_matches(|c: char| c.is_ascii_alphanumeric());
        return (before_scheme.len() < colon).then_some(before_scheme.len());
    }
    let start = word.find(char::is_alphanumeric)?;
    word[start..].strip_prefix("www.")?.starts_with(char::is_alphanumeric).then_some(start)
}

/// A closing bracket is part of an address only if the address opened it, as in `/wiki/Hus_(byggnad)`.
fn without_last_marks(mut address: &str) -> &str {
    let mut unopened = address.matches([')', ']']).count().saturating_sub(address.matches(['(', '[']).count());
    loop {
        address = address.trim_end_matches(['.', ',', ';', ':', '!', '?', '…', '\'', '’']);
        match address.strip_suffix([')', ']']) {
            Some(shorter) if unopened > 0 => (address, unopened) = (shorter, unopened - 1),
            _ => return address,
        }
    }
}
