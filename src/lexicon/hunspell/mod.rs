//! Imports a Hunspell dictionary: its forms for spelling, and their readings by a table of classes.

mod affixes;
mod classes;
mod condition;
mod draft;
mod options;

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::rules::Suffix;
use super::spelling::Uses;
use super::{FIRST_PART, Lexicon, LexiconBuilder, WordList};
use crate::grammar::Grammar;
use crate::source::{Diagnostic, Error, Source};
use affixes::{Affixes, Flag};
use classes::Classes;
pub use draft::{CodeParts, draft_classes};

/// In entries. One that is no larger may be a sample or a special list, and need not have the common words.
const SMALL_DICTIONARY: usize = 1000;
/// How often each form may be made, on average. Rules that make the same forms take time too.
const MOST_REPEATS: usize = 4;

/// A dictionary, and what its language knows about it.
pub struct Hunspell<'a> {
    pub affixes: Source,
    pub entries: Source,
    /// The table of classes. Without one, the dictionary is only for spelling.
    pub classes: Option<Source>,
    /// A lexicon table of the words whose forms the dictionary lists apart.
    pub irregular_words: Option<Source>,
    pub lexicon: &'a Lexicon,
    pub grammar: &'a Grammar,
}

struct DictionaryEntry {
    word: String,
    flags: Vec<Flag>,
}

fn entries_of(source: &Source, affixes: &Affixes) -> Result<Vec<DictionaryEntry>, Diagnostic> {
    let mut lines = source.lines().map(|(_, line)| line);
    let first_line = lines.next().unwrap_or_default();
    let Some(count) = first_line.split_whitespace().next().and_then(|count| count.parse::<usize>().ok()) else {
        let error = source.error(0..first_line.len(), "expected the number of entries");
        return Err(error.note("a Hunspell `.dic` file starts with it"));
    };
    let entries = lines.filter(|line| !line.starts_with(['\t', '#']) && !line.trim().is_empty()).map(entry_of);
    let entries: Vec<_> =
        entries.map(|(word, flags)| DictionaryEntry { word, flags: affixes.flags_of_entry(flags) }).collect();
    // The number is only meant to be about right.
    if count > SMALL_DICTIONARY && entries.len() < count - count / 10 {
        let error = source.error(0..first_line.len(), format!("only {} of these entries are there", entries.len()));
        return Err(error.hint("if the file is not cut short, correct this number"));
    }
    Ok(entries)
}

/// The word and the flags of a line. Further fields follow a tab, or look like ` po:noun`.
fn entry_of(line: &str) -> (String, &str) {
    let line = line.split('\t').next().unwrap_or_default();
    let is_field = |(at, _): &(usize, &str)| line.as_bytes().get(at + 3) == Some(&b':');
    let line = line.match_indices(' ').find(is_field).map_or(line, |(at, _)| &line[..at]).trim();
    let slash = line.match_indices('/').map(|(at, _)| at).find(|&at| at > 0 && !line[..at].ends_with('\\'));
    let (word, flags) = slash.map_or((line, ""), |at| (&line[..at], &line[at + 1..]));
    (word.trim_end().replace("\\/", "/"), flags.split(' ').next().unwrap_or_default())
}

/// `sheeps/F` takes away a form that `sheep/S` makes, but not a word that another entry lists.
fn forbidden_words<'a>(entries: &'a [DictionaryEntry], affixes: &Affixes) -> FxHashSet<&'a str> {
    let is_forbidden = |entry: &&DictionaryEntry| affixes.uses_of(&entry.flags).contains(Uses::FORBIDDEN);
    let mut words: FxHashSet<&str> = entries.iter().filter(is_forbidden).map(|entry| &*entry.word).collect();
    for entry in entries.iter().filter(|entry| !is_forbidden(entry)) {
        words.remove(&*entry.word);
    }
    words
}

