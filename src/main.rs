//! The `ucp` command.

fn main() -> std::process::ExitCode {
    ucp::cli::run(std::env::args_os()).into()
}
