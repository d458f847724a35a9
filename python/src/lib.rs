//! The native part of the Python package. `ucp/_ucp.pyi` has its types, and the modules beside that are what users see.

mod chart;
mod checker;
mod classic;
mod dotted;
mod errors;
mod grammar;
mod parser;
mod threads;

use std::ffi::OsString;
use std::io::Write;

use pyo3::prelude::*;

/// Runs the `ucp` command, and returns its exit code.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| {
        let status = ucp::cli::run(arguments);
        // Only a Rust program does this at its end. The command has told of any failure to write.
        std::io::stdout().flush().ok();
        status
    })
}

#[pymodule]
fn _ucp(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(command, module)?)?;
    module.add_class::<grammar::Grammar>()?;
    module.add_class::<parser::Parser>()?;
    module.add_class::<parser::Sentence>()?;
    module.add_class::<chart::Chart>()?;
    module.add_class::<chart::Trees>()?;
    module.add_class::<classic::Classic>()?;
    module.add_class::<dotted::DottedChart>()?;
    module.add_class::<checker::Checker>()
}
