//! How much work a corpus took.

use std::fmt;

use crate::engine::Chart;

const NAMES: [&str; 8] =
    ["sentences", "edges", "passive edges", "active edges", "tasks", "filtered pairs", "unifications", "copies"];

/// A sum for each of `NAMES`.
#[derive(Clone, Copy, Default)]
pub struct Totals([u64; NAMES.len()]);

impl Totals {
    pub fn of(chart: Chart<'_>) -> Totals {
        let (stats, copies) = (chart.contents.stats, chart.contents.arena.copies());
        let (edges, passive) = (chart.edges().len() as u64, chart.passive_edges().count() as u64);
        Totals([
            1,
            edges,
            passive,
            edges - passive,
            stats.tasks.into(),
            stats.filtered_pairs,
            stats.unifications,
            copies,
        ])
    }

    pub fn add(&mut self, more: Totals) {
        self.0.iter_mut().zip(more.0).for_each(|(sum, more)| *sum += more);
    }
}

impl fmt::Display for Totals {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        NAMES.iter().zip(self.0).try_for_each(|(name, sum)| writeln!(out, "{:<16}{sum:>12}", format!("{name}:")))
    }
}
