//! `ucp convert`.

use std::path::{Path, PathBuf};

use super::Status;
use super::files::{NewFile, is_same_file};
use super::options::{Translating, code_table_of, read_declarative};
use super::terminal::{say, warn};
use crate::cfg::Formalism;
use crate::import::Translation;
use crate::import::ucp2::{Ucp2, is_ucp2};
use crate::source::{Diagnostic, Error, Source};

/// Write a grammar of another formalism as `defrule`s
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ucp convert rules/papa.cfg -o converted")]
pub struct Arguments {
    /// A .cfg, .pcfg, .fcfg, .gr or .vspg file, or one in UCP2's syntax
    file: PathBuf,
    /// The code table of a UCP2 grammar [default: as for `ucp parse`]
    #[arg(short, long, value_name = "FILE")]
    codes: Option<PathBuf>,
    /// The folder to write NAME.grm and NAME.codes in
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    #[command(flatten)]
    translating: Translating,
}

impl Arguments {
    pub(super) fn run(self) -> Result<Status, Error> {
        let mut inputs = vec![self.file.clone()];
        let texts = if Formalism::of(&self.file).is_some() {
            let grammar = read_declarative(&self.file, self.translating.start.as_deref())?;
            let Translation { rules, codes } = Translation::of(&grammar, self.translating.strategy);
            vec![(renamed(&self.file, ".grm"), rules), (renamed(&self.file, ".codes"), codes)]
        } else {
            self.convert_ucp2(&mut inputs)?
        };
        std::fs::create_dir_all(&self.output)
            .map_err(|error| Diagnostic::io("create", self.output.display(), &error))?;
        // No file takes its place until all are written.
        let mut written = Vec::new();
        for (name, text) in texts {
            let path = self.output.join(name);
            let mut file = NewFile::create(&path, &inputs)?;
            file.write_bytes(text)?;
            written.push((path, file));
        }
        for (path, file) in written {
            file.finish()?;
            say(&format!("wrote {}", path.display()));
        }
        Ok(Status::Done)
    }

    /// The name and the text of each new file.
    fn convert_ucp2(&self, inputs: &mut Vec<PathBuf>) -> Result<Vec<(String, String)>, Error> {
        let main = Source::read(&self.file)?;
        if !is_ucp2(&main) {
            let message =
                format!("{} is no .cfg, .pcfg, .fcfg, .gr or .vspg file, and not in UCP2's syntax", main.name);
            return Err(Diagnostic::error(message).into());
        }
        let table = self.codes.clone().or_else(|| code_table_of(&self.file));
        let codes = table.as_deref().map_or(Ok(Source::new("<codes>", "")), Source::read)?;
        let grammar = Ucp2::read(&self.file, main, &codes)?;
        warn(grammar.load(codes.clone())?.warnings);
        if let Some(other) = grammar.others.first() {
            return Err(Diagnostic::error(format!("{} is loaded, but is not in UCP2's syntax", other.display())).into());
        }
        let mut names: Vec<String> = Vec::new();
        for path in grammar.paths() {
            let plain = renamed(path, ".grm");
            names.push(if names.contains(&plain) { renamed(path, &format!(".{}.grm", names.len())) } else { plain });
        }
        let texts = grammar.translate(Some(&names), &mut Vec::new());
        // A table that stands where its copy would go needs no copy.
        let copy = renamed(&self.file, ".codes");
        let copy = table
            .as_ref()
            .filter(|table| !is_same_file(table, &self.output.join(&copy)))
            .map(|_| (copy.clone(), codes.text));
        inputs.extend(grammar.paths().map(Path::to_owned).chain(table));
        Ok(names.into_iter().zip(texts).chain(copy).collect())
    }
}

fn renamed(path: &Path, ending: &str) -> String {
    format!("{}{ending}", path.file_stem().unwrap_or_default().display())
}
