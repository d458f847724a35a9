//! An analysis as the `best` element of the XML export. The sentence's own elements have its words and errors.

use std::fmt::{self, Write};

use super::{AnalysisNode, SentenceAnalysis};
use crate::report::xml::Escaped;

pub fn write(out: &mut String, analysis: &SentenceAnalysis) -> fmt::Result {
    let SentenceAnalysis { text, is_complete, is_weighted, cost, .. } = analysis;
    write!(out, r#"<best text="{}" complete="{is_complete}" "#, Escaped(text))?;
    writeln!(out, r#"weighted="{is_weighted}" cost="{cost}">"#)?;
    analysis.nodes.iter().try_for_each(|node| write_node(out, node))?;
    out.write_str("</best>\n")
}

fn write_node(out: &mut String, node: &AnalysisNode) -> fmt::Result {
    let AnalysisNode { depth, label, start, stop, edge, .. } = node;
    write!(out, r#" <node depth="{depth}" label="{}""#, Escaped(label))?;
    write_optional(out, "role", &node.role)?;
    write!(out, r#" start="{start}" stop="{stop}" edge="{edge}">"#)?;
    if let Some(reading) = &node.reading {
        write!(out, r#"<reading code="{}""#, Escaped(&reading.code))?;
        write_optional(out, "lemma", &reading.lemma)?;
        write!(out, r#" cost="{}">"#, reading.cost)?;
        for (name, atom) in &reading.features {
            write!(out, r#"<feature name="{}" atom="{}"/>"#, Escaped(name), Escaped(atom))?;
        }
        out.push_str("</reading>");
    }
    for cost in &node.costs {
        out.push_str("<cost");
        write_optional(out, "name", &cost.name)?;
        write!(out, r#" amount="{}" start="{}" stop="{}"/>"#, cost.amount, cost.start, cost.stop)?;
    }
    out.write_str("</node>\n")
}

fn write_optional(out: &mut String, name: &str, value: &Option<String>) -> fmt::Result {
    value.as_ref().map_or(Ok(()), |value| write!(out, r#" {name}="{}""#, Escaped(value)))
}
