//! Checks texts and files.

use std::path::PathBuf;

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use ucp::{Caution, Checked, Encoding, Finding, Input, Language, Markup, Reader};

use crate::errors::{Kind, choice, diagnostics, location};
use crate::grammar::Grammar;
use crate::threads;

#[pyclass(frozen)]
pub struct Checker {
    settings: Settings,
    /// For one text at a time, since it remembers the words that it has looked up.
    own: std::sync::Mutex<ucp::Checker>,
}

struct Settings {
    language: Language,
    reader: Reader,
    disabled: Vec<String>,
    enabled: Vec<String>,
    caution: Caution,
}

impl Settings {
    fn checker(&self, markup: Option<Markup>) -> Result<ucp::Checker, ucp::Error> {
        let reader = markup.into_iter().fold(self.reader.clone(), Reader::with_markup);
        let mut checker = ucp::Checker::new(&self.language).with_reader(reader).with_caution(self.caution);
        self.enabled.iter().try_for_each(|code| checker.enable(code))?;
        self.disabled.iter().try_for_each(|code| checker.disable(code)).map(|()| checker)
    }
}

/// The findings, and what else there is to tell.
type Outcome<'py> = (Vec<Bound<'py, PyAny>>, Vec<Bound<'py, PyAny>>);

fn outcome(py: Python<'_>, checked: Result<Checked, ucp::Error>) -> PyResult<Outcome<'_>> {
    let checked = checked.map_err(|error| Kind::Input.raise(error))?;
    let convert = |it: Finding| {
        let edits_of = |suggestion: &String| {
            let edits = it.edits(suggestion).unwrap_or_default().into_iter();
            edits.map(|(place, text)| Ok((location(py, &place)?, text))).collect::<PyResult<Vec<_>>>()
        };
        let edits: Vec<_> = it.suggestions.iter().map(edits_of).collect::<PyResult<_>>()?;
        let (place, confidence) = (location(py, &it.location)?, it.confidence());
        (it.code, it.message, it.words, it.sentence, it.suggestions, place, confidence, edits).into_bound_py_any(py)
    };
    Ok((checked.findings.into_iter().map(convert).collect::<PyResult<_>>()?, diagnostics(py, &checked.diagnostics)?))
}

impl Checker {
    fn with_own<T: Send>(&self, py: Python<'_>, work: impl FnOnce(&mut ucp::Checker) -> T + Send) -> T {
        py.detach(|| work(&mut self.own.lock().unwrap_or_else(std::sync::PoisonError::into_inner)))
    }
}

#[pymethods]
impl Checker {
    #[new]
    fn new(
        grammar: &Grammar,
        disabled: Vec<String>,
        enabled: Vec<String>,
        caution: &str,
        all_languages: bool,
    ) -> PyResult<Checker> {
        let caution =
            caution.parse().map_err(|it: ucp::Error| PyValueError::new_err(format!("caution: {}", it.message())))?;
        let reader = if all_languages { grammar.0.reader().with_all_languages() } else { grammar.0.reader() };
        let settings = Settings { language: grammar.0.clone(), reader, disabled, enabled, caution };
        let own = settings.checker(None).map_err(|error| Kind::Input.raise(error))?;
        Ok(Checker { settings, own: own.into() })
    }

    fn check<'py>(&self, py: Python<'py>, text: &str, markup: &str) -> PyResult<Outcome<'py>> {
        let markup: Markup = choice("markup", markup)?;
        outcome(py, self.with_own(py, |checker| checker.check_text(text, markup)))
    }

    fn check_file<'py>(
        &self,
        py: Python<'py>,
        path: PathBuf,
        markup: Option<&str>,
        encoding: Option<&str>,
    ) -> PyResult<Outcome<'py>> {
        let markup: Option<Markup> = markup.map(|name| choice("markup", name)).transpose()?;
        let checked = self.with_own(py, |own| {
            let input = Input::open(path)?.with_encoding(encoding.map_or(Ok(Encoding::default()), str::parse)?);
            if markup.is_some() { self.settings.checker(markup)?.check(input) } else { own.check(input) }
        });
        outcome(py, checked)
    }

    fn fix(&self, py: Python<'_>, text: &str, markup: &str) -> PyResult<String> {
        let markup: Markup = choice("markup", markup)?;
        // The text is decoded already, whatever it declares.
        let fixed = py
            .detach(|| self.settings.checker(Some(markup))?.fix("<text>", text.as_bytes(), "utf-8".parse()?, |_| true));
        Ok(String::from_utf8_lossy(&fixed.map_err(|error| Kind::Input.raise(error))?.bytes).into_owned())
    }

    fn check_many<'py>(
        &self,
        py: Python<'py>,
        texts: Vec<String>,
        markup: &str,
        threads: Option<usize>,
    ) -> PyResult<Vec<Outcome<'py>>> {
        let markup: Markup = choice("markup", markup)?;
        let new = || self.settings.checker(None).expect("the first checker took these codes");
        let all = threads::map(py, &texts, threads, new, |checker, text| checker.check_text(text, markup))?;
        let or_diagnostics = |checked: Result<Checked, ucp::Error>| match checked {
            Err(error) => Ok((Vec::new(), diagnostics(py, error.diagnostics())?)),
            checked => outcome(py, checked),
        };
        all.into_iter().map(or_diagnostics).collect()
    }
}
