//! Compares charts that were written to files (Weijnitz 2002, appendix A.7).

mod compare;
mod graph;
mod paths;
mod read;
mod read_json;
mod read_listing;
mod show;
mod summary;

pub use compare::{Options, compare};
pub use read::{ChartFile, StoredChart};
pub use show::{Style, write_sentence};
pub use summary::Summary;
