//! Derivations as bracketed trees, one on each line.

use std::fmt::{self, Write};

use crate::engine::{Chart, EdgeId};
use crate::forest::{Packing, TreeStep};

pub fn write(out: &mut String, chart: Chart<'_>, most_trees: usize) -> fmt::Result {
    let edges = chart.report();
    if !edges.first().is_some_and(|edge| edge.spans_input()) {
        writeln!(out, "# no edge spans the input; these are the longest partial parses")?;
    }
    let forest = chart.forest();
    let counts = forest.count(&edges.iter().map(|edge| edge.id.0).collect::<Vec<_>>());
    let mut shown = 0;
    for same_span in edges.chunk_by(|a, b| a.start() == b.start()) {
        for tree in same_span.iter().flat_map(|edge| forest.trees(edge.id.0, &counts)).take(most_trees) {
            write_tree(out, chart, &tree);
            shown += 1;
        }
    }
    if counts.total.to_u64() != Some(shown) {
        writeln!(out, "# {shown} shown; the number of derivations is {}", counts.total)?;
    }
    writeln!(out)
}

/// Active edges leave no trace: the passive edges that they took are the daughters.
fn write_tree(out: &mut String, chart: Chart<'_>, steps: &[TreeStep]) {
    let mut opening = "(";
    for &step in steps {
        let (TreeStep::Enter(node, _) | TreeStep::Leave(node)) = step;
        let edge = chart.edge(EdgeId(node));
        match step {
            _ if edge.is_active() => {}
            TreeStep::Leave(_) => out.push(')'),
            TreeStep::Enter(_, packing) => {
                out.push_str(std::mem::replace(&mut opening, " ("));
                push_token(out, &edge.label());
                if packing == Packing::default() {
                    for word in &chart.sentence.words[edge.start()..edge.stop()] {
                        out.push(' ');
                        push_token(out, &chart.sentence.text[word.clone()]);
                    }
                }
            }
        }
    }
    out.push('\n');
}

/// Writes brackets as the Penn Treebank does, so that tree readers take the token as one.
pub fn push_token(out: &mut String, token: &str) {
    for character in token.chars() {
        match character {
            '(' => out.push_str("-LRB-"),
            ')' => out.push_str("-RRB-"),
            _ => out.push(if character.is_whitespace() { '_' } else { character }),
        }
    }
}
