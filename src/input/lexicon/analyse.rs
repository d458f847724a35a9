//! All readings of a word in running text: listed, derived, split as a compound, or guessed.

use std::borrow::Cow;

use super::rules::Guess;
use super::{Entry, Lexicon};

/// Shorter parts, in characters, would make compounds of too many misspellings.
const SHORTEST_PART: usize = 3;
/// Longer words, in bytes, are not split.
const LONGEST_COMPOUND: usize = 64;

pub fn lower_case(word: &str) -> Cow<'_, str> {
    if word.chars().any(char::is_uppercase) { word.to_lowercase().into() } else { word.into() }
}

impl Lexicon {
    /// `is_initial` tells that a capital letter here is no sign of a name.
    pub fn analyse(&self, word: &str, is_initial: bool) -> Entry<'_> {
        let lower = lower_case(word);
        let mut entry = self.listed(&lower);
        let has_capitals = matches!(lower, Cow::Owned(_));
        // At the start of a sentence, a function word is no name, unless a closed entry says so.
        let as_written = has_capitals.then(|| self.listed(word));
        if let Some(as_written) = as_written.filter(|it| it.is_closed || !(is_initial && entry.is_closed)) {
            entry.continues |= as_written.continues;
            as_written.analyses.into_iter().for_each(|analysis| entry.add(analysis.lemma, analysis.code));
        }
        let is_listed = !entry.analyses.is_empty();
        if !is_listed {
            self.add_compound(&lower, &mut entry);
        }
        if entry.analyses.is_empty() {
            let has_ending = |ending: &str| lower.strip_suffix(ending).is_some_and(|stem| stem.len() >= SHORTEST_PART);
            for (_, code) in self.rules.endings.iter().filter(|(ending, _)| has_ending(ending)) {
                entry.add(lower.to_string(), code);
            }
        }
        let could_be_name = word.starts_with(char::is_uppercase) && (!is_listed || !is_initial);
        let is_number = word.starts_with(|c: char| c.is_ascii_digit()) && !word.contains(char::is_alphabetic);
        let guesses = [
            (Guess::Number, is_number),
            (Guess::Name, could_be_name),
            (Guess::FirstPart, !is_listed && entry.begins_compounds),
            // A capital at the start of a sentence may hide any word.
            (
                Guess::Unknown,
                !is_listed
                    && !is_number
                    && if could_be_name { is_initial } else { entry.analyses.is_empty() && !entry.begins_compounds },
            ),
        ];
        for code in guesses.into_iter().filter(|&(_, applies)| applies).filter_map(|(kind, _)| self.rules.guess(kind)) {
            if !entry.analyses.iter().any(|known| known.code == code) {
                entry.add(word.to_owned(), code);
            }
        }
        entry
    }

    /// The form's entry; if it has no analyses, with those that a suffix derives.
    fn listed(&self, form: &str) -> Entry<'_> {
        let mut entry = self.look_up(form);
        if !entry.analyses.is_empty() {
            return entry;
        }
        for same_ending in self.rules.suffixes.chunk_by(|a, b| a.ending == b.ending) {
            let Some(stem) = form.strip_suffix(&same_ending[0].ending) else { continue };
            for analysis in self.look_up(stem).analyses {
                let suffixes = same_ending.iter().filter(|suffix| suffix.from == analysis.code);
                suffixes.for_each(|suffix| entry.add(analysis.lemma.clone(), &suffix.to));
            }
        }
        entry
    }

    pub fn is_listed(&self, form: &str) -> bool {
        !self.listed(form).analyses.is_empty() || !self.listed(&lower_case(form)).analyses.is_empty()
    }

    pub fn can_begin_compound(&self, entry: &Entry<'_>) -> bool {
        entry.begins_compounds || entry.analyses.iter().any(|analysis| self.rules.firsts.contains(analysis.code))
    }

    pub fn can_end_compound(&self, entry: &Entry<'_>) -> bool {
        entry.analyses.iter().any(|analysis| self.rules.heads.contains(analysis.code))
    }

    /// A compound reads as its last part does. Before a hyphen, anything can be the first part.
    fn add_compound<'a>(&'a self, word: &str, entry: &mut Entry<'a>) {
        if word.len() > LONGEST_COMPOUND || self.rules.heads.is_empty() {
            return;
        }
        let is_long_enough = |part: &str| part.chars().nth(SHORTEST_PART - 1).is_some();
        let mut cuts: Vec<usize> = word.rfind('-').map(|hyphen| hyphen + 1).into_iter().collect();
        if cuts.is_empty() {
            for (at, _) in word.char_indices().filter(|&(at, _)| is_long_enough(&word[at..])) {
                let is_first = |&start: &usize| {
                    is_long_enough(&word[start..at]) && self.can_begin_compound(&self.listed(&word[start..at]))
                };
                if [0].iter().chain(&cuts).any(is_first) {
                    cuts.push(at);
                }
            }
        }
        for cut in cuts {
            let head = self.listed(&word[cut..]);
            for analysis in
                head.analyses.iter().filter(|analysis| !head.is_closed && self.rules.heads.contains(analysis.code))
            {
                entry.add([&word[..cut], &analysis.lemma].concat(), analysis.code);
            }
        }
    }

    /// Every form of the lemma of `word`, which may be a compound that is not listed.
    pub fn inflections(&self, lemma: &str) -> Vec<(String, String)> {
        let mut splits = lemma.char_indices().map(|(at, _)| lemma.split_at(at));
        let listed =
            splits.find_map(|(first, head)| Some((first, self.forms_of(head))).filter(|(_, forms)| !forms.is_empty()));
        listed
            .into_iter()
            .flat_map(|(first, forms)| forms.into_iter().map(move |(form, code)| (format!("{first}{form}"), code)))
            .collect()
    }
}
