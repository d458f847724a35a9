//! Works out a table of classes from the dictionary's words whose readings are known.
//!
//! A class is a word class with its inherent features, such as the neuter nouns. Its tests are learned from the flags of
//! its known entries, and its rows from their forms.

mod rows;
mod tests_of_flags;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::affixes::{Affixes, Form};
use super::classes::Classes;
use super::{DictionaryEntry, entries_of};
use crate::lexicon::KnownReading;
use crate::lexicon::spelling::Uses;
use crate::source::{Diagnostic, Error, Source, plural};
use rows::{Evidence, Slot, Usage};
use tests_of_flags::{Alternative, Group, Marks, alternatives};

/// Their words are listed one by one, and flags tell little of them.
const CLOSED_CLASSES: [&str; 12] =
    ["ADP", "AUX", "CCONJ", "CONJ", "DET", "NUM", "PART", "PRON", "PUNCT", "SCONJ", "SYM", "X"];
/// Of one entry. A row needs no more to be found.
const MOST_FORMS: usize = 500;
/// In bytes. Much shorter words are abbreviations, and much longer ones are rare, so both make poor examples.
const USUAL_LENGTH: usize = 8;
/// Two languages can have so many lemmas in common.
const FEW_SHARED: usize = 300;

const HEAD: &str = "%version 2
# From the dictionary's flags to codes, worked out from its words whose readings are known. Read and correct it.
# After a row stand one of its forms, and how many known words it rests on. A row with `?` is for you to fill in.

# A treebank or an analyser knows its own words better than a draft does.
%only-new-forms
";

/// What a code says.
pub struct CodeParts<'a> {
    pub code: &'a str,
    pub word_class: &'a str,
    /// The features that all forms of its lemma share, and the others.
    pub inherent: String,
    pub inflection: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Lexeme<'a> {
    word_class: &'a str,
    /// `None` for the entries whose flags tell only their word class.
    inherent: Option<&'a str>,
}

impl Lexeme<'_> {
    fn includes(self, other: Lexeme<'_>) -> bool {
        self.word_class == other.word_class && self.inherent.is_none_or(|own| other.inherent == Some(own))
    }
}

impl CodeParts<'_> {
    fn lexeme(&self) -> Lexeme<'_> {
        Lexeme { word_class: self.word_class, inherent: Some(&self.inherent) }
    }
}

/// An entry of the dictionary, with the inflections that its forms are known to have.
struct KnownEntry<'a> {
    marks: Marks,
    forms: BTreeMap<(Lexeme<'a>, Slot), BTreeSet<&'a str>>,
}

struct Class<'a> {
    lexeme: Lexeme<'a>,
    alternatives: Vec<Alternative>,
    entries: usize,
    usage: Usage,
}

impl Class<'_> {
    fn holds(&self, marks: &Marks) -> bool {
        self.alternatives.iter().any(|alternative| alternative.holds(marks))
    }
}

pub struct DraftedClasses {
    pub table: String,
    /// How many entries the dictionary has, and how many of them get readings.
    pub entries: usize,
    pub classed: usize,
    pub warning: Option<Diagnostic>,
}

/// A flag that the table would take for its own syntax is left out.
fn marks_of(entry: &DictionaryEntry, affixes: &Affixes) -> Marks {
    let flags = entry.flags.iter().copied().filter(|&flag| affixes.is_affix(flag) && is_writable(&affixes.name(flag)));
    Marks { flags: flags.collect(), has_capital: entry.word.starts_with(char::is_uppercase) }
}

fn is_writable(flag: &str) -> bool {
    !flag.contains(['#', '|']) && !matches!(flag, "." | "~" | "->")
}

fn words_of<'a>(entry: &DictionaryEntry, affixes: &'a Affixes) -> Vec<Form<'a>> {
    let mut forms = affixes.forms(&entry.word, &entry.flags, MOST_FORMS);
    forms.retain(|form| {
        form.uses.contains(Uses::WORD) && form.affix.is_none_or(|it| is_writable(&affixes.name(it.flag)))
    });
    // A flag that only lets the word into compounds makes it once more.
    if forms.first().is_some_and(|form| form.affix.is_none()) {
        forms.retain(|form| form.affix.is_none() || form.text != entry.word);
    }
    forms
}

/// Where two entries have the same word, a form that both make tells of neither.
fn known_entries<'a>(
    entries: &[DictionaryEntry],
    affixes: &Affixes,
    known: &[KnownReading<'_>],
    codes: &'a [CodeParts<'a>],
) -> Vec<KnownEntry<'a>> {
    let open_codes = codes.iter().filter(|parts| !CLOSED_CLASSES.contains(&parts.word_class));
    let parts_of: FxHashMap<&str, &CodeParts<'_>> = open_codes.map(|parts| (parts.code, parts)).collect();
    let mut readings_of: FxHashMap<&str, Vec<(&str, &CodeParts<'_>)>> = FxHashMap::default();
    for reading in known {
        readings_of
            .entry(reading.lemma)
            .or_default()
            .extend(parts_of.get(reading.code).map(|&parts| (reading.form, parts)));
    }
    let mut homographs: BTreeMap<&str, Vec<&DictionaryEntry>> = BTreeMap::new();
    for entry in entries.iter().filter(|entry| readings_of.contains_key(&*entry.word)) {
        homographs.entry(&entry.word).or_default().push(entry);
    }
    let mut found = Vec::new();
    for (word, entries) in homographs {
        let forms: Vec<Vec<Form<'_>>> = entries.iter().map(|entry| words_of(entry, affixes)).collect();
        let mut known: Vec<_> =
            entries.iter().map(|it| KnownEntry { marks: marks_of(it, affixes), forms: BTreeMap::new() }).collect();
        for &(text, parts) in &readings_of[word] {
            let mut makers = (0..entries.len()).filter(|&at| forms[at].iter().any(|form| form.text == text));
            let (Some(maker), None) = (makers.next(), makers.next()) else { continue };
            for form in forms[maker].iter().filter(|form| form.text == text) {
                known[maker].forms.entry((parts.lexeme(), Slot::of(form))).or_default().insert(&parts.inflection);
            }
        }
        found.extend(known.into_iter().filter(|entry| !entry.forms.is_empty()));
    }
    found
}

