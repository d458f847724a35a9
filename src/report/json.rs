//! The whole chart as JSON. It is written by hand because structures may nest without bound.

use std::fmt::{self, Display, Write};

use super::listing;
use crate::engine::{Chart, Edge};
use crate::fs::{Content, Value, Visit};

pub const FORMAT: &str = "ucp-chart";
/// The same object with `best` alone.
pub const BEST_FORMAT: &str = "ucp-best";
pub const VERSION: u64 = 1;

/// Displays as a JSON string.
pub struct Quoted<T>(pub T);

impl<T: AsRef<str>> Display for Quoted<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.0.as_ref();
        if text.bytes().any(|byte| byte < b' ' || byte == b'"' || byte == b'\\') {
            return serde_json::Value::from(text).fmt(out);
        }
        ["\"", text, "\""].into_iter().try_for_each(|part| out.write_str(part))
    }
}

pub fn write_list<T>(
    out: &mut String,
    items: impl IntoIterator<Item = T>,
    mut write_item: impl FnMut(&mut String, T) -> fmt::Result,
) -> fmt::Result {
    out.push('[');
    for (index, item) in items.into_iter().enumerate() {
        out.push_str(if index > 0 { "," } else { "" });
        write_item(out, item)?;
    }
    out.write_char(']')
}

fn write_start(out: &mut String, format: &str, sentence: u64) -> fmt::Result {
    write!(out, r#"{{"format":"{format}","version":{VERSION},"sentence":{sentence},"#)
}

pub fn write_failure(out: &mut String, format: &str, sentence: u64, cause: &str) -> fmt::Result {
    write_start(out, format, sentence)?;
    writeln!(out, r#""error":{}}}"#, Quoted(cause))
}

pub fn write_best(out: &mut String, chart: Chart<'_>) -> fmt::Result {
    write_start(out, BEST_FORMAT, chart.sentence.number)?;
    writeln!(out, r#""best":{}}}"#, chart.best_analysis().to_json())
}

pub fn write(out: &mut String, chart: Chart<'_>) -> fmt::Result {
    write_start(out, FORMAT, chart.sentence.number)?;
    out.push_str(r#""words":"#);
    write_list(out, chart.sentence.words(), |out, word| write!(out, "{}", Quoted(word)))?;
    let complete = !chart.parses().is_empty();
    write!(out, r#","complete":{complete},"count":"{}","tasks":{},"report":"#, chart.count(), chart.tasks())?;
    write_list(out, chart.report(), |out, edge| write!(out, "{}", edge.number()))?;
    out.push_str(r#","edges":"#);
    let mut pairs: Vec<_> = chart.contents.links.iter().map(|link| (link.edge, link.active, link.passive)).collect();
    pairs.sort_unstable();
    pairs.dedup();
    let mut pairs = pairs.into_iter().peekable();
    write_list(out, chart.edges(), |out, edge| {
        write_edge_fields(out, edge, true)?;
        out.push_str(r#","from":"#);
        let own = std::iter::from_fn(|| pairs.next_if(|pair| pair.0 == edge.id));
        write_list(out, own, |out, (_, active, passive)| write!(out, "[{},{}]", active.0, passive.0))?;
        out.write_char('}')
    })?;
    writeln!(out, r#","best":{}}}"#, chart.best_analysis().to_json())
}

/// Writes an edge's object, but for its closing brace.
pub fn write_edge_fields(out: &mut String, edge: Edge<'_>, with_features: bool) -> fmt::Result {
    write!(out, r#"{{"number":{},"start":{},"stop":{},"#, edge.number(), edge.start(), edge.stop())?;
    write!(out, r#""active":{},"creator":{}"#, edge.is_active(), edge.creator())?;
    if with_features {
        out.push_str(r#","features":"#);
        write_value(out, edge.features())?;
    }
    let Some(action) = &edge.data().action else { return Ok(()) };
    let name = |rule| Quoted(edge.chart.grammar.name(rule));
    out.push_str(r#","action":"#);
    write_list(out, listing::entries(edge.chart, action), |out, entry| {
        write!(out, r#"{{"rule":{},"line":{}"#, name(entry.rule), entry.line)?;
        entry.callee.map_or(Ok(()), |callee| write!(out, r#","calls":{}"#, name(callee)))?;
        out.write_char('}')
    })
}

/// A shared value has `"$id"` at first sight and is `{"$ref": id}` after that.
/// An attribute of the grammar's that starts with `$` gets one more.
pub fn write_value(out: &mut String, root: Value<'_>) -> fmt::Result {
    let write_key = |out: &mut String, attribute| {
        let name = root.symbols.text(attribute);
        out.push_str(if out.ends_with('{') { "" } else { "," });
        write!(out, "{}:", Quoted(if name.starts_with('$') { format!("${name}").into() } else { name }))
    };
    root.walk(false, |visit| match visit {
        Visit::End => out.write_char('}'),
        Visit::Again { attribute, tag } => {
            write_key(out, attribute)?;
            write!(out, r#"{{"$ref":{tag}}}"#)
        }
        Visit::Value { attribute, value, tag } => {
            attribute.map_or(Ok(()), |attribute| write_key(out, attribute))?;
            match (value.content, tag) {
                (Content::Atom(atom), _) => match atom.small_number() {
                    Some(number) => write!(out, "{number}"),
                    None => write!(out, "{}", Quoted(root.symbols.text(atom))),
                },
                (Content::Nil(_), None) => out.write_str("null"),
                (Content::Nil(_), Some(tag)) => write!(out, r#"{{"$id":{tag}}}"#),
                (Content::Structure(_), None) => out.write_char('{'),
                (Content::Structure(_), Some(tag)) => write!(out, r#"{{"$id":{tag}"#),
            }
        }
    })
}
