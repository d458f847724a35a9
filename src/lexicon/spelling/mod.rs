//! Tells whether a word is misspelt, and what was meant. It is on when the lexicon holds a dictionary.

mod common_words;
mod dictionary;
mod further_slips;
mod new_words;
mod search;
mod slips;

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

pub use dictionary::{Dictionary, Uses};
pub use new_words::OwnWords;
pub use slips::{Cost, SpellingSettings};

use super::case::{lower_case, with_capital, with_capital_of};
use super::{CONTINUES, Entry, FIRST_PART, Lexicon};
use new_words::Loans;
use search::{Found, Search};
use slips::Confusions;

use crate::sorting::Sorting;

/// In letters. Shorter words are mostly abbreviations, and longer ones no words.
const SHORTEST_CHECKED: usize = 2;
const LONGEST_CHECKED: usize = 60;
const MOST_CORRECTIONS: usize = 5;

/// In letters. Such a word is near many others, and is often an abbreviation.
const LONGEST_SHORT_WORD: usize = 4;

/// In letters. Up to these lengths, only a slip for one of the language's own common words is an error.
const LONGEST_NAME: usize = 6;
const LONGEST_ABBREVIATION: usize = 3;
/// In letters, of a part that the dictionary does not name as one.
const SHORTEST_FREE_PART: usize = 4;

/// The most that the slips of a suggestion may cost.
const MOST_COST: Cost = 135;

/// What a correction costs for being rare, judged by the lists that have it.
const OUTSIDE_OWN_TABLES: Cost = 25;
const IN_ONE_SOURCE: Cost = 12;
const RARE_FORM: Cost = 30;

#[derive(Clone, Debug)]
pub struct Correction {
    pub text: String,
    /// Of the slips, and of how rare the correction is.
    pub cost: Cost,
    /// Of the slips alone.
    pub slips: Cost,
    /// It is a compound that is not listed.
    pub is_new_compound: bool,
}

impl Correction {
    /// Whether it differs in a doubled letter or an ending.
    pub fn is_for_doubling(&self) -> bool {
        self.slips <= slips::DOUBLED
    }

    /// Whether two letters of a listed word are swapped, or one is left out.
    pub fn is_for_slip_of_hand(&self) -> bool {
        !self.is_new_compound && matches!(self.slips, slips::SWAPPED | slips::LEFT_OUT)
    }

    /// Whether it differs by a common kind of slip.
    pub fn is_for_likely_slip(&self) -> bool {
        self.slips <= slips::LIKELY_CONFUSION
    }
}

#[derive(Clone, Debug)]
pub enum Verdict {
    /// The likeliest correction first. There may be none.
    Misspelt(Vec<Correction>),
    /// The dictionary has it only with a capital.
    LowerCaseName(String),
}

/// What the slips may cost that turn an unlisted word into a listed one, or into a compound, for it to be an error.
#[derive(Clone, Copy)]
struct Tolerance {
    word: Cost,
    compound: Cost,
}

impl Tolerance {
    /// It may well be right: a sound compound, a name, a short word, or one that only another source lists.
    const DOUBTFUL: Tolerance = Tolerance { word: 50, compound: 0 };
    /// Its parts are listed, so almost any slip would give another compound.
    const COMPOUND: Tolerance = Tolerance { word: slips::DOUBLED, compound: 0 };
    /// The same, but the dictionary does not join those parts. It may lack a linking letter, as `årskifte` does.
    const FREE_COMPOUND: Tolerance = Tolerance { word: slips::DOUBLED, compound: slips::UNDOUBLED };
    /// It ends with a listed word, and may be a new compound.
    const LOOSE_COMPOUND: Tolerance = Tolerance { word: 85, compound: slips::UNDOUBLED };
    const UNKNOWN: Tolerance = Tolerance { word: 100, compound: 50 };

    fn admits(self, found: &Found) -> bool {
        found.cost <= if found.joints == 0 { self.word } else { self.compound + slips::JOINT * found.joints }
    }
}

