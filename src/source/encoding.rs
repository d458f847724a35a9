//! Which encoding a file has, and when that cannot be told.

use std::borrow::Cow;
use std::str::FromStr;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Diagnostic, Error, TextReader};

/// How bytes become text. The default tells UTF-8, UTF-16, Latin-1 and Windows-1252 apart by itself.
///
/// ```
/// let encoding: ucp::Encoding = "macintosh".parse()?;
/// assert_eq!(encoding.decode(b"b\x8ct")?, "båt");
/// assert_eq!(ucp::Encoding::default().decode(b"b\xe5t")?, "båt");
/// # Ok::<(), ucp::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Encoding(pub(super) Choice);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Choice {
    #[default]
    Detect,
    Always(&'static encoding_rs::Encoding),
    /// For text that turns out not to be UTF-8.
    UnlessUtf8(&'static encoding_rs::Encoding),
}

/// Takes the labels of the WHATWG's standard, with or without their hyphens.
impl FromStr for Encoding {
    type Err = Error;

    fn from_str(name: &str) -> Result<Encoding, Error> {
        let spellings = [name.to_owned(), name.replace(['-', '_'], ""), name.replace('_', "-").replace("-sig", "")];
        let found = spellings.iter().find_map(|name| encoding_rs::Encoding::for_label_no_replacement(name.as_bytes()));
        let expected = "expected a name such as `utf-8`, `utf-16le`, `latin1`, `windows-1252` or `macintosh`";
        Ok(Encoding(Choice::Always(found.ok_or_else(|| Diagnostic::error(expected))?)))
    }
}

/// What the start of a file tells of its encoding.
pub struct Detected {
    /// `None` if it is to be guessed line by line.
    pub certain: Option<&'static encoding_rs::Encoding>,
    pub byte_order_mark: usize,
}

impl Encoding {
    pub(crate) const UTF_8: Encoding = Encoding(Choice::Always(UTF_8));

    /// Its standard name, if one was chosen.
    pub fn name(self) -> Option<&'static str> {
        if let Choice::Always(named) = self.0 { Some(named.name()) } else { None }
    }

    /// The text, with `\n` for each line end and without a byte-order mark. Fails if the encoding is in doubt.
    pub fn decode(self, bytes: &[u8]) -> Result<String, Error> {
        let text = TextReader::new(bytes).with_encoding(self).read_to_end();
        Ok(text.map_err(|error| Diagnostic::io("read", "the text", &error))?)
    }

    pub(super) fn unless_utf8(other: &'static encoding_rs::Encoding) -> Encoding {
        if other.is_ascii_compatible() && other != UTF_8 {
            Encoding(Choice::UnlessUtf8(other))
        } else {
            Encoding::default()
        }
    }

    /// For a file that starts so, and that ucp may have written itself.
    pub(super) fn for_own_formats(self, start: &[u8]) -> Encoding {
        match self.0 {
            // UTF-16 has zero bytes, and ISO-2022 has escapes.
            Choice::Always(named) if named == UTF_8 || start.contains(&0) || start.contains(&0x1b) => self,
            Choice::Always(named) => Encoding::unless_utf8(named),
            _ => self,
        }
    }

    /// The text of a whole file, if it is stored just as a [`TextReader`] would give it. Most are.
    pub(super) fn as_plain_utf8(self, bytes: &[u8]) -> Option<Cow<'_, str>> {
        let Ok(Detected { certain: None, byte_order_mark: 0 }) = self.detect(bytes) else { return None };
        // A fold has no early exit, so the compiler takes many bytes at a time.
        if bytes.iter().fold(false, |found, &byte| found | (byte == b'\r')) {
            return None;
        }
        UTF_8.decode_without_bom_handling_and_without_replacement(bytes)
    }

    pub(super) fn detect(self, start: &[u8]) -> Result<Detected, &'static str> {
        if start.starts_with(b"\xff\xfe\0\0") || start.starts_with(b"\0\0\xfe\xff") {
            return Err("it is UTF-32");
        }
        let sample = &start[..start.len().min(256)];
        let zeros = |first| sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
        let (certain, byte_order_mark) = match (encoding_rs::Encoding::for_bom(start), self.0) {
            (Some((marked, length)), Choice::Detect) if marked == UTF_8 => (None, length),
            (Some((marked, length)), _) => (Some(marked), length),
            (None, Choice::Always(named)) => (Some(named), 0),
            _ if !sample.contains(&0) => (None, 0),
            _ if 4 * zeros(1) > sample.len().max(8 * zeros(0)) => (Some(UTF_16LE), 0),
            _ if 4 * zeros(0) > sample.len().max(8 * zeros(1)) => (Some(UTF_16BE), 0),
            _ => (None, 0),
        };
        Ok(Detected { certain, byte_order_mark })
    }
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
