//! What is read off the engine's events: logs, statistics and rule profiles.

mod describe;
mod focus;
mod jsonl;
mod log;
mod profile;
mod stats;
mod text;
mod watch;
mod xml;

pub use focus::Focus;
pub use log::{Log, LogEvent, LogFormat};
pub use profile::Profile;
pub use stats::Totals;
pub use watch::Event;
pub use xml::Recorder;
