//! `ucp why`, and the command line that asks it what another command could not answer.

use std::path::{Path, PathBuf};

use ucp::{
    Answer, Caution, Checker, Diagnostic, Encoding, Error, LanguageOptions, Question, Strategy, Stretch, Subject, Unit,
};

use super::escaping::quoted;
use super::options::{Engine, LanguageFlags};
use super::reading::Reading;
use super::terminal::{Output, complain, tell};
use super::{Status, files, plural, tracing};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// For people, in at most 40 lines for a sentence
    Text,
    /// One object on each line
    Json,
}

/// Tell why a sentence has no such phrase or alarm, or how it came to have one
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  echo '(#(a DS) #(dog NS) #(bark VP))' | ucp why -g rules/top-down.grm --want s\n  echo 'Vi har en hus.' | ucp why --error np-gender --span 'en hus'"
)]
pub struct Arguments {
    #[command(flatten)]
    language: LanguageFlags,
    /// The category that should be there [default: the grammar's goal, or else any]
    #[arg(short, long, value_name = "CATEGORY")]
    want: Option<String>,
    /// The role that a weighted grammar should give it, such as `subject`
    #[arg(short, long, value_name = "ROLE", conflicts_with = "error")]
    role: Option<String>,
    /// Ask about an alarm with this error code instead
    #[arg(short, long, value_name = "CODE", conflicts_with = "want")]
    error: Option<String>,
    /// Two vertices, numbered as in a listing, or the words themselves [default: the whole sentence]
    #[arg(short, long, value_name = "A--B|WORDS", value_parser = stretch, allow_hyphen_values = true)]
    span: Option<Stretch>,
    /// Ask only about these sentences, such as `3,10-12`
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = tracing::numbers, alias = "sentences")]
    sentence: Vec<std::ops::RangeInclusive<u64>>,
    /// How to print the answer
    #[arg(short, long, value_enum, default_value = "text")]
    format: Format,
    /// Input files; none, or `-`, is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    engine: Engine,
}

fn stretch(text: &str) -> Result<Stretch, String> {
    let vertices =
        text.split_once("--").and_then(|(start, stop)| start.parse::<usize>().ok().zip(stop.parse::<usize>().ok()));
    match vertices {
        Some((start, stop)) if 1 <= start && start <= stop => Ok(Stretch::Vertices(start - 1..stop - 1)),
        Some(_) => Err("vertices count from 1, and the first is the smaller".to_owned()),
        None if text.trim().is_empty() => Err("expected two vertices such as `1--4`, or words".to_owned()),
        None => Ok(Stretch::Words(text.to_owned())),
    }
}

impl Arguments {
    pub(super) fn run(self, encoding: Encoding) -> Result<Status, Error> {
        let language = self.language.load_for(&self.files, &self.reading.words, encoding)?;
        let (reader, parser, question) =
            (self.reading.reader(&language), self.engine.parser(&language), self.question());
        let last_wanted = self.sentence.iter().map(|range| *range.end()).max().unwrap_or(u64::MAX);
        let (mut output, mut status, mut number, mut answers) = (Output::new(), Status::Done, 0, 0);
        // A sentence that lacks the span is no error if another one has it.
        let mut first_without_span = None;
        for path in files::or_standard_input(&self.files) {
            let mut units = reader.read(files::open(&path, encoding)?)?;
            tell(units.warnings());
            while let Some(unit) = (number < last_wanted && !output.is_closed).then(|| units.next()).flatten() {
                number += u64::from(unit.is_ok());
                if unit.is_ok()
                    && !self.sentence.is_empty()
                    && !self.sentence.iter().any(|range| range.contains(&number))
                {
                    continue;
                }
                let (sentence, unit) =
                    (unit.clone().and_then(|unit| reader.sentence(unit.numbered(number))), unit.ok());
                let has_span = sentence.as_ref().map_or(true, |sentence| question.stretch.is_in(sentence));
                let mut answer = sentence.and_then(|sentence| parser.why(&sentence, &question));
                if let (Ok(answer), Some(unit)) = (&mut answer, unit) {
                    let checker = || {
                        Checker::new(&language).with_reader(reader.clone()).with_parser(self.engine.parser(&language))
                    };
                    answer.notes.extend(language.model_file().and_then(|_| note_of_doubt(answer, unit, checker)));
                }
                match answer {
                    Ok(answer) if self.format == Format::Json => output.write(&(answer.to_json() + "\n"))?,
                    Ok(answer) => output.write(format!("{}{answer}", if answers > 0 { "\n" } else { "" }))?,
                    Err(error) if !has_span => {
                        first_without_span.get_or_insert(error);
                        continue;
                    }
                    Err(error) => {
                        complain(&error);
                        status = Status::Failed;
                    }
                }
                answers += 1;
                output.flush()?;
            }
        }
        let none = || {
            Diagnostic::error(format!(
                "there is no such sentence: the input has {}",
                plural(number as usize, "sentence")
            ))
        };
        if answers == 0 { Err(first_without_span.unwrap_or_else(|| none().into())) } else { Ok(status) }
    }

