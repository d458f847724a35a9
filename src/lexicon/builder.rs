//! Gathers the rows of a word list.

use std::collections::BTreeSet;
use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::spelling::Uses;
use super::{CLOSED, CONTINUES, FIRST_PART};
use crate::source::{Diagnostic, Location};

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
    pub(super) directives: String,
    codes: FxHashSet<String>,
    /// Each is `form TAB edit TAB code`.
    pub(super) by_form: Vec<String>,
    pub(super) analyses: usize,
    pub(super) dictionary: FxHashMap<String, Uses>,
    pub(super) first_uses: FxHashMap<String, Location>,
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
    row.push_str(from);
    row.push('\t');
    Edit::write(&mut row, from, to);
    row.push('\t');
    row.push_str(code);
    row
}

impl LexiconBuilder {
    pub(super) fn add(&mut self, form: &str, lemma: &str, code: &str) {
        if matches!(code, CLOSED | FIRST_PART) {
            return self.by_form.push(row(form, form, code));
        }
        self.by_form.push(row(form, lemma, code));
        self.analyses += 1;
        for end in (0..form.len()).filter(|&end| form.as_bytes()[end] == b' ') {
            self.by_form.push(row(&form[..end], &form[..end], CONTINUES));
        }
        if !self.codes.contains(code) {
            self.codes.insert(code.to_owned());
        }
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        analyses_in(&self.by_form)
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
        self.analyses
    }

    /// How many forms it has for spelling, which only a Hunspell dictionary brings.
    pub fn spellings(&self) -> usize {
        self.dictionary.len()
    }

    /// Those of its rows and its directives, in order, one on each line.
    pub(super) fn code_lines(&self) -> String {
        let codes: BTreeSet<&String> = self.codes.iter().chain(self.first_uses.keys()).collect();
        codes.into_iter().flat_map(|code| [code, "\n"]).collect()
    }
}

/// The first field of a row, and the rest.
#[inline]
pub fn split(row: &str) -> (&str, &str) {
    row.bytes().position(|byte| byte == b'\t').map_or((row, ""), |tab| (&row[..tab], &row[tab + 1..]))
}

/// Whether a row's code is one of the grammar's, and no mark.
fn is_analysis(code: &str) -> bool {
    ![CLOSED, CONTINUES, FIRST_PART].contains(&code)
}

fn analyses_in(by_form: &[String]) -> impl Iterator<Item = Row<'_>> {
    by_form.iter().filter_map(|row| {
        let (form, rest) = split(row);
        let (edit, code) = split(rest);
        is_analysis(code).then(|| Row { form, lemma: Edit(edit).apply(form), code })
    })
}

/// Each analysis as `lemma TAB edit TAB code`, in order.
pub fn rows_by_lemma(by_form: &[String]) -> Vec<String> {
    let mut rows: Vec<String> = analyses_in(by_form).map(|it| row(&it.lemma, it.form, it.code)).collect();
    rows.sort_unstable();
    rows.dedup();
    rows
}
