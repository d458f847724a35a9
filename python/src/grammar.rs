//! Loads a grammar, with what reads its input.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use pyo3::prelude::*;
use ucp::{Encoding, Error, Files, Language, LanguageOptions};

use crate::errors::{Kind, choice, diagnostics};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Options {
    language: Option<PathBuf>,
    pub grammar: Option<PathBuf>,
    codes: Option<PathBuf>,
    tags: Option<PathBuf>,
    pub start: Option<String>,
    strategy: String,
    lexicons: Vec<PathBuf>,
    word_lists: Vec<PathBuf>,
    rules: Vec<PathBuf>,
    installed_lexicon: bool,
    model: Option<PathBuf>,
    skip_model: bool,
    encoding: Option<String>,
    /// Files that are not on the disk.
    texts: HashMap<PathBuf, String>,
}

impl Options {
    pub fn files(&self) -> Result<Files<'_>, Error> {
        let encoding = self.encoding.as_ref().map_or(Ok(Encoding::default()), |name| name.parse())?;
        let read = |path: &Path| self.texts.get(path).map_or_else(|| std::fs::read(path), |it| Ok(it.clone().into()));
        Ok(if self.texts.is_empty() { Files::on_disk() } else { Files::from_reader(read) }.with_encoding(encoding))
    }
}

#[pyclass(frozen)]
pub struct Grammar(pub Language);

#[pymethods]
impl Grammar {
    #[new]
    fn new(py: Python<'_>, given: Options) -> PyResult<Grammar> {
        let mut options = LanguageOptions::default();
        options.file = given.language.clone();
        options.grammar = given.grammar.clone();
        options.grammar_options.codes = given.codes.clone();
        options.grammar_options.start = given.start.clone();
        options.grammar_options.strategy = choice("strategy", &given.strategy)?;
        options.lexicons = given.lexicons.clone();
        options.word_lists = given.word_lists.clone();
        options.writing_rules = given.rules.clone();
        options.skip_installed_lexicon = !given.installed_lexicon;
        options.model = given.model.clone();
        options.tags = given.tags.clone();
        options.skip_model = given.skip_model;
        let loaded = py.detach(|| Language::load_with(&options, &given.files()?));
        loaded.map(Grammar).map_err(|error| Kind::Grammar.raise(error))
    }

    fn warnings<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        diagnostics(py, self.0.diagnostics())
    }

    fn lint<'py>(&self, py: Python<'py>, from_input: Vec<String>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        diagnostics(py, &self.0.lint(&Vec::from_iter(from_input.iter().map(String::as_str))))
    }
}
