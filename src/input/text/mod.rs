//! Running text: sentences, words, and their readings.

mod conventions;
mod dots;
mod hyphens;
mod misspellings;
mod plain;
mod sentences;
mod words;

use std::borrow::Cow;
use std::ops::Range;

pub use conventions::Conventions;
pub use misspellings::Misspelling;
pub use plain::PlainText;
use words::is_typographic;
pub use words::{is_stop, without_clitic_mark};

use super::Sentence;
use super::placing::{Origin, PlacedProse};
use crate::document::NAME_MASK;
use crate::lexicon::{Entry, JOINS, Lexicon, with_capital};

/// All that cutting text into sentences and words needs to know of its language.
#[derive(Clone, Copy)]
pub struct TextRules<'a> {
    pub lexicon: &'a Lexicon,
    pub conventions: &'a Conventions,
}

/// The most words of a multi-word entry.
const LONGEST_PHRASE: usize = 8;
/// The fewest words of a sentence in capitals.
const FEWEST_IN_CAPITALS: usize = 3;

/// A word as the lexicon spells it: without soft hyphens, and with plain apostrophes.
fn spelling(word: &str) -> Cow<'_, str> {
    if word.is_ascii() || !word.contains(is_typographic) {
        return word.into();
    }
    word.replace('’', "'").replace(is_typographic, "").into()
}

impl Sentence {
    pub(super) fn from_prose(placed: PlacedProse, rules: TextRules<'_>) -> Sentence {
        let (lexicon, source, masked) = (rules.lexicon, placed.to_source(), placed.prose.masked());
        let mut ranges: Vec<Range<usize>> = Vec::with_capacity(32);
        ranges.extend(rules.tokens(&masked).map(|token| token.range));
        let text = source.text.replace('\n', " ");
        let mut words: Vec<Cow<'_, str>> = ranges.iter().map(|range| spelling(&text[range.clone()])).collect();
        if rules.conventions.sentences_in_capitals && is_in_capitals(&masked) {
            words.iter_mut().for_each(|word| *word = usual_spelling(lexicon, word).into());
        }
        let mut sentence = Sentence::new(source);
        let mut phrase_end = 0;
        let mut after_first_part = false;
        for (index, word) in words.iter().enumerate() {
            let is_initial = index == 0 || !is_inside_sentence_after(&masked[ranges[index - 1].clone()]);
            let is_name = is_one_name(&masked[ranges[index].clone()]);
            let entry = if is_name { lexicon.analyse_name(word) } else { lexicon.analyse(word, is_initial) };
            let vertex = index as u32;
            if entry.is_unknown {
                sentence.unknown_words.push(vertex);
            }
            if entry.is_unlisted {
                sentence.unlisted_words.push(vertex);
            }
            for (length, phrase) in phrases(lexicon, &entry, &words[index..]) {
                phrase_end = phrase_end.max(index + length);
                sentence.add_analyses(
                    vertex..vertex + length as u32,
                    false,
                    &phrase.analyses,
                    ranges[index].clone(),
                    &[],
                );
            }
            let joins = after_first_part
                && !entry.is_closed
                && lexicon.can_end_compound(&entry)
                && lexicon.lists_compound(&words[index - 1], word);
            let mut marks = lexicon.marks(&entry.analyses);
            if joins {
                marks.push(JOINS);
            }
            let is_checked =
                lexicon.checks_spelling() && index >= phrase_end && !masked[ranges[index].clone()].contains(NAME_MASK);
            let verdict = is_checked.then(|| misspellings::judge(lexicon, &words, index, is_initial)).flatten();
            if !verdict.is_some_and(|verdict| sentence.add_misspelling(lexicon, vertex, verdict, ranges[index].clone()))
            {
                let (in_phrase, origin) = (index < phrase_end, ranges[index].clone());
                sentence.add_analyses(vertex..vertex + 1, in_phrase, &entry.analyses, origin, &marks);
            }
            after_first_part = lexicon.can_begin_compound(&entry);
        }
        drop((words, masked));
        sentence.positions = ranges.len() as u32;
        (sentence.text, sentence.words, sentence.origin) = (text, ranges, Origin::Prose(placed));
        sentence
    }
}

/// A few words in capitals are mostly acronyms.
pub fn is_in_capitals(text: &str) -> bool {
    let mut words = text.split_whitespace().filter(|word| word.contains(char::is_uppercase));
    !text.contains(char::is_lowercase) && words.nth(FEWEST_IN_CAPITALS - 1).is_some()
}

/// Of a word in a sentence of capitals. One that is not known may be a name or an acronym, and stays as it is.
fn usual_spelling(lexicon: &Lexicon, word: &str) -> String {
    let lower = word.to_lowercase();
    if lexicon.is_listed(&lower) {
        return lower;
    }
    let name = with_capital(&lower);
    match () {
        _ if lexicon.is_listed(&name) => name,
        _ if lexicon.is_known(&lower) || lexicon.is_sure_slip(&lower) => lower,
        _ => word.to_owned(),
    }
}

fn is_inside_sentence_after(token: &str) -> bool {
    token.ends_with(|c: char| c.is_alphanumeric() || c == ',' || c == NAME_MASK)
}

/// A name is one word with its ending, but after a hyphen the last part decides: `` `git`-kommandot `` is a noun.
fn is_one_name(masked_word: &str) -> bool {
    masked_word.bytes().rev().take_while(|&byte| byte != b'-').any(|byte| char::from(byte) == NAME_MASK)
}

/// The multi-word entries that `words` start with, and their lengths.
pub fn phrases<'a>(lexicon: &'a Lexicon, first: &Entry<'_>, words: &[Cow<'_, str>]) -> Vec<(usize, Entry<'a>)> {
    let mut found = Vec::new();
    let mut continues = first.continues;
    for length in 2..=words.len().min(LONGEST_PHRASE) {
        if !continues {
            break;
        }
        let written = words[..length].join(" ");
        let mut entry = lexicon.look_up(&written);
        if entry.analyses.is_empty() && !entry.continues && written.contains(char::is_uppercase) {
            entry = lexicon.look_up(&written.to_lowercase());
        }
        continues = entry.continues;
        if !entry.analyses.is_empty() {
            found.push((length, entry));
        }
    }
    found
}
