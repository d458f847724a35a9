//! Words that no dictionary lists, and that are sound all the same: derivations, loans, and forms of the user's words.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::{Speller, Uses};
use crate::lexicon::Lexicon;

/// In letters, of a stem and of a part of a compound.
const SHORTEST_STEM: usize = 3;
/// A shorter loan is found in too many slips to count as a stem.
const SHORTEST_LOAN_STEM: usize = 4;

/// The words that a speller has beside its dictionaries.
#[derive(Default)]
pub struct OwnWords {
    /// Those of personal and project lists.
    pub listed: Vec<String>,
    /// The text of the language's list of loans.
    pub loans: Option<String>,
}

#[derive(Default)]
pub struct Loans {
    text: String,
    words: OnceLock<FxHashSet<String>>,
}

impl Loans {
    pub fn new(text: Option<String>) -> Loans {
        Loans { text: text.unwrap_or_default(), words: OnceLock::new() }
    }

    pub fn contains(&self, word: &str) -> bool {
        let lines = || self.text.lines().map(|line| line.split('#').next().unwrap_or_default());
        self.words
            .get_or_init(|| lines().flat_map(str::split_whitespace).map(str::to_lowercase).collect())
            .contains(word)
    }
}

fn has_letters(word: &str, least: usize) -> bool {
    word.chars().nth(least - 1).is_some()
}

impl Speller {
    /// Whether `word` is a stem with one of the language's endings, or with none.
    fn is_form(&self, word: &str, is_stem: &dyn Fn(&str) -> bool) -> bool {
        let stems = self.settings.endings_of_new_words.split_whitespace().filter_map(|it| word.strip_suffix(it));
        let mut stems = stems.filter(|stem| has_letters(stem, SHORTEST_STEM));
        is_stem(word) || stems.any(|stem| self.spellings_of_stem(stem).iter().any(|it| is_stem(it)))
    }

    /// The last letter may be doubled only in the lemma, or only before the ending: `vinde`, `männer`.
    pub(super) fn spellings_of_stem(&self, stem: &str) -> Vec<String> {
        let Some(last) = stem.chars().last() else { return Vec::new() };
        let undoubled = stem.strip_suffix(last).filter(|shorter| shorter.ends_with(last));
        let stems = [stem.to_owned(), undoubled.map_or_else(|| format!("{stem}{last}"), str::to_owned)];
        let endings = || [""].into_iter().chain(self.settings.lemma_endings.split_whitespace());
        stems.iter().flat_map(|stem| endings().map(move |ending| [stem, ending].concat())).collect()
    }
}

impl Lexicon {
    /// Whether it is a form of a word in the user's lists, or a compound with one.
    pub(super) fn is_of_own_word(&self, speller: &Speller, word: &str) -> bool {
        let is_own = |stem: &str| speller.own_stems.contains(stem);
        !speller.own_stems.is_empty() && self.is_built_on(speller, word, &is_own)
    }

    /// Whether it is a form of a listed loan, or a compound with one.
    pub(super) fn is_of_loan(&self, speller: &Speller, word: &str) -> bool {
        self.is_built_on(speller, word, &|stem| has_letters(stem, SHORTEST_LOAN_STEM) && speller.loans.contains(stem))
    }

    fn is_built_on(&self, speller: &Speller, word: &str, is_stem: &dyn Fn(&str) -> bool) -> bool {
        let is_first = |part: &str| {
            let mut stems = speller.settings.linking_letters.split_whitespace().filter_map(|it| part.strip_suffix(it));
            is_stem(part) || stems.any(is_stem)
        };
        let is_compound = |(first, last): (&str, &str)| match is_first(first) {
            true => self.dictionary_lists(last) || self.is_dictionary_compound(last) || speller.is_form(last, is_stem),
            false => self.dictionary_has(first, Uses::FIRST) && speller.is_form(last, is_stem),
        };
        let cuts = word.char_indices().skip(SHORTEST_STEM).map(|(at, _)| word.split_at(at));
        speller.is_form(word, is_stem) || cuts.filter(|(_, last)| has_letters(last, SHORTEST_STEM)).any(is_compound)
    }

    /// Whether one of the language's affixes makes it of a known word.
    pub(super) fn is_derived(&self, speller: &Speller, word: &str) -> bool {
        speller.settings.derivations.iter().any(|(affixes, codes)| {
            let has_code = |base: &str| {
                let is_wanted = |code: &str| codes.split_whitespace().any(|wanted| wanted == code);
                self.is_spelt_right(base) && self.analyse(base, false).analyses.iter().any(|it| is_wanted(it.code))
            };
            affixes.split_whitespace().any(|affix| {
                let (affix, restored) = affix.split_once('>').unwrap_or((affix, ""));
                let base = match affix.strip_prefix('-') {
                    Some(suffix) => word.strip_suffix(suffix),
                    None => word.strip_prefix(affix.trim_end_matches('-')),
                };
                base.is_some_and(|base| has_letters(base, SHORTEST_STEM) && has_code(&[base, restored].concat()))
            })
        })
    }

    /// Whether two words are one stem with endings of the language.
    pub(crate) fn share_stem(&self, one: &str, other: &str) -> bool {
        let Some(speller) = &self.speller else { return false };
        speller
            .is_form(one, &|stem| has_letters(stem, SHORTEST_LOAN_STEM) && speller.is_form(other, &|its| its == stem))
    }

    pub(crate) fn is_loan(&self, word: &str) -> bool {
        self.speller.as_ref().is_some_and(|speller| speller.loans.contains(word)) || self.has_ending_of_loan(word)
    }

    /// Whether it is a listed loan that is inflected as in its own language.
    pub(crate) fn has_ending_of_loan(&self, word: &str) -> bool {
        let Some(Speller { loans, settings, .. }) = &self.speller else { return false };
        let mut stems = settings.endings_of_loans.split_whitespace().filter_map(|it| word.strip_suffix(it));
        stems.any(|stem| has_letters(stem, SHORTEST_STEM) && loans.contains(stem))
    }

    pub(super) fn always_passes(&self, word: &str) -> bool {
        self.spelling_settings().and_then(|it| it.passing_pattern.as_ref()).is_some_and(|pattern| pattern.fits(word))
    }

    /// Whether it is spelt as only loans are.
    pub(crate) fn looks_foreign(&self, word: &str) -> bool {
        self.spelling_settings().and_then(|it| it.loan_pattern.as_ref()).is_some_and(|pattern| pattern.fits(word))
    }
}
