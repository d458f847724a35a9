//! The default output: the report's edges, with one attribute on each line.

use std::fmt::{self, Write};

use crate::engine::{Chart, Edge};
use crate::fs::{Content, Value, Visit};

/// Deeper levels get no more indentation, or the output would grow with the square of the depth.
const DEEPEST_INDENT: usize = 40;

pub fn write(out: &mut String, chart: Chart<'_>) -> fmt::Result {
    let edges = chart.report();
    write_heading(out, chart, &edges);
    let categories = chart.category_attributes();
    for edge in edges {
        out.push('\n');
        push_number(out, edge.start() as u64 + 1);
        out.push_str("--");
        push_number(out, edge.stop() as u64 + 1);
        out.push(' ');
        out.push_str(&edge.label_by(categories.iter().copied().flatten()));
        out.push_str(" (edge ");
        push_number(out, edge.number() as u64);
        out.push_str("): ");
        out.push_str(chart.sentence.excerpt(edge.vertices()));
        out.push('\n');
        write_structure(out, edge.features())?;
        if chart.grammar.is_weighted && !edge.is_initial() {
            super::ranked::write_analysis(out, edge)?;
        }
    }
    out.write_char('\n')
}

pub fn write_heading(out: &mut String, chart: Chart<'_>, report: &[Edge<'_>]) {
    out.push_str("Sentence ");
    push_number(out, chart.sentence.number);
    out.extend([": ", &chart.sentence.text, "\n"]);
    let (outcome, ending) = match report.first() {
        Some(first) if first.is_parse() => {
            push_count(out, report.len(), "full parse");
            ("", ".")
        }
        Some(_) if chart.grammar.goal.is_some() => {
            ("No edge of the goal spans the input", ". These are the longest edges.")
        }
        Some(_) => ("No edge spans the input", ". These are the longest partial parses."),
        None => ("No edge spans the input", ", and there is no partial parse."),
    };
    out.extend([outcome, " ("]);
    push_count(out, chart.edges().len(), "edge");
    out.push_str(", ");
    push_count(out, chart.tasks(), "task");
    out.extend([")", ending, "\n"]);
}

/// `1 edge`, `2 edges`.
fn push_count(out: &mut String, count: usize, noun: &str) {
    push_number(out, count as u64);
    out.push(' ');
    out.push_str(noun);
    if count != 1 {
        out.push('s');
    }
}

/// `write!` takes five times as long, and a report has many small numbers.
#[inline(always)]
fn push_number(out: &mut String, number: u64) {
    let mut push_last_digit = |number: u64| out.push(char::from(b'0' + (number % 10) as u8));
    match number {
        0..10 => push_last_digit(number),
        10..100 => [number / 10, number].into_iter().for_each(push_last_digit),
        100..1000 => [number / 100, number / 10, number].into_iter().for_each(push_last_digit),
        _ => out.push_str(&number.to_string()),
    }
}

fn write_structure(out: &mut String, root: Value<'_>) -> fmt::Result {
    let mut depth = 0;
    root.walk(
        false,
        #[inline(always)]
        |visit| {
            match visit {
                Visit::End => depth -= 1,
                Visit::Again { attribute, tag } => {
                    begin_line(out, depth, &root.symbols.text(attribute));
                    writeln!(out, " = #{tag}")?;
                }
                Visit::Value { attribute: None, value, tag: None } if value.is_structure() => depth += 1,
                Visit::Value { attribute, value, tag } => {
                    match attribute {
                        Some(attribute) => begin_line(out, depth, &root.symbols.text(attribute)),
                        None => begin_line(out, depth, "*"),
                    }
                    match (value.content, tag) {
                        (Content::Atom(atom), _) => {
                            out.push_str(" = ");
                            out.push_str(&root.symbols.text(atom));
                            out.push('\n');
                        }
                        (Content::Nil(_), None) => out.push_str(" = nil\n"),
                        (Content::Nil(_), Some(tag)) => writeln!(out, " = #{tag}: nil")?,
                        (Content::Structure(_), None) => out.push_str(" =\n"),
                        (Content::Structure(_), Some(tag)) => writeln!(out, " = #{tag}:")?,
                    }
                    if value.is_structure() {
                        depth = depth.max(1) + 1;
                    }
                }
            }
            Ok(())
        },
    )
}

#[inline(always)]
fn begin_line(out: &mut String, depth: usize, attribute: &str) {
    out.push_str("  ");
    for _ in 1..depth.min(DEEPEST_INDENT) {
        out.push_str("  ");
    }
    out.push_str(attribute);
}
