//! The one place where bytes become text.

use std::borrow::Cow;
use std::io::{self, Read};

use encoding_rs::Decoder;

use super::encoding::{Choice, Detected, Encoding, utf8_or_latin1};

const BLOCK: usize = 32 * 1024;
/// Most files are small, and a buffer must be cleared before it is read into.
const FIRST_BLOCK: usize = 2 * 1024;

/// Streams a file as text with `\n` line ends, whatever way it was saved. Its letters stay as they are stored.
pub struct TextReader<R> {
    input: R,
    encoding: Encoding,
    /// Bytes not yet handed out: UTF-8, or an 8-bit code page.
    pending: Vec<u8>,
    /// Set when the encoding is named, or is UTF-16.
    transcoder: Option<Decoder>,
    /// The first line that is not valid in that encoding. It is told at the end, so that it stops nothing.
    malformed: Option<(usize, &'static encoding_rs::Encoding)>,
    /// How many line ends have been handed out.
    lines: usize,
    /// How much to read next.
    block: usize,
    started: bool,
    finished: bool,
    after_carriage_return: bool,
}

impl<R: Read> TextReader<R> {
    pub fn new(input: R) -> TextReader<R> {
        TextReader {
            input,
            encoding: Encoding::default(),
            pending: Vec::new(),
            transcoder: None,
            malformed: None,
            lines: 0,
            block: FIRST_BLOCK,
            started: false,
            finished: false,
            after_carriage_return: false,
        }
    }

    pub fn with_encoding(self, encoding: Encoding) -> TextReader<R> {
        TextReader { encoding, ..self }
    }

    pub fn read_to_end(self) -> io::Result<String> {
        let mut text = String::new();
        self.read_rest(&mut text).map(|()| text)
    }

    /// Appends all that can be read, even if it then fails.
    pub fn read_rest(mut self, text: &mut String) -> io::Result<()> {
        while self.read_more(text)? {}
        Ok(())
    }

    /// Appends what has arrived: whole lines, or whole words of a very long line.
    /// Returns false at the end of the file.
    pub fn read_more(&mut self, text: &mut String) -> io::Result<bool> {
        let cut = loop {
            if self.finished {
                break self.pending.len();
            }
            if let Some(cut) = self.safe_cut() {
                break cut;
            }
            self.fill()?;
        };
        let piece = match str::from_utf8(&self.pending[..cut]) {
            Ok(text) => Cow::from(text),
            Err(_) => match self.encoding.0 {
                Choice::UnlessUtf8(named) => {
                    self.transcoder = Some(named.new_decoder_without_bom_handling());
                    self.transcode(0);
                    return self.read_more(text);
                }
                _ => self.pending[..cut].split_inclusive(is_line_end).map(utf8_or_latin1).collect::<String>().into(),
            },
        };
        let mut rest = &*piece;
        if self.after_carriage_return {
            rest = rest.strip_prefix('\n').unwrap_or(rest);
        }
        self.after_carriage_return = rest.ends_with('\r');
        let start = text.len();
        text.push_str(&with_plain_line_ends(rest));
        self.lines += count_line_ends(&text[start..]);
        self.pending.drain(..cut);
        let Some((line, encoding)) = self.malformed.take_if(|_| cut == 0) else { return Ok(cut > 0) };
        let cause = format!("line {line}: it is not valid {}", encoding.name());
        let message = format!("{cause}; save it as UTF-8, or name its encoding with `--encoding`");
        Err(io::Error::new(io::ErrorKind::InvalidData, message))
    }

    /// A place where cutting splits neither a character nor a letter from its accent.
    fn safe_cut(&self) -> Option<usize> {
        if !self.started {
            return None;
        }
        let last = |wanted: fn(&u8) -> bool| self.pending.iter().rposition(wanted);
        // Apertium's programs send NUL when they wait for an answer.
        let line_end = last(|byte| is_line_end(byte) || *byte == 0).map(|at| at + 1);
        if line_end.is_some() || self.pending.len() < BLOCK {
            return line_end;
        }
        let character_start = || last(|byte| byte & 0xC0 != 0x80).filter(|&at| at > 0);
        let cut = last(u8::is_ascii).filter(|&at| at > 0).or_else(character_start);
        cut.or(Some(self.pending.len()))
    }

