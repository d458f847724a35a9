//! A chart of dotted rules as Python values.

use pyo3::prelude::*;
use ucp::DottedStep;

#[pyclass(frozen)]
pub struct DottedChart(pub ucp::DottedChart);

#[pymethods]
impl DottedChart {
    fn __len__(&self) -> usize {
        self.0.edges.len()
    }

    /// Each with its vertices, the line of its rule and its dot.
    fn edges(&self) -> Vec<(usize, usize, Option<usize>, usize)> {
        self.0.edges.iter().map(|edge| (edge.start, edge.stop, edge.line, edge.dot)).collect()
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
