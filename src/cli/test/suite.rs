//! Finds the cases of a folder, and the grammar that they are for.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::cli::options::GrammarFiles;
use crate::source::{Diagnostic, Error, Source};

const SETTINGS_FILE: &str = "ucp-test.toml";
const VERSION: u32 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Settings {
    version: u32,
    grammar: Option<PathBuf>,
    codes: Option<PathBuf>,
    #[serde(default)]
    lexicon: Vec<PathBuf>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Chart,
    Errors,
}

pub struct Case {
    pub input: PathBuf,
    pub reference: PathBuf,
    pub kind: Kind,
}

pub struct Setup {
    pub grammar: GrammarFiles,
    pub lexicon: Vec<PathBuf>,
}

/// The cases of one folder.
pub struct Suite {
    folder: PathBuf,
    pub cases: Vec<Case>,
}

fn entries(folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let entries = std::fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = entries.map_err(|error| Diagnostic::io("read", folder.display(), &error))?;
    paths.retain(|path| path.file_name().is_some_and(|name| !name.as_encoded_bytes().starts_with(b".")));
    paths.sort();
    Ok(paths)
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own == extension)
}

fn is_input(path: &Path) -> bool {
    ["input", "text", "conllu"].iter().any(|extension| has_extension(path, extension))
}

pub fn find(top: &Path) -> Result<Vec<Suite>, Error> {
    let mut suites = Vec::new();
    let mut pending = vec![top.to_owned()];
    while let Some(folder) = pending.pop() {
        let paths = entries(&folder)?;
        pending.extend(paths.iter().rev().filter(|path| path.is_dir() && !path.is_symlink()).cloned());
        let cases: Vec<Case> = paths.iter().filter(|path| is_input(path)).flat_map(|input| cases_of(input)).collect();
        if !cases.is_empty() {
            suites.push(Suite { folder, cases });
        }
    }
    Ok(suites)
}

/// One case for each reference that exists, or else one for the reference that should.
fn cases_of(input: &Path) -> Vec<Case> {
    let case = |(kind, extension)| Case { input: input.to_owned(), reference: input.with_extension(extension), kind };
    let kinds = [(Kind::Chart, "chart"), (Kind::Errors, "errors")];
    let stored: Vec<Case> = kinds.into_iter().map(case).filter(|case| case.reference.exists()).collect();
    if stored.is_empty() { vec![case(kinds[usize::from(!has_extension(input, "input"))])] } else { stored }
}

impl Suite {
    /// The grammar of the flags, else that of the nearest folder that has or names one.
    pub fn setup(&self, flags: &GrammarFiles) -> Result<Setup, Error> {
        match self.own_setup() {
            own if flags.grammar.is_none() => own,
            own => Ok(Setup { grammar: flags.clone(), lexicon: own.map(|own| own.lexicon).unwrap_or_default() }),
        }
    }

    fn own_setup(&self) -> Result<Setup, Error> {
        for folder in
            self.folder.ancestors().map(|folder| if folder == Path::new("") { Path::new(".") } else { folder })
        {
            if folder.join(SETTINGS_FILE).exists() {
                return read_settings(folder);
            }
            let paths = entries(folder).unwrap_or_default();
            let only =
                |extension| match paths.iter().filter(|path| has_extension(path, extension)).collect::<Vec<_>>()[..] {
                    [only] => Some(only.clone()),
                    _ => None,
                };
            if let Some(grammar) = only("grm") {
                return Ok(Setup {
                    grammar: GrammarFiles { grammar: Some(grammar), codes: only("codes"), ..GrammarFiles::default() },
                    lexicon: Vec::new(),
                });
            }
        }
        let hint = format!("pass `-g FILE`, or write `version = 1` and `grammar = \"FILE\"` in its {SETTINGS_FILE}");
        Err(Diagnostic::error(format!("no grammar was found for {}", self.folder.display())).hint(hint).into())
    }
}

fn read_settings(folder: &Path) -> Result<Setup, Error> {
    let source = Source::read(&folder.join(SETTINGS_FILE))?;
    let settings: Settings =
        toml::from_str(&source.text).map_err(|error| source.error(error.span().unwrap_or(0..0), error.message()))?;
    if settings.version > VERSION {
        return Err(source.newer_version(settings.version.into(), VERSION.into()).into());
    }
    let beside = |path: PathBuf| folder.join(path);
    let grammar = GrammarFiles {
        grammar: settings.grammar.map(beside),
        codes: settings.codes.map(beside),
        ..GrammarFiles::default()
    };
    Ok(Setup { grammar, lexicon: settings.lexicon.into_iter().map(beside).collect() })
}
