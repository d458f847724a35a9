//! The log for people. Headings are comments, so that a log of only the grammar loads as a
//! grammar, and a log of only final charts reads as a listing.

use std::fmt::{self, Write};

use super::describe::ending;
use super::log::{Entry, VERSION};
use crate::engine::{Chart, Edge, Task};
use crate::report::{listing, table};

/// Deeper calls get no more indentation.
const DEEPEST: usize = 40;

pub fn heading(rules: Option<String>) -> String {
    let rules = rules.map_or(String::new(), |rules| format!("# grammar\n{rules}# end of grammar\n"));
    format!("# ucp log, version {VERSION}\n{rules}")
}

fn mention(edge: Edge<'_>) -> String {
    let kind = if edge.is_active() { "active" } else { "passive" };
    format!("{kind} edge {} ({}--{})", edge.number(), edge.start() + 1, edge.stop() + 1)
}

fn meeting(chart: Chart<'_>, task: &Task, rule: &str) -> String {
    let (active, passive) = (mention(chart.edge(task.active)), mention(chart.edge(task.passive)));
    let origin = if task.branch.is_some() { ", a branch" } else { "" };
    format!("task {} (creator {}{origin}): {active} meets {passive} in {rule}", task.id, task.creator)
}

pub fn write(out: &mut String, chart: Chart<'_>, entry: Entry<'_>) -> fmt::Result {
    let (grammar, sentence) = (chart.grammar, chart.sentence);
    match entry {
        Entry::Sentence => {
            writeln!(
                out,
                "\n# sentence {} ({}:{}): {}",
                sentence.number, sentence.source.name, sentence.source.first_line, sentence.text
            )
        }
        Entry::Edge { edge, is_new, with_features, in_trace } => {
            write!(out, "{}{} edge ", if in_trace { "  " } else { "" }, if is_new { "new" } else { "same as" })?;
            edge.write(out, with_features)?;
            writeln!(out)
        }
        Entry::Filter { active, passive, passed } => {
            let verdict = if passed { "passes" } else { "rejects" };
            writeln!(out, "filter `{}` of {} {verdict} {}", active.filter_text(), mention(active), mention(passive))
        }
        Entry::Cost { edge, cost, in_trace } => {
            writeln!(out, "{}model: for {}, {cost}", if in_trace { "  " } else { "" }, mention(edge))
        }
        Entry::Pruned(edge) => writeln!(out, "pruned: {edge}"),
        Entry::Queued(task, frame) => writeln!(out, "agenda gets {}", meeting(chart, &task, &chart.rule_of(frame))),
        Entry::Started(task, frame) => {
            writeln!(out, "{}", meeting(chart, &task, &chart.rule_of(frame)))?;
            // A branch has its own structures by now, and those of the edges would mislead.
            if task.branch.is_none() {
                writeln!(
                    out,
                    "  & = {}\n  * = {}",
                    chart.edge(task.active).features(),
                    chart.edge(task.passive).features()
                )?;
            }
            Ok(())
        }
        Entry::Operation(_, operation) => {
            let indent = 2 + 2 * DEEPEST.min(operation.frame.depth as usize);
            write!(
                out,
                "{:indent$}{}: {}  => {}",
                "",
                grammar.sources.place(operation.span),
                operation.text,
                operation.outcome
            )?;
            operation.callee.map_or(Ok(()), |callee| write!(out, " {callee}"))?;
            operation.reason.map_or(Ok(()), |reason| write!(out, ": {reason}"))?;
            writeln!(out)
        }
        Entry::Ended(task, how) => writeln!(out, "task {} {}", task.id, ending(how)),
        Entry::Listing(name, edges) => {
            writeln!(out, "# {name}")?;
            listing::write_edges(out, &edges)
        }
        Entry::Table(edges) => {
            writeln!(out, "# charttable")?;
            table::write_bars(out, chart, edges)
        }
        Entry::Dotted(dotted, step) => {
            let edge = &dotted.edges[step.edge];
            let (span, again) =
                (format!("{}--{}", edge.start + 1, edge.stop + 1), if step.is_new { "" } else { "again: " });
            let causes: Vec<String> = step.causes.iter().flatten().map(usize::to_string).collect();
            let from = if causes.is_empty() { String::new() } else { format!(", from {}", causes.join(" and ")) };
            writeln!(out, "{:3}  {span:6} {:32}  # {again}{}{from}", step.edge, edge.text, step.inference.name())
        }
        Entry::Stopped(cause) => writeln!(out, "# stopped: {cause}"),
        Entry::Truncated { task, most_bytes } => {
            task.map_or(Ok(()), |task| writeln!(out, "task {task} truncated"))?;
            writeln!(out, "# truncated: the log may take {most_bytes} bytes, so all that follows is left out")
        }
    }
}
