//! A word list as two finite-state maps, which open without being read through.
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

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use fst::{Automaton, IntoStreamer, Map, Set, Streamer};
use rustc_hash::FxHashMap;

use super::spelling::{Dictionary, Uses};
use super::{CLOSED, CONTINUES, FIRST_PART, Inflection};
use crate::source::{Diagnostic, Location};

const MAGIC: &[u8] = b"\x89ucp-lexicon\r\n\x1a\n";
const VERSION: u32 = 2;

pub fn is_compiled(bytes: &[u8]) -> bool {
    !bytes.is_empty() && (bytes.starts_with(MAGIC) || MAGIC.starts_with(bytes))
}

/// Turns one word into another: a number of bytes to cut off, a colon, and what to add.
#[derive(Clone, Copy)]
pub struct Edit<'a>(&'a str);

impl Edit<'_> {
    fn write(out: &mut String, from: &str, to: &str) {
        let kept: usize = from.chars().zip(to.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum();
        let _ = write!(out, "{}:{}", from.len() - kept, &to[kept..]);
    }

    pub fn apply(self, word: &str) -> String {
        if self.0 == "0:" {
            return word.to_owned();
        }
        let (cut, added) = self.0.split_at(self.0.bytes().position(|byte| byte == b':').unwrap_or(0));
        let kept = word.get(..word.len().saturating_sub(cut.parse().unwrap_or(0))).unwrap_or(word);
        let mut edited = String::with_capacity(kept.len() + added.len());
        edited.push_str(kept);
        edited.push_str(added.get(1..).unwrap_or(""));
        edited
    }
}

/// Gathers words, and compiles them into a lexicon file that opens at once.
///
/// ```
/// let mut builder = ucp::LexiconBuilder::default();
/// builder.add_table("codes/swedish-common-words.lexicon", &ucp::Files::on_disk())?;
/// assert!(builder.compile().starts_with(b"\x89ucp-lexicon") && builder.analyses() > 1000);
/// # Ok::<(), ucp::Error>(())
/// ```
#[derive(Default)]
pub struct LexiconBuilder {
    directives: String,
    codes: BTreeSet<String>,
    /// Each is `form TAB edit TAB code`, and `lemma TAB edit TAB code`.
    by_form: Vec<String>,
    by_lemma: Vec<String>,
    pub(super) dictionary: FxHashMap<String, Uses>,
    pub(super) first_uses: BTreeMap<String, Location>,
    pub(super) warnings: Vec<Diagnostic>,
}

/// One analysis that has been added.
pub struct Row<'a> {
    pub form: &'a str,
    pub lemma: String,
    pub code: &'a str,
}

fn row(from: &str, to: &str, code: &str) -> String {
    let mut row = String::with_capacity(from.len() + code.len() + 12);
    row.extend([from, "\t"]);
    Edit::write(&mut row, from, to);
    row.extend(["\t", code]);
    row
}

impl LexiconBuilder {
    pub(super) fn add(&mut self, form: &str, lemma: &str, code: &str) {
        if matches!(code, CLOSED | FIRST_PART) {
            return self.by_form.push(row(form, form, code));
        }
        self.by_form.push(row(form, lemma, code));
        self.by_lemma.push(row(lemma, form, code));
        self.by_form.extend(form.match_indices(' ').map(|(end, _)| row(&form[..end], &form[..end], CONTINUES)));
        if !self.codes.contains(code) {
            self.codes.insert(code.to_owned());
        }
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.by_form.iter().filter_map(|row| {
            let (form, rest) = row.split_once('\t')?;
            let (edit, code) =
                rest.split_once('\t').filter(|(_, code)| ![CLOSED, CONTINUES, FIRST_PART].contains(code))?;
            Some(Row { form, lemma: Edit(edit).apply(form), code })
        })
    }

    pub(super) fn add_directive(&mut self, line: &str) {
        self.directives.extend([line, "\n"]);
    }

