//! A question, settled for one sentence.

use std::ops::Range;

use super::answer::Answer;
use super::question::{Question, Subject};
use crate::engine::{Chart, Edge, Link, Role};
use crate::grammar::Grammar;
use crate::input::Sentence;
use crate::report::{CATEGORY, Derivation, GrammarError, Part};
use crate::source::{Diagnostic, Error};

#[derive(Clone)]
pub struct Goal {
    pub subject: Subject,
    pub span: Range<u32>,
    pub role: Option<String>,
    /// The alarm is there, and the aim is to be rid of it.
    pub is_negated: bool,
}

impl Goal {
    pub fn new(grammar: &Grammar, sentence: &Sentence, question: &Question) -> Result<Goal, Error> {
        let own_spelling =
            |name: &String| grammar.respell(name).map_or(name.clone(), |atom| grammar.name(atom).into_owned());
        if question.role.is_some() && !grammar.is_weighted {
            return Err(Diagnostic::error("the grammar gives no roles").hint("ask without a role").into());
        }
        let subject = match &question.subject {
            Subject::Parse if question.role.is_some() => Subject::Parse,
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
        let role = question.role.as_ref().filter(|_| !matches!(subject, Subject::Error(_))).map(own_spelling);
        Ok(Goal { subject, span: question.stretch.vertices(sentence)?, role, is_negated: false })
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

    /// Whether a task of these two edges touches the span, or a word next to it.
    pub fn is_near(&self, active: Edge<'_>, passive: Edge<'_>) -> bool {
        active.vertices().start <= self.span.end && self.span.start <= passive.vertices().end
    }

    /// Whether an edge has the span and the category, whatever its role.
    fn is_phrase(&self, edge: Edge<'_>) -> bool {
        edge.vertices() == self.span
            && !edge.is_active()
            && match &self.subject {
                Subject::Parse => true,
                Subject::Category(name) => has_category(edge, name),
                Subject::Error(_) => false,
            }
    }

    /// Whether a derivation with this edge has what was asked for.
    pub fn is_edge(&self, edge: Edge<'_>) -> bool {
        match self.subject {
            Subject::Error(_) => edge.own_triplets().iter().any(|(error, _)| self.is_alarm(error)),
            _ => self.role.is_none() && self.is_phrase(edge),
        }
    }

    /// Whether a derivation with this step has what was asked for.
    pub fn is_step(&self, chart: Chart<'_>, link: &Link) -> bool {
        let role = || chart.contents.notes.get(link.note).role.map(|role| chart.symbols().text(role));
        match (&self.subject, &self.role) {
            _ if link.role == Role::Predicted => false,
            (Subject::Error(_), _) => chart.reported_in(link).iter().any(|(error, _)| self.is_alarm(error)),
            (_, Some(wanted)) => {
                link.role == Role::Joined
                    && self.is_phrase(chart.edge(link.passive))
                    && role().as_deref() == Some(wanted)
            }
            (_, None) => false,
        }
    }

    pub fn is_in(&self, derivation: &Derivation<'_>) -> bool {
        let has_it = |part: &Part<'_>| {
            self.is_edge(part.edge) || part.link().is_some_and(|link| self.is_step(part.edge.chart, link))
        };
        derivation.parts.iter().any(has_it)
    }

    /// For a weighted grammar.
    pub fn is_in_best(&self, chart: Chart<'_>) -> bool {
        chart.cheapest_report().into_iter().any(|root| self.is_in(&Derivation::cheapest(root)))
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
        let category = self.name().filter(|_| !matches!(self.subject, Subject::Error(_)));
        for name in category.into_iter().chain(self.role.as_deref()).filter(|name| chart.symbols().find(name).is_none())
        {
            let labels = super::vocabulary::atoms(chart.grammar);
            let unknown = match name.split_once(['[', '/']).filter(|_| chart.grammar.has_feature_labels()) {
                Some((bare, _)) => Diagnostic::error("").hint(format!("ask for `{bare}`, without features or a slash")),
                None => Diagnostic::error("").suggest(name, labels.map(|atom| chart.grammar.name(atom))),
            };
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
            role: self.role.clone(),
            is_in_best: None,
            contrast: None,
            notes,
            entries: Vec::new(),
            derivation: Vec::new(),
        }
    }
}

pub fn categories(edge: Edge<'_>) -> impl Iterator<Item = std::borrow::Cow<'_, str>> {
    let features = edge.features();
    let values = CATEGORY.iter().filter_map(move |attribute| features.get(attribute)).chain([features]);
    values.filter_map(|value| value.atom())
}

fn has_category(edge: Edge<'_>, name: &str) -> bool {
    categories(edge).any(|category| category == name)
}
