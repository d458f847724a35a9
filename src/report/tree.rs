//! Derivations as bracketed trees, one on each line.

use std::fmt::{self, Write};

use super::{Printer, final_values, ranked};
use crate::analysis::push_token;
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

pub fn write(out: &mut String, chart: Chart<'_>, printer: Printer) -> fmt::Result {
    let edges = start_listing(out, chart)?;
    let (forest, counts) = chart.counted_forest(&edges);
    let mut shown = 0;
    for same_span in edges.chunk_by(|a, b| a.start() == b.start()) {
        let lines: Box<dyn Iterator<Item = _>> = if chart.grammar.is_weighted {
            let trees = ranked::distinct_trees(same_span, printer.max_trees);
            Box::new(trees.map(|tree| tree.map(|tree| ranked::tree_line(&tree, printer.shows_costs))))
        } else {
            let trees = same_span.iter().flat_map(|edge| forest.trees(edge.id.0, &counts, chart.phrases()));
            Box::new(trees.take(printer.max_trees).map(|steps| steps.map(|steps| tree_line(chart, &steps))))
        };
        for line in lines {
            match line {
                Ok(line) => writeln!(out, "{line}")?,
                Err(given_up) => {
                    writeln!(out, "# {given_up}")?;
                    break;
                }
            }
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

/// The label of each passive edge of a feature grammar's tree. Empty if the edges have their own labels.
pub fn labels_of_tree(chart: Chart<'_>, steps: &[TreeStep]) -> Vec<String> {
    let rules = chart.grammar.original_rules.as_ref().filter(|rules| rules.labels_trees);
    rules.map(|rules| final_values::labels(rules, chart, steps)).unwrap_or_default()
}

/// The words of an edge of the input, as one token.
pub fn push_words(out: &mut String, chart: Chart<'_>, vertices: std::ops::Range<usize>) {
    for position in vertices.clone() {
        out.extend((position > vertices.start).then_some('_'));
        push_token(out, chart.sentence.form(position as u32));
    }
}

/// Active edges leave no trace: the passive edges that they took are the daughters.
fn tree_line(chart: Chart<'_>, steps: &[TreeStep]) -> String {
    let (mut out, mut labels) = (String::new(), labels_of_tree(chart, steps).into_iter());
    for &step in steps {
        let (TreeStep::Enter(node, _) | TreeStep::Leave(node)) = step;
        let Some(edge) = chart.phrase_at(node) else { continue };
        let is_bare_word = is_bare_word(edge);
        match step {
            TreeStep::Leave(_) => out.extend((!is_bare_word).then_some(')')),
            TreeStep::Enter(_, packing) => {
                let label = labels.next().unwrap_or_else(|| own_label(edge));
                if !is_bare_word {
                    out.push_str(if out.is_empty() { "(" } else { " (" });
                    push_token(&mut out, &label);
                }
                if packing.left().is_none() {
                    out.extend((!out.is_empty()).then_some(' '));
                    push_words(&mut out, chart, edge.start()..edge.stop());
                }
            }
        }
    }
    out
}