    /// The rows of its tables that may have been misread.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// How many analyses it has. Those that were added twice count once after compiling.
    pub fn analyses(&self) -> usize {
        self.by_lemma.len()
    }

    /// How many forms it has for spelling, which only a Hunspell dictionary brings.
    pub fn spellings(&self) -> usize {
        self.dictionary.len()
    }

    /// The bytes of the file.
    pub fn compile(&mut self) -> Vec<u8> {
        fn split(row: &str) -> (&str, &str) {
            row.bytes().position(|byte| byte == b'\t').map_or((row, ""), |tab| (&row[..tab], &row[tab + 1..]))
        }
        self.by_form.sort_unstable_by(|a, b| split(a).cmp(&split(b)));
        self.by_form.dedup();
        self.by_lemma.sort_unstable();
        self.by_lemma.dedup();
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
        let lemmas = Set::from_iter(&self.by_lemma).expect("the keys are sorted");
        let codes: BTreeSet<&String> = self.codes.iter().chain(self.first_uses.keys()).collect();
        let codes: String = codes.into_iter().flat_map(|code| [code, "\n"]).collect();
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

pub struct WordList {
    pub(super) name: String,
    /// Where each code is first used, if the list was read from a table.
    pub(super) first_uses: BTreeMap<String, Location>,
    directives: String,
    codes: String,
    lines: String,
    forms: Map<Vec<u8>>,
    lemmas: Set<Vec<u8>>,
    pub(super) dictionary: Option<Dictionary>,
}

fn take_number(bytes: &mut &[u8]) -> Option<u32> {
    Some(u32::from_le_bytes(bytes.split_off(..4)?.try_into().ok()?))
}

impl WordList {
    pub(super) fn from_bytes(name: &str, bytes: Vec<u8>) -> Result<WordList, Diagnostic> {
        let mut rest = bytes.get(MAGIC.len()..).unwrap_or_default();
        if let Some(version) = take_number(&mut rest).filter(|&version| version > VERSION) {
            return Err(Diagnostic::newer_version(name, version.into(), VERSION.into()));
        }
        WordList::from_sections(name, rest).ok_or_else(|| {
            let hint = "make it again with `ucp lexicon import` or `ucp lexicon compile`";
            Diagnostic::error(format!("the lexicon {name} is truncated or damaged")).hint(hint)
        })
    }

    fn from_sections(name: &str, mut rest: &[u8]) -> Option<WordList> {
        take_number(&mut rest).filter(|&checksum| checksum == crc32fast::hash(rest))?;
        let mut section = || {
            let length = take_number(&mut rest)?;
            Some(rest.split_off(..length as usize)?.to_vec())
        };
        let mut text = || String::from_utf8(section()?).ok();
        let (directives, codes, lines) = (text()?, text()?, text()?);
        let (forms, lemmas) = (Map::new(section()?).ok()?, Set::new(section()?).ok()?);
        let dictionary = match section() {
            Some(bytes) => Some(Dictionary::from_bytes(bytes)?),
            None => None,
        };
        let (name, first_uses) = (name.to_owned(), BTreeMap::new());
        Some(WordList { name, first_uses, directives, codes, lines, forms, lemmas, dictionary })
    }

    pub(super) fn directives(&self) -> impl Iterator<Item = &str> {
        self.directives.lines()
    }

    pub(super) fn codes(&self) -> impl Iterator<Item = &str> {
        self.codes.lines()
    }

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
        self.forms.stream().into_str_keys().unwrap_or_default()
    }

    pub(super) fn forms_of(&self, lemma: &str) -> Vec<Inflection> {
        let prefix = format!("{lemma}\t");
        let mut rows = self.lemmas.search(fst::automaton::Str::new(&prefix).starts_with()).into_stream();
        let mut forms = Vec::new();
        while let Some(row) = rows.next() {
            let row = str::from_utf8(&row[prefix.len()..]).ok().and_then(|row| row.split_once('\t'));
            forms.extend(row.map(|(edit, code)| Inflection { form: Edit(edit).apply(lemma), code: code.to_owned() }));
        }
        forms
    }
}
