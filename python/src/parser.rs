//! Reads sentences, and does all that runs the engine.

use std::sync::Mutex;

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use ucp::{
    AgendaOrder, Charts, DiffOptions, Format, Input, Language, LogOptions, Purpose, Question, Reader, Stretch, Tracer,
};

use crate::chart::Chart;
use crate::dotted::DottedChart;
use crate::errors::{Kind, choice, diagnostics};
use crate::grammar::Grammar;
use crate::threads;

#[pyclass(frozen)]
pub struct Sentence(pub ucp::Sentence);

#[derive(FromPyObject)]
enum Given<'py> {
    Read(Bound<'py, Sentence>),
    Line(String),
    Words(Vec<String>),
}

/// The same without the GIL.
enum Source<'a> {
    Read(&'a ucp::Sentence),
    Line(&'a str),
    Words(&'a [String]),
}

impl Given<'_> {
    fn source(&self) -> Source<'_> {
        match self {
            Given::Read(sentence) => Source::Read(&sentence.get().0),
            Given::Line(line) => Source::Line(line),
            Given::Words(words) => Source::Words(words),
        }
    }
}

#[derive(FromPyObject)]
enum Span {
    Words(String),
    Vertices(usize, usize),
}

/// The most steps, depth, edges and megabytes. `None` is the default.
#[derive(FromPyObject)]
pub struct Limits(Option<u64>, Option<u32>, Option<u32>, Option<u32>);

impl Limits {
    pub fn or_default(self) -> ucp::Limits {
        let (Limits(steps, depth, edges, memory_mb), mut limits) = (self, ucp::Limits::default());
        limits.steps = steps.unwrap_or(limits.steps);
        limits.depth = depth.unwrap_or(limits.depth);
        limits.edges = edges.unwrap_or(limits.edges);
        limits.memory_mb = memory_mb.unwrap_or(limits.memory_mb);
        limits
    }
}

type Objects<'py> = Vec<Bound<'py, PyAny>>;
type Failure = (Kind, ucp::Error);

fn raise((kind, error): Failure) -> PyErr {
    kind.raise(error)
}

#[pyclass(frozen)]
pub struct Parser {
    language: Language,
    reader: Reader,
    order: AgendaOrder,
    limits: ucp::Limits,
    prunes: bool,
    /// Parsers that no thread is using, with the memory that they have gathered.
    idle: Mutex<Vec<ucp::Parser<'static>>>,
}

impl Parser {
    fn engine(&self) -> ucp::Parser<'static> {
        let parser = self.language.parser().with_agenda(self.order).with_limits(self.limits);
        if self.prunes { parser } else { parser.without_pruning() }
    }

    fn sentence(&self, source: &Source<'_>) -> Result<ucp::Sentence, Failure> {
        match *source {
            Source::Read(sentence) => Ok(sentence.clone()),
            Source::Line(line) => self.reader.sentence_of_line(line),
            Source::Words(words) => self.reader.sentence_of_words(words),
        }
        .map_err(|error| (Kind::Input, error))
    }

    fn chart(&self, engine: &mut ucp::Parser<'static>, source: &Source<'_>) -> Result<Chart, Failure> {
        engine.parse_owned(self.sentence(source)?).map(Chart).map_err(|error| (Kind::Parse, error))
    }

    /// The result for each sentence, or its error.
    fn each<'py, Output: IntoPyObject<'py> + Send>(
        &self,
        py: Python<'py>,
        sentences: &[Given<'py>],
        threads: Option<usize>,
        purpose: Purpose,
        work: impl Fn(&mut ucp::Parser<'static>, &Source<'_>) -> Result<Output, Failure> + Sync,
    ) -> PyResult<Objects<'py>> {
        let sources: Vec<_> = sentences.iter().map(Given::source).collect();
        let convert = |result: Result<Output, Failure>| match result {
            Ok(output) => output.into_bound_py_any(py),
            Err((kind, error)) => kind.exception(py, &error),
        };
        threads::map(py, &sources, threads, || self.engine().with_purpose(purpose), work)?
            .into_iter()
            .map(convert)
            .collect()
    }
}

#[pymethods]
impl Parser {
    #[new]
    fn new(grammar: &Grammar, agenda: &str, limits: Limits, prunes: bool) -> PyResult<Parser> {
        let order = match agenda {
            "stack" => AgendaOrder::Stack,
            "queue" => AgendaOrder::Queue,
            _ => return Err(PyValueError::new_err(format!("{agenda:?} is no agenda: choose from stack, queue"))),
        };
        let (language, limits) = (grammar.0.clone(), limits.or_default());
        Ok(Parser { reader: language.reader(), language, order, limits, prunes, idle: Mutex::default() })
    }

    fn read_codes(&self, codes: &str) -> PyResult<Sentence> {
        ucp::Sentence::from_codes(codes).map(Sentence).map_err(|error| Kind::Input.raise(error))
    }

