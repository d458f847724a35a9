//! The chart as bars under its vertices (Weijnitz 2002, figure 2.1).

use std::cmp::Reverse;
use std::fmt::{self, Write};

use crate::engine::{Chart, Edge};
use crate::sorting::Sorting;

const NARROWEST: usize = 8;
const WIDEST: usize = 24;

pub fn write(out: &mut String, chart: Chart<'_>) -> fmt::Result {
    super::readable::write_heading(out, chart, &chart.report());
    write_bars(out, chart, chart.edges().collect())?;
    writeln!(out)
}

/// `.` starts a passive edge and `+` an active one. An edge of no length has no dashes.
pub fn write_bars(out: &mut String, chart: Chart<'_>, mut edges: Vec<Edge<'_>>) -> fmt::Result {
    edges.order_by_cached_key(|edge| (Reverse(edge.vertices().len()), edge.is_active(), edge.start()));
    let words: Vec<&str> = chart.sentence.words().collect();
    let mut widths = vec![NARROWEST; words.len() + 1];
    let mut fit = |column: usize, text: &str| widths[column] = widths[column].max(text.chars().count() + 2).min(WIDEST);
    words.iter().enumerate().for_each(|(column, word)| fit(column, word));
    edges.iter().filter(|edge| edge.vertices().len() <= 1).for_each(|edge| fit(edge.start(), &edge.label()));
    let mut columns = vec![0];
    widths.iter().for_each(|width| columns.push(columns[columns.len() - 1] + width));

    for (vertex, width) in widths[..words.len()].iter().enumerate() {
        write!(out, "{:-<width$}", format!("| {}", vertex + 1))?;
    }
    writeln!(out, "| {}", words.len() + 1)?;
    for same_kind in edges.chunk_by(|a, b| a.vertices().len() == b.vertices().len() && a.is_active() == b.is_active()) {
        let mut rows: Vec<Row> = Vec::new();
        let mut first_free = 0;
        for (index, edge) in same_kind.iter().enumerate() {
            if index > 0 && same_kind[index - 1].start() != edge.start() {
                first_free = 0;
            }
            let (start, stop) = (columns[edge.start()], columns[edge.stop().max(edge.start() + 1)]);
            first_free += rows[first_free..].iter().take_while(|row| row.width > start).count();
            if first_free == rows.len() {
                rows.push(Row::default());
            }
            let mark = if edge.is_active() { '+' } else { '.' };
            rows[first_free].place(
                start..stop,
                mark,
                &edge.label(),
                if edge.vertices().is_empty() { ' ' } else { '-' },
            );
        }
        rows.iter().try_for_each(|row| writeln!(out, "{}", row.text.trim_end()))?;
    }
    let mut bottom = Row::default();
    words.iter().enumerate().for_each(|(at, word)| bottom.place(columns[at]..columns[at + 1], ' ', word, ' '));
    if words.is_empty() { Ok(()) } else { writeln!(out, "{}", bottom.text.trim_end()) }
}

#[derive(Default)]
struct Row {
    text: String,
    width: usize,
}

impl Row {
    fn place(&mut self, columns: std::ops::Range<usize>, mark: char, label: &str, filling: char) {
        self.text.extend(std::iter::repeat_n(' ', columns.start - self.width));
        self.text.extend(
            std::iter::once(mark).chain(label.chars()).chain(std::iter::repeat(filling)).take(columns.len() - 1),
        );
        self.width = columns.end - 1;
    }
}
