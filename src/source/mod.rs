//! Decoded files, places in them, and diagnostics about those places.

mod cells;
pub mod compose;
mod decode;
mod diagnostic;
pub mod encoding;
mod file;
mod lines;

pub use cells::{spreadsheet_cells, table_cells};
pub use decode::TextReader;
pub use diagnostic::{Diagnostic, Error, Location, plural};
pub use file::{FileId, Source, Sources, Span, identity};
pub use lines::Lines;
