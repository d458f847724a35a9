//! What a treebank's words give a new language: its lexicon table, and the conventions of its text.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::tag_set::{TagSet, UNKNOWN};
use crate::input::{TaggedForm, TreebankWords, without_clitic_mark};

const FUNCTION_WORDS: [&str; 7] = ["ADP", "CCONJ", "DET", "PART", "PRON", "PUNCT", "SCONJ"];
const FEWEST_OF_CLOSED_WORD: usize = 10;

/// The first code of the commonest tags among the words that are `wanted`.
fn commonest_code<'a>(
    words: &TreebankWords,
    tag_set: &'a TagSet,
    wanted: impl Fn(&TaggedForm) -> bool,
) -> Option<&'a str> {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for (word, count) in words.readings.iter().filter(|(word, _)| wanted(word)) {
        *counts.entry(tag_set.codes_of(word).first()?).or_default() += count;
    }
    counts.into_iter().max_by_key(|&(_, count)| count).map(|(code, _)| code)
}

/// So that a table reads the word back as it is.
fn cell(word: &str) -> String {
    match word.as_bytes() {
        [b'#' | b'%', ..] => format!("\\{word}"),
        [b'"', _, ..] => format!("\"{}\"", word.replace('"', "\"\"")),
        _ => word.to_owned(),
    }
}

pub fn lexicon_table(words: &TreebankWords, tag_set: &TagSet) -> String {
    let mut table = "%version 1\n# The words of the treebank. Its licence holds for this table too.\n\n".to_owned();
    let number = commonest_code(words, tag_set, |word| word.form.bytes().all(|byte| byte.is_ascii_digit()));
    let name = commonest_code(words, tag_set, |word| word.word_class() == "PROPN");
    for (kind, code) in [("number", number), ("name", name), ("unknown", Some(UNKNOWN))] {
        table.extend(code.map(|code| format!("%guess {kind} {code}\n")));
    }
    let nouns = tag_set.codes_of_class("NOUN").join(" ");
    if !nouns.is_empty() {
        let _ = writeln!(
            table,
            "\n# If the language writes its compounds as one word, switch these on:\n# %first {nouns}\n# %head {nouns}"
        );
    }
    let function_words = function_words(words);
    let (closed, open): (Vec<_>, Vec<_>) = words.readings.keys().partition(|word| function_words.contains(&*word.form));
    table += &format!("\nform\tlemma\tcode\n{}", rows(&open, tag_set));
    table + "\n# Common function words. Other lexicons add no readings to these.\n%closed\n" + &rows(&closed, tag_set)
}

fn rows(words: &[&TaggedForm], tag_set: &TagSet) -> String {
    let mut rows = String::new();
    for readings in words.chunk_by(|one, other| (&one.form, &one.lemma) == (&other.form, &other.lemma)) {
        let codes: BTreeSet<&str> = readings.iter().flat_map(|word| tag_set.codes_of(word)).collect();
        let (form, lemma) = (cell(&readings[0].form), cell(&readings[0].lemma));
        let _ = writeln!(rows, "{form}\t{lemma}\t{}", Vec::from_iter(codes).join(" "));
    }
    rows
}

/// The forms that the treebank has so often in a class of function words that it has all their readings.
fn function_words(words: &TreebankWords) -> BTreeSet<&str> {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for (word, count) in words.readings.iter().filter(|(word, _)| FUNCTION_WORDS.contains(&word.word_class())) {
        *counts.entry(&word.form).or_default() += count;
    }
    counts.into_iter().filter(|&(_, count)| count >= FEWEST_OF_CLOSED_WORD).map(|(form, _)| form).collect()
}

/// The keys of `[text]` that the treebank tells, each on a line.
pub fn conventions(words: &TreebankWords) -> String {
    let count = |wanted: &dyn Fn(&TaggedForm) -> bool| words.readings.keys().filter(|word| wanted(word)).count();
    let is_ordinal = |word: &TaggedForm| word.form.strip_suffix('.').is_some_and(|it| it.parse::<u16>().is_ok());
    let nouns = count(&|word| word.word_class() == "NOUN");
    let capitalised = count(&|word| word.word_class() == "NOUN" && word.form.starts_with(char::is_uppercase));
    let is_clitic = |word: &TaggedForm| {
        let bare = without_clitic_mark(&word.form);
        let is_function_word = FUNCTION_WORDS.contains(&word.word_class());
        is_function_word && bare.is_some_and(|bare| bare.starts_with(char::is_alphabetic))
    };
    let keys = [
        ("ordinal_dot", count(&is_ordinal) > 1),
        ("clitics", count(&is_clitic) > 0),
        ("capitalised_nouns", 2 * capitalised > nouns),
    ];
    keys.iter().map(|(key, holds)| format!("{key} = {holds}\n")).collect()
}
