//! Why there is an alarm, or why there is none.

use super::Inquiry;
use super::answer::{self, Answer, Entry, Fact, mention};
use super::goal::Goal;
use super::origin::{Holder, Origin};
use super::record::Found;
use super::weighted::signs::{CLASH, FAILURE_BEFORE_REPORT, REPORT, UNREPORTED_CODE};
use crate::engine::{Edge, Link, Outcome, Parser};
use crate::fs::{Content, Value};
use crate::report::GrammarError;
use crate::sorting::Sorting;
use crate::syntax::tree::{Expr, NoteKind, Step};

/// How far back from the setting of the code the failure that led to it is looked for.
const MOST_OPERATIONS_BACK: usize = 40;
/// The suggestions are written between the failure and a `report`.
const MOST_OPERATIONS_BEFORE_REPORT: usize = 250;
const MOST_FAILURES: usize = 2;
const MOST_WAYS_OUT: usize = 3;

impl<'a> Inquiry<'a> {
    pub(super) fn explain_alarm(&self, parser: &Parser<'_>, goal: &Goal, code: &str, answer: &mut Answer) {
        if self.explain_reported_alarm(parser, goal, code, answer) {
            return;
        }
        let has_alarm = |edge: &Edge<'_>| edge.triplets().iter().any(|(error, _)| goal.is_alarm(error));
        if let Some(reported) = goal.edge_in(self.chart) {
            // The smallest part that has the triplet is the one that found the error.
            let links = self.derivations.all_links(reported.id);
            let parts =
                links.iter().map(|link| self.chart.edge(link.edge)).filter(|edge| !edge.is_active()).filter(has_alarm);
            answer.entries = self.causes(reported, goal);
            let failures = answer.entries.split_off(answer.entries.len().min(1));
            answer.entries.extend(most_telling(failures, self.ways_out(parser, goal, reported)));
            answer.derivation = self.derivation(parts.min_by_key(|edge| edge.id).unwrap_or(reported));
        } else if let Some(cleared) =
            self.chart.passive_edges().filter(has_alarm).max_by_key(|edge| edge.vertices().len())
        {
            answer.entries = self.causes(cleared, goal).into_iter().take(1).collect();
            self.explain_clearing(cleared, goal, code, answer);
        } else {
            answer.entries = self.unreported_code(goal, code).into_iter().collect();
            answer.entries.extend(self.explain_absence(parser, goal));
        }
    }

    /// A step of the best analysis that sets the code in a triplet, which nothing then reports.
    fn unreported_code(&self, goal: &Goal, code: &str) -> Option<Entry> {
        let chart = Some(self.chart).filter(|chart| chart.grammar.is_weighted)?;
        let code = Found::Atom(chart.symbols().find(code)?);
        let place_of_code = |index: usize| {
            let operation = &self.record.operations[index];
            let is_set = matches!(chart.grammar.node(operation.node).expr, Expr::Unify(..))
                && operation.outcome != Outcome::Failed;
            let place = operation.operands.iter().position(|operand| operand.path.is_none() && operand.value == code);
            Some((index, place.filter(|_| is_set)?))
        };
        let parts = chart.cheapest_report().into_iter().flat_map(|root| root.cheapest_derivation());
        let makers = parts.filter_map(|part| self.record.link_makers.get(&(part.way? as usize)));
        let is_near = |&&maker: &&usize| {
            let task = self.record.task_of(maker);
            goal.is_near(chart.edge(task.active), chart.edge(task.passive))
        };
        let (index, place) =
            makers.filter(is_near).find_map(|&maker| self.record.before(maker).find_map(place_of_code))?;
        let mut entry = self.entry_at("alarm", index, "sets the code in the best analysis, but no `report` follows");
        let written = self.written_at(&self.record.operations[index], place);
        if entry.place != Some(self.place(written)) {
            let call =
                Fact::new(format!("the code is from `{}`", chart.grammar.source_text(written)), self.place(written));
            entry.facts.retain(|fact| fact.place != call.place);
            entry.facts.insert(0, call);
        }
        Some(Entry { score: UNREPORTED_CODE, ..entry })
    }

