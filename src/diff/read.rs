//! Reads the charts of a file one at a time, whichever program wrote it.

use std::collections::BTreeMap;
use std::iter::Peekable;
use std::sync::Arc;

use super::graph::Graph;
use super::pairing::Key;
use super::read_xml::XmlFile;
use super::{read_json, read_listing};
use crate::analysis::SentenceAnalysis;
use crate::document::Markup;
use crate::engine::Chart;
use crate::forest::Count;
use crate::report::{Format, infallible, json, listing};
use crate::source::{Diagnostic, Error, Input, Lines, Source, printable};

/// The comments in which a listing that `ucp test` wrote has the text of its sentence, and its best analysis.
const TEXT_COMMENT: &str = "# ucp-text: ";
const BEST_COMMENT: &str = "# ucp-best: ";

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
    /// The releases before it was added, and other programs, wrote none.
    pub(crate) best: Option<SentenceAnalysis>,
    pub(crate) text: Option<String>,
}

impl StoredChart {
    /// A parser's chart, as its listing would be read, and with its number of derivations and its best analysis.
    pub fn of(chart: Chart<'_>) -> Result<StoredChart, Error> {
        let listed = StoredChart::from_listing(&chart.display(Format::Chart).to_string())?;
        Ok(StoredChart { derivations: Some(chart.count()), best: Some(chart.best_analysis()), ..listed })
    }

    /// A chart's listing, after comments with its text and, for a weighted grammar, its best analysis.
    pub(crate) fn listing_with_comments(chart: Chart<'_>) -> String {
        let mut listing = format!("{TEXT_COMMENT}{}\n", printable(&chart.sentence.text));
        if chart.grammar.is_weighted {
            listing.push_str(BEST_COMMENT);
            infallible(json::write_best(&mut listing, chart));
        }
        listing + &chart.display(Format::Chart).to_string()
    }

    /// What tells its sentence from others, the surest first. A sentence that was not parsed has nothing.
    pub(crate) fn keys(&self) -> Vec<Key> {
        let text = self.text.as_ref().or(self.best.as_ref().map(|best| &best.text));
        let mut first_edges = BTreeMap::new();
        for edge in self.edges.iter().filter(|edge| edge.action.is_none()) {
            let first = first_edges.entry(edge.start).or_insert(edge);
            *first = std::cmp::min_by_key(*first, edge, |edge| (edge.stop, edge.number));
        }
        let lemma =
            |edge: &StoredEdge| edge.features.atom_of(&["lem", "word", "char"]).unwrap_or_default().to_lowercase();
        let lemmas = self.failure.is_none().then(|| Key::Lemmas(first_edges.into_values().map(lemma).collect()));
        text.map(|text| Key::Text(printable(text).trim().to_owned())).into_iter().chain(lemmas).collect()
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
    /// Edges are not needed, so JSON without them will do.
    wants_only_best: bool,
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
        ChartFile { name, lines: lines.peekable(), has_chart: false, wants_only_best: false, xml: None }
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

    /// The next sentence's best analysis, which is `None` if it was not parsed. Fails if the chart was stored without one.
    pub(crate) fn next_analysis(&mut self) -> Result<Option<Option<SentenceAnalysis>>, Error> {
        self.wants_only_best = true;
        let line = self.lines.peek().and_then(|line| line.as_ref().ok()).map_or(1, |line| line.first_line);
        match self.next_chart()? {
            Some(StoredChart { best: None, failure: None, .. }) => {
                let error = Diagnostic::error(format!("the chart at {}:{line} has no best analysis", self.name));
                Err(error.hint("write it again with `ucp parse --format best`, `json` or `xml`").into())
            }
            chart => Ok(chart.map(|chart| chart.best)),
        }
    }

    /// The `source` elements of an XML export.
    pub(crate) fn into_sources(self) -> String {
        self.xml.map(|xml| xml.sources).unwrap_or_default()
    }

    fn read_chart(&mut self) -> Result<Option<StoredChart>, Diagnostic> {
        if let Some(xml) = &mut self.xml {
            return xml.next_chart(&mut self.lines);
        }
        let (mut chart, mut commented) = (None, StoredChart::default());
        while let Some(line) = self.lines.next().transpose()? {
            let text = line.text.trim();
            if let Some(cause) = text.strip_prefix(listing::FAILURE) {
                chart = Some(StoredChart { failure: Some(cause.to_owned()), ..StoredChart::default() });
            } else if let Some(sentence) = text.strip_prefix(TEXT_COMMENT).filter(|_| chart.is_none()) {
                commented.text = Some(sentence.to_owned());
            } else if let Some(object) = text.strip_prefix(BEST_COMMENT) {
                let column = line.text.len() - object.len() + 1;
                let object = Source::new(line.name.clone(), object).starting_at(line.first_line, column);
                commented.best = read_json::read(&object, true)?.best;
            } else if text == listing::EMPTY {
                chart.get_or_insert_default();
            } else if text.is_empty() && chart.is_some() {
                break;
            } else if text.starts_with('<') && chart.is_none() && !self.has_chart {
                return self.xml.insert(Box::new(XmlFile::new(line))).next_chart(&mut self.lines);
            } else if text.starts_with('{') && chart.is_none() {
                let object = self.with_continuation(line, |next| !next.starts_with('{'), read_json::is_whole);
                return read_json::read(&object, self.wants_only_best).map(Some);
            } else if !text.is_empty() && !is_comment(text) {
                let continues = |next: &str| {
                    !next.trim().is_empty() && !is_comment(next.trim()) && !read_listing::starts_edge(next)
                };
                let row = self.with_continuation(line, continues, |_| false);
                chart.get_or_insert_default().edges.push(read_listing::read_edge(&row)?);
            }
        }
        Ok(chart.map(|chart| StoredChart { text: commented.text, best: commented.best, ..chart }))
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
