//! Which encoding a file has. encoding_rs does the decoding.

use std::borrow::Cow;
use std::str::FromStr;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Diagnostic, Error, TextReader};

/// How bytes become text. The default reads UTF-8, UTF-16, Latin-1 and Windows-1252. Others must be named.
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
        let expected = "expected an encoding such as `utf-8`, `utf-16le`, `latin1`, `windows-1252` or `macintosh`";
        Ok(Encoding(Choice::Always(found.ok_or_else(|| Diagnostic::error(expected))?)))
    }
}

/// What the start of a file tells of its encoding.
pub struct Detected {
    /// `None` if it is UTF-8, or an 8-bit encoding where it is not.
    pub certain: Option<&'static encoding_rs::Encoding>,
    pub byte_order_mark: usize,
}

impl Encoding {
    pub(crate) const UTF_8: Encoding = Encoding(Choice::Always(UTF_8));

    /// Its standard name, if one was chosen.
    pub fn name(self) -> Option<&'static str> {
        if let Choice::Always(named) = self.0 { Some(named.name()) } else { None }
    }

    /// The text, with `\n` for each line end and without a byte-order mark. Fails if the bytes are not valid in
    /// the encoding that was named, or in UTF-16.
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
        let Detected { certain: None, byte_order_mark: 0 } = self.detect(bytes) else { return None };
        // A fold has no early exit, so the compiler takes many bytes at a time.
        if bytes.iter().fold(false, |found, &byte| found | (byte == b'\r')) {
            return None;
        }
        UTF_8.decode_without_bom_handling_and_without_replacement(bytes)
    }

    pub(super) fn detect(self, start: &[u8]) -> Detected {
        let (certain, byte_order_mark) = match (encoding_rs::Encoding::for_bom(start), self.0) {
            (Some((marked, length)), Choice::Detect) if marked == UTF_8 => (None, length),
            (Some((marked, length)), _) => (Some(marked), length),
            (None, Choice::Always(named)) => (Some(named), 0),
            (None, _) => (unmarked_utf16(start), 0),
        };
        Detected { certain, byte_order_mark }
    }
}

/// `iconv` writes UTF-16 without a byte-order mark, and no library tells that. In Latin script, every other byte is 0.
fn unmarked_utf16(start: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let sample = &start[..start.len().min(256)];
    if !sample.contains(&0) {
        return None;
    }
    let zeros = |first| sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let has_zeros_at = |own, other| 4 * zeros(own) > sample.len().max(8 * zeros(other));
    if has_zeros_at(1, 0) { Some(UTF_16LE) } else { has_zeros_at(0, 1).then_some(UTF_16BE) }
}

/// For a line of a file that names no encoding. Windows-1252 includes Latin-1.
///
/// A Latin-1 table may have UTF-8 rows that ucp has added, so one line does not decide for the file.
pub fn utf8_or_latin1(line: &[u8]) -> Cow<'_, str> {
    str::from_utf8(line).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(line).0, Cow::from)
}
