//! `ucp view`.

use std::path::PathBuf;

use ucp::{ChartFile, Charts, Encoding, Error, Language, NewFile};

use super::options::{Comparing, Engine, LanguageFlags};
use super::reading::Reading;
use super::terminal::{say, tell};
use super::{Status, files};

/// Draw a parse, or the difference between two, as one web page
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  ucp view -g rules/newspaper.grm corpora/newspaper/sentence.input -o chart.html\n  ucp view before.xml after.xml -o diff.html"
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
    #[command(flatten)]
    comparing: Comparing,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    engine: Engine,
}

impl Arguments {
    pub(super) fn run(self, encoding: Encoding) -> Result<Status, Error> {
        // Stored charts need no grammar, so it is loaded when the first sentences are met.
        let mut loaded: Option<Language> = None;
        let (mut status, mut all) = (Status::Done, Vec::new());
        for path in &self.files {
            let mut input = files::open(path, encoding)?;
            let charts = if ChartFile::recognises(&mut input)? {
                Charts::read(input)?
            } else {
                let language = match &loaded {
                    Some(language) => language,
                    None => loaded.insert(self.language.load(&self.reading.words, encoding)?),
                };
                Charts::parse(input, &self.reading.reader(language), self.engine.parser(language))?
            };
            status = status.max(tell(charts.diagnostics()));
            all.push(charts);
        }
        let shown = all.pop().expect("there is a default file");
        let inputs = loaded.map_or(self.files.clone(), |language| files::all_inputs(&self.files, &language));
        let mut file = NewFile::create(&self.output, &inputs)?;
        file.write_bytes(shown.page(all.first(), &self.comparing.options()))?;
        file.finish()?;
        say(&format!("wrote {}", self.output.display()));
        Ok(status)
    }
}
