//! Finds the cases of a folder, and the language that they are for.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use serde::Deserialize;

use crate::language::LanguageOptions;
use crate::source::{Diagnostic, Error, Files, error_at_value, folder_entries, read_versioned_toml};

const SETTINGS_FILE: &str = "ucp-test.toml";
/// Version 2 added `language`, and version 3 `lines`.
const VERSION: u64 = 3;
const INPUTS: [&str; 3] = ["input", "text", "conllu"];
/// These are cases only if a reference stands beside them, so that a corpus can have a README.
const DOCUMENTS: [&str; 7] = ["md", "html", "tex", "docx", "odt", "txt", "stream"];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Settings {
    #[serde(rename = "version")]
    _version: u64,
    language: Option<PathBuf>,
    grammar: Option<PathBuf>,
    codes: Option<PathBuf>,
    #[serde(default)]
    lexicon: Vec<PathBuf>,
    tags: Option<PathBuf>,
    #[serde(default)]
    lines: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Chart,
    Errors,
    Trees,
}

const KINDS: [Kind; 3] = [Kind::Chart, Kind::Errors, Kind::Trees];

impl Kind {
    pub fn extension(self) -> &'static str {
        match self {
            Kind::Chart => "chart",
            Kind::Errors => "errors",
            Kind::Trees => "trees",
        }
    }
}

/// An input, and the file of what it should give.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Case {
    /// The sentences.
    pub input: PathBuf,
    /// A `.chart`, `.errors` or `.trees` file, which may be missing yet.
    pub reference: PathBuf,
    pub(super) kind: Kind,
    /// Another input with the same reference.
    pub(super) rival: Option<PathBuf>,
}

impl Case {
    pub(crate) fn of_trees(input: &Path) -> Case {
        Case::new(input, Kind::Trees)
    }

    fn new(input: &Path, kind: Kind) -> Case {
        Case { input: input.to_owned(), reference: input.with_extension(kind.extension()), kind, rival: None }
    }
}

/// The cases of one folder, as `ucp test` runs them.
///
/// ```
/// use ucp::{Encoding, Files, Input, Language, LanguageOptions, Reference, Style, Suite};
///
/// let suite = &Suite::find("corpora/agreement")?[0];
/// let files = Files::on_disk();
/// let language = Language::load_with(&suite.language_options(&LanguageOptions::default(), &files)?, &files)?;
/// let (case, reader, mut parser) = (&suite.cases[0], language.reader(), language.parser());
/// let mut reference = Reference::open(case, Encoding::default(), Style::Plain)?;
/// for unit in reader.read(Input::open(&case.input)?)? {
///     reference.compare(&case.result_of(parser.parse(&reader.sentence(unit?)?)?, &language))?;
/// }
/// assert_eq!(reference.finish()?, None);
/// # Ok::<(), ucp::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Suite {
    /// The folder.
    pub folder: PathBuf,
    /// In the order of their names.
    pub cases: Vec<Case>,
    /// One for each reference in the folder that has no input.
    pub warnings: Vec<Diagnostic>,
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own == extension)
}

/// One case for each reference that exists, or else one for the reference that should.
fn cases_of(input: &Path) -> Vec<Case> {
    let case = |kind| Case::new(input, kind);
    let stored = || KINDS.into_iter().map(case).filter(|case| case.reference.exists()).collect::<Vec<_>>();
    if INPUTS.iter().any(|extension| has_extension(input, extension)) {
        let first = if has_extension(input, "input") { Kind::Chart } else { Kind::Errors };
        return Some(stored()).filter(|stored| !stored.is_empty()).unwrap_or_else(|| vec![case(first)]);
    }
    // Notes on `x.input` may be called `x.md`.
    let has_own_input = || INPUTS.iter().any(|extension| input.with_extension(extension).exists());
    if DOCUMENTS.iter().any(|extension| has_extension(input, extension)) && !has_own_input() {
        stored()
    } else {
        Vec::new()
    }
}

fn is_unused_reference(path: &Path, cases: &[Case]) -> bool {
    KINDS.iter().any(|kind| has_extension(path, kind.extension()))
        && cases.iter().all(|case| case.input.file_stem() != path.file_stem())
}

/// Leaves one case for each reference. Two inputs with one stem would share theirs, at the latest after an update.
fn with_rivals_merged(all: impl Iterator<Item = Case>) -> Vec<Case> {
    let (mut cases, mut first_cases) = (Vec::<Case>::new(), FxHashMap::default());
    for case in all {
        let first = *first_cases.entry(case.input.with_extension("")).or_insert(cases.len());
        match cases.get_mut(first..).unwrap_or_default() {
            [first, ..] if first.input != case.input => first.rival = Some(case.input),
            own if own.iter().any(|known| known.reference == case.reference) => {}
            _ => cases.push(case),
        }
    }
    cases
}

