//! The flags that several subcommands share.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::jobs::Jobs;
use super::terminal::warn;
use crate::cfg::{Declarative, Formalism};
use crate::engine::{AgendaOrder, Limits, Parser};
use crate::grammar::Grammar;
use crate::import::{Strategy, Translation};
use crate::source::{Diagnostic, Error, Source};
use crate::swedish;
use crate::syntax::tree::InputKind;

#[derive(Args, Clone, Default)]
pub struct GrammarFiles {
    /// The rule file, or a declarative grammar [default: the built-in Swedish grammar]
    #[arg(short, long, value_name = "FILE")]
    pub grammar: Option<PathBuf>,
    /// The code table [default: the rule file's name with `.codes`, beside it or in ../codes]
    #[arg(short, long, value_name = "FILE", requires = "grammar")]
    pub codes: Option<PathBuf>,
    #[command(flatten)]
    pub translating: Translating,
}

#[derive(Args, Clone, Default)]
pub struct Translating {
    /// How a declarative grammar is run
    #[arg(long, value_enum, default_value = "bottom-up")]
    pub strategy: Strategy,
    /// The start symbol of a declarative grammar, if not its own
    #[arg(long, value_name = "SYMBOL")]
    pub start: Option<String>,
}

pub fn read_declarative(path: &Path, start: Option<&str>) -> Result<Declarative, Error> {
    let message = || format!("{} is no .cfg, .pcfg, .fcfg, .gr or .vspg file", path.display());
    let formalism = Formalism::of(path).ok_or_else(|| Diagnostic::error(message()))?;
    let mut grammar = Declarative::read(Source::read(path)?, formalism, start)?;
    warn(std::mem::take(&mut grammar.warnings));
    Ok(grammar)
}

impl GrammarFiles {
    pub fn load(&self) -> Result<Grammar, Error> {
        Ok(self.load_with_original()?.0)
    }

    /// A declarative grammar comes both translated and as it is.
    pub fn load_with_original(&self) -> Result<(Grammar, Option<Declarative>), Error> {
        let Some(path) = self.grammar.as_ref().filter(|path| Formalism::of(path).is_some()) else {
            return Ok((self.load_rules()?, None));
        };
        let original = read_declarative(path, self.translating.start.as_deref())?;
        Ok((Translation::of(&original, self.translating.strategy).load(&original.source.name)?, Some(original)))
    }

    fn load_rules(&self) -> Result<Grammar, Error> {
        let Some(rules) = &self.grammar else { return swedish::grammar() };
        let grammar = match self.codes.clone().or_else(|| code_table_of(rules)) {
            Some(codes) => Grammar::from_files(rules, codes)?,
            None => Some(Grammar::from_file(rules, Source::new("<codes>", ""))?)
                .filter(|grammar| grammar.input == Some(InputKind::Characters) || !grammar.dictionaries.is_empty())
                .ok_or_else(|| {
                    Diagnostic::error(format!("no code table was found for {}", rules.display()))
                        .hint("name one with `-c FILE`")
                })?,
        };
        warn(grammar.warnings().to_vec());
        Ok(grammar)
    }
}

pub fn code_table_of(rules: &Path) -> Option<PathBuf> {
    let beside = rules.with_extension("codes");
    let in_codes = beside.parent().zip(beside.file_name()).map(|(folder, name)| folder.join("../codes").join(name));
    [beside].into_iter().chain(in_codes).find(|path| path.is_file())
}

#[derive(Clone, Copy, ValueEnum)]
enum Order {
    /// Depth first, as in UCP Light
    Stack,
    /// Breadth first
    Queue,
}

#[derive(Args)]
#[command(next_help_heading = "Engine")]
pub struct Engine {
    /// The order in which tasks run
    #[arg(long, value_enum, default_value = "stack", value_name = "ORDER")]
    agenda: Order,
    /// Run every task and operation as it is written; the results are the same
    #[arg(long)]
    no_shortcuts: bool,
    #[command(flatten)]
    pub jobs: Jobs,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct LimitFlags {
    /// The most steps of work for a sentence
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT.steps)]
    max_steps: u64,
    /// The most rule calls, or levels of an input structure, inside each other
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT.depth)]
    max_depth: u32,
    /// The most edges for a sentence
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT.edges)]
    max_edges: u32,
    /// The most memory for a sentence, in megabytes
    #[arg(long, value_name = "MB", default_value_t = Limits::DEFAULT.memory_mb)]
    max_memory: u32,
}

impl LimitFlags {
    pub fn limits(&self) -> Limits {
        Limits { steps: self.max_steps, depth: self.max_depth, edges: self.max_edges, memory_mb: self.max_memory }
    }
}

impl Engine {
    pub fn parser<'g>(&self, grammar: &'g Grammar) -> Parser<'g> {
        Parser::new(grammar)
            .with_shortcuts(!self.no_shortcuts, !self.no_shortcuts)
            .with_limits(self.limits.limits())
            .with_agenda(match self.agenda {
                Order::Stack => AgendaOrder::Stack,
                Order::Queue => AgendaOrder::Queue,
            })
    }
}
