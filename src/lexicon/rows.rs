//! The rows of a word list: forms, lemmas and codes, with all their text in one string.

use std::fmt::Write;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::MARKS;
use crate::source::Location;

/// Few tables have fewer.
const BYTES_PER_ROW: usize = 8;

/// Turns one word into another: a number of bytes to cut off, a colon, and what to add.
#[derive(Clone, Copy)]
pub struct Edit<'a>(pub &'a str);

impl Edit<'_> {
    fn write(out: &mut String, from: &str, to: &str) {
        let mut kept = from.bytes().zip(to.bytes()).take_while(|(one, other)| one == other).count();
        while !from.is_char_boundary(kept) {
            kept -= 1;
        }
        match u8::try_from(from.len() - kept) {
            Ok(digit @ 0..=9) => out.push(char::from(b'0' + digit)),
            _ => drop(write!(out, "{}", from.len() - kept)),
        }
        out.push(':');
        out.push_str(&to[kept..]);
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

/// The number of a code in one list of rows.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct CodeId(usize);

impl CodeId {
    pub const CLOSED: CodeId = CodeId(0);
    const CONTINUES: CodeId = CodeId(1);
    pub const FIRST_PART: CodeId = CodeId(2);

    /// Whether it is one of the grammar's, and no mark.
    pub fn is_analysis(self) -> bool {
        self.0 >= MARKS.len()
    }
}

pub struct Code {
    pub name: String,
    /// Whether a row or a directive has it.
    pub is_used: bool,
    /// Its first row or directive, if that is in a table.
    pub first_use: Option<Location>,
}

/// A word in the text of the rows, which several of them can share.
#[derive(Clone, PartialEq)]
pub struct Word(Range<usize>);

pub struct Row {
    pub form: Word,
    pub lemma: Word,
    pub code: CodeId,
}

pub struct Rows {
    text: String,
    /// In the order they came.
    rows: Vec<Row>,
    codes: Vec<Code>,
    code_ids: FxHashMap<String, CodeId>,
}

impl Default for Rows {
    fn default() -> Rows {
        let mut rows =
            Rows { text: String::new(), rows: Vec::new(), codes: Vec::new(), code_ids: FxHashMap::default() };
        for mark in MARKS {
            rows.code_id(mark);
        }
        rows
    }
}

impl Rows {
    /// Makes room for the rows of a table of so many bytes.
    pub fn reserve(&mut self, bytes: usize) {
        self.text.reserve(bytes);
        self.rows.reserve(bytes / BYTES_PER_ROW);
    }

    #[inline]
    pub fn add_word(&mut self, word: &str) -> Word {
        let start = self.text.len();
        self.text.push_str(word);
        Word(start..self.text.len())
    }

    pub fn code_id(&mut self, name: &str) -> CodeId {
        self.code_ids.get(name).copied().unwrap_or_else(|| {
            let id = CodeId(self.codes.len());
            self.codes.push(Code { name: name.to_owned(), is_used: false, first_use: None });
            self.code_ids.insert(name.to_owned(), id);
            id
        })
    }

    #[inline]
    pub fn add(&mut self, form: &Word, lemma: &Word, code: CodeId) {
        self.rows.push(Row { form: form.clone(), lemma: lemma.clone(), code });
    }

    /// Marks the first word of `form`, its first two, and so on, as the start of a longer entry.
    pub fn mark_starts(&mut self, form: &Word) {
        for end in form.0.clone() {
            if self.text.as_bytes()[end] == b' ' {
                let start = Word(form.0.start..end);
                self.add(&start, &start, CodeId::CONTINUES);
            }
        }
    }

    pub fn all(&self) -> &[Row] {
        &self.rows
    }

    /// Those that are no marks.
    pub fn analyses(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(|row| row.code.is_analysis())
    }

    #[inline]
    pub fn text(&self, word: &Word) -> &str {
        &self.text[word.0.clone()]
    }

    /// As `text`, but without a look at the bounds of characters.
    #[inline]
    pub fn bytes(&self, word: &Word) -> &[u8] {
        &self.text.as_bytes()[word.0.clone()]
    }

    #[inline]
    pub fn code(&self, id: CodeId) -> &Code {
        &self.codes[id.0]
    }

    #[inline]
    pub fn code_mut(&mut self, id: CodeId) -> &mut Code {
        &mut self.codes[id.0]
    }

    pub fn code_named(&self, name: &str) -> Option<&Code> {
        self.code_ids.get(name).map(|&id| self.code(id))
    }

    pub fn codes(&self) -> &[Code] {
        &self.codes
    }

    /// `from TAB edit TAB code`, as a compiled list has it.
    pub fn line(&self, from: &Word, to: &Word, code: CodeId) -> String {
        let (from, code) = (self.text(from), &self.code(code).name);
        let mut line = String::with_capacity(from.len() + code.len() + 12);
        line.push_str(from);
        line.push('\t');
        Edit::write(&mut line, from, self.text(to));
        line.push('\t');
        line.push_str(code);
        line
    }

    /// Each analysis as `lemma TAB edit TAB code`, in order.
    pub fn lines_by_lemma(&self) -> Vec<String> {
        let mut lines: Vec<String> = self.analyses().map(|row| self.line(&row.lemma, &row.form, row.code)).collect();
        lines.sort_unstable();
        lines.dedup();
        lines
    }
}

/// The first field of a line, and the rest.
#[inline]
pub fn split(line: &str) -> (&str, &str) {
    line.bytes().position(|byte| byte == b'\t').map_or((line, ""), |tab| (&line[..tab], &line[tab + 1..]))
}
