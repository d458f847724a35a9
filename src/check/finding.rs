//! An error, placed in its sentence and in its file.

use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::clues::Clue;
use super::edits::WordPlace;
use crate::input::Sentence;
use crate::report::GrammarError;
use crate::source::{Diagnostic, Location, Severity};

/// An error that the grammar found. `Display` shows it under the file's own line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The grammar's name for this kind of error, such as `np-gender`.
    pub code: String,
    /// The codes that other readings of these words gave, if the language merges rival diagnoses.
    pub other_codes: Vec<String>,
    /// What the grammar's `deferror` says of the code.
    pub message: String,
    /// The words that it concerns, without markup.
    pub words: String,
    /// The sentence that they stand in, without markup.
    pub sentence: String,
    /// What could stand in the place of those words.
    pub suggestions: Vec<String>,
    /// Where the words are in the file, with any markup between them.
    pub location: Location,
    /// Where they are in the [`text`](crate::CheckedUnit::text) of their sentence, in characters.
    pub characters: Range<usize>,
    /// The start and stop of the grammar's triplet.
    pub vertices: Range<usize>,
    /// In thousandths, and the clues that a model judged it by.
    pub(super) confidence: Option<u16>,
    pub(crate) clues: Vec<Clue>,
    /// The sentence's number, if the file does not hold it as people read it.
    pub(super) encoded_sentence: Option<u64>,
    pub(super) word_places: Vec<WordPlace>,
    /// Its document has switched it off where it stands now.
    pub(super) is_exempt: bool,
    /// In bytes. `characters` may count from the start of a line with several sentences.
    pub(super) start_in_sentence: usize,
    pub(super) slip: Slip,
    pub(super) is_from_grammar: bool,
    pub(super) is_remark: bool,
    pub(super) rule_file: Option<Arc<Path>>,
    /// For "write" and "or", once it is translated.
    pub(super) advice_words: Option<[String; 2]>,
}

/// How well a slip explains a misspelling.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slip {
    /// Its correction is a rare word, or there is none.
    Doubtful,
    Plain,
    /// A writer may make it again and again.
    Habit,
}

impl Finding {
    pub(super) fn new(sentence: &Sentence, error: GrammarError, suggestions: Vec<String>) -> Finding {
        let vertices = vertices_of(&error);
        let bytes = sentence.bytes(vertices.clone());
        let characters_before = |end: usize| sentence.text[..end].chars().count();
        Finding {
            code: error.code,
            other_codes: Vec::new(),
            message: error.message.unwrap_or_else(|| "the grammar has no `deferror` for this code".to_owned()),
            words: sentence.text[bytes.clone()].to_owned(),
            sentence: sentence.text.clone(),
            word_places: Vec::new(),
            is_exempt: false,
            start_in_sentence: bytes.start,
            slip: Slip::Doubtful,
            is_from_grammar: false,
            is_remark: false,
            rule_file: None,
            advice_words: None,
            confidence: None,
            clues: Vec::new(),
            suggestions,
            location: sentence.locate(vertices),
            characters: characters_before(bytes.start)..characters_before(bytes.end),
            vertices: error.start..error.stop,
            encoded_sentence: (!sentence.is_verbatim()).then_some(sentence.number),
        }
    }

    /// How likely the language's model finds it to be a real error, from 0 to 1.
    ///
    /// `None` without such a model, for a remark, and for what a writing rule found.
    pub fn confidence(&self) -> Option<f64> {
        self.confidence.map(|thousandths| f64::from(thousandths) / 1000.0)
    }

    /// Whether it is only a remark, such as that on a term which the dictionary lacks. A remark fails no check.
    pub fn is_remark(&self) -> bool {
        self.is_remark
    }

    /// The file of writing rules that found it, as the language or its options name that.
    pub fn rule_file(&self) -> Option<&Path> {
        self.rule_file.as_deref()
    }

    /// Those of its words in its sentence.
    pub(super) fn bytes(&self) -> Range<usize> {
        self.start_in_sentence..self.start_in_sentence + self.words.len()
    }

    /// The suggestions as a phrase, such as ``write `ett hus` ``, if there are any.
    pub fn advice(&self) -> Option<String> {
        let (write, or) = self.advice_words.as_ref().map_or(("write", "or"), |[write, or]| (write, or));
        (!self.suggestions.is_empty()).then(|| format!("{write} `{}`", self.suggestions.join(&format!("` {or} `"))))
    }

    pub(super) fn to_diagnostic(&self) -> Diagnostic {
        let mut diagnostic = Diagnostic::error(&self.message).with_code(&self.code).at(self.location.clone());
        if self.is_remark {
            diagnostic = diagnostic.with_severity(Severity::Note);
        }
        if let Some(number) = self.encoded_sentence {
            let Range { start, end } = self.vertices;
            diagnostic =
                diagnostic.note(format!("sentence {number}: (code = {}, start = {start}, stop = {end})", self.code));
        }
        if !self.other_codes.is_empty() {
            diagnostic = diagnostic.note(format!("read another way, it is `{}`", self.other_codes.join("` or `")));
        }
        self.advice().into_iter().fold(diagnostic, Diagnostic::hint)
    }
}

pub(super) fn vertices_of(error: &GrammarError) -> Range<u32> {
    let vertex = |vertex: usize| u32::try_from(vertex).unwrap_or(u32::MAX);
    vertex(error.start)..vertex(error.stop)
}

impl fmt::Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_diagnostic().fmt(out)
    }
}
