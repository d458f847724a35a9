//! Searches in lines and cells. They are so short that the standard library's searches spend most time on starting.

/// For each byte, whether a character of white space can start with it.
const MAY_START_SPACE: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < table.len() {
        table[byte] = matches!(byte, 0x09..=0x0d | 0x20 | 0xc2 | 0xe1..=0xe3);
        byte += 1;
    }
    table
};

/// As `str::find`, for a character in ASCII. It looks at eight bytes at a time.
#[inline]
pub fn find_ascii(text: &str, wanted: u8) -> Option<usize> {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let (blocks, rest) = text.as_bytes().as_chunks::<8>();
    for (index, &block) in blocks.iter().enumerate() {
        let differences = u64::from_le_bytes(block) ^ (ONES * u64::from(wanted));
        // The first byte to have its high bit set here is the first that was zero.
        let matches = differences.wrapping_sub(ONES) & !differences & (ONES << 7);
        if matches != 0 {
            return Some(8 * index + matches.trailing_zeros() as usize / 8);
        }
    }
    Some(8 * blocks.len() + rest.iter().position(|&byte| byte == wanted)?)
}

/// As `str::trim`.
#[inline]
pub fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] => text,
        _ => text.trim(),
    }
}

/// As `str::split_whitespace`.
#[inline]
pub fn words(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        while !text.is_empty() {
            let word;
            (word, text) = split_at_space(text);
            if !word.is_empty() {
                return Some(word);
            }
        }
        None
    })
}

/// What is before the first character of white space, and what is after it.
#[inline(always)]
fn split_at_space(text: &str) -> (&str, &str) {
    let Some(at) = text.bytes().position(|byte| MAY_START_SPACE[usize::from(byte)]) else { return (text, "") };
    match text.as_bytes()[at] {
        b' ' => (&text[..at], &text[at + 1..]),
        _ => split_at_rare_space(text),
    }
}

#[cold]
fn split_at_rare_space(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).unwrap_or((text, ""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_of_a_character_is_found_at_every_place() {
        for (before, filler) in (0..20).flat_map(|before| ["\x08", "\x0a", "É"].map(|filler| (before, filler))) {
            for after in ["", "\t", "\t\x08\t", "\t\x08 and a longer rest\t"] {
                let text = filler.repeat(before) + after;
                assert_eq!(find_ascii(&text, b'\t'), text.find('\t'), "{text:?}");
            }
        }
    }

    #[test]
    fn every_character_is_white_space_or_not_as_in_the_standard_library() {
        for character in '\0'..=char::MAX {
            let text = format!("{character}på{character}{character}b  c{character}");
            assert!(words(&text).eq(text.split_whitespace()), "{character:?}");
            assert_eq!(trim(&text), text.trim());
        }
    }
}
