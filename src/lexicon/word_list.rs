//! One list of words, from tables or from a compiled file.

use std::path::{Path, PathBuf};

use super::compiled::{self, Maps};
use super::features::{self, SEPARATOR};
use super::listed::Listed;
use super::rows::{Code, Edit, split};
use super::spelling::Dictionary;
use super::{Inflection, LexiconBuilder};
use crate::grammar::Grammar;
use crate::source::{Diagnostic, Error, Files, Source};

pub struct WordList {
    pub(super) name: String,
    pub(super) directives: String,
    pub(super) codes: String,
    pub(super) entries: Entries,
    pub(super) dictionary: Option<Dictionary>,
}

pub enum Entries {
    Compiled(Maps),
    Listed(Listed),
}

/// The lemma of an analysis, which most look-ups do not need to spell out.
pub enum Lemma<'a> {
    Whole(&'a str),
    FromForm(Edit<'a>),
}

impl Lemma<'_> {
    pub fn of(self, form: &str) -> String {
        match self {
            Lemma::Whole(lemma) => lemma.to_owned(),
            Lemma::FromForm(edit) => edit.apply(form),
        }
    }
}

impl WordList {
    /// Reads a table or its compiled form.
    pub fn open(path: &Path, files: &Files<'_>, warnings: &mut Vec<Diagnostic>) -> Result<WordList, Error> {
        let bytes = files.contents(path)?;
        if compiled::is_compiled(&bytes) {
            return Ok(WordList::from_bytes(&files.name(path), bytes.into_owned())?);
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
            let bytes = files.contents(path)?;
            if !compiled::is_compiled(&bytes) {
                tables.push(files.decode(path, &bytes)?);
                continue;
            }
            if !tables.is_empty() {
                lists.push(WordList::from_tables(&std::mem::take(&mut tables), warnings)?);
            }
            lists.push(WordList::from_bytes(&files.name(path), bytes.into_owned())?);
        }
        if !tables.is_empty() {
            lists.push(WordList::from_tables(&tables, warnings)?);
        }
        Ok(lists)
    }

