//! All readings of a word in running text: listed, derived, split as a compound, or guessed.

use std::borrow::Cow;

use super::case::{lower_case, with_capital, with_small_initial};
use super::rules::Guess;
use super::spelling::Uses;
use super::{Analysis, Entry, Inflection, Lexicon};

/// Shorter parts, in characters, would make compounds of too many misspellings.
const SHORTEST_PART: usize = 3;
/// A listed word of this length at the end of another is no accident.
const LONG_PART: usize = 6;
/// Longer words, in bytes, are not split.
const LONGEST_COMPOUND: usize = 64;

impl Lexicon {
    /// `is_initial` tells that a capital letter here is no sign of a name.
    pub(crate) fn analyse(&self, word: &str, is_initial: bool) -> Entry<'_> {
        let lower = lower_case(word);
        let mut entry = self.listed(&lower);
        let has_capitals = matches!(lower, Cow::Owned(_));
        // In Turkish, `I` is the capital of `ı`.
        if has_capitals && entry.analyses.is_empty() && word.contains('I') {
            entry.analyses = self.look_up(&lower_case(&word.replace('I', "ı"))).analyses;
        }
        // At the start of a sentence, a function word is no name, unless a closed entry says so.
        let as_written = has_capitals.then(|| self.listed(word));
        if let Some(as_written) = as_written.filter(|it| it.is_closed || !(is_initial && entry.is_closed)) {
            // Inside a German sentence, `Essen` is the noun and not the verb.
            if self.capitalises_nouns && !is_initial && !as_written.analyses.is_empty() {
                entry.analyses.clear();
            }
            entry.continues |= as_written.continues;
            entry.begins_compounds |= self.capitalises_nouns && as_written.begins_compounds;
            as_written.analyses.into_iter().for_each(|analysis| entry.add(analysis));
        }
        // `TÜR` is `Tür`.
        if self.capitalises_nouns && has_capitals && !word.contains(char::is_lowercase) {
            for analysis in self.listed(&with_capital(&lower)).analyses {
                entry.add(analysis);
            }
        }
        let is_listed = !entry.analyses.is_empty();
        // A dictionary's word of no known class is no compound either.
        if !(is_listed || (self.checks_spelling() && self.is_other_dictionary_word(&lower))) {
            self.add_compound(&lower, Parts::LowerCase, &mut entry);
            if entry.analyses.is_empty() && self.has_capitalised_parts(has_capitals) {
                self.add_compound(&lower, Parts::AnyCase { word }, &mut entry);
            }
        }
        if entry.analyses.is_empty() {
            entry.is_unlisted = !entry.begins_compounds && (!has_capitals || is_initial || self.capitalises_nouns);
            let has_ending = |ending: &str| lower.strip_suffix(ending).is_some_and(|stem| stem.len() >= SHORTEST_PART);
            for (_, code) in self.rules.endings.iter().filter(|(ending, _)| has_ending(ending)) {
                let lemma = if self.capitalises_nouns && !is_initial { word } else { &lower };
                entry.add(Analysis::new(lemma.to_owned(), code));
            }
        }
        self.add_guesses(word, is_listed, is_initial, &mut entry);
        if entry.is_unknown && self.checks_spelling() && !has_capitals {
            self.add_long_head(word, &mut entry);
        }
        entry
    }

    /// A dictionary has nearly all simple words, so an unknown one that ends with a long one is likely its compound.
    fn add_long_head<'a>(&'a self, word: &str, entry: &mut Entry<'a>) {
        let cuts = word.char_indices().map(|(at, _)| word.split_at(at)).skip(SHORTEST_PART - 1);
        let mut heads = cuts.take(LONGEST_COMPOUND).filter(|(_, last)| last.chars().count() >= LONG_PART - 1);
        let found =
            heads.find_map(|(first, last)| Some((first, self.listed(last))).filter(|it| self.can_end_compound(&it.1)));
        let Some((first, head)) = found.filter(|(_, head)| !head.is_closed) else { return };
        for analysis in head.analyses.iter().filter(|analysis| self.rules.heads.contains(analysis.code)) {
            entry.add(analysis.with_lemma([first, &analysis.lemma].concat()));
        }
    }

    /// Nouns with capitals also begin adjectives, as `Haus` does in `haushoch`.
    fn has_capitalised_parts(&self, word_has_capitals: bool) -> bool {
        word_has_capitals || self.capitalises_nouns
    }

    fn add_guesses<'a>(&'a self, word: &str, is_listed: bool, is_initial: bool, entry: &mut Entry<'a>) {
        let is_emoji = !is_listed && word.starts_with(|it| matches!(it, '\u{2600}'..='\u{27bf}' | '\u{2b00}'..='\u{2bff}' | '\u{fe0f}' | '\u{fffd}' | '\u{1f000}'..='\u{1faff}'));
        if let Some(code) = self.rules.guess(Guess::Emoji).filter(|_| is_emoji) {
            return entry.add(Analysis::new(word.to_owned(), code));
        }
        let has_no_reading = entry.analyses.is_empty() && !entry.begins_compounds;
        let is_number = word.starts_with(|c: char| c.is_ascii_digit()) && !word.contains(char::is_alphabetic);
        let could_be_name = word.starts_with(char::is_uppercase)
            && if self.capitalises_nouns { has_no_reading } else { !is_listed || !is_initial };
        let is_name = could_be_name && self.rules.guess(Guess::Name).is_some();
        let is_unknown = match is_name {
            // A capital that the word would have anyway may hide any word.
            true => !is_listed && (is_initial || self.capitalises_nouns),
            false if is_number => has_no_reading && self.rules.guess(Guess::Number).is_none(),
            false => has_no_reading || (could_be_name && !is_listed && is_initial),
        };
        entry.is_unknown = is_unknown && has_no_reading;
        let guesses = [
            (Guess::Number, is_number),
            (Guess::Name, is_name),
            (Guess::FirstPart, !is_listed && entry.begins_compounds),
            (Guess::Unknown, is_unknown),
        ];
        for code in guesses.into_iter().filter(|&(_, applies)| applies).filter_map(|(kind, _)| self.rules.guess(kind)) {
            if !entry.analyses.iter().any(|known| known.code == code) {
                entry.add(Analysis::new(word.to_owned(), code));
            }
        }
    }

    /// The readings of something that stands for one unknown name, such as inline code.
    pub(crate) fn analyse_name(&self, name: &str) -> Entry<'_> {
        let mut entry = Entry::default();
        if let Some(code) = self.rules.guess(Guess::Name).or(self.rules.guess(Guess::Unknown)) {
            entry.add(Analysis::new(name.to_owned(), code));
        }
        entry
    }

    /// The form's entry; if it has no analyses, with those that a suffix derives.
    pub(super) fn listed(&self, form: &str) -> Entry<'_> {
        let mut entry = self.look_up(form);
        if !entry.analyses.is_empty() {
            return entry;
        }
        for same_ending in self.rules.suffixes.chunk_by(|a, b| a.ending == b.ending) {
            let Some(stem) = form.strip_suffix(&same_ending[0].ending) else { continue };
            for analysis in self.look_up(stem).analyses {
                let suffixes = same_ending.iter().filter(|suffix| suffix.from == analysis.code);
                suffixes.for_each(|suffix| entry.add(Analysis { code: &suffix.to, ..analysis.clone() }));
            }
        }
        entry
    }

    /// The entry of a form as it is written, or else in lower case.
    pub(crate) fn analyse_listed(&self, form: &str) -> Entry<'_> {
        match (self.listed(form), lower_case(form)) {
            (entry, Cow::Owned(lower)) if entry.analyses.is_empty() => self.listed(&lower),
            (entry, _) => entry,
        }
    }

    /// Whether it has this form itself, and not only as a compound or a guess.
    pub fn is_listed(&self, form: &str) -> bool {
        !self.analyse_listed(form).analyses.is_empty()
    }

    pub(crate) fn can_begin_compound(&self, entry: &Entry<'_>) -> bool {
        entry.begins_compounds || entry.analyses.iter().any(|analysis| self.rules.firsts.contains(analysis.code))
    }

    pub(crate) fn can_end_compound(&self, entry: &Entry<'_>) -> bool {
        entry.analyses.iter().any(|analysis| self.rules.heads.contains(analysis.code))
    }

    /// Whether two words are listed as one compound: `träd` and `gård`, or `Haus` and `Tür`.
    pub(crate) fn lists_compound(&self, first: &str, second: &str) -> bool {
        let is_listed = |compound: String| self.can_end_compound(&self.look_up(&compound));
        is_listed(first.to_lowercase() + second)
            || (first.starts_with(char::is_uppercase) && is_listed(first.to_owned() + &with_small_initial(second)))
    }

    /// Whether a word is listed, or is made of listed parts.
    pub(crate) fn is_known(&self, word: &str) -> bool {
        let (lower, mut entry) = (lower_case(word), Entry::default());
        self.add_compound(&lower, Parts::AnyCase { word }, &mut entry);
        !entry.analyses.is_empty() || self.is_listed(word)
    }

    /// Only a dictionary that gave readings can tell that a word has none.
    fn is_other_dictionary_word(&self, word: &str) -> bool {
        let with_readings = self.lists.iter().filter(|list| list.codes().next().is_some());
        // A closed word that begins compounds is a free prefix, as in `jättebra`.
        let is_prefix = |first: Entry<'_>| first.is_closed && self.can_begin_compound(&first);
        with_readings.flat_map(|list| &list.dictionary).any(|it| it.uses(word).contains(Uses::WORD))
            && !word.char_indices().skip(SHORTEST_PART + 2).any(|(at, _)| is_prefix(self.look_up(&word[..at])))
    }

    /// Whether it ends with a listed word, which is long or follows a part that can begin compounds.
    pub(super) fn has_listed_parts(&self, word: &str) -> bool {
        let has_letters = |part: &str, least: usize| part.chars().nth(least - 1).is_some();
        word.char_indices().map(|(at, _)| word.split_at(at)).any(|(first, last)| {
            has_letters(first, SHORTEST_PART)
                && has_letters(last, SHORTEST_PART)
                && self.can_end_compound(&self.listed(last))
                && (has_letters(last, LONG_PART) || self.can_begin_compound(&self.part(first, Parts::AnyCase { word })))
        })
    }

    fn part(&self, part: &str, parts: Parts<'_>) -> Entry<'_> {
        let mut entry = self.listed(part);
        if let Parts::AnyCase { .. } = parts {
            let capitalised = self.listed(&with_capital(part));
            entry.begins_compounds |= capitalised.begins_compounds;
            for analysis in capitalised.analyses {
                entry.add(analysis);
            }
        }
        entry
    }

    /// A compound reads as its last part does. Before a hyphen, anything can be the first part.
    fn add_compound<'a>(&'a self, word: &str, parts: Parts<'_>, entry: &mut Entry<'a>) {
        if word.len() > LONGEST_COMPOUND || self.rules.heads.is_empty() {
            return;
        }
        let is_long_enough = |part: &str| part.chars().nth(SHORTEST_PART - 1).is_some();
        let mut cuts: Vec<usize> = word.rfind('-').map(|hyphen| hyphen + 1).into_iter().collect();
        if cuts.is_empty() {
            for (at, _) in word.char_indices().filter(|&(at, _)| is_long_enough(&word[at..])) {
                let is_first = |&start: &usize| {
                    is_long_enough(&word[start..at]) && self.can_begin_compound(&self.part(&word[start..at], parts))
                };
                if [0].iter().chain(&cuts).any(is_first) {
                    cuts.push(at);
                }
            }
        }
        for cut in cuts {
            let head = self.part(&word[cut..], parts);
            for analysis in
                head.analyses.iter().filter(|analysis| !head.is_closed && self.rules.heads.contains(analysis.code))
            {
                let is_capitalised = analysis.lemma.starts_with(char::is_uppercase);
                let lemma = match parts {
                    Parts::AnyCase { word: written } if is_capitalised && written.starts_with(char::is_uppercase) => {
                        let first = written.get(..cut).filter(|first| first.ends_with('-'));
                        capitalised_compound(first.unwrap_or(&with_capital(&word[..cut])), &analysis.lemma)
                    }
                    // A compound is a noun if its last part is, and then it has the capital.
                    Parts::AnyCase { .. } if is_capitalised => continue,
                    _ => [&word[..cut], &analysis.lemma].concat(),
                };
                entry.add(analysis.with_lemma(lemma));
            }
        }
    }

    /// Every form of a lemma, which may be a compound that is not listed.
    pub fn inflections(&self, lemma: &str) -> Vec<Inflection> {
        for (at, _) in lemma.char_indices() {
            let (first, head) = lemma.split_at(at);
            let mut forms = self.forms_of(head);
            if forms.is_empty() && first.starts_with(char::is_uppercase) {
                forms = self.forms_of(&with_capital(head));
                forms.iter_mut().for_each(|it| it.form = capitalised_compound(first, &it.form));
            } else {
                forms.iter_mut().for_each(|it| it.form.insert_str(0, first));
            }
            if !forms.is_empty() {
                return forms;
            }
        }
        Vec::new()
    }
}

/// How the parts of a compound are looked up.
#[derive(Clone, Copy)]
enum Parts<'w> {
    LowerCase,
    /// With a capital too. `word` is the compound as it is written.
    AnyCase {
        word: &'w str,
    },
}

/// `Haus` and `Tür` make `Haustür`, but `EU-` and `Land` make `EU-Land`.
fn capitalised_compound(first: &str, head: &str) -> String {
    if first.ends_with('-') { [first, head].concat() } else { [first, &with_small_initial(head)].concat() }
}
