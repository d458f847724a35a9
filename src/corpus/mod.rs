//! Regression tests: inputs with stored charts or errors beside them.

mod reference;
mod suite;

pub use reference::Reference;
pub use suite::{Case, Suite};
