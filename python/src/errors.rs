//! Diagnostics and errors as the classes of `ucp/errors.py`.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use ucp::cli::ValueEnum;
use ucp::{Diagnostic, Error, Location};

fn class<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
    py.import("ucp.errors")?.getattr(name)
}

pub fn location<'py>(py: Python<'py>, at: &Location) -> PyResult<Bound<'py, PyAny>> {
    class(py, "Location")?.call1((at.file(), at.line(), at.column(), at.end_line(), at.end_column()))
}

pub fn diagnostics<'py>(py: Python<'py>, all: &[Diagnostic]) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let convert = |it: &Diagnostic| {
        let severity = format!("{:?}", it.severity()).to_lowercase();
        let place = it.location().map(|at| location(py, at)).transpose()?;
        class(py, "Diagnostic")?
            .call_method1("_of", (severity, it.message(), place, it.hints(), it.notes(), it.to_string()))
    };
    all.iter().map(convert).collect()
}

/// Which subclass of `ucp.Error` to raise.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Grammar,
    Input,
    Parse,
}

impl Kind {
    pub fn exception<'py>(self, py: Python<'py>, error: &Error) -> PyResult<Bound<'py, PyAny>> {
        class(py, &format!("{self:?}Error"))?.call1((diagnostics(py, error.diagnostics())?,))
    }

    pub fn raise(self, error: Error) -> PyErr {
        Python::attach(|py| self.exception(py, &error).map_or_else(|failure| failure, PyErr::from_value))
    }
}

/// The value that a flag of the command would take this name for.
pub fn choice<T: ValueEnum>(what: &str, name: &str) -> PyResult<T> {
    T::from_str(name, true).map_err(|_| {
        let values = T::value_variants().iter().filter_map(T::to_possible_value);
        let names: Vec<_> = values.map(|value| value.get_name().to_owned()).collect();
        PyValueError::new_err(format!("{name:?} is no {what}: choose from {}", names.join(", ")))
    })
}
