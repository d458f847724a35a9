//! Decoded files, places in them, and diagnostics about those places.

mod decode;
mod diagnostic;
mod file;

pub use decode::TextReader;
pub use diagnostic::{Diagnostic, Error, Location, io_cause, nearest_name, plural};
pub use file::{FileId, Source, Sources, Span};
