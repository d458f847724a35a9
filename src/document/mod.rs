//! A file's prose without its markup, and the way back from each character to its place in the file.
//!
//! This module knows nothing of words, sentences or any one language.

mod addresses;
mod prose;
mod writer;

pub use prose::{Edit, NAME_MASK, PieceKind, Prose};
pub use writer::{Blocks, ProseWriter};