#[derive(Default)]
pub struct Speller {
    pub settings: SpellingSettings,
    confusions: Confusions,
    /// The words of personal and project lists.
    own_words: Option<Dictionary>,
    /// Those of them that are no names.
    own_stems: FxHashSet<String>,
    loans: Loans,
    /// The forms of the language's own tables.
    common_words: OnceLock<Dictionary>,
}

impl Lexicon {
    pub(crate) fn with_spelling(mut self, settings: SpellingSettings, OwnWords { listed, loans }: OwnWords) -> Lexicon {
        if self.lists.iter().any(|list| list.dictionary.is_some()) {
            let forms = listed.iter().map(|word| (word.as_str(), Uses::WORD | Uses::COMMON));
            let own_words = (!listed.is_empty()).then(|| Dictionary::of(forms));
            // A name in small letters is an error, so it is no stem.
            let own_stems = listed.into_iter().filter(|word| !word.starts_with(char::is_uppercase)).collect();
            self.speller = Some(Speller {
                confusions: Confusions::new(&settings),
                settings,
                own_words,
                own_stems,
                loans: Loans::new(loans),
                common_words: OnceLock::new(),
            });
        }
        self
    }

    /// Whether it holds a dictionary, so that spelling is checked.
    pub fn checks_spelling(&self) -> bool {
        self.speller.is_some()
    }

    pub(crate) fn spelling_settings(&self) -> Option<&SpellingSettings> {
        self.speller.as_ref().map(|speller| &speller.settings)
    }

    fn dictionaries(&self) -> impl Iterator<Item = &Dictionary> {
        let own_words = self.speller.iter().flat_map(|speller| &speller.own_words);
        self.lists.iter().flat_map(|list| &list.dictionary).chain(own_words)
    }

    pub(super) fn dictionary_has(&self, form: &str, uses: Uses) -> bool {
        self.dictionaries().any(|dictionary| dictionary.uses(form).contains(uses))
    }

    pub(crate) fn dictionary_lists(&self, form: &str) -> bool {
        self.dictionary_has(form, Uses::WORD)
    }

    /// Whether a dictionary or a table has the form. An ending of `%suffix` may be added to a word whose forms the dictionary does not list.
    pub(crate) fn has_form(&self, form: &str) -> bool {
        let is_listed = |form: &str| self.dictionary_has(form, Uses::WORD) || self.is_in_own_tables(form);
        let is_inflected = |stem: &str| {
            self.lists.iter().flat_map(|list| &list.dictionary).any(|it| it.uses(stem).contains(Uses::WORD))
        };
        let mut stems = self
            .rules
            .suffixes
            .chunk_by(|a, b| a.ending == b.ending)
            .filter_map(|same| form.strip_suffix(&same[0].ending));
        is_listed(form)
            || (stems.any(|stem| is_listed(stem) && !is_inflected(stem)) && !self.dictionary_has(form, Uses::FORBIDDEN))
    }

    /// `None` for a word that is right, or that cannot be judged: a name, an abbreviation, a word with digits.
    pub(crate) fn judge_spelling(&self, word: &str, is_initial: bool) -> Option<Verdict> {
        let speller = self.speller.as_ref()?;
        // Before a hyphen, anything can stand.
        let (before, last_part) = word.split_at(word.rfind('-').map_or(0, |hyphen| hyphen + 1));
        let has_capital = last_part.starts_with(char::is_uppercase);
        let is_checked = (SHORTEST_CHECKED..=LONGEST_CHECKED).contains(&last_part.chars().count())
            && last_part.chars().skip(usize::from(has_capital)).all(char::is_lowercase)
            && last_part.starts_with(char::is_alphabetic)
            && (!has_capital || (is_initial && before.is_empty()) || self.capitalises_nouns);
        let lower = lower_case(last_part);
        if !is_checked || self.has_form(&lower) || self.has_form(word) || self.has_form(last_part) {
            return None;
        }
        // Another source may have it as a name.
        let is_name = has_capital
            && !self.capitalises_nouns
            && self.look_up(last_part).analyses.iter().any(|it| it.lemma == last_part);
        if is_name || self.is_loan(&lower) || self.always_passes(&lower) || self.is_of_own_word(speller, &lower) {
            return None;
        }
        let mut verdict = self.judge_unlisted(speller, &lower, has_capital || !before.is_empty())?;
        if let Verdict::Misspelt(corrections) = &mut verdict {
            corrections.iter_mut().for_each(|it| it.text = [before, &with_capital_of(last_part, &it.text)].concat());
        }
        Some(verdict)
    }

