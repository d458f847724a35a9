//! `ucp classic`.

use std::fmt::{self, Write};
use std::path::PathBuf;

use super::Status;
use super::corpus::{self, Answer};
use super::jobs::Jobs;
use super::options::{LimitFlags, read_declarative};
use crate::cfg::Declarative;
use crate::cfg::classic::cocke::Cocke;
use crate::cfg::classic::{Algorithm, Classic, Wanted};
use crate::forest::Count;
use crate::input::{InputFormat, Reader, words};
use crate::report::{self, TreeStyle, no_parse};
use crate::source::{Diagnostic, Error, Source};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// The number of parses
    Count,
    /// The algorithm's own items, cells, steps or rows
    Items,
    /// Each parse as a bracketed tree
    Tree,
    /// -log2 of the best parse's probability, a tab, and its tree
    Best,
}

/// Run a textbook algorithm on a declarative grammar
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  echo 'det n v adv' | ucp classic -g rules/kilbury.cfg --algorithm left-corner --format items"
)]
pub struct Arguments {
    /// A .cfg, .pcfg, .gr or .vspg file
    #[arg(short, long, value_name = "FILE")]
    grammar: PathBuf,
    /// The start symbol, if not the grammar's own
    #[arg(long, value_name = "SYMBOL")]
    start: Option<String>,
    /// The algorithm
    #[arg(short, long, value_enum, value_name = "NAME", default_value = "left-corner")]
    algorithm: Algorithm,
    /// What to print for each sentence
    #[arg(short, long, value_enum, default_value = "tree")]
    format: Format,
    /// The most trees to print for a sentence
    #[arg(long, value_name = "N", default_value_t = TreeStyle::DEFAULT.most)]
    max_trees: usize,
    /// With `cocke`, keep the rows that node suppression would drop
    #[arg(long)]
    no_suppression: bool,
    /// Take a blank line as a sentence of no words
    #[arg(long)]
    lines: bool,
    /// Files with a sentence on each line; none, or `-`, is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    jobs: Jobs,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Arguments {
    pub(super) fn run(self) -> Result<Status, Error> {
        let grammar = read_declarative(&self.grammar, self.start.as_deref())?;
        if self.algorithm == Algorithm::Cocke {
            if self.format == Format::Best {
                return Err(Diagnostic::error("vector-symbol grammars have no probabilities").into());
            }
            let cocke = Cocke::new(&grammar, !self.no_suppression, self.limits.limits())?;
            return self.for_each(InputFormat::Labels, |source, number, answer| {
                self.run_cocke(&cocke, source, number, answer)
            });
        }
        let wanted = match self.format {
            Format::Items => Wanted::Items,
            Format::Best => Wanted::Best,
            Format::Count | Format::Tree => Wanted::Derivations,
        };
        let classic = Classic::new(&grammar, self.algorithm, wanted, self.limits.limits())?;
        self.for_each(InputFormat::Words, |source, number, answer| {
            self.run_classic(&grammar, &classic, source, number, answer)
        })
    }

    fn for_each(
        &self,
        input: InputFormat,
        work: impl Fn(&Source, u64, &mut Answer) -> Result<fmt::Result, Diagnostic> + Sync,
    ) -> Result<Status, Error> {
        let reader = Reader { format: Some(input), by_lines: self.lines, ..Reader::default() };
        corpus::for_each_unit(&self.files, &reader, self.jobs, (), |(), number, unit, answer| {
            let has_blocks = matches!(self.format, Format::Items | Format::Tree);
            // Trees end with a blank line, as those of `ucp parse` do; lists of items have one between them.
            answer.output += if self.format == Format::Items && number > 1 { "\n" } else { "" };
            work(&unit.source, number, answer).unwrap_or_else(|error| {
                let error = error.note(format!(
                    "this stopped sentence {number}, at {}:{}",
                    unit.source.name, unit.source.first_line
                ));
                let cause = answer.fail(error.into());
                report::write_failure(
                    &mut answer.output,
                    if has_blocks { report::Format::Tree } else { report::Format::Count },
                    number,
                    &cause,
                )
            })
        })
    }

    fn run_classic(
        &self,
        grammar: &Declarative,
        classic: &Classic<'_>,
        source: &Source,
        number: u64,
        answer: &mut Answer,
    ) -> Result<fmt::Result, Diagnostic> {
        let words: Vec<&str> = source.text.split_whitespace().collect();
        let symbols: Vec<_> = words.iter().map(|word| grammar.terminal(word)).collect();
        let parses = classic.parse(&symbols, &mut answer.output)?;
        let mut remark = |text: String| answer.remarks.push(no_parse::remark(source, number, &text));
        if symbols.contains(&None) {
            let guesses = classic.guess(&symbols);
            let categories = |position| {
                guesses.iter().filter(|guess| guess.0 == position).map(|guess| grammar.name(guess.1)).collect()
            };
            let unknown = (0..words.len()).filter(|&position| symbols[position].is_none());
            remark(no_parse::unknown_words(
                &unknown.map(|position| (words[position], categories(position))).collect::<Vec<_>>(),
            ));
        } else if *parses.count() == Count::ZERO {
            remark(no_parse::no_parse(grammar.start.map(|start| grammar.name(start)), &words, parses.reach));
        }
        Ok(match self.format {
            Format::Items => Ok(()),
            Format::Count => writeln!(answer.output, "{}", parses.count()),
            Format::Best => match parses.cost.zip(parses.trees().next()) {
                Some((cost, tree)) => writeln!(answer.output, "{cost:.6}\t{tree}"),
                None => writeln!(answer.output, "inf\t"),
            },
            Format::Tree => {
                let shown = parses.trees().take(self.max_trees).map(|tree| answer.output.extend([&tree, "\n"])).count();
                if *parses.count() != Count::from_len(shown) {
                    remark(no_parse::more_trees(parses.count(), self.max_trees));
                }
                writeln!(answer.output)
            }
        })
    }

    fn run_cocke(
        &self,
        cocke: &Cocke,
        source: &Source,
        number: u64,
        answer: &mut Answer,
    ) -> Result<fmt::Result, Diagnostic> {
        let words = words::labelled_words(source)?;
        let list = cocke.parse(&words)?;
        if list.parses().next().is_none() {
            let forms: Vec<&str> = words.iter().map(|word| word.form).collect();
            answer.remarks.push(no_parse::remark(source, number, &no_parse::no_parse(None, &forms, list.reach())));
        }
        let out = &mut answer.output;
        Ok(match self.format {
            Format::Items => list.write_rows(out),
            Format::Tree => list
                .parses()
                .take(self.max_trees)
                .try_for_each(|parse| list.write_display(out, parse))
                .and_then(|()| writeln!(out)),
            Format::Count | Format::Best => writeln!(out, "{}", list.parses().count()),
        })
    }
}
