//! Takes a command through the sentences of its input files.

use std::path::PathBuf;

use super::terminal::{Output, complain, say};
use super::{Status, files};
use crate::input::{Reader, Unit, Units};
use crate::source::Error;

/// What a command makes of a sentence.
#[derive(Default)]
pub struct Answer {
    pub output: String,
    pub complaints: Vec<Error>,
    /// Lines for standard error that are neither errors nor warnings.
    pub remarks: Vec<String>,
    pub status: Status,
}

impl Answer {
    /// Records an error, and returns its cause in one line.
    pub fn fail(&mut self, error: Error) -> String {
        let cause = error.cause().to_owned();
        self.complaints.push(error);
        self.status = Status::Failed;
        cause
    }

    /// Records an error that is no failure, and returns its cause.
    pub fn warn(&mut self, error: Error, note: &str) -> String {
        let cause = error.cause().to_owned();
        self.complaints.push(error.into_warning(note));
        cause
    }
}

/// What a command keeps from sentence to sentence.
pub trait Worker: Sized {
    /// Fails if the command cannot go on.
    fn check_log(&mut self) -> Result<(), Error> {
        Ok(())
    }

    fn finish(self) -> Result<(), Error> {
        Ok(())
    }
}

impl Worker for () {}

/// Calls `work` with the number and the text of each sentence, and prints its answers.
pub fn for_each_unit<W: Worker>(
    paths: &[PathBuf],
    reader: &Reader,
    mut session: W,
    work: impl Fn(&mut W, u64, Unit, &mut Answer) -> std::fmt::Result,
) -> Result<Status, Error> {
    let standard_input = [PathBuf::from("-")];
    let paths = if paths.is_empty() { &standard_input } else { paths };
    let sources = paths.iter().flat_map(|path| -> Units<'_> {
        match files::open(path) {
            Ok((name, input)) => reader.units(&name, input),
            Err(error) => Box::new(std::iter::once(Err(error.into()))),
        }
    });
    let (mut output, mut answer, mut status, mut number) = (Output::new(), Answer::default(), Status::Done, 0);
    for source in sources {
        match source {
            Ok(source) => {
                number += 1;
                work(&mut session, number, source, &mut answer).expect("writing to a string cannot fail");
            }
            Err(error) => drop(answer.fail(error)),
        }
        output.write(&answer.output)?;
        output.flush()?;
        answer.output.clear();
        answer.complaints.drain(..).for_each(|error| complain(&error));
        answer.remarks.drain(..).for_each(|remark| say(&remark));
        status = status.max(answer.status);
        session.check_log()?;
        if output.is_closed {
            break;
        }
    }
    session.finish()?;
    Ok(status)
}
