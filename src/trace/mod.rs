//! What is read off the engine's events: logs, statistics and rule profiles.

mod describe;
mod focus;
mod jsonl;
mod log;
mod profile;
mod stats;
mod text;

pub use focus::Focus;
pub use log::{Log, LogEvent, LogFormat};
pub use profile::Profile;
pub use stats::Totals;
