//! Standard output and standard error, without the panics of `println!`.

use std::io::{self, BufWriter, Write};

use anstream::stream::RawStream;
use anstream::{AutoStream, ColorChoice};
use ucp::{Diagnostic, Error, Severity, Style};

use super::Status;

/// Past this many, more diagnostics only hide the first ones.
const MOST_SHOWN: usize = 50;

/// Text gets colours only if they are wanted. Stripping them afterwards would also strip the input's own escapes.
pub fn has_colour(stream: &impl RawStream) -> bool {
    AutoStream::choice(stream) != ColorChoice::Never
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn say(text: &str) {
    let _ = writeln!(AutoStream::always(io::stderr()), "{text}");
}

pub fn complain(error: &Error) {
    say(&(if has_colour(&io::stderr()) { error.coloured() } else { error.to_string() } + "\n"));
}

pub fn shown(diagnostic: &Diagnostic, stream: &impl RawStream) -> String {
    if has_colour(stream) { diagnostic.coloured() } else { diagnostic.to_string() }
}

/// Writes diagnostics to standard error, and returns the status that they call for.
pub fn tell(diagnostics: &[Diagnostic]) -> Status {
    for diagnostic in diagnostics.iter().take(MOST_SHOWN) {
        let gap = if diagnostic.severity() == Severity::Note { "" } else { "\n" };
        say(&(shown(diagnostic, &io::stderr()) + gap));
    }
    if diagnostics.len() > MOST_SHOWN {
        say(&format!("... and {} more\n", diagnostics.len() - MOST_SHOWN));
    }
    if diagnostics.iter().any(|it| it.severity() == Severity::Error) { Status::Failed } else { Status::Done }
}

pub fn diff_style() -> Style {
    if has_colour(&io::stdout()) { Style::Coloured } else { Style::Plain }
}

/// Writes to standard output at once.
pub fn print(text: impl AsRef<[u8]>) -> Result<(), Error> {
    let mut output = Output::new();
    output.write(text)?;
    output.flush()
}

/// Buffered standard output. A reader that goes away, as `head` does, is no error.
pub struct Output {
    writer: BufWriter<AutoStream<io::Stdout>>,
    pub is_closed: bool,
}

impl Output {
    pub fn new() -> Output {
        Output { writer: BufWriter::with_capacity(64 * 1024, AutoStream::always(io::stdout())), is_closed: false }
    }

    pub fn write(&mut self, text: impl AsRef<[u8]>) -> Result<(), Error> {
        let result = self.writer.write_all(text.as_ref());
        self.check(result)
    }

    pub fn flush(&mut self) -> Result<(), Error> {
        let result = self.writer.flush();
        self.check(result)
    }

    fn check(&mut self, result: io::Result<()>) -> Result<(), Error> {
        match result {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.is_closed = true,
            Err(error) => {
                return Err(Diagnostic::io("write", "the output", &error).into());
            }
            Ok(()) => {}
        }
        Ok(())
    }
}
