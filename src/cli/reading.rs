//! The flags that say how input becomes sentences.

use std::path::PathBuf;

use super::terminal::say;
use crate::grammar::Grammar;
use crate::input::lexicon::{Lexicon, WordList};
use crate::input::{InputFormat, Reader, TagMap};
use crate::source::{Error, Source};
use crate::swedish;
use crate::syntax::tree::InputKind;

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Input")]
pub struct Reading {
    /// The kind of input [default: told from each file]
    #[arg(long, value_enum, value_name = "KIND")]
    pub input: Option<InputFormat>,
    /// Take each line as one unit, with exactly one result
    #[arg(long)]
    pub lines: bool,
    /// A lexicon, as a table or compiled; repeat it for more, the most trusted first
    #[arg(long, value_name = "FILE")]
    pub lexicon: Vec<PathBuf>,
    /// Leave out the lexicon that `ucp lexicon import` installed
    #[arg(long)]
    pub no_installed_lexicon: bool,
    /// The mapping from the tags of CoNLL-U or Apertium to codes
    #[arg(long, value_name = "FILE")]
    pub tags: Option<PathBuf>,
}

impl Reading {
    /// The files that these flags name.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.lexicon.iter().chain(&self.tags).cloned()
    }

    pub fn reader(&self, grammar: &Grammar) -> Result<Reader, Error> {
        let mut lists = self.lexicon.iter().map(|path| WordList::open(path)).collect::<Result<Vec<_>, _>>()?;
        let is_swedish = swedish::suits(grammar);
        if is_swedish {
            // Tables extend the built-in words, but a compiled lexicon does not overrule them.
            let (compiled, tables): (Vec<_>, Vec<_>) = lists.into_iter().partition(WordList::is_compiled);
            let installed = if compiled.is_empty() { self.installed_lexicon()? } else { None };
            lists = tables.into_iter().chain([swedish::words()?]).chain(compiled).chain(installed).collect();
        }
        lists.iter().try_for_each(|list| list.check_codes(grammar))?;
        let tags = |built_in: fn() -> Result<TagMap, Error>| match &self.tags {
            Some(path) => TagMap::parse(&Source::read(path)?).map(Some),
            None => is_swedish.then(built_in).transpose(),
        };
        Ok(Reader {
            format: self.input.or(grammar.input.map(|kind| match kind {
                InputKind::Words => InputFormat::Words,
                InputKind::Labels => InputFormat::Labels,
                InputKind::Characters => InputFormat::Characters,
            })),
            by_lines: self.lines,
            lexicon: Lexicon::new(lists),
            conllu_tags: tags(swedish::conllu_tags)?,
            apertium_tags: tags(swedish::apertium_tags)?,
        })
    }

    fn installed_lexicon(&self) -> Result<Option<WordList>, Error> {
        if self.no_installed_lexicon {
            return Ok(None);
        }
        let installed = swedish::installed_lexicon().filter(|path| path.exists());
        if installed.is_none() {
            say("note: only the built-in words are known; `ucp lexicon import --from apertium` gives full coverage");
        }
        installed.map(|path| WordList::open(&path)).transpose()
    }
}
