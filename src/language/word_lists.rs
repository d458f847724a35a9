//! Personal and project word lists: plain files with a word on each line.

use std::path::{Path, PathBuf};

use super::LanguageOptions;
use crate::source::{Error, Files};

const PROJECT_LIST: &str = ".ucp-words";

impl LanguageOptions {
    /// Adds the project's word list for a file or a folder: the nearest `.ucp-words`, going up.
    pub fn add_project_words(&mut self, path: &Path) {
        let Ok(path) = std::fs::canonicalize(path) else { return };
        let list = path.ancestors().map(|folder| folder.join(PROJECT_LIST)).find(|list| list.is_file());
        if let Some(list) = list.filter(|list| !self.word_lists.contains(list)) {
            self.word_lists.push(list);
        }
    }
}

/// A line may have several words. One that starts with `#` is a comment.
pub fn read(paths: &[PathBuf], files: &Files<'_>) -> Result<Vec<String>, Error> {
    let mut words = Vec::new();
    for path in paths {
        let source = files.source(path)?;
        let lines = source.text.lines().filter(|line| !line.trim_start().starts_with('#'));
        words.extend(lines.flat_map(str::split_whitespace).map(str::to_owned));
    }
    Ok(words)
}
