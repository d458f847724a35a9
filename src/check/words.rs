//! Errors that need no grammar: spelling, doubled words and capitals. They are looked for if there is a dictionary.

use rustc_hash::FxHashMap;

use crate::engine::{Chart, Parser};
use crate::input::{MASKED_WORD, PlacedProse, Reader, Sentence};
use crate::lexicon::{Correction, Cost, Lexicon, Verdict, with_capital, with_small_initial};

#[derive(Clone, Copy)]
pub struct Kind {
    pub code: &'static str,
    pub message: &'static str,
}

pub const SPELLING: Kind = Kind { code: "spelling", message: "this word is not in the dictionary" };
pub const DOUBLED_WORD: Kind = Kind { code: "doubled-word", message: "this word is written twice" };
const SENTENCE_CASE: Kind = Kind { code: "sentence-case", message: "a sentence starts with a capital" };
const NAME_CASE: Kind = Kind { code: "name-case", message: "a name starts with a capital" };
const NEEDLESS_CAPITAL: Kind = Kind { code: "needless-capital", message: "this word has no capital inside a sentence" };
pub const WORD_CONFUSION: Kind = Kind { code: "word-confusion", message: "this word is often mistaken for another" };
pub const KINDS: [Kind; 6] = [SPELLING, DOUBLED_WORD, SENTENCE_CASE, NAME_CASE, NEEDLESS_CAPITAL, WORD_CONFUSION];

/// What a correction costs more for each grammar error that it leaves, and for each piece of the report.
const PER_ERROR: Cost = 30;
const PER_PIECE: Cost = 8;
/// In a weighted grammar, for each point that the analysis costs instead.
const PER_COST: Cost = 3;
/// What an analysis must gain for a repeatable word to be one too many.
const CLEAR_GAIN: u32 = 10;
const VOWELS: [char; 5] = ['a', 'e', 'i', 'o', 'u'];
/// In a sentence with more, the corrections are not tried one by one.
const MOST_TRIED: usize = 8;
const MOST_SUGGESTIONS: usize = 4;
/// In words. Shorter stretches are often items of a list.
const SHORTEST_SENTENCE: usize = 4;

pub struct WordError {
    pub kind: Kind,
    pub vertices: std::ops::Range<usize>,
    pub suggestions: Vec<String>,
}

/// A correction that is tried in its sentence: the places of its misspelling and of itself.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Trial {
    misspelling: usize,
    correction: usize,
}

/// How badly the corrections fit that have been tried.
pub type Misfits = FxHashMap<Trial, Cost>;

impl Trial {
    pub fn misfit(self, sentence: &Sentence, parser: &mut Parser<'_>) -> Cost {
        let corrected = sentence.corrected(&sentence.misspellings[self.misspelling], self.correction);
        parser.parse(&corrected).map_or(PER_ERROR, misfit)
    }
}

pub fn trials(sentence: &Sentence) -> Vec<Trial> {
    let trials_of = |misspelling| {
        (0..tried_corrections(sentence, misspelling)).map(move |correction| Trial { misspelling, correction })
    };
    (0..sentence.misspellings.len()).flat_map(trials_of).collect()
}

/// Those that have readings are tried, if there is a choice.
fn tried_corrections(sentence: &Sentence, misspelling: usize) -> usize {
    let rivals = sentence.misspellings[misspelling].readings.len();
    if rivals > 1 && sentence.misspellings.len() <= MOST_TRIED { rivals } else { 0 }
}

