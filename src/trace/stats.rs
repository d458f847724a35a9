//! How much work a corpus took.

use std::fmt;
use std::ops::AddAssign;

use crate::engine::Chart;

/// The work of some sentences. `Display` writes the table of `--stats`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Totals {
    /// Sentences that were parsed, to the end or not.
    pub sentences: u64,
    /// Finished analyses, with those of the input.
    pub passive_edges: u64,
    /// Edges that wait for a passive one.
    pub active_edges: u64,
    /// Meetings of two edges, and branches of `//`.
    pub tasks: u64,
    /// Meetings that a filter turned down.
    pub filtered_pairs: u64,
    /// Unifications that were tried.
    pub unifications: u64,
    /// Copies that tasks made in order to write to an edge's structure.
    pub copies: u64,
}

impl Totals {
    pub(super) fn of(chart: Chart<'_>) -> Totals {
        let (stats, passive_edges) = (chart.contents.stats, chart.passive_edges().count() as u64);
        Totals {
            sentences: 1,
            passive_edges,
            active_edges: chart.edges().len() as u64 - passive_edges,
            tasks: stats.tasks.into(),
            filtered_pairs: stats.filtered_pairs,
            unifications: stats.unifications,
            copies: chart.contents.arena.copies(),
        }
    }
}

impl AddAssign for Totals {
    fn add_assign(&mut self, more: Totals) {
        self.sentences += more.sentences;
        self.passive_edges += more.passive_edges;
        self.active_edges += more.active_edges;
        self.tasks += more.tasks;
        self.filtered_pairs += more.filtered_pairs;
        self.unifications += more.unifications;
        self.copies += more.copies;
    }
}

impl fmt::Display for Totals {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = [
            ("sentences:", self.sentences),
            ("edges:", self.passive_edges + self.active_edges),
            ("passive edges:", self.passive_edges),
            ("active edges:", self.active_edges),
            ("tasks:", self.tasks),
            ("filtered pairs:", self.filtered_pairs),
            ("unifications:", self.unifications),
            ("copies:", self.copies),
        ];
        rows.into_iter().try_for_each(|(name, sum)| writeln!(out, "{name:<16}{sum:>12}"))
    }
}
