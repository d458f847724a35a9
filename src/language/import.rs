//! The full lexicon that a user builds for a language, and where it is kept.

use std::path::{Path, PathBuf};

use super::Language;
use super::file::Import;
use crate::lexicon::LexiconBuilder;
use crate::source::{Diagnostic, Error};

impl Import {
    pub fn installed_path(&self) -> Option<PathBuf> {
        let chosen = std::env::var_os("XDG_DATA_HOME").map(PathBuf::from).filter(|folder| folder.is_absolute());
        Some(chosen.or_else(dirs::data_dir)?.join("ucp").join(self.installed_as.as_ref()?.file_name()?))
    }

    /// It lies beside the installed lexicon.
    pub fn personal_words(&self) -> Option<PathBuf> {
        Some(self.installed_path()?.with_extension("words"))
    }
}

impl Language {
    /// Where its full lexicon is looked for, in the user's data folder. `None` if its file names none.
    pub fn installed_lexicon(&self) -> Option<PathBuf> {
        self.0.import.installed_path()
    }

    /// Its Apertium analyser, if its file names one.
    pub fn analyser(&self) -> Option<&Path> {
        self.0.import.analyser.as_deref()
    }
}

impl LexiconBuilder {
    /// What `ucp lexicon import` allows: twice the entries of Apertium's Swedish analyser.
    pub const DEFAULT_MAX_ENTRIES: usize = 2_000_000;

    /// Adds the words of an Apertium analyser, with codes by the language's tag mapping. It runs `lt-paradigm`.
    ///
    /// An analyser can spell words without end, so one that lists more than `max_entries` is refused.
    pub fn add_apertium(&mut self, analyser: &Path, language: &Language, max_entries: usize) -> Result<(), Error> {
        let Some(tags) = &language.0.resources.apertium_tags else {
            let error = Diagnostic::error("this language has no mapping for Apertium's tags");
            return Err(error.hint("name one as `apertium` under `[tags]` in its file").into());
        };
        if analyser.is_file() {
            return self.import_apertium(analyser, tags, max_entries);
        }
        let missing = format!("{} is missing", analyser.display());
        let error = match &language.0.import.package {
            Some(package) => Diagnostic::error(format!("{missing}; it comes with the package `{package}`"))
                .hint(format!("on Debian or Ubuntu: `sudo apt install {package} lttoolbox-dev`")),
            None => Diagnostic::error(missing),
        };
        Err(error.into())
    }
}
