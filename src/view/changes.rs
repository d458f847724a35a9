//! How a sentence differs from its reference, by the rules of `ucp diff`.

use serde::Serialize;

use crate::diff::{self, DiffOptions, StoredChart, StoredEdge, Style};
use crate::report::infallible;

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Changes {
    pub edges: Vec<Change>,
    /// The differences that belong to no edge.
    pub remarks: Vec<String>,
    pub best_differs: bool,
    pub differs: bool,
    /// A chart passes the budget, so the edges were not compared.
    pub lacks_edges: bool,
}

/// With the places of its edges in their charts.
#[derive(Serialize)]
pub struct Change {
    reference: Option<usize>,
    other: Option<usize>,
    differences: Vec<String>,
}

impl Changes {
    pub fn between(charts: [Option<&StoredChart>; 2], options: &DiffOptions) -> Changes {
        // All edges of a sentence that one side lacks have come or gone.
        let empty = StoredChart::default();
        let sides = charts.map(|chart| chart.unwrap_or(&empty));
        let comparison = diff::compare(sides.map(Some), options);
        let differs = !comparison.is_equal() || charts.iter().any(Option::is_none);
        let mut remarks = Vec::new();
        match charts {
            [None, _] => remarks.push("The reference has no such sentence.".to_owned()),
            [Some(StoredChart { failure: Some(cause), .. }), _] => {
                remarks.push(format!("The reference was not parsed: {cause}"));
            }
            [_, Some(_)] if comparison.counts_differ => {
                remarks.push(format!("derivations: {} -> {}", comparison.parses[0], comparison.parses[1]));
            }
            _ => {}
        }
        if let Some(best) = &comparison.best {
            let mut lines = "In the best analysis:\n".to_owned();
            infallible(best.write(&mut lines, Style::Plain));
            remarks.push(lines.trim_end().to_owned());
        }
        // The edges of a chart lie in the order of their addresses.
        let place = |side: usize, edge: Option<&StoredEdge>| {
            let address = std::ptr::from_ref(edge?);
            sides[side].edges.binary_search_by_key(&address, std::ptr::from_ref).ok()
        };
        let edges = comparison.changes.iter().map(|change| Change {
            reference: place(0, change.reference),
            other: place(1, change.other),
            differences: change.differences.iter().filter_map(|it| Some(diff::describe(it, change.other?))).collect(),
        });
        let best_differs = comparison.best.is_some();
        Changes { edges: edges.collect(), remarks, best_differs, differs, lacks_edges: false }
    }
}
