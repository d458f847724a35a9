//! What to ask `why` about a sentence that differs from its reference.

use std::ops::Range;

use super::block::{Verdict, is_tree};
use crate::analysis::SentenceAnalysis;
use crate::diff::{Change, DiffOptions, StoredChart, compare};
use crate::report::CATEGORY;
use crate::why::{Question, Stretch};

pub fn about_charts(expected: &StoredChart, found: &StoredChart) -> Option<Question> {
    let comparison = compare([Some(expected), Some(found)], &DiffOptions::default());
    let analyses = comparison.best.as_ref().and(expected.best.as_ref().zip(found.best.as_ref()));
    analyses
        .and_then(|(before, after)| Question::about_change(before, after))
        .or_else(|| about_edges(&comparison.changes))
}

pub fn about_lines(verdict: &Verdict, sentence: &str) -> Option<Question> {
    let mut errors = verdict.lost.iter().chain(&verdict.gained).filter(|line| !is_tree(line));
    // In a tree, `_` in a word looks like a space, so the vertices would be wrong.
    let about_trees = |[before, after]: [SentenceAnalysis; 2]| Question::about_change(&before, &after);
    errors.find_map(|line| about_error(line, sentence)).or_else(|| {
        verdict.trees().filter(|_| !verdict.was_wrong_tree && !sentence.contains('_')).and_then(about_trees)
    })
}

/// About the longest phrase that was lost, or else about the shortest one that is new or changed.
fn about_edges(changes: &[Change<'_>]) -> Option<Question> {
    let phrases = changes.iter().filter_map(|change| {
        let edge = change.reference.or(change.other).filter(|edge| edge.action.is_none())?;
        let category = edge
            .features
            .atom_of(&CATEGORY)
            .map(str::to_owned)
            .or_else(|| Some(edge.features.sketch(0).strip_prefix('\'')?.to_owned()));
        let vertices = usize::try_from(edge.start - 1).ok()?..usize::try_from(edge.stop - 1).ok()?;
        Some((change.other.is_none(), vertices, category))
    });
    let importance = |(is_lost, vertices, _): &(bool, Range<usize>, _)| {
        (*is_lost, if *is_lost { vertices.len() } else { usize::MAX - vertices.len() })
    };
    let (_, vertices, category) = phrases.max_by_key(importance)?;
    Some(category.map_or(Question::default(), |name| Question::category(&name)).over(Stretch::Vertices(vertices)))
}

/// From a line of the differences, such as `gender 0-9 [en ny hus] -> ett nytt hus`.
fn about_error(line: &str, sentence: &str) -> Option<Question> {
    let (code, rest) = line.split_once(' ')?;
    let (start, end) = rest.split_once(' ')?.0.split_once('-')?;
    let byte = |characters: &str| {
        sentence.char_indices().map(|(at, _)| at).chain([sentence.len()]).nth(characters.parse().ok()?)
    };
    let Some(bytes) = byte(start).zip(byte(end)).map(|(start, end)| start..end).filter(|it| !it.is_empty()) else {
        return Some(Question::error(code));
    };
    // Words name their first place, so words that are repeated take those before them along.
    let word_starts = sentence[..bytes.start].rmatch_indices(' ').map(|(at, _)| at + 1);
    let is_first_place = |&start: &usize| sentence.find(&sentence[start..bytes.end]) == Some(start);
    let start = [bytes.start].into_iter().chain(word_starts).find(is_first_place).unwrap_or(0);
    Some(Question::error(code).over(Stretch::Words(sentence[start..bytes.end].to_owned())))
}
