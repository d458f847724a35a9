//! Gives the page a listing or a JSON chart in the form of the XML export, and reads what it lists of each sentence.

use std::collections::BTreeMap;

use quick_xml::escape::unescape;
use quick_xml::events::Event;

use crate::diff::{Graph, Node, StoredChart};
use crate::report::CATEGORY;
use crate::report::xml::Escaped;

/// How many words stand for a sentence in the page's list.
const OPENING_WORDS: usize = 8;

/// An attribute of a `sentence` element itself.
pub fn attribute(xml: &str, name: &str) -> Option<String> {
    let Ok(Event::Start(tag)) = quick_xml::Reader::from_str(xml).read_event() else { return None };
    Some(tag.try_get_attribute(name).ok()??.value.into_owned())
}

/// The positions of an export's words that no passive edge covers. What was guessed is not stored.
pub fn words_without_edges(xml: &str, chart: &StoredChart) -> Vec<usize> {
    let mut is_covered = vec![false; if chart.failure.is_some() { 0 } else { xml.matches("<word>").count() }];
    let position = |vertex: i64| usize::try_from(vertex - 1).unwrap_or(0);
    for edge in chart.edges.iter().filter(|edge| edge.action.is_none()) {
        is_covered.iter_mut().take(position(edge.stop)).skip(position(edge.start)).for_each(|it| *it = true);
    }
    (0..is_covered.len()).filter(|&position| !is_covered[position]).collect()
}

/// The first words of a `sentence` element. Where it has none, the lemmas of its stored chart stand for them.
pub fn opening_words(xml: &str, chart: Option<&StoredChart>) -> String {
    let words = xml.split("<word>").skip(1).filter_map(|rest| unescape(rest.split_once('<')?.0).ok());
    let mut words: Vec<_> = words.take(OPENING_WORDS + 1).collect();
    if words.is_empty() {
        let mut lemmas = BTreeMap::new();
        for edge in chart.iter().flat_map(|chart| &chart.edges).filter(|edge| edge.action.is_none()) {
            if let Some(lemma) = edge.features.atom_of(&["lem", "word", "char"]) {
                lemmas.entry(edge.start).or_insert(lemma);
            }
        }
        words.extend(lemmas.into_values().take(OPENING_WORDS + 1).map(Into::into));
    }
    if let Some(further) = words.get_mut(OPENING_WORDS) {
        *further = "…".into();
    }
    words.join(" ")
}

pub fn as_xml(chart: &StoredChart) -> String {
    let failure = chart.failure.as_ref().map_or(String::new(), |cause| format!(r#" failure="{}""#, Escaped(cause)));
    let count = chart.derivations.as_ref().map_or(String::new(), |count| format!(r#" count="{count}""#));
    let mut out = format!("<sentence{failure}{count}>");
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
