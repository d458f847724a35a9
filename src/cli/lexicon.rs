//! `ucp lexicon`.

use std::path::{Path, PathBuf};

use ucp::{Diagnostic, Encoding, Error, Files, Language, LanguageOptions, LexiconBuilder};

use super::Status;
use super::files::Force;
use super::options::LanguageFlags;
use super::reading::Reading;
use super::terminal::{Output, say, tell};

/// Build a lexicon, or look words up in one
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  ucp lexicon import --from hunspell\n  ucp lexicon import --from hunspell --from apertium"
)]
pub struct Arguments {
    #[command(subcommand)]
    action: Action,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Origin {
    /// A spelling dictionary, such as Debian's hunspell-sv or LibreOffice's
    Hunspell,
    /// An analyser, such as that of Debian's apertium-swe-nor; it needs lttoolbox-dev
    Apertium,
    /// A treebank, such as those of Universal Dependencies
    Conllu,
}

#[derive(clap::Args)]
struct Import {
    /// Where the words come from; repeat it to join several in one lexicon
    #[arg(long, value_enum, value_name = "SOURCE", value_delimiter = ',', required = true)]
    from: Vec<Origin>,
    /// A language file [default: the built-in `swedish`]
    #[arg(short, long, value_name = "FILE")]
    language: Option<PathBuf>,
    /// Apertium's analyser [default: the language's]
    #[arg(long, value_name = "FILE")]
    analyser: Option<PathBuf>,
    /// Hunspell's `.dic` file, a folder that has it, or an `.oxt` or `.xpi` file [default: the language's, wherever it is installed]
    #[arg(long, value_name = "PATH")]
    dictionary: Option<PathBuf>,
    /// A treebank in CoNLL-U; repeat it for several
    #[arg(long, value_name = "FILE")]
    treebank: Vec<PathBuf>,
    /// The same, without the flag
    #[arg(value_name = "TREEBANK")]
    more_treebanks: Vec<PathBuf>,
    /// Refuse a source that lists more than this
    #[arg(long, value_name = "N", default_value_t = LexiconBuilder::DEFAULT_MAX_ENTRIES)]
    max_entries: usize,
    /// Where to write it [default: the user's data folder, where `ucp check` finds it]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    force: Force,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Build a language's full lexicon
    #[command(
        after_help = "Example:\n  ucp lexicon import --from hunspell\n  ucp lexicon import --from hunspell --from apertium"
    )]
    Import(Import),
    /// Compile tables of form, lemma and code into one file that opens at once
    #[command(after_help = "Example:\n  ucp lexicon compile words.tsv -o words.lexicon")]
    Compile {
        #[arg(value_name = "TABLE", required = true)]
        tables: Vec<PathBuf>,
        /// Where to write it
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        #[command(flatten)]
        force: Force,
    },
    /// Show the readings that words get, as rows of a table
    #[command(after_help = "Example:\n  ucp lexicon lookup hus bilnyckeln")]
    Lookup {
        #[arg(value_name = "WORD", required = true)]
        words: Vec<String>,
        #[command(flatten)]
        language: LanguageFlags,
        #[command(flatten)]
        reading: Box<Reading>,
    },
}

impl Arguments {
    pub(super) fn run(self, encoding: Encoding) -> Result<Status, Error> {
        let files = Files::on_disk().with_encoding(encoding);
        match self.action {
            Action::Import(import) => return import.run(encoding),
            Action::Compile { tables, output, force } => {
                let mut builder = LexiconBuilder::default();
                tables.iter().try_for_each(|table| builder.add_table(table, &files))?;
                tell(builder.warnings());
                save(&mut builder, &output, &tables, force)?;
            }
            Action::Lookup { words, language, reading } => {
                let (language, mut output) = (language.load(&reading.words, encoding)?, Output::new());
                for word in &words {
                    for reading in language.lexicon().readings(word) {
                        let mut cells = vec![escaped(word), escaped(&reading.lemma), reading.code.to_owned()];
                        let features: Vec<_> =
                            reading.features().map(|(name, value)| format!("{name}={value}")).collect();
                        cells.extend((!features.is_empty()).then(|| features.join("|")));
                        output.write(cells.join("\t") + "\n")?;
                    }
                }
                output.flush()?;
            }
        }
        Ok(Status::Done)
    }
}

