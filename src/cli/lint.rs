//! `ucp lint`.

use super::Status;
use super::options::GrammarFiles;
use super::reading::Reading;
use super::terminal::{Output, has_colour};
use crate::source::Error;

/// Find likely mistakes in a grammar
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ucp lint -g rules/agreement.grm -c codes/agreement.codes")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarFiles,
    /// Attributes that the input brings, besides `lem` and all below it
    #[arg(long, value_name = "ATTRIBUTES", value_delimiter = ',')]
    from_input: Vec<String>,
    /// A lexicon that the grammar is used with, whose codes are checked too
    #[arg(long, value_name = "FILE")]
    lexicon: Vec<std::path::PathBuf>,
}

impl Arguments {
    pub(super) fn run(self) -> Result<Status, Error> {
        let grammar = self.grammar.load()?;
        let lexicon = Reading { lexicon: self.lexicon, no_installed_lexicon: true, ..Reading::default() }
            .reader(&grammar)?
            .lexicon;
        let from_input: Vec<String> = lexicon.attributes().map(str::to_owned).chain(self.from_input).collect();
        let warnings = grammar.lint(&from_input);
        let (mut output, coloured) = (Output::new(), has_colour(&std::io::stdout()));
        warnings.iter().try_for_each(|warning| output.write(&(warning.render(coloured) + "\n\n")))?;
        output.flush()?;
        Ok(if warnings.is_empty() { Status::Done } else { Status::Found })
    }
}
