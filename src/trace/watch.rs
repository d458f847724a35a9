//! The engine's events as a library user sees them.

use super::describe::{Describer, ending};
use crate::engine::{self, Chart, Edge, Observer, Parser};
use crate::input::Sentence;
use crate::source::Error;

/// Something that happened in a parse. See [`Parser::watch`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// An edge was built.
    #[non_exhaustive]
    Edge {
        /// The edge, as the chart has it.
        edge: Edge<'a>,
        /// False if the chart had it already.
        is_new: bool,
    },
    /// An active edge's filter was tried on a passive edge.
    #[non_exhaustive]
    Filter {
        /// The edge with the filter.
        active: Edge<'a>,
        /// The edge that it was tried on.
        passive: Edge<'a>,
        /// Whether the two make a task.
        passed: bool,
    },
    /// A task left the agenda. The events up to its end are its own.
    #[non_exhaustive]
    TaskStarted {
        /// Tasks are numbered as they are made, not as they run.
        number: usize,
        /// The number of the task that made it.
        creator: usize,
        /// The edge whose rule runs.
        active: Edge<'a>,
        /// The edge that it met.
        passive: Edge<'a>,
        /// The rule that it starts in.
        rule: &'a str,
    },
    /// An operation of a rule was run.
    #[non_exhaustive]
    Operation {
        /// The rule that it stands in.
        rule: &'a str,
        /// The file of that rule.
        file: &'a str,
        /// Its line, from 1.
        line: usize,
        /// How many calls deep it is.
        depth: usize,
        /// The operation as it is written, or `end of RULE`.
        text: &'a str,
        /// `succeeds`, `fails`, `calls`, `waits` or `forks`.
        outcome: &'static str,
        /// Why a test or a unification failed: the path, and the values that were found.
        reason: Option<&'a str>,
    },
    /// The running task ended.
    #[non_exhaustive]
    TaskEnded {
        /// `succeeded`, `failed`, `advanced`, `forked` or `stopped`.
        outcome: &'static str,
    },
}

impl Parser<'_> {
    /// Parses as [`parse`](Parser::parse) does, and tells `watcher` of each step.
    ///
    /// ```
    /// use ucp::{Event, Grammar, Parser, Sentence};
    ///
    /// let grammar = Grammar::from_strings("defrule np { <* numb> = 'plur, store }", ":NOUN numb\nNN sing !np")?;
    /// let mut reasons = Vec::new();
    /// Parser::new(&grammar).watch(&Sentence::from_codes("((NN))")?, |event| {
    ///     if let Event::Operation { reason: Some(reason), .. } = event {
    ///         reasons.push(reason.to_owned());
    ///     }
    /// })?;
    /// assert_eq!(reasons, ["<* numb> is 'sing, not 'plur"]);
    /// # Ok::<(), ucp::Error>(())
    /// ```
    pub fn watch<'p>(&'p mut self, sentence: &'p Sentence, watcher: impl FnMut(Event<'_>)) -> Result<Chart<'p>, Error> {
        let mut watcher = Watcher(Describer::new(self.grammar()), watcher);
        let (chart, result) = self.run_observed(sentence, &mut watcher);
        result.map(|()| chart).map_err(|stop| stop.error)
    }
}

struct Watcher<F>(Describer, F);

impl<F: FnMut(Event<'_>)> Observer for Watcher<F> {
    fn observe(&mut self, chart: Chart<'_>, event: &engine::Event) {
        self.0.tell(chart, event, &mut self.1);
    }
}

impl Describer {
    pub(super) fn tell(&self, chart: Chart<'_>, event: &engine::Event, watcher: &mut dyn FnMut(Event<'_>)) {
        let grammar = chart.grammar;
        match *event {
            engine::Event::Edge { edge, is_new } => watcher(Event::Edge { edge: chart.edge(edge), is_new }),
            engine::Event::Filter { active, passive, passed } => {
                watcher(Event::Filter { active: chart.edge(active), passive: chart.edge(passive), passed });
            }
            engine::Event::Started { task, frame } => watcher(Event::TaskStarted {
                number: task.id as usize,
                creator: task.creator as usize,
                active: chart.edge(task.active),
                passive: chart.edge(task.passive),
                rule: &chart.rule_of(frame),
            }),
            engine::Event::Operation { node, frame, outcome, ref evidence } => {
                let operation = self.operation(chart, node, frame, outcome, evidence);
                watcher(Event::Operation {
                    rule: &grammar.name(grammar.rule_at(frame.rule).name),
                    file: &grammar.sources.get(operation.span.file).name,
                    line: grammar.sources.line(operation.span),
                    depth: frame.depth as usize,
                    text: &operation.text,
                    outcome: operation.outcome,
                    reason: operation.reason.as_deref(),
                });
            }
            engine::Event::Ended(how) => watcher(Event::TaskEnded { outcome: ending(how) }),
            _ => {}
        }
    }
}
