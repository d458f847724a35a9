//! The `ucp` command.

fn main() -> std::process::ExitCode {
    ucp::cli::main()
}