/// `parser` tries the corrections that `known` lacks.
pub fn errors(
    sentence: &Sentence,
    flags_unknown_words: bool,
    reader: &Reader,
    parser: &mut Parser<'_>,
    known: &Misfits,
) -> Vec<WordError> {
    let lexicon = &reader.resources.lexicon;
    let Some(settings) = lexicon.spelling_settings().filter(|_| sentence.is_prose()) else { return Vec::new() };
    let words = sentence.masked_words();
    let mut errors: Vec<WordError> =
        (0..sentence.misspellings.len()).map(|it| misspelt(sentence, it, parser, known)).collect();
    if flags_unknown_words || !errors.is_empty() {
        errors.extend(unknown_words(sentence, &words, lexicon));
    }
    for at in 1..words.len() {
        let is_repeatable = || settings.repeatable_words.split_whitespace().any(|listed| listed == words[at]);
        // An unlisted word may be code or a formula.
        if is_doubled(&words, at)
            && sentence.excerpt(at as u32 - 1..at as u32 + 1).contains(' ')
            && lexicon.has_form(words[at])
            && (!is_repeatable() || is_better_without(sentence, at, reader, parser))
        {
            errors.push(WordError {
                kind: DOUBLED_WORD,
                vertices: at - 1..at + 1,
                suggestions: vec![words[at - 1].to_owned()],
            });
        }
        if has_needless_capital(&words, at, lexicon, &settings.lower_case_words)
            || is_stray_capital(&words, at, lexicon)
        {
            errors.push(WordError {
                kind: NEEDLESS_CAPITAL,
                vertices: at..at + 1,
                suggestions: vec![with_small_initial(words[at])],
            });
        }
    }
    if lacks_capital(sentence, &words, lexicon) && errors.iter().all(|error| error.vertices.start > 0) {
        errors.push(WordError { kind: SENTENCE_CASE, vertices: 0..1, suggestions: vec![with_capital(words[0])] });
    }
    errors
}

/// Beside another error or among plain words, a word that has no reading at all is more likely a gross slip than a rare word.
fn unknown_words(sentence: &Sentence, words: &[&str], lexicon: &Lexicon) -> Vec<WordError> {
    let unknown = sentence.unknown_words.iter().filter(|&&at| sentence.misspellings.iter().all(|it| it.vertex != at));
    let error = |at: usize| {
        let corrections = lexicon.far_corrections(words[at]).filter(|_| is_small(words[at]))?;
        let suggestions = corrections.into_iter().take(MOST_SUGGESTIONS).map(|it| it.text).collect();
        Some(WordError { kind: SPELLING, vertices: at..at + 1, suggestions })
    };
    unknown.take(MOST_TRIED).filter_map(|&at| error(at as usize)).collect()
}

fn misspelt(sentence: &Sentence, place: usize, parser: &mut Parser<'_>, known: &Misfits) -> WordError {
    let misspelling = &sentence.misspellings[place];
    let vertices = misspelling.vertex as usize..misspelling.vertex as usize + 1;
    let mut corrections: Vec<Correction> = match &misspelling.verdict {
        Verdict::LowerCaseName(name) => {
            return WordError { kind: NAME_CASE, vertices, suggestions: vec![name.clone()] };
        }
        Verdict::Misspelt(corrections) => corrections.clone(),
    };
    let rivals = &mut corrections[..tried_corrections(sentence, place)];
    for (index, correction) in rivals.iter_mut().enumerate() {
        let trial = Trial { misspelling: place, correction: index };
        correction.cost += known.get(&trial).copied().unwrap_or_else(|| trial.misfit(sentence, parser));
    }
    rivals.sort_by_key(|correction| correction.cost);
    let suggestions = corrections.into_iter().take(MOST_SUGGESTIONS).map(|correction| correction.text).collect();
    WordError { kind: SPELLING, vertices, suggestions }
}

fn misfit(chart: Chart<'_>) -> Cost {
    if chart.grammar.is_weighted {
        return PER_COST.saturating_mul(chart.report_cost());
    }
    let mut starts: Vec<usize> = chart.report().iter().map(|edge| edge.start()).collect();
    starts.dedup();
    let mut places: Vec<usize> = chart.errors().iter().map(|error| error.stop).collect();
    places.sort_unstable();
    places.dedup();
    PER_ERROR * places.len() as Cost + PER_PIECE * starts.len() as Cost
}

fn is_small(word: &str) -> bool {
    !word.is_empty() && word.chars().all(char::is_lowercase)
}

