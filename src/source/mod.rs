//! Decoded files, places in them, and diagnostics about those places.

mod cells;
mod decode;
mod diagnostic;
mod file;
mod lines;

pub use cells::table_cells;
pub use decode::TextReader;
pub use diagnostic::{Diagnostic, Error, Location, plural};
pub use file::{FileId, Source, Sources, Span};
pub use lines::Lines;
