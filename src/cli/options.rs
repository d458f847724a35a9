//! The flags that several subcommands share.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use crate::engine::{AgendaOrder, Limits, Parser};
use crate::grammar::Grammar;
use crate::source::{Diagnostic, Error, Source};
use crate::swedish;

#[derive(Args, Clone, Default)]
pub struct GrammarFiles {
    /// The rule file [default: the built-in Swedish grammar]
    #[arg(short, long, value_name = "FILE")]
    pub grammar: Option<PathBuf>,
    /// The code table [default: the rule file's name with `.codes`, beside it or in ../codes]
    #[arg(short, long, value_name = "FILE", requires = "grammar")]
    pub codes: Option<PathBuf>,
}

impl GrammarFiles {
    pub fn load(&self) -> Result<Grammar, Error> {
        let Some(rules) = &self.grammar else { return swedish::grammar() };
        let beside = rules.with_extension("codes");
        let in_codes = beside.parent().zip(beside.file_name()).map(|(folder, name)| folder.join("../codes").join(name));
        match self.codes.clone().or_else(|| [beside].into_iter().chain(in_codes).find(|path| path.is_file())) {
            Some(codes) => Grammar::from_files(rules, codes),
            None => {
                Grammar::read_with(&Source::read, rules, Source::new("<codes>", ""))?;
                let message = format!("no code table was found for {}", rules.display());
                Err(Diagnostic::error(message).hint("name one with `-c FILE`").into())
            }
        }
    }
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
    /// The most steps of work for a sentence
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT.steps)]
    max_steps: u64,
    /// The most rule calls inside each other
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT.depth)]
    max_depth: u32,
    /// The most edges for a sentence
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT.edges)]
    max_edges: u32,
    /// The most memory for a sentence, in megabytes
    #[arg(long, value_name = "MB", default_value_t = Limits::DEFAULT.memory_mb)]
    max_memory: u32,
}

impl Engine {
    pub fn parser<'g>(&self, grammar: &'g Grammar) -> Parser<'g> {
        let limits =
            Limits { steps: self.max_steps, depth: self.max_depth, edges: self.max_edges, memory_mb: self.max_memory };
        Parser::new(grammar).with_limits(limits).with_agenda(match self.agenda {
            Order::Stack => AgendaOrder::Stack,
            Order::Queue => AgendaOrder::Queue,
        })
    }
}
