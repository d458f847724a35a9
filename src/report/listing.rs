//! The chart listing of UCP Light (Weijnitz 2002, appendix A.7).

use std::fmt::{self, Write};

use crate::engine::{Action, Chart, Edge};
use crate::fs::write_name;
use crate::grammar::RuleId;
use crate::sorting::Sorting;
use crate::symbol::Symbol;

/// Starts the line that stands for a sentence that could not be parsed.
pub const FAILURE: &str = "# not parsed: ";
/// The line that stands for a chart without edges.
pub const EMPTY: &str = "# no edges";

/// By start, then stop, then passive before active, then number.
pub fn sorted(chart: Chart<'_>) -> Vec<Edge<'_>> {
    let mut edges: Vec<Edge<'_>> = chart.edges().collect();
    edges.order_by_cached_key(|edge| (edge.start(), edge.stop(), edge.is_active()));
    edges
}

pub fn write_edges(out: &mut String, edges: &[Edge<'_>]) -> fmt::Result {
    edges.iter().try_for_each(|edge| writeln!(out, "{edge}"))?;
    if edges.is_empty() {
        writeln!(out, "{EMPTY}")?;
    }
    writeln!(out)
}

impl Edge<'_> {
    /// Writes its line of the listing, with or without its structure.
    pub(crate) fn write(self, out: &mut impl Write, with_features: bool) -> fmt::Result {
        write!(out, "{}--{} Nmbr: {} Creator: {}", self.start() + 1, self.stop() + 1, self.number(), self.creator())?;
        if with_features && !(self.is_active() && self.features().is_nil()) {
            write!(out, " Features: ({} = {})", if self.is_active() { '&' } else { '*' }, self.features())?;
        }
        let Some(action) = &self.data().action else { return Ok(()) };
        out.write_str(" LR-Action:")?;
        for entry in entries(self.chart, action) {
            write!(out, " [{} ", entry.position)?;
            write_name(out, &self.chart.grammar.name(entry.rule))?;
            write!(out, ":{} {}]", entry.line, if entry.callee.is_some() { "E_SUBCALL" } else { "EXEC_FRAME" })?;
            if let Some(callee) = entry.callee {
                out.write_char(' ')?;
                write_name(out, &self.chart.grammar.name(callee))?;
            }
        }
        Ok(())
    }
}

/// A frame of an action, or the call that is pending on top of them.
pub struct Entry {
    pub position: u32,
    pub rule: Symbol,
    pub line: usize,
    pub callee: Option<Symbol>,
}

/// Top first. UCP Light shows the rule at the bottom twice, and a fresh edge as a call from `start.rule`.
pub fn entries(chart: Chart<'_>, action: &Action) -> Vec<Entry> {
    let grammar = chart.grammar;
    let name = |rule: RuleId| grammar.rule_at(rule).name;
    let mut entries = Vec::new();
    let mut waiting_at = action.paused_at;
    let mut bottom = Symbol::START_RULE;
    for frame in chart.contents.frames.stack(action.frame) {
        let line = |node: Option<_>| node.map_or(0, |node| grammar.sources.line(grammar.node(node).span));
        let (position, rule) = (frame.depth + 1, name(frame.rule));
        let call = frame.caller.map(|(_, call)| call);
        entries.push(if waiting_at.is_some() {
            Entry { position, rule, line: line(waiting_at), callee: None }
        } else {
            let caller = frame.caller.map(|(caller, _)| name(chart.contents.frames.get(caller).rule));
            Entry { position, rule: caller.unwrap_or(Symbol::START_RULE), line: line(call), callee: Some(rule) }
        });
        (waiting_at, bottom) = (call, rule);
    }
    entries.push(Entry { position: 0, rule: bottom, line: 0, callee: None });
    entries
}

impl fmt::Display for Edge<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(out, true)
    }
}

impl fmt::Debug for Edge<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(out, true)
    }
}
