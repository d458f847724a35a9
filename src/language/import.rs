//! The full lexicon that a user builds for a language, and where it is kept.

use std::path::{Path, PathBuf};

use super::Language;
use super::file::Import;
use crate::input::TreebankWords;
use crate::lexicon::LexiconBuilder;
use crate::lexicon::apertium::Analyser;
use crate::source::{Diagnostic, Error, Input, Severity, plural};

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
    /// What `ucp lexicon import` allows: enough for Apertium's Norwegian analysers, which have four million.
    pub const DEFAULT_MAX_ENTRIES: usize = 6_000_000;

    /// Adds the words of a treebank in CoNLL-U, with codes by the language's tag mapping.
    ///
    /// A faulty sentence is left out, and its error is among the [`warnings`](LexiconBuilder::warnings).
    pub fn add_treebank(&mut self, treebank: Input<'_>, language: &Language) -> Result<(), Error> {
        let Some(mapping) = &language.0.resources.conllu_tags else {
            let error = Diagnostic::error("this language has no mapping for the tags of CoNLL-U");
            return Err(error.hint("name one as `conllu` under `[tags]` in its file; `ucp new` writes one").into());
        };
        let (name, mut words) = (treebank.name().to_owned(), TreebankWords::default());
        words.read(treebank, &mut |_| {})?;
        let (mut uncoded, mut example) = (0, None);
        for word in words.readings.keys() {
            let tags: Vec<&str> = word.tags.split(' ').collect();
            let codes = mapping.word_codes(&tags);
            if !mapping.has_row_for(&tags) {
                uncoded += 1;
                example.get_or_insert(word);
            }
            codes.iter().for_each(|code| self.add(&word.form, &word.lemma, code));
        }
        if let Some(word) = example {
            let readings = plural(uncoded, "reading");
            let message =
                format!("no row of the tag mapping fits {readings} of {name}, such as `{}`: {}", word.form, word.tags);
            words.faults.push(Diagnostic::error(message).with_severity(Severity::Note));
        }
        self.warn(words.faults);
        Ok(())
    }

    /// Adds the words of an Apertium analyser, with codes by the language's tag mapping. It runs `lt-print`.
    ///
    /// Its patterns, such as those for numbers, are left out. One that still has more than `max_entries` is refused.
    pub fn add_apertium(&mut self, analyser: &Path, language: &Language, max_entries: usize) -> Result<(), Error> {
        let Some(tags) = &language.0.resources.apertium_tags else {
            let error = Diagnostic::error("this language has no mapping for Apertium's tags");
            return Err(error.hint("name one as `apertium` under `[tags]` in its file").into());
        };
        if analyser.is_file() {
            return Ok(self.import_apertium(&Analyser::read(analyser, max_entries)?, tags)?);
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
