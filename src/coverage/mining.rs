//! Error mining, after van Noord (2004): the words and word pairs whose sentences go wrong most often.

use std::cmp::Reverse;
use std::ops::RangeInclusive;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::counts::{Counted, Counts};
use super::examined::{Examined, Outcome};
use crate::sorting::Sorting;

const MOST_WORDS: usize = 200_000;
const MOST_PAIRS: usize = 400_000;
const MOST_EXAMPLES: usize = 2;
/// One sentence says nothing of which of its words is to blame, and in a large corpus two or three go wrong by chance.
const FEWEST_SENTENCES: RangeInclusive<u32> = 2..=5;
/// For so many sentences that go wrong in all, a word needs one.
const TROUBLED_FOR_EACH: u32 = 25;
/// Of the normal distribution, for 95%.
const QUANTILE: f64 = 1.96;

/// What can go wrong with a sentence.
#[derive(Clone, Copy)]
pub enum Trouble {
    NoFullParse,
    GrammarAlarm,
}

#[derive(Serialize)]
pub struct Example {
    pub place: String,
    pub text: String,
}

/// Of a word or a pair: how many sentences have it, and how many of those have each trouble.
#[derive(Default)]
struct Seen {
    sentences: u32,
    troubled: [u32; 2],
    /// The shortest, for each trouble.
    examples: Vec<(usize, Arc<Example>)>,
}

impl Counted for Seen {
    fn count(&self) -> u32 {
        self.sentences
    }
}

impl Seen {
    fn add(&mut self, troubles: [bool; 2], example: &Arc<Example>) {
        // A text that repeats one sentence tells no more than that sentence does.
        if self.examples.iter().any(|(_, known)| known.text == example.text) {
            return;
        }
        self.sentences = self.sentences.saturating_add(1);
        for trouble in (0..2).filter(|&trouble| troubles[trouble]) {
            self.troubled[trouble] = self.troubled[trouble].saturating_add(1);
            let own = self.examples.iter_mut().filter(|(own, _)| *own == trouble);
            let longest = own.map(|(_, known)| known).max_by_key(|known| known.text.len());
            match longest.filter(|_| self.troubled[trouble] as usize > MOST_EXAMPLES) {
                Some(longest) if example.text.len() < longest.text.len() => *longest = example.clone(),
                Some(_) => {}
                None => self.examples.push((trouble, example.clone())),
            }
        }
    }

    fn rate(&self, trouble: Trouble) -> f64 {
        f64::from(self.troubled[trouble as usize]) / f64::from(self.sentences.max(1))
    }

    /// The low end of Wilson's interval for the rate, so that 9 of 10 ranks above 2 of 2.
    fn suspicion(&self, trouble: Trouble) -> f64 {
        let (rate, count, square) = (self.rate(trouble), f64::from(self.sentences), QUANTILE * QUANTILE);
        let spread = QUANTILE * (rate * (1.0 - rate) / count + square / (4.0 * count * count)).sqrt();
        (rate + square / (2.0 * count) - spread) / (1.0 + square / count)
    }
}

/// A word or a pair that goes with a trouble.
#[derive(Serialize)]
pub struct Suspect<'a> {
    pub words: &'a str,
    pub troubled: u32,
    pub sentences: u32,
    pub examples: Vec<&'a Example>,
}

pub struct Miner {
    words: Counts<Seen>,
    pairs: Counts<Seen>,
    all: Seen,
}

impl Miner {
    pub fn new() -> Miner {
        Miner { words: Counts::new(MOST_WORDS), pairs: Counts::new(MOST_PAIRS), all: Seen::default() }
    }

    pub fn add(&mut self, examined: &Examined) {
        let Some(analysis) = &examined.analysis else { return };
        let troubles = [examined.outcome() != Outcome::Full, examined.has_grammar_alarm];
        let example = Arc::new(Example { place: examined.place.clone(), text: examined.text.clone() });
        let words: Vec<String> = analysis.words.iter().map(|word| word.to_lowercase()).collect();
        let pairs: Vec<String> = words.windows(2).map(|pair| pair.join(" ")).collect();
        for (counts, items) in [(&mut self.words, &words), (&mut self.pairs, &pairs)] {
            let mut counted = FxHashSet::default();
            items
                .iter()
                .filter(|&item| counted.insert(item))
                .for_each(|item| counts.entry(item).add(troubles, &example));
        }
        self.all.add(troubles, &example);
    }

    pub fn has_forgotten(&self) -> bool {
        self.words.has_forgotten || self.pairs.has_forgotten
    }

    /// The most suspect first. Each fares worse than the corpus as a whole, and a pair worse than both of its words.
    pub fn suspects(&self, trouble: Trouble, most: usize) -> Vec<Suspect<'_>> {
        let is_worse_than_its_words = |(pair, seen): &(&str, &Seen)| {
            pair.split(' ').filter_map(|word| self.words.get(word)).all(|word| seen.rate(trouble) > word.rate(trouble))
        };
        let fewest = (self.all.troubled[trouble as usize] / TROUBLED_FOR_EACH)
            .clamp(*FEWEST_SENTENCES.start(), *FEWEST_SENTENCES.end());
        let is_suspect = |(_, seen): &(&str, &Seen)| {
            seen.troubled[trouble as usize] >= fewest && seen.rate(trouble) > self.all.rate(trouble)
        };
        let pairs = self.pairs.iter().filter(is_suspect).filter(is_worse_than_its_words);
        let mut ranked: Vec<(&str, &Seen)> = self.words.iter().filter(is_suspect).chain(pairs).collect();
        // The bits of a positive number have its order.
        ranked.order_by_key(|&(words, seen)| (Reverse(seen.suspicion(trouble).to_bits()), words));
        let suspects = ranked.into_iter().take(most).map(|(words, seen)| {
            let examples = seen.examples.iter().filter(|(own, _)| *own == trouble as usize).map(|(_, it)| &**it);
            Suspect {
                words,
                troubled: seen.troubled[trouble as usize],
                sentences: seen.sentences,
                examples: examples.collect(),
            }
        });
        suspects.collect()
    }
}