/// Three in a row are meant, as in `ha ha ha`. A name may be doubled, as `Baden Baden` is.
fn is_doubled(words: &[&str], at: usize) -> bool {
    let word = words[at];
    let is_same = |other: usize| words.get(other) == Some(&word);
    let repeats = is_same(at - 1) || (at == 1 && with_small_initial(words[0]) == word);
    let is_in_longer_row = is_same(at + 1) || is_same(at.wrapping_sub(2));
    // `m m` is an abbreviation.
    let is_abbreviation = word.len() == 1 && !word.contains(VOWELS);
    repeats && is_small(word) && !is_in_longer_row && !is_abbreviation
}

/// Only a weighted grammar can tell that a word which may stand twice should not.
fn is_better_without(sentence: &Sentence, at: usize, reader: &Reader, parser: &mut Parser<'_>) -> bool {
    let Some(placed) = sentence.placed() else { return false };
    let shorter = reader.sentence_of_prose(placed.rewritten(sentence.words[at - 1].end..sentence.words[at].end, ""));
    let mut cost = |sentence: &Sentence| parser.parse(sentence).ok().map(Chart::report_cost);
    cost(sentence).zip(cost(&shorter)).is_some_and(|(with, without)| with >= without.saturating_add(CLEAR_GAIN))
}

/// Beside another capital, or before a noun, it may be part of a name: `Svenska Dagbladet`, `Franska revolutionen`.
fn has_needless_capital(words: &[&str], at: usize, lexicon: &Lexicon, lower_case_words: &str) -> bool {
    let (word, before, after) = (words[at], words[at - 1], words.get(at + 1).copied().unwrap_or("."));
    let is_inside = is_small(before)
        || before == MASKED_WORD
        || before.chars().all(|c| c.is_ascii_digit())
        || (at == 1 && lexicon.look_up(&before.to_lowercase()).is_closed);
    if !word.starts_with(char::is_uppercase) || !is_inside || after.starts_with(char::is_uppercase) {
        return false;
    }
    let small = with_small_initial(word);
    let is_listed = |lemma: &str| lower_case_words.split_whitespace().any(|listed| listed == lemma);
    let entry = lexicon.analyse_listed(&small);
    let next = lexicon.analyse(after, false);
    let may_begin_name = is_small(after) && !next.is_closed && lexicon.can_end_compound(&next);
    let may_be_name = lexicon.dictionary_lists(word) && !before.starts_with(|c: char| c.is_ascii_digit());
    (is_listed(&small) || entry.analyses.iter().any(|it| is_listed(&it.lemma))) && !may_begin_name && !may_be_name
}

/// A function word starts no name if a comma or another function word is on one side, and a function word on the other.
fn is_stray_capital(words: &[&str], at: usize, lexicon: &Lexicon) -> bool {
    let is_function_word = |word: &str| is_small(word) && lexicon.look_up(word).is_closed;
    let (word, small) = (words[at], with_small_initial(words[at]));
    let follows = words[at - 1] == "," || is_function_word(&with_small_initial(words[at - 1]));
    word != small
        && word.chars().nth(1).is_some()
        && is_function_word(&small)
        && !lexicon.dictionary_lists(word)
        && follows
        && words.get(at + 1).is_some_and(|next| is_function_word(next))
}

/// Only a whole sentence counts, at the start of a line or after a full stop. After a quote or a list's mark, a small letter is right.
fn lacks_capital(sentence: &Sentence, words: &[&str], lexicon: &Lexicon) -> bool {
    let follows_stop = |before: &str| {
        let last_word = before.split_whitespace().next_back();
        last_word.is_none_or(|word| {
            word.strip_suffix('.').is_some_and(|word| word.chars().nth(1).is_some() && lexicon.is_known(word))
        })
    };
    words.len() > SHORTEST_SENTENCE
        && is_small(words[0])
        && lexicon.has_form(words[0])
        && (words[1].starts_with(char::is_alphanumeric) || words[1] == MASKED_WORD)
        && matches!(words.last(), Some(&("." | "!" | "?")))
        && sentence.placed().and_then(PlacedProse::text_before).is_some_and(follows_stop)
}
