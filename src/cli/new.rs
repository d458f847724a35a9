//! `ucp new`.

use std::path::PathBuf;

use ucp::{Encoding, Error, Files, LexiconBuilder, NewLanguage};

use super::escaping;
use super::terminal::{say, tell};
use super::{Status, files};

/// Start a language from a treebank: its language file, codes, lexicon, a first rule and a test
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ucp new danish --treebank da_ddt-ud-dev.conllu --dictionary da_DK")]
pub struct Arguments {
    /// The folder to write in; the language is named after it
    folder: PathBuf,
    /// A treebank in CoNLL-U; repeat it for several
    #[arg(long, value_name = "FILE", required = true)]
    treebank: Vec<PathBuf>,
    /// A Hunspell dictionary to work out a table of classes for: its `.dic`, `.oxt` or `.xpi` file, or its name
    #[arg(long, value_name = "PATH")]
    dictionary: Option<PathBuf>,
    /// An Apertium analyser to work out a tag mapping for
    #[arg(long, value_name = "FILE")]
    analyser: Option<PathBuf>,
    /// The language's tag, such as `da` [default: what the treebank's name starts with]
    #[arg(long, value_name = "TAG")]
    code: Option<String>,
    /// Refuse an analyser that lists more than this
    #[arg(long, value_name = "N", default_value_t = LexiconBuilder::DEFAULT_MAX_ENTRIES)]
    max_entries: usize,
}

impl Arguments {
    pub(super) fn run(self, encoding: Encoding) -> Result<Status, Error> {
        let mut new = NewLanguage::in_folder(&self.folder);
        (new.code, new.dictionary, new.analyser) = (self.code, self.dictionary.clone(), self.analyser.clone());
        new.max_entries = Some(self.max_entries);
        for treebank in &self.treebank {
            new.add_treebank(files::open(treebank, encoding)?)?;
        }
        let started = new.write(&Files::on_disk().with_encoding(encoding))?;
        let status = tell(&started.diagnostics);
        for (path, about) in &started.files {
            say(&format!("wrote {} ({about})", path.display()));
        }
        let quoted = |path: &PathBuf| escaping::quoted(&path.to_string_lossy());
        let language = quoted(&started.files[0].0);
        say(&format!("to run its test: ucp test {}", quoted(&self.folder)));
        let analyser = self.analyser.map(|_| " --from apertium".to_owned());
        // A bare name may now be that of the new folder, where the import would look for it.
        let dictionary = self.dictionary.map(|path| match (path.is_dir(), path.with_added_extension("dic")) {
            (true, file) if !file.is_file() => " --from hunspell".to_owned(),
            (is_folder, file) => {
                format!(" --from hunspell --dictionary {}", quoted(if is_folder { &file } else { &path }))
            }
        });
        let sources: String = analyser.into_iter().chain(dictionary).collect();
        if !sources.is_empty() {
            say(&format!("to build its full lexicon: ucp lexicon import -l {language}{sources}"));
        }
        Ok(status)
    }
}
