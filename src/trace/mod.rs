//! What is read off the engine's events: logs, statistics and rule profiles.

mod best;
mod describe;
mod focus;
mod idle_rules;
mod jsonl;
mod log;
mod options;
mod origins;
mod profile;
mod stats;
mod target;
mod text;
mod tracer;
mod watch;
mod xml;

pub use best::{best_links, best_roots, links_below};
use focus::Focus;
pub use options::{LogEvent, LogFormat, LogOptions};
pub use origins::Origins;
use profile::Profile;
pub use stats::Totals;
pub use tracer::{Traced, Tracer};
pub use watch::Event;
pub use xml::{Choice, Recorder};
