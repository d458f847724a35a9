//! Compares charts that were written to files (Weijnitz 2002, appendix A.7).

mod best;
mod compare;
mod corpus;
mod graph;
mod pairing;
mod paths;
mod read;
mod read_json;
mod read_listing;
mod read_xml;
mod read_xml_best;
mod show;
mod summary;

pub use best::{Alarm, BestDiff, SuggestionChange, changed_subtrees};
pub use compare::{Change, DiffOptions, compare};
pub use corpus::Diff;
pub use graph::{Graph, Node};
pub use pairing::{Key, Pairing};
pub use read::{ChartFile, StoredChart, StoredEdge};
pub use show::{Style, describe};