    /// An unlisted word is an error only if it is a likely enough slip for another. Else it is new, rare or foreign.
    fn judge_unlisted(&self, speller: &Speller, word: &str, may_be_name: bool) -> Option<Verdict> {
        let is_forbidden = self.dictionary_has(word, Uses::FORBIDDEN);
        let name = Some(with_capital(word)).filter(|name| !may_be_name && self.dictionary_has(name, Uses::WORD));
        let is_plausible = !is_forbidden && self.is_plausible(speller, word);
        let length = word.chars().count();
        let is_doubtful =
            is_plausible || may_be_name || name.is_some() || length <= LONGEST_SHORT_WORD || self.looks_foreign(word);
        let is_free_compound = |shortest_part| self.is_free_compound(word, shortest_part);
        let tolerance = if is_plausible && length > LONGEST_SHORT_WORD {
            Tolerance::COMPOUND
        } else if is_free_compound(SHORTEST_FREE_PART) {
            Tolerance::FREE_COMPOUND
        } else if is_doubtful || is_free_compound(SHORTEST_CHECKED + 1) {
            Tolerance::DOUBTFUL
        } else if self.has_listed_parts(word) {
            Tolerance::LOOSE_COMPOUND
        } else {
            Tolerance::UNKNOWN
        };
        // The commonest words are the likeliest to be meant, so a rarer slip will do for them.
        let for_common =
            if is_plausible || length <= SHORTEST_CHECKED { Tolerance::DOUBTFUL.word } else { slips::SWAPPED };
        let mut found =
            self.search(speller, word, tolerance.word.max(tolerance.compound + slips::JOINT).max(for_common));
        // `variablar` is built on a loan, but there is a Swedish word that it is a wrong form of.
        if name.is_none() && !(is_plausible && (self.is_attested(word) || self.is_derived(speller, word))) {
            self.add_rightly_inflected(speller, word, &mut found);
            self.add_linked_compounds(speller, word, &mut found);
        }
        if !is_plausible && name.is_none() {
            self.add_doubled_compounds(word, &mut found);
            self.add_split_entries(word, &mut found);
            self.add_restored_syllables(word, &mut found);
        }
        if let Some(name) = name.filter(|_| !is_plausible && !found.keys().any(|form| self.is_in_own_tables(form))) {
            return Some(Verdict::LowerCaseName(name));
        }
        // A name or an abbreviation is often one slip from a rare word: `Rabin`, `fig`.
        let is_obscure = length <= if may_be_name { LONGEST_NAME } else { LONGEST_ABBREVIATION };
        let is_meant = |(form, it): (&String, &Found)| match self.is_in_own_tables(form) {
            true => tolerance.admits(it) || it.cost <= for_common,
            false => tolerance.admits(it) && !is_obscure,
        };
        if !is_forbidden && !found.iter().any(is_meant) {
            let is_open = !is_doubtful && !is_free_compound(SHORTEST_CHECKED + 1);
            found = is_open.then(|| self.garbled_common_words(speller, word)).filter(|it| !it.is_empty())?;
        }
        Some(Verdict::Misspelt(self.corrections(speller, word, found)))
    }

    /// Whether an unlisted word is built as sound words are, or another source has it.
    fn is_plausible(&self, speller: &Speller, word: &str) -> bool {
        self.is_attested(word) || self.is_derived(speller, word) || self.is_of_loan(speller, word)
    }

    fn is_attested(&self, word: &str) -> bool {
        self.is_dictionary_compound(word) || !self.look_up(word).analyses.is_empty()
    }

    /// Whether it is a likely slip for a listed word, and too long to be an acronym.
    pub(crate) fn is_sure_slip(&self, word: &str) -> bool {
        let is_long = word.chars().count() > LONGEST_SHORT_WORD;
        let verdict = is_long.then(|| self.judge_spelling(word, false)).flatten();
        matches!(verdict, Some(Verdict::Misspelt(all)) if all.first().is_some_and(Correction::is_for_likely_slip))
    }

