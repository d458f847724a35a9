//! The textbook algorithms.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use ucp::{ClassicOptions, Declarative};

use crate::errors::{Kind, choice};
use crate::grammar::Options;
use crate::parser::Limits;

type Tables<'g> = ucp::Classic<'g>;

self_cell::self_cell!(
    struct Loaded {
        owner: Declarative,
        #[not_covariant]
        dependent: Tables,
    }
);

#[pyclass(frozen)]
pub struct Classic(Loaded);

/// The count as it is printed, the trees, the items, the cost and the remark.
type Parse = (String, Vec<String>, String, Option<f64>, Option<String>);

#[pymethods]
impl Classic {
    #[new]
    fn new(
        py: Python<'_>,
        grammar: Options,
        algorithm: &str,
        wanted: &str,
        max_trees: usize,
        node_suppression: bool,
        limits: Limits,
    ) -> PyResult<Classic> {
        let mut options = ClassicOptions::default();
        (options.algorithm, options.wanted) = (choice("algorithm", algorithm)?, choice("result", wanted)?);
        (options.max_trees, options.node_suppression, options.limits) =
            (max_trees, node_suppression, limits.or_default());
        let Some(path) = &grammar.grammar else {
            return Err(PyValueError::new_err("the classic algorithms take a declarative grammar, and no language"));
        };
        let loaded = py.detach(|| {
            let rules = Declarative::load_with(path, grammar.start.as_deref(), &grammar.files()?)?;
            Loaded::try_new(rules, |rules| ucp::Classic::new(rules, options))
        });
        loaded.map(Classic).map_err(|error| Kind::Grammar.raise(error))
    }

    fn parse(&self, py: Python<'_>, sentence: &str) -> PyResult<Parse> {
        let parsed = py.detach(|| self.0.with_dependent(|_, classic| classic.parse(sentence)));
        let parsed = parsed.map_err(|error| Kind::Parse.raise(error))?;
        Ok((parsed.count.to_string(), parsed.trees, parsed.items, parsed.cost, parsed.remark))
    }
}
