//! From a sentence's chart to its findings: those of the grammar and those of single words, weighed together.

use super::threads::Ahead;
use super::words::{self, Misfits, WordError};
use super::{Finding, doubt, lookalikes};
use crate::engine::{Chart, Parser};
use crate::input::{Reader, Sentence};
use crate::language::Language;

pub struct Review<'a> {
    pub language: &'a Language,
    pub reader: &'a Reader,
    /// For other versions of the sentence.
    pub parser: &'a mut Parser<'static>,
    pub disabled: &'a [String],
}

impl Review<'_> {
    /// Those of every passive edge, and then those of single words.
    pub fn all_findings(&mut self, chart: Chart<'_>) -> Vec<Finding> {
        let mut findings = Finding::all_in(chart, self.language, true, self.disabled);
        let errors = words::errors(chart.sentence, false, self.reader, self.parser, &Misfits::default());
        findings.extend(self.word_findings(chart.sentence, errors));
        findings
    }

    /// From left to right. Any lookalikes of `ahead` are the last that the parser had.
    pub fn findings(&mut self, chart: Chart<'_>, ahead: Ahead) -> Vec<Finding> {
        let (sentence, settings) = (chart.sentence, self.language.check_settings());
        let judge = |chart: Chart<'_>| {
            let findings = Finding::all_in(chart, self.language, false, self.disabled);
            (doubt::doubtful(chart, &findings, &settings.cost_limits), findings)
        };
        let ((mut doubtful, mut findings), mut errors) = (judge(chart), Vec::new());
        if !self.disabled.iter().any(|code| code == words::WORD_CONFUSION.code)
            && let Some(wider) = lookalikes::parse(chart, self.reader, self.parser, ahead.lookalikes)
        {
            let wider = self.parser.latest_chart(&wider);
            errors = lookalikes::errors(wider);
            let judged = (!errors.is_empty()).then(|| judge(wider));
            // A word that is still wrong as its lookalike was no slip.
            let is_wrong = |it: &Finding| errors.iter().any(|error| error.vertices == it.vertices);
            match judged.filter(|(_, others)| !others.iter().any(is_wrong)) {
                Some(judged) => (doubtful, findings) = judged,
                None => errors.clear(),
            }
        }
        // Where the writer has made one error, another is no surprise. Among plain words, the grammar is seldom at fault.
        let is_trusted = doubtful.contains(&false) || doubt::is_plain(sentence, self.language.lexicon());
        errors.extend(words::errors(sentence, is_trusted, self.reader, self.parser, &ahead.misfits));
        let of_words = self.word_findings(sentence, errors);
        if !is_trusted && of_words.iter().all(|it| it.code != words::SPELLING.code) {
            findings.clear();
        }
        // What the grammar makes of a doubled word is no further error.
        for doubled in of_words.iter().filter(|it| it.code == words::DOUBLED_WORD.code) {
            findings
                .retain(|it| it.vertices.end <= doubled.vertices.start || doubled.vertices.end <= it.vertices.start);
        }
        if let Some(placed) = sentence.placed().filter(|_| settings.try_suggestions) {
            self.try_suggestions(placed, &mut findings);
        }
        if !of_words.is_empty() {
            findings.extend(of_words);
            findings.sort_by_key(|finding| finding.vertices.start);
        }
        findings
    }

    /// But for the disabled codes and those in foreign passages.
    fn word_findings(&self, sentence: &Sentence, mut errors: Vec<WordError>) -> Vec<Finding> {
        errors.retain(|error| !self.disabled.iter().any(|code| code == error.kind.code));
        if !errors.is_empty() {
            let is_foreign = self.language.foreign_words(&sentence.masked_words());
            errors.retain(|error| is_foreign.get(error.vertices.start) != Some(&true));
        }
        errors.into_iter().map(|error| Finding::of_words(sentence, error)).collect()
    }
}
