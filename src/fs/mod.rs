//! Feature structures, as blocks of integers in one array (Weijnitz 2002, section 5.2).
//!
//! A structure is either [`Protected`] (compact, hashed and never written again) or part of a
//! task's [`Workspace`], which copies a protected structure when it first writes to it.

mod arena;
mod batch;
mod compare;
mod copy;
mod unify;
mod value;
mod word;
mod workspace;

#[cfg(test)]
mod model_tests;

pub use arena::{Arena, Content, Node};
pub use batch::{AttributeNumbers, Bases, BatchStep, Field, FieldAtom, MOST_ATOMS, MOST_BASES};
pub use copy::Protected;
pub use unify::Clash;
pub use value::{Value, Visit, write_name};
pub use workspace::{Side, Workspace};