    fn from_tables(tables: &[Source], warnings: &mut Vec<Diagnostic>) -> Result<WordList, Error> {
        let mut builder = LexiconBuilder::default();
        builder.rows.reserve(tables.iter().map(|table| table.text.len()).sum());
        tables.iter().try_for_each(|table| builder.add_source(table))?;
        warnings.append(&mut builder.warnings);
        let (name, codes) = (tables[0].name.to_string(), builder.code_lines());
        let entries = Entries::Listed(Listed::new(builder.rows));
        Ok(WordList { name, directives: builder.directives, codes, entries, dictionary: None })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn is_compiled(&self) -> bool {
        matches!(self.entries, Entries::Compiled(_)) && (self.codes().next().is_some() || self.dictionary.is_some())
    }

    /// Fails on the codes that the grammar's table lacks, and on the features of a table that contradict their code.
    pub fn check_codes(&self, grammar: &Grammar) -> Result<(), Error> {
        let first_use = |name: &str| match &self.entries {
            Entries::Compiled(_) => None,
            Entries::Listed(listed) => listed.rows.code_named(name)?.first_use.clone(),
        };
        let undeclared = self.codes().filter(|code| grammar.code(code).is_none()).map(|code| {
            let error = grammar.undeclared_code(code);
            match first_use(code) {
                Some(location) => error.at(location),
                None => error.note(format!("it is used in {}", self.name)),
            }
        });
        let stored_codes = match &self.entries {
            Entries::Compiled(_) => &[],
            Entries::Listed(listed) => listed.rows.codes(),
        };
        Error::check(undeclared.chain(stored_codes.iter().filter_map(|code| contradiction(code, grammar))).collect())
    }

    pub(super) fn directives(&self) -> impl Iterator<Item = &str> {
        self.directives.lines()
    }

    pub(super) fn codes(&self) -> impl Iterator<Item = &str> {
        self.codes.lines().filter(|line| !line.starts_with(SEPARATOR))
    }

    pub(super) fn has_features(&self) -> bool {
        self.codes.starts_with(SEPARATOR)
    }

    /// Those of its rows' features.
    pub(super) fn attributes(&self) -> impl Iterator<Item = &str> {
        self.codes.lines().map_while(|line| line.strip_prefix(SEPARATOR))
    }

    /// Each is a lemma, and a code with any features.
    pub(super) fn analyses(&self, form: &str) -> impl Iterator<Item = (Lemma<'_>, &str)> {
        let (mut compiled, mut listed) = match &self.entries {
            Entries::Compiled(maps) => (Some(maps.analyses(form)), None),
            Entries::Listed(listed) => (None, Some(listed.analyses(form))),
        };
        std::iter::from_fn(move || match &mut compiled {
            Some(compiled) => compiled.next().map(|(edit, code)| (Lemma::FromForm(edit), code)),
            None => listed.as_mut()?.next().map(|(lemma, code)| (Lemma::Whole(lemma), code)),
        })
    }

    /// In no order.
    pub(super) fn forms(&self) -> Vec<String> {
        match &self.entries {
            Entries::Compiled(maps) => maps.forms(),
            Entries::Listed(listed) => listed.forms(),
        }
    }

    pub(super) fn forms_of(&self, lemma: &str) -> Vec<Inflection> {
        match &self.entries {
            Entries::Compiled(maps) => maps.forms_of(lemma),
            Entries::Listed(listed) => listed.forms_of(lemma),
        }
    }
}

/// The error of the first row with this code and these features, if the code table gives one of them another value.
fn contradiction(stored: &Code, grammar: &Grammar) -> Option<Diagnostic> {
    let (code, features) = features::split(&stored.name);
    features::pairs(features).find_map(|(attribute, value)| {
        let symbol = grammar.symbols().find(attribute)?;
        let columns = grammar.code(code)?.lines.iter().flat_map(|line| &line.features);
        let atoms = columns.filter(|(own, _)| *own == symbol).filter_map(|(_, atom)| *atom);
        let found =
            atoms.map(|atom| grammar.symbols().text(atom)).find(|atom| atom.to_lowercase() != value.to_lowercase())?;
        let message = format!("this row gives `{attribute}` as `{value}`, but in `{code}` it is `{found}`");
        Some(Diagnostic::error(message).at(stored.first_use.clone()?))
    })
}

/// `row` is `edit TAB code`.
pub fn inflection(lemma: &str, row: &str) -> Inflection {
    let (edit, code) = split(row);
    Inflection { form: Edit(edit).apply(lemma), code: features::split(code).0.to_owned() }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The rows of `bar` are far apart, and in no order of lemma or code.
    const TABLE: &str = "%paradigm noun N G\nbar\tbära\tV\nbar bars\tbar\tnoun\ni bar\ti bar\tAB\n\
                         bar\tbar\tJ A\nbaren\tbar\tN\n%closed\nbar\tba\tZ\nbar\tbarr\tB\n";

    fn readings(list: &WordList, form: &str) -> Vec<String> {
        let analyses = list.analyses(form).filter(|(_, code)| code.starts_with(char::is_alphabetic));
        analyses.map(|(lemma, code)| format!("{} {code}", lemma.of(form))).collect()
    }

    #[test]
    fn a_table_gives_what_its_compiled_form_gives_in_the_same_order() {
        let table = Source::new("table", TABLE);
        let mut builder = LexiconBuilder::default();
        builder.add_source(&table).unwrap();
        let compiled = WordList::from_bytes("compiled", builder.compile()).unwrap();
        let listed = WordList::from_tables(&[table], &mut Vec::new()).unwrap();
        for list in [&listed, &compiled] {
            assert_eq!(readings(list, "bar"), ["bar A", "bar J", "bar N", "barr B", "ba Z", "bära V"]);
            assert_eq!(list.analyses("i").map(|(_, code)| code).collect::<Vec<_>>(), [">"]);
            assert!(list.analyses("bar").any(|(_, code)| code == "="));
            let mut forms = list.forms();
            forms.sort();
            assert_eq!(forms, ["bar", "baren", "bars", "i", "i bar"]);
        }
        assert_eq!(listed.forms_of("bar"), compiled.forms_of("bar"));
    }
}
