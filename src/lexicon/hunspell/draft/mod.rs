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
use super::{DictionaryEntry, entries_of};
use crate::lexicon::KnownReading;
use crate::lexicon::spelling::Uses;
use crate::source::{Diagnostic, Error, Source};
use rows::{Evidence, Slot, Usage};
use tests_of_flags::{Alternative, Group, Marks, alternatives};

/// Their words are listed one by one, and flags tell little of them.
const CLOSED_CLASSES: [&str; 12] =
    ["ADP", "AUX", "CCONJ", "CONJ", "DET", "NUM", "PART", "PRON", "PUNCT", "SCONJ", "SYM", "X"];
/// Of one entry. A row needs no more to be found.
const MOST_FORMS: usize = 500;
/// In bytes. Much shorter words are abbreviations, and much longer ones are rare, so both make poor examples.
const USUAL_LENGTH: usize = 8;

const HEAD: &str = "%version 1
# From the dictionary's flags to codes, worked out from its words whose readings are known. Read and correct it.
# After a row stand one of its forms, and how many known words it rests on. A row with `?` is for you to fill in.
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
    inherent: &'a str,
}

impl CodeParts<'_> {
    fn lexeme(&self) -> Lexeme<'_> {
        Lexeme { word_class: self.word_class, inherent: &self.inherent }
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

pub struct DraftedClasses {
    pub table: String,
    /// How many entries the dictionary has, and how many of them get a class.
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

fn classes_of<'a>(known: &[KnownEntry<'a>]) -> Vec<Class<'a>> {
    let mut by_marks: BTreeMap<&Marks, (usize, BTreeMap<Lexeme<'a>, usize>)> = BTreeMap::new();
    for entry in known {
        let (entries, of_lexeme) = by_marks.entry(&entry.marks).or_default();
        *entries += 1;
        let lexemes: BTreeSet<Lexeme<'a>> = entry.forms.keys().map(|&(lexeme, _)| lexeme).collect();
        lexemes.into_iter().for_each(|lexeme| *of_lexeme.entry(lexeme).or_default() += 1);
    }
    let lexemes: BTreeSet<Lexeme<'a>> =
        by_marks.values().flat_map(|(_, of_lexeme)| of_lexeme.keys().copied()).collect();
    let class = |lexeme: Lexeme<'a>| {
        let groups = by_marks.iter().map(|(marks, (entries, of_lexeme))| {
            let of_class = of_lexeme.get(&lexeme).copied().unwrap_or(0);
            Group { marks, of_class, others: entries - of_class }
        });
        Class { lexeme, alternatives: alternatives(groups.collect()), entries: 0, usage: Usage::new() }
    };
    lexemes.into_iter().map(class).filter(|class| !class.alternatives.is_empty()).collect()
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
    let (mut classes, mut classed) = (classes_of(&known), 0);
    for entry in &entries {
        let marks = marks_of(entry, &affixes);
        let mut own: Vec<_> =
            classes.iter_mut().filter(|class| class.alternatives.iter().any(|it| it.holds(&marks))).collect();
        own.iter_mut().for_each(|class| class.entries += 1);
        classed += usize::from(!own.is_empty());
        for form in if own.is_empty() { Vec::new() } else { words_of(entry, &affixes) } {
            for class in &mut own {
                let (count, example) = class.usage.entry(Slot::of(&form)).or_insert_with(|| (0, form.text.clone()));
                *count += 1;
                if form.text.len().abs_diff(USUAL_LENGTH) < example.len().abs_diff(USUAL_LENGTH) {
                    example.clone_from(&form.text);
                }
            }
        }
    }
    let mut table = HEAD.to_owned();
    for class in &classes {
        let (right, wrong) = class.alternatives.iter().fold((0, 0), |sum, it| (sum.0 + it.of_class, sum.1 + it.others));
        let name = [class.lexeme.word_class, class.lexeme.inherent].join(" ");
        let tests: Vec<String> = class.alternatives.iter().map(|it| it.written(&affixes)).collect();
        let _ = writeln!(
            table,
            "\n# {}, for {} of the entries. The tests fit {right} of the known words rightly, and {wrong} wrongly.",
            name.trim(),
            class.entries
        );
        let _ = writeln!(table, "%class {}", tests.join(" | "));
        Evidence::of(class.lexeme, &known, codes).write_rows(&class.usage, class.entries, &affixes, &mut table);
    }
    let warning = (2 * classed < entries.len()).then(|| {
        let message = format!(
            "{} shares only {} lemmas with the treebank, so most of its words get no class",
            entry_file.name,
            known.len()
        );
        Diagnostic::error(message)
            .into_warning()
            .hint("check that both are of one language, and that the treebank has lemmas")
    });
    Ok(DraftedClasses { table, entries: entries.len(), classed, warning })
}
