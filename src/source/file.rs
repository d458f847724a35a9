//! Source texts and spans of them.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::{Diagnostic, Location, TextReader};

/// The same for all paths to one file.
pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// A decoded file, or the part of a streamed file that holds one sentence.
#[derive(Clone, Debug)]
pub struct Source {
    pub name: Arc<str>,
    pub text: String,
    /// Where `text` starts in its file, from 1.
    pub first_line: usize,
    pub first_column: usize,
    line_starts: OnceLock<Vec<usize>>,
}

impl Source {
    pub fn new(name: impl Into<Arc<str>>, text: impl Into<String>) -> Source {
        Source { name: name.into(), text: text.into(), first_line: 1, first_column: 1, line_starts: OnceLock::new() }
    }

    /// Text from a program, made as regular as that of a file.
    pub fn from_text(name: &str, text: &str) -> Source {
        Source::new(name, super::decode::normalize(text))
    }

    pub fn starting_at(self, first_line: usize, first_column: usize) -> Source {
        Source { first_line, first_column, ..self }
    }

    pub fn read(path: &Path) -> Result<Source, Diagnostic> {
        let name = path.display().to_string();
        match std::fs::File::open(path).and_then(|file| TextReader::new(file).read_to_end()) {
            Ok(text) => Ok(Source::new(name, text)),
            Err(error) => Err(Diagnostic::io("read", name, &error)),
        }
    }

    /// The lines, each with its offset.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        self.line_starts().iter().copied().zip(self.text.split('\n'))
    }

    fn line_starts(&self) -> &[usize] {
        let after_newlines = self.text.match_indices('\n').map(|(at, _)| at + 1);
        self.line_starts.get_or_init(|| std::iter::once(0).chain(after_newlines).collect())
    }

    pub fn line_of(&self, offset: usize) -> usize {
        self.first_line + self.line_starts().partition_point(|&start| start <= offset) - 1
    }

    pub fn locate(&self, range: Range<usize>) -> Location {
        let line = self.line_of(range.start);
        let line_start = self.line_starts()[line - self.first_line];
        let line_end = self.line_starts().get(line - self.first_line + 1).map_or(self.text.len(), |next| next - 1);
        let indent = if line == self.first_line { self.first_column - 1 } else { 0 };
        let marked = range.start - line_start..range.end.min(line_end) - line_start;
        Location::new(self.name.clone(), line, indent, &self.text[line_start..line_end], marked)
    }

    pub fn newer_version(&self, version: u64, newest_known: u64) -> Diagnostic {
        Diagnostic::newer_version(&self.name, version, newest_known).at(self.locate(0..0))
    }

    pub fn error(&self, range: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.locate(range))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(u32);

/// A range of bytes in one of a grammar's files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    start: u32,
    end: u32,
}

impl Span {
    pub fn new(file: FileId, range: Range<usize>) -> Span {
        Span { file, start: range.start as u32, end: range.end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The files of a grammar.
#[derive(Debug, Default)]
pub struct Sources(Vec<Source>);

impl Sources {
    pub fn add(&mut self, source: Source) -> FileId {
        self.0.push(source);
        FileId(self.0.len() as u32 - 1)
    }

    pub fn get(&self, file: FileId) -> &Source {
        &self.0[file.0 as usize]
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|source| &*source.name)
    }

    pub fn line(&self, span: Span) -> usize {
        self.get(span.file).line_of(span.start as usize)
    }

    /// `file:line`.
    pub fn place(&self, span: Span) -> String {
        format!("{}:{}", self.get(span.file).name, self.line(span))
    }

    pub fn locate(&self, span: Span) -> Location {
        self.get(span.file).locate(span.range())
    }

    pub fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.get(span.file).error(span.range(), message)
    }
}
