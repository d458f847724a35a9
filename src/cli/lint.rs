//! `ucp lint`.

use super::Status;
use super::options::GrammarFiles;
use super::terminal::{Output, has_colour};
use crate::input::JOINS;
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
}

impl Arguments {
    pub(super) fn run(self) -> Result<Status, Error> {
        let warnings = self.grammar.load()?.lint(&[self.from_input, vec![JOINS.to_owned()]].concat());
        let (mut output, coloured) = (Output::new(), has_colour(&std::io::stdout()));
        warnings.iter().try_for_each(|warning| output.write(&(warning.render(coloured) + "\n\n")))?;
        output.flush()?;
        Ok(if warnings.is_empty() { Status::Done } else { Status::Found })
    }
}
