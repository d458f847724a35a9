//! The chart viewer: one page that holds its script, its style, and each sentence packed by itself.

mod charts;
mod pack;
mod stored;
mod why;

use serde_json::{Value, json};

pub use charts::Charts;
use charts::NumberedChart;
use pack::Elements;

use crate::diff::{self, DiffOptions, StoredChart, StoredEdge};
use crate::source::{Diagnostic, Error};

/// A browser cannot open a much larger page.
const MOST_BYTES: usize = 256 << 20;

const PAGE: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = concat!(
    include_str!("model.js"),
    include_str!("features.js"),
    include_str!("analysis.js"),
    include_str!("dom.js"),
    include_str!("arcs.js"),
    include_str!("edge_panels.js"),
    include_str!("task_panels.js"),
    include_str!("why_panel.js"),
    include_str!("page.js"),
    include_str!("controls.js"),
);

impl Charts<'_> {
    /// Reads the charts, and makes one web page of them that needs no network. With a `reference`, it marks how they
    /// differ from that.
    ///
    /// Only one sentence at a time is held unpacked. Fails if a sentence that [`only`](Charts::only) names is in
    /// neither file.
    pub fn page(&mut self, mut reference: Option<&mut Charts<'_>>, options: &DiffOptions) -> Result<String, Error> {
        let (before, after) = PAGE.split_once("{{data}}").expect("the page has a place for the data");
        let mut page = before.replace("/* style */", STYLE);
        let (mut index, mut numbers) = (Vec::new(), Vec::new());
        loop {
            let mut earlier = reference.as_mut().map(|charts| charts.next_chart()).transpose()?.flatten();
            let mut shown = self.next_chart()?;
            let changes =
                if reference.is_some() { changes(earlier.as_mut(), shown.as_mut(), options)? } else { vec![] };
            let Some(chart) = shown.as_ref().or(earlier.as_ref()) else { break };
            numbers.push(chart.number);
            index.push(json!({
                "number": chart.number,
                "opening": chart.opening,
                "errors": chart.error_count,
                "differences": changes.len(),
            }));
            let mut elements = Elements::default();
            let roots = json!({
                "sentence": shown.as_ref().and_then(|chart| elements.add(&chart.xml)),
                "attempts": shown.as_ref().and_then(|chart| elements.add(chart.attempts.as_ref()?)),
                "whyCommand": shown.and_then(|chart| chart.why_command),
                "reference": earlier.and_then(|chart| elements.add(&chart.xml)),
                "changes": changes,
            });
            let packed = elements.pack(&roots);
            page.extend([r#"<script class="sentence" type="text/plain">"#, &packed, "</script>\n"]);
            self.check_size(page.len())?;
        }
        self.check_wanted(&numbers, reference.as_ref().map_or(0, |charts| charts.last_number))?;

        let mut sources = Elements::default();
        let root = sources.add(&self.take_sources());
        let data = json!({
            "title": reference.as_ref().map_or(self.name.clone(), |it| format!("{} against {}", self.name, it.name)),
            "isDiff": reference.is_some(),
            "vertexOffset": options.vertex_offset,
            "sources": sources.pack(&json!({"sources": root})),
            "sentences": index,
        });
        // Without any `<`, no word can end the element or open a comment in it.
        let data = data.to_string().replace('<', "\\u003c");
        page.extend([r#"<script id="data" type="application/json">"#, &data, "</script>"]);
        Ok(page + &after.replace("/* script */", SCRIPT))
    }

    fn check_size(&self, bytes: usize) -> Result<(), Diagnostic> {
        if bytes <= MOST_BYTES {
            return Ok(());
        }
        let megabytes = MOST_BYTES >> 20;
        let message = format!("the charts of {} take more than the {megabytes} MB that a page can hold", self.name);
        Err(Diagnostic::error(message).hint("choose fewer with `--sentences`, as in `--sentences 1-100`"))
    }

    fn check_wanted(&self, shown: &[u64], last_of_reference: u64) -> Result<(), Diagnostic> {
        let mut wanted = self.wanted.iter().cloned().flatten();
        let Some(missing) = wanted.find(|number| !shown.contains(number)) else { return Ok(()) };
        let error = Diagnostic::error(format!("{} has no sentence {missing}", self.name));
        Err(match self.last_number.max(last_of_reference) {
            last if 0 < last && last < missing => error.hint(format!("the last sentence is number {last}")),
            _ => error,
        })
    }
}

/// Each change, with the places of its edges in their charts.
fn changes(
    reference: Option<&mut NumberedChart>,
    other: Option<&mut NumberedChart>,
    options: &DiffOptions,
) -> Result<Vec<Value>, Error> {
    let stored = |chart: Option<&mut NumberedChart>| chart.map_or(Ok(StoredChart::default()), |it| it.take_stored());
    let (reference, other) = (stored(reference)?, stored(other)?);
    let place = |chart: &StoredChart, edge: Option<&StoredEdge>| {
        edge.and_then(|edge| chart.edges.iter().position(|own| std::ptr::eq(own, edge)))
    };
    let changes = diff::compare([Some(&reference), Some(&other)], options).changes.into_iter().map(|change| {
        let differences: Vec<String> =
            change.differences.iter().filter_map(|it| Some(diff::describe(it, change.other?))).collect();
        json!({
            "reference": place(&reference, change.reference),
            "other": place(&other, change.other),
            "differences": differences,
        })
    });
    Ok(changes.collect())
}
