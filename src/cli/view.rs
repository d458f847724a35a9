//! `ucp view`.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use ucp::{ChartFile, Charts, Encoding, Error, NewFile, Unit};

use super::options::{Comparing, Engine, LanguageFlags};
use super::reading::Reading;
use super::terminal::{say, tell};
use super::tracing::numbers;
use super::why::WhyCommand;
use super::{Status, files};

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
    /// Sentences to parse, or stored charts; none, or `-`, is standard input. Of two files, the first is the reference
    #[arg(value_name = "FILE", num_args = 0..=2, default_value = "-")]
    files: Vec<PathBuf>,
    /// Show only these sentences, such as `3,10-12`
    #[arg(long, visible_alias = "sentence", value_name = "LIST", value_delimiter = ',', value_parser = numbers)]
    sentences: Vec<RangeInclusive<u64>>,
    #[command(flatten)]
    comparing: Comparing,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    engine: Engine,
}

impl Arguments {
    pub(super) fn run(self, encoding: Encoding) -> Result<Status, Error> {
        let mut inputs = Vec::new();
        for path in &self.files {
            let mut input = files::open(path, encoding)?;
            let is_stored = ChartFile::recognises(&mut input)?;
            inputs.push((input, is_stored));
        }
        // Stored charts need no grammar.
        let has_sentences = inputs.iter().any(|(_, is_stored)| !is_stored);
        let language = has_sentences.then(|| self.language.load(&self.reading.words, encoding)).transpose()?;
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

        // The reference's attempts are not shown.
        let mut shown = all.pop().expect("there is a default file");
        if let (Some(language), Some(path)) = (&language, self.files.last()) {
            shown = shown.with_why(self.engine.parser(language), |unit| self.why_command(path, unit, encoding));
        }

        let paths = language.as_ref().map_or(self.files.clone(), |language| files::all_inputs(&self.files, language));
        let mut file = NewFile::create(&self.output, &paths)?;
        let page = shown.page(all.first_mut(), &self.comparing.options());
        let status =
            all.iter().chain([&shown]).fold(Status::Done, |status, charts| status.max(tell(charts.diagnostics())));
        file.write_bytes(page?)?;
        file.finish()?;
        say(&format!("wrote {}", self.output.display()));
        Ok(status)
    }

    fn why_command(&self, path: &Path, unit: &Unit, encoding: Encoding) -> String {
        let (options, mut flags) = (self.language.options(&self.reading.words), self.reading.flags());
        if files::is_pipe(path) {
            // It cannot be read again, so the command brings its sentence, which is decoded and has lost its markup.
            flags.retain(|flag| !flag.starts_with("--markup"));
            return WhyCommand::new(&options, Encoding::default(), flags).with_input(unit.text().trim());
        }
        WhyCommand::new(&options, encoding, flags).on_files(&[path.to_owned()]).sentence(unit.number()).to_string()
    }
}
