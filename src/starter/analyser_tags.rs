//! Works out a mapping for an Apertium analyser's tags, from the words that it shares with a treebank.

use std::collections::BTreeMap;
use std::fmt::Write;

use rustc_hash::FxHashMap;

use crate::lexicon::apertium::{Analyser, Reading};
use crate::lexicon::{FIRST_PART, KnownReading};
use crate::sorting::Sorting;
use crate::source::plural;

/// The tag of a form that begins compounds.
const BEGINS_COMPOUND: &str = "compound-only-L";
const ROUNDS: usize = 10;
/// A row gets each code that has this share of its words, and about one word at least.
const LEAST_SHARE: f64 = 0.2;
const LEAST_WORDS: f64 = 0.6;

/// One combination of the analyser's tags.
struct Row<'a> {
    tags: Vec<String>,
    example: String,
    /// How many of the treebank's words with each code it explains.
    words: BTreeMap<&'a str, f64>,
}

/// A reading of the treebank, and the rows of the analyser's readings for its form.
struct SharedWord<'a> {
    code: &'a str,
    rows: Vec<usize>,
}

fn shared_words<'a>(analyser: &Analyser, known: &[KnownReading<'a>]) -> (Vec<Row<'a>>, Vec<SharedWord<'a>>) {
    let mut analyses: FxHashMap<&str, Vec<(String, usize)>> = known.iter().map(|it| (it.form, Vec::new())).collect();
    let (mut rows, mut row_of_tags) = (Vec::new(), FxHashMap::default());
    analyser.for_each_word(|form, lemma, tags| {
        if !row_of_tags.contains_key(tags) {
            row_of_tags.insert(tags.to_owned(), rows.len());
            let tags = Reading::parse(tags).tags.into_iter().map(str::to_owned).collect();
            rows.push(Row { tags, example: form.to_owned(), words: BTreeMap::new() });
        }
        if let Some(found) = analyses.get_mut(form).filter(|_| !tags.contains(BEGINS_COMPOUND)) {
            found.push((lemma.to_owned(), row_of_tags[tags]));
        }
    });
    let shared = known.iter().map(|word| {
        // The two often give a function word different lemmas.
        let has_lemma = analyses[word.form].iter().any(|(lemma, _)| lemma == word.lemma);
        let fitting = analyses[word.form].iter().filter(|(lemma, _)| !has_lemma || lemma == word.lemma);
        SharedWord { code: word.code, rows: fitting.map(|&(_, row)| row).collect() }
    });
    let shared = shared.filter(|word| !word.rows.is_empty()).collect();
    (rows, shared)
}

/// A form has several analyses, and the treebank means one. Expectation maximisation shares each word out among them.
fn share_out<'a>(rows: &mut [Row<'a>], words: &[SharedWord<'a>]) {
    for round in 0..ROUNDS {
        let totals: Vec<f64> = rows.iter().map(|row| row.words.values().sum()).collect();
        let before: Vec<_> = rows.iter_mut().map(|row| std::mem::take(&mut row.words)).collect();
        for word in words {
            let chance = |row: usize| if round == 0 { 1.0 } else { before[row][word.code] / (totals[row] + 1.0) };
            let sum: f64 = word.rows.iter().map(|&row| chance(row)).sum();
            word.rows.iter().for_each(|&row| *rows[row].words.entry(word.code).or_default() += chance(row) / sum);
        }
    }
}

pub fn mapping(analyser: &Analyser, known: &[KnownReading<'_>]) -> String {
    let (mut rows, words) = shared_words(analyser, known);
    share_out(&mut rows, &words);
    rows.retain(|row| !row.tags.iter().any(|tag| tag == BEGINS_COMPOUND));
    // A row fits any reading that has its tags, so those with more tags come first.
    rows.order_by_cached_key(|row| (std::cmp::Reverse(row.tags.len()), row.tags.clone()));
    let mut text = format!(
        "%version 1\n\
         # From the analyser's tags to codes, worked out from the words that it shares with the treebank. Read and correct it.\n\
         # The first row whose tags a reading all has gives its codes. A row without codes drops the reading.\n\n\
         {BEGINS_COMPOUND} -> {FIRST_PART}\n"
    );
    for row in rows {
        let total: f64 = row.words.values().sum();
        let codes = row.words.iter().filter(|&(_, &words)| words >= LEAST_WORDS.max(total * LEAST_SHARE));
        let codes: String = codes.map(|(code, _)| format!(" {code}")).collect();
        let shared = plural(total.round() as usize, "shared word");
        let _ = writeln!(text, "{} ->{codes}  # {}; {shared}", row.tags.join(" "), row.example);
    }
    text
}
