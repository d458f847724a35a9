//! The `ucp` command. It is a program like any other that uses the library, and sees nothing private.

mod cli;

fn main() -> std::process::ExitCode {
    cli::run(std::env::args_os()).into()
}
