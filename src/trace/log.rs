//! The log of section 4.8 of the thesis: chooses among the events, and streams them out.

use rustc_hash::FxHashSet;

use super::best::BestDerivation;
use super::describe::{Describer, Operation};
use super::idle_rules::IdleRules;
use super::target::LogTarget;
use super::{Focus, LogEvent, LogFormat, LogOptions, jsonl, text};
use crate::dotted::{ChartStrategy, DottedChart, DottedStep};
use crate::engine::{Chart, Edge, EdgeId, Ending, Event, FrameId, LearnedCost, Observer, Parser, PrunedEdge, Task};
use crate::grammar::Grammar;
use crate::input::Sentence;
use crate::report::{infallible, listing};
use crate::source::{Diagnostic, Error};
use crate::symbol::Symbol;

pub const VERSION: u32 = 1;

/// An event that was chosen for the log.
pub enum Entry<'a> {
    Sentence,
    Edge {
        edge: Edge<'a>,
        is_new: bool,
        with_features: bool,
        in_trace: bool,
    },
    Filter {
        active: Edge<'a>,
        passive: Edge<'a>,
        passed: bool,
    },
    Cost {
        edge: Edge<'a>,
        cost: LearnedCost,
        in_trace: bool,
    },
    Pruned(PrunedEdge),
    Queued(Task, FrameId),
    Started(Task, FrameId),
    Operation(Task, Operation),
    Ended(Task, Ending),
    Listing(&'static str, Vec<Edge<'a>>),
    Table(Vec<Edge<'a>>),
    Dotted(&'a DottedChart, DottedStep),
    Stopped(&'a str),
    /// The last entry of a log that is full, with the task that it has begun and not ended.
    Truncated {
        task: Option<u32>,
        most_bytes: u64,
    },
}

struct Running {
    task: Task,
    frame: FrameId,
    /// The depth of the lowest frame that is in focus, while there is one.
    focus_depth: Option<u32>,
    is_traced: bool,
    is_announced: bool,
}

pub struct Log<'a> {
    target: LogTarget<'a>,
    /// The first write that failed. Nothing is written after it.
    failure: Option<Error>,
    format: LogFormat,
    events: Vec<LogEvent>,
    focus: Focus,
    idle_rules: IdleRules,
    describer: Describer,
    running: Option<Running>,
    /// The edges of this sentence that the rules in focus built.
    built_in_focus: FxHashSet<EdgeId>,
    best_only: bool,
    /// Of this sentence, if only that is logged.
    best: Option<BestDerivation>,
    /// Of this sentence, until it is written.
    dotted: Option<DottedChart>,
    line: String,
    bytes: u64,
    most_bytes: u64,
    /// The task whose start has been written, and not its end.
    open_task: Option<u32>,
    /// The sentence in which the log became full.
    full_at: Option<u64>,
}

impl<'a> Log<'a> {
    pub fn new(target: LogTarget<'a>, grammar: &Grammar, options: &LogOptions) -> Result<Log<'a>, Error> {
        let (format, events, focus) = (options.format, options.implied_events(), Focus::new(grammar, options)?);
        if events.contains(&LogEvent::Dotted) {
            grammar.dotted_rules()?;
            if !options.rules.is_empty() || options.best_only {
                return Err(
                    Diagnostic::error("a log of dotted rules can be narrowed only to a span and to sentences").into()
                );
            }
        }
        let rules = events.contains(&LogEvent::Grammar).then(|| grammar.to_rule_file());
        let line = if format == LogFormat::Text { text::heading(rules) } else { jsonl::heading(rules) };
        let (describer, built_in_focus) = (Describer::new(grammar), FxHashSet::default());
        let mut log = Log {
            target,
            failure: None,
            format,
            events,
            focus,
            idle_rules: IdleRules::default(),
            describer,
            running: None,
            built_in_focus,
            best_only: options.best_only,
            best: None,
            dotted: None,
            line,
            bytes: 0,
            most_bytes: options.most_bytes.unwrap_or(u64::MAX),
            open_task: None,
            full_at: None,
        };
        log.send();
        Ok(log)
    }

    pub fn check(&self) -> Result<(), Error> {
        self.failure.clone().map_or(Ok(()), Err)
    }

    pub fn warnings(&self, grammar: &Grammar) -> Vec<Diagnostic> {
        // A rule may well have run after the log was full.
        let Some(sentence) = self.full_at else { return self.idle_rules.warnings(&self.focus, grammar) };
        let size = match self.most_bytes {
            bytes if bytes % (1 << 20) == 0 => format!("{} MB", bytes >> 20),
            bytes => format!("{bytes} bytes"),
        };
        let narrower = if self.best_only { "" } else { "`--log-best`, " };
        let warning = Diagnostic::error(format!("the log ends in sentence {sentence}, at its budget of {size}"))
            .note("parsing went on to the end")
            .hint(format!("narrow it with {narrower}`--log-sentence`, `--log-span`, `--log-rule` or `--log-events`"))
            .hint("or raise the budget with `--log-budget MB`");
        vec![warning.into_warning()]
    }

    pub fn is_full(&self) -> bool {
        self.full_at.is_some()
    }

    /// Must be called before each sentence is parsed.
    pub fn prepare(&mut self, parser: &mut Parser<'_>, sentence: &Sentence) {
        let is_needed = self.best_only && self.focus.has_sentence(sentence.number);
        self.best = is_needed.then(|| BestDerivation::of(parser, sentence));
        if self.wants(LogEvent::Dotted) && self.focus.has_sentence(sentence.number) {
            let is_top_down = parser.grammar().rule(Symbol::START_RULE).is_some();
            let strategy = if is_top_down { ChartStrategy::TopDown } else { ChartStrategy::BottomUpLeftCorner };
            self.dotted = parser.dotted_chart(sentence, strategy).ok();
        }
    }

    pub fn finish(self) -> Result<(), Error> {
        self.check()?;
        self.target.finish()
    }

    fn send(&mut self) {
        if self.failure.is_none() {
            self.failure = self.target.write(&self.line).err();
        }
        self.bytes += self.line.len() as u64;
        self.line.clear();
    }

    fn write(&mut self, chart: Chart<'_>, entry: Entry<'_>) {
        if self.is_full() {
            return;
        }
        let write = if self.format == LogFormat::Text { text::write } else { jsonl::write };
        let open_task = match entry {
            Entry::Started(task, _) => Some(task.id),
            Entry::Ended(..) => None,
            _ => self.open_task,
        };
        infallible(write(&mut self.line, chart, entry));
        if self.bytes + self.line.len() as u64 > self.most_bytes {
            self.line.clear();
            let last = Entry::Truncated { task: self.open_task, most_bytes: self.most_bytes };
            infallible(write(&mut self.line, chart, last));
            self.full_at = Some(chart.sentence.number);
        }
        self.open_task = open_task;
        self.send();
    }

    fn is_of_best(&self, test: impl FnOnce(&BestDerivation) -> bool) -> bool {
        self.best.as_ref().is_none_or(test)
    }

    fn wants_task(&self, chart: Chart<'_>, task: &Task) -> bool {
        self.focus.has_task(chart, task) && self.is_of_best(|best| best.tasks.contains(&task.id))
    }

    fn wants(&self, event: LogEvent) -> bool {
        self.events.contains(&event)
    }

    fn wants_edge(&self, edge: Edge<'_>) -> bool {
        self.wants(if edge.is_active() { LogEvent::Act } else { LogEvent::Pass })
            && self.focus.has_span(edge.vertices())
            && (self.focus.has_action_of(edge) || self.built_in_focus.contains(&edge.id))
    }

    fn wanted_edges<'p>(&self, chart: Chart<'p>) -> Vec<Edge<'p>> {
        let is_wanted = |edge: &Edge<'_>| self.wants_edge(*edge) && self.is_of_best(|it| it.edges.contains(&edge.id));
        listing::sorted(chart).into_iter().filter(is_wanted).collect()
    }

    /// The running task, if its current operation is to be traced.
    fn traced_task(&mut self, chart: Chart<'_>) -> Option<Task> {
        let running = self.running.as_mut().filter(|running| running.is_traced && running.focus_depth.is_some())?;
        let (task, frame) = (running.task, running.frame);
        if !std::mem::replace(&mut running.is_announced, true) {
            self.write(chart, Entry::Started(task, frame));
        }
        Some(task)
    }

    fn edge_built(&mut self, edge: Edge<'_>, is_new: bool) {
        if !self.focus.rules.is_empty() && self.running.as_ref().is_some_and(|task| task.focus_depth.is_some()) {
            self.built_in_focus.insert(edge.id);
        }
        let (with_features, in_trace) = (self.wants(LogEvent::Chartfs), self.traced_task(edge.chart).is_some());
        let is_listed = is_new && (with_features || self.wants(LogEvent::Chart));
        let is_wanted = in_trace || (is_listed && self.is_of_best(|best| best.edges.contains(&edge.id)));
        if is_wanted && self.wants_edge(edge) {
            self.write(edge.chart, Entry::Edge { edge, is_new, with_features, in_trace });
        }
    }

    fn wants_model(&self) -> bool {
        self.wants(LogEvent::Model) || self.wants(LogEvent::Trace)
    }

    /// Of a pruned edge, only the rule that it would wait in is known.
    fn has_rule_named(&self, chart: Chart<'_>, pruned: &PrunedEdge) -> bool {
        let is_its_rule =
            |&rule| chart.grammar.name(chart.grammar.rule_at(rule).name) == chart.name_of(pruned.key.class);
        self.focus.rules.is_empty() || self.focus.rules.iter().any(is_its_rule)
    }

    fn begun(&mut self, chart: Chart<'_>) {
        self.write(chart, Entry::Sentence);
        let Some(dotted) = self.dotted.take() else { return };
        for &step in &dotted.steps {
            let edge = &dotted.edges[step.edge];
            if self.focus.has_span(edge.start as u32..edge.stop as u32) {
                self.write(chart, Entry::Dotted(&dotted, step));
            }
        }
        dotted.stopped.iter().for_each(|limit| self.write(chart, Entry::Stopped(limit.message())));
    }

    fn initialised(&mut self, chart: Chart<'_>) {
        if self.wants(LogEvent::Startchart) {
            self.write(chart, Entry::Listing("startchart", self.wanted_edges(chart)));
        }
        if !self.wants_model() || !self.focus.rules.is_empty() {
            return;
        }
        for (edge, cost) in chart.edges().filter_map(|edge| Some((edge, edge.learned_cost()?))) {
            if self.focus.has_span(edge.vertices()) && self.is_of_best(|best| best.edges.contains(&edge.id)) {
                self.write(chart, Entry::Cost { edge, cost, in_trace: false });
            }
        }
    }

    fn link_priced(&mut self, chart: Chart<'_>, place: usize) {
        let (link, in_trace) = (&chart.contents.links[place], self.traced_task(chart).is_some());
        let is_in_focus = |it: &Running| it.focus_depth.is_some() && self.wants_task(chart, &it.task);
        if in_trace || (self.wants(LogEvent::Model) && self.running.as_ref().is_some_and(is_in_focus)) {
            for cost in chart.learned_costs(link) {
                self.write(chart, Entry::Cost { edge: chart.edge(link.edge), cost, in_trace });
            }
        }
    }

    fn finished(&mut self, chart: Chart<'_>, cause: Option<&str>) {
        if let Some(cause) = cause {
            self.write(chart, Entry::Stopped(cause));
        }
        if self.wants(LogEvent::Endchart) {
            self.write(chart, Entry::Listing("endchart", self.wanted_edges(chart)));
        }
        if self.wants(LogEvent::Charttable) {
            self.write(chart, Entry::Table(self.wanted_edges(chart)));
        }
        self.built_in_focus.clear();
    }
}

