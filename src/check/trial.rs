//! Tries each suggestion in its sentence: drops those that leave the error, completes and ranks the others.

use std::ops::Range;

use super::Finding;
use super::review::Review;
use crate::input::PlacedProse;

/// In a sentence with more findings, the suggestions are not tried.
const MOST_FINDINGS: usize = 12;
/// How many further errors in its words a suggestion may mend.
const MOST_FURTHER: usize = 2;
/// What a suggestion costs beside its sentence: for each word that it changes, and for each that the grammar put before it.
const PER_WORD: u32 = 4;
const PER_PLACE: u32 = 3;

struct Tried {
    suggestion: String,
    cost: u32,
    mends_more: bool,
}

impl Review<'_> {
    pub fn try_suggestions(&mut self, sentence: &PlacedProse, findings: &mut Vec<Finding>) {
        if findings.len() > MOST_FINDINGS {
            return;
        }
        // The words have the wanted form in another reading, which only lost a tie.
        findings.retain(|it| it.suggestions.first() != Some(&it.words));
        let mut at = 0;
        while at < findings.len() {
            let finding = &findings[at];
            let mut tried: Vec<Tried> = Vec::new();
            for (place, suggestion) in (0..).zip(&finding.suggestions) {
                let Some(mut own) = self.try_one(sentence, finding, suggestion.clone(), 0) else { continue };
                own.cost =
                    own.cost.saturating_add(PER_PLACE * place + PER_WORD * changed_words(&finding.words, suggestion));
                if tried.iter().all(|other| other.suggestion != own.suggestion) {
                    tried.push(own);
                }
            }
            tried.sort_by_key(|it| it.cost);
            let (mends_more, span) = (tried.first().is_some_and(|it| it.mends_more), finding.characters.clone());
            findings[at].suggestions = tried.into_iter().map(|it| it.suggestion).collect();
            while let Some(inner) = (0..findings.len())
                .find(|&other| mends_more && other != at && contains(&span, &findings[other].characters))
            {
                let code = findings.remove(inner).code;
                at -= usize::from(inner < at);
                findings[at].other_codes.push(code);
            }
            at += 1;
        }
    }

    /// `None` if the mended words draw the same alarm. `further` counts the errors that it has mended besides.
    fn try_one(
        &mut self,
        original: &PlacedProse,
        finding: &Finding,
        suggestion: String,
        further: usize,
    ) -> Option<Tried> {
        let start = finding.characters.start;
        let (span, mends_more) = (start..start + suggestion.chars().count(), further > 0);
        let sentence = self.reader.sentence_of_prose(original.rewritten(finding.bytes(), &suggestion));
        // At a limit, nothing speaks against it.
        let Ok(chart) = self.parser.parse(&sentence) else {
            return Some(Tried { suggestion, cost: u32::MAX, mends_more });
        };
        let (mut left, cost) = (Finding::all_in(chart, self.language, false, self.disabled), chart.report_cost());
        left.retain(|it| it.characters.start < span.end && span.start < it.characters.end);
        if left.iter().any(|it| it.code == finding.code) || suggestion == finding.words {
            return None;
        }
        let next = left.iter().find(|it| further < MOST_FURTHER && contains(&span, &it.characters));
        let completed = next.into_iter().flat_map(|next| {
            let inside = next.characters.start - start..next.characters.end - start;
            next.suggestions.iter().map(|own| replaced(&suggestion, &inside, own)).collect::<Vec<_>>()
        });
        let completed = completed.filter_map(|longer| self.try_one(original, finding, longer, further + 1));
        completed.min_by_key(|it| it.cost).or(Some(Tried { suggestion, cost, mends_more }))
    }
}

fn contains(outer: &Range<usize>, inner: &Range<usize>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

fn replaced(text: &str, characters: &Range<usize>, new: &str) -> String {
    text.chars().take(characters.start).chain(new.chars()).chain(text.chars().skip(characters.end)).collect()
}

/// The words that must be added, left out or exchanged.
fn changed_words(old: &str, new: &str) -> u32 {
    let (old, new): (Vec<&str>, Vec<&str>) = (old.split(' ').collect(), new.split(' ').collect());
    strsim::generic_levenshtein(&old, &new) as u32
}
