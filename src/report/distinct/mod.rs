//! Each distinct tree once, with the number of derivations that print as it.
//!
//! Derivations that differ only in features or rules print alike, and can be astronomically many, so none is ever
//! unpacked. A tree is a shape, and equal shapes have one number. `search` finds the distinct shapes of an edge from
//! those of its parts, as they are asked for, and `count` matches one shape against the whole packed forest.
//!
//! A feature grammar's labels depend on a whole derivation, so here its trees have just the names of categories.
//! A weighted grammar's trees come cheapest first, from `ranked`, and `weighted` counts them.

mod count;
mod search;
mod shapes;
mod weighted;

use std::fmt::{self, Write};

use rustc_hash::FxHashSet;

use self::count::Counter;
use self::search::Search;
use self::shapes::{ShapeId, Shapes};
use self::weighted::TreeCounter;
use super::{Printer, ranked, tree};
use crate::engine::{Chart, Edge};
use crate::forest::{Count, Counts, Forest, GivenUp, most_nodes};

/// Under a cycle, so many derivations are tried for each tree that is asked for.
const MOST_TRIES: usize = 20;

/// How many trees have been written, and how many derivations they stand for.
type Written = (usize, Count);

pub fn write(out: &mut String, chart: Chart<'_>, printer: Printer) -> fmt::Result {
    let edges = tree::start_listing(out, chart)?;
    let (forest, counts) = chart.counted_forest(&edges);
    let (shown, covered) = match chart.grammar.is_weighted {
        true => write_cheapest(out, chart, &edges, printer)?,
        false => write_first(out, chart, &edges, (&forest, &counts), printer.max_trees)?,
    };
    if !chart.grammar.is_declarative() && covered != counts.total {
        writeln!(out, "# {shown} shown, which stand for {covered}; the number of derivations is {}", counts.total)?;
    }
    writeln!(out)
}

fn write_cheapest<'p>(
    out: &mut String,
    chart: Chart<'p>,
    edges: &[Edge<'p>],
    printer: Printer,
) -> Result<Written, fmt::Error> {
    let (counter, mut shown, mut covered) = (TreeCounter::new(chart), 0, Count::ZERO);
    for roots in edges.chunk_by(|a, b| a.start() == b.start()) {
        for tree in ranked::distinct_trees(roots, printer.max_trees) {
            let Ok(tree) = tree else {
                writeln!(out, "# {GivenUp}")?;
                break;
            };
            let count = counter.count(roots, &tree);
            writeln!(out, "{count}\t{}", ranked::tree_line(&tree, printer.shows_costs))?;
            covered.add_product(&count, &Count::ONE);
            shown += 1;
        }
    }
    Ok((shown, covered))
}

fn write_first(
    out: &mut String,
    chart: Chart<'_>,
    edges: &[Edge<'_>],
    (forest, counts): (&Forest, &Counts),
    max_trees: usize,
) -> Result<Written, fmt::Error> {
    let mut shapes = Shapes::new(chart);
    let (mut search, mut counter) = (Search::new(forest, counts), Counter::new(forest));
    let (mut shown, mut covered) = (0, Count::ZERO);
    for roots in edges.chunk_by(|a, b| a.start() == b.start()).map(nodes_of) {
        let mut trees = first_trees(&roots, max_trees, &mut search, &mut shapes);
        let mut is_given_up = false;
        if counts.total.is_infinite() {
            // The search takes no step that might close a cycle, and so passes some trees without a repeat by.
            let all = roots.iter().flat_map(|&root| forest.trees(root, counts, chart.phrases()));
            let mut all = all.take(max_trees.saturating_mul(MOST_TRIES));
            while trees.len() < max_trees
                && let Some(steps) = all.next()
            {
                let Ok(steps) = steps else {
                    is_given_up = true;
                    break;
                };
                let shape = shapes.of_derivation(&steps);
                trees.extend((!trees.contains(&shape)).then_some(shape));
            }
        }
        if let Some(too_large) = trees.iter().position(|&shape| shapes.size(shape) > most_nodes(forest.len())) {
            trees.truncate(too_large);
            is_given_up = true;
        }
        for shape in trees {
            let count = counter.count(&roots, shape, &mut shapes);
            write!(out, "{count}\t")?;
            shapes.write(out, shape);
            covered.add_product(&count, &Count::ONE);
            shown += 1;
        }
        if is_given_up {
            writeln!(out, "# {GivenUp}")?;
        }
    }
    Ok((shown, covered))
}

/// Whether the full parses have trees that [`write`] leaves out.
pub fn has_more_trees(chart: Chart<'_>, max_trees: usize) -> bool {
    let parses = chart.parses();
    let ((forest, counts), roots) = (chart.counted_forest(&parses), nodes_of(&parses));
    let (mut search, mut shapes) = (Search::new(&forest, &counts), Shapes::new(chart));
    counts.total.is_infinite()
        || first_trees(&roots, max_trees.saturating_add(1), &mut search, &mut shapes).len() > max_trees
}

fn nodes_of(edges: &[Edge<'_>]) -> Vec<u32> {
    edges.iter().map(|edge| edge.id.0).collect()
}

/// Up to `most` distinct trees of edges with one span, in the order of their first derivations.
fn first_trees(roots: &[u32], most: usize, search: &mut Search<'_>, shapes: &mut Shapes<'_>) -> Vec<ShapeId> {
    let (mut trees, mut seen) = (Vec::new(), FxHashSet::default());
    for &root in roots {
        let mut index = 0;
        while trees.len() < most
            && let Some(shape) = search.shape_at(root, index, shapes)
        {
            if seen.insert(shape) {
                trees.push(shape);
            }
            index += 1;
        }
    }
    trees
}
