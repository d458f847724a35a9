//! Decoded files, places in them, and diagnostics about those places.

mod binary;
mod cells;
pub mod compose;
mod decode;
mod diagnostic;
mod encoding;
mod file;
mod files;
mod input;
mod lines;
mod location;
mod new_file;
mod replace;
mod scan;
mod settings;
mod stored_form;

pub use cells::{positional_cells, spreadsheet_cells, table_cells, three_plain_cells};
pub use decode::{TextReader, count_line_ends};
pub use diagnostic::{Diagnostic, Error, Severity, plural, printable};
pub use encoding::Encoding;
pub use file::{FileId, Source, Sources, Span};
pub use files::{Files, folder_entries, without_dots};
pub use input::{Bytes, Input};
pub use lines::Lines;
pub use location::Location;
pub use new_file::{NewFile, is_same_file};
pub use scan::{find_ascii, words};
pub use settings::{error_at_value, read_versioned_toml};
pub use stored_form::StoredForm;