    /// For an alarm that comes from `report`. Returns whether any task reported it.
    fn explain_reported_alarm(&self, parser: &Parser<'_>, goal: &Goal, code: &str, answer: &mut Answer) -> bool {
        let (chart, links) = (self.chart, &self.chart.contents.links);
        let reports = |link: &Link| chart.reported_in(link).iter().any(|(error, _)| goal.is_alarm(error));
        let reported = goal.edge_in(chart);
        let place = match reported {
            Some(edge) => {
                let parts = edge.cheapest_derivation();
                parts
                    .iter()
                    .find(|part| part.link().is_some_and(reports))
                    .and_then(|part| chart.cheapest().way(part.edge.id))
            }
            None => (0..)
                .zip(links)
                .filter(|(_, link)| reports(link))
                .min_by_key(|(_, link)| chart.cost_by(link))
                .map(|it| it.0),
        };
        let Some((link, &maker)) =
            place.and_then(|it| Some((&links[it as usize], self.record.link_makers.get(&(it as usize))?)))
        else {
            return false;
        };
        let is_report = |&index: &usize| {
            matches!(chart.grammar.node(self.record.operations[index].node).expr, Expr::Note(NoteKind::Report, _))
        };
        let operation = self.record.before(maker).find(is_report).unwrap_or(maker);
        let report = Entry { score: REPORT, ..self.entry_at("alarm", operation, "reports the error") };
        let Some(edge) = reported else {
            // The rival's costs name this line too.
            answer.entries = if answer.contrast.is_some() { Vec::new() } else { vec![report] };
            answer.entries.extend(self.explain_absence(parser, goal));
            if answer.contrast.is_none() {
                let built = mention(&chart.edge(link.edge).label(), &chart.edge(link.edge).vertices());
                answer.notes.push(format!("{built} has `{code}`, but is a part of no analysis"));
            }
            return true;
        };
        let negated = self.at_alarm(goal, edge);
        let Entry { vertices, words, .. } = Entry::at("alarm", chart, negated.span.clone());
        let report = Entry { vertices, words, ..report };
        let failures = self.failures_before(operation, MOST_OPERATIONS_BEFORE_REPORT);
        let scored = |(index, entry): (usize, Entry)| Entry {
            score: if index == 0 && is_clash(&entry) { CLASH } else { FAILURE_BEFORE_REPORT },
            ..entry
        };
        answer.entries = [report].into_iter().chain(failures.into_iter().enumerate().map(scored)).collect();
        answer.entries.extend(self.explain_absence(parser, &negated));
        if answer.contrast.is_none() {
            answer.derivation = self.derivation(chart.edge(link.edge));
        }
        true
    }

    /// The goal of being rid of an edge's alarm.
    fn at_alarm(&self, goal: &Goal, reported: Edge<'a>) -> Goal {
        let error = reported.triplets().into_iter().map(|(error, _)| error).find(|error| goal.is_alarm(error));
        let span = error.map(|error| error.start as u32..(error.stop as u32).min(self.chart.sentence.positions));
        Goal {
            span: span.filter(|span| span.start <= span.end).unwrap_or(goal.span.clone()),
            is_negated: true,
            ..goal.clone()
        }
    }

    /// The failures that keep out an analysis of the same words without an error.
    fn ways_out(&self, parser: &Parser<'_>, goal: &Goal, reported: Edge<'a>) -> Vec<Entry> {
        let negated = self.at_alarm(goal, reported);
        let ranked = self.rank(parser, &negated, self.suspects(&negated));
        let enough = ranked.iter().filter(|suspect| suspect.effect.reaches_goal).take(super::MOST_ENTRIES);
        enough.map(|suspect| Entry { missing: Vec::new(), ..self.describe(suspect) }).collect()
    }

    /// The line that set the code, after the failures that led there.
    fn causes(&self, edge: Edge<'a>, goal: &Goal) -> Vec<Entry> {
        let Some((_, triplet)) = edge.triplets().into_iter().find(|(error, _)| goal.is_alarm(error)) else {
            return Vec::new();
        };
        let (Some(steps), Some(Content::Atom(code))) =
            (path_to_code(edge.features(), triplet), triplet.get("code").map(|it| it.content))
        else {
            return Vec::new();
        };
        let Some(Origin::Rule { operation, .. }) =
            self.origin(Holder::Edge { edge: edge.id, steps: steps.clone() }, code)
        else {
            let stated = format!("its code is '{}", self.chart.symbols().text(code));
            let facts = vec![self.with_origin(stated, Holder::Edge { edge: edge.id, steps }, code)];
            return vec![Entry {
                outcome: "an edge has the triplet".to_owned(),
                facts,
                ..Entry::at("alarm", self.chart, edge.vertices())
            }];
        };
        let mut entries = vec![self.entry_at("alarm", operation, "sets the error's code")];
        entries.extend(self.failures_before(operation, MOST_OPERATIONS_BACK));
        entries
    }

