//! Sentences, and the ways of getting them from files.

pub mod apertium;
mod code_strings;
mod conllu;
pub mod lexicon;
mod reader;
mod sentence;
mod tagged;
mod tags;
mod text;
pub mod words;

pub use code_strings::CodeStrings;
use code_strings::Splitter;
pub use reader::{InputFormat, Reader, Unit, Units};
pub use sentence::{Reading, Sentence};
pub use tags::TagMap;
