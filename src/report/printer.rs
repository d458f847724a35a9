//! A corpus's charts in one of the output formats.

use std::fmt::{self, Write};

use super::{Format, distinct, json, listing, meaning, no_parse, readable, table, tree, xml};
use crate::analysis::SentenceAnalysis;
use crate::dependencies::DependencyTree;
use crate::engine::Chart;
use crate::forest::Count;
use crate::grammar::Grammar;
use crate::source::{Error, printable};

/// Writes chart after chart as `ucp parse` does. For one chart, [`Chart::display`] is enough.
#[derive(Clone, Copy, Debug)]
pub struct Printer {
    format: Format,
    pub(super) max_trees: usize,
    has_distinct_trees: bool,
    pub(super) shows_costs: bool,
}

impl Printer {
    /// How many trees are written for a span, unless [`with_max_trees`](Printer::with_max_trees) says otherwise.
    pub const DEFAULT_MAX_TREES: usize = 100;

    /// A printer of one format.
    pub fn new(format: Format) -> Printer {
        Printer { format, max_trees: Printer::DEFAULT_MAX_TREES, has_distinct_trees: false, shows_costs: false }
    }

    /// Sets the most trees to write for each span of the report.
    pub fn with_max_trees(self, max_trees: usize) -> Printer {
        Printer { max_trees, ..self }
    }

    /// Writes each distinct tree of [`Format::Tree`] once, after its number of derivations and a tab.
    ///
    /// The [most trees](Printer::with_max_trees) are then distinct ones. A feature grammar's labels have no features.
    ///
    /// ```
    /// use ucp::{Format, Grammar, Parser, Printer, Sentence};
    ///
    /// let grammar = Grammar::from_strings("", ":NOUN numb\nNN +\nsing !\nplur !")?;
    /// let (mut parser, sentence) = (Parser::new(&grammar), Sentence::from_codes("(#(hus NN))")?);
    /// let mut text = String::new();
    /// Printer::new(Format::Tree).with_distinct_trees().write(&mut text, parser.parse(&sentence)?);
    /// assert_eq!(text, "2\t(NOUN hus)\n\n");
    /// # Ok::<(), ucp::Error>(())
    /// ```
    pub fn with_distinct_trees(self) -> Printer {
        Printer { has_distinct_trees: true, ..self }
    }

    /// Writes a weighted grammar's trees after their cost and a tab, and with each cost at the node that pays it.
    pub fn with_costs(self) -> Printer {
        Printer { shows_costs: true, ..self }
    }

    /// What comes before the first chart. It is empty but for XML.
    pub fn heading(self, grammar: &Grammar) -> String {
        if self.format == Format::Xml { xml::heading(grammar) } else { String::new() }
    }

    /// Appends a chart.
    pub fn write(self, out: &mut String, chart: Chart<'_>) {
        infallible(match self.format {
            Format::Report => readable::write(out, chart),
            Format::Chart => listing::write_edges(out, &listing::sorted(chart)),
            Format::Table => table::write(out, chart),
            Format::Tree if self.has_distinct_trees => distinct::write(out, chart, self),
            Format::Tree => tree::write(out, chart, self),
            Format::Count => writeln!(out, "{}", chart.count()),
            Format::Meaning => meaning::write(out, chart, self.max_trees),
            Format::Json => json::write(out, chart),
            Format::Xml => xml::write(out, chart, "", None),
            Format::Best => json::write_best(out, chart),
            Format::Svg => out.write_str(&chart.best_analysis().to_svg()),
            Format::Forest => writeln!(out, "{}", chart.best_analysis().to_forest()),
            Format::Conllu => write_conllu(out, chart, &chart.best_analysis(), None),
        });
    }

    /// As [`write_failure`](Printer::write_failure), for a parse that was stopped. CoNLL-U then still has its words.
    pub fn write_stopped(self, out: &mut String, chart: Chart<'_>, error: &Error) {
        if self.format == Format::Conllu {
            infallible(write_conllu(out, chart, &SentenceAnalysis::without_tree(chart, &[]), Some(error.message())));
        } else {
            self.write_failure(out, chart.sentence.number, error);
        }
    }

    /// Appends what stands for a sentence that could not be parsed, so that the outputs stay aligned.
    pub fn write_failure(self, out: &mut String, sentence: u64, error: &Error) {
        let cause = error.message();
        infallible(match self.format {
            Format::Report | Format::Table => writeln!(out, "Sentence {sentence} was not parsed: {cause}\n"),
            Format::Chart | Format::Tree | Format::Meaning => writeln!(out, "{}{cause}\n", listing::FAILURE),
            Format::Count => writeln!(out, "error"),
            Format::Json => json::write_failure(out, json::FORMAT, sentence, cause),
            Format::Best => json::write_failure(out, json::BEST_FORMAT, sentence, cause),
            Format::Svg => writeln!(
                out,
                r#"<svg xmlns="http://www.w3.org/2000/svg"><desc>not parsed: {}</desc></svg>"#,
                xml::Escaped(cause)
            ),
            Format::Forest => writeln!(out, "% not parsed: {}\n", printable(cause)),
            Format::Conllu => DependencyTree::default().write_conllu(out, sentence, Some(cause)),
            Format::Xml => xml::write_failure(out, sentence, cause),
        });
    }

    /// What comes after the last chart. It is empty but for XML.
    pub fn ending(self) -> String {
        if self.format == Format::Xml { xml::ending() } else { String::new() }
    }

    /// What a declarative grammar's output leaves unsaid: why there is no parse, or that there are more trees.
    pub fn remark(self, chart: Chart<'_>) -> Option<String> {
        if self.format == Format::Meaning && chart.parses().iter().any(|edge| edge.meaning_feature().is_none()) {
            return Some(no_parse::remark(
                &chart.sentence.source,
                chart.sentence.number,
                "a parse without the feature `SEM`",
            ));
        }
        if self.format == Format::Svg && chart.sentence.number == 2 {
            return Some("note: each line of the output is an SVG file of its own".to_owned());
        }
        if matches!(self.format, Format::Tree | Format::Meaning)
            && chart.grammar.is_declarative()
            && let count = chart.count()
            && count > Count::from_len(self.max_trees)
            && (!self.has_distinct_trees || distinct::has_more_trees(chart, self.max_trees))
        {
            let describe = if self.has_distinct_trees { no_parse::more_distinct_trees } else { no_parse::more_trees };
            let text = describe(&count, self.max_trees);
            return Some(no_parse::remark(&chart.sentence.source, chart.sentence.number, &text));
        }
        chart.why_no_parse()
    }
}

fn write_conllu(out: &mut String, chart: Chart<'_>, analysis: &SentenceAnalysis, failure: Option<&str>) -> fmt::Result {
    chart.sentence.dependency_tree(analysis).write_conllu(out, chart.sentence.number, failure)
}

/// Takes the result of writing to a string.
pub fn infallible(result: fmt::Result) {
    result.expect("writing to a string cannot fail");
}
