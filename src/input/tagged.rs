//! Sentences whose words another program has analysed.

use std::ops::Range;

use super::Sentence;
use super::placing::Origin;
use crate::lexicon::{Analysis, Lexicon};
use crate::source::Source;

pub struct TaggedWord<'a> {
    pub form: String,
    /// Its bytes in the sentence's text, and in the source.
    pub text: Range<usize>,
    pub origin: Range<usize>,
    pub analyses: Vec<Analysis<'a>>,
    /// `form` is only the lemma of a word that inflects, so its entry tells nothing of this reading.
    pub is_lemma: bool,
}

impl Sentence {
    /// A grammar tells function words apart more finely than tag sets do, so the lexicon's closed
    /// entries overrule the tags. The lexicon also stands in where the tags give no code.
    pub(crate) fn from_tagged(source: Source, text: String, words: &[TaggedWord<'_>], lexicon: &Lexicon) -> Sentence {
        let mut sentence = Sentence::new(source);
        let forms: Vec<_> = words.iter().map(|word| word.form.as_str().into()).collect();
        let mut phrase_end = 0;
        for (index, word) in words.iter().enumerate() {
            let (vertex, listed) = (index as u32, lexicon.look_up(&word.form.to_lowercase()));
            for (length, phrase) in super::text::phrases(lexicon, &listed, &forms[index..]) {
                phrase_end = phrase_end.max(index + length);
                sentence.add_analyses(
                    vertex..vertex + length as u32,
                    false,
                    &phrase.analyses,
                    word.origin.clone(),
                    &[],
                );
            }
            let analyses = match (listed.is_closed && !word.is_lemma) || word.analyses.is_empty() {
                true => lexicon.analyse(&word.form, index == 0).analyses,
                false => lexicon.analyse_listed(&word.form).with_features(&word.analyses),
            };
            sentence.add_analyses(
                vertex..vertex + 1,
                index < phrase_end,
                &analyses,
                word.origin.clone(),
                &lexicon.marks(&analyses),
            );
            sentence.words.push(word.text.clone());
        }
        if words.windows(2).any(|pair| pair[0].text == pair[1].text) {
            sentence.forms = words.iter().map(|word| word.form.clone()).collect();
        }
        sentence.origin = Origin::Words(words.iter().map(|word| word.origin.clone()).collect());
        (sentence.positions, sentence.text) = (words.len() as u32, text);
        sentence
    }
}