impl Suite {
    /// The suites of a folder and of all folders under it. Finding none is an error.
    pub fn find(top: impl AsRef<Path>) -> Result<Vec<Suite>, Error> {
        let mut suites = Vec::new();
        let mut pending = vec![top.as_ref().to_owned()];
        while let Some(folder) = pending.pop() {
            let paths = folder_entries(&folder)?;
            pending.extend(paths.iter().rev().filter(|path| path.is_dir() && !path.is_symlink()).cloned());
            let cases = with_rivals_merged(paths.iter().flat_map(|input| cases_of(input)));
            if !cases.is_empty() {
                let unused = paths.iter().filter(|path| is_unused_reference(path, &cases));
                let messages =
                    unused.map(|path| format!("{} has no input beside it, and is not tested", path.display()));
                let warnings = messages.map(|message| Diagnostic::error(message).into_warning()).collect();
                suites.push(Suite { folder, cases, warnings });
            }
        }
        if suites.is_empty() {
            let message = format!("there is no `.input`, `.text` or `.conllu` file under {}", top.as_ref().display());
            return Err(Diagnostic::error(message).into());
        }
        Ok(suites)
    }

    /// Gives each input a case for its best trees, if it has none.
    pub fn with_trees(self) -> Suite {
        let trees = |case: &Case| Case { rival: case.rival.clone(), ..Case::new(&case.input, Kind::Trees) };
        let own_cases = self.cases.chunk_by(|one, other| one.input == other.input);
        let cases = with_rivals_merged(own_cases.flat_map(|own| own.iter().cloned().chain([trees(&own[0])])));
        Suite { cases, ..self }
    }

    /// Whether the nearest `ucp-test.toml` says that each line is one sentence.
    pub fn reads_lines(&self, files: &Files<'_>) -> Result<bool, Error> {
        let Some(path) = self.folder.ancestors().map(|folder| folder.join(SETTINGS_FILE)).find(|path| path.exists())
        else {
            return Ok(false);
        };
        Ok(read_versioned_toml::<Settings>(&files.source(&path)?, VERSION)?.lines)
    }

    /// The language of the nearest folder that has or names one, with whatever `given` sets in its place.
    ///
    /// The installed lexicon is never used, since references must hold on every machine.
    pub fn language_options(&self, given: &LanguageOptions, files: &Files<'_>) -> Result<LanguageOptions, Error> {
        let mut options = LanguageOptions { skip_installed_lexicon: true, ..given.clone() };
        let Some(own) = self.own_options(given, files)? else {
            if given.file.is_some() || given.grammar.is_some() {
                return Ok(options);
            }
            let hint =
                format!("pass `-g FILE`, or write `version = 1` and `grammar = \"FILE\"` in its {SETTINGS_FILE}");
            return Err(Diagnostic::error(format!("no grammar was found for {}", self.folder.display()))
                .hint(hint)
                .into());
        };
        if given.file.is_none() && given.grammar.is_none() {
            options.grammar = own.grammar;
            options.grammar_options.codes = options.grammar_options.codes.or(own.grammar_options.codes);
        }
        options.file = options.file.or(own.file);
        options.tags = options.tags.or(own.tags);
        options.lexicons.extend(own.lexicons);
        Ok(options)
    }

    fn own_options(&self, given: &LanguageOptions, files: &Files<'_>) -> Result<Option<LanguageOptions>, Diagnostic> {
        for folder in self.folder.ancestors() {
            let folder = if folder == Path::new("") { Path::new(".") } else { folder };
            if folder.join(SETTINGS_FILE).exists() {
                return read_settings(folder, given, files).map(Some);
            }
            let paths = folder_entries(folder).unwrap_or_default();
            let only =
                |extension| match paths.iter().filter(|path| has_extension(path, extension)).collect::<Vec<_>>()[..] {
                    [only] => Some(only.clone()),
                    _ => None,
                };
            if let Some(grammar) = only("grm") {
                let mut options = LanguageOptions { grammar: Some(grammar), ..LanguageOptions::default() };
                options.grammar_options.codes = only("codes");
                return Ok(Some(options));
            }
        }
        Ok(None)
    }
}

impl Settings {
    /// The files that nothing in `given` takes the place of.
    fn files_in_use(&self, given: &LanguageOptions) -> impl Iterator<Item = &PathBuf> {
        let has_own_grammar = given.file.is_none() && given.grammar.is_none();
        let single = [
            self.language.as_ref().filter(|path| given.file.is_none() && path.extension().is_some()),
            self.grammar.as_ref().filter(|_| has_own_grammar),
            self.codes.as_ref().filter(|_| has_own_grammar && given.grammar_options.codes.is_none()),
            self.tags.as_ref().filter(|_| given.tags.is_none()),
        ];
        single.into_iter().flatten().chain(&self.lexicon)
    }
}

fn read_settings(folder: &Path, given: &LanguageOptions, files: &Files<'_>) -> Result<LanguageOptions, Diagnostic> {
    let source = files.source(&folder.join(SETTINGS_FILE))?;
    let settings: Settings = read_versioned_toml(&source, VERSION)?;
    if let Some(path) = settings.files_in_use(given).find(|path| !files.exists(&folder.join(path))) {
        let message = format!("there is no file {}", folder.join(path).display());
        let error = error_at_value(&source, &path.display().to_string(), message);
        return Err(error.hint(format!("paths are relative to {SETTINGS_FILE}")));
    }
    let beside = |path: PathBuf| folder.join(path);
    let mut options = LanguageOptions {
        // The built-in language has a name, and no file.
        file: settings.language.map(|path| if path.extension().is_some() { beside(path) } else { path }),
        grammar: settings.grammar.map(beside),
        lexicons: settings.lexicon.into_iter().map(beside).collect(),
        tags: settings.tags.map(beside),
        ..LanguageOptions::default()
    };
    options.grammar_options.codes = settings.codes.map(beside);
    Ok(options)
}
