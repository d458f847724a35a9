//! What a dot after a word is: a full stop, or a part of an abbreviation, an initial or an ordinal.

use std::ops::Range;

use super::TextRules;
use crate::document::NAME_MASK;
use crate::lexicon::with_small_initial;

/// An ordinal has no more digits than this. A year before a dot ends its sentence.
const LONGEST_ORDINAL: usize = 3;
/// In bytes, of a part of a listed abbreviation with spaces.
const LONGEST_PART: usize = 6;

#[derive(Clone, Copy, PartialEq)]
pub enum Dot {
    FullStop,
    /// It belongs to its word, and the sentence goes on.
    InWord,
    /// It belongs to its word, and ends the sentence too.
    InLastWord,
}

impl TextRules<'_> {
    /// `word` is the bytes of `text` before the dot.
    pub(super) fn dot_after(self, text: &str, word: Range<usize>) -> Dot {
        let (before, dotted, after) = (&text[..word.start], &text[word.start..=word.end], &text[word.end + 1..]);
        let (word, next) = (&text[word], after.trim_start());
        let ends_if = |ends: bool| if ends { Dot::InLastWord } else { Dot::InWord };
        // Most dots follow a word that is longer than any abbreviation.
        let is_in =
            |listed: &String| if listed.len() < dotted.len() { None } else { place_in(listed, before, dotted, after) };
        if word.ends_with(NAME_MASK) {
            return Dot::FullStop;
        }
        if let Some(place) = self.conventions.final_abbreviations.iter().find_map(is_in) {
            return ends_if(place == Place::Last && first_word(next).starts_with(char::is_uppercase));
        }
        if self.conventions.abbreviations.iter().any(|it| is_in(it).is_some()) || self.is_spaced(before, dotted, next) {
            return Dot::InWord;
        }
        if self.conventions.ordinal_dot && word.len() <= LONGEST_ORDINAL && word.bytes().all(|it| it.is_ascii_digit()) {
            let goes_on = next.starts_with(|c: char| c.is_alphanumeric() || ",-–".contains(c));
            return if goes_on && !self.is_capital_of_sentence(next) { Dot::InWord } else { Dot::FullStop };
        }
        let is_initial = word.chars().count() == 1 && word.starts_with(char::is_uppercase);
        let has_inner_dots =
            word.contains('.') && word.split('.').all(|part| part.len() <= 3 && part.starts_with(char::is_alphabetic));
        if is_initial || has_inner_dots || self.lexicon.is_listed(dotted) {
            return ends_if(self.is_capital_of_sentence(next));
        }
        let goes_on = next.starts_with(|c: char| c.is_lowercase() || c == ',');
        if goes_on && !self.lexicon.is_listed(word) { Dot::InWord } else { Dot::FullStop }
    }

    /// Whether the language file or a lexicon lists it.
    pub(super) fn is_abbreviation(self, dotted: &str) -> bool {
        let mut listed = self.conventions.abbreviations.iter().chain(&self.conventions.final_abbreviations);
        listed.any(|it| !it.contains(' ') && place_in(it, "", dotted, "").is_some()) || self.lexicon.is_listed(dotted)
    }

    /// Whether `dotted` is one part of an abbreviation with spaces: single letters as in `z. B.`, or a listed one.
    fn is_spaced(self, before: &str, dotted: &str, next: &str) -> bool {
        if dotted.len() > LONGEST_PART {
            return false;
        }
        let previous = before.split_whitespace().next_back().unwrap_or_default().trim_start_matches(is_no_letter);
        let following = next.split_inclusive('.').next().unwrap_or_default();
        let is_letter =
            |part: &str| part.ends_with('.') && part.chars().count() == 2 && !part.starts_with(is_no_letter);
        let are_parts = |first: &str, second: &str| {
            let is_short = |part: &str| part.ends_with('.') && part.len() <= LONGEST_PART;
            let are_letters = is_letter(first) && is_letter(second) && first.starts_with(char::is_lowercase);
            are_letters || (is_short(first) && is_short(second) && self.lexicon.is_listed(&format!("{first} {second}")))
        };
        are_parts(previous, dotted) || are_parts(dotted, following)
    }

    /// Whether the next word has a capital that only the start of a sentence explains: `Jag`, but not `Anna`.
    fn is_capital_of_sentence(self, next: &str) -> bool {
        let word = first_word(next);
        let is_initial = next.contains(&format!("{word}.")) && word.chars().count() == 1;
        if !word.starts_with(char::is_uppercase) || is_initial || !self.lexicon.look_up(word).analyses.is_empty() {
            return false;
        }
        // Many surnames are nouns too, so where nouns have no capitals only a function word will do.
        let entry = self.lexicon.look_up(&word.to_lowercase());
        entry.is_closed || (self.conventions.capitalised_nouns && !entry.analyses.is_empty())
    }

    /// Whether the next line could show that the stop at the end of `text` ends no sentence.
    pub(super) fn may_go_on(self, text: &str) -> bool {
        let last_word =
            text.strip_suffix('.').and_then(|text| text.rsplit(is_no_letter_or_digit).next()).unwrap_or_default();
        let is_ordinal = self.conventions.ordinal_dot && last_word.starts_with(|c: char| c.is_ascii_digit());
        self.conventions.sentences_start_with_capital
            || !self.conventions.spaced_closing_quotes.is_empty()
            || is_ordinal
            || (last_word.chars().count() == 1
                && last_word.starts_with(char::is_lowercase)
                && !self.lexicon.is_listed(last_word))
    }
}

fn is_no_letter(character: char) -> bool {
    !character.is_alphabetic()
}

fn is_no_letter_or_digit(character: char) -> bool {
    !character.is_alphanumeric()
}

/// The first word, after any opening quote or bracket.
fn first_word(text: &str) -> &str {
    let text = text.strip_prefix(|c| "\"'”“„’‘»«([".contains(c)).unwrap_or(text);
    text.split(is_no_letter_or_digit).next().unwrap_or_default()
}

#[derive(PartialEq)]
enum Place {
    Last,
    BeforeLast,
}

/// Where `dotted` stands in an abbreviation such as `z. B.`, if the words around it are the other parts.
fn place_in(abbreviation: &str, before: &str, dotted: &str, after: &str) -> Option<Place> {
    let is_same = |listed: &str, written: &str| {
        listed == written
            || (listed.len() == written.len()
                && written.starts_with(char::is_uppercase)
                && listed == with_small_initial(written))
    };
    if !abbreviation.as_bytes().contains(&b' ') {
        return is_same(abbreviation, dotted).then_some(Place::Last);
    }
    let parts: Vec<&str> = abbreviation.split_whitespace().collect();
    let fits_at = |&index: &usize| {
        let mut earlier = before.split_whitespace().rev().map(|word| word.trim_start_matches(is_no_letter));
        // The text may go on in a line that has not been read.
        let mut later = parts[index + 1..].iter().zip(after.split_whitespace());
        is_same(parts[index], dotted)
            && parts[..index].iter().rev().all(|part| earlier.next().is_some_and(|word| is_same(part, word)))
            && later.all(|(part, word)| word.starts_with(part))
    };
    (0..parts.len()).find(fits_at).map(|index| if index + 1 == parts.len() { Place::Last } else { Place::BeforeLast })
}
