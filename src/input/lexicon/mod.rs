//! From words to codes. All that is particular to a language is data in the lexicon.

mod analyse;
mod compiled;
mod rules;
mod table;

use std::path::Path;

pub use compiled::{Builder, WordList};
use rules::Rules;

use crate::grammar::Grammar;
use crate::source::{Diagnostic, Error, Source};

/// The code of a form that only begins compounds.
pub const FIRST_PART: &str = "+";
/// The attribute of a word that makes a listed compound with the one before it.
pub const JOINS: &str = "joins";
/// Marks a form to which later word lists add nothing.
const CLOSED: &str = "=";
/// Marks the first words of a longer entry.
const CONTINUES: &str = ">";

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Analysis<'a> {
    pub lemma: String,
    pub code: &'a str,
}

/// What the word lists say about one form.
#[derive(Default)]
pub struct Entry<'a> {
    pub analyses: Vec<Analysis<'a>>,
    pub is_closed: bool,
    pub continues: bool,
    pub begins_compounds: bool,
}

/// Word lists, the most trusted first.
#[derive(Default)]
pub struct Lexicon {
    lists: Vec<WordList>,
    rules: Rules,
}

impl WordList {
    /// Reads a table or its compiled form.
    pub fn open(path: &Path) -> Result<WordList, Error> {
        let bytes = std::fs::read(path).map_err(|error| Diagnostic::io("read", path.display(), &error))?;
        if compiled::is_compiled(&bytes) {
            return Ok(WordList::from_bytes(&path.display().to_string(), bytes)?);
        }
        WordList::from_tables(&[Source::read(path)?])
    }

    pub fn from_tables(tables: &[Source]) -> Result<WordList, Error> {
        let mut builder = Builder::default();
        tables.iter().try_for_each(|table| builder.add_table(table))?;
        let mut list = WordList::from_bytes(&tables[0].name, builder.compile())?;
        list.first_uses = builder.first_uses;
        Ok(list)
    }

    pub fn is_compiled(&self) -> bool {
        self.first_uses.is_empty() && self.codes().next().is_some()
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
}

impl Lexicon {
    pub fn new(lists: Vec<WordList>) -> Lexicon {
        let mut rules = Rules::default();
        lists.iter().flat_map(WordList::directives).for_each(|directive| drop(rules.add(directive)));
        Lexicon { lists, rules }
    }

    pub fn is_empty(&self) -> bool {
        self.lists.is_empty()
    }

    /// The entry of exactly this form.
    pub fn look_up(&self, form: &str) -> Entry<'_> {
        let mut entry = Entry::default();
        for list in &self.lists {
            for (lemma, code) in list.analyses(form) {
                match code {
                    CLOSED => entry.is_closed = true,
                    CONTINUES => entry.continues = true,
                    FIRST_PART => entry.begins_compounds = true,
                    _ => entry.add(lemma.apply(form), code),
                }
            }
            if entry.is_closed {
                break;
            }
        }
        entry
    }

    /// The attributes that `%mark` puts on a word with these analyses.
    pub fn marks(&self, analyses: &[Analysis<'_>]) -> Vec<&str> {
        let applies = |codes: &[String]| analyses.iter().any(|analysis| codes.iter().any(|code| code == analysis.code));
        self.rules
            .marks
            .iter()
            .take_while(|_| analyses.len() > 1)
            .filter(|(_, codes)| applies(codes))
            .map(|(name, _)| name.as_str())
            .collect()
    }

    /// Every attribute that words can get from this lexicon, besides `lem`.
    pub fn attributes(&self) -> impl Iterator<Item = &str> {
        self.rules.marks.iter().map(|(name, _)| name.as_str()).chain((!self.rules.heads.is_empty()).then_some(JOINS))
    }

    /// Every form of a lemma, with its code.
    fn forms_of(&self, lemma: &str) -> Vec<(String, String)> {
        self.lists.iter().flat_map(|list| list.forms_of(lemma)).collect()
    }
}

impl<'a> Entry<'a> {
    fn add(&mut self, lemma: String, code: &'a str) {
        if !self.analyses.iter().any(|known| known.code == code && known.lemma == lemma) {
            self.analyses.push(Analysis { lemma, code });
        }
    }
}
