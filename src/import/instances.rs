//! Rules that are another rule with atoms for some of its variables.
//!
//! `NP[NUM=pl] -> N[NUM=pl]` is such an instance of `NP[NUM=?n] -> N[NUM=?n]`. Where the daughters
//! bind those variables, the two are one rule, and NLTK finds one tree. The instance then stands back.
//!
//! This only keeps the chart small, and a converted grammar right. `report/repeats.rs` finds every rule that counts once.

use rustc_hash::FxHashMap;

use crate::cfg::{Declarative, Equation, Setting};

/// Comparing is quadratic, so only this many rules of one shape are compared.
const MOST_ALIKE: usize = 200;

/// The variables of the general rule that the instance has atoms for, each with the places where it stands.
pub type Overlap<'g> = Vec<Vec<&'g Equation>>;

/// For each rule, an overlap with each rule that it is an instance of.
pub fn overlaps(grammar: &Declarative) -> Vec<Vec<Overlap<'_>>> {
    let mut shapes: FxHashMap<_, Vec<(usize, Vec<&Equation>)>> = FxHashMap::default();
    for (index, rule) in grammar.rules_not_alone(|it| (it.place, &it.path)).filter(|_| grammar.vector_rules.is_empty())
    {
        let mut equations: Vec<&Equation> = rule.equations.iter().collect();
        equations.sort_by_key(|equation| (equation.place, &equation.path));
        let paths: Vec<_> = equations.iter().map(|equation| (equation.place, &equation.path)).collect();
        shapes.entry((rule.mother, &rule.daughters, paths)).or_default().push((index, equations));
    }
    let mut overlaps = vec![Vec::new(); grammar.rules.len()];
    for alike in shapes.values() {
        let alike = &alike[..alike.len().min(MOST_ALIKE)];
        for (_, general) in alike.iter().filter(|(_, own)| own.iter().any(|it| it.value.as_atom().is_none())) {
            alike.iter().for_each(|(index, instance)| overlaps[*index].extend(overlap(general, instance)));
        }
    }
    overlaps
}

fn overlap<'g>(general: &[&'g Equation], instance: &[&'g Equation]) -> Option<Overlap<'g>> {
    let mut variables: Vec<(&Setting, Vec<&Equation>)> = Vec::new();
    for (&own, other) in general.iter().zip(instance) {
        let is_taken =
            matches!(other.value, Setting::Variable(_)) && variables.iter().any(|known| *known.0 == other.value);
        match (&own.value, variables.iter_mut().find(|known| known.1[0].value == own.value)) {
            (Setting::Atom(_), _) if own.value == other.value => {}
            (Setting::Variable(_), Some(known)) if *known.0 == other.value => known.1.push(own),
            (Setting::Variable(_), None) if !is_taken => variables.push((&other.value, vec![own])),
            _ => return None,
        }
    }
    let replaced = variables.into_iter().filter(|(value, _)| matches!(value, Setting::Atom(_)));
    Some(replaced.map(|(_, places)| places).collect()).filter(|overlap: &Overlap<'_>| !overlap.is_empty())
}
