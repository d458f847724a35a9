//! The categories of a tree after all its unifications.
//!
//! An edge only knows what came from below. So the rules of one derivation are applied again, in
//! an arena of their own, to structures that mothers and daughters share.

use super::replay::Replay;
use crate::engine::Chart;
use crate::forest::TreeStep;
use crate::fs::{Content, Value};
use crate::grammar::{OriginalRules, RuleId};
use crate::sorting::Sorting;
use crate::terms::{Extractor, KIND, NAME, PLAIN_KIND, SLASH, Style, is_term};

/// Shared values are written out each time, so a label could be endless. It is cut at this many bytes.
const LONGEST_LABEL: usize = 10_000;
const DEEPEST: usize = 100;

/// Names the passive edges of a derivation, in the order that it enters them.
pub fn labels(rules: &OriginalRules, chart: Chart<'_>, steps: &[TreeStep]) -> Vec<String> {
    let (mut replay, mut categories, mut open, mut finished) = (Replay::default(), Vec::new(), Vec::new(), Vec::new());
    for &step in steps {
        let (TreeStep::Enter(node, _) | TreeStep::Leave(node)) = step;
        let Some(edge) = chart.phrase_at(node) else { continue };
        if let TreeStep::Enter(_, packing) = step {
            let category = replay.category(&edge.label());
            categories.push(category);
            let equations = packing.left().map_or(&[][..], |_| rules.equations_of(RuleId(packing.label)));
            open.push((category, finished.len(), equations));
        } else if let Some((mother, first, equations)) = open.pop() {
            let places: Vec<Content> = [mother].into_iter().chain(finished.drain(first..)).collect();
            // The parse has shown that they hold.
            replay.apply(equations, &places, &mut Default::default());
            if chart.grammar.reduces_terms {
                replay.reduce(mother);
            }
            finished.push(mother);
        }
    }
    let mut variables = Extractor::default();
    let label = |category| {
        let mut text = String::new();
        write_category(&mut text, replay.value(category), &mut variables, 0);
        text
    };
    categories.into_iter().map(label).collect()
}

/// As NLTK writes a category, but without spaces, so that its tree reader takes it as one label.
fn write_category(out: &mut String, value: Value<'_>, variables: &mut Extractor, depth: usize) {
    if out.len() > LONGEST_LABEL || depth > DEEPEST {
        return *out += "...";
    } else if let Some(atom) = value.atom().filter(|atom| !is_term(atom)) {
        return *out += &atom;
    } else if !value.is_structure() || value.get(KIND).and_then(Value::atom).is_some_and(|kind| kind != PLAIN_KIND) {
        return *out += &variables.datum(value).map_or("...".to_owned(), |it| it.text(Style::Shown).replace(", ", ","));
    }
    value.get(NAME).into_iter().for_each(|name| write_category(out, name, variables, depth + 1));
    let mut features: Vec<_> = value.attributes().filter(|(name, _)| ![NAME, SLASH, KIND].contains(&&**name)).collect();
    features.order_by(|a, b| a.0.cmp(&b.0));
    for (index, (name, feature)) in features.iter().enumerate() {
        out.push(if index == 0 { '[' } else { ',' });
        match feature.atom().filter(|sign| sign == "+" || sign == "-") {
            Some(sign) => out.extend([&*sign, name]),
            None => {
                out.extend([name, "="]);
                write_category(out, *feature, variables, depth + 1);
            }
        }
    }
    out.push_str(match (features.is_empty(), value.get(NAME)) {
        (true, Some(_)) => "",
        (true, None) => "[]",
        (false, _) => "]",
    });
    if let Some(slash) = value.get(SLASH).filter(|slash| slash.is_structure()) {
        out.push('/');
        write_category(out, slash, variables, depth + 1);
    }
}
