//! A chart of dotted rules as Python values.

use pyo3::prelude::*;
use ucp::{DottedEdge, DottedStep};

#[pyclass(frozen)]
pub struct DottedChart(pub ucp::DottedChart);

/// Its vertices, the line of its rule, its dot and its bindings.
type Edge<'a> = (usize, usize, Option<usize>, usize, &'a [(String, String)]);

#[pymethods]
impl DottedChart {
    fn __len__(&self) -> usize {
        self.0.edges.len()
    }

    fn edges(&self) -> Vec<Edge<'_>> {
        self.0
            .edges
            .iter()
            .map(|DottedEdge { start, stop, line, dot, bindings, .. }| (*start, *stop, *line, *dot, &bindings[..]))
            .collect()
    }

    /// For each edge, each edge before its last daughter with that daughter.
    fn parts(&self) -> Vec<&[(Option<usize>, usize)]> {
        self.0.edges.iter().map(|edge| &edge.parts[..]).collect()
    }

    /// Each is an edge, its inference, the edge from the agenda, and the turn.
    fn steps(&self) -> Vec<(usize, &'static str, Option<usize>, usize)> {
        self.0
            .steps
            .iter()
            .map(|&DottedStep { edge, inference, causes, turn, .. }| (edge, inference.name(), causes[0], turn))
            .collect()
    }
}
