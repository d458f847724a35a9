//! A dictionary inside an extension for LibreOffice (`.oxt`) or Firefox (`.xpi`). Both are zip archives.

use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

use zip::ZipArchive;

use crate::source::{Diagnostic, Files};

/// The most bytes that are unpacked of one file.
const LARGEST_FILE: u64 = 256 << 20;

/// Some browsers save an extension as `.zip`.
pub fn is_extension(path: &Path) -> bool {
    path.extension().is_some_and(|own| ["oxt", "xpi", "zip"].iter().any(|known| own.eq_ignore_ascii_case(known)))
        && !path.is_dir()
}

pub struct Extension {
    path: PathBuf,
    archive: ZipArchive<Cursor<Vec<u8>>>,
}

/// `sv-SE` is `sv_SE`.
fn is_same_name(one: &str, other: &str) -> bool {
    one.replace('-', "_").eq_ignore_ascii_case(&other.replace('-', "_"))
}

fn without_folders(inner: &str) -> &str {
    inner.rsplit(['/', '\\']).next().unwrap_or(inner)
}

impl Extension {
    pub fn open(path: &Path, files: &Files<'_>) -> Result<Extension, Diagnostic> {
        let archive = ZipArchive::new(Cursor::new(files.bytes(path)?)).map_err(|error| {
            Diagnostic::error(format!("{} is no zip archive, or is damaged ({error})", path.display()))
                .hint("download it again, or pass the `.dic` file")
        })?;
        Ok(Extension { path: path.to_owned(), archive })
    }

    /// The inner path of its dictionary, without `.dic`: the one that is `named`, else its only one, else a `likely` one.
    pub fn dictionary(&self, named: Option<&str>, likely: &[String]) -> Result<String, Diagnostic> {
        // Hyphenation patterns are `.dic` files too, but have no `.aff`. macOS adds files that start with a dot.
        let has_affixes = |inner: &&str| self.archive.index_for_name(&format!("{inner}.aff")).is_some();
        let all = self.archive.file_names().filter_map(|name| name.strip_suffix(".dic")).filter(has_affixes);
        let all: Vec<&str> = all.filter(|inner| !without_folders(inner).starts_with('.')).collect();
        let find = |name: &str| all.iter().find(|inner| is_same_name(without_folders(inner), name));
        let found = match (named, &all[..]) {
            (Some(name), _) => find(name),
            (None, [only]) => Some(only),
            (None, _) => likely.iter().find_map(|name| find(name)),
        };
        found.map(|inner| (*inner).to_owned()).ok_or_else(|| {
            let (path, names) =
                (self.path.display(), all.iter().map(|inner| without_folders(inner)).collect::<Vec<_>>());
            let Some(first) = names.first() else {
                return Diagnostic::error(format!("{path} has no dictionary: no `.dic` file with an `.aff` beside it"));
            };
            Diagnostic::error(format!("{path} has the dictionaries {}", names.join(", ")))
                .hint(format!("name one after the file, as in `--dictionary {}`", self.path.join(first).display()))
        })
    }

    /// The name for messages, and the bytes.
    pub fn file(&mut self, inner: &str) -> Result<(PathBuf, Vec<u8>), Diagnostic> {
        let (name, mut bytes) = (self.path.join(without_folders(inner)), Vec::new());
        let entry = self.archive.by_name(inner).map_err(std::io::Error::from);
        // The size that the archive states is not trusted.
        let read = entry.and_then(|entry| entry.take(LARGEST_FILE + 1).read_to_end(&mut bytes));
        if read.map_err(|error| Diagnostic::io("unpack", name.display(), &error))? as u64 > LARGEST_FILE {
            return Err(Diagnostic::error(format!("{} has more than {} MB", name.display(), LARGEST_FILE >> 20)));
        }
        Ok((name, bytes))
    }
}
