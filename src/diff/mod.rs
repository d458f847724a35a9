//! Compares charts that were written to files (Weijnitz 2002, appendix A.7).

mod compare;
mod corpus;
mod graph;
mod paths;
mod read;
mod read_json;
mod read_listing;
mod read_xml;
mod show;
mod summary;

pub use compare::{DiffOptions, compare};
pub use corpus::Diff;
pub use graph::{Graph, Node};
pub use read::{ChartFile, StoredChart, StoredEdge};
pub use show::{Style, describe};
