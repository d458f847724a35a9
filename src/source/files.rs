//! Where the files of a grammar or a language come from.

use std::borrow::Cow;
use std::io;
use std::path::{Component, Path, PathBuf};

use super::{Diagnostic, Encoding, Source, TextReader};
use crate::sorting::Sorting;

type ReadFile<'a> = Box<dyn Fn(&Path) -> io::Result<Cow<'static, [u8]>> + 'a>;

/// Reads rule files, code tables, lexicons and tag mappings: from the disk, or through a function of yours.
///
/// ```
/// use std::io::ErrorKind;
/// use ucp::{Files, Grammar, GrammarOptions};
///
/// let files = Files::from_reader(|path| match path.to_str() {
///     Some("main.grm") => Ok(br#"load "words.grm""#.to_vec()),
///     Some("words.grm") => Ok(b"defrule word { store }".to_vec()),
///     Some("main.codes") => Ok(b":W\nW !word".to_vec()),
///     _ => Err(ErrorKind::NotFound.into()),
/// });
/// let grammar = Grammar::load_with("main.grm", &GrammarOptions::default(), &files)?;
/// assert_eq!(grammar.files().collect::<Vec<_>>(), ["main.grm", "words.grm", "main.codes"]);
/// # Ok::<(), ucp::Error>(())
/// ```
#[derive(Default)]
pub struct Files<'a> {
    /// `None` reads the disk.
    read: Option<ReadFile<'a>>,
    encoding: Encoding,
}

impl<'a> Files<'a> {
    /// The files of the disk.
    pub fn on_disk() -> Files<'static> {
        Files::default()
    }

    /// The files that `read` gives the bytes of. It gets paths with `.` and `..` worked out.
    pub fn from_reader(read: impl Fn(&Path) -> io::Result<Vec<u8>> + 'a) -> Files<'a> {
        Files { read: Some(Box::new(move |path| read(path).map(Cow::Owned))), encoding: Encoding::default() }
    }

    /// For files that are a part of the program, and need not be copied.
    pub(crate) fn embedded(find: fn(&Path) -> Option<&'static str>) -> Files<'static> {
        let read = move |path: &Path| Ok(find(path).ok_or(io::ErrorKind::NotFound)?.as_bytes().into());
        Files { read: Some(Box::new(read)), encoding: Encoding::default() }
    }

    /// Names the encoding of the files that are not UTF-8 and have no byte-order mark.
    pub fn with_encoding(self, encoding: Encoding) -> Files<'a> {
        Files { encoding, ..self }
    }

    pub(crate) fn has_named_encoding(&self) -> bool {
        self.encoding != Encoding::default()
    }

    pub(crate) fn is_disk(&self) -> bool {
        self.read.is_none()
    }

    /// What messages call the file.
    pub(crate) fn name(&self, path: &Path) -> String {
        if self.is_disk() { path.display().to_string() } else { without_dots(path).display().to_string() }
    }

    pub(crate) fn bytes(&self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        self.contents(path).map(Cow::into_owned)
    }

    pub(crate) fn contents(&self, path: &Path) -> Result<Cow<'static, [u8]>, Diagnostic> {
        let bytes = match &self.read {
            Some(read) => read(&without_dots(path)),
            None => std::fs::read(path).map(Cow::Owned),
        };
        bytes.map_err(|error| Diagnostic::io("read", self.name(path), &error))
    }

    pub(crate) fn source(&self, path: &Path) -> Result<Source, Diagnostic> {
        self.decode(path, &self.contents(path)?)
    }

    /// ucp writes files of these kinds itself, always as UTF-8, so a named encoding is only for the others.
    pub(crate) fn decode(&self, path: &Path, bytes: &[u8]) -> Result<Source, Diagnostic> {
        Ok(Source::new(self.name(path), self.text_of(path, bytes)?).composed())
    }

    /// With its accents as they are stored.
    pub(crate) fn stored_text(&self, path: &Path) -> Result<String, Diagnostic> {
        self.text_of(path, &self.contents(path)?)
    }

    fn text_of(&self, path: &Path, bytes: &[u8]) -> Result<String, Diagnostic> {
        let encoding = self.encoding.for_own_formats(bytes);
        if let Some(text) = encoding.as_plain_utf8(bytes) {
            return Ok(text.into_owned());
        }
        let text = TextReader::new(bytes).with_encoding(encoding).read_to_end();
        text.map_err(|error| Diagnostic::io("read", self.name(path), &error))
    }

    pub(crate) fn exists(&self, path: &Path) -> bool {
        if self.is_disk() { path.is_file() } else { self.contents(path).is_ok() }
    }

    /// The same for all paths to one file.
    pub(crate) fn identity(&self, path: &Path) -> PathBuf {
        if self.is_disk() { path.canonicalize().unwrap_or_else(|_| path.to_owned()) } else { without_dots(path) }
    }
}

pub fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::with_capacity(path.as_os_str().len());
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => drop(plain.pop()),
            _ => plain.push(component),
        }
    }
    plain
}

/// What a folder holds, in the order of the names and without what is hidden.
pub fn folder_entries(folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let entries = std::fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = entries.map_err(|error| Diagnostic::io("read", folder.display(), &error))?;
    paths.retain(|path| path.file_name().is_some_and(|name| !name.as_encoded_bytes().starts_with(b".")));
    paths.order();
    Ok(paths)
}