    /// Whether a dictionary has it, alone or as a compound.
    pub(crate) fn is_spelt_right(&self, word: &str) -> bool {
        self.has_form(word) || self.is_dictionary_compound(word)
    }

    /// For a word that passes when it is judged by itself. Whether it is unlisted, and long enough to tell.
    pub(crate) fn may_be_gross_slip(&self, word: &str) -> bool {
        let Some(speller) = &self.speller else { return false };
        (LONGEST_ABBREVIATION..=LONGEST_CHECKED).contains(&word.chars().count())
            && !self.has_form(word)
            && !self.is_loan(word)
            && !self.always_passes(word)
            && !self.looks_foreign(word)
            && !self.is_plausible(speller, word)
            && !self.is_of_own_word(speller, word)
    }

    /// The corrections of such a word, the likeliest first.
    pub(crate) fn far_corrections(&self, word: &str) -> Vec<Correction> {
        self.speller.as_ref().map(|speller| self.corrections(speller, word, FxHashMap::default())).unwrap_or_default()
    }

    /// Those that are found, and further ones.
    fn corrections(&self, speller: &Speller, word: &str, mut found: FxHashMap<String, Found>) -> Vec<Correction> {
        for (text, further) in self.search(speller, word, MOST_COST) {
            found.entry(text).or_insert(further);
        }
        let correction = |(text, found): (String, Found)| Correction {
            cost: self.total_cost(speller, &text, found),
            slips: found.cost,
            is_new_compound: found.joints > 0,
            text,
        };
        let mut corrections: Vec<Correction> = found.into_iter().map(correction).collect();
        corrections.order_by(|one, other| (one.cost, &one.text).cmp(&(other.cost, &other.text)));
        corrections.truncate(MOST_CORRECTIONS);
        corrections
    }

    fn is_dictionary_compound(&self, word: &str) -> bool {
        let is_compound = |form: &str| self.dictionaries().any(|dictionary| dictionary.is_compound(form));
        is_compound(word) || (self.capitalises_nouns && is_compound(&with_capital(word)))
    }

    fn search(&self, speller: &Speller, word: &str, limit: Cost) -> FxHashMap<String, Found> {
        let mut spellings: Vec<Vec<char>> = vec![word.chars().collect()];
        if self.capitalises_nouns {
            spellings.push(with_capital(word).chars().collect());
        }
        let pairs =
            self.dictionaries().flat_map(|dictionary| spellings.iter().map(move |letters| (dictionary, letters)));
        pairs.flat_map(|(dictionary, letters)| Search::run(dictionary, &speller.confusions, letters, limit)).collect()
    }

    fn is_free_compound(&self, word: &str, shortest_part: usize) -> bool {
        let is_long = |part: &str| part.chars().nth(shortest_part - 1).is_some();
        word.char_indices().map(|(at, _)| word.split_at(at)).any(|(first, last)| {
            is_long(first)
                && is_long(last)
                && (self.dictionary_lists(first) || self.dictionary_has(first, Uses::FIRST))
                && (self.dictionary_has(last, Uses::LAST) || self.is_dictionary_compound(last))
        })
    }

    pub(crate) fn is_in_own_tables(&self, form: &str) -> bool {
        let tables = self.lists.iter().filter(|list| list.dictionary.is_none());
        tables.flat_map(|list| list.analyses(form)).any(|(_, code)| ![FIRST_PART, CONTINUES].contains(&code))
    }

    fn total_cost(&self, speller: &Speller, form: &str, found: Found) -> Cost {
        let is_rare = |code: &str| speller.settings.rare_codes.split_whitespace().any(|rare| rare == code);
        let Entry { analyses, .. } = self.analyse(form, false);
        let mut cost = found.cost;
        if !self.is_in_own_tables(form) {
            cost += OUTSIDE_OWN_TABLES;
            if found.joints > 0 || !found.uses.contains(Uses::COMMON) {
                cost += IN_ONE_SOURCE;
            }
        }
        if analyses.iter().all(|analysis| is_rare(analysis.code)) {
            cost += RARE_FORM;
        }
        cost
    }
}
