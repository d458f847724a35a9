//! Tells files that are no text by their first bytes.

use super::Diagnostic;

struct Kind {
    magic: &'static [u8],
    name: &'static str,
    hint: Option<&'static str>,
}

const SAVE_AS: Option<&str> = Some("save it as .docx, .odt or text");
const USE_ORIGINAL: Option<&str> = Some("use the file that it was made from, or `pdftotext`");
const UNPACK: Option<&str> = Some("unpack it first");

const KINDS: [Kind; 13] = [
    Kind { magic: b"%PDF-1.", name: "a PDF file", hint: USE_ORIGINAL },
    Kind { magic: b"%PDF-2.", name: "a PDF file", hint: USE_ORIGINAL },
    Kind {
        magic: b"PK\x03\x04",
        name: "a zip archive",
        hint: Some("if it is a Word or OpenDocument text, pass `--markup docx` or `--markup odt`"),
    },
    Kind { magic: b"\xd0\xcf\x11\xe0\xa1\xb1", name: "an old or encrypted Microsoft Office file", hint: SAVE_AS },
    Kind { magic: b"{\\rtf", name: "an RTF file", hint: SAVE_AS },
    Kind { magic: b"%!PS", name: "a PostScript file", hint: None },
    Kind { magic: b"\x1f\x8b", name: "a gzip archive", hint: UNPACK },
    Kind { magic: b"\xfd7zXZ\0", name: "an xz archive", hint: UNPACK },
    Kind { magic: b"\x89PNG", name: "a PNG picture", hint: None },
    Kind { magic: b"\xff\xd8\xff", name: "a JPEG picture", hint: None },
    Kind { magic: b"GIF89a", name: "a GIF picture", hint: None },
    Kind { magic: b"\x7fELF", name: "a program", hint: None },
    Kind { magic: b"\x89ucp-lexicon", name: "a compiled lexicon", hint: Some("pass it with `--lexicon`") },
];

/// Text may have a stray control character. Random bytes have one in ten.
const FEWEST_CONTROLS: usize = 4;
const CHARACTERS_PER_CONTROL: usize = 25;

/// `text` is the best decoding of `start`.
pub fn refuse(name: &str, start: &[u8], text: &str) -> Result<(), Diagnostic> {
    if let Some(kind) = KINDS.iter().find(|kind| start.starts_with(kind.magic)) {
        let error = Diagnostic::error(format!("{name} is {}, which ucp does not read", kind.name));
        return Err(kind.hint.into_iter().fold(error, Diagnostic::hint));
    }
    // An Apertium stream may end each of many short sentences with NUL.
    let is_stream = text.contains(">$");
    let is_control = |c: char| c.is_ascii_control() && !c.is_whitespace() && c != '\x1b' && !(is_stream && c == '\0');
    let controls = text.chars().filter(|&c| is_control(c)).count();
    if controls >= FEWEST_CONTROLS && controls * CHARACTERS_PER_CONTROL > text.chars().count() {
        return Err(Diagnostic::error(format!("{name} is a binary file, which ucp does not read")));
    }
    Ok(())
}
