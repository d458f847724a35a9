//! `ucp convert`.

use std::path::PathBuf;

use super::Status;
use super::files::NewFile;
use super::options::{Translating, read_declarative};
use super::terminal::say;
use crate::import::Translation;
use crate::source::{Diagnostic, Error};

/// Write a grammar of another formalism as `defrule`s
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ucp convert rules/papa.cfg -o converted")]
pub struct Arguments {
    /// A .cfg, .pcfg, .fcfg, .gr or .vspg file
    file: PathBuf,
    /// The folder to write NAME.grm and NAME.codes in
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    #[command(flatten)]
    translating: Translating,
}

impl Arguments {
    pub(super) fn run(self) -> Result<Status, Error> {
        let grammar = read_declarative(&self.file, self.translating.start.as_deref())?;
        let Translation { rules, codes } = Translation::of(&grammar, self.translating.strategy);
        std::fs::create_dir_all(&self.output)
            .map_err(|error| Diagnostic::io("create", self.output.display(), &error))?;
        // Neither file takes its place until both are written.
        let mut written = Vec::new();
        for (extension, text) in [("grm", rules), ("codes", codes)] {
            let path = self.output.join(self.file.file_name().unwrap_or_default()).with_extension(extension);
            let mut file = NewFile::create(&path, [&self.file])?;
            file.write_bytes(text)?;
            written.push((path, file));
        }
        for (path, file) in written {
            file.finish()?;
            say(&format!("wrote {}", path.display()));
        }
        Ok(Status::Done)
    }
}
