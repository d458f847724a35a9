//! A chart's edges, structures and trees as Python values.

use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use ucp::{ChartFile, Diff, DiffOptions, Edge, Input, OwnedChart, Printer, StoredChart, Style, Value};

use crate::errors::{Kind, choice};
use crate::parser::Sentence;

#[pyclass(frozen)]
pub struct Chart(pub OwnedChart<'static>);

/// A chart to compare with.
#[derive(FromPyObject)]
enum Reference<'py> {
    Live(Bound<'py, Chart>),
    Stored(String),
}

impl Chart {
    fn edge(&self, number: usize) -> PyResult<Edge<'_>> {
        self.0.chart().edge_numbered(number).ok_or_else(|| PyIndexError::new_err(format!("there is no edge {number}")))
    }
}

fn numbers<'a>(edges: impl IntoIterator<Item = Edge<'a>>) -> Vec<usize> {
    edges.into_iter().map(Edge::number).collect()
}

#[pymethods]
impl Chart {
    fn sentence(&self) -> Sentence {
        Sentence(self.0.sentence().clone())
    }

    fn words(&self) -> Vec<&str> {
        self.0.sentence().words().collect()
    }

    fn edges(&self) -> Vec<usize> {
        numbers(self.0.chart().edges())
    }

    fn parses(&self) -> Vec<usize> {
        numbers(self.0.chart().parses())
    }

    fn report(&self) -> Vec<usize> {
        numbers(self.0.chart().report())
    }

    fn errors(&self) -> Vec<(String, Option<String>, usize, usize)> {
        self.0.chart().errors().into_iter().map(|it| (it.code, it.message, it.start, it.stop)).collect()
    }

    /// As JSON, in brackets and as SVG.
    fn best(&self) -> (String, String, String) {
        let best = self.0.chart().best_analysis();
        (best.to_json(), best.to_string(), best.to_svg())
    }

    fn has_feature_labels(&self) -> bool {
        self.0.chart().grammar().has_feature_labels()
    }

    fn outline(&self, number: usize) -> PyResult<(usize, usize, bool, String, Option<String>)> {
        let edge = self.edge(number)?;
        Ok((edge.start(), edge.stop(), edge.is_active(), edge.label().into(), edge.rule().map(String::from)))
    }

    fn meaning(&self, number: usize) -> PyResult<Option<String>> {
        Ok(self.edge(number)?.meaning())
    }

    /// Values that are one in the chart are one dict.
    fn features<'py>(&self, py: Python<'py>, number: usize) -> PyResult<Bound<'py, PyDict>> {
        let mut known: Vec<(Value<'_>, _)> = vec![(self.edge(number)?.features(), PyDict::new(py))];
        let mut next = 0;
        while let Some((structure, dict)) = known.get(next).cloned() {
            for (name, value) in structure.attributes() {
                if value.is_nil() || value.atom().is_some() {
                    dict.set_item(name, value.atom())?;
                    continue;
                }
                let place = known.iter().position(|(own, _)| own.is_identical(value)).unwrap_or_else(|| {
                    known.push((value, PyDict::new(py)));
                    known.len() - 1
                });
                dict.set_item(name, &known[place].1)?;
            }
            next += 1;
        }
        Ok(known.swap_remove(0).1)
    }

    fn format(&self, py: Python<'_>, format: &str, max_trees: usize) -> PyResult<String> {
        let (printer, chart) = (Printer::new(choice("format", format)?).with_max_trees(max_trees), self.0.chart());
        Ok(py.detach(|| {
            let mut text = printer.heading(chart.grammar());
            printer.write(&mut text, chart);
            text + &printer.ending()
        }))
    }

    /// Empty if they are equal.
    fn diff(
        &self,
        reference: Reference<'_>,
        passive_only: bool,
        ignore: Vec<String>,
        counts: bool,
    ) -> PyResult<String> {
        let mut options = DiffOptions::default();
        (options.passive_only, options.ignore, options.counts) = (passive_only, ignore, counts);
        let compare = || {
            let reference = match &reference {
                Reference::Live(chart) => StoredChart::of(chart.get().0.chart())?,
                Reference::Stored(text) => only_chart(text)?,
            };
            let mut diff = Diff::new(options, Style::Plain);
            let differences = diff.compare(Some(&reference), Some(&StoredChart::of(self.0.chart())?));
            diff.check_counts().map(|()| if diff.is_equal() { String::new() } else { differences })
        };
        compare().map_err(|error| Kind::Input.raise(error))
    }
}

fn only_chart(text: &str) -> Result<StoredChart, ucp::Error> {
    let mut file = ChartFile::new(Input::from_text("<reference>", text))?;
    match (file.next_chart()?, file.next_chart()?) {
        (Some(chart), None) => Ok(chart),
        _ => Err(ucp::Diagnostic::error("the reference must hold exactly one chart").into()),
    }
}

/// A node's label, whether it is a word, its depth, its edge and its role.
type Node = (String, bool, usize, usize, Option<String>);

#[pyclass]
pub struct Trees {
    chart: Py<Chart>,
    trees: ucp::Trees,
}

#[pymethods]
impl Trees {
    #[new]
    fn new(chart: Py<Chart>) -> Trees {
        Trees { trees: ucp::Trees::of(chart.get().0.chart()), chart }
    }

    fn __iter__(own: PyRef<'_, Self>) -> PyRef<'_, Self> {
        own
    }

    fn __next__(&mut self) -> PyResult<Option<Vec<Node>>> {
        let nodes = self.trees.next_in(self.chart.get().0.chart()).transpose().map_err(|it| Kind::Parse.raise(it))?;
        let plain = |node: ucp::TreeNode| (node.label.to_string(), node.is_word, node.depth, node.edge, node.role);
        Ok(nodes.map(|nodes| nodes.into_iter().map(plain).collect()))
    }
}
