//! Gives a page its charts one at a time: stored ones, or those of sentences.

use std::ops::RangeInclusive;

use super::{stored, why};
use crate::diff::{ChartFile, StoredChart};
use crate::engine::Parser;
use crate::input::{Reader, Sentence, Unit, Units};
use crate::report::{Format, Printer, xml};
use crate::source::{Diagnostic, Error, Input};
use crate::trace::Tracer;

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
    diagnostics: Vec<Diagnostic>,
}

enum Origin<'a> {
    Stored(ChartFile<'a>),
    Parsed(Box<Parsing<'a>>),
    /// A chart until it is taken, and the grammar's sources.
    Single(Option<Box<NumberedChart>>, String),
    Ended,
}

struct Parsing<'a> {
    reader: &'a Reader,
    units: Units<'a>,
    tracer: Tracer<'a>,
    sources: String,
    why: Option<Why<'a>>,
}

struct Why<'a> {
    parser: Parser<'a>,
    command: Box<dyn Fn(&Unit) -> String + 'a>,
}

/// One sentence's chart.
pub(super) struct NumberedChart {
    pub number: u64,
    /// Its first words, for the list of sentences.
    pub opening: String,
    pub error_count: usize,
    /// Its `sentence` element.
    pub xml: String,
    /// Its `attempts` element, and the start of the command that tells more. A stored chart has neither.
    pub attempts: Option<String>,
    pub why_command: Option<String>,
    stored: Option<StoredChart>,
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
        let sources = why::sources(parser.grammar());
        let parsing = Parsing { reader, units, sources, tracer: Tracer::new(parser).with_tasks(), why: None };
        Ok(Charts::new(name, Origin::Parsed(Box::new(parsing)), warnings))
    }

    /// The chart and the tasks of one sentence, and the attempts that failed in it.
    pub fn of(sentence: Sentence, parser: Parser<'a>) -> Charts<'a> {
        let (number, sources) = (sentence.number, why::sources(parser.grammar()));
        let attempts = Some(why::attempts(&mut parser.another(), &sentence));
        let (mut tracer, mut xml) = (Tracer::new(parser).with_tasks(), String::new());
        let traced = tracer.parse(sentence);
        traced.write_xml(&mut xml);
        let diagnostics = traced.result().err().map_or(Vec::new(), |error| error.diagnostics().to_vec());
        let chart = NumberedChart { attempts, ..NumberedChart::new(number, xml, None) };
        Charts::new("ucp".to_owned(), Origin::Single(Some(Box::new(chart)), sources), diagnostics)
    }

    fn new(name: String, origin: Origin<'a>, diagnostics: Vec<Diagnostic>) -> Charts<'a> {
        Charts { name, origin, wanted: Vec::new(), last_number: 0, diagnostics }
    }

    /// Keeps the sentences with these numbers, which count from 1. The others are not parsed. An empty list keeps all.
    pub fn only(self, sentences: &[RangeInclusive<u64>]) -> Charts<'a> {
        Charts { wanted: sentences.to_vec(), ..self }
    }

    /// Lets the page tell which attempts failed over any words. `parser` finds them, and should be like the first.
    /// `command` gives the `ucp why` command line for a sentence, to which the page adds `--span` and `--want`.
    ///
    /// It changes nothing for stored charts.
    pub fn with_why(mut self, parser: Parser<'a>, command: impl Fn(&Unit) -> String + 'a) -> Charts<'a> {
        if let Origin::Parsed(parsing) = &mut self.origin {
            parsing.why = Some(Why { parser, command: Box::new(command) });
        }
        self
    }

    /// What has gone wrong in reading or parsing single sentences.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The next chart that is wanted.
    pub(super) fn next_chart(&mut self) -> Result<Option<NumberedChart>, Error> {
        let is_wanted = |number| self.wanted.is_empty() || self.wanted.iter().any(|range| range.contains(&number));
        let last_wanted = self.wanted.iter().map(|range| *range.end()).max().unwrap_or(u64::MAX);
        while self.last_number < last_wanted {
            match &mut self.origin {
                Origin::Stored(file) => {
                    let Some(mut chart) = file.next_chart()? else { break };
                    let xml = chart.xml.take().unwrap_or_else(|| stored::as_xml(&chart));
                    self.last_number = stored::number(&xml).unwrap_or(self.last_number + 1);
                    if is_wanted(self.last_number) {
                        return Ok(Some(NumberedChart::new(self.last_number, xml, Some(chart))));
                    }
                }
                Origin::Parsed(parsing) => match parsing.units.next() {
                    Some(Ok(unit)) => {
                        self.last_number = unit.number();
                        if is_wanted(self.last_number) {
                            return Ok(Some(parsing.parse(unit, &mut self.diagnostics)));
                        }
                    }
                    Some(Err(error)) => self.diagnostics.extend_from_slice(error.diagnostics()),
                    None => break,
                },
                Origin::Single(chart, _) => {
                    return Ok(chart.take().map(|chart| *chart).filter(|chart| is_wanted(chart.number)));
                }
                Origin::Ended => break,
            }
        }
        Ok(None)
    }

    /// Ends the reading, and gives one element that holds the `source` elements of the export.
    pub(super) fn take_sources(&mut self) -> String {
        let sources = match std::mem::replace(&mut self.origin, Origin::Ended) {
            Origin::Stored(file) => file.into_sources(),
            Origin::Parsed(parsing) => parsing.sources,
            Origin::Single(_, sources) => sources,
            Origin::Ended => String::new(),
        };
        format!("<sources>{sources}</sources>")
    }
}

impl Parsing<'_> {
    fn parse(&mut self, unit: Unit, diagnostics: &mut Vec<Diagnostic>) -> NumberedChart {
        let (number, mut xml) = (unit.number(), String::new());
        let why_command = self.why.as_ref().map(|why| (why.command)(&unit));
        let mut attempts = None;
        let failure = match self.reader.sentence(unit) {
            Ok(sentence) => {
                attempts = self.why.as_mut().map(|it| why::attempts(&mut it.parser, &sentence));
                let traced = self.tracer.parse(sentence);
                traced.write_xml(&mut xml);
                traced.result().err()
            }
            Err(error) => {
                Printer::new(Format::Xml).write_failure(&mut xml, number, &error);
                Some(error)
            }
        };
        if let Some(error) = failure {
            diagnostics.extend_from_slice(error.diagnostics());
        }
        NumberedChart { attempts, why_command, ..NumberedChart::new(number, xml, None) }
    }
}

impl NumberedChart {
    fn new(number: u64, xml: String, stored: Option<StoredChart>) -> NumberedChart {
        let error_count = xml.matches("<error ").count();
        NumberedChart {
            number,
            opening: stored::opening_words(&xml, stored.as_ref()),
            error_count,
            xml,
            attempts: None,
            why_command: None,
            stored,
        }
    }

    /// The chart in the form that is compared. That of a parsed sentence is made only now, since only a diff needs it.
    pub fn take_stored(&mut self) -> Result<StoredChart, Error> {
        if let Some(chart) = self.stored.take() {
            return Ok(chart);
        }
        let export = format!(r#"<{} version="{}">{}{}"#, xml::ROOT, xml::VERSION, self.xml, xml::ending());
        Ok(ChartFile::new(Input::from_text("<chart>", &export))?.next_chart()?.unwrap_or_default())
    }
}
