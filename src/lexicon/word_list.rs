//! One list of words, from tables or from a compiled file.

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::builder::{Edit, rows_by_lemma, split};
use super::compiled::{self, Maps};
use super::spelling::Dictionary;
use super::{Inflection, LexiconBuilder};
use crate::grammar::Grammar;
use crate::source::{Diagnostic, Error, Files, Location, Source};

pub struct WordList {
    pub(super) name: String,
    /// Where each code is first used, if the list was read from a table.
    pub(super) first_uses: FxHashMap<String, Location>,
    pub(super) directives: String,
    pub(super) codes: String,
    pub(super) entries: Entries,
    pub(super) dictionary: Option<Dictionary>,
}

pub enum Entries {
    Compiled(Maps),
    /// Tables are read at each start, so they are not worth compiling.
    Listed(Rows),
}

pub struct Rows {
    /// Each is `form TAB edit TAB code`. They are in order.
    by_form: Vec<String>,
    /// The places of each form's rows.
    places: HashTable<(usize, usize)>,
    /// Only suggestions need these.
    by_lemma: OnceLock<Vec<String>>,
}

impl WordList {
    /// Reads a table or its compiled form.
    pub fn open(path: &Path, files: &Files<'_>, warnings: &mut Vec<Diagnostic>) -> Result<WordList, Error> {
        let bytes = files.bytes(path)?;
        if compiled::is_compiled(&bytes) {
            return Ok(WordList::from_bytes(&files.name(path), bytes)?);
        }
        WordList::from_tables(&[files.decode(path, &bytes)?], warnings)
    }

    /// Reads the files of one language. Tables in a row make one list, so that a word is looked up once in them.
    pub fn open_all(
        paths: &[PathBuf],
        files: &Files<'_>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<WordList>, Error> {
        let (mut lists, mut tables) = (Vec::new(), Vec::new());
        for path in paths {
            let bytes = files.bytes(path)?;
            if !compiled::is_compiled(&bytes) {
                tables.push(files.decode(path, &bytes)?);
                continue;
            }
            if !tables.is_empty() {
                lists.push(WordList::from_tables(&std::mem::take(&mut tables), warnings)?);
            }
            lists.push(WordList::from_bytes(&files.name(path), bytes)?);
        }
        if !tables.is_empty() {
            lists.push(WordList::from_tables(&tables, warnings)?);
        }
        Ok(lists)
    }

    fn from_tables(tables: &[Source], warnings: &mut Vec<Diagnostic>) -> Result<WordList, Error> {
        let mut builder = LexiconBuilder::default();
        tables.iter().try_for_each(|table| builder.add_source(table))?;
        warnings.append(&mut builder.warnings);
        let (name, codes) = (tables[0].name.to_string(), builder.code_lines());
        let LexiconBuilder { first_uses, directives, by_form, .. } = builder;
        Ok(WordList {
            name,
            first_uses,
            directives,
            codes,
            entries: Entries::Listed(Rows::new(by_form)),
            dictionary: None,
        })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn is_compiled(&self) -> bool {
        self.first_uses.is_empty() && (self.codes().next().is_some() || self.dictionary.is_some())
    }

    /// Fails on the codes that the grammar's table lacks.
    pub fn check_codes(&self, grammar: &Grammar) -> Result<(), Error> {
        let undeclared = self.codes().filter(|code| grammar.code(code).is_none()).map(|code| {
            let error = grammar.undeclared_code(code);
            match self.first_uses.get(code) {
                Some(location) => error.at(location.clone()),
                None => error.note(format!("it is used in {}", self.name)),
            }
        });
        Error::check(undeclared.collect())
    }

    pub(super) fn directives(&self) -> impl Iterator<Item = &str> {
        self.directives.lines()
    }

    pub(super) fn codes(&self) -> impl Iterator<Item = &str> {
        self.codes.lines()
    }

    /// Each is the edit that gives a lemma, and a code.
    pub(super) fn analyses(&self, form: &str) -> impl Iterator<Item = (Edit<'_>, &str)> {
        let (mut compiled, mut listed) = match &self.entries {
            Entries::Compiled(maps) => (Some(maps.analyses(form)), [].iter()),
            Entries::Listed(rows) => (None, rows.of_form(form).iter()),
        };
        let start = form.len() + 1;
        std::iter::from_fn(move || match &mut compiled {
            Some(analyses) => analyses.next(),
            None => listed.next().map(|row| split(&row[start..])).map(|(edit, code)| (Edit(edit), code)),
        })
    }

    pub(super) fn forms(&self) -> Vec<String> {
        match &self.entries {
            Entries::Compiled(maps) => maps.forms(),
            Entries::Listed(rows) => {
                rows.by_form.chunk_by(have_one_form).map(|it| split(&it[0]).0.to_owned()).collect()
            }
        }
    }

    pub(super) fn forms_of(&self, lemma: &str) -> Vec<Inflection> {
        match &self.entries {
            Entries::Compiled(maps) => maps.forms_of(lemma),
            Entries::Listed(rows) => rows.forms_of(lemma),
        }
    }
}

/// `row` is `edit TAB code`.
pub fn inflection(lemma: &str, row: &str) -> Inflection {
    let (edit, code) = split(row);
    Inflection { form: Edit(edit).apply(lemma), code: code.to_owned() }
}

fn have_one_form<T: AsRef<str>>(one: &T, other: &T) -> bool {
    other.as_ref().strip_prefix(split(one.as_ref()).0).is_some_and(|rest| rest.starts_with('\t'))
}

impl Rows {
    fn new(mut by_form: Vec<String>) -> Rows {
        by_form.sort_unstable();
        by_form.dedup();
        let hash = |&(start, _): &(usize, usize)| FxBuildHasher.hash_one(split(&by_form[start]).0);
        let (mut places, mut start) = (HashTable::with_capacity(by_form.len()), 0);
        for rows in by_form.chunk_by(have_one_form) {
            let place = (start, start + rows.len());
            places.insert_unique(hash(&place), place, hash);
            start = place.1;
        }
        Rows { by_form, places, by_lemma: OnceLock::new() }
    }

    fn of_form(&self, form: &str) -> &[String] {
        let place = self.places.find(FxBuildHasher.hash_one(form), |&(start, _)| split(&self.by_form[start]).0 == form);
        place.map_or(&[], |&(start, end)| &self.by_form[start..end])
    }

    fn forms_of(&self, lemma: &str) -> Vec<Inflection> {
        let (rows, prefix) = (self.by_lemma.get_or_init(|| rows_by_lemma(&self.by_form)), format!("{lemma}\t"));
        let from_first = &rows[rows.partition_point(|row| *row < prefix)..];
        from_first.iter().map_while(|row| Some(inflection(lemma, row.strip_prefix(&prefix)?))).collect()
    }
}