fn class_of<'a>(lexeme: Lexeme<'a>, known: &[&KnownEntry<'a>]) -> Option<Class<'a>> {
    let mut groups: BTreeMap<&Marks, Group<'_>> = BTreeMap::new();
    for entry in known {
        let group = groups.entry(&entry.marks).or_insert(Group { marks: &entry.marks, of_class: 0, others: 0 });
        let is_of_class = entry.forms.keys().any(|&(own, _)| lexeme.includes(own));
        *(if is_of_class { &mut group.of_class } else { &mut group.others }) += 1;
    }
    let alternatives = alternatives(groups.into_values().collect());
    (!alternatives.is_empty()).then(|| Class { lexeme, alternatives, entries: 0, usage: Usage::new() })
}

/// Those with inherent features come first. The entries that they leave may still show their word class.
fn classes_of<'a>(known: &[KnownEntry<'a>]) -> Vec<Class<'a>> {
    let lexemes: BTreeSet<Lexeme<'a>> =
        known.iter().flat_map(|it| it.forms.keys().map(|&(lexeme, _)| lexeme)).collect();
    let mut left = Vec::from_iter(known);
    let mut classes: Vec<Class<'a>> = lexemes.iter().filter_map(|&lexeme| class_of(lexeme, &left)).collect();
    left.retain(|entry| !classes.iter().any(|class| class.holds(&entry.marks)));
    let lexemes = Vec::from_iter(lexemes);
    let with_several = lexemes.chunk_by(|one, other| one.word_class == other.word_class).filter(|it| it.len() > 1);
    classes.extend(with_several.filter_map(|all| class_of(Lexeme { inherent: None, ..all[0] }, &left)));
    classes
}

/// Counts the entries of each class, and their forms.
fn note_usage(classes: &mut [Class<'_>], entries: &[DictionaryEntry], affixes: &Affixes) {
    for entry in entries {
        let marks = marks_of(entry, affixes);
        let mut own: Vec<_> = classes.iter_mut().filter(|class| class.holds(&marks)).collect();
        own.truncate(own.iter().take_while(|class| class.lexeme.inherent.is_some()).count().max(1));
        own.iter_mut().for_each(|class| class.entries += 1);
        for form in if own.is_empty() { Vec::new() } else { words_of(entry, affixes) } {
            for class in &mut own {
                let (count, example) = class.usage.entry(Slot::of(&form)).or_insert_with(|| (0, form.text.clone()));
                *count += 1;
                if form.text.len().abs_diff(USUAL_LENGTH) < example.len().abs_diff(USUAL_LENGTH) {
                    example.clone_from(&form.text);
                }
            }
        }
    }
}

pub fn draft_classes(
    affix_file: &Source,
    entry_file: &Source,
    readings: &[KnownReading<'_>],
    codes: &[CodeParts<'_>],
) -> Result<DraftedClasses, Error> {
    // The import gives the warnings.
    let affixes = Affixes::parse(affix_file, &mut Vec::new())?;
    let entries = entries_of(entry_file, &affixes)?;
    let known = known_entries(&entries, &affixes, readings, codes);
    let mut classes = classes_of(&known);
    note_usage(&mut classes, &entries, &affixes);
    let mut table = HEAD.to_owned();
    for class in &classes {
        let (right, wrong) = class.alternatives.iter().fold((0, 0), |sum, it| (sum.0 + it.of_class, sum.1 + it.others));
        let name = [class.lexeme.word_class, class.lexeme.inherent.unwrap_or("of any kind")].join(" ");
        let tests: Vec<String> = class.alternatives.iter().map(|it| it.written(&affixes)).collect();
        let _ = writeln!(
            table,
            "\n# {}, for {} of the entries. The tests fit {right} of the known words rightly, and {wrong} wrongly.",
            name.trim(),
            class.entries
        );
        let directive = if class.lexeme.inherent.is_some() { "%class" } else { "%otherwise" };
        let _ = writeln!(table, "{directive} {}", tests.join(" | "));
        Evidence::of(class.lexeme, &known, codes).write_rows(&class.usage, class.entries, &affixes, &mut table);
    }
    let written = Classes::parse(&Source::new("the drafted classes", &table), &affixes)?;
    let has_readings =
        |it: &&DictionaryEntry| !written.code(&it.word, &it.flags, &words_of(it, &affixes), |_| false).is_empty();
    let classed = entries.iter().filter(has_readings).count();
    let warning = (2 * classed < entries.len()).then(|| {
        let message = format!("most words of {} get no class", entry_file.name);
        let shared =
            format!("it shares {} with the treebank, and only their flags are learned", plural(known.len(), "lemma"));
        let hint = match known.len() < FEW_SHARED {
            true => "check that both are of one language, and that the treebank has lemmas",
            false => "give a larger treebank, or add classes to the table",
        };
        Diagnostic::error(message).into_warning().note(shared).hint(hint)
    });
    Ok(DraftedClasses { table, entries: entries.len(), classed, warning })
}
