//! Takes a command through the sentences of its input files.

use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::path::PathBuf;

use super::jobs::{self, Jobs};
use super::progress::Progress;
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

/// What a thread keeps from sentence to sentence.
pub trait Worker: Sized + Send {
    /// One for another thread, unless this one must see every sentence.
    fn another(&self) -> Option<Self>;

    /// Fails if the command cannot go on.
    fn check_log(&mut self) -> Result<(), Error> {
        Ok(())
    }

    fn finish(self, _others: Vec<Self>) -> Result<(), Error> {
        Ok(())
    }
}

impl Worker for () {
    fn another(&self) -> Option<()> {
        Some(())
    }
}

/// Calls `work` with the number and the text of each sentence, and prints its answers.
pub fn for_each_unit<W: Worker>(
    paths: &[PathBuf],
    reader: &Reader,
    jobs: Jobs,
    first: W,
    work: impl Fn(&mut W, u64, Unit, &mut Answer) -> std::fmt::Result + Sync,
) -> Result<Status, Error> {
    let standard_input = [PathBuf::from("-")];
    let paths = if paths.is_empty() { &standard_input } else { paths };
    let units = paths.iter().flat_map(|path| -> Units<'_> {
        match files::open(path) {
            Ok((name, input)) => reader.units(&name, input),
            Err(error) => Box::new(std::iter::once(Err(error.into()))),
        }
    });
    let numbered = units.scan(0, |number, unit| {
        *number += u64::from(unit.is_ok());
        Some((*number, unit))
    });
    let answer = |worker: &mut W, (number, unit): (u64, Result<Unit, Error>)| {
        let mut answer = Answer { output: String::with_capacity(1000), ..Answer::default() };
        let bytes = unit.as_ref().map_or(0, |unit| unit.source.text.len() + 1);
        match unit {
            Ok(unit) => work(worker, number, unit, &mut answer).expect("writing to a string cannot fail"),
            Err(error) => drop(answer.fail(error)),
        }
        (answer, bytes, worker.check_log())
    };
    let total_bytes: Option<u64> = paths.iter().map(|path| files::size(path)).sum();
    let mut printer = Printer::new(total_bytes);
    let print = |(answer, bytes, log): (Answer, usize, Result<(), Error>)| match printer.print(answer, bytes).and(log) {
        Ok(()) if !printer.output.is_closed => ControlFlow::Continue(()),
        result => ControlFlow::Break(result),
    };
    let mut workers: Vec<W> = (1..jobs.count()).map_while(|_| first.another()).collect();
    workers.insert(0, first);
    let ended = jobs::in_order(numbered, total_bytes.is_none(), &mut workers, answer, print);
    printer.progress.hide();
    printer.output.flush().and(ended.unwrap_or(Ok(())))?;
    workers.remove(0).finish(workers)?;
    Ok(printer.status)
}

struct Printer {
    output: Output,
    progress: Progress,
    status: Status,
    is_on_terminal: bool,
    /// Whoever writes to a pipe may wait for each answer before the next sentence.
    reads_pipe: bool,
}

impl Printer {
    fn new(total_bytes: Option<u64>) -> Printer {
        Printer {
            output: Output::new(),
            progress: Progress::new(total_bytes),
            status: Status::Done,
            is_on_terminal: std::io::stdout().is_terminal(),
            reads_pipe: total_bytes.is_none(),
        }
    }

    fn print(&mut self, answer: Answer, bytes_read: usize) -> Result<(), Error> {
        let has_messages = !answer.complaints.is_empty() || !answer.remarks.is_empty();
        if has_messages || (self.is_on_terminal && !answer.output.is_empty()) {
            self.progress.hide();
        }
        self.output.write(&answer.output)?;
        if has_messages || self.is_on_terminal || self.reads_pipe {
            self.output.flush()?;
        }
        answer.complaints.iter().for_each(complain);
        answer.remarks.iter().for_each(|remark| say(remark));
        self.status = self.status.max(answer.status);
        self.progress.add_sentence(bytes_read);
        Ok(())
    }
}
