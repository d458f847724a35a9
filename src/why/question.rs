//! What can be asked.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::analysis::SentenceAnalysis;
use crate::input::Sentence;
use crate::report::GrammarError;
use crate::source::{Diagnostic, plural};

/// A question for [`Parser::why`](crate::Parser::why). The default asks for a parse of the whole sentence.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Question {
    /// What is asked for.
    pub subject: Subject,
    /// Where it should be.
    pub stretch: Stretch,
    /// What a weighted grammar should take the category as.
    pub role: Option<String>,
}

/// What a [`Question`] asks for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// An edge of the grammar's goal if it has one, and else any passive edge.
    #[default]
    Parse,
    /// A passive edge of this category: its `phr.cat`, `cat` or `word.cat`, or the atom that it is.
    Category(String),
    /// An alarm with this error code, anywhere in the stretch.
    Error(String),
}

/// A part of a sentence.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stretch {
    /// All of it.
    #[default]
    Sentence,
    /// Between two vertices, which count from 0.
    Vertices(Range<usize>),
    /// The first place where these words stand.
    Words(String),
}

impl Question {
    /// Asks for an edge of a category, over the whole sentence.
    pub fn category(name: &str) -> Question {
        Question { subject: Subject::Category(name.to_owned()), ..Question::default() }
    }

    /// Asks for an alarm, anywhere in the sentence.
    pub fn error(code: &str) -> Question {
        Question { subject: Subject::Error(code.to_owned()), ..Question::default() }
    }

    /// Asks the same of a part of the sentence.
    pub fn over(self, stretch: Stretch) -> Question {
        Question { stretch, ..self }
    }

    /// Asks for the phrase with a role, such as `subject`.
    pub fn with_role(self, role: &str) -> Question {
        Question { role: Some(role.to_owned()), ..self }
    }

    /// What to ask the later grammar, when the best analysis of a sentence has changed.
    ///
    /// That is about an alarm that was gained or lost, or else about the smallest node that was lost.
    pub fn about_change(before: &SentenceAnalysis, after: &SentenceAnalysis) -> Option<Question> {
        let is_in = |error: &GrammarError, analysis: &SentenceAnalysis| {
            analysis.errors.iter().any(|it| (&it.code, it.start, it.stop) == (&error.code, error.start, error.stop))
        };
        let mut changed =
            before.errors.iter().chain(&after.errors).filter(|it| !is_in(it, before) || !is_in(it, after));
        if let Some(error) = changed.next() {
            let stop = error.stop.min(after.words.len());
            return Some(Question::error(&error.code).over(Stretch::Vertices(error.start.min(stop)..stop)));
        }
        let kept: FxHashSet<_> = after.nodes.iter().map(|node| (&node.label, &node.role, node.vertices())).collect();
        let lost = before.nodes.iter().filter(|node| !kept.contains(&(&node.label, &node.role, node.vertices())));
        let node = lost.rev().min_by_key(|node| node.vertices().len()).filter(|_| before.words == after.words)?;
        Some(Question {
            role: node.role.clone(),
            ..Question::category(&node.label).over(Stretch::Vertices(node.vertices()))
        })
    }
}

impl Stretch {
    /// Whether a sentence has such a part.
    pub fn is_in(&self, sentence: &Sentence) -> bool {
        self.vertices(sentence).is_ok()
    }

    pub(super) fn vertices(&self, sentence: &Sentence) -> Result<Range<u32>, Diagnostic> {
        let (number, positions) = (sentence.number, sentence.positions as usize);
        match self {
            Stretch::Sentence => Ok(0..sentence.positions),
            Stretch::Vertices(range) if range.start <= range.end && range.end <= positions => {
                Ok(range.start as u32..range.end as u32)
            }
            Stretch::Vertices(Range { start, end }) => {
                let (start, end) = (start.saturating_add(1), end.saturating_add(1));
                let message = format!("sentence {number} has no span {start}--{end}");
                Err(Diagnostic::error(message).note(format!(
                    "its {} lie in 1--{}",
                    plural(positions, "word"),
                    positions + 1
                )))
            }
            Stretch::Words(words) => find_words(sentence, words).ok_or_else(|| {
                Diagnostic::error(format!("sentence {number} does not have the words `{words}`"))
                    .note(format!("it is `{}`", sentence.text))
            }),
        }
    }
}

/// White space does not count, so `bil,` finds two positions. Case counts if that finds anything.
fn find_words(sentence: &Sentence, wanted: &str) -> Option<Range<u32>> {
    let wanted = crate::source::Source::from_text("", wanted).text;
    let find = |fold: fn(&str) -> String| {
        let squeezed = |text: &str| fold(text).split_whitespace().collect::<String>();
        let (wanted, words) = (squeezed(&wanted), sentence.words().map(squeezed).collect::<Vec<_>>());
        (0..words.len()).filter(|&start| !words[start].is_empty()).find_map(|start| {
            let mut rest = wanted.as_str();
            for (index, word) in words.iter().enumerate().skip(start) {
                rest = rest.strip_prefix(word.as_str())?;
                if rest.is_empty() {
                    return Some(start as u32..index as u32 + 1);
                }
            }
            None
        })
    };
    find(str::to_owned).or_else(|| find(str::to_lowercase))
}
