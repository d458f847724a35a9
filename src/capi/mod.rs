//! The C interface. `include/ucp.h` documents each function and what it asks of its pointers.
//!
//! The example `shells` also compiles it apart from the library, so it can use nothing private.

#![allow(unsafe_code, non_snake_case, reason = "C sets the terms here")]
#![allow(clippy::missing_safety_doc, reason = "the header states the terms")]

mod analysis;
mod checker;
mod parser;
mod result;
mod strings;
mod ucp_light;
