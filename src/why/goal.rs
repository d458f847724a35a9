//! A question, settled for one sentence.

use std::ops::Range;

use super::answer::Answer;
use super::question::{Question, Subject};
use crate::engine::{Chart, Edge};
use crate::grammar::Grammar;
use crate::input::Sentence;
use crate::report::{CATEGORY, GrammarError};
use crate::source::{Diagnostic, Error};

#[derive(Clone)]
pub struct Goal {
    pub subject: Subject,
    pub span: Range<u32>,
    /// The alarm is there, and the aim is to be rid of it.
    pub is_negated: bool,
}

impl Goal {
    pub fn new(grammar: &Grammar, sentence: &Sentence, question: &Question) -> Result<Goal, Error> {
        let own_spelling =
            |name: &String| grammar.respell(name).map_or(name.clone(), |atom| grammar.name(atom).into_owned());
        let subject = match &question.subject {
            Subject::Parse => {
                grammar.goal.map_or(Subject::Parse, |goal| Subject::Category(grammar.name(goal).into_owned()))
            }
            Subject::Category(name) => Subject::Category(own_spelling(name)),
            Subject::Error(code) if grammar.has_error_code(&own_spelling(code)) => Subject::Error(own_spelling(code)),
            Subject::Error(code) => {
                let known = grammar.error_messages.keys().map(|&known| grammar.name(known));
                return Err(Diagnostic::error(format!("the grammar has no error code `{code}`"))
                    .suggest(code, known)
                    .into());
            }
        };
        Ok(Goal { subject, span: question.stretch.vertices(sentence)?, is_negated: false })
    }

    /// The category or the error code.
    pub fn name(&self) -> Option<&str> {
        match &self.subject {
            Subject::Category(name) | Subject::Error(name) => Some(name),
            Subject::Parse => None,
        }
    }

    pub fn len(&self) -> u32 {
        self.span.end - self.span.start
    }

    pub fn contains(&self, vertices: &Range<u32>) -> bool {
        self.span.start <= vertices.start && vertices.end <= self.span.end
    }

    pub fn is_alarm(&self, error: &GrammarError) -> bool {
        let (start, end) = (self.span.start as usize, self.span.end as usize);
        let overlaps = (error.start < end && start < error.stop) || (start <= error.start && error.stop <= end);
        overlaps && matches!(&self.subject, Subject::Error(code) if *code == error.code)
    }

    /// The report's longest edge in the span, if the report has no error there at all.
    pub fn clean_edge_in<'p>(&self, chart: Chart<'p>) -> Option<Edge<'p>> {
        let overlaps = |start: usize, stop: usize| start < self.span.end as usize && (self.span.start as usize) < stop;
        let is_clean = !chart.errors().iter().any(|error| self.is_alarm(error) || overlaps(error.start, error.stop));
        let edges = chart.report().into_iter().filter(|edge| is_clean && overlaps(edge.start(), edge.stop()));
        edges.max_by_key(|edge| edge.vertices().len())
    }

    /// An edge that is what was asked for, with the fewest errors. For an alarm, the report's edge that has it.
    pub fn edge_in<'p>(&self, chart: Chart<'p>) -> Option<Edge<'p>> {
        let over_span = chart.passive_edges().filter(|edge| edge.vertices() == self.span);
        let errors = |edge: &Edge<'_>| (edge.cost(), edge.triplets().len());
        match &self.subject {
            Subject::Parse => over_span.min_by_key(errors),
            // A parse must be built, and have no gap.
            Subject::Category(name) if self.is_parse(chart, name) => {
                over_span.filter(|edge| edge.is_parse()).min_by_key(errors)
            }
            Subject::Category(name) => over_span.filter(|&edge| has_category(edge, name)).min_by_key(errors),
            Subject::Error(_) if !chart.errors().iter().any(|error| self.is_alarm(error)) => None,
            Subject::Error(_) => {
                chart.report().into_iter().find(|edge| edge.triplets().iter().any(|it| self.is_alarm(&it.0)))
            }
        }
    }

    fn is_parse(&self, chart: Chart<'_>, name: &str) -> bool {
        self.span == (0..chart.sentence.positions)
            && chart.grammar.goal.is_some_and(|goal| chart.grammar.name(goal) == name)
    }

    pub fn empty_answer(&self, chart: Chart<'_>) -> Answer {
        let mut notes = Vec::new();
        if let Subject::Category(name) = &self.subject
            && chart.symbols().find(name).is_none()
        {
            let labels = super::vocabulary::atoms(chart.grammar);
            let unknown = Diagnostic::error("").suggest(name, labels.map(|atom| chart.grammar.name(atom)));
            notes.push(format!(
                "no rule or code has the name `{name}`{}",
                unknown.hints().iter().map(|it| format!("; {it}")).collect::<String>()
            ));
        }
        Answer {
            sentence: chart.sentence.number,
            subject: self.subject.clone(),
            vertices: self.span.start as usize..self.span.end as usize,
            words: chart.sentence.excerpt(self.span.clone()).to_owned(),
            exists: self.edge_in(chart).is_some(),
            notes,
            entries: Vec::new(),
            derivation: Vec::new(),
        }
    }
}

fn has_category(edge: Edge<'_>, name: &str) -> bool {
    let features = edge.features();
    let values = CATEGORY.iter().filter_map(|attribute| features.get(attribute)).chain([features]);
    values.filter_map(|value| value.atom()).any(|atom| atom == name)
}
