//! Apertium's notation for a reading, and the import of all the words of one of its analysers.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::{LexiconBuilder, TagMap};
use crate::source::{Diagnostic, Error};
use crate::syntax::unescape;

const LISTER: &str = "lt-paradigm";
/// An analyser that has a pattern for numbers or initials lists words without end, or falls silent in the search.
const LONGEST_SILENCE: Duration = Duration::from_secs(30);
const LINES_PER_BATCH: usize = 1000;

/// The first of the bytes `wanted` that no `\` quotes.
pub fn find_unquoted(text: &str, wanted: &str) -> Option<usize> {
    let mut is_quoted = false;
    text.bytes().position(|byte| {
        let was_quoted = std::mem::replace(&mut is_quoted, false);
        is_quoted = byte == b'\\' && !was_quoted;
        !was_quoted && wanted.as_bytes().contains(&byte)
    })
}

pub struct Reading<'a> {
    pub lemma: String,
    pub tags: Vec<&'a str>,
}

impl Reading<'_> {
    /// Parts joined by `+` are a compound, with the last one's tags. `#` marks the uninflected end of a multiword.
    pub fn parse(text: &str) -> Reading<'_> {
        let (mut lemma, mut tags) = (String::new(), Vec::new());
        let mut rest = text;
        while let Some(open) = find_unquoted(rest, "<")
            && let Some(length) = rest[open..].find('>')
        {
            if open > 0 {
                tags.clear();
                let part = if lemma.is_empty() { &rest[..open] } else { rest[..open].trim_start_matches('+') };
                lemma += &unescape(&part.replace("# ", " "));
            }
            tags.push(&rest[open + 1..open + length]);
            rest = &rest[open + length + 1..];
        }
        Reading { lemma: lemma + &unescape(rest.trim_start_matches('#')), tags }
    }
}

impl LexiconBuilder {
    /// Fails if the analyser lists more than `most_entries`.
    pub(crate) fn import_apertium(&mut self, analyser: &Path, tags: &TagMap, most_entries: usize) -> Result<(), Error> {
        let mut child = start_listing(analyser)?;
        let before = self.analyses();
        let output = child.stdout.take().expect("the output is piped");
        let listed = self.add_listing(output, analyser, tags, most_entries);
        if listed.is_err() {
            let _ = child.kill();
        }
        let status = child.wait().map_err(|error| Diagnostic::io("run", LISTER, &error))?;
        listed?;
        if !status.success() || self.analyses() == before {
            let message = format!("`{LISTER}` did not list the words of {} ({status})", analyser.display());
            return Err(Diagnostic::error(message).into());
        }
        Ok(())
    }

    fn add_listing(
        &mut self,
        output: ChildStdout,
        analyser: &Path,
        tags: &TagMap,
        most: usize,
    ) -> Result<(), Diagnostic> {
        let batches = read_in_batches(output);
        let mut entries = 0;
        loop {
            let batch = match batches.recv_timeout(LONGEST_SILENCE) {
                Ok(batch) => batch.map_err(|error| Diagnostic::io("run", LISTER, &error))?,
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
                Err(RecvTimeoutError::Timeout) => {
                    let (seconds, name) = (LONGEST_SILENCE.as_secs(), analyser.display());
                    return Err(Diagnostic::error(format!("`{LISTER}` listed no word of {name} in {seconds} seconds")));
                }
            };
            entries += batch.len();
            if entries > most {
                return Err(Diagnostic::error(format!("{} lists more than {most} entries", analyser.display()))
                    .note(format!("it may have a pattern that spells words without end; the last was `{}`", batch[0]))
                    .hint("check that it is this language's analyser, or raise the limit with `--max-entries`"));
            }
            batch.iter().for_each(|line| self.add_listed(line, tags));
        }
    }

    /// A line is a reading, a colon and the form.
    fn add_listed(&mut self, line: &str, tags: &TagMap) {
        let Some(end) = line.rfind(">:") else { return };
        let reading = Reading::parse(&line[..=end]);
        // The analyser lists each word again for its use as the end of a compound.
        if !reading.tags.contains(&"compound-R") {
            for code in tags.codes(&reading.tags) {
                self.add(&line[end + 2..], &reading.lemma, code);
            }
        }
    }
}

fn start_listing(analyser: &Path) -> Result<Child, Diagnostic> {
    let mut command = Command::new(LISTER);
    command.arg("-a").arg(analyser).env("LC_ALL", "C.UTF-8").stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().map_err(|error| match error.kind() {
        std::io::ErrorKind::NotFound => {
            Diagnostic::error(format!("the program `{LISTER}` is missing; it comes with the package `lttoolbox-dev`"))
                .hint("on Debian or Ubuntu: `sudo apt install lttoolbox-dev`")
        }
        _ => Diagnostic::io("run", LISTER, &error),
    })?;
    // A program that stops before it reads this is caught by its exit status.
    let _ = child.stdin.take().map(|mut input| input.write_all(b"*<*>\n"));
    Ok(child)
}

/// A thread does the reading, so that the wait for it can be given up. It ends when the program does.
fn read_in_batches(output: ChildStdout) -> mpsc::Receiver<std::io::Result<Vec<String>>> {
    let (sender, receiver) = mpsc::sync_channel(4);
    std::thread::spawn(move || {
        let mut lines = BufReader::new(output).lines().peekable();
        while lines.peek().is_some() && sender.send(lines.by_ref().take(LINES_PER_BATCH).collect()).is_ok() {}
    });
    receiver
}
