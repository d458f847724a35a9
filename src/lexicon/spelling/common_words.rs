//! The words of the language's own tables are its commonest, so a slip for one of them is the likeliest.

use rustc_hash::FxHashMap;

use super::search::{Found, Search};
use super::{Cost, Dictionary, Speller, Uses, slips};
use crate::lexicon::Lexicon;

/// What the slips may cost for each letter of a word, and at most.
const PER_LETTER: Cost = 22;
const MOST_COST: Cost = 190;

impl Lexicon {
    fn near_common_words(&self, speller: &Speller, word: &str, limit: Cost) -> FxHashMap<String, Found> {
        let dictionary = speller.common_words.get_or_init(|| {
            let tables = self.lists.iter().filter(|list| !list.is_compiled());
            let forms: Vec<String> = tables.flat_map(|list| list.forms()).collect();
            let words = forms.iter().filter(|form| form.chars().all(char::is_lowercase) && self.dictionary_lists(form));
            Dictionary::of(words.map(|form| (form.as_str(), Uses::WORD | Uses::COMMON)))
        });
        Search::run(dictionary, &speller.confusions, &word.chars().collect::<Vec<_>>(), limit)
    }

    /// Those that an unlisted word is a few slips from. A longer word may have more.
    pub(super) fn garbled_common_words(&self, speller: &Speller, word: &str) -> FxHashMap<String, Found> {
        self.near_common_words(speller, word, MOST_COST.min(PER_LETTER * word.chars().count() as Cost))
    }

    /// The common words of other lemmas that a listed word is one slip from, in the order of the alphabet.
    pub(crate) fn lookalikes(&self, word: &str) -> Vec<String> {
        // A function word that fits badly is mostly part of a construction that the grammar lacks.
        let is_word =
            word.chars().nth(2).is_some() && word.chars().all(char::is_lowercase) && !self.look_up(word).is_closed;
        let Some(speller) = self.speller.as_ref().filter(|_| is_word) else { return Vec::new() };
        let limit = if self.is_in_own_tables(word) { slips::LIKELY_CONFUSION } else { slips::LEFT_OUT };
        let mut forms: Vec<String> = self.near_common_words(speller, word, limit).into_keys().collect();
        if !forms.is_empty() {
            let own = self.listed(word).analyses;
            let shares_lemma =
                |form: &str| self.listed(form).analyses.iter().any(|it| own.iter().any(|own| own.lemma == it.lemma));
            forms.retain(|form| !own.is_empty() && !shares_lemma(form));
            forms.sort_unstable();
        }
        forms
    }
}
