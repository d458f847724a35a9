//! Gives a page its charts one at a time: stored ones, or those of sentences.

use std::ops::RangeInclusive;

use serde_json::{Value, json};

use super::budget::PageBudget;
use super::parsing::{Parsed, Parsing};
use super::{sources, stored};
use crate::check::Finding;
use crate::diff::{ChartFile, StoredChart};
use crate::engine::Parser;
use crate::input::{Reader, Sentence, Unit, Units};
use crate::report::{Format, Printer, xml};
use crate::source::{Diagnostic, Error, Input};

/// The charts of one file, for the [`page`](Charts::page) of `ucp view`. They are read or parsed as it is written.
///
/// ```
/// use ucp::{Charts, DiffOptions, Input, Language};
///
/// let language = Language::swedish()?;
/// let (input, reader) = (Input::from_text("example", "Hon sover. Han läser."), language.reader());
/// let mut charts = Charts::parse(input, &reader, language.parser())?.only(&[2..=2]);
/// let page = charts.page(None, &DiffOptions::default())?;
/// assert!(page.contains("läser") && !page.contains("sover"));
/// # Ok::<(), ucp::Error>(())
/// ```
pub struct Charts<'a> {
    pub(super) name: String,
    origin: Origin<'a>,
    /// The numbers of the sentences to show. None means all.
    pub(super) wanted: Vec<RangeInclusive<u64>>,
    /// The number of the latest sentence that was read, shown or not.
    pub(super) last_number: u64,
    pub(super) budget: PageBudget,
    pub(super) diagnostics: Vec<Diagnostic>,
}

