//! Drops what nobody wants to hear of: codes that are switched off, and errors in a passage of another language.

use crate::check::candidate::Candidate;
use crate::check::context::Context;
use crate::input::Sentence;
use crate::language::Language;
use crate::report::DistinctError;

/// An error of the words is foreign if its first word is.
pub fn drop_disabled_and_foreign(context: &Context<'_>, candidates: &mut Vec<Candidate>) {
    candidates.retain(|it| !context.setup.is_disabled(&it.finding.code));
    if candidates.iter().all(Candidate::is_from_grammar) {
        return;
    }
    let is_foreign = context.setup.language.foreign_words(&context.chart.sentence.masked_words());
    candidates.retain(|it| it.is_from_grammar() || is_foreign.get(it.finding.vertices.start) != Some(&true));
}

/// The grammar's errors go before they are candidates, so that an unwanted one hides no rival and no lookalike.
///
/// One is foreign if any of its words is.
pub fn drop_grammar_errors(
    errors: &mut Vec<DistinctError<'_>>,
    sentence: &Sentence,
    language: &Language,
    disabled: &[String],
) {
    errors.retain(|it| !disabled.contains(&it.error.code));
    if errors.is_empty() || !sentence.is_verbatim() {
        return;
    }
    let is_foreign = language.foreign_words(&sentence.masked_words());
    errors.retain(|it| !is_foreign.iter().take(it.error.stop).skip(it.error.start).any(|&it| it));
}
