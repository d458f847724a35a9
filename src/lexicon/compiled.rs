//! A word list as two finite-state maps, which are searched as they are stored.
//!
//! The file is `MAGIC`, the version and a CRC-32 of the rest, then five or six sections, each after its
//! length (numbers are 32-bit, little-endian):
//!
//! 1. the directives, and 2. the codes, one on each line;
//! 3. lines of analyses, each a tab-separated list of an edit from form to lemma and a code;
//! 4. a map from each form to the offset of its line; 5. a set of `lemma TAB edit TAB code`;
//! 6. in version 2, a map from each form of a spelling dictionary to the bits of its `Uses`.
//!
//! In version 3, codes can have features, and the sixth section is empty if there is no dictionary. A file is written as
//! the earliest version that can hold it.
//!
//! Words that inflect alike have the same edits, so they share a line and most of the maps.

use std::ops::Range;
use std::sync::Arc;

use fst::{Map, Set};
use rustc_hash::FxHashMap;

use super::automaton::Automaton;
use super::features::SEPARATOR;
use super::rows::{Edit, split};
use super::spelling::Dictionary;
use super::word_list::{Entries, inflection};
use super::{Inflection, LexiconBuilder, WordList};
use crate::source::Diagnostic;

const MAGIC: &[u8] = b"\x89ucp-lexicon\r\n\x1a\n";
const VERSION: u32 = 3;
/// A few hundred bytes of a map can spell more keys than there is time to list.
const MOST_FORMS: usize = 2_000_000;
const MOST_FORMS_OF_LEMMA: usize = 10_000;

/// Also of one that was cut short, or saved as text: with other line ends, or after a byte order mark.
pub fn is_compiled(bytes: &[u8]) -> bool {
    let name = MAGIC.strip_suffix(b"\r\n\x1a\n").unwrap_or(MAGIC);
    let has_name = bytes[..bytes.len().min(MAGIC.len())].windows(name.len()).any(|it| it == name);
    !bytes.is_empty() && (has_name || MAGIC.starts_with(bytes))
}

impl LexiconBuilder {
    /// The bytes of the file.
    pub fn compile(&mut self) -> Vec<u8> {
        let rows = &self.rows;
        let mut by_form: Vec<String> =
            rows.all().iter().map(|row| rows.line(&row.form, &row.lemma, row.code)).collect();
        by_form.sort_unstable_by(|a, b| split(a).cmp(&split(b)));
        by_form.dedup();
        let by_lemma = rows.lines_by_lemma();
        self.analyses = by_lemma.len();
        let mut lines = String::new();
        let mut offsets: FxHashMap<String, u64> = FxHashMap::default();
        let forms = by_form.chunk_by(|a, b| split(a).0 == split(b).0).map(|rows| {
            let line = rows.iter().map(|row| split(row).1).collect::<Vec<_>>().join("\t");
            let offset = offsets.entry(line).or_insert_with_key(|line| {
                let offset = lines.len() as u64;
                lines.extend([line, "\n"]);
                offset
            });
            (split(&rows[0]).0, *offset)
        });
        let forms = Map::from_iter(forms).expect("the keys are sorted and distinct");
        let lemmas = Set::from_iter(&by_lemma).expect("the keys are sorted");
        let codes = self.code_lines();
        let mut sections = vec![
            self.directives.as_bytes(),
            codes.as_bytes(),
            lines.as_bytes(),
            forms.as_fst().as_bytes(),
            lemmas.as_fst().as_bytes(),
        ];
        let dictionary = Dictionary::compile(self.dictionary.iter().map(|(form, &uses)| (form.as_str(), uses)));
        let has_features = codes.starts_with(SEPARATOR);
        let version: u32 = match (self.dictionary.is_empty(), has_features) {
            (true, false) => 1,
            (false, false) => 2,
            (_, true) => 3,
        };
        if version > 1 {
            sections.push(if self.dictionary.is_empty() { &[] } else { &dictionary });
        }
        let mut body = Vec::new();
        for section in sections {
            body.extend((section.len() as u32).to_le_bytes());
            body.extend(section);
        }
        [MAGIC, &version.to_le_bytes(), &crc32fast::hash(&body).to_le_bytes(), &body].concat()
    }
}

