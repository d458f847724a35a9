//! Finds the errors that a look at a few words can tell. Each rule has a file, with its pattern, message and tests.

mod doubled_word;
mod needless_capital;
mod sentence_case;

use std::ops::Range;

pub use self::doubled_word::DOUBLED_WORD;
use crate::check::candidate::{Candidate, Kind};
use crate::check::context::Context;
use crate::lexicon::{Lexicon, SpellingSettings};

pub const RULES: &[WordRule] = &[doubled_word::RULE, needless_capital::RULE, sentence_case::RULE];

pub struct WordRule {
    pub kind: Kind,
    /// It is asked at each position of the sentence.
    pattern: fn(words: &Words<'_>, at: usize, context: &mut Context<'_>) -> Option<Match>,
}

/// What most patterns need of the context.
struct Words<'a> {
    /// One for each position, punctuation too. Inline code, maths and addresses are `MASKED_WORD`.
    all: Vec<&'a str>,
    lexicon: &'a Lexicon,
    settings: &'a SpellingSettings,
}

struct Match {
    /// The word at position 2 lies between the vertices 2 and 3.
    vertices: Range<usize>,
    suggestion: String,
}

/// The rules run on prose, and only if there is a dictionary: without one, a word cannot be told from a name or code.
pub fn find(context: &mut Context<'_>, candidates: &mut Vec<Candidate>) {
    let (sentence, lexicon) = (context.chart.sentence, context.setup.lexicon());
    let Some(settings) = lexicon.spelling_settings().filter(|_| sentence.is_prose()) else { return };
    let words = Words { all: sentence.masked_words(), lexicon, settings };
    for at in 0..words.all.len() {
        for rule in RULES {
            if let Some(Match { vertices, suggestion }) = (rule.pattern)(&words, at, context) {
                candidates.push(rule.kind.candidate(sentence, vertices, vec![suggestion]));
            }
        }
    }
}

/// Whether it has small letters and nothing else.
pub fn is_lower_case(word: &str) -> bool {
    !word.is_empty() && word.chars().all(char::is_lowercase)
}

/// The lists of a language file have white space between their words.
fn is_in_list(word: &str, list: &str) -> bool {
    list.split_whitespace().any(|listed| listed == word)
}
