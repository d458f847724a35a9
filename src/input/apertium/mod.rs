//! Apertium's stream format: `^form/lemma<tag><tag>/lemma<tag>$`, with blanks between the units.

mod splitter;
mod tokens;

pub use splitter::Splitter;
use tokens::{Token, parts, tokens};

use super::Sentence;
use super::format::Evidence;
use super::tagged::TaggedWord;
use crate::lexicon::apertium::{HOMOGRAPH_NUMBERS, Reading};
use crate::lexicon::{Analysis, Lexicon, TagMap, with_capital_of};
use crate::source::{Error, Source};

/// The tag that a tag mapping sees on a reading whose unit has no form.
const NO_FORM: &str = "no-form";
/// What `cg-proc --trace` puts before a reading that it has removed.
const REMOVED: char = '¬';
/// What marks a word that analysis, transfer or generation did not know.
const UNKNOWN: [char; 3] = ['*', '@', '#'];

/// A stream starts with a unit, and has more units than there are words outside of them.
pub fn evidence(start: &str) -> Evidence {
    let (mut units, mut loose_words, mut is_in_word) = (0, 0, false);
    for (token, range) in tokens(start, false) {
        let is_letter = matches!(token, Token::Blank(character) if character.is_alphabetic());
        match token {
            Token::Unit if is_well_formed(&start[range]) => units += 1,
            Token::Unit | Token::UnclosedUnit => loose_words += 1,
            _ if is_letter && !is_in_word => loose_words += 1,
            _ => {}
        }
        if units == 0 && loose_words > 0 {
            return Evidence::Against;
        }
        is_in_word = is_letter;
    }
    match units {
        0 => Evidence::TooLittle,
        _ if units > loose_words => Evidence::For,
        _ => Evidence::Against,
    }
}

/// Its last reading has a tag, with no space before it, or is an unknown word.
fn is_well_formed(unit: &str) -> bool {
    let last = parts(unit).last().unwrap_or_default();
    let has_tag = last.split_once('<').is_some_and(|(lemma, tags)| !lemma.ends_with(' ') && tags.contains('>'));
    has_tag || (last.len() > 1 && last.starts_with('*') && !last.contains(' '))
}

pub fn sentence(source: Source, tags: &TagMap, lexicon: &Lexicon) -> Result<Sentence, Error> {
    let (mut text, mut words) = (String::new(), Vec::new());
    for (token, origin) in tokens(&source.text, true) {
        match token {
            Token::UnclosedUnit => return Err(source.error(origin, "this unit has no closing `$`").into()),
            Token::Unit => {
                let word = read_unit(&source.text[origin.clone()], tags, lexicon);
                text += &word.form;
                words.push(TaggedWord { text: text.len() - word.form.len()..text.len(), origin, ..word });
            }
            Token::Blank(character) if !character.is_whitespace() && character != '\0' => text.push(character),
            Token::Blank(_) | Token::Formatting if !text.is_empty() && !text.ends_with(' ') => text.push(' '),
            _ => {}
        }
    }
    text.truncate(text.trim_end().len().max(words.last().map_or(0, |word| word.text.end)));
    Ok(Sentence::from_tagged(source, text, &words, lexicon))
}

/// The word has no places yet.
fn read_unit<'a>(unit: &str, tags: &'a TagMap, lexicon: &'a Lexicon) -> TaggedWord<'a> {
    let mut word = TaggedWord { form: String::new(), text: 0..0, origin: 0..0, analyses: Vec::new(), is_lemma: false };
    let mut readings: Vec<Reading<'_>> = parts(unit).filter(|part| !is_removed(part)).map(Reading::parse).collect();
    for reading in readings.iter_mut().filter(|reading| !reading.tags.is_empty()) {
        reading.lemma = without_homograph_number(&reading.lemma, lexicon).to_owned();
    }
    let Some(first) = readings.first() else { return word };
    let has_form = first.tags.is_empty();
    let is_marked = (!has_form || readings.len() == 1) && first.lemma.len() > 1;
    word.form =
        if is_marked { first.lemma.strip_prefix(UNKNOWN).unwrap_or(&first.lemma) } else { &first.lemma }.to_owned();
    for reading in readings.iter_mut().filter(|reading| !reading.tags.is_empty()) {
        if !has_form {
            reading.tags.push(NO_FORM);
        }
        let lemma = if reading.tags.contains(&"np") { reading.lemma.clone() } else { reading.lemma.to_lowercase() };
        word.analyses.extend(tags.word_codes(&reading.tags).into_iter().map(|code| Analysis::new(lemma.clone(), code)));
    }
    if !has_form {
        restore_form(&mut word, lexicon);
    }
    word
}

fn without_homograph_number<'a>(lemma: &'a str, lexicon: &Lexicon) -> &'a str {
    let plain =
        lemma.strip_suffix(HOMOGRAPH_NUMBERS).filter(|plain| !lexicon.forms_of(&plain.to_lowercase()).is_empty());
    plain.unwrap_or(lemma)
}

fn is_removed(part: &str) -> bool {
    part.starts_with(REMOVED) && part.contains('<')
}

/// A tagger leaves only the lemma and the tags: *ett* is `en<det><ind><nt><sg>`. The lexicon has the form.
fn restore_form(word: &mut TaggedWord<'_>, lexicon: &Lexicon) {
    let Some(Analysis { lemma, .. }) = word.analyses.first() else { return };
    let forms = lexicon.inflections(lemma);
    let fitting = forms.iter().filter(|it| word.analyses.iter().any(|analysis| analysis.code == it.code));
    match fitting.min_by_key(|it| (it.form != *lemma, it.form.len())) {
        Some(fitting) => word.form = with_capital_of(&word.form, &fitting.form),
        None => word.is_lemma = forms.iter().any(|it| it.form != *lemma),
    }
}
