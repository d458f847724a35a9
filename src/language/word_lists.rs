//! Personal and project word lists: plain files with a word on each line.

use std::path::{Path, PathBuf};

use super::LanguageOptions;
use crate::source::{Diagnostic, Error, Files, folder_entries};

pub const PROJECT_LIST: &str = ".ucp-words";
/// A spreadsheet's quotes, LibreOffice's mark for hyphenation, and the invisible signs that come with pasted words.
const NO_LETTERS: [char; 8] = ['"', '“', '”', '=', '\u{ad}', '\u{200b}', '\u{2060}', '\u{feff}'];

impl LanguageOptions {
    /// Adds the project's word lists for a file or a folder: each `.ucp-words` above it, or inside it.
    pub fn add_project_words(&mut self, path: &Path) {
        let Ok(path) = std::fs::canonicalize(path).or_else(|_| std::path::absolute(path)) else { return };
        let mut folders: Vec<PathBuf> = path.ancestors().skip(1).map(Path::to_owned).collect();
        let mut unread = Vec::from_iter(path.is_dir().then_some(path));
        while let Some(folder) = unread.pop() {
            let is_hidden =
                |path: &Path| path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
            let inside = folder_entries(&folder).unwrap_or_default().into_iter();
            unread.extend(inside.filter(|path| !is_hidden(path) && !path.is_symlink() && path.is_dir()));
            folders.push(folder);
        }
        for list in folders.iter().map(|folder| folder.join(PROJECT_LIST)).filter(|list| list.is_file()) {
            if !self.word_lists.contains(&list) {
                self.word_lists.push(list);
            }
        }
    }
}

pub fn read(paths: &[PathBuf], files: &Files<'_>) -> Result<Vec<String>, Error> {
    let mut words = Vec::new();
    for path in paths {
        let source = files.source(path)?;
        let refuse = |cause: &str| Diagnostic::error(format!("{} is no word list: {cause}", source.name));
        if source.text.contains('\0') {
            return Err(refuse("it is not plain text").hint("save it as text, with a word on each line").into());
        }
        let office_list = source.text.strip_prefix("OOoUserDict1").and_then(|text| text.split_once("\n---"));
        let (header, text) = office_list.unwrap_or(("", &source.text));
        if header.contains("type: negative") {
            return Err(refuse("it is LibreOffice's list of words that are wrong").into());
        }
        words.extend(text.lines().flat_map(words_of));
    }
    Ok(words)
}

/// Commas, semicolons and white space part the words. `#` starts a comment, and `/` the flags of Hunspell's lists.
fn words_of(line: &str) -> impl Iterator<Item = String> {
    let entries = line.split(|c: char| c.is_whitespace() || c == ',' || c == ';').map(|entry| {
        let word = entry.split('/').next().unwrap_or_default();
        word.replace(NO_LETTERS, "")
    });
    entries.take_while(|word| !word.starts_with('#')).filter(|word| !word.is_empty())
}
