//! Drops the grammar's errors that only follow from another error.

use super::word_rules::DOUBLED_WORD;
use crate::check::candidate::{Candidate, overlap};

/// What the grammar makes of a doubled word is no further error.
pub fn drop_errors_at_doubled_words(candidates: &mut Vec<Candidate>) {
    let doubled = candidates.iter().filter(|it| it.is(DOUBLED_WORD));
    let places: Vec<_> = doubled.map(|it| it.finding.vertices.clone()).collect();
    candidates.retain(|it| !it.is_from_grammar() || !places.iter().any(|place| overlap(place, &it.finding.vertices)));
}
