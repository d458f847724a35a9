//! What is read off the engine's events: logs, statistics and rule profiles.

mod describe;
mod focus;
mod idle_rules;
mod jsonl;
mod log;
mod options;
mod profile;
mod stats;
mod target;
mod text;
mod tracer;
mod watch;
mod xml;

use focus::Focus;
pub use options::{LogEvent, LogFormat, LogOptions};
use profile::Profile;
pub use stats::Totals;
pub use tracer::{Traced, Tracer};
pub use watch::Event;
use xml::Recorder;
