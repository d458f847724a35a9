//! Sentences, and the ways of getting them from files.

mod code_strings;
mod sentence;

pub use code_strings::{CodeStrings, Splitter};
pub use sentence::{Reading, Sentence};