    fn question(&self) -> Question {
        let question = match (&self.want, &self.error) {
            (Some(category), _) => Question::category(category),
            (_, Some(code)) => Question::error(code),
            _ => Question::default(),
        };
        self.role
            .iter()
            .fold(question, |question, role| question.with_role(role))
            .over(self.span.clone().unwrap_or_default())
    }
}

/// For an alarm that the grammar raises, and that `ucp check` is too unsure of to report.
fn note_of_doubt(answer: &Answer, unit: Unit, checker: impl Fn() -> Checker) -> Option<String> {
    let Subject::Error(code) = Some(&answer.subject).filter(|_| answer.exists)? else { return None };
    let findings = |caution| checker().with_caution(caution).check_unit(unit.clone()).findings;
    let (reported, all) = (findings(Caution::Normal), findings(Caution::AtLeast(0.0)));
    let dropped = all.iter().find(|it| it.code == *code && reported.iter().all(|own| own.location != it.location))?;
    let confidence = dropped.confidence()?;
    Some(format!(
        "`ucp check` has a confidence of {confidence:.2} in \"{}\", too little to report it; see `--caution`",
        dropped.words
    ))
}

/// A `ucp why` command line for the user to copy.
#[derive(Clone)]
pub struct WhyCommand {
    words: Vec<String>,
}

impl WhyCommand {
    /// `more` is the flags that say how the input is read.
    pub fn new(options: &LanguageOptions, encoding: Encoding, more: Vec<String>) -> WhyCommand {
        let mut words = vec!["ucp".to_owned(), "why".to_owned()];
        let grammar = &options.grammar_options;
        let paths = [
            ("-l", &options.file),
            ("-g", &options.grammar),
            ("-c", &grammar.codes),
            ("--tags", &options.tags),
            ("--model", &options.model),
        ];
        let given = paths.into_iter().filter_map(|(flag, path)| Some((flag, path.as_ref()?)));
        let lexicons = options.lexicons.iter().map(|path| ("--lexicon", path));
        for (flag, path) in given.chain(lexicons).chain(options.word_lists.iter().map(|path| ("--words", path))) {
            words.extend([flag.to_owned(), as_argument(path)]);
        }
        words.extend(grammar.start.iter().map(|start| format!("--start={start}")));
        words.extend(encoding.name().map(|name| format!("--encoding={name}")));
        if grammar.strategy == Strategy::TopDown {
            words.push("--strategy=top-down".to_owned());
        }
        if options.skip_installed_lexicon {
            words.push("--no-installed-lexicon".to_owned());
        }
        words.extend(options.skip_model.then(|| "--no-model".to_owned()));
        words.extend(more);
        WhyCommand { words }
    }

    pub fn on_files(mut self, paths: &[PathBuf]) -> WhyCommand {
        self.words.extend(
            paths
                .iter()
                .filter(|path| paths.len() > 1 || !files::is_standard_input(path))
                .map(|path| as_argument(path)),
        );
        self
    }

    pub fn sentence(mut self, number: u64) -> WhyCommand {
        self.words.extend(["--sentence".to_owned(), number.to_string()]);
        self
    }

    pub fn asking(mut self, question: &Question) -> WhyCommand {
        let mut add = |flag: &str, value: &str| match value.starts_with('-') {
            true => self.words.push(format!("{flag}={value}")),
            false => self.words.extend([flag.to_owned(), value.to_owned()]),
        };
        match &question.subject {
            Subject::Category(name) => add("--want", name),
            Subject::Error(code) => add("--error", code),
            _ => {}
        }
        question.role.iter().for_each(|role| add("--role", role));
        match &question.stretch {
            Stretch::Vertices(range) => add("--span", &format!("{}--{}", range.start + 1, range.end + 1)),
            Stretch::Words(words) => add("--span", words),
            _ => {}
        }
        self
    }

    /// The command, with one sentence piped into it.
    pub fn with_input(&self, sentence: &str) -> String {
        format!("printf '%s\\n' {} | {self}", quoted(sentence))
    }
}

impl std::fmt::Display for WhyCommand {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&self.words.iter().map(|word| quoted(word)).collect::<Vec<_>>().join(" "))
    }
}

/// A path must not be taken for a flag.
fn as_argument(path: &Path) -> String {
    let name = path.display().to_string();
    if name.len() > 1 && name.starts_with('-') { format!("./{name}") } else { name }
}
