//! Standard output and standard error, without the panics of `println!`.

use std::io::{self, BufWriter, IsTerminal, Write};

use crate::source::{Diagnostic, Error};

pub fn has_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn say(text: &str) {
    let _ = writeln!(io::stderr(), "{text}");
}

pub fn complain(error: &Error) {
    say(&(error.render(has_colour(&io::stderr())) + "\n"));
}

pub fn warn(warnings: Vec<Diagnostic>) {
    Error::check(warnings).unwrap_or_else(|warnings| complain(&warnings));
}

/// Buffered standard output. A reader that goes away, as `head` does, is no error.
pub struct Output {
    writer: BufWriter<io::Stdout>,
    pub is_closed: bool,
}

impl Output {
    pub fn new() -> Output {
        Output { writer: BufWriter::with_capacity(64 * 1024, io::stdout()), is_closed: false }
    }

    pub fn write(&mut self, text: &str) -> Result<(), Error> {
        let result = self.writer.write_all(text.as_bytes());
        self.check(result)
    }

    pub fn write_with(&mut self, write: impl FnOnce(&mut String) -> std::fmt::Result) -> Result<(), Error> {
        let mut text = String::new();
        write(&mut text).expect("writing to a string cannot fail");
        self.write(&text)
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
