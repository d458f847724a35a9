//! Tries each suggestion in its sentence: drops those that leave the error, completes and ranks the others.

use std::ops::Range;

use super::Finding;
use crate::engine::Parser;
use crate::input::Reader;
use crate::language::Language;

/// In a sentence with more findings, the suggestions are not tried.
const MOST_FINDINGS: usize = 12;
/// How many further errors in its words a suggestion may mend.
const MOST_FURTHER: usize = 2;
/// What a suggestion costs beside its sentence: for each word that it changes, and for each that the grammar put before it.
const PER_WORD: u32 = 4;
const PER_PLACE: u32 = 3;

pub struct Trial<'a> {
    pub language: &'a Language,
    pub reader: &'a Reader,
    pub parser: &'a mut Parser<'static>,
    pub disabled: &'a [String],
}

struct Tried {
    suggestion: String,
    cost: u32,
    mends_more: bool,
}

impl Trial<'_> {
    pub fn run(&mut self, text: &str, findings: &mut Vec<Finding>) {
        if findings.len() > MOST_FINDINGS {
            return;
        }
        let mut at = 0;
        while at < findings.len() {
            let finding = &findings[at];
            let mut tried: Vec<Tried> = Vec::new();
            for (place, suggestion) in (0..).zip(&finding.suggestions) {
                let Some(mut own) = self.try_one(text, finding, suggestion.clone()) else { continue };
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

    /// `None` if the mended words draw the same alarm.
    fn try_one(&mut self, text: &str, finding: &Finding, mut suggestion: String) -> Option<Tried> {
        let start = finding.characters.start;
        let mut mended = 0;
        loop {
            let span = start..start + suggestion.chars().count();
            let sentence = self.reader.sentence_of_text(&replaced(text, &finding.characters, &suggestion));
            let Ok(chart) = self.parser.parse(&sentence) else {
                // At a limit, nothing speaks against it.
                return Some(Tried { suggestion, cost: u32::MAX, mends_more: mended > 0 });
            };
            let mut left = Finding::all_in(chart, self.language, false, self.disabled);
            left.retain(|it| it.characters.start < span.end && span.start < it.characters.end);
            if left.iter().any(|it| it.code == finding.code) {
                return None;
            }
            match left.iter().find(|it| contains(&span, &it.characters) && !it.suggestions.is_empty()) {
                Some(next) if mended < MOST_FURTHER => {
                    let inside = next.characters.start - start..next.characters.end - start;
                    suggestion = replaced(&suggestion, &inside, &next.suggestions[0]);
                    mended += 1;
                }
                _ => {
                    let tried = Tried { suggestion, cost: chart.report_cost(), mends_more: mended > 0 };
                    return Some(tried).filter(|it| it.suggestion != finding.words);
                }
            }
        }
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
