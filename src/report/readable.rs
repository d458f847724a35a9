//! The default output: the report's edges, with one attribute on each line.

use std::fmt::{self, Write};

use crate::engine::{Chart, Edge};
use crate::fs::{Value, Visit};
use crate::source::plural;

/// Deeper levels get no more indentation, or the output would grow with the square of the depth.
const DEEPEST_INDENT: usize = 40;

pub fn write(out: &mut String, chart: Chart<'_>) -> fmt::Result {
    let edges = chart.report();
    write_heading(out, chart, &edges)?;
    for edge in edges {
        write!(out, "\n{}--{} {} (edge {})", edge.start() + 1, edge.stop() + 1, edge.label(), edge.number())?;
        out.extend([": ", chart.sentence.excerpt(edge.vertices()), "\n"]);
        write_structure(out, edge.features())?;
        if chart.grammar.is_weighted && !edge.is_initial() {
            super::ranked::write_analysis(out, edge)?;
        }
    }
    out.write_char('\n')
}

pub fn write_heading(out: &mut String, chart: Chart<'_>, report: &[Edge<'_>]) -> fmt::Result {
    writeln!(out, "Sentence {}: {}", chart.sentence.number, chart.sentence.text)?;
    let work = format!("{}, {}", plural(chart.edges().len(), "edge"), plural(chart.tasks(), "task"));
    match report.first() {
        Some(first) if first.is_parse() => writeln!(out, "{} ({work}).", plural(report.len(), "full parse")),
        Some(_) if chart.grammar.goal.is_some() => {
            writeln!(out, "No edge of the goal spans the input ({work}). These are the longest edges.")
        }
        Some(_) => writeln!(out, "No edge spans the input ({work}). These are the longest partial parses."),
        None => writeln!(out, "No edge spans the input ({work}), and there is no partial parse."),
    }
}

fn write_structure(out: &mut String, root: Value<'_>) -> fmt::Result {
    let mut depth = 0;
    root.walk(false, |visit| {
        let mut begin = |attribute: Option<_>| {
            (0..depth.clamp(1, DEEPEST_INDENT)).for_each(|_| out.push_str("  "));
            match attribute {
                Some(attribute) => out.push_str(&root.symbols.text(attribute)),
                None => out.push('*'),
            }
            out.push_str(" =");
        };
        match visit {
            Visit::End => depth -= 1,
            Visit::Again { attribute, tag } => {
                begin(Some(attribute));
                writeln!(out, " #{tag}")?;
            }
            Visit::Value { attribute: None, value, tag: None } if value.is_structure() => depth += 1,
            Visit::Value { attribute, value, tag } => {
                begin(attribute);
                tag.map_or(Ok(()), |tag| write!(out, " #{tag}:"))?;
                if value.is_structure() {
                    depth = depth.max(1) + 1;
                } else {
                    out.push(' ');
                    out.push_str(value.atom().as_deref().unwrap_or("nil"));
                }
                out.push('\n');
            }
        }
        Ok(())
    })
}
