//! `ucp lexicon`.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::Status;
use super::files::NewFile;
use super::options::GrammarFiles;
use super::reading::Reading;
use super::terminal::{Output, say};
use crate::input::apertium;
use crate::input::lexicon::Builder;
use crate::source::{Diagnostic, Error, Source};
use crate::swedish;

const ANALYSER: &str = "/usr/share/apertium/apertium-swe-nor/swe-nno.automorf.bin";

/// Build a lexicon, or look words up in one
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ucp lexicon import --from apertium")]
pub struct Arguments {
    #[command(subcommand)]
    action: Action,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Origin {
    /// Debian's packages apertium-swe-nor and lttoolbox-dev
    Apertium,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Build the full Swedish lexicon
    #[command(after_help = "Example:\n  ucp lexicon import --from apertium")]
    Import {
        /// Where the words come from
        #[arg(long, value_enum, value_name = "SOURCE")]
        from: Origin,
        /// Apertium's Swedish analyser
        #[arg(long, value_name = "FILE", default_value = ANALYSER)]
        analyser: PathBuf,
        /// Where to write it [default: the user's data folder, where `ucp check` finds it]
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Compile tables of form, lemma and code into one file that opens at once
    #[command(after_help = "Example:\n  ucp lexicon compile words.tsv -o words.lexicon")]
    Compile {
        #[arg(value_name = "TABLE", required = true)]
        tables: Vec<PathBuf>,
        /// Where to write it
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
    },
    /// Show the readings that words get, as rows of a table
    #[command(after_help = "Example:\n  ucp lexicon lookup hus bilnyckeln")]
    Lookup {
        #[arg(value_name = "WORD", required = true)]
        words: Vec<String>,
        #[command(flatten)]
        grammar: GrammarFiles,
        #[command(flatten)]
        reading: Reading,
    },
}

impl Arguments {
    pub(super) fn run(self) -> Result<Status, Error> {
        match self.action {
            Action::Import { from: Origin::Apertium, analyser, output } => {
                let mut builder = import_apertium(&analyser)?;
                save(&mut builder, &output.map_or_else(make_data_folder, Ok)?, &[analyser])?;
            }
            Action::Compile { tables, output } => {
                let mut builder = Builder::default();
                tables.iter().try_for_each(|table| builder.add_table(&Source::read(table)?))?;
                save(&mut builder, &output, &tables)?;
            }
            Action::Lookup { words, grammar, reading } => {
                let (reader, mut output) = (reading.reader(&grammar.load()?)?, Output::new());
                for word in words.iter().map(|word| Source::from_text("", word).text) {
                    let analyses = reader.lexicon.analyse(&word, false).analyses;
                    analyses.iter().try_for_each(|it| output.write(&format!("{word}\t{}\t{}\n", it.lemma, it.code)))?;
                }
                output.flush()?;
            }
        }
        Ok(Status::Done)
    }
}

fn make_data_folder() -> Result<PathBuf, Diagnostic> {
    let path = swedish::installed_lexicon()
        .ok_or_else(|| Diagnostic::error("this user has no data folder").hint("pass `-o FILE`"))?;
    let folder = path.parent().unwrap_or(&path);
    std::fs::create_dir_all(folder).map_err(|error| Diagnostic::io("create", folder.display(), &error))?;
    Ok(path)
}

fn save(builder: &mut Builder, path: &Path, inputs: &[PathBuf]) -> Result<(), Diagnostic> {
    let mut file = NewFile::create(path, inputs)?;
    file.write_bytes(builder.compile())?;
    file.finish()?;
    say(&format!("wrote {} analyses to {}", builder.len(), path.display()));
    Ok(())
}

fn missing(what: &str, package: &str) -> Diagnostic {
    Diagnostic::error(format!("{what} is missing; it comes with the package `{package}`"))
        .hint("on Debian or Ubuntu: `sudo apt install apertium-swe-nor lttoolbox-dev`")
}

fn import_apertium(analyser: &Path) -> Result<Builder, Error> {
    if !analyser.is_file() {
        return Err(missing(&analyser.display().to_string(), "apertium-swe-nor").into());
    }
    let failed = |error| Diagnostic::io("run", "lt-paradigm", &error);
    let mut command = Command::new("lt-paradigm");
    command.arg("-a").arg(analyser).env("LC_ALL", "C.UTF-8").stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().map_err(|error| match error.kind() {
        std::io::ErrorKind::NotFound => missing("the program `lt-paradigm`", "lttoolbox-dev"),
        _ => failed(error),
    })?;
    // A program that stops before it reads this is caught by its exit status.
    let _ = child.stdin.take().map(|mut input| input.write_all(b"*<*>\n"));
    let (tags, mut builder) = (swedish::apertium_tags()?, Builder::default());
    for line in child.stdout.take().into_iter().flat_map(|output| BufReader::new(output).lines()) {
        let line = line.map_err(failed)?;
        let Some(end) = line.rfind(">:") else { continue };
        let (lemma, own_tags) = apertium::reading(&line[..=end]);
        // The analyser lists each word again for its use as the end of a compound.
        if !own_tags.contains(&"compound-R") {
            tags.codes(&own_tags).iter().for_each(|code| builder.add(&line[end + 2..], &lemma, code));
        }
    }
    let status = child.wait().map_err(failed)?;
    if !status.success() || builder.len() == 0 {
        return Err(Diagnostic::error(format!(
            "`lt-paradigm` did not list the words of {} ({status})",
            analyser.display()
        ))
        .into());
    }
    Ok(builder)
}