impl LexiconBuilder {
    pub(crate) fn import_hunspell(&mut self, hunspell: &Hunspell<'_>, most_forms: usize) -> Result<(), Error> {
        let affixes = Affixes::parse(&hunspell.affixes, &mut self.warnings)?;
        let classes = hunspell.classes.as_ref().map(|table| Classes::parse(table, &affixes)).transpose()?;
        if let Some(code) = classes.iter().flat_map(Classes::codes).find(|code| hunspell.grammar.code(code).is_none()) {
            let table = hunspell.classes.as_ref().map_or("", |table| &table.name);
            return Err(hunspell.grammar.undeclared_code(code).note(format!("it is used in {table}")).into());
        }
        let entries = entries_of(&hunspell.entries, &affixes)?;
        let of_other_sources: FxHashSet<String> = self.added().map(|row| row.form.to_owned()).collect();
        if affixes.is_empty() && entries.iter().any(|entry| !entry.flags.is_empty()) {
            let message = format!("{} defines none of the flags of {}", hunspell.affixes.name, hunspell.entries.name);
            self.warnings.push(Diagnostic::error(message).into_warning().note("so no word is inflected"));
        }
        let most_made = most_forms.saturating_mul(MOST_REPEATS);
        let forms = entries.iter().flat_map(|entry| affixes.forms(&entry.word, &entry.flags, most_made));
        for (made, form) in forms.enumerate() {
            self.dictionary.entry(form.text).or_default().merge(form.uses);
            if self.dictionary.len() > most_forms || made >= most_made {
                let error = Diagnostic::error(format!("{} has more than {most_forms} forms", hunspell.entries.name));
                return Err(error.hint("raise the limit with `--max-entries`").into());
            }
        }
        for word in forbidden_words(&entries, &affixes) {
            self.dictionary.insert(word.to_owned(), Uses::FORBIDDEN);
        }
        if entries.len() > SMALL_DICTIONARY {
            self.check_common_words(hunspell)?;
        }
        for form in &of_other_sources {
            self.dictionary.get_mut(form).into_iter().for_each(|uses| *uses |= Uses::COMMON);
        }
        if let Some((classes, table)) = classes.as_ref().zip(hunspell.classes.as_ref()) {
            let is_known = |form: &str| of_other_sources.contains(form) || hunspell.lexicon.is_in_tables(form);
            let is_wanted = |form: &str| !classes.only_new_forms || !is_known(form);
            let suffixes = &hunspell.lexicon.rules.suffixes;
            let classed =
                entries.iter().filter(|it| self.add_readings(it, &affixes, classes, suffixes, &is_wanted)).count();
            if 2 * classed < entries.len() {
                let message = format!("{} gives a class to only {classed} of {} entries", table.name, entries.len());
                let note = "it may be unfinished, or be for another dictionary's flags";
                self.warnings.push(Diagnostic::error(message).into_warning().note(note));
            }
        }
        hunspell.irregular_words.iter().try_for_each(|table| self.add_irregular_words(table, &entries))
    }

    /// With another language's dictionary, or a broken `.aff` file, most right words would draw alarms.
    fn check_common_words(&self, hunspell: &Hunspell<'_>) -> Result<(), Diagnostic> {
        let forms = hunspell.lexicon.lists.iter().flat_map(WordList::forms);
        let forms: Vec<String> = forms.filter(|form| form.chars().all(char::is_lowercase)).collect();
        let known = forms.iter().filter(|form| self.is_word(form)).count();
        if 3 * known >= 2 * forms.len() {
            return Ok(());
        }
        let message = format!("{} has only {known} of the language's {} own forms", hunspell.entries.name, forms.len());
        Err(Diagnostic::error(message)
            .note(format!("it may be for another language, or {} may be damaged", hunspell.affixes.name))
            .hint("name another language with `--language FILE`"))
    }

    fn is_word(&self, form: &str) -> bool {
        self.dictionary.get(form).is_some_and(|uses| uses.contains(Uses::WORD))
    }

    /// Returns whether there were any. A genitive and its like get their codes by the lexicon's `%suffix` rules.
    fn add_readings(
        &mut self,
        entry: &DictionaryEntry,
        affixes: &Affixes,
        classes: &Classes,
        suffixes: &[Suffix],
        is_wanted: &dyn Fn(&str) -> bool,
    ) -> bool {
        let (words, bound): (Vec<_>, Vec<_>) = affixes
            .forms(&entry.word, &entry.flags, usize::MAX)
            .into_iter()
            .partition(|form| form.uses.contains(Uses::WORD));
        for form in bound.iter().filter(|form| form.uses.contains(Uses::FIRST)) {
            self.add(&form.text, &form.text, FIRST_PART);
        }
        if words.is_empty() {
            return false;
        }
        let coded = classes.code(&entry.word, &entry.flags, &words, |form| self.is_word(form));
        for reading in coded.iter().filter(|reading| is_wanted(&reading.form)) {
            if !self.is_word(&reading.form) {
                continue;
            }
            self.add(&reading.form, &reading.lemma, reading.code);
            for suffix in suffixes.iter().filter(|suffix| suffix.from == reading.code) {
                let derived = reading.form.clone() + &suffix.ending;
                if self.is_word(&derived) {
                    self.add(&derived, &reading.lemma, &suffix.to);
                }
            }
        }
        !coded.is_empty()
    }

    /// `bidra` inflects as `dra` does, if the dictionary has most of the forms that this gives.
    fn add_irregular_words(&mut self, table: &Source, entries: &[DictionaryEntry]) -> Result<(), Error> {
        let mut irregular = LexiconBuilder::default();
        irregular.add_source(table)?;
        let mut paradigms: FxHashMap<&str, BTreeMap<&str, Vec<&str>>> = FxHashMap::default();
        for row in irregular.added() {
            self.add(row.form, row.lemma, row.code);
            paradigms.entry(row.lemma).or_default().entry(row.form).or_default().push(row.code);
        }
        for DictionaryEntry { word, .. } in entries {
            for (prefix, lemma) in word.char_indices().skip(1).map(|(at, _)| word.split_at(at)) {
                let Some(paradigm) = paradigms.get(lemma) else { continue };
                let forms = paradigm.iter().map(|(form, codes)| ([prefix, form].concat(), codes));
                let listed: Vec<_> = forms.filter(|(form, _)| self.is_word(form)).collect();
                if 4 * listed.len() >= 3 * paradigm.len() && listed.len() + 1 >= paradigm.len() {
                    listed.iter().for_each(|(form, codes)| codes.iter().for_each(|code| self.add(form, word, code)));
                }
            }
        }
        Ok(())
    }
}
