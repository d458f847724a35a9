//! The command and the C interface as a crate of their own. It compiles only while they use nothing private.

#[path = "../../src/capi/mod.rs"]
mod capi;
#[path = "../../src/cli/mod.rs"]
pub mod cli;