    /// Each sentence or its error, and the warnings.
    fn read_text<'py>(
        &self,
        py: Python<'py>,
        text: &str,
        markup: Option<&str>,
    ) -> PyResult<(Objects<'py>, Objects<'py>)> {
        let markup = markup.map(|name| choice("markup", name)).transpose()?;
        let reader = markup.into_iter().fold(self.language.reader(), Reader::with_markup);
        let units = reader.read(Input::from_text("<text>", text)).map_err(|error| Kind::Input.raise(error))?;
        let warnings = diagnostics(py, units.warnings())?;
        let read: Vec<_> = py.detach(|| units.map(|unit| reader.sentence(unit?)).collect());
        let convert = |result| match result {
            Ok(sentence) => Ok(Bound::new(py, Sentence(sentence))?.into_any()),
            Err(error) => Kind::Input.exception(py, &error),
        };
        Ok((read.into_iter().map(convert).collect::<PyResult<_>>()?, warnings))
    }

    fn parse(&self, py: Python<'_>, sentence: Given<'_>) -> PyResult<Chart> {
        let source = sentence.source();
        let idle = || self.idle.lock().expect("no thread fails with the lock");
        let parsed = py.detach(|| {
            let mut engine = idle().pop().unwrap_or_else(|| self.engine());
            let chart = self.chart(&mut engine, &source);
            idle().push(engine);
            chart
        });
        parsed.map_err(raise)
    }

    /// Each chart or its error.
    fn parse_many<'py>(
        &self,
        py: Python<'py>,
        sentences: Vec<Given<'py>>,
        threads: Option<usize>,
    ) -> PyResult<Objects<'py>> {
        self.each(py, &sentences, threads, Purpose::Chart, |engine, source| self.chart(engine, source))
    }

    /// The same, with charts that are good only for their trees.
    fn parse_for_trees<'py>(&self, py: Python<'py>, sentences: Vec<Given<'py>>) -> PyResult<Objects<'py>> {
        self.each(py, &sentences, None, Purpose::Trees, |engine, source| self.chart(engine, source))
    }

    /// Each count as it is printed, or its error.
    fn count_many<'py>(
        &self,
        py: Python<'py>,
        sentences: Vec<Given<'py>>,
        threads: Option<usize>,
    ) -> PyResult<Objects<'py>> {
        self.each(py, &sentences, threads, Purpose::Count, |engine, source| {
            let sentence = self.sentence(source)?;
            let chart = engine.parse(&sentence).map_err(|error| (Kind::Parse, error))?;
            Ok(chart.display(Format::Count).to_string())
        })
    }

    /// The log, and the warnings with what stopped the parse if anything did.
    fn trace<'py>(
        &self,
        py: Python<'py>,
        sentence: Given<'py>,
        events: Option<Vec<String>>,
        rules: Vec<String>,
        span: Option<(u32, u32)>,
        format: &str,
    ) -> PyResult<(String, Objects<'py>)> {
        let mut options = LogOptions::default();
        options.format = choice("log format", format)?;
        options.rules = rules;
        options.span = span.map(|(start, stop)| start..stop);
        options.events = match events {
            Some(names) => names.iter().map(|name| choice("event", name)).collect::<PyResult<_>>()?,
            None => vec![options.default_event(self.language.grammar())],
        };
        let (sentence, mut log) = (self.sentence(&sentence.source()).map_err(raise)?, Vec::new());
        let traced = py.detach(|| {
            let mut tracer = Tracer::new(self.engine());
            tracer.start_log(&mut log, &options)?;
            let stopped = tracer.parse(sentence).result().err();
            let mut told = tracer.log_warnings();
            told.extend(stopped.iter().flat_map(|error| error.diagnostics()).cloned());
            tracer.finish_log().map(|()| told)
        });
        let told = traced.map_err(|error| Kind::Input.raise(error))?;
        Ok((String::from_utf8_lossy(&log).into_owned(), diagnostics(py, &told)?))
    }

    fn dotted_chart(&self, py: Python<'_>, sentence: Given<'_>, strategy: &str) -> PyResult<DottedChart> {
        let (sentence, strategy) = (self.sentence(&sentence.source()).map_err(raise)?, choice("strategy", strategy)?);
        let chart = py.detach(|| self.engine().dotted_chart(&sentence, strategy));
        let mut chart = chart.map_err(|error| Kind::Grammar.raise(error))?;
        chart.stopped.take().map_or(Ok(DottedChart(chart)), |limit| Err(Kind::Parse.raise(limit.into())))
    }

    /// The answer as text and as JSON.
    fn why(
        &self,
        py: Python<'_>,
        sentence: Given<'_>,
        want: Option<&str>,
        role: Option<&str>,
        error: Option<&str>,
        span: Option<Span>,
    ) -> PyResult<(String, String)> {
        let question = match (want, error) {
            (Some(_), Some(_)) => return Err(PyValueError::new_err("ask for a category or an error, not both")),
            (None, Some(_)) if role.is_some() => return Err(PyValueError::new_err("an error has no role")),
            (Some(category), None) => Question::category(category),
            (None, Some(code)) => Question::error(code),
            (None, None) => Question::default(),
        };
        let question = role.into_iter().fold(question, Question::with_role).over(match span {
            Some(Span::Words(words)) => Stretch::Words(words),
            Some(Span::Vertices(start, stop)) if start <= stop => Stretch::Vertices(start..stop),
            Some(Span::Vertices(..)) => return Err(PyValueError::new_err("the span stops before it starts")),
            None => Stretch::Sentence,
        });
        let sentence = self.sentence(&sentence.source()).map_err(raise)?;
        let answer = py.detach(|| self.engine().why(&sentence, &question));
        answer.map(|answer| (answer.to_string(), answer.to_json())).map_err(|error| Kind::Input.raise(error))
    }

    fn page(&self, py: Python<'_>, sentence: &Sentence) -> PyResult<String> {
        let page = py.detach(|| Charts::of(sentence.0.clone(), self.engine()).page(None, &DiffOptions::default()));
        page.map_err(|error| Kind::Parse.raise(error))
    }
}
