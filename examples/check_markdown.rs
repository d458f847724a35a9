//! Checks a Markdown string, or the files that are named: `cargo run --example check_markdown [FILE...]`.

use ucp::{checking::Checker, grammars::Language, reading::Markup};

fn main() -> Result<(), ucp::Error> {
    let mut checker = Checker::new(&Language::swedish()?);
    let files: Vec<_> = std::env::args_os().skip(1).collect();
    let results = match &files[..] {
        [] => vec![checker.check_text("# Hemma\n\nVi bor i ett **stor** hus.\n", Markup::Markdown)?],
        _ => files.iter().map(|file| checker.check_file(file)).collect::<Result<_, _>>()?,
    };
    for checked in results {
        checked.diagnostics.iter().for_each(|diagnostic| eprintln!("{diagnostic}"));
        for finding in checked.findings {
            println!("{}: {}: {}", finding.location, finding.message, finding.suggestions.join(" or "));
        }
    }
    Ok(())
}
