//! Derivations as bracketed trees, one on each line.

use std::fmt::{self, Write};

use super::{final_values, ranked};
use crate::engine::{Chart, Edge};
use crate::forest::{Count, TreeStep};
use crate::input::words::SUFFIXES;
use crate::syntax::tree::InputKind;

/// Returns the edges whose trees are to follow. A declarative grammar has only full parses, for programs to read.
pub fn start_listing<'p>(out: &mut String, chart: Chart<'p>) -> Result<Vec<Edge<'p>>, fmt::Error> {
    let has_remarks = !chart.grammar.is_declarative();
    let edges = if has_remarks { chart.report() } else { chart.parses() };
    if has_remarks && !edges.first().is_some_and(|edge| edge.is_parse()) {
        writeln!(out, "# no edge spans the input; these are the longest partial parses")?;
    }
    Ok(edges)
}

pub fn write(out: &mut String, chart: Chart<'_>, max_trees: usize) -> fmt::Result {
    let edges = start_listing(out, chart)?;
    let (forest, counts) = chart.counted_forest(&edges);
    let mut shown = 0;
    for same_span in edges.chunk_by(|a, b| a.start() == b.start()) {
        if chart.grammar.is_weighted {
            shown += ranked::write_trees(out, same_span, max_trees)?;
            continue;
        }
        for tree in same_span.iter().flat_map(|edge| forest.trees(edge.id.0, &counts, chart.phrases())).take(max_trees)
        {
            let tree = match tree {
                Ok(tree) => tree,
                Err(given_up) => {
                    writeln!(out, "# {given_up}")?;
                    break;
                }
            };
            let labels = chart
                .grammar
                .original_rules
                .as_ref()
                .filter(|it| it.labels_trees)
                .map(|rules| final_values::labels(rules, chart, &tree));
            write_tree(out, chart, &tree, labels.unwrap_or_default());
            shown += 1;
        }
    }
    if !chart.grammar.is_declarative() && counts.total != Count::from_len(shown) {
        writeln!(out, "# {shown} shown; the number of derivations is {}", counts.total)?;
    }
    writeln!(out)
}

/// Whether an edge prints as its word, without a label.
pub fn is_bare_word(edge: Edge<'_>) -> bool {
    edge.is_initial() && (edge.chart.grammar.input == Some(InputKind::Words) || edge.chart.sentence.is_characters)
}

pub fn own_label(edge: Edge<'_>) -> String {
    let suffixes = SUFFIXES.iter().filter(|_| edge.chart.grammar.input == Some(InputKind::Labels));
    suffixes
        .filter_map(|suffix| edge.features().get(suffix)?.atom())
        .fold(edge.label().into_owned(), |label, digit| label + &digit)
}

/// Active edges leave no trace: the passive edges that they took are the daughters.
fn write_tree(out: &mut String, chart: Chart<'_>, steps: &[TreeStep], labels: Vec<String>) {
    let (start, mut labels) = (out.len(), labels.into_iter());
    for &step in steps {
        let (TreeStep::Enter(node, _) | TreeStep::Leave(node)) = step;
        let Some(edge) = chart.phrase_at(node) else { continue };
        let is_bare_word = is_bare_word(edge);
        match step {
            TreeStep::Leave(_) => out.extend((!is_bare_word).then_some(')')),
            TreeStep::Enter(_, packing) => {
                let label = labels.next().unwrap_or_else(|| own_label(edge));
                if !is_bare_word {
                    out.push_str(if out.len() == start { "(" } else { " (" });
                    push_token(out, &label);
                }
                for word in chart.sentence.words[edge.start()..edge.stop()].iter().filter(|_| packing.left().is_none())
                {
                    out.extend((out.len() > start).then_some(' '));
                    push_token(out, &chart.sentence.text[word.clone()]);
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
