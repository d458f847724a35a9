//! `ucp view`.

use std::io::Read;
use std::path::PathBuf;

use super::corpus::Answer;
use super::files::{self, Input, NewFile};
use super::options::{Engine, GrammarFiles};
use super::reading::Reading;
use super::session::{Session, Tracing};
use super::terminal::{complain, say};
use super::{Status, parse};
use crate::diff::{self, ChartFile, Options};
use crate::report::xml;
use crate::source::{Diagnostic, Error, Lines, TextReader};
use crate::view::{self, Charts};

/// A browser cannot open a much larger page.
const MOST_BYTES: usize = 256 << 20;

/// Draw a parse, or the difference between two, as one web page
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  ucp view -g rules/newspaper.grm corpora/newspaper/sentence.input -o chart.html\n  ucp view before.xml after.xml -o diff.html"
)]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarFiles,
    /// The page to write
    #[arg(short, long, value_name = "FILE.html")]
    output: PathBuf,
    /// Sentences to parse, or stored charts; none, or `-`, is standard input. Of two files, the first is the reference
    #[arg(value_name = "FILE", num_args = 0..=2, default_value = "-")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    comparing: Options,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    engine: Engine,
}

impl Arguments {
    pub(super) fn run(self) -> Result<Status, Error> {
        let mut inputs: Vec<PathBuf> = self.reading.files().chain(self.files.iter().cloned()).collect();
        let (mut status, mut all) = (Status::Done, Vec::new());
        for path in &self.files {
            let (name, mut input) = files::open(path)?;
            all.push(if diff::looks_like_charts(input.peek()) {
                read_charts(&name, input)?
            } else {
                let (export, outcome) = self.export(&name, input, &mut inputs)?;
                status = status.max(outcome);
                read_charts(&name, TextReader::new(export.as_bytes()))?
            });
        }
        let shown = all.pop().expect("there is a default file");
        let mut file = NewFile::create(&self.output, inputs)?;
        file.write_bytes(view::page(&shown, all.first(), &self.comparing))?;
        file.finish()?;
        say(&format!("wrote {}", self.output.display()));
        Ok(status)
    }

    fn export(
        &self,
        name: &str,
        input: TextReader<Input>,
        inputs: &mut Vec<PathBuf>,
    ) -> Result<(String, Status), Error> {
        let grammar = self.grammar.load()?;
        inputs.extend(grammar.sources.names().map(PathBuf::from).chain(self.grammar.grammar.clone()));
        let (reader, tracing) = (self.reading.reader(&grammar)?, Tracing::default());
        let mut session = Session::new(self.engine.parser(&grammar), &tracing, &[])?.recording();
        let mut answer = Answer { output: xml::heading(&grammar), ..Answer::default() };
        for (number, unit) in (1..).zip(reader.units(name, input)) {
            parse::export(&mut session, &reader, number, unit?, &mut answer).expect("writing to a string cannot fail");
            check_size(name, answer.output.len())?;
        }
        answer.complaints.iter().for_each(complain);
        Ok((answer.output + &xml::ending(), answer.status))
    }
}

fn check_size(name: &str, bytes: usize) -> Result<(), Diagnostic> {
    let message = format!("the charts of {name} take more than the {} MB that a page can hold", MOST_BYTES >> 20);
    if bytes > MOST_BYTES { Err(Diagnostic::error(message).hint("view fewer sentences at a time")) } else { Ok(()) }
}

fn read_charts(name: &str, input: TextReader<impl Read>) -> Result<Charts, Diagnostic> {
    let (mut file, mut charts, mut bytes) = (ChartFile::new(Lines::new(name, input)), Vec::new(), 0);
    while let Some(chart) = file.next_chart()? {
        bytes += chart.xml.as_ref().map_or(0, String::len);
        check_size(name, bytes)?;
        charts.push(chart);
    }
    Ok(Charts { name: name.to_owned(), sources: file.into_sources(), charts })
}
