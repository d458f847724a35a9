//! Takes a command through the sentences of its input files.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::Status;
use super::terminal::{Output, complain};
use crate::input::Splitter;
use crate::source::{Diagnostic, Error, Source, TextReader, io_cause};

/// What a command makes of a sentence.
#[derive(Default)]
pub struct Answer {
    pub output: String,
    pub complaints: Vec<Error>,
    pub status: Status,
}

impl Answer {
    /// Records an error, and returns its cause in one line.
    pub fn fail(&mut self, error: Error) -> String {
        let cause = error.diagnostics()[0].message().to_owned();
        self.complaints.push(error);
        self.status = Status::Failed;
        cause
    }
}

fn open(path: &Path) -> Result<(String, Box<dyn Read>), Error> {
    if path == Path::new("-") {
        return Ok(("<stdin>".to_owned(), Box::new(std::io::stdin())));
    }
    let name = path.display().to_string();
    match std::fs::File::open(path) {
        Ok(file) => Ok((name, Box::new(file))),
        Err(error) => Err(Diagnostic::error(format!("cannot read {name}: {}", io_cause(&error))).into()),
    }
}

/// Calls `work` with the number and the text of each sentence, and prints its answers.
pub fn for_each_sentence(
    files: &[PathBuf],
    mut work: impl FnMut(u64, Source, &mut Answer) -> std::fmt::Result,
) -> Result<Status, Error> {
    let standard_input = [PathBuf::from("-")];
    let files = if files.is_empty() { &standard_input } else { files };
    let sources = files.iter().flat_map(|path| -> Box<dyn Iterator<Item = Result<Source, Error>>> {
        match open(path) {
            Ok((name, input)) => Box::new(Splitter::new(&name, TextReader::new(input))),
            Err(error) => Box::new(std::iter::once(Err(error))),
        }
    });
    let (mut output, mut answer, mut status, mut number) = (Output::new(), Answer::default(), Status::Done, 0);
    for source in sources {
        match source {
            Ok(source) => {
                number += 1;
                work(number, source, &mut answer).expect("writing to a string cannot fail");
            }
            Err(error) => drop(answer.fail(error)),
        }
        output.write(&answer.output)?;
        output.flush()?;
        answer.output.clear();
        answer.complaints.drain(..).for_each(|error| complain(&error));
        status = status.max(answer.status);
        if output.is_closed {
            break;
        }
    }
    Ok(status)
}