/// So that the row keeps its columns, and is no comment or directive when it is read as a table.
fn escaped(word: &str) -> String {
    let word = word.replace('\t', "\\u0009").replace('\n', "\\u000a");
    if word.len() > 1 && word.starts_with(['#', '%']) { format!("\\{word}") } else { word }
}

impl Import {
    fn run(self, encoding: Encoding) -> Result<Status, Error> {
        let files = &Files::on_disk().with_encoding(encoding);
        let mut options = LanguageOptions::default();
        options.file = self.language;
        options.skip_installed_lexicon = true;
        let language = Language::load_with(&options, files)?;
        let uses_hunspell = self.from.contains(&Origin::Hunspell);
        if self.dictionary.is_some() && !uses_hunspell {
            return Err(Diagnostic::error("`--dictionary` needs `--from hunspell`").into());
        }
        if self.analyser.is_some() && !self.from.contains(&Origin::Apertium) {
            return Err(Diagnostic::error("`--analyser` needs `--from apertium`").into());
        }
        let treebanks = [self.treebank, self.more_treebanks].concat();
        match (self.from.contains(&Origin::Conllu), treebanks.is_empty()) {
            (false, false) => return Err(Diagnostic::error("a treebank needs `--from conllu`").into()),
            (true, true) => return Err(Diagnostic::error("`--from conllu` needs `--treebank FILE`").into()),
            _ => {}
        }
        let dictionary = uses_hunspell.then(|| language.find_dictionary(self.dictionary.as_deref())).transpose()?;
        let (mut builder, mut inputs) = (LexiconBuilder::default(), treebanks.clone());
        for treebank in &treebanks {
            builder.add_treebank(super::files::open(treebank, encoding)?, &language)?;
        }
        if self.from.contains(&Origin::Apertium) {
            let analyser = self.analyser.or_else(|| language.analyser().map(Path::to_owned));
            let analyser = analyser
                .ok_or_else(|| Diagnostic::error("this language names no analyser").hint("pass `--analyser FILE`"))?;
            builder.add_apertium(&analyser, &language, self.max_entries)?;
            inputs.push(analyser);
        }
        if let Some(dictionary) = dictionary {
            builder.add_hunspell(&dictionary, &language, files, self.max_entries)?;
            say(&format!("read {} forms from {}", builder.spellings(), dictionary.display()));
            inputs.extend([dictionary.with_extension("aff"), dictionary]);
        }
        let status = tell(builder.warnings());
        let output = self.output.map_or_else(|| make_data_folder(&language), Ok)?;
        save(&mut builder, &output, &super::files::all_inputs(&inputs, &language), self.force)?;
        Ok(status)
    }
}

fn make_data_folder(language: &Language) -> Result<PathBuf, Diagnostic> {
    let no_place = || Diagnostic::error("this language's lexicon has no place in a data folder").hint("pass `-o FILE`");
    let path = language.installed_lexicon().ok_or_else(no_place)?;
    let folder = path.parent().unwrap_or(&path);
    std::fs::create_dir_all(folder).map_err(|error| Diagnostic::io("create", folder.display(), &error))?;
    Ok(path)
}

fn save(builder: &mut LexiconBuilder, path: &Path, inputs: &[PathBuf], force: Force) -> Result<(), Error> {
    let mut file = force.create(path, inputs, "compiled lexicon", &[b"\x89ucp-lexicon"])?;
    file.write_bytes(builder.compile())?;
    file.finish()?;
    match builder.analyses() {
        0 if builder.spellings() > 0 => say(&format!("wrote them to {}, for spelling only", path.display())),
        1 => say(&format!("wrote 1 analysis to {}", path.display())),
        analyses => say(&format!("wrote {analyses} analyses to {}", path.display())),
    }
    Ok(())
}
