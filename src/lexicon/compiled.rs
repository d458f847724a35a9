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
//! A file without a dictionary is written as version 1.
//!
//! Words that inflect alike have the same edits, so they share a line and most of the maps.

use fst::{Automaton, IntoStreamer, Map, Set, Streamer};
use rustc_hash::FxHashMap;

use super::builder::{Edit, rows_by_lemma, split};
use super::spelling::Dictionary;
use super::word_list::{Entries, inflection};
use super::{Inflection, LexiconBuilder, WordList, automaton};
use crate::source::Diagnostic;

const MAGIC: &[u8] = b"\x89ucp-lexicon\r\n\x1a\n";
const VERSION: u32 = 2;
/// A few hundred bytes of a map can spell more keys than there is time to list.
const MOST_FORMS: usize = LexiconBuilder::DEFAULT_MAX_ENTRIES;
const MOST_FORMS_OF_LEMMA: usize = 10_000;

pub fn is_compiled(bytes: &[u8]) -> bool {
    !bytes.is_empty() && (bytes.starts_with(MAGIC) || MAGIC.starts_with(bytes))
}

impl LexiconBuilder {
    /// The bytes of the file.
    pub fn compile(&mut self) -> Vec<u8> {
        self.by_form.sort_unstable_by(|a, b| split(a).cmp(&split(b)));
        self.by_form.dedup();
        let by_lemma = rows_by_lemma(&self.by_form);
        self.analyses = by_lemma.len();
        let mut lines = String::new();
        let mut offsets: FxHashMap<String, u64> = FxHashMap::default();
        let forms = self.by_form.chunk_by(|a, b| split(a).0 == split(b).0).map(|rows| {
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
        let dictionary = Dictionary::of(self.dictionary.iter().map(|(form, &uses)| (form.as_str(), uses)));
        let mut version: u32 = 1;
        if !self.dictionary.is_empty() {
            sections.push(dictionary.as_bytes());
            version = VERSION;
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
    forms: Map<Vec<u8>>,
    lemmas: Set<Vec<u8>>,
}

fn take_number(bytes: &mut &[u8]) -> Option<u32> {
    Some(u32::from_le_bytes(bytes.split_off(..4)?.try_into().ok()?))
}

impl WordList {
    pub(super) fn from_bytes(name: &str, bytes: Vec<u8>) -> Result<WordList, Diagnostic> {
        let mut rest = bytes.get(MAGIC.len()..).unwrap_or_default();
        let version = take_number(&mut rest).unwrap_or(VERSION);
        if version > VERSION {
            return Err(Diagnostic::newer_version(name, version.into(), VERSION.into()));
        }
        WordList::from_sections(name, version, rest).ok_or_else(|| {
            let hint = "make it again with `ucp lexicon import` or `ucp lexicon compile`";
            Diagnostic::error(format!("the lexicon {name} is truncated or damaged")).hint(hint)
        })
    }

    fn from_sections(name: &str, version: u32, mut rest: &[u8]) -> Option<WordList> {
        take_number(&mut rest).filter(|&checksum| checksum == crc32fast::hash(rest))?;
        let mut section = || {
            let length = take_number(&mut rest)?;
            Some(rest.split_off(..length as usize)?.to_vec())
        };
        let mut text = || String::from_utf8(section()?).ok();
        let (directives, codes, lines) = (text()?, text()?, text()?);
        let (forms, lemmas) = (automaton::open(section()?)?.into(), automaton::open(section()?)?.into());
        let dictionary = match section() {
            Some(bytes) => Some(Dictionary::from_bytes(bytes)?),
            None if version == 1 => None,
            None => return None,
        };
        let entries = Entries::Compiled(Maps { lines, forms, lemmas });
        Some(WordList {
            name: name.to_owned(),
            first_uses: FxHashMap::default(),
            directives,
            codes,
            entries,
            dictionary,
        })
    }
}

impl Maps {
    pub(super) fn analyses(&self, form: &str) -> impl Iterator<Item = (Edit<'_>, &str)> {
        let mut rest = self.forms.get(form).and_then(|offset| self.lines.get(offset as usize..));
        let mut field = move || {
            let text = rest?;
            let end = text.bytes().position(|byte| byte == b'\t' || byte == b'\n')?;
            rest = text[end..].strip_prefix('\t');
            Some(&text[..end])
        };
        std::iter::from_fn(move || Some((Edit(field()?), field()?)))
    }

    pub(super) fn forms(&self) -> Vec<String> {
        let mut keys = self.forms.keys();
        let forms = std::iter::from_fn(|| keys.next().map(|key| String::from_utf8_lossy(key).into_owned()));
        forms.take(MOST_FORMS).collect()
    }

    pub(super) fn forms_of(&self, lemma: &str) -> Vec<Inflection> {
        let prefix = format!("{lemma}\t");
        let mut rows = self.lemmas.search(fst::automaton::Str::new(&prefix).starts_with()).into_stream();
        let mut forms = Vec::new();
        for _ in 0..MOST_FORMS_OF_LEMMA {
            let Some(row) = rows.next() else { break };
            forms.extend(str::from_utf8(&row[prefix.len()..]).map(|row| inflection(lemma, row)));
        }
        forms
    }
}
