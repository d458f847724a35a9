//! The one place where bytes become text.

use std::borrow::Cow;
use std::io::{self, Read};

use encoding_rs::Decoder;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::encoding;

const BLOCK: usize = 32 * 1024;

/// Streams a file as composed (NFC) text with `\n` line ends, whatever way it was saved.
pub struct TextReader<R> {
    input: R,
    /// Bytes not yet handed out: UTF-8, or an 8-bit code page.
    pending: Vec<u8>,
    /// Set when the encoding is known, and not guessed line by line.
    transcoder: Option<Decoder>,
    /// Text that `peek` has read, or its failure.
    peeked: Option<io::Result<String>>,
    /// The first line that may be misread, and why. It is told at the end, so that it stops nothing.
    fault: Option<(usize, String)>,
    /// How many line ends have been handed out.
    lines: usize,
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
            fault: None,
            lines: 0,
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

    /// The first lines that are not all blank, which are still to be read.
    pub fn peek(&mut self) -> &str {
        let mut text = String::new();
        let mut read = self.read_more(&mut text);
        while matches!(read, Ok(true)) && text.len() < BLOCK && text.trim().is_empty() {
            read = self.read_more(&mut text);
        }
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
        let piece = match str::from_utf8(&self.pending[..cut]) {
            Ok(text) => Cow::from(text),
            Err(_) => self.guess_lines(cut).into(),
        };
        let mut rest = &*piece;
        if self.after_carriage_return {
            rest = rest.strip_prefix('\n').unwrap_or(rest);
        }
        self.after_carriage_return = rest.ends_with('\r');
        let start = text.len();
        push_normalized(rest, text);
        self.lines += text.as_bytes()[start..].iter().filter(|&&byte| byte == b'\n').count();
        self.pending.drain(..cut);
        let Some((line, cause)) = self.fault.take_if(|_| cut == 0) else { return Ok(cut > 0) };
        let message = format!("line {line}: {cause}; save it as UTF-8, or name its encoding with `--encoding`");
        Err(io::Error::new(io::ErrorKind::InvalidData, message))
    }

    fn guess_lines(&mut self, end: usize) -> String {
        let (mut text, mut offset) = (String::new(), 0);
        while let Some(line) = self.pending[offset..end].split_inclusive(is_line_end).next() {
            let (length, doubt) = (line.len(), encoding::guess_line(line, &mut text));
            doubt.into_iter().for_each(|cause| self.note_fault(offset, cause));
            offset += length;
        }
        text
    }

    /// `offset` is a place in `pending`.
    fn note_fault(&mut self, offset: usize, cause: &str) {
        if self.fault.is_none() {
            let before = normalize(&String::from_utf8_lossy(&self.pending[..offset]));
            self.fault = Some((self.lines + 1 + before.matches('\n').count(), cause.to_owned()));
        }
    }

    /// A place where cutting splits neither a character nor a letter from its accent.
    fn safe_cut(&self) -> Option<usize> {
        if !self.started {
            return None;
        }
        let last = |wanted: fn(&u8) -> bool| self.pending.iter().rposition(wanted);
        let line_end = last(is_line_end).map(|at| at + 1);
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
            self.started = true;
            let (known, mark) = encoding::detect(&self.pending).unwrap_or_else(|fault| {
                self.note_fault(0, fault);
                self.finished = true;
                (None, self.pending.len())
            });
            self.pending.drain(..mark);
            self.transcoder = known.map(|known| known.new_decoder_without_bom_handling());
            start = 0;
        }
        if let Some(transcoder) = &mut self.transcoder {
            let raw = self.pending.split_off(start);
            let mut text = String::with_capacity(raw.len() * 3 + 16);
            let (is_malformed, name) =
                (transcoder.decode_to_string(&raw, &mut text, self.finished).2, transcoder.encoding().name());
            self.pending.extend_from_slice(text.as_bytes());
            if is_malformed {
                self.note_fault(start + text.find('\u{fffd}').unwrap_or(0), &format!("it is not valid {name}"));
            }
        }
        Ok(())
    }
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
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
    fn an_ambiguous_line_is_named_after_the_whole_file_is_read() {
        let files: [(&[u8], &str, &str); 3] = [
            (b"a\r\np\xc3\xa5 \xe4r\nb\n", "line 2: it mixes UTF-8", "a\npå är\nb\n"),
            (b"a\nb\x8ct\n", "line 2: it is neither", "a\nbŒt\n"),
            (b"\xff\xfea\0\n\0b", "line 2: it is not valid UTF-16LE", "a\n\u{fffd}"),
        ];
        for (file, cause, best_guess) in files {
            let (mut reader, mut text) = (TextReader::new(file), String::new());
            let error = (0..5).find_map(|_| reader.read_more(&mut text).err()).unwrap();
            assert!(error.to_string().starts_with(cause) && text == best_guess, "{error}");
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
