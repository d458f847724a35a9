//! The whole parse as XML.

use std::fmt::{self, Display, Write};

use super::listing;
use crate::engine::{Chart, Edge, Role};
use crate::fs::{Value, Visit};
use crate::grammar::Grammar;
use crate::sorting::Sorting;

pub const ROOT: &str = "ucp-parses";
pub const VERSION: u64 = 1;
/// XML 1.0 cannot hold control characters at all, so their pictures (␀ to ␟) stand for them.
const PICTURES: u32 = 0x2400;

/// Displays as the value of an attribute.
pub struct Escaped<T>(pub T);

impl<T: AsRef<str>> Display for Escaped<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.as_ref().chars().try_for_each(|character| match character {
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            '&' => out.write_str("&amp;"),
            '"' => out.write_str("&quot;"),
            '\t' | '\n' | '\r' => write!(out, "&#{};", u32::from(character)),
            '\0'..' ' => out.write_char(char::from_u32(PICTURES + u32::from(character)).unwrap_or('\u{fffd}')),
            '\u{fffe}' | '\u{ffff}' => out.write_char('\u{fffd}'),
            _ => out.write_char(character),
        })
    }
}

/// The start of the document, with the text of each rule file.
pub fn heading(grammar: &Grammar) -> String {
    let mut out = format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<{ROOT} version=\"{VERSION}\">\n");
    let mut files = Vec::new();
    for file in grammar.rules.iter().map(|rule| rule.span.file) {
        if !files.contains(&file) {
            files.push(file);
            let source = grammar.sources.get(file);
            let text = Escaped(&source.text).to_string().replace("&#10;", "\n");
            out += &format!("<source file=\"{}\">{text}</source>\n", Escaped(&source.name));
        }
    }
    out
}

pub fn ending() -> String {
    format!("</{ROOT}>\n")
}

pub fn write_failure(out: &mut String, sentence: u64, cause: &str) -> fmt::Result {
    writeln!(out, "<sentence number=\"{sentence}\" failure=\"{}\">\n</sentence>", Escaped(cause))
}

/// `events` are elements that were recorded during the parse, and `failure` is what stopped it.
pub fn write(out: &mut String, chart: Chart<'_>, events: &str, failure: Option<&str>) -> fmt::Result {
    write_part(out, chart, events, failure, &|_| true, &|_| Some(String::new()))
}

