//! Gathers the rows of a word list.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::features::{self, SEPARATOR};
use super::rows::{CodeId, Rows, Word};
use super::spelling::Uses;
use crate::source::Diagnostic;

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
    pub(super) rows: Rows,
    pub(super) analyses: usize,
    pub(super) dictionary: FxHashMap<String, Uses>,
    pub(super) warnings: Vec<Diagnostic>,
}

/// One analysis of a form.
pub struct KnownReading<'a> {
    pub form: &'a str,
    pub lemma: &'a str,
    pub code: &'a str,
}

impl LexiconBuilder {
    pub(crate) fn add(&mut self, form: &str, lemma: &str, code: &str) {
        let (form, lemma, code) = (self.rows.add_word(form), self.rows.add_word(lemma), self.rows.code_id(code));
        if self.add_row(&form, &lemma, code) {
            self.rows.mark_starts(&form);
        }
    }

    /// Returns whether it is an analysis. A mark has no lemma.
    #[inline]
    pub(super) fn add_row(&mut self, form: &Word, lemma: &Word, code: CodeId) -> bool {
        if matches!(code, CodeId::CLOSED | CodeId::FIRST_PART) {
            self.rows.add(form, form, code);
            return false;
        }
        self.rows.add(form, lemma, code);
        self.rows.code_mut(code).is_used = true;
        self.analyses += 1;
        true
    }

    pub(super) fn added(&self) -> impl Iterator<Item = KnownReading<'_>> {
        let rows = &self.rows;
        rows.analyses().map(|row| KnownReading {
            form: rows.text(&row.form),
            lemma: rows.text(&row.lemma),
            code: &rows.code(row.code).name,
        })
    }

    pub(super) fn add_directive(&mut self, line: &str) {
        self.directives.extend([line, "\n"]);
    }

    pub(crate) fn warn(&mut self, warnings: Vec<Diagnostic>) {
        self.warnings.extend(warnings);
    }

    /// What it has left out of its sources, or may have misread.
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

    /// The codes of its rows and its directives, in order, one on each line. Before them are the attributes of its
    /// features, each after a `SEPARATOR`.
    pub(super) fn code_lines(&self) -> String {
        let (mut codes, mut attributes) = (BTreeSet::new(), BTreeSet::new());
        for stored in self.rows.codes().iter().filter(|code| code.is_used) {
            let (code, features) = features::split(&stored.name);
            codes.insert(code);
            attributes.extend(features::pairs(features).map(|(name, _)| name));
        }
        let mut lines: String = attributes.into_iter().map(|name| format!("{SEPARATOR}{name}\n")).collect();
        lines.extend(codes.into_iter().flat_map(|code| [code, "\n"]));
        lines
    }
}
