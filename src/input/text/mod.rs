//! Running text: sentences, words, and their readings.

mod sentences;
mod words;

use std::borrow::Cow;

pub use sentences::{TextSplitter, cut_line};

use super::Sentence;
use super::lexicon::{Entry, JOINS, Lexicon};
use crate::source::Source;

/// The most words of a multi-word entry.
const LONGEST_PHRASE: usize = 8;

/// A word as the lexicon spells it: without soft hyphens, and with plain apostrophes.
fn spelling(word: &str) -> Cow<'_, str> {
    if word.is_ascii() || !word.contains(words::is_typographic) {
        return word.into();
    }
    word.replace('’', "'").replace(words::is_typographic, "").into()
}

impl Sentence {
    pub(crate) fn from_text_source(source: Source, lexicon: &Lexicon) -> Sentence {
        let ranges = words::split(&source.text, lexicon);
        let text = source.text.replace('\n', " ");
        let words: Vec<Cow<'_, str>> = ranges.iter().map(|range| spelling(&text[range.clone()])).collect();
        let mut sentence = Sentence::new(source);
        let mut phrase_end = 0;
        let mut after_first_part = false;
        for (index, word) in words.iter().enumerate() {
            let is_initial = index == 0 || !words[index - 1].ends_with(|c: char| c.is_alphanumeric() || c == ',');
            let entry = lexicon.analyse(word, is_initial);
            let vertex = index as u32;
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
            let joins = after_first_part && !entry.is_closed && lexicon.can_end_compound(&entry) && {
                lexicon.can_end_compound(&lexicon.look_up(&(words[index - 1].to_lowercase() + word)))
            };
            let mut marks = lexicon.marks(&entry.analyses);
            marks.extend(joins.then_some(JOINS));
            sentence.add_analyses(
                vertex..vertex + 1,
                index < phrase_end,
                &entry.analyses,
                ranges[index].clone(),
                &marks,
            );
            after_first_part = lexicon.can_begin_compound(&entry);
        }
        drop(words);
        sentence.positions = ranges.len() as u32;
        (sentence.text, sentence.words, sentence.is_verbatim) = (text, ranges, true);
        sentence
    }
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
        found.extend((!entry.analyses.is_empty()).then_some((length, entry)));
    }
    found
}
