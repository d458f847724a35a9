//! Finds the stretches of a sentence that are in another language, though nothing marks them.
//!
//! Each word is evidence for one language or the other, and changing language has a cost. The labelling
//! with the best sum is found as by Viterbi's algorithm.

use rustc_hash::FxHashSet;

use super::Language;
use super::file::Foreign;
use crate::lexicon::Lexicon;

/// Evidence counts for the foreign language; that for the own one is negative.
const FOREIGN_FUNCTION_WORD: i32 = 4;
const UNKNOWN_WORD: i32 = 1;
const OWN_WORD: i32 = -1;
const OWN_FUNCTION_WORD: i32 = -3;
const OWN_LETTER: i32 = -6;
/// A change of language costs less at a quote, a bracket, a colon or a dash.
const CHANGE: i32 = 7;
const CHANGE_AT_MARK: i32 = 2;
/// A sentence is in the own language unless its words say otherwise.
const FOREIGN_START: i32 = 1;

pub struct ForeignWords {
    words: FxHashSet<String>,
    shared_words: FxHashSet<String>,
    own_letters: String,
}

/// The best sums so far for labellings that end in each language.
#[derive(Clone, Copy)]
struct Sums {
    own: i32,
    foreign: i32,
}

impl ForeignWords {
    pub fn new(declared: Foreign) -> ForeignWords {
        let set = |words: &str| words.split_whitespace().map(str::to_lowercase).collect();
        let own_letters = declared.own_letters.to_lowercase();
        ForeignWords { words: set(&declared.words), shared_words: set(&declared.shared_words), own_letters }
    }

    fn evidence(&self, word: &str, lexicon: &Lexicon) -> i32 {
        let lower = word.to_lowercase().replace('’', "'");
        if self.words.contains(&lower) {
            FOREIGN_FUNCTION_WORD
        } else if self.shared_words.contains(&lower) || !word.starts_with(char::is_alphabetic) {
            0
        } else if lower.contains(|letter| self.own_letters.contains(letter)) {
            OWN_LETTER
        } else if lexicon.look_up(&lower).is_closed {
            OWN_FUNCTION_WORD
        } else if lexicon.is_listed(&lower) {
            OWN_WORD
        } else if word.starts_with(char::is_lowercase) && word.len() > 1 {
            UNKNOWN_WORD
        } else {
            0
        }
    }
}

impl Language {
    /// For each word, whether it is in a foreign passage. A passage has at least one word of the declared list.
    pub(crate) fn foreign_words(&self, words: &[&str]) -> Vec<bool> {
        let declared = &self.0.foreign_words;
        let evidence: Vec<i32> = words.iter().map(|word| declared.evidence(word, self.lexicon())).collect();
        let is_mark = |index: usize| words[index].starts_with(|c| "\"”“„’‘'»«()[]:;–—".contains(c));
        let change_before =
            |index: usize| if is_mark(index) || (index > 0 && is_mark(index - 1)) { CHANGE_AT_MARK } else { CHANGE };
        let mut sums = vec![Sums { own: 0, foreign: -FOREIGN_START }];
        for (index, evidence) in evidence.iter().enumerate() {
            let (Sums { own, foreign }, change) = (sums[index], change_before(index));
            sums.push(Sums { own: own.max(foreign - change), foreign: foreign.max(own - change) + evidence });
        }
        let mut labels = vec![false; words.len()];
        let mut is_foreign = sums[words.len()].foreign > sums[words.len()].own;
        for index in (0..words.len()).rev() {
            labels[index] = is_foreign;
            let (Sums { own, foreign }, change) = (sums[index], change_before(index));
            is_foreign = if is_foreign { foreign >= own - change } else { foreign - change > own };
        }
        let mut start = 0;
        for passage in labels.chunk_by_mut(|one, other| one == other) {
            if !evidence[start..start + passage.len()].contains(&FOREIGN_FUNCTION_WORD) {
                passage.fill(false);
            }
            start += passage.len();
        }
        // A title may be too short for a passage, but `of the` is no slip.
        for index in (1..words.len()).filter(|&at| evidence[at - 1..=at] == [FOREIGN_FUNCTION_WORD; 2]) {
            labels[index - 1..=index].fill(true);
        }
        labels
    }
}
