//! The one layout of rule files and code tables. It changes nothing but white space.

mod rules;
mod table;
mod writer;

use std::path::Path;

use crate::source::{Encoding, Error, Source, StoredForm};

/// The two kinds of file that a grammar is written in.
///
/// ```
/// let text = ucp::GrammarFile::Rules.format("np.grm", "defrule np{advance ,store}")?;
/// assert_eq!(text, "defrule np { advance, store }\n");
/// # Ok::<(), ucp::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum GrammarFile {
    /// A rule file
    Rules,
    /// A code table
    Codes,
}

impl GrammarFile {
    /// The kind that the extension `.grm` or `.codes` stands for.
    pub fn of(path: impl AsRef<Path>) -> Option<GrammarFile> {
        match path.as_ref().extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "grm" => Some(GrammarFile::Rules),
            "codes" => Some(GrammarFile::Codes),
            _ => None,
        }
    }

    /// Lays out a file's text, and keeps its comments and line ends. Fails if it has a syntax error.
    ///
    /// `name` is what diagnostics call it.
    pub fn format(self, name: &str, text: &str) -> Result<String, Error> {
        let (form, text) = StoredForm::of_text(text);
        Ok(String::from_utf8(form.store(&self.lay_out(name, text)?)).expect("a string is stored as UTF-8"))
    }

    /// As [`format`](GrammarFile::format), and keeps the encoding too.
    pub fn format_bytes(self, name: &str, bytes: &[u8], encoding: Encoding) -> Result<Vec<u8>, Error> {
        let (form, text) = StoredForm::read(name, bytes, encoding)?;
        Ok(form.store(&self.lay_out(name, text)?))
    }

    fn lay_out(self, name: &str, text: String) -> Result<String, Error> {
        let source = Source::new(name, text);
        match self {
            GrammarFile::Rules => rules::format(&source),
            GrammarFile::Codes => table::format(&source),
        }
    }
}

/// In columns, so an accent that is stored apart from its letter adds nothing.
fn width(text: &str) -> usize {
    text.chars().filter(|&character| !unicode_normalization::char::is_combining_mark(character)).count()
}
