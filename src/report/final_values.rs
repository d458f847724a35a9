//! The categories of a tree after all its unifications.
//!
//! An edge only knows what came from below. So the rules of one derivation are applied again, in
//! an arena of their own, to structures that mothers and daughters share.

use rustc_hash::FxHashMap;

use crate::engine::{Chart, EdgeId};
use crate::forest::TreeStep;
use crate::fs::{Arena, Content, Value};
use crate::grammar::{Equation, NAME, OriginalRules, RuleId, SLASH, Setting};
use crate::symbol::Interner;

/// Shared values are written out each time, so a label could be endless. It is cut at this many bytes.
const LONGEST_LABEL: usize = 10_000;
const DEEPEST: usize = 100;

/// Names the passive edges of a derivation, in the order that it enters them.
pub fn labels(rules: &OriginalRules, chart: Chart<'_>, steps: &[TreeStep]) -> Vec<String> {
    let (mut arena, mut names) = (Arena::default(), Interner::default());
    let (mut categories, mut open, mut finished) = (Vec::new(), Vec::new(), Vec::new());
    for &step in steps {
        match step {
            TreeStep::Enter(node, _) | TreeStep::Leave(node) if chart.edge(EdgeId(node)).is_active() => {}
            TreeStep::Enter(node, packing) => {
                let name = names.intern(&chart.edge(EdgeId(node)).label());
                let category = arena.new_structure(&[(names.intern(NAME), Some(name))]);
                categories.push(category);
                let equations = packing.left().map_or(&[][..], |_| rules.equations_of(RuleId(packing.label)));
                open.push((category, finished.len(), equations));
            }
            TreeStep::Leave(_) => {
                let Some((mother, first, equations)) = open.pop() else { continue };
                let places: Vec<Content> = [mother].into_iter().chain(finished.drain(first..)).collect();
                apply(equations, &places, &mut arena, &mut names);
                finished.push(mother);
            }
        }
    }
    let mut variables = FxHashMap::default();
    let label = |category| {
        let mut text = String::new();
        write_category(&mut text, Value::new(&arena, names.symbols(), arena.refresh(category)), &mut variables, 0);
        text
    };
    categories.into_iter().map(label).collect()
}

fn apply(equations: &[Equation], places: &[Content], arena: &mut Arena, names: &mut Interner) {
    let mut variables = FxHashMap::default();
    let snapshot = arena.snapshot();
    for equation in equations {
        let root = arena.refresh(places[equation.place]);
        let Some(here) =
            equation.path.iter().try_fold(root, |parent, name| arena.get_or_add(parent, names.intern(name)))
        else {
            continue;
        };
        let value = match &equation.value {
            Setting::Atom(atom) => Content::Atom(names.intern(atom)),
            Setting::Variable(name) => *variables.entry(name).or_insert(here),
        };
        // The parse has shown that it holds.
        let _ = arena.unify(here, value);
    }
    arena.commit(snapshot);
}

/// As NLTK writes a category, but without spaces, so that its tree reader takes it as one label.
fn write_category(out: &mut String, value: Value<'_>, variables: &mut FxHashMap<Content, usize>, depth: usize) {
    if out.len() > LONGEST_LABEL || depth > DEEPEST {
        return *out += "...";
    } else if let Some(atom) = value.atom() {
        return *out += &atom;
    } else if value.is_nil() {
        let next = variables.len() + 1;
        return *out += &format!("?x{}", variables.entry(value.content).or_insert(next));
    }
    value.get(NAME).into_iter().for_each(|name| write_category(out, name, variables, depth + 1));
    let mut features: Vec<_> = value.attributes().filter(|(name, _)| name != NAME && name != SLASH).collect();
    features.sort_by(|a, b| a.0.cmp(&b.0));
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
    out.push_str(if features.is_empty() { "" } else { "]" });
    if let Some(slash) = value.get(SLASH).filter(|slash| slash.is_structure()) {
        out.push('/');
        write_category(out, slash, variables, depth + 1);
    }
}
