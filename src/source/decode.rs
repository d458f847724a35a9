//! The one place where bytes become text.

use std::io::{self, Read};

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

const BLOCK: usize = 32 * 1024;

/// Streams a file as composed (NFC) text with `\n` line ends, whatever way it was saved.
pub struct TextReader<R> {
    input: R,
    /// Bytes not yet handed out: UTF-8, or an 8-bit code page.
    pending: Vec<u8>,
    /// Set when the file turned out to be UTF-16.
    transcoder: Option<Decoder>,
    /// Text that `peek` has read, or its failure.
    peeked: Option<io::Result<String>>,
    started: bool,
    finished: bool,
    after_carriage_return: bool,
}

impl<R: Read> TextReader<R> {
    pub fn new(input: R) -> TextReader<R> {
        TextReader {
            input,
            pending: Vec::new(),
            transcoder: None,
            peeked: None,
            started: false,
            finished: false,
            after_carriage_return: false,
        }
    }

    pub fn read_to_end(mut self) -> io::Result<String> {
        let mut text = String::new();
        while self.read_more(&mut text)? {}
        Ok(text)
    }

    /// The first lines, which are still to be read.
    pub fn peek(&mut self) -> &str {
        let mut text = String::new();
        let read = self.read_more(&mut text);
        self.peeked.insert(read.map(|_| text)).as_deref().unwrap_or("")
    }

    /// Appends what has arrived: whole lines, or whole words of a very long line.
    /// Returns false at the end of the file.
    pub fn read_more(&mut self, text: &mut String) -> io::Result<bool> {
        if let Some(peeked) = self.peeked.take() {
            text.push_str(&peeked?);
            return Ok(true);
        }
        let cut = loop {
            if self.finished {
                break self.pending.len();
            }
            self.fill()?;
            if let Some(cut) = self.safe_cut() {
                break cut;
            }
        };
        let piece = decode(&self.pending[..cut]);
        let mut rest = &*piece;
        if self.after_carriage_return {
            rest = rest.strip_prefix('\n').unwrap_or(rest);
        }
        self.after_carriage_return = rest.ends_with('\r');
        push_normalized(rest, text);
        self.pending.drain(..cut);
        Ok(cut > 0)
    }

    /// A place where cutting splits neither a character nor a letter from its accent.
    fn safe_cut(&self) -> Option<usize> {
        if !self.started {
            return None;
        }
        let last = |wanted: fn(&u8) -> bool| self.pending.iter().rposition(wanted);
        let line_end = last(|byte| matches!(byte, b'\n' | b'\r')).map(|at| at + 1);
        if line_end.is_some() || self.pending.len() < BLOCK {
            return line_end;
        }
        let character_start = || last(|byte| byte & 0xC0 != 0x80).filter(|&at| at > 0);
        let cut = last(u8::is_ascii).filter(|&at| at > 0).or_else(character_start);
        cut.or(Some(self.pending.len()))
    }

    fn fill(&mut self) -> io::Result<()> {
        let mut start = self.pending.len();
        self.pending.resize(start + BLOCK, 0);
        let read = loop {
            match self.input.read(&mut self.pending[start..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result,
            }
        };
        self.pending.truncate(start + read.as_ref().map_or(0, |&count| count));
        self.finished = read? == 0;
        if !self.started {
            if self.pending.len() < 4 && !self.finished && !self.pending.ends_with(b"\n") {
                return Ok(());
            }
            self.detect_encoding();
            start = 0;
        }
        if let Some(transcoder) = &mut self.transcoder {
            let raw = self.pending.split_off(start);
            let mut text = String::with_capacity(raw.len() * 3 + 16);
            let _ = transcoder.decode_to_string(&raw, &mut text, self.finished);
            self.pending.extend_from_slice(text.as_bytes());
        }
        Ok(())
    }

    fn detect_encoding(&mut self) {
        self.started = true;
        let unmarked = match self.pending[..] {
            [1..=255, 0, ..] => UTF_16LE,
            [0, 1..=255, ..] => UTF_16BE,
            _ => UTF_8,
        };
        let (encoding, mark) = Encoding::for_bom(&self.pending).unwrap_or((unmarked, 0));
        self.pending.drain(..mark);
        if encoding != UTF_8 {
            self.transcoder = Some(encoding.new_decoder_without_bom_handling());
        }
    }
}

/// Lines that are not UTF-8 are Windows-1252, which includes Latin-1.
fn decode(bytes: &[u8]) -> std::borrow::Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let lines = bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r'));
    let decoded = lines.map(|line| match str::from_utf8(line) {
        Ok(text) => text.into(),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(line).0,
    });
    decoded.collect::<String>().into()
}

pub fn normalize(text: &str) -> String {
    let mut normal = String::new();
    push_normalized(text.strip_prefix('\u{feff}').unwrap_or(text), &mut normal);
    normal
}

fn push_normalized(piece: &str, text: &mut String) {
    if piece.contains('\r') {
        return push_normalized(&piece.replace("\r\n", "\n").replace('\r', "\n"), text);
    }
    // Nothing below U+0300, whose first byte is 0xCC, changes when it is composed.
    let plain = piece.bytes().fold(0, u8::max) < 0xCC;
    if plain || is_nfc_quick(piece.chars()) == IsNormalized::Yes {
        text.push_str(piece);
    } else {
        text.extend(piece.nfc());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Trickle<'a>(&'a [u8]);

    impl Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.read(&mut buffer[..1])
        }
    }

    #[test]
    fn every_way_of_saving_reads_the_same() {
        let clean = "på\när\n";
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        let files: [Vec<u8>; 7] = [
            "\u{feff}på\r\när\r\n".into(),
            "på\rär\r".into(),
            "pa\u{30a}\na\u{308}r\n".into(),
            b"p\xe5\n\xe4r\n".into(),
            utf16("\u{feff}på\r\när\r\n", u16::to_le_bytes),
            utf16("\u{feff}på\när\n", u16::to_be_bytes),
            utf16(clean, u16::to_le_bytes),
        ];
        for file in files {
            assert_eq!(TextReader::new(&file[..]).read_to_end().unwrap(), clean);
            assert_eq!(TextReader::new(Trickle(&file)).read_to_end().unwrap(), clean);
        }
    }

    #[test]
    fn a_long_line_comes_in_pieces_that_keep_its_letters() {
        let line = "a\u{30a}ö ".repeat(50_000);
        let mut reader = TextReader::new(line.as_bytes());
        let mut text = String::new();
        reader.read_more(&mut text).unwrap();
        assert!(text.len() <= BLOCK);
        text += &reader.read_to_end().unwrap();
        assert_eq!(text, "åö ".repeat(50_000));
    }
}
