//! All that a report on a corpus needs to know of one sentence.

use std::collections::BTreeSet;

use super::accuracy::Accuracy;
use crate::analysis::SentenceAnalysis;
use crate::check::{Checker, Finding};
use crate::input::Unit;
use crate::report::GrammarError;
use crate::source::Diagnostic;

/// A sentence that was parsed and checked, as a plain value.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Examined {
    /// Its unit's number.
    pub number: u64,
    /// The file and the line where it starts, as `file:line`.
    pub place: String,
    /// The sentence without markup.
    pub text: String,
    /// `None` if it could not be read or parsed. If it met a limit, that of the chart as far as it got.
    pub analysis: Option<SentenceAnalysis>,
    /// What `ucp check` reports.
    pub findings: Vec<Finding>,
    /// Whether any of those has a code of the grammar's.
    pub has_grammar_alarm: bool,
    /// The words with letters that no lexicon or rule has, alone or in a phrase.
    pub unknown_words: Vec<String>,
    /// Whether a limit stopped the parse.
    pub met_limit: bool,
    /// How many edges its chart has.
    pub edges: usize,
    /// How many tasks made those.
    pub tasks: usize,
    /// As in a [`CheckedUnit`](crate::CheckedUnit).
    pub diagnostics: Vec<Diagnostic>,
    /// If a treebank gives it a tree.
    pub(super) accuracy: Option<Accuracy>,
}

impl Checker {
    /// Parses and checks a unit as one sentence, even if it is a line with several.
    pub fn examine(&mut self, unit: Unit) -> Examined {
        let (number, text, gold) = (unit.number(), unit.text().to_owned(), unit.gold_tree());
        let (checked, traced) = self.check_as_one_sentence(unit);
        let (findings, mut diagnostics) = (checked.findings, checked.diagnostics);
        let Some(traced) = traced else { return Examined { number, text, diagnostics, ..Examined::default() } };
        let (chart, sentence) = (traced.chart(), traced.chart().sentence);
        let mut unknown: BTreeSet<u32> = sentence.unknown_words.iter().copied().collect();
        unknown.extend(chart.unknown_words().map(|position| position as u32));
        let phrases = sentence.readings.iter().map(|reading| &reading.vertices).filter(|vertices| vertices.len() > 1);
        phrases.for_each(|phrase| unknown.retain(|position| !phrase.contains(position)));
        let unknown = unknown.into_iter().map(|position| sentence.form(position));
        let analysis = (traced.met_limit() || traced.result().is_ok()).then(|| chart.best_analysis());
        let accuracy = gold.and_then(|gold| gold.map_err(|error| diagnostics.push(error)).ok()).map(|gold| {
            // A parse that was stopped counts as `--format conllu` writes it.
            let unparsed = SentenceAnalysis::without_tree(chart, &[]);
            let written = analysis.as_ref().filter(|_| !traced.met_limit()).unwrap_or(&unparsed);
            Accuracy::of(&sentence.dependency_tree(written), &gold)
        });
        Examined {
            number,
            place: format!("{}:{}", sentence.source.name, sentence.source.first_line),
            text: checked.text,
            analysis,
            has_grammar_alarm: findings.iter().any(|finding| chart.grammar.has_error_code(&finding.code)),
            findings,
            unknown_words: unknown.filter(|word| word.contains(char::is_alphabetic)).map(str::to_owned).collect(),
            met_limit: traced.met_limit(),
            edges: chart.edges().len(),
            tasks: chart.tasks(),
            diagnostics,
            accuracy,
        }
    }
}

/// How far the grammar got with a sentence.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Full,
    Fragments,
    NoParse,
    MetLimit,
    Failed,
}

/// A grammar that joins anything into a parse takes what fits nothing else with this role.
const FRAGMENT: &str = "fragment";

impl Examined {
    pub(super) fn outcome(&self) -> Outcome {
        match &self.analysis {
            _ if self.met_limit => Outcome::MetLimit,
            None => Outcome::Failed,
            Some(analysis) if !analysis.is_complete => Outcome::NoParse,
            Some(it) if it.nodes.iter().any(|node| node.role.as_deref() == Some(FRAGMENT)) => Outcome::Fragments,
            Some(_) => Outcome::Full,
        }
    }

    /// Its analysis with the findings in place of the grammar's errors, some of which a writer never sees.
    pub(super) fn analysis_with_findings(&self) -> Option<SentenceAnalysis> {
        let error = |finding: &Finding| GrammarError {
            code: finding.code.clone(),
            message: Some(finding.message.clone()),
            start: finding.vertices.start,
            stop: finding.vertices.end,
        };
        Some(SentenceAnalysis { errors: self.findings.iter().map(error).collect(), ..self.analysis.clone()? })
    }
}
