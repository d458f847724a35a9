//! `ucp view`.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use ucp::{ChartFile, Charts, Checker, Encoding, Error, Language, PageBudget, Reader, Unit};

use super::options::{CautionFlag, Comparing, Engine, LanguageFlags};
use super::projects::{self, Extras, Projects};
use super::reading::Reading;
use super::terminal::{say, tell};
use super::tracing::numbers;
use super::why::WhyCommand;
use super::{Status, files};

/// As far as it takes to tell it from other pages.
const PAGE_START: &str = r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>ucp"#;

/// Draw a parse, or the difference between two, as one web page
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  ucp view -g rules/newspaper.grm corpora/newspaper/sentence.input -o chart.html\n  ucp view essay.txt --sentences 3,10-12 -o essay.html\n  ucp view before.xml after.xml -o diff.html"
)]
pub struct Arguments {
    #[command(flatten)]
    language: LanguageFlags,
    /// The page to write
    #[arg(short, long, value_name = "FILE.html")]
    output: PathBuf,
    #[command(flatten)]
    force: files::Force,
    /// Sentences to parse, or stored charts; none, or `-`, is standard input. Of two files, the first is the reference
    #[arg(value_name = "FILE", num_args = 0..=2, default_value = "-")]
    files: Vec<PathBuf>,
    /// Show only these sentences, such as `3,10-12`
    #[arg(long, visible_alias = "sentence", value_name = "LIST", value_delimiter = ',', value_parser = numbers)]
    sentences: Vec<RangeInclusive<u64>>,
    #[command(flatten)]
    comparing: Comparing,
    #[command(flatten)]
    checking: Checking,
    #[command(flatten)]
    budget: Budget,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    engine: Engine,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Findings, as for `ucp check`")]
struct Checking {
    /// Do not report these error codes
    #[arg(long, value_name = "CODES", value_delimiter = ',')]
    disable: Vec<String>,
    /// Also report these codes of style
    #[arg(long, value_name = "CODES", value_delimiter = ',')]
    enable: Vec<String>,
    #[command(flatten)]
    caution: CautionFlag,
    /// The language of the messages, such as `sv` [default: as the project's settings say, or `en`]
    #[arg(long, value_name = "TAG")]
    messages: Option<String>,
    /// Read no .ucp.toml
    #[arg(long)]
    no_settings: bool,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Budget")]
struct Budget {
    /// The most edges of a sentence, each counted once for each way it was built; past it, only those of its analyses
    #[arg(long, value_name = "N", default_value_t = PageBudget::default().edges)]
    page_edges: u64,
    /// The most operations of a sentence's tasks; past it, only the tasks of its best derivation
    #[arg(long, value_name = "N", default_value_t = PageBudget::default().operations)]
    page_operations: u64,
    /// The most work for the answers of `ucp why`; 0 leaves them all out
    #[arg(long, value_name = "N", default_value_t = PageBudget::default().why)]
    page_why: u64,
}

impl Budget {
    fn of_page(&self) -> PageBudget {
        let mut budget = PageBudget::default();
        budget.edges = self.page_edges;
        budget.operations = self.page_operations;
        budget.why = self.page_why;
        budget
    }
}

impl Arguments {
    pub(super) fn run(self, encoding: Encoding) -> Result<Status, Error> {
        let mut inputs = Vec::new();
        for path in &self.files {
            let mut input = files::open(path, encoding)?;
            let is_stored = ChartFile::recognises(&mut input)?;
            inputs.push((input, is_stored));
        }
        // Stored charts need no grammar. The last file of sentences is read as `ucp check` would read it.
        let texts = self.files.iter().zip(&inputs).filter(|(_, (_, is_stored))| !is_stored);
        let text = Vec::from_iter(texts.map(|(path, _)| path.clone()).next_back());
        let with_settings = if self.checking.no_settings { &[] } else { &text[..] };
        let flags = self.language.or_file(|| projects::language_of(with_settings))?;
        let extras = Extras::of(with_settings)?;
        let flags = flags.with_rules(&extras.rules);
        let language = (!text.is_empty()).then(|| flags.load_for(&text, &self.reading.words, encoding)).transpose()?;
        let reader = language.as_ref().map(|language| self.reading.reader(language));
        let mut all = Vec::new();
        for (input, is_stored) in inputs {
            let charts = match (&language, &reader) {
                (Some(language), Some(reader)) if !is_stored => {
                    Charts::parse(input, reader, self.engine.parser(language))?
                }
                _ => Charts::read(input)?,
            };
            all.push(charts.only(&self.sentences));
        }

        // Of a reference, only the edges are shown.
        let mut shown = all.pop().expect("there is a default file").with_budget(self.budget.of_page());
        if let (Some(language), Some(reader), [path]) = (&language, &reader, &text[..]) {
            let extras = extras.beside(language, &self.checking.enable);
            let projects = Projects::of(with_settings, language, self.checking.messages.as_deref(), extras)?;
            self.checker(language, reader)?;
            let arguments = &self;
            shown = shown
                .with_why(self.engine.parser(language), |unit| self.why_command(&flags, path, unit, encoding))
                .with_findings(move |unit| {
                    // A checker keeps the memory of its largest parse, which the page's own parse needs again.
                    let mut checker = arguments.checker(language, reader).expect("it was made once before");
                    projects.enable_codes(&mut checker);
                    let mut findings = checker.check_unit(unit).findings;
                    projects.apply(&mut findings);
                    findings
                });
        }

        let paths = language.as_ref().map_or(self.files.clone(), |language| files::all_inputs(&self.files, language));
        let mut file = self.force.create(&self.output, &paths, "page", &[PAGE_START.as_bytes()])?;
        let page = shown.page(all.first_mut(), &self.comparing.options());
        let status =
            all.iter().chain([&shown]).fold(Status::Done, |status, charts| status.max(tell(charts.diagnostics())));
        file.write_bytes(page?)?;
        file.finish()?;
        say(&format!("wrote {}", self.output.display()));
        Ok(status)
    }

    fn checker(&self, language: &Language, reader: &Reader) -> Result<Checker, Error> {
        let mut checker = Checker::new(language).with_reader(reader.clone()).with_parser(self.engine.parser(language));
        self.checking.enable.iter().try_for_each(|code| checker.enable(code))?;
        self.checking.disable.iter().try_for_each(|code| checker.disable(code))?;
        Ok(checker.with_caution(self.checking.caution.level))
    }

    fn why_command(&self, language: &LanguageFlags, path: &Path, unit: &Unit, encoding: Encoding) -> String {
        let (options, mut flags) = (language.options(&self.reading.words), self.reading.flags());
        flags.extend(self.engine.flags());
        if files::is_pipe(path) {
            // It cannot be read again, so the command brings its sentence, which is decoded and has lost its markup.
            flags.retain(|flag| !flag.starts_with("--markup"));
            return WhyCommand::new(&options, Encoding::default(), flags).with_input(unit.text().trim());
        }
        WhyCommand::new(&options, encoding, flags).on_files(&[path.to_owned()]).sentence(unit.number()).to_string()
    }
}
