//! Reads the charts of a file one at a time, whichever program wrote it.

use std::iter::Peekable;
use std::sync::Arc;

use super::graph::Graph;
use super::read_xml::XmlFile;
use super::{read_json, read_listing};
use crate::document::Markup;
use crate::engine::Chart;
use crate::forest::Count;
use crate::report::{Format, listing};
use crate::source::{Diagnostic, Error, Input, Lines, Source};

pub struct StoredEdge {
    /// Vertices from 1, as listings show them.
    pub start: i64,
    pub stop: i64,
    /// UCP2 numbers no edges.
    pub number: Option<u64>,
    pub line: usize,
    pub features: Graph,
    /// The rule names of an active edge's action, top first.
    pub action: Option<Vec<String>>,
    /// The first two names are a caller and the rule that it is about to call.
    pub has_pending_call: bool,
}

/// One sentence's chart as a file holds it, apart from any grammar.
#[derive(Default)]
pub struct StoredChart {
    pub(crate) edges: Vec<StoredEdge>,
    /// Why the sentence was not parsed.
    pub(crate) failure: Option<String>,
    /// Listings do not tell the derivations.
    pub(crate) derivations: Option<Count>,
    /// The `sentence` element, if the chart comes from an XML export.
    pub(crate) xml: Option<String>,
}

impl StoredChart {
    /// A parser's chart, as its listing would be read, and with its number of derivations.
    pub fn of(chart: Chart<'_>) -> Result<StoredChart, Error> {
        let listed = StoredChart::from_listing(&chart.display(Format::Chart).to_string())?;
        Ok(StoredChart { derivations: Some(chart.count()), ..listed })
    }

    pub(crate) fn from_listing(listing: &str) -> Result<StoredChart, Error> {
        Ok(ChartFile::from_text(Input::from_text("<chart>", listing)).next_chart()?.unwrap_or_default())
    }

    pub(crate) fn is_from_ucp2(&self) -> bool {
        self.edges.iter().any(|edge| edge.number.is_none())
    }
}

pub type ChartLines<'a> = Peekable<Box<dyn Iterator<Item = Result<Source, Diagnostic>> + Send + 'a>>;

/// A file of charts: a listing by ucp, UCP Light or UCP2, or ucp's JSON or XML.
pub struct ChartFile<'a> {
    name: Arc<str>,
    lines: ChartLines<'a>,
    has_chart: bool,
    xml: Option<Box<XmlFile>>,
}

impl<'a> ChartFile<'a> {
    /// Fails if the input is no text. One that is UTF-8 is read as that, whatever encoding it was given.
    pub fn new(mut input: Input<'a>) -> Result<ChartFile<'a>, Error> {
        input.refuse_binary()?;
        Ok(ChartFile::from_text(input.of_own_format()?))
    }

    fn from_text(input: Input<'a>) -> ChartFile<'a> {
        let name: Arc<str> = input.name().into();
        let lines: Box<dyn Iterator<Item = _> + Send> = Box::new(Lines::new(&name, input.into_text()).composed());
        ChartFile { name, lines: lines.peekable(), has_chart: false, xml: None }
    }

    /// Whether an input holds charts, and not sentences. It can still be read from its start.
    pub fn recognises(input: &mut Input<'_>) -> Result<bool, Error> {
        let is_document = Markup::of(input.name()).is_some_and(|markup| markup != Markup::Plain);
        Ok(!is_document && input.peek(looks_like_charts)?.unwrap_or(false))
    }

    /// The next sentence's chart. A file with no chart at all is an error.
    pub fn next_chart(&mut self) -> Result<Option<StoredChart>, Error> {
        let chart = self.read_chart()?;
        self.has_chart |= chart.is_some();
        if !self.has_chart {
            return Err(Source::new(self.name.clone(), "").error(0..0, format!("{} holds no chart", self.name)).into());
        }
        Ok(chart)
    }

    /// The `source` elements of an XML export.
    pub(crate) fn into_sources(self) -> String {
        self.xml.map(|xml| xml.sources).unwrap_or_default()
    }

    fn read_chart(&mut self) -> Result<Option<StoredChart>, Diagnostic> {
        if let Some(xml) = &mut self.xml {
            return xml.next_chart(&mut self.lines);
        }
        let mut chart = None;
        while let Some(line) = self.lines.next().transpose()? {
            let text = line.text.trim();
            if let Some(cause) = text.strip_prefix(listing::FAILURE) {
                chart = Some(StoredChart { failure: Some(cause.to_owned()), ..StoredChart::default() });
            } else if text == listing::EMPTY {
                chart.get_or_insert_default();
            } else if text.is_empty() && chart.is_some() {
                break;
            } else if text.starts_with('<') && chart.is_none() && !self.has_chart {
                return self.xml.insert(Box::new(XmlFile::new(line))).next_chart(&mut self.lines);
            } else if text.starts_with('{') && chart.is_none() {
                let object = self.with_continuation(line, |next| !next.starts_with('{'), read_json::is_whole);
                return read_json::read(&object).map(Some);
            } else if !text.is_empty() && !is_comment(text) {
                let continues = |next: &str| {
                    !next.trim().is_empty() && !is_comment(next.trim()) && !read_listing::starts_edge(next)
                };
                let row = self.with_continuation(line, continues, |_| false);
                chart.get_or_insert_default().edges.push(read_listing::read_edge(&row)?);
            }
        }
        Ok(chart)
    }

    fn with_continuation(
        &mut self,
        mut first: Source,
        continues: fn(&str) -> bool,
        is_whole: fn(&str) -> bool,
    ) -> Source {
        if is_whole(&first.text) {
            return first;
        }
        while let Some(Ok(next)) = self.lines.next_if(|next| next.as_ref().is_ok_and(|next| continues(&next.text))) {
            first.text.extend(["\n", &next.text]);
        }
        first
    }
}

/// Whether a file that starts so holds charts, and not sentences. `None` if it has only comments so far.
fn looks_like_charts(start: &str) -> Option<bool> {
    let mut lines = start.lines().map(str::trim).filter(|line| !line.is_empty());
    let first = lines.find(|&line| !is_comment(line) || line == listing::EMPTY || line.starts_with(listing::FAILURE));
    let signs = ["<?xml", "<ucp-", "{\"format\"", "# "];
    first.map(|line| line == "{" || signs.iter().any(|sign| line.starts_with(sign)) || read_listing::starts_edge(line))
}

/// `#1` may start a line inside an edge, so a comment needs a space after its sign.
fn is_comment(line: &str) -> bool {
    line == "#" || line.starts_with("# ")
}