enum Origin<'a> {
    Stored(ChartFile<'a>),
    Text(Box<Text<'a>>),
    /// A chart until it is taken.
    Single(Box<Parsing<'a>>, Option<Box<NumberedChart>>),
    Ended,
}

type Check<'a> = Box<dyn FnMut(Unit) -> Vec<Finding> + 'a>;
type WhyCommand<'a> = Box<dyn Fn(&Unit) -> String + 'a>;

struct Text<'a> {
    parsing: Parsing<'a>,
    reader: &'a Reader,
    units: Units<'a>,
    /// The wanted units. All are cut before the first is parsed, since they share a budget.
    ahead: Option<std::vec::IntoIter<Unit>>,
    check: Option<Check<'a>>,
    why_command: Option<WhyCommand<'a>>,
}

/// One sentence's chart, before it is compared and written.
pub(super) struct NumberedChart {
    pub number: u64,
    /// The start of the command that asks why.
    pub why_command: Option<String>,
    content: Content,
}

enum Content {
    /// A `sentence` element, and the chart that it was read as.
    Written(String, Option<Box<StoredChart>>),
    Parsed(Box<Parsed>),
}

/// What a page has of a sentence.
pub(super) struct Shown {
    /// Its `sentence` element.
    pub xml: String,
    /// Its first words, for the list of sentences.
    pub opening: String,
    pub errors: usize,
    /// The positions of the unknown words.
    pub unknown: Vec<usize>,
    /// Its `answers` element.
    pub answers: Option<String>,
    /// What only a parse can tell.
    pub details: Value,
    /// The budget has cost it edges or tasks.
    pub is_partial: bool,
}

impl<'a> Charts<'a> {
    /// Stored charts, in any form that [`ChartFile`] takes.
    pub fn read(input: Input<'a>) -> Result<Charts<'a>, Error> {
        let name = input.name().to_owned();
        Ok(Charts::new(name, Origin::Stored(ChartFile::new(input)?), Vec::new()))
    }

    /// The charts and tasks of an input's sentences. One that fails is shown as far as it got.
    pub fn parse(input: Input<'a>, reader: &'a Reader, parser: Parser<'a>) -> Result<Charts<'a>, Error> {
        let name = input.name().to_owned();
        let units = reader.read(input)?;
        let warnings = units.warnings().to_vec();
        let text = Text { parsing: Parsing::new(parser), reader, units, ahead: None, check: None, why_command: None };
        Ok(Charts::new(name, Origin::Text(Box::new(text)), warnings))
    }

    /// The chart and the tasks of one sentence, and the answers to why it has or lacks a phrase.
    ///
    /// It is made to be shown at once, so it has a tenth of the default [work for answers](PageBudget::why).
    pub fn of(sentence: Sentence, parser: Parser<'a>) -> Charts<'a> {
        let mut parsing = Parsing::new(parser);
        parsing.why = Some(parsing.parser.another());
        let budget = PageBudget::default();
        let (number, parsed) = (sentence.number, parsing.parse(sentence, None, &budget));
        let diagnostics = parsed.failure.iter().flat_map(|error| error.diagnostics()).cloned().collect();
        let chart = NumberedChart { number, why_command: None, content: Content::Parsed(Box::new(parsed)) };
        let charts =
            Charts::new("ucp".to_owned(), Origin::Single(Box::new(parsing), Some(Box::new(chart))), diagnostics);
        charts.with_budget(PageBudget { why: budget.why / 10, ..budget })
    }

    fn new(name: String, origin: Origin<'a>, diagnostics: Vec<Diagnostic>) -> Charts<'a> {
        Charts { name, origin, wanted: Vec::new(), last_number: 0, budget: PageBudget::default(), diagnostics }
    }

    /// Keeps the sentences with these numbers, which count from 1. The others are not parsed. An empty list keeps all.
    pub fn only(self, sentences: &[RangeInclusive<u64>]) -> Charts<'a> {
        Charts { wanted: sentences.to_vec(), ..self }
    }

    /// Lets the page tell why some words have or lack a category or an error. `parser` works the answers out, and
    /// should be like the first. `command` gives the `ucp why` command line for a sentence, to which the page adds
    /// `--span`, and `--want` or `--error`.
    ///
    /// It changes nothing for stored charts.
    pub fn with_why(mut self, parser: Parser<'a>, command: impl Fn(&Unit) -> String + 'a) -> Charts<'a> {
        if let Origin::Text(text) = &mut self.origin {
            text.parsing.why = Some(parser);
            text.why_command = Some(Box::new(command));
        }
        self
    }

    /// Lets the page mark the findings that `check` gives for each unit, as [`Checker::check_unit`] does. Without
    /// it, the page marks the grammar's errors and says that nothing has judged them.
    ///
    /// It changes only charts that come from [`parse`](Charts::parse).
    ///
    /// [`Checker::check_unit`]: crate::check::Checker::check_unit
    pub fn with_findings(mut self, check: impl FnMut(Unit) -> Vec<Finding> + 'a) -> Charts<'a> {
        if let Origin::Text(text) = &mut self.origin {
            text.check = Some(Box::new(check));
        }
        self
    }

    /// Sets how much the page takes of each parse. Stored charts are shown whole.
    pub fn with_budget(self, budget: PageBudget) -> Charts<'a> {
        Charts { budget, ..self }
    }

    /// What has gone wrong in reading or parsing single sentences, and a warning if some have met the budget.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The next chart that is wanted.
    pub(super) fn next_chart(&mut self) -> Result<Option<NumberedChart>, Error> {
        let is_wanted = |number| self.wanted.is_empty() || self.wanted.iter().any(|range| range.contains(&number));
        let last_wanted = self.wanted.iter().map(|range| *range.end()).max().unwrap_or(u64::MAX);
        match &mut self.origin {
            Origin::Stored(file) => {
                while self.last_number < last_wanted
                    && let Some(mut chart) = file.next_chart()?
                {
                    let xml = chart.xml.take().unwrap_or_else(|| stored::as_xml(&chart));
                    let number = stored::attribute(&xml, "number").and_then(|number| number.parse().ok());
                    self.last_number = number.unwrap_or(self.last_number + 1);
                    if is_wanted(self.last_number) {
                        let content = Content::Written(xml, Some(Box::new(chart)));
                        return Ok(Some(NumberedChart { number: self.last_number, why_command: None, content }));
                    }
                }
                Ok(None)
            }
            Origin::Text(text) => {
                let ahead = text.ahead.get_or_insert_with(|| {
                    let mut units = Vec::new();
                    while self.last_number < last_wanted
                        && let Some(unit) = text.units.next()
                    {
                        match unit {
                            Ok(unit) => {
                                self.last_number = unit.number();
                                units.extend(is_wanted(unit.number()).then_some(unit));
                            }
                            Err(error) => self.diagnostics.extend_from_slice(error.diagnostics()),
                        }
                    }
                    text.parsing.sentences = units.len() as u64;
                    units.into_iter()
                });
                Ok(ahead.next().map(|unit| text.parse(unit, &self.budget, &mut self.diagnostics)))
            }
            Origin::Single(_, chart) => Ok(chart.take().map(|chart| *chart).filter(|chart| is_wanted(chart.number))),
            Origin::Ended => Ok(None),
        }
    }

    pub(super) fn parsing(&mut self) -> Option<&mut Parsing<'a>> {
        match &mut self.origin {
            Origin::Text(text) => Some(&mut text.parsing),
            Origin::Single(parsing, _) => Some(parsing),
            Origin::Stored(_) | Origin::Ended => None,
        }
    }

    fn parsing_of_latest(&mut self) -> &mut Parsing<'a> {
        self.parsing().expect("a parsed chart has a parser")
    }

    /// Whether the budget has room for all edges of the latest chart. A stored one needs none.
    pub(super) fn is_within(&mut self, budget: &PageBudget, chart: &NumberedChart) -> bool {
        let Content::Parsed(parsed) = &chart.content else { return true };
        self.parsing_of_latest().is_within(budget, parsed)
    }

    /// Gives the latest chart the form that is compared. That of a parsed sentence is made only for a diff.
    pub(super) fn take_compared(&mut self, chart: &mut NumberedChart, with_edges: bool) -> Result<StoredChart, Error> {
        let sentence = match &mut chart.content {
            Content::Written(_, Some(stored)) if with_edges => return Ok(std::mem::take(&mut **stored)),
            Content::Written(_, Some(stored)) => {
                let (edges, rest) = (std::mem::take(&mut stored.edges), std::mem::take(&mut **stored));
                stored.edges = edges;
                return Ok(rest);
            }
            Content::Written(xml, None) => xml.clone(),
            Content::Parsed(parsed) => self.parsing_of_latest().bare_xml(parsed, &|_| with_edges),
        };
        let export = format!(r#"<{} version="{}">{sentence}{}"#, xml::ROOT, xml::VERSION, xml::ending());
        Ok(ChartFile::new(Input::from_text("<chart>", &export))?.next_chart()?.unwrap_or_default())
    }

    /// What the page has of the latest chart. `compared` is what [`take_compared`](Self::take_compared) took.
    pub(super) fn show(&mut self, chart: NumberedChart, compared: Option<&StoredChart>, side: Side) -> Shown {
        let budget = self.budget;
        match (chart.content, side) {
            (Content::Written(xml, stored), _) => {
                Shown::of_xml(xml, compared.filter(|it| !it.edges.is_empty()).or(stored.as_deref()))
            }
            (Content::Parsed(parsed), Side::Reference) => {
                let with_edges = compared.is_some_and(|it| !it.edges.is_empty());
                Shown::of_xml(self.parsing_of_latest().bare_xml(&parsed, &|_| with_edges), None)
            }
            (Content::Parsed(parsed), Side::Other) => self.parsing_of_latest().show(*parsed, &budget),
        }
    }

    /// Ends the reading, and gives one element that holds the `source` elements of the export.
    pub(super) fn take_sources(&mut self) -> String {
        let of_grammar = self.parsing().map(|parsing| sources::elements(parsing.parser.grammar()));
        let sources = match std::mem::replace(&mut self.origin, Origin::Ended) {
            Origin::Stored(file) => file.into_sources(),
            _ => of_grammar.unwrap_or_default(),
        };
        format!("<sources>{sources}</sources>")
    }
}

/// Of a reference, a page needs only the words and the edges.
pub(super) enum Side {
    Reference,
    Other,
}

impl Text<'_> {
    fn parse(&mut self, unit: Unit, budget: &PageBudget, diagnostics: &mut Vec<Diagnostic>) -> NumberedChart {
        let (number, why_command) = (unit.number(), self.why_command.as_ref().map(|command| command(&unit)));
        let findings = self.check.as_mut().map(|check| check(unit.clone()));
        let content = match self.reader.sentence(unit) {
            Ok(sentence) => {
                let parsed = self.parsing.parse(sentence, findings, budget);
                diagnostics.extend(parsed.failure.iter().flat_map(|error| error.diagnostics()).cloned());
                Content::Parsed(Box::new(parsed))
            }
            Err(error) => {
                let mut xml = String::new();
                Printer::new(Format::Xml).write_failure(&mut xml, number, &error);
                diagnostics.extend_from_slice(error.diagnostics());
                Content::Written(xml, None)
            }
        };
        NumberedChart { number, why_command, content }
    }
}

impl Shown {
    pub fn of_xml(xml: String, stored: Option<&StoredChart>) -> Shown {
        Shown {
            opening: stored::opening_words(&xml, stored),
            errors: xml.matches("<error ").count(),
            unknown: stored.map_or(Vec::new(), |chart| stored::words_without_edges(&xml, chart)),
            answers: None,
            details: json!({}),
            is_partial: false,
            xml,
        }
    }
}