    fn fill(&mut self) -> io::Result<()> {
        let mut start = self.pending.len();
        self.pending.resize(start + self.block, 0);
        let read = loop {
            match self.input.read(&mut self.pending[start..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result,
            }
        };
        self.pending.truncate(start + read.as_ref().map_or(0, |&count| count));
        if self.pending.len() == start + self.block {
            self.block = BLOCK.min(4 * self.block);
        }
        self.finished = read? == 0;
        if !self.started {
            if self.pending.len() < 4 && !self.finished && !self.pending.ends_with(b"\n") {
                return Ok(());
            }
            self.started = true;
            let Detected { certain, byte_order_mark } = self.encoding.detect(&self.pending);
            self.pending.drain(..byte_order_mark);
            self.transcoder = certain.map(|certain| certain.new_decoder_without_bom_handling());
            start = 0;
        }
        self.transcode(start);
        Ok(())
    }

    /// Turns `pending` into UTF-8 from `start` on, if the encoding is known.
    fn transcode(&mut self, start: usize) {
        let Some(transcoder) = &mut self.transcoder else { return };
        let raw = self.pending.split_off(start);
        let mut text = String::with_capacity(raw.len() * 3 + 16);
        let (_, _, is_malformed) = transcoder.decode_to_string(&raw, &mut text, self.finished);
        self.pending.extend_from_slice(text.as_bytes());
        if is_malformed && self.malformed.is_none() {
            let before = String::from_utf8_lossy(&self.pending[..start + text.find('\u{fffd}').unwrap_or(0)]);
            let line = self.lines + 1 + count_line_ends(&with_plain_line_ends(&before));
            self.malformed = Some((line, transcoder.encoding()));
        }
    }
}

/// Counts in bytes, which the compiler can do for many at a time.
pub fn count_line_ends(text: &str) -> usize {
    let count = |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>();
    text.as_bytes().chunks(128).map(count).map(usize::from).sum()
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

pub fn with_plain_line_ends(text: &str) -> Cow<'_, str> {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text.into() }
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
            b"p\xe5\n\xe4r\n".into(),
            b"p\xe5\n\xc3\xa4r\n".into(),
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
    fn short_latin1_texts_are_read_as_latin1() {
        // A statistical detector takes the first for Chinese, and the second for Russian. `ß«` alone is valid UTF-8.
        for text in ["ÅÄÖåäö", "éÉ", "å", "Größe", "»Gruß«", "±5 µm"] {
            let bytes: Vec<u8> = text.chars().map(|letter| letter as u8).collect();
            assert_eq!(TextReader::new(&bytes[..]).read_to_end().unwrap(), text);
        }
    }

    #[test]
    fn a_malformed_line_is_named_after_the_whole_file_is_read() {
        let files: [(&[u8], Encoding, &str, &str); 2] = [
            (b"a\r\n\xe4r\nb\n", Encoding::UTF_8, "line 2: it is not valid UTF-8", "a\n\u{fffd}r\nb\n"),
            (b"\xff\xfea\0\n\0b", Encoding::default(), "line 2: it is not valid UTF-16LE", "a\n\u{fffd}"),
        ];
        for (file, encoding, cause, whole) in files {
            let mut text = String::new();
            let error = TextReader::new(file).with_encoding(encoding).read_rest(&mut text).unwrap_err();
            assert!(error.to_string().starts_with(cause) && text == whole, "{error}");
        }
    }

    #[test]
    fn a_long_line_comes_in_pieces_that_keep_its_letters() {
        let line = "a\u{30a}ö ".repeat(50_000);
        let mut reader = TextReader::new(line.as_bytes());
        let mut text = String::new();
        reader.read_more(&mut text).unwrap();
        assert!(text.len() <= 2 * BLOCK);
        text += &reader.read_to_end().unwrap();
        assert_eq!(text, line);
    }
}
