//! The smallest parts in which two trees of one sentence differ.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::{SentenceAnalysis, Visit, push_token};

/// Of a phrase that both sides have, no more words than this are written.
const MOST_WORDS: usize = 4;

/// The sisters that each side has over some words, in brackets.
pub struct SubtreeChange {
    pub vertices: Range<usize>,
    pub trees: [String; 2],
}

/// One side, with a number for each node that is the same for equal subtrees of both sides. A node's own role is no part of it.
struct Side<'a> {
    analysis: &'a SentenceAnalysis,
    daughters: Vec<Vec<usize>>,
    shapes: Vec<usize>,
}

type Shape<'a> = (&'a str, Range<usize>, Vec<(Option<&'a str>, usize)>);

impl<'a> Side<'a> {
    fn new(analysis: &'a SentenceAnalysis, known: &mut FxHashMap<Shape<'a>, usize>) -> Side<'a> {
        let nodes = &analysis.nodes;
        let (mut daughters, mut open) = (vec![Vec::new(); nodes.len()], Vec::<usize>::new());
        for (place, node) in nodes.iter().enumerate() {
            open.truncate(node.depth);
            if let Some(&mother) = open.last() {
                daughters[mother].push(place);
            }
            open.push(place);
        }
        let mut shapes = vec![0; nodes.len()];
        for (place, node) in nodes.iter().enumerate().rev() {
            let below = daughters[place].iter().map(|&it| (nodes[it].role.as_deref(), shapes[it])).collect();
            let next = known.len();
            shapes[place] = *known.entry((&node.label, node.vertices(), below)).or_insert(next);
        }
        Side { analysis, daughters, shapes }
    }

    /// A phrase that the other side has too is written as its label and its words.
    fn written(&self, sisters: &[usize], of_other: &FxHashSet<usize>) -> String {
        let (analysis, mut out) = (self.analysis, String::new());
        // How many nodes are open inside one that was shortened, itself included.
        let mut skipped = 0;
        for visit in sisters.iter().flat_map(|&sister| analysis.walk_from(sister)) {
            match visit {
                Visit::Open(_) if skipped > 0 => skipped += 1,
                Visit::Open(place) => {
                    out.push_str(if out.is_empty() { "(" } else { " (" });
                    push_token(&mut out, &analysis.nodes[place].label_and_role());
                    if analysis.nodes[place].reading.is_none() && of_other.contains(&self.shapes[place]) {
                        push_few_words(&mut out, &analysis.words[analysis.nodes[place].vertices()]);
                        skipped = 1;
                    }
                }
                Visit::Words(_) if skipped > 0 => {}
                Visit::Words(positions) => {
                    out.push(' ');
                    push_token(&mut out, &analysis.excerpt(positions));
                }
                Visit::Close if skipped > 1 => skipped -= 1,
                Visit::Close => {
                    out.push(')');
                    skipped = 0;
                }
            }
        }
        if out.is_empty() { "nothing".to_owned() } else { out }
    }
}

fn push_few_words(out: &mut String, words: &[String]) {
    let shown = match words {
        [first, second, .., last] if words.len() > MOST_WORDS => vec![first, second, "…", last],
        _ => words.iter().map(String::as_str).collect(),
    };
    for word in shown {
        out.push(' ');
        push_token(out, word);
    }
}

/// From left to right.
pub fn changed_subtrees(analyses: [&SentenceAnalysis; 2]) -> Vec<SubtreeChange> {
    if analyses[0].words != analyses[1].words {
        return vec![SubtreeChange { vertices: 0..analyses[1].words.len(), trees: analyses.map(|it| it.to_string()) }];
    }
    let mut known = FxHashMap::default();
    let sides = analyses.map(|analysis| Side::new(analysis, &mut known));
    let shapes: [FxHashSet<usize>; 2] = [0, 1].map(|side| sides[side].shapes.iter().copied().collect());
    let roots: [Vec<usize>; 2] = analyses.map(|analysis| analysis.roots().collect());
    let (mut changes, mut pending) = (Vec::new(), groups(analyses, [&roots[0], &roots[1]]));
    pending.reverse();
    while let Some(group) = pending.pop() {
        if let [&[one], &[other]] = group {
            let (before, after) = (&analyses[0].nodes[one], &analyses[1].nodes[other]);
            let is_alike = (&before.label, &before.role, before.vertices())
                == (&after.label, &after.role, after.vertices())
                && before.reading.is_some() == after.reading.is_some();
            if is_alike {
                let daughters = groups(analyses, [&sides[0].daughters[one], &sides[1].daughters[other]]);
                pending.extend(daughters.into_iter().rev());
                continue;
            }
        }
        let nodes = || (0..2).flat_map(|side| group[side].iter().map(move |&it| &analyses[side].nodes[it]));
        let (start, stop) = (nodes().map(|node| node.start).min(), nodes().map(|node| node.stop).max());
        let trees = [0, 1].map(|side| sides[side].written(group[side], &shapes[1 - side]));
        changes.push(SubtreeChange { vertices: start.unwrap_or(0)..stop.unwrap_or(0), trees });
    }
    changes
}

/// Cuts two rows of sisters at each vertex that neither has a phrase across.
fn groups<'a>(analyses: [&SentenceAnalysis; 2], mut rows: [&'a [usize]; 2]) -> Vec<[&'a [usize]; 2]> {
    let mut groups = Vec::new();
    loop {
        let node = |side: usize, index: usize| rows[side].get(index).map(|&place| &analyses[side].nodes[place]);
        let Some(first) = (0..2).filter_map(|side| node(side, 0)).min_by_key(|it| (it.start, it.stop)) else {
            return groups;
        };
        let mut taken =
            [0, 1].map(|side| usize::from(node(side, 0).is_some_and(|it| it.vertices() == first.vertices())));
        let mut stop = first.stop;
        while let Some((side, next)) =
            (0..2).find_map(|side| Some((side, node(side, taken[side]).filter(|next| next.start < stop)?)))
        {
            stop = stop.max(next.stop);
            taken[side] += 1;
        }
        groups.push([0, 1].map(|side| &rows[side][..taken[side]]));
        rows = [0, 1].map(|side| &rows[side][taken[side]..]);
    }
}