/// The forms and lemmas of a compiled list.
pub struct Maps {
    lines: String,
    forms: Automaton,
    lemmas: Automaton,
}

/// Reads a file from front to back.
struct Cursor<'a> {
    file: &'a [u8],
    at: usize,
}

impl Cursor<'_> {
    fn number(&mut self) -> Option<u32> {
        let number = u32::from_le_bytes(*self.file.get(self.at..)?.first_chunk()?);
        self.at += size_of::<u32>();
        Some(number)
    }

    fn section(&mut self) -> Option<Range<usize>> {
        let (length, start) = (self.number()? as usize, self.at);
        self.at += self.file[start..].get(..length)?.len();
        Some(start..self.at)
    }

    fn text(&mut self) -> Option<String> {
        Some(str::from_utf8(&self.file[self.section()?]).ok()?.to_owned())
    }
}

impl WordList {
    pub(super) fn from_bytes(name: &str, bytes: Vec<u8>) -> Result<WordList, Diagnostic> {
        let file = Arc::new(bytes);
        let mut cursor = Cursor { file: &file, at: MAGIC.len() };
        let version = cursor.number().unwrap_or(VERSION);
        let has_magic = file.starts_with(MAGIC);
        if has_magic && version > VERSION {
            return Err(Diagnostic::newer_version(name, version.into(), VERSION.into()));
        }
        has_magic.then(|| WordList::from_sections(name, version, &file, cursor)).flatten().ok_or_else(|| {
            let hint = "make it again with `ucp lexicon import` or `ucp lexicon compile`";
            Diagnostic::error(format!("the lexicon {name} is truncated or damaged")).hint(hint)
        })
    }

    fn from_sections(name: &str, version: u32, file: &Arc<Vec<u8>>, mut cursor: Cursor<'_>) -> Option<WordList> {
        cursor.number().filter(|&checksum| checksum == crc32fast::hash(&file[cursor.at..]))?;
        let (directives, codes, lines) = (cursor.text()?, cursor.text()?, cursor.text()?);
        let open = |section| Automaton::open(file.clone(), section);
        let (forms, lemmas) = (open(cursor.section()?)?, open(cursor.section()?)?);
        // The checksum does not cover the version.
        let dictionary = match (version, codes.starts_with(SEPARATOR), cursor.section()) {
            (1, false, None) => None,
            (3, true, Some(section)) if section.is_empty() => None,
            (2, false, Some(section)) | (3, true, Some(section)) => Some(Dictionary(open(section)?)),
            _ => return None,
        };
        let entries = Entries::Compiled(Maps { lines, forms, lemmas });
        Some(WordList { name: name.to_owned(), directives, codes, entries, dictionary })
    }
}

impl Maps {
    pub(super) fn analyses(&self, form: &str) -> impl Iterator<Item = (Edit<'_>, &str)> {
        let mut rest = self.forms.get(form.as_bytes()).and_then(|offset| self.lines.get(offset as usize..));
        let mut field = move || {
            let text = rest?;
            let end = text.bytes().position(|byte| byte == b'\t' || byte == b'\n')?;
            rest = text[end..].strip_prefix('\t');
            Some(&text[..end])
        };
        std::iter::from_fn(move || Some((Edit(field()?), field()?)))
    }

    pub(super) fn forms(&self) -> Vec<String> {
        let mut forms = Vec::new();
        self.forms.for_each_ending(b"", MOST_FORMS, |form| forms.push(String::from_utf8_lossy(form).into_owned()));
        forms
    }

    pub(super) fn forms_of(&self, lemma: &str) -> Vec<Inflection> {
        let mut forms = Vec::new();
        self.lemmas.for_each_ending(format!("{lemma}\t").as_bytes(), MOST_FORMS_OF_LEMMA, |row| {
            forms.extend(str::from_utf8(row).map(|row| inflection(lemma, row)));
        });
        forms
    }
}
