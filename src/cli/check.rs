//! `ucp check`.

use std::path::PathBuf;

use super::options::{Engine, GrammarFiles};
use super::session::{Session, Tracing};
use super::{Status, TextOrJson, corpus, terminal};
use crate::input::Sentence;
use crate::report::findings::{self, Finding};
use crate::source::Error;

/// Report the errors that a grammar finds in sentences
#[derive(clap::Args)]
#[command(after_help = "Example:\n  echo '(#(en AU) #(hus NN))' | ucp check -g rules/agreement.grm")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarFiles,
    /// How to print the errors
    #[arg(short, long, value_enum, default_value = "text")]
    format: TextOrJson,
    /// List the errors of every passive edge, longest span first
    #[arg(long)]
    all_errors: bool,
    /// Files of code strings; none, or `-`, is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    engine: Engine,
    #[command(flatten)]
    tracing: Tracing,
}

impl Arguments {
    pub(super) fn run(self) -> Result<Status, Error> {
        let grammar = self.grammar.load()?;
        let session = Session::new(self.engine.parser(&grammar), &self.tracing, &self.files)?;
        let coloured = terminal::has_colour(&std::io::stdout());
        corpus::for_each_sentence(&self.files, session, |session, number, source, answer| {
            let checked = Sentence::from_code_source(source).and_then(|sentence| {
                let sentence = sentence.numbered(number);
                let (chart, result) = session.parse(&sentence);
                result.map_err(|stop| stop.error)?;
                let errors = if self.all_errors { chart.all_errors() } else { chart.errors() };
                let found: Vec<Finding> = errors.into_iter().map(|error| Finding::new(error, &sentence)).collect();
                answer.status = if found.is_empty() { Status::Done } else { Status::Found };
                Ok(match self.format {
                    TextOrJson::Text => findings::write_text(&mut answer.output, &sentence, &found, coloured),
                    TextOrJson::Json => findings::write_json(&mut answer.output, number, &sentence.text, &found, None),
                })
            });
            checked.unwrap_or_else(|error| match (answer.fail(error), self.format) {
                (cause, TextOrJson::Json) => findings::write_json(&mut answer.output, number, "", &[], Some(&cause)),
                _ => Ok(()),
            })
        })
    }
}
