//! The log for programs: one JSON object for each event.

use std::fmt::{self, Write};

use serde_json::{Value, json};

use super::describe::ending;
use super::log::{Entry, VERSION};
use crate::engine::{Chart, FrameId, Task};
use crate::report::json::{write_edge_fields, write_list};
use crate::report::table;

pub fn heading(rules: Option<String>) -> String {
    let start = json!({"event": "log", "format": "ucp-log", "version": VERSION});
    let rules = rules.map(|rules| json!({"event": "grammar", "text": rules}));
    [start].into_iter().chain(rules).map(|event| format!("{event}\n")).collect()
}

fn task_fields(chart: Chart<'_>, task: &Task, frame: FrameId) -> Value {
    let (active, passive) = (chart.edge(task.active), chart.edge(task.passive));
    json!({
        "task": task.id, "creator": task.creator, "branch": task.branch.is_some(), "rule": chart.rule_of(frame),
        "active": active.number(), "passive": passive.number(), "vertices": [active.start(), active.stop(), passive.stop()],
    })
}

pub fn write(out: &mut String, chart: Chart<'_>, entry: Entry<'_>) -> fmt::Result {
    let (grammar, sentence) = (chart.grammar, chart.sentence);
    let open = |out: &mut String, event: &str| write!(out, r#"{{"event":"{event}","sentence":{},"#, sentence.number);
    let (event, fields) = match entry {
        Entry::Edge { edge, is_new, with_features, .. } => {
            open(out, "edge")?;
            write!(out, r#""new":{is_new},"edge":"#)?;
            write_edge_fields(out, edge, with_features)?;
            return out.write_str("}}\n");
        }
        Entry::Listing(name, edges) => {
            open(out, name)?;
            out.push_str(r#""edges":"#);
            write_list(out, edges, |out, edge| write_edge_fields(out, edge, true).map(|()| out.push('}')))?;
            return out.write_str("}\n");
        }
        Entry::Sentence => (
            "sentence",
            json!({"file": *sentence.source.name, "line": sentence.source.first_line, "text": sentence.text}),
        ),
        Entry::Filter { active, passive, passed } => (
            "filter",
            json!({"filter": active.filter_text(), "active": active.number(), "passive": passive.number(), "passed": passed}),
        ),
        Entry::Cost { edge, cost, .. } => (
            "learned-cost",
            json!({"edge": edge.number(), "of": cost.subject, "amount": cost.amount, "reasons": cost.reasons}),
        ),
        Entry::Pruned(edge) => (
            "pruned",
            json!({
                "of": edge.subject, "start": edge.key.start, "stop": edge.key.stop,
                "one_in": edge.one_in, "reasons": edge.reasons,
            }),
        ),
        Entry::Queued(task, frame) => ("agenda", task_fields(chart, &task, frame)),
        Entry::Started(task, frame) => ("task", task_fields(chart, &task, frame)),
        Entry::Operation(task, operation) => {
            let values: Vec<Value> =
                operation.values.iter().map(|(path, value)| json!({"path": path, "value": value})).collect();
            let fields = json!({
                "task": task.id, "rule": grammar.name(grammar.rule_at(operation.frame.rule).name), "depth": operation.frame.depth,
                "file": *grammar.sources.get(operation.span.file).name, "line": grammar.sources.line(operation.span),
                "text": operation.text, "outcome": operation.outcome, "callee": operation.callee, "values": values,
            });
            ("operation", fields)
        }
        Entry::Ended(task, how) => ("task-end", json!({"task": task.id, "outcome": ending(how)})),
        Entry::Table(edges) => {
            let mut text = String::new();
            table::write_bars(&mut text, chart, edges)?;
            ("charttable", json!({"text": text}))
        }
        Entry::Dotted(dotted, step) => {
            let edge = &dotted.edges[step.edge];
            let fields = json!({
                "edge": step.edge, "new": step.is_new, "start": edge.start, "stop": edge.stop, "text": edge.text, "line": edge.line,
                "inference": step.inference.name(), "from": Vec::from_iter(step.causes.into_iter().flatten()),
            });
            ("dotted", fields)
        }
        Entry::Stopped(cause) => ("stopped", json!({"cause": cause})),
        Entry::Truncated { task, most_bytes } => {
            if let Some(task) = task {
                open(out, "task-end")?;
                writeln!(out, r#""task":{task},"outcome":"truncated"}}"#)?;
            }
            ("truncated", json!({"bytes": most_bytes}))
        }
    };
    open(out, event)?;
    writeln!(out, "{}", &fields.to_string()[1..])
}
