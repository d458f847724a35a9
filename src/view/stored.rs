//! Gives the page a listing or a JSON chart in the form of the XML export.

use crate::diff::{Graph, Node, StoredChart};
use crate::report::CATEGORY;
use crate::report::xml::Escaped;

pub fn as_xml(chart: Option<&StoredChart>) -> String {
    let Some(chart) = chart else { return r#"<sentence failure="this file has fewer sentences"/>"#.to_owned() };
    if let Some(xml) = &chart.xml {
        return xml.clone();
    }
    let failure = chart.failure.as_ref().map_or(String::new(), |cause| format!(r#" failure="{}""#, Escaped(cause)));
    let mut out = format!("<sentence{failure}>");
    for (index, edge) in (0..).zip(&chart.edges) {
        let rule = edge.action.as_ref().and_then(|rules| rules.get(usize::from(edge.has_pending_call)));
        let label = rule.map(String::as_str).or(edge.features.atom_of(&CATEGORY)).map(str::to_owned);
        out += &format!(
            r#"<edge number="{}" start="{}" stop="{}" active="{}" label="{}">"#,
            edge.number.unwrap_or(index),
            edge.start - 1,
            edge.stop - 1,
            edge.action.is_some(),
            Escaped(label.unwrap_or_else(|| edge.features.sketch(0)))
        );
        write_graph(&mut out, &edge.features);
        out.extend(edge.action.iter().flatten().map(|rule| format!(r#"<frame rule="{}"/>"#, Escaped(rule))));
        out += "</edge>";
    }
    out + "</sentence>"
}

fn write_graph(out: &mut String, graph: &Graph) {
    let mut uses = vec![0; graph.0.len()];
    uses[0] = 1;
    (0..graph.0.len()).flat_map(|node| graph.arcs(node)).for_each(|&(_, value)| uses[value] += 1);
    let (mut tags, mut last_tag) = (vec![0; graph.0.len()], 0);
    // `None` ends a structure.
    let mut pending = vec![Some(("", 0))];
    while let Some(next) = pending.pop() {
        let Some((name, node)) = next else {
            *out += "</value>";
            continue;
        };
        *out += &format!(r#"<value name="{}""#, Escaped(name));
        match &graph.0[node] {
            Node::Atom(atom) => *out += &format!(r#" atom="{}"/>"#, Escaped(atom)),
            Node::Arcs(_) if tags[node] > 0 => *out += &format!(r#" ref="{}"/>"#, tags[node]),
            Node::Arcs(arcs) => {
                if uses[node] > 1 {
                    last_tag += 1;
                    tags[node] = last_tag;
                    *out += &format!(r#" id="{last_tag}""#);
                }
                out.push('>');
                pending.push(None);
                pending.extend(arcs.iter().rev().map(|(name, value)| Some((name.as_str(), *value))));
            }
        }
    }
}
