//! Notes the task and the operation behind each link of a chart, and the lines that named each error.
//!
//! It describes nothing, so it is far cheaper than a trace. A second parse can then trace only the tasks that matter.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::{Chart, Ending, Event, Frame, Observer, OperandValue, Outcome};
use crate::fs::Content;
use crate::grammar::RuleId;
use crate::report::GrammarError;
use crate::symbol::Symbol;
use crate::syntax::tree::{Expr, ExprId, NoteKind, Step};

/// An error's line is followed up through at most so many calls.
const MOST_CALLS: usize = 8;

/// An operation, and the rule that it stands in.
pub type Site = (ExprId, RuleId);

/// A task, as far as it has run.
#[derive(Clone, Copy, Default)]
struct Progress {
    task: u32,
    /// The task that it is a branch of.
    fork: Option<u32>,
    /// The latest of its `namings`, or of those that it inherited.
    naming: Option<u32>,
}

/// An operation that reported a triplet, or set the `code` of one.
struct Naming {
    /// `None` if one `report` has several triplets.
    code: Option<Symbol>,
    is_report: bool,
    /// The operation, and then each call that gave it its arguments.
    sites: Vec<Site>,
    earlier: Option<u32>,
}

struct Building {
    by: Progress,
    operation: ExprId,
    is_first: bool,
}

#[derive(Default)]
pub struct Origins {
    /// One for each link.
    buildings: Vec<Building>,
    forks: FxHashMap<u32, Progress>,
    namings: Vec<Naming>,
    running: Progress,
    latest_operation: Option<ExprId>,
    /// The attribute `code`.
    code: Option<Symbol>,
    /// The operations and the tests of filters.
    pub events: u64,
    /// The operations of the tasks that built a new edge.
    pub fruitful_events: u64,
    events_before_task: u64,
    is_task_fruitful: bool,
}

impl Origins {
    /// The operation that made a link.
    pub fn operation(&self, link: usize) -> ExprId {
        self.buildings[link].operation
    }

    /// The tasks that made these links, with those that they are branches of.
    pub fn tasks_of(&self, links: &[usize]) -> FxHashSet<u32> {
        let mut tasks = FxHashSet::default();
        for &link in links {
            let mut next = Some(&self.buildings[link].by);
            while let Some(progress) = next.filter(|it| tasks.insert(it.task)) {
                next = progress.fork.and_then(|fork| self.forks.get(&fork));
            }
        }
        tasks
    }

    /// The tasks that built a new edge.
    pub fn fruitful_tasks(&self) -> impl Iterator<Item = u32> {
        self.buildings.iter().filter(|it| it.is_first).map(|it| it.by.task)
    }

    /// Where the task of one of `links` reported the error, or else set its code. The last site has named it.
    pub fn sites_of_error(&self, chart: Chart<'_>, links: &[usize], error: &GrammarError) -> &[Site] {
        let code = chart.symbols().find(&error.code);
        let candidates = links.iter().filter_map(|&index| {
            let link = &chart.contents.links[index];
            let is_reported = chart.reported_in(link).iter().any(|(own, _)| own == error);
            let naming = |place: Option<u32>| place.map(|place| &self.namings[place as usize]);
            let found = std::iter::successors(naming(self.buildings[index].by.naming), |it| naming(it.earlier))
                .find(|it| it.is_report == is_reported && it.code.is_none_or(|own| Some(own) == code))?;
            // A sentence may have one code twice.
            let edge = chart.edge(link.edge);
            Some(((!is_reported, edge.stop().abs_diff(error.stop), edge.start().abs_diff(error.start)), found))
        });
        candidates.min_by_key(|&(distance, _)| distance).map_or(&[], |(_, naming)| &naming.sites)
    }

    fn note_naming(&mut self, chart: Chart<'_>, node: ExprId, frame: Frame, evidence: &[OperandValue]) {
        let (is_report, value) = match (&chart.grammar.node(node).expr, evidence.first().and_then(|it| it.value)) {
            (Expr::Note(NoteKind::Report, _), Some(triplet @ Content::Structure(_))) => {
                (true, chart.value(triplet).get("code").map(|code| code.content))
            }
            (Expr::Unify(..), atom @ Some(Content::Atom(_))) if evidence.iter().any(|it| self.is_code(it)) => {
                (false, atom)
            }
            _ => return,
        };
        let code = if let Some(Content::Atom(code)) = value { Some(code) } else { None };
        let earlier = self.running.naming.replace(self.namings.len() as u32);
        self.namings.push(Naming { code, is_report, sites: sites(chart, node, frame), earlier });
    }

    fn is_code(&self, operand: &OperandValue) -> bool {
        let last = operand.path.as_ref().and_then(|(_, steps)| steps.last());
        matches!(last, Some(&Step::Attribute(name)) if Some(name) == self.code)
    }
}

/// Grammars report through helpers, as in `error(gender)`. The line to show is the one that first wrote the arguments.
fn sites(chart: Chart<'_>, node: ExprId, mut frame: Frame) -> Vec<Site> {
    let mut sites = vec![(node, frame.rule)];
    while let Some((below, call)) = frame.caller.filter(|_| sites.len() <= MOST_CALLS)
        && let Expr::Call { arguments, .. } = &chart.grammar.node(call).expr
        && !arguments.is_empty()
    {
        frame = *chart.contents.frames.get(below);
        sites.push((call, frame.rule));
        if arguments.iter().all(|term| term.parameters().next().is_none()) {
            break;
        }
    }
    sites
}

impl Observer for Origins {
    fn observe(&mut self, chart: Chart<'_>, event: &Event) {
        match *event {
            Event::Begun => *self = Origins { code: chart.symbols().find("code"), ..Origins::default() },
            Event::Started { task, .. } => {
                let fork = task.branch.map(|_| task.creator);
                let naming = fork.and_then(|fork| self.forks.get(&fork)?.naming);
                self.running = Progress { task: task.id, fork, naming };
                (self.events_before_task, self.is_task_fruitful) = (self.events, false);
            }
            Event::Operation { node, frame, outcome, ref evidence } => {
                (self.events, self.latest_operation) = (self.events + 1, Some(node));
                if outcome == Outcome::Succeeded {
                    self.note_naming(chart, node, frame, evidence);
                }
            }
            Event::Filter { .. } => self.events += 1,
            // An edge of the input has no link.
            Event::Edge { is_new, .. } if chart.contents.links.len() > self.buildings.len() => {
                let operation = self.latest_operation.expect("only an operation makes a link");
                self.buildings.push(Building { by: self.running, operation, is_first: is_new });
                self.is_task_fruitful |= is_new;
            }
            Event::Ended(ending) => {
                if ending == Ending::Forked {
                    self.forks.insert(self.running.task, self.running);
                }
                if self.is_task_fruitful {
                    self.fruitful_events += self.events - self.events_before_task;
                }
            }
            _ => {}
        }
    }
}
