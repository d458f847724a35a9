//! Grammars in UCP2's Lisp syntax, as the text of `defrule`s.
//!
//! Every line keeps its number, so what the rule parser and the traces say holds of the original too.

mod forms;
mod rewrite;
mod spellings;

use std::path::{Path, PathBuf};

use forms::Piece;
use spellings::Spellings;

use crate::grammar::Grammar;
use crate::source::{Diagnostic, Error, Files, Source};

/// The files of a grammar that are in UCP2's syntax, the main one first.
pub struct Ucp2<'a> {
    reader: &'a Files<'a>,
    files: Vec<(PathBuf, Source, Vec<Piece>)>,
    /// The files that they load and that are not, or that cannot be read.
    pub others: Vec<PathBuf>,
    spellings: Spellings,
}

/// A rule file never starts with a parenthesis.
pub fn is_ucp2(source: &Source) -> bool {
    let mut lines = source.text.lines().map(str::trim_start);
    lines.find(|line| line.starts_with("#|") || !(line.is_empty() || line.starts_with([';', '#']))).is_some_and(
        |line| {
            line.starts_with('(')
                || (line.starts_with("#|") && source.text.contains("|#") && source.text.contains("#u"))
        },
    )
}

fn beside(file: &Path, name: &str) -> PathBuf {
    file.parent().unwrap_or(Path::new("")).join(name)
}

impl<'a> Ucp2<'a> {
    /// Follows the `load`s of `main`. Atoms take their spelling from the table `codes`.
    pub fn read(path: &Path, main: Source, codes: &Source, reader: &'a Files<'a>) -> Result<Ucp2<'a>, Error> {
        let mut grammar = Ucp2 { reader, files: Vec::new(), others: Vec::new(), spellings: Spellings::of_table(codes) };
        let (mut pending, mut errors) = (vec![(path.to_owned(), Some(main))], Vec::new());
        while let Some((path, source)) = pending.pop() {
            if grammar.position(&path).is_some() {
                continue;
            }
            let Some(source) = source.or_else(|| reader.source(&path).ok().filter(is_ucp2)) else {
                grammar.others.push(path);
                continue;
            };
            let pieces = forms::read(&source, &mut errors);
            pending.extend(pieces.iter().rev().filter_map(Piece::loaded).map(|name| (beside(&path, name), None)));
            grammar.files.push((path, source, pieces));
        }
        grammar.spellings.learn(grammar.files.iter().map(|(_, source, pieces)| (source, &pieces[..])));
        Error::check(errors).map(|()| grammar)
    }

    fn position(&self, path: &Path) -> Option<usize> {
        let wanted = self.reader.identity(path);
        self.files.iter().position(|file| self.reader.identity(&file.0) == wanted)
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(|file| file.0.as_path())
    }

    /// The text of each file. With `names`, a `load` uses the one of its file.
    pub fn translate(&self, names: Option<&[String]>, warnings: &mut Vec<Diagnostic>) -> Vec<String> {
        let texts = self.files.iter().enumerate().map(|(index, (path, source, pieces))| {
            let rename = |name: &str| Some(names?[self.position(&beside(path, name))?].clone());
            let text = rewrite::rewrite(source, pieces, &self.spellings, &rename, warnings);
            format!("{}\n{}", text.trim_end(), if index == 0 { "\nfoldcase on\n" } else { "" })
        });
        texts.collect()
    }

    pub fn load(&self, codes: Source) -> Result<Grammar, Error> {
        let mut warnings = Vec::new();
        let texts = self.translate(None, &mut warnings);
        let read = |path: &Path| match self.position(path) {
            Some(index) => Ok(Source::new(self.files[index].1.name.clone(), texts[index].as_str())),
            None => self.reader.source(path),
        };
        let main = &self.files[0].0;
        let mut grammar = Grammar::from_sources(self.reader, &read, main, read(main)?, codes)?;
        grammar.warnings = warnings;
        grammar.original_sources = self.files.iter().map(|(_, source, _)| source.clone()).collect();
        Ok(grammar)
    }
}
