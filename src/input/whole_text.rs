//! What the other sentences of a text tell about one of them: which words come again, and how marks are spaced.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A longer text is taken in parts of so many bytes or sentences, so that memory does not grow with it.
const MOST_BYTES: usize = 1 << 20;
const MOST_SENTENCES: usize = 10_000;
/// In bytes: about a page.
const LONG: usize = 2000;
/// A text is tokenised where it has so many marks after a space, within so many bytes of a sentence.
const FEWEST_SPACED_MARKS: usize = 3;
const NEAR: usize = 400;

/// The sentences that have been read. Few texts are asked about, so their words are only listed then.
#[derive(Debug, Default)]
struct Sentences {
    /// One sentence on each line.
    text: String,
    /// The bytes that `places` covers.
    listed: usize,
    /// Where each word, in small letters, stands the first two times.
    places: BTreeMap<String, Vec<usize>>,
}

/// Takes a text's sentences in order.
#[derive(Default)]
pub struct WholeText {
    sentences: Arc<Mutex<Sentences>>,
    bytes: usize,
    count: usize,
}

/// A sentence's view of its text. It sees only what had been read when it was made, so threads cannot change a result.
#[derive(Clone, Debug)]
pub struct PlaceInText {
    sentences: Arc<Mutex<Sentences>>,
    own: Range<usize>,
    known_bytes: usize,
}

fn locked(sentences: &Mutex<Sentences>) -> MutexGuard<'_, Sentences> {
    sentences.lock().unwrap_or_else(PoisonError::into_inner)
}

impl WholeText {
    pub fn is_full(&self) -> bool {
        self.bytes >= MOST_BYTES || self.count >= MOST_SENTENCES
    }

    /// Forgets the words so far.
    pub fn begin_part(&mut self) {
        (self.sentences, self.bytes, self.count) = Default::default();
    }

    /// Returns the bytes that it has there.
    pub fn add(&mut self, sentence: &str) -> Range<usize> {
        locked(&self.sentences).text.extend([&sentence.replace('\n', " "), "\n"]);
        let start = self.bytes;
        (self.bytes, self.count) = (start + sentence.len() + 1, self.count + 1);
        start..start + sentence.len()
    }

    pub fn place(&self, own: Range<usize>) -> PlaceInText {
        PlaceInText { sentences: self.sentences.clone(), own, known_bytes: self.bytes }
    }
}

impl PlaceInText {
    pub fn is_long(&self) -> bool {
        self.known_bytes >= LONG
    }

    /// Half of them come before it, if the text has so many.
    pub fn nearest_sentences(&self, count: usize) -> Vec<String> {
        let text = &locked(&self.sentences).text[..self.known_bytes];
        let after: Vec<&str> = text[self.own.end + 1..].lines().take(count).collect();
        let before = text[..self.own.start].lines().rev().take(count - after.len().min(count / 2));
        before.chain(after).take(count).map(str::to_owned).collect()
    }

    /// Whether it and the text near it have spaces before their commas and stops, as a corpus may.
    pub fn is_tokenised(&self) -> bool {
        let sentences = locked(&self.sentences);
        let text = sentences.text.as_bytes();
        let count = |bytes: &[u8], is_spaced: bool| {
            let is_mark = |it: &&[u8]| matches!(it[1], b'.' | b',' | b'?' | b'!') && it[2].is_ascii_whitespace();
            bytes.windows(3).filter(is_mark).filter(|it| (it[0] == b' ') == is_spaced).count()
        };
        let (own, near) = (
            self.own.start..self.own.end + 1,
            self.own.start.saturating_sub(NEAR)..self.known_bytes.min(self.own.end + NEAR),
        );
        count(&text[own.clone()], false) <= count(&text[own], true) && count(&text[near], true) >= FEWEST_SPACED_MARKS
    }

    pub fn is_first(&self) -> bool {
        self.own.start == 0
    }

    /// The text's other words that have this beginning, in small letters, each with whether it comes earlier.
    ///
    /// `own` is the bytes of the sentence that are not counted.
    pub fn other_words(&self, beginning: &str, own: Range<usize>) -> Vec<(String, bool)> {
        let mut sentences = locked(&self.sentences);
        sentences.list_words();
        let own = self.own.start + own.start..self.own.start + own.end;
        let words = sentences.places.range(beginning.to_owned()..).take_while(|(word, _)| word.starts_with(beginning));
        let first_other = |(word, places): (&String, &Vec<usize>)| {
            let place = places.iter().find(|place| !own.contains(place) && **place < self.known_bytes)?;
            Some((word.clone(), *place < own.start))
        };
        words.filter_map(first_other).collect()
    }
}

impl Sentences {
    fn list_words(&mut self) {
        for word in self.text[self.listed..].split(|it: char| !it.is_alphabetic()).filter(|word| !word.is_empty()) {
            let places = self.places.entry(word.to_lowercase()).or_default();
            if places.len() < 2 {
                places.push(word.as_ptr().addr() - self.text.as_ptr().addr());
            }
        }
        self.listed = self.text.len();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrapped_sentence_is_one_neighbour() {
        let mut text = WholeText::default();
        let places = ["One\ntwo.", "Three.", "Four\nfive."].map(|sentence| text.add(sentence));
        assert_eq!(text.place(places[1].clone()).nearest_sentences(2), ["One two.", "Four five."]);
    }
}