impl Observer for Log<'_> {
    fn observe(&mut self, chart: Chart<'_>, event: &Event) {
        if self.failure.is_some() || self.is_full() || !self.focus.has_sentence(chart.sentence.number) {
            return;
        }
        self.idle_rules.observe(&self.focus, chart, event);
        match *event {
            Event::Begun => self.begun(chart),
            Event::Initialised => self.initialised(chart),
            Event::Priced { link } => self.link_priced(chart, link),
            Event::Pruned { verdict } if self.wants_model() && self.best.is_none() => {
                let pruned = chart.describe_pruned(&chart.contents.learned.verdicts[verdict]);
                if self.focus.has_span(pruned.key.start..pruned.key.stop) && self.has_rule_named(chart, &pruned) {
                    self.write(chart, Entry::Pruned(pruned));
                }
            }
            Event::Edge { edge, is_new } => self.edge_built(chart.edge(edge), is_new),
            Event::Filter { active, passive, passed } if self.wants(LogEvent::Filter) => {
                let (active, passive) = (chart.edge(active), chart.edge(passive));
                if self.focus.has_span(active.vertices().start..passive.vertices().end)
                    && self.focus.has_action_of(active)
                    && self.is_of_best(|best| best.pairs.contains(&(active.id, passive.id)))
                {
                    self.write(chart, Entry::Filter { active, passive, passed });
                }
            }
            Event::Queued { task, frame } if self.wants(LogEvent::Agenda) => {
                if self.wants_task(chart, &task) && self.focus.depth_in(chart, frame).is_some() {
                    self.write(chart, Entry::Queued(task, frame));
                }
            }
            Event::Started { task, frame } => {
                let is_traced = self.wants(LogEvent::Trace) && self.wants_task(chart, &task);
                let focus_depth = self.focus.depth_in(chart, frame);
                self.running = Some(Running { task, frame, focus_depth, is_traced, is_announced: false });
                self.traced_task(chart);
            }
            Event::Operation { node, frame, outcome, ref evidence } => {
                if let Some(running) = &mut self.running {
                    let entered = self.focus.has_rule(frame.rule).then_some(frame.depth);
                    running.focus_depth = running.focus_depth.filter(|&depth| depth < frame.depth).or(entered);
                }
                if let Some(task) = self.traced_task(chart) {
                    self.write(
                        chart,
                        Entry::Operation(task, self.describer.operation(chart, node, frame, outcome, evidence)),
                    );
                }
            }
            Event::Ended(ending) => {
                if let Some(running) = self.running.take().filter(|running| running.is_announced) {
                    self.write(chart, Entry::Ended(running.task, ending));
                }
            }
            Event::Finished(ref cause) => self.finished(chart, cause.as_deref()),
            Event::Pruned { .. } | Event::Filter { .. } | Event::Queued { .. } => {}
        }
    }
}
