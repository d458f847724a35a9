//! How much of a parse a page holds, and what it keeps of one that is larger.

use crate::engine::{Chart, EdgeId, Role};
use crate::grammar::Grammar;
use crate::source::Diagnostic;
use crate::trace::{Choice, Origins};

/// An operation's XML takes about half of this. The bound is for tasks whose values are huge.
const BYTES_PER_OPERATION: u64 = 400;
/// However many sentences share the work for answers, each gets this part of it.
const LEAST_SHARE: u64 = 100;
/// The questions about errors may take so many times the budget over a whole page.
const TIMES_FOR_ERRORS: u64 = 5;
/// A grammar of at most so many expressions parses so quickly that it can have many times the work for answers.
const SMALL_GRAMMAR: usize = 2000;
const TIMES_FOR_SMALL: u64 = 20;
/// How many of the sentences that met the budget a warning names.
const MOST_NAMED: usize = 10;

/// The most that a page takes of each sentence that it parses. The page says what it leaves out.
///
/// All three count work and not time, so an input always gives the same page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PageBudget {
    /// Edges, each counted once for each way in which it was built. Of a larger chart the page keeps the edges of the
    /// report's analyses, or else those of the best one.
    pub edges: u64,
    /// Operations and tests of filters. Past this the page keeps only the tasks of the best derivation.
    pub operations: u64,
    /// The work for the answers of [`Parser::why`](crate::Parser::why) about categories, which the sentences share.
    /// Those about one sentence's errors may take as much again, and five times that over the page. A small grammar
    /// gets 20 times as much of both.
    pub why: u64,
}

impl Default for PageBudget {
    fn default() -> PageBudget {
        PageBudget { edges: 50_000, operations: 100_000, why: 10_000_000 }
    }
}

/// The edges or the tasks that a page has of a sentence.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    All,
    /// The tasks that built a new edge, and those of the best derivation. A weighted grammar tries too much for more.
    Fruitful,
    /// The edges that are a part of some analysis of the report.
    Analyses,
    Best,
}

impl Extent {
    pub fn name(self) -> &'static str {
        match self {
            Extent::All => "all",
            Extent::Fruitful => "fruitful",
            Extent::Analyses => "analyses",
            Extent::Best => "best",
        }
    }
}

/// The part of a chart that a page has. The readings of the words are always among it.
pub struct Excerpt {
    pub extent: Extent,
    pub has_edge: Vec<bool>,
    pub has_link: Vec<bool>,
}

/// The work that a sentence's questions may take. A question that was begun is always finished.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub errors: u64,
    pub categories: u64,
}

impl PageBudget {
    /// `spent` is the work that the errors of earlier sentences took.
    pub(super) fn allowance(&self, grammar: &Grammar, sentences: u64, spent: u64) -> Allowance {
        let work = self.why.saturating_mul(if grammar.nodes.len() <= SMALL_GRAMMAR { TIMES_FOR_SMALL } else { 1 });
        let left = work.saturating_mul(TIMES_FOR_ERRORS).saturating_sub(spent);
        Allowance { errors: work.min(left), categories: work / sentences.clamp(1, LEAST_SHARE) }
    }

    /// Whether it has room for the chart's readings and so many links.
    pub(super) fn holds(&self, chart: Chart<'_>, links: usize) -> bool {
        u64::from(chart.contents.initial_edges) + links as u64 <= self.edges
    }

    /// The room for the tasks' XML.
    pub(super) fn task_bytes(&self) -> usize {
        usize::try_from(self.operations.saturating_mul(BYTES_PER_OPERATION)).unwrap_or(usize::MAX)
    }

    /// `best` are the links of the best derivation.
    pub(super) fn excerpt(&self, chart: Chart<'_>, best: &[usize]) -> Excerpt {
        let (links, initial) = (&chart.contents.links, chart.contents.initial_edges as usize);
        if self.holds(chart, links.len()) {
            let (has_edge, has_link) = (vec![true; chart.edges().len()], vec![true; links.len()]);
            return Excerpt { extent: Extent::All, has_edge, has_link };
        }
        let of_analyses = links_of_analyses(chart);
        let (extent, kept) = if self.holds(chart, of_analyses.len()) {
            (Extent::Analyses, &of_analyses[..])
        } else {
            (Extent::Best, best)
        };
        let mut has_edge: Vec<bool> = (0..chart.edges().len()).map(|number| number < initial).collect();
        let mut has_link = vec![false; links.len()];
        for &place in kept {
            (has_link[place], has_edge[links[place].edge.0 as usize]) = (true, true);
        }
        // The stepper names both edges of a task, though one that starts a rule or looks ahead has them for no parts.
        for edge in best.iter().flat_map(|&place| [links[place].active, links[place].passive]) {
            has_edge[edge.0 as usize] = true;
        }
        Excerpt { extent, has_edge, has_link }
    }

    pub(super) fn tasks(&self, chart: Chart<'_>, origins: &Origins, best: &[usize], edges: Extent) -> (Extent, Choice) {
        let fits = |events: u64| edges == Extent::All && events <= self.operations;
        if !chart.grammar.is_weighted && fits(origins.events) {
            return (Extent::All, Choice::All);
        }
        let mut tasks = origins.tasks_of(best);
        if chart.grammar.is_weighted && fits(origins.fruitful_events) {
            tasks.extend(origins.fruitful_tasks());
            return (Extent::Fruitful, Choice::Tasks(tasks));
        }
        (Extent::Best, Choice::Tasks(tasks))
    }

    /// For the sentences that have lost edges or tasks.
    pub(super) fn warning(&self, name: &str, sentences: &[u64]) -> Option<Diagnostic> {
        let named: Vec<String> = sentences.iter().take(MOST_NAMED).map(u64::to_string).collect();
        let which = match sentences.len() {
            0 => return None,
            1 => format!("sentence {}", named[0]),
            2..=MOST_NAMED => format!("sentences {}", named.join(", ")),
            all => format!("sentences {} and {} more", named.join(", "), all - MOST_NAMED),
        };
        let PageBudget { edges, operations, .. } = self;
        let warning = Diagnostic::error(format!("the page has only a part of the parse of {which} of {name}"))
            .note(format!("its budget for a sentence is {edges} edges and {operations} operations"))
            .note("the best analysis and its tasks come first")
            .hint("narrow the input: `--lines` ends a sentence at each line, and `--sentences` chooses among them")
            .hint("or raise the budget with `--page-edges` and `--page-operations`");
        Some(warning.into_warning())
    }
}

/// Every link below the report's edges, and for an edge that starts a rule just one.
fn links_of_analyses(chart: Chart<'_>) -> Vec<usize> {
    const NONE: u32 = u32::MAX;
    let links = &chart.contents.links;
    // The links of each edge are chained, from the last to the first.
    let mut last = vec![NONE; chart.edges().len()];
    let earlier: Vec<u32> =
        (0..).zip(links).map(|(place, link)| std::mem::replace(&mut last[link.edge.0 as usize], place)).collect();
    let (mut found, mut pending) = (Vec::new(), Vec::<EdgeId>::from_iter(chart.report().iter().map(|edge| edge.id)));
    while let Some(edge) = pending.pop() {
        let mut place = std::mem::replace(&mut last[edge.0 as usize], NONE);
        while place != NONE {
            let link = &links[place as usize];
            if link.role != Role::Predicted || chart.cheapest().way(edge) == Some(place) {
                found.push(place as usize);
                pending.extend(link.parts());
            }
            place = earlier[place as usize];
        }
    }
    found
}
