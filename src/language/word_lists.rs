//! Personal and project word lists: plain files with a word on each line.

use std::path::{Path, PathBuf};

use super::LanguageOptions;
use crate::source::{Error, Files, folder_entries};

pub const PROJECT_LIST: &str = ".ucp-words";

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

/// Commas, semicolons and white space part the words. `#` starts a comment, and `/` the flags of Hunspell's lists.
pub fn read(paths: &[PathBuf], files: &Files<'_>) -> Result<Vec<String>, Error> {
    let mut words = Vec::new();
    for path in paths {
        let source = files.source(path)?;
        let lines = source.text.lines().filter(|line| !line.trim_start().starts_with('#'));
        let entries = lines.flat_map(|line| line.split(|c: char| c.is_whitespace() || c == ',' || c == ';'));
        words
            .extend(entries.filter_map(|entry| entry.split('/').next().filter(|it| !it.is_empty())).map(str::to_owned));
    }
    Ok(words)
}
