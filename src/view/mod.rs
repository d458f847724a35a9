//! The chart viewer: one page that holds its script, its style, and the charts as XML.

mod charts;
mod stored;

use serde_json::{Value, json};

pub use charts::Charts;

use crate::diff::{self, DiffOptions, StoredChart, StoredEdge};

const PAGE: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
const SCRIPT: &str =
    concat!(include_str!("model.js"), include_str!("arcs.js"), include_str!("panels.js"), include_str!("page.js"));

impl Charts {
    /// One web page that needs no network. With a `reference`, it marks how these charts differ from that.
    pub fn page(&self, reference: Option<&Charts>, options: &DiffOptions) -> String {
        let length = self.charts.len().max(reference.map_or(0, |file| file.charts.len()));
        let sentence = |index| {
            let charts = [reference.and_then(|file| file.charts.get(index)), self.charts.get(index)];
            json!({"xml": stored::as_xml(charts[1]), "reference": reference.map(|_| changes(charts, options))})
        };
        let data = json!({
            "title": reference.map_or(self.name.clone(), |reference| format!("{} against {}", self.name, reference.name)),
            "sources": format!("<sources>{}</sources>", self.sources),
            "sentences": (0..length).map(sentence).collect::<Vec<_>>(),
        });
        // Without any `<`, no word can end the element or open a comment in it.
        let data = data.to_string().replace('<', "\\u003c");
        let (before, after) = PAGE.split_once("{{data}}").expect("the page has a place for the data");
        [&before.replace("/* style */", STYLE), &*data, &after.replace("/* script */", SCRIPT)].concat()
    }
}

/// The reference, and each change with the places of its edges in their charts.
fn changes(charts: [Option<&StoredChart>; 2], options: &DiffOptions) -> Value {
    let empty = StoredChart::default();
    let [reference, other] = charts.map(|chart| chart.unwrap_or(&empty));
    let place = |chart: &StoredChart, edge: Option<&StoredEdge>| {
        edge.and_then(|edge| chart.edges.iter().position(|own| std::ptr::eq(own, edge)))
    };
    let changes = diff::compare([Some(reference), Some(other)], options).changes.into_iter().map(|change| {
        let differences: Vec<String> = change.differences.iter().filter_map(|it| Some(diff::describe(it, change.other?))).collect();
        json!({"reference": place(reference, change.reference), "other": place(other, change.other), "differences": differences})
    });
    json!({"xml": stored::as_xml(charts[0]), "changes": changes.collect::<Vec<_>>()})
}
