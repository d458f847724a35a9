//! The command line: a file for each subcommand, and what they share.
//!
//! The example `shells` also compiles it apart from the library, so it can use nothing private.

#![allow(clippy::field_reassign_with_default, reason = "outside the library, its options can be made in no other way")]

mod batch;
mod check;
mod classic;
mod compare;
mod convert;
mod coverage;
mod diff;
mod escaping;
mod explain;
mod files;
mod fmt;
mod help_files;
mod jobs;
mod lexicon;
mod lint;
mod lsp;
mod new;
mod options;
mod parse;
mod progress;
mod projects;
mod reading;
mod serve;
mod terminal;
mod test;
mod tracing;
mod train;
mod utf16;
mod view;
mod why;

use std::ffi::OsString;

use clap::{Parser, Subcommand};
use ucp::Encoding;

/// Lets the Python package take the names that the flags take.
pub use clap::ValueEnum;

/// The Uppsala Chart Parser
#[derive(Parser)]
#[command(name = "ucp", version, max_term_width = 100)]
#[command(
    after_help = "Example:\n  ucp parse -g rules/newspaper.grm -c codes/newspaper.codes corpora/newspaper/sentence.input"
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// The encoding of the input, and of other files that are not UTF-8 [default: told from each file]
    #[arg(long, global = true, value_name = "NAME", value_parser = encoding_named, help_heading = "Input")]
    encoding: Option<Encoding>,
}

#[derive(Subcommand)]
enum Command {
    Parse(parse::Arguments),
    Check(check::Arguments),
    Explain(explain::Arguments),
    Why(why::Arguments),
    Diff(diff::Arguments),
    Compare(compare::Arguments),
    Coverage(coverage::Arguments),
    Train(train::Arguments),
    Test(test::Arguments),
    Lint(lint::Arguments),
    Fmt(fmt::Arguments),
    New(new::Arguments),
    Lexicon(lexicon::Arguments),
    Classic(classic::Arguments),
    Convert(convert::Arguments),
    View(view::Arguments),
    Lsp(lsp::Arguments),
    Serve(serve::Arguments),
    Completions(help_files::Completions),
    Manual(help_files::Manual),
}

fn encoding_named(name: &str) -> Result<Encoding, String> {
    name.parse().map_err(|error: ucp::Error| error.message().to_owned())
}

/// `1 file`, `2 files`.
fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The process ends with the command, which frees a large grammar much sooner than dropping it would.
fn keep_until_exit(language: &ucp::Language) {
    std::mem::forget(language.clone());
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

/// Runs a command line, and returns its exit code.
pub fn run(command_line: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments = Arguments::parse_from(command_line);
    let encoding = arguments.encoding.unwrap_or_default();
    let result = match arguments.command {
        Command::Parse(arguments) => arguments.run(encoding),
        Command::Check(arguments) => arguments.run(encoding),
        Command::Explain(arguments) => arguments.run(encoding),
        Command::Why(arguments) => arguments.run(encoding),
        Command::Diff(arguments) => arguments.run(encoding),
        Command::Compare(arguments) => arguments.run(encoding),
        Command::Coverage(arguments) => arguments.run(encoding),
        Command::Train(arguments) => arguments.run(encoding),
        Command::Test(arguments) => arguments.run(encoding),
        Command::Lint(arguments) => arguments.run(encoding),
        Command::Fmt(arguments) => arguments.run(encoding),
        Command::New(arguments) => arguments.run(encoding),
        Command::Lexicon(arguments) => arguments.run(encoding),
        Command::Classic(arguments) => arguments.run(encoding),
        Command::Convert(arguments) => arguments.run(encoding),
        Command::View(arguments) => arguments.run(encoding),
        Command::Lsp(arguments) => arguments.run(encoding),
        Command::Serve(arguments) => arguments.run(encoding),
        Command::Completions(arguments) => arguments.run(),
        Command::Manual(arguments) => arguments.run(),
    };
    let status = result.unwrap_or_else(|error| {
        terminal::complain(&error);
        Status::Failed
    });
    status as u8
}
