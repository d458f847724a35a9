//! Makes one candidate of rival diagnoses.
//!
//! The report can hold several readings of one span, each with its own idea of what is wrong. Two candidates are
//! rivals if their words overlap and no analysis has both. An analysis takes one reading of each span of the
//! report, so two errors of one edge are never rivals, and neither are those of edges that follow each other.

use std::cmp::Reverse;

use crate::check::candidate::{Candidate, EdgeOfError, Source, overlap};
use crate::sorting::Sorting;

/// Of rivals, the one that helps most survives: one that has a correction, then the one that accounts for the most
/// words, then the first of `preferred_codes`, and then the first in the chart.
pub fn merge(candidates: Vec<Candidate>, preferred_codes: &[String]) -> Vec<Candidate> {
    let mut ranked: Vec<(usize, Candidate)> = candidates.into_iter().enumerate().collect();
    ranked.order_by_key(|(_, Candidate { finding, .. })| {
        let preference = preferred_codes.iter().position(|code| *code == finding.code).unwrap_or(usize::MAX);
        (finding.suggestions.is_empty(), Reverse(finding.vertices.len()), preference)
    });
    let mut groups: Vec<Group> = Vec::new();
    for (place, candidate) in ranked {
        match groups.iter_mut().find(|group| group.admits(&candidate)) {
            Some(group) => group.rivals.push(candidate),
            None => groups.push(Group { place, best: candidate, rivals: Vec::new() }),
        }
    }
    groups.order_by_key(|group| group.place);
    groups.into_iter().map(Group::into_candidate).collect()
}

/// The rivals that make one candidate.
struct Group {
    /// Its place among the candidates, from left to right.
    place: usize,
    best: Candidate,
    rivals: Vec<Candidate>,
}

impl Group {
    /// A long diagnosis can overlap two errors of another reading. It takes in only one, so that both are counted.
    fn admits(&self, candidate: &Candidate) -> bool {
        let (best, other) = (&self.best.finding.vertices, &candidate.finding.vertices);
        (best == other || overlap(best, other))
            && exclude_each_other(&self.best, candidate)
            && self.rivals.iter().all(|rival| exclude_each_other(rival, candidate))
    }

    fn into_candidate(mut self) -> Candidate {
        let finding = &mut self.best.finding;
        for Candidate { finding: rival, .. } in self.rivals {
            if rival.code != finding.code && !finding.other_codes.contains(&rival.code) {
                finding.other_codes.push(rival.code);
            }
            // A correction of fewer words may leave the others wrong: `nya hus` does not mend `en ny hus`.
            for suggestion in rival.suggestions {
                if rival.characters == finding.characters && !finding.suggestions.contains(&suggestion) {
                    finding.suggestions.push(suggestion);
                }
            }
        }
        self.best
    }
}

fn exclude_each_other(one: &Candidate, other: &Candidate) -> bool {
    let (Source::Grammar { edges, .. }, Source::Grammar { edges: others, .. }) = (&one.source, &other.source) else {
        return false;
    };
    let are_alternatives =
        |one: &EdgeOfError, other: &EdgeOfError| one.start == other.start && one.number != other.number;
    edges.iter().all(|one| others.iter().all(|other| are_alternatives(one, other)))
}
