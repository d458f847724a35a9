//! Reads some of the treebank's own text with the new language, to learn whether its words are cut as the treebank's are.

use crate::input::Token;
use crate::language::Language;
use crate::source::Diagnostic;

const SENTENCES: usize = 200;
/// Numbers, abbreviations and misspelt words are unknown too, but fewer than one word in so many.
const ONE_UNKNOWN_IN: usize = 20;
/// A smaller treebank tells too little.
const FEWEST_WORDS: usize = 100;
const EXAMPLES: usize = 3;

#[derive(Default)]
pub struct Sample(Vec<String>);

impl Sample {
    pub fn add(&mut self, sentence: &[Token]) {
        if self.0.len() < SENTENCES {
            self.0.push(sentence.iter().map(|token| &*token.written).collect());
        }
    }

    pub fn warning(&self, language: &Language) -> Option<Diagnostic> {
        let (reader, mut words, mut unknown) = (language.reader(), 0, Vec::new());
        for sentence in self.0.iter().filter_map(|text| reader.sentence_of_line(text.trim()).ok()) {
            words += sentence.words().len();
            unknown.extend(sentence.unknown_words.iter().map(|&word| sentence.form(word).to_owned()));
        }
        (words >= FEWEST_WORDS && unknown.len() * ONE_UNKNOWN_IN > words).then(|| {
            let (percent, examples) = (100 * unknown.len() / words, unknown[..EXAMPLES].join("`, `"));
            let message =
                format!("in the treebank's own text, {percent}% of the words are unknown, such as `{examples}`");
            Diagnostic::error(message)
                .into_warning()
                .note("ucp cuts text at spaces and marks, and the treebank cuts it otherwise")
                .hint("give it text with spaces between the words, or CoNLL-U")
        })
    }
}
