//! The error codes of a language, and what each means.

use std::fmt;

use super::Wording;
use super::pipeline::built_in_kinds;
use crate::grammar::Grammar;
use crate::language::Language;
use crate::sorting::Sorting;
use crate::source::{Diagnostic, Error, printable};

/// What an error code means. `Display` writes it as `ucp explain` does.
///
/// ```
/// let explanation = ucp::Language::swedish()?.explain("np-gender", "en")?;
/// assert_eq!(explanation.example, Some(["Vi bor i ett stor hus.".into(), "Vi bor i ett stort hus.".into()]));
/// # Ok::<(), ucp::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// The code.
    pub code: String,
    /// The message of its findings.
    pub message: String,
    /// The rule behind it, if the language gives one.
    pub text: Option<String>,
    /// A wrong sentence and its correction.
    pub example: Option<[String; 2]>,
    /// It is off until it is [enabled](crate::Checker::enable).
    pub is_optional: bool,
    /// The words for "wrong" and "right".
    labels: [String; 2],
}

impl fmt::Display for Explanation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}", self.code, self.message)?;
        self.text.iter().try_for_each(|text| write!(out, "\n\n{text}"))?;
        let (Some([wrong, right]), [for_wrong, for_right]) = (&self.example, &self.labels) else { return Ok(()) };
        write!(out, "\n\n{for_wrong}: {wrong}\n{for_right}: {right}")
    }
}

fn declared_message<'g>(grammar: &'g Grammar, code: &str) -> Option<&'g str> {
    grammar.error_messages.get(&grammar.symbols().find(code)?).map(String::as_str)
}

impl Language {
    fn grammars(&self) -> impl Iterator<Item = &Grammar> {
        std::iter::once(&**self.grammar()).chain(self.writing_rules().iter().map(|rules| &*rules.grammar))
    }

    /// The codes that its findings can have, in the order of the alphabet.
    pub fn error_codes(&self) -> Vec<String> {
        let declared = self.grammars().flat_map(|it| it.error_messages.keys().map(|&code| it.name(code).into_owned()));
        let is_in_use = |code: &&str| self.lexicon().checks_spelling() || self.explanations().get(code).is_some();
        let built_in = built_in_kinds().map(|kind| kind.code).filter(is_in_use).map(str::to_owned);
        let mut codes: Vec<String> = declared.chain(built_in).collect();
        codes.order();
        codes.dedup();
        codes
    }

    /// The codes of spelling count on a machine that has no dictionary too.
    pub(crate) fn has_error_code(&self, code: &str) -> bool {
        self.message_of(code).is_some() || self.grammars().any(|grammar| grammar.has_error_code(code))
    }

    fn message_of(&self, code: &str) -> Option<&str> {
        let built_in = || built_in_kinds().find(|kind| kind.code == code).map(|kind| kind.message);
        self.grammars().find_map(|grammar| declared_message(grammar, code)).or_else(built_in)
    }

    pub(super) fn require_error_code(&self, code: &str) -> Result<(), Error> {
        if self.has_error_code(code) {
            return Ok(());
        }
        let known = self.error_codes();
        let error =
            Diagnostic::error(format!("the grammar has no error code `{}`", printable(code))).suggest(code, &known);
        let is_helpful = !error.hints().is_empty() || known.is_empty();
        Err(if is_helpful { error } else { error.note(format!("it has {}", known.join(", "))) }.into())
    }

    /// Explains a code, in the language with the tag `messages`. What is not translated is in English.
    pub fn explain(&self, code: &str, messages: &str) -> Result<Explanation, Error> {
        self.require_error_code(code)?;
        let (wording, entry) = (self.wording(messages)?, self.explanations().get(code));
        let message = wording.message(code).or(self.message_of(code));
        let text = entry.and_then(|it| it.texts.get(&Wording::primary(messages)).or(it.texts.get("en")));
        Ok(Explanation {
            code: code.to_owned(),
            message: message.unwrap_or("the grammar has no `deferror` for this code").to_owned(),
            text: text.map(|text| text.split_whitespace().collect::<Vec<_>>().join(" ")),
            example: entry.map(|it| [it.wrong.clone(), it.right.clone()]),
            is_optional: self.check_settings().optional_codes.iter().any(|optional| optional == code),
            labels: ["wrong", "right"].map(|key| wording.label(key).to_owned()),
        })
    }
}
