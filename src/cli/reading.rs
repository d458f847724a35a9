//! The flags that say how input becomes sentences.

use std::path::PathBuf;

use clap::ValueEnum;
use clap::builder::PossibleValue;
use ucp::{InputFormat, Language, Markup, Reader};

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct Reading {
    /// The kind of input [default: told from each file]
    #[arg(long, value_enum, value_name = "KIND")]
    input: Option<InputFormat>,
    /// The markup of text [default: told from each file's extension]
    #[arg(long, value_enum, value_name = "KIND")]
    markup: Option<Markup>,
    /// Also read what a document marks as another language
    #[arg(long)]
    all_languages: bool,
    /// Take each line as one unit, with exactly one result
    #[arg(long)]
    lines: bool,
    #[command(flatten)]
    pub words: WordFlags,
}

/// Where the readings of words come from, besides the language file.
#[derive(clap::Args, Default)]
pub struct WordFlags {
    /// A lexicon, as a table or compiled; repeat it for more, the most trusted first
    #[arg(long, value_name = "FILE")]
    pub lexicon: Vec<PathBuf>,
    /// A plain list of words that are spelt right; repeat it for more
    #[arg(long = "words", value_name = "FILE")]
    pub word_lists: Vec<PathBuf>,
    /// Leave out the lexicon that `ucp lexicon import` installed, and your personal word list
    #[arg(long)]
    pub no_installed_lexicon: bool,
    /// The mapping from the tags of CoNLL-U or Apertium to codes
    #[arg(long, value_name = "FILE")]
    pub tags: Option<PathBuf>,
}

impl Reading {
    /// The flags that would read the input so again.
    pub fn flags(&self) -> Vec<String> {
        let name = |value: Option<PossibleValue>| value.map(|value| value.get_name().to_owned());
        let input = name(self.input.and_then(|it| it.to_possible_value())).map(|name| format!("--input={name}"));
        let markup = name(self.markup.and_then(|it| it.to_possible_value())).map(|name| format!("--markup={name}"));
        let switches = [("--all-languages", self.all_languages), ("--lines", self.lines)];
        let switches = switches.into_iter().filter(|&(_, is_on)| is_on).map(|(flag, _)| flag.to_owned());
        input.into_iter().chain(markup).chain(switches).collect()
    }

    pub fn reader(&self, language: &Language) -> Reader {
        let mut reader = language.reader();
        if let Some(markup) = self.markup {
            reader = reader.with_markup(markup);
        }
        if let Some(format) = self.input {
            reader = reader.with_format(format);
        }
        if self.all_languages {
            reader = reader.with_all_languages();
        }
        if self.lines { reader.by_lines() } else { reader }
    }
}