/// Writes only some edges, and only the links for whose place in the chart `more_of_link` gives further attributes.
pub fn write_part(
    out: &mut String,
    chart: Chart<'_>,
    events: &str,
    failure: Option<&str>,
    has_edge: &dyn Fn(Edge<'_>) -> bool,
    more_of_link: &dyn Fn(usize) -> Option<String>,
) -> fmt::Result {
    write!(out, r#"<sentence number="{}" tasks="{}" "#, chart.sentence.number, chart.tasks())?;
    match failure {
        Some(cause) => writeln!(out, r#"failure="{}">"#, Escaped(cause))?,
        None => writeln!(out, r#"count="{}">"#, chart.count())?,
    }
    writeln!(out, "<input>{}</input>", Escaped(&chart.sentence.source.text))?;
    chart.sentence.words().try_for_each(|word| writeln!(out, "<word>{}</word>", Escaped(word)))?;
    let mut is_reported = vec![false; chart.edges().len()];
    chart.report().iter().for_each(|edge| is_reported[edge.number()] = true);
    // The first link of an edge stays first: it is the one that cannot lead back to the edge.
    let mut links =
        Vec::from_iter(chart.contents.links.iter().enumerate().filter(|it| has_edge(chart.edge(it.1.edge))));
    if chart.grammar.is_weighted {
        // Neither can the cheapest, which is first here.
        let cheapest = |edge| chart.cheapest().way(edge).map(|way| chart.contents.links[way as usize]);
        links.order_by_key(|&(_, link)| (link.edge, cheapest(link.edge) != Some(*link)));
    }
    links.order_by_key(|(_, link)| link.edge);
    let mut links = links.into_iter().peekable();
    for edge in chart.edges().filter(|&edge| has_edge(edge)) {
        write_edge(out, edge, is_reported[edge.number()])?;
        while let Some((place, link)) = links.next_if(|(_, link)| link.edge == edge.id) {
            let Some(more) = more_of_link(place) else { continue };
            let role = match link.role {
                Role::Joined => "joined",
                Role::Lookahead => "lookahead",
                Role::Predicted => "predicted",
            };
            let rule = Escaped(chart.grammar.name(chart.grammar.rule_at(link.rule).name));
            write!(
                out,
                r#" <from active="{}" passive="{}" role="{role}" rule="{rule}""#,
                link.active.0, link.passive.0
            )?;
            let note = chart.contents.notes.get(link.note);
            if note.cost > 0 {
                write!(out, r#" cost="{}""#, note.cost)?;
            }
            note.role.map_or(Ok(()), |role| write!(out, r#" as="{}""#, Escaped(chart.symbols().text(role))))?;
            out.extend([&more, "/>\n"]);
        }
        out.push_str("</edge>\n");
    }
    for error in chart.errors() {
        write!(out, r#"<error code="{}" start="{}" stop="{}">"#, Escaped(error.code), error.start, error.stop)?;
        writeln!(out, "{}</error>", Escaped(error.message.unwrap_or_default()))?;
    }
    if failure.is_none() {
        crate::analysis::xml::write(out, &chart.best_analysis())?;
    }
    writeln!(out, "{events}</sentence>")
}

fn write_edge(out: &mut String, edge: Edge<'_>, is_reported: bool) -> fmt::Result {
    write!(out, r#"<edge number="{}" start="{}" stop="{}" "#, edge.number(), edge.start(), edge.stop())?;
    let label = Escaped(edge.rule().unwrap_or_else(|| edge.label()));
    write!(out, r#"active="{}" creator="{}" label="{label}""#, edge.is_active(), edge.creator())?;
    out.push_str(if is_reported { r#" reported="true""# } else { "" });
    let codes = edge.reported_codes();
    out.push_str(if edge.has_errors() || !codes.is_empty() { r#" errors="true""# } else { "" });
    if !codes.is_empty() {
        write!(out, r#" codes="{}""#, Escaped(codes.join(" ")))?;
    }
    if edge.chart.grammar.is_weighted {
        write!(out, r#" cost="{}""#, edge.cost())?;
    }
    match edge.filter_text().as_str() {
        "" => out.push_str(">\n "),
        filter => write!(out, " filter=\"{}\">\n ", Escaped(filter))?,
    }
    write_value(out, edge.features())?;
    out.push('\n');
    let name = |rule| Escaped(edge.chart.grammar.name(rule));
    for entry in edge.data().action.iter().flat_map(|action| listing::entries(edge.chart, action)) {
        write!(out, r#" <frame rule="{}" line="{}""#, name(entry.rule), entry.line)?;
        entry.callee.map_or(Ok(()), |callee| write!(out, r#" calls="{}""#, name(callee)))?;
        out.push_str("/>\n");
    }
    Ok(())
}

fn write_value(out: &mut String, root: Value<'_>) -> fmt::Result {
    let name = |attribute| Escaped(root.symbols.text(attribute));
    root.walk(false, |visit| match visit {
        Visit::End => out.write_str("</value>"),
        Visit::Again { attribute, tag } => write!(out, r#"<value name="{}" ref="{tag}"/>"#, name(attribute)),
        Visit::Value { attribute, value, tag } => {
            out.push_str("<value");
            attribute.map_or(Ok(()), |attribute| write!(out, r#" name="{}""#, name(attribute)))?;
            tag.map_or(Ok(()), |tag| write!(out, r#" id="{tag}""#))?;
            value.atom().map_or(Ok(()), |atom| write!(out, r#" atom="{}""#, Escaped(atom)))?;
            out.write_str(if value.is_structure() { ">" } else { "/>" })
        }
    })
}
