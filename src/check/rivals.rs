//! Makes one finding of rival diagnoses.
//!
//! The report can hold several readings of one span, each with its own idea of what is wrong. Two findings are
//! rivals if their words overlap and no analysis has both. An analysis takes one reading of each span of the
//! report, so two errors of one edge are never rivals, and neither are those of edges that follow each other.

use std::cmp::Reverse;

use super::Finding;
use crate::engine::Edge;

/// A finding, and the edges of the report that have it.
pub struct Diagnosis<'p> {
    pub finding: Finding,
    pub edges: Vec<Edge<'p>>,
}

impl Diagnosis<'_> {
    fn overlaps(&self, other: &Diagnosis<'_>) -> bool {
        let (one, other) = (&self.finding.vertices, &other.finding.vertices);
        one == other || (one.start < other.end && other.start < one.end)
    }

    fn excludes(&self, other: &Diagnosis<'_>) -> bool {
        let are_alternatives = |one: &Edge<'_>, other: &Edge<'_>| one.start() == other.start() && one.id != other.id;
        self.edges.iter().all(|one| other.edges.iter().all(|other| are_alternatives(one, other)))
    }
}

/// The diagnoses that make one finding.
struct Group<'p> {
    /// Its place among the findings, from left to right.
    place: usize,
    best: Diagnosis<'p>,
    rivals: Vec<Diagnosis<'p>>,
}

impl Group<'_> {
    /// A long diagnosis can overlap two errors of another reading. It takes in only one, so that both are counted.
    fn admits(&self, diagnosis: &Diagnosis<'_>) -> bool {
        self.best.overlaps(diagnosis)
            && self.best.excludes(diagnosis)
            && self.rivals.iter().all(|rival| rival.excludes(diagnosis))
    }

    fn into_finding(self) -> Finding {
        let mut finding = self.best.finding;
        for Diagnosis { finding: rival, .. } in self.rivals {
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
        finding
    }
}

/// Of rivals, the one that helps most survives: one that has a correction, then the one that accounts for the most
/// words, then the first of `preferred_codes`, and then the first in the chart.
pub fn merge(diagnoses: Vec<Diagnosis<'_>>, preferred_codes: &[String]) -> Vec<Finding> {
    let mut ranked: Vec<(usize, Diagnosis<'_>)> = diagnoses.into_iter().enumerate().collect();
    ranked.sort_by_key(|(_, Diagnosis { finding, .. })| {
        let preference = preferred_codes.iter().position(|code| *code == finding.code).unwrap_or(usize::MAX);
        (finding.suggestions.is_empty(), Reverse(finding.vertices.len()), preference)
    });
    let mut groups: Vec<Group<'_>> = Vec::new();
    for (place, diagnosis) in ranked {
        match groups.iter_mut().find(|group| group.admits(&diagnosis)) {
            Some(group) => group.rivals.push(diagnosis),
            None => groups.push(Group { place, best: diagnosis, rivals: Vec::new() }),
        }
    }
    groups.sort_by_key(|group| group.place);
    groups.into_iter().map(Group::into_finding).collect()
}