    fn failures_before(&self, operation: usize, most_back: usize) -> Vec<Entry> {
        let earlier =
            self.record.before(operation).take(most_back).map(|index| (index, &self.record.operations[index]));
        let mut failures: Vec<_> =
            earlier.filter(|(_, it)| it.outcome == Outcome::Failed && !it.operands.is_empty()).collect();
        // A clash of two values that both came from somewhere tells more than a test of a category.
        failures.order_by_key(|(_, it)| {
            !it.operands.iter().all(|operand| operand.path.is_some() && matches!(operand.value, Found::Atom(_)))
        });
        failures.into_iter().take(MOST_FAILURES).map(|(index, _)| self.describe_operation(index)).collect()
    }

    /// An edge has the triplet, but the report takes another one.
    fn explain_clearing(&self, cleared: Edge<'a>, goal: &Goal, code: &str, answer: &mut Answer) {
        let Some((error, _)) = cleared.triplets().into_iter().find(|(error, _)| goal.is_alarm(error)) else { return };
        let last_word = error.stop.saturating_sub(1).min(cleared.stop().saturating_sub(1));
        let rivals = self.chart.report().into_iter().filter(|edge| (edge.start()..edge.stop()).contains(&last_word));
        let Some(rival) = rivals.min_by_key(|edge| edge.triplets().len()) else { return };
        let reason = match rival.vertices() == cleared.vertices() {
            true => "has the same span and fewer errors",
            false if rival.start() == cleared.start() || rival.vertices().len() > cleared.vertices().len() => {
                "is longer"
            }
            false => "goes on from the edge before it",
        };
        let (cleared_name, rival_name) =
            (mention(&cleared.label(), &cleared.vertices()), mention(&rival.label(), &rival.vertices()));
        answer.notes.push(format!("{cleared_name} has `{code}`, but the report takes {rival_name}, which {reason}"));
        answer.derivation = self.derivation_around(rival, &error);
    }

    /// What matters is how a rival read the words of the error: its smallest part that has them all.
    fn derivation_around(&self, rival: Edge<'a>, error: &GrammarError) -> Vec<answer::Step> {
        let has_words =
            |edge: &Edge<'_>| edge.start() <= error.start && error.stop <= edge.stop() && !edge.is_initial();
        let smaller = |edge: &Edge<'a>| self.derivations.daughters(edge.id).into_iter().find(has_words);
        self.derivation(std::iter::successors(Some(rival), smaller).last().unwrap_or(rival))
    }
}

fn is_clash(entry: &Entry) -> bool {
    entry.facts.iter().filter(|fact| fact.text.starts_with('<')).count() > 1
}

/// Slips come first, then the clash that raised the alarm, then other clashes. A test of a category can often be
/// reversed too, but tells little.
fn most_telling(failures: Vec<Entry>, ways_out: Vec<Entry>) -> Vec<Entry> {
    let is_clash = |entry: &&Entry| is_clash(entry);
    let is_same = |one: &Entry, other: &Entry| one.place == other.place && one.facts.last() == other.facts.last();
    let slips = ways_out.iter().filter(|entry| entry.hint.is_some());
    let raising = failures.iter().filter(is_clash).map(|it| ways_out.iter().find(|own| is_same(own, it)).unwrap_or(it));
    let mut candidates: Vec<&Entry> = slips.chain(raising).chain(ways_out.iter().filter(is_clash)).collect();
    if candidates.is_empty() {
        candidates = failures.iter().take(1).chain(&ways_out).collect();
    }
    let mut telling: Vec<Entry> = Vec::new();
    for entry in candidates {
        if telling.len() < MOST_WAYS_OUT && !telling.iter().any(|known| is_same(known, entry)) {
            telling.push(entry.clone());
        }
    }
    telling
}

/// The path from an edge's root to the `code` of one of its triplets.
fn path_to_code(root: Value<'_>, triplet: Value<'_>) -> Option<Vec<Step>> {
    let attribute = |name: &str| root.symbols.find(name).map(Step::Attribute);
    let mut seen = rustc_hash::FxHashSet::default();
    let mut pending = vec![(root.get("err")?, vec![attribute("err")?])];
    while let Some((value, steps)) = pending.pop() {
        if value.is_identical(triplet) {
            return Some([steps, vec![attribute("code")?]].concat());
        }
        let inner = value.arcs().filter(|(name, inner)| name.is_number() && seen.insert(inner.content));
        pending.extend(
            inner.map(|(name, inner)| (inner, [&steps[..], &[Step::Attribute(name)]].concat())).collect::<Vec<_>>(),
        );
    }
    None
}
