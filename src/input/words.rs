//! The input of declarative grammars: words on a line, or words with vector-symbol labels.

use std::ops::Range;

use super::Sentence;
use crate::source::{Diagnostic, Source};

/// The code of the edge of no length after the last word, from which empty rules can start there.
/// No word can be taken for it, since it has a space.
pub const END: &str = "end of input";
/// The code of the terminal `''`, which only a program can give as a word.
pub const EMPTY_WORD: &str = "empty word";
/// The attributes for the two suffixes of a label.
pub const SUFFIXES: [&str; 2] = ["v1", "v2"];

/// A major tag of up to three digits, and two suffix digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub u32);

impl Label {
    pub fn parse(text: &str) -> Option<Label> {
        text.parse().ok().filter(|_| text.len() <= 5).map(Label)
    }

    pub fn major(self) -> u32 {
        self.0 / 100
    }

    pub fn suffix(self, index: usize) -> u32 {
        [self.0 / 10 % 10, self.0 % 10][index]
    }
}

pub struct LabelledWord<'a> {
    pub form: &'a str,
    pub labels: Vec<Label>,
    origin: Range<usize>,
}

/// Each line is a word and then its labels.
pub fn labelled_words(source: &Source) -> Result<Vec<LabelledWord<'_>>, Diagnostic> {
    let word = |(offset, line): (usize, &'_ str)| {
        let origin = offset..offset + line.len();
        let mut cells = source.text[origin.clone()].split_whitespace();
        let (form, labels) = (cells.next().unwrap_or(""), cells.map(Label::parse).collect::<Option<Vec<_>>>());
        let labels = labels.filter(|labels| !labels.is_empty());
        let labels = labels
            .ok_or_else(|| source.error(origin.clone(), "expected a word and its labels, each of up to five digits"))?;
        Ok(LabelledWord { form, labels, origin })
    };
    source.lines().filter(|(_, line)| !line.starts_with("# ")).map(word).collect()
}

/// The bytes of each word.
pub fn split(text: &str) -> impl Iterator<Item = Range<usize>> {
    text.split_whitespace().map(move |word| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        start..start + word.len()
    })
}

impl Sentence {
    /// The input of a declarative grammar: each word, up to white space, is its own code.
    pub fn from_words(text: &str) -> Sentence {
        Sentence::from_word_source(Source::from_text("<sentence>", text))
    }

    /// As [`from_words`](Sentence::from_words), for words that are cut already. They may hold spaces.
    pub fn from_tokens<S: AsRef<str>>(tokens: &[S]) -> Sentence {
        let tokens: Vec<String> = tokens.iter().map(|it| Source::new("", it.as_ref()).composed().text).collect();
        let text = tokens.join(" ");
        let (mut sentence, mut start) = (Sentence::new(Source::new("<sentence>", &text)), 0);
        for (vertex, token) in (0..).zip(&tokens) {
            let bytes = start..start + token.len();
            sentence.add_reading(
                vertex..vertex + 1,
                false,
                if token.is_empty() { EMPTY_WORD } else { token },
                bytes.clone(),
            );
            start = bytes.end + 1;
            sentence.words.push(bytes);
        }
        sentence.end_words(text)
    }

    pub(crate) fn from_word_source(source: Source) -> Sentence {
        let text = source.text.clone();
        let mut sentence = Sentence::new(source);
        sentence.words.extend(split(&text));
        for (vertex, word) in (0..).zip(split(&text)) {
            sentence.add_reading(vertex..vertex + 1, false, &text[word.clone()], word);
        }
        sentence.end_words(text)
    }

    /// A label's major tag is its code.
    pub(crate) fn from_labels(source: Source) -> Result<Sentence, Diagnostic> {
        let (mut sentence, mut text) = (Sentence::new(source.clone()), String::new());
        for (vertex, word) in (0..).zip(labelled_words(&source)?) {
            text.extend([if vertex == 0 { "" } else { " " }, word.form]);
            sentence.words.push(text.len() - word.form.len()..text.len());
            for label in word.labels {
                sentence.add_reading(vertex..vertex + 1, false, &label.major().to_string(), word.origin.clone());
                (0..2).for_each(|i| sentence.add_feature(0, SUFFIXES[i], Some(&label.suffix(i).to_string())));
            }
        }
        Ok(sentence.end_words(text))
    }

    /// Whether each position has one reading, and the end of the input comes after them.
    pub(crate) fn is_row_of_words(&self) -> bool {
        self.may_have_unknown_codes && self.readings.len() == self.positions as usize + 1
    }

    fn end_words(mut self, text: String) -> Sentence {
        let last = self.words.len() as u32;
        self.add_reading(last..last, false, END, 0..0);
        (self.positions, self.text, self.may_have_unknown_codes) = (last, text, true);
        self
    }
}
