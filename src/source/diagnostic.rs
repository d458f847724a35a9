//! Errors and warnings as data, and their rendering.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};

/// How much of a long line is kept on each side of a fault, in bytes.
const CONTEXT: usize = 200;

/// A place in a file, with enough of its line to show it.
#[derive(Clone, Debug)]
pub struct Location {
    file: Arc<str>,
    line: usize,
    column: usize,
    excerpt: String,
    marked: Range<usize>,
}

impl Location {
    /// `text` is the line without its first `indent` characters, which were not kept.
    pub fn new(file: Arc<str>, line: usize, indent: usize, text: &str, marked: Range<usize>) -> Location {
        let column = indent + text[..marked.start].chars().count() + 1;
        let boundary = |at: usize| (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let start = boundary(marked.start.saturating_sub(CONTEXT));
        let end = boundary(marked.start + CONTEXT);
        let padding = if start == 0 && indent <= CONTEXT { indent } else { 0 };
        let excerpt = " ".repeat(padding) + &text[start..end];
        let marked = padding + marked.start - start..padding + marked.end.min(end) - start;
        Location { file, line, column, excerpt, marked }
    }

    /// The same excerpt, said to stand where `other` does.
    pub fn placed_at(self, other: &Location) -> Location {
        Location { line: other.line, column: other.column, ..self }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// One error or warning: what is wrong, where, and what may help.
///
/// `Display` shows it as a compiler would, with the source line.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Parts>);

#[derive(Clone, Debug)]
struct Parts {
    is_error: bool,
    code: Option<String>,
    message: String,
    location: Option<Location>,
    notes: Vec<String>,
    hints: Vec<String>,
}

impl Diagnostic {
    pub(crate) fn error(message: impl Into<String>) -> Diagnostic {
        let message = message.into();
        Diagnostic(Box::new(Parts {
            is_error: true,
            code: None,
            message,
            location: None,
            notes: Vec::new(),
            hints: Vec::new(),
        }))
    }

    /// `verb` is what could not be done to the file.
    pub(crate) fn io(verb: &str, file: impl fmt::Display, error: &std::io::Error) -> Diagnostic {
        let cause = error.to_string();
        let without_number = cause.split(" (os error").next().unwrap_or(&cause);
        Diagnostic::error(format!("cannot {verb} {file}: {without_number}"))
    }

    /// For a file whose format is newer than this program.
    pub(crate) fn newer_version(file: &str, version: u64, newest_known: u64) -> Diagnostic {
        let message = format!("{file} has format version {version}, and this ucp reads up to {newest_known}");
        Diagnostic::error(message).hint("use a newer ucp")
    }

    pub(crate) fn into_warning(mut self) -> Diagnostic {
        self.0.is_error = false;
        self
    }

    pub(crate) fn with_code(mut self, code: &str) -> Diagnostic {
        self.0.code = Some(code.to_owned());
        self
    }

    pub(crate) fn at(mut self, location: Location) -> Diagnostic {
        self.0.location = Some(location);
        self
    }

    pub(crate) fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.0.notes.push(note.into());
        self
    }

    pub(crate) fn hint(mut self, hint: impl Into<String>) -> Diagnostic {
        self.0.hints.push(hint.into());
        self
    }

    /// Hints at the known name nearest to `name`, if one is near.
    pub(crate) fn suggest<S: AsRef<str>>(self, name: &str, known: impl IntoIterator<Item = S>) -> Diagnostic {
        match nearest_name(name, known) {
            Some(nearest) => self.hint(format!("did you mean `{nearest}`?")),
            None => self,
        }
    }

    /// The cause, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The file, line and column (both from 1), unless the fault has no place.
    pub fn position(&self) -> Option<(&str, usize, usize)> {
        self.0.location.as_ref().map(|at| (&*at.file, at.line, at.column))
    }

    pub(crate) fn render(&self, coloured: bool) -> String {
        let parts = &self.0;
        let level = if parts.is_error { Level::ERROR } else { Level::WARNING };
        let title = parts.code.iter().fold(level.primary_title(&parts.message), |title, code| title.id(code));
        let mut group = annotate_snippets::Group::with_title(title);
        if let Some(at) = &parts.location {
            let mark = AnnotationKind::Primary.span(at.marked.clone());
            let snippet = Snippet::source(&at.excerpt).line_start(at.line).annotation(mark);
            // The renderer counts the column in the excerpt, which is wrong once a line is cut.
            group = if at.excerpt[..at.marked.start].chars().count() + 1 == at.column {
                group.element(snippet.path(&*at.file))
            } else {
                group.element(Origin::path(&*at.file).line(at.line).char_column(at.column)).element(snippet)
            };
        }
        let notes = parts.notes.iter().map(|note| Level::NOTE.message(note));
        let hints = parts.hints.iter().map(|hint| Level::HELP.message(hint));
        let renderer = if coloured { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group.elements(notes).elements(hints)])
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.render(false))
    }
}

/// Why a grammar could not be loaded or a sentence could not be parsed.
///
/// `Display` shows its diagnostics, with their source lines.
#[derive(Clone)]
pub struct Error(Vec<Diagnostic>);

impl Error {
    /// Past this many, more errors only hide the first ones.
    pub(crate) const MOST_SHOWN: usize = 50;

    /// Fails if there is any diagnostic.
    pub(crate) fn check(diagnostics: Vec<Diagnostic>) -> Result<(), Error> {
        if diagnostics.is_empty() { Ok(()) } else { Err(Error(diagnostics)) }
    }

    /// Every fault that was found; at least one.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0
    }

    pub(crate) fn into_warning(self, note: &str) -> Error {
        Error(self.0.into_iter().map(|diagnostic| diagnostic.into_warning().note(note)).collect())
    }

    /// The first fault, in one line.
    pub(crate) fn cause(&self) -> &str {
        self.0[0].message()
    }

    pub(crate) fn render(&self, coloured: bool) -> String {
        let mut shown: Vec<String> = self.0.iter().take(Error::MOST_SHOWN).map(|one| one.render(coloured)).collect();
        if self.0.len() > Error::MOST_SHOWN {
            shown.push(format!("... and {} more", self.0.len() - Error::MOST_SHOWN));
        }
        shown.join("\n\n")
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Error {
        Error(vec![diagnostic])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.render(false))
    }
}

// `unwrap` and `main` print errors with `Debug`, and a reader wants the source line there too.
impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "\n{self}")
    }
}

impl std::error::Error for Error {}

/// The known name that `name` is most likely a misspelling of.
fn nearest_name<S: AsRef<str>>(name: &str, known: impl IntoIterator<Item = S>) -> Option<String> {
    if name.len() > CONTEXT {
        return None;
    }
    let folded = name.to_lowercase();
    let most_edits = (name.chars().count() / 3).max(1);
    let candidates = known.into_iter().filter_map(|known| {
        let known = known.as_ref();
        if known == name || known.len().abs_diff(name.len()) > 2 * most_edits {
            return None;
        }
        let edits = strsim::osa_distance(&folded, &known.to_lowercase());
        (edits <= most_edits).then(|| (edits, known.to_owned()))
    });
    candidates.min().map(|(_, known)| known)
}

/// `1 edge`, `2 edges`.
pub fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
