//! The command line: a file for each subcommand, and what they share.

mod check;
mod classic;
mod convert;
mod corpus;
mod diff;
mod files;
mod help_files;
mod jobs;
mod lexicon;
mod lint;
mod options;
mod parse;
mod progress;
mod reading;
mod session;
mod terminal;
mod test;
mod view;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::source::encoding;

/// The Uppsala Chart Parser
#[derive(Parser)]
#[command(name = "ucp", version, max_term_width = 100)]
#[command(
    after_help = "Example:\n  ucp parse -g rules/newspaper.grm -c codes/newspaper.codes corpora/newspaper/sentence.input"
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// The encoding of every file that has no byte-order mark [default: told from each file]
    #[arg(long, global = true, value_name = "NAME", value_parser = encoding::by_name, help_heading = "Input")]
    encoding: Option<&'static encoding_rs::Encoding>,
}

#[derive(Subcommand)]
enum Command {
    Parse(parse::Arguments),
    Check(check::Arguments),
    Diff(diff::Arguments),
    Test(test::Arguments),
    Lint(lint::Arguments),
    Lexicon(lexicon::Arguments),
    Classic(classic::Arguments),
    Convert(convert::Arguments),
    View(view::Arguments),
    Completions(help_files::Completions),
    Manual(help_files::Manual),
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum TextOrJson {
    /// For people
    Text,
    /// One object on each line
    Json,
}

/// The exit status. The worst one met is the one returned.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    #[default]
    Done = 0,
    /// A difference, a failed case, or grammar errors.
    Found = 1,
    /// Something could not be read or run.
    Failed = 2,
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    arguments.encoding.into_iter().for_each(encoding::force);
    let result = match arguments.command {
        Command::Parse(arguments) => arguments.run(),
        Command::Check(arguments) => arguments.run(),
        Command::Diff(arguments) => arguments.run(),
        Command::Test(arguments) => arguments.run(),
        Command::Lint(arguments) => arguments.run(),
        Command::Lexicon(arguments) => arguments.run(),
        Command::Classic(arguments) => arguments.run(),
        Command::Convert(arguments) => arguments.run(),
        Command::View(arguments) => arguments.run(),
        Command::Completions(arguments) => arguments.run(),
        Command::Manual(arguments) => arguments.run(),
    };
    let status = result.unwrap_or_else(|error| {
        terminal::complain(&error);
        Status::Failed
    });
    ExitCode::from(status as u8)
}
