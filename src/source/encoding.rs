//! Which encoding a file has, and when that cannot be told.

use std::sync::OnceLock;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Set once by the command line, for `--encoding`. The library never sets it.
static FORCED: OnceLock<&'static Encoding> = OnceLock::new();

pub fn force(encoding: &'static Encoding) {
    FORCED.get_or_init(|| encoding);
}

/// Takes the labels of the WHATWG's standard, with or without their hyphens.
pub fn by_name(name: &str) -> Result<&'static Encoding, String> {
    let spellings = [name.to_owned(), name.replace(['-', '_'], ""), name.replace('_', "-").replace("-sig", "")];
    let found = spellings.iter().find_map(|name| Encoding::for_label_no_replacement(name.as_bytes()));
    found.ok_or_else(|| {
        "expected a name such as `utf-8`, `utf-16le`, `latin1`, `windows-1252` or `macintosh`".to_owned()
    })
}

/// The encoding of a file that starts so, if it is certain, and the length of its byte-order mark.
pub fn detect(start: &[u8]) -> Result<(Option<&'static Encoding>, usize), &'static str> {
    if start.starts_with(b"\xff\xfe\0\0") || start.starts_with(b"\0\0\xfe\xff") {
        return Err("it is UTF-32");
    }
    let sample = &start[..start.len().min(256)];
    let zeros = |first| sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    Ok(match (Encoding::for_bom(start), FORCED.get()) {
        (Some((marked, length)), None) if marked == UTF_8 => (None, length),
        (Some((marked, length)), _) => (Some(marked), length),
        (None, Some(forced)) => (Some(forced), 0),
        (None, None) if 4 * zeros(1) > sample.len().max(8 * zeros(0)) => (Some(UTF_16LE), 0),
        (None, None) if 4 * zeros(0) > sample.len().max(8 * zeros(1)) => (Some(UTF_16BE), 0),
        (None, None) => (None, 0),
    })
}

/// Appends a line to `text`. What is not UTF-8 is Windows-1252, which includes Latin-1.
/// Returns the reason, if there is one, to doubt that guess.
pub fn guess_line(line: &[u8], text: &mut String) -> Option<&'static str> {
    if let Ok(line) = str::from_utf8(line) {
        *text += line;
        return None;
    }
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    if line.windows(2).any(|two| matches!(two, [0xc3, 0xa0..=0xbf | 0x84 | 0x85 | 0x96])) {
        line.utf8_chunks().for_each(|chunk| text.extend([chunk.valid(), &legacy(chunk.invalid())]));
        return Some("it mixes UTF-8 with another encoding");
    }
    *text += &legacy(line);
    // These are å, ä and ö in the code pages of DOS and the old Mac, and no letters of a word in Windows-1252.
    let is_other_letter = |three: &[u8]| matches!(three, [b'a'..=b'z', 0x84 | 0x86 | 0x8a | 0x8c, b'a'..=b'z']);
    let is_undefined = |byte: &u8| matches!(byte, 0x81 | 0x8d | 0x8f | 0x90 | 0x9d);
    (line.iter().any(is_undefined) || line.windows(3).any(is_other_letter))
        .then_some("it is neither UTF-8, Latin-1 nor Windows-1252")
}
