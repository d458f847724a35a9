//! Finds the rules that are written twice, and those that may become one when their variables are bound.

use std::collections::hash_map::Entry;
use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Declarative, Equation, Rule, Setting};
use crate::sorting::Sorting;

impl Declarative {
    /// The rules that may have the categories of another, and the same `key`s in any order. This is quick to find,
    /// and spares most rules a closer comparison.
    pub(crate) fn rules_not_alone<'g, K: Hash>(
        &'g self,
        key: impl Fn(&'g Equation) -> K,
    ) -> impl Iterator<Item = (usize, &'g Rule)> {
        let fingerprint = |rule: &'g Rule| {
            let keys = rule.equations.iter().map(|equation| FxBuildHasher.hash_one(key(equation)));
            keys.fold(FxBuildHasher.hash_one((rule.mother, &rule.daughters)), u64::wrapping_add)
        };
        let fingerprints: Vec<u64> = self.rules.iter().map(fingerprint).collect();
        let mut is_repeated = FxHashMap::with_capacity_and_hasher(fingerprints.len(), FxBuildHasher);
        for &fingerprint in &fingerprints {
            is_repeated.entry(fingerprint).and_modify(|it| *it = true).or_insert(false);
        }
        self.rules.iter().enumerate().filter(move |&(index, _)| is_repeated[&fingerprints[index]])
    }

    /// For each rule that has the categories and the features of another, the first such rule. Only these can become one.
    pub(crate) fn rival_classes(&self) -> FxHashMap<usize, usize> {
        let (mut shapes, mut classes) = (FxHashMap::<_, Vec<usize>>::default(), FxHashMap::default());
        let has_rivals = self.has_features() && self.vector_rules.is_empty();
        for (index, rule) in self.rules.iter().enumerate().filter(|_| has_rivals) {
            let mut features: Vec<_> =
                rule.equations.iter().filter_map(|it| Some((it.place, it.path.first()?))).collect();
            features.sort_unstable();
            features.dedup();
            shapes.entry((rule.mother, &rule.daughters, features)).or_default().push(index);
        }
        for alike in shapes.into_values().filter(|alike| alike.len() > 1) {
            classes.extend(alike.iter().map(|&index| (index, alike[0])));
        }
        classes
    }

    pub(super) fn merge_repeated_rules(&mut self) {
        let mut firsts = FxHashMap::default();
        let mut repeats = Vec::new();
        for (index, rule) in self.rules_not_alone(|it| (it.place, &it.path, it.value.as_atom())) {
            match firsts.entry((rule.mother, &rule.daughters[..], with_numbered_variables(&rule.equations))) {
                Entry::Occupied(first) => repeats.push((*first.get(), index)),
                Entry::Vacant(entry) => drop(entry.insert(index)),
            }
        }
        for &(first, again) in &repeats {
            let (first_line, again) = (self.source.line_of(self.rules[first].origin.start), self.rules[again].clone());
            let warning = self.source.error(again.origin, "this rule is written twice, and counts once").into_warning();
            self.warnings.push(warning.note(format!("the first is on line {first_line}")));
            let first = &mut self.rules[first];
            first.probability = first.probability.zip(again.probability).map(|(one, other)| (one + other).min(1.0));
        }
        let (mut index, mut dropped) = (0.., repeats.iter().map(|&(_, again)| again).peekable());
        self.rules.retain(|_| dropped.next_if_eq(&index.next().unwrap_or(0)).is_none());
    }
}

/// The same for two rules that differ only in the order of features and the names of variables.
fn with_numbered_variables(equations: &[Equation]) -> Vec<Equation> {
    let mut sorted = equations.to_vec();
    sorted.order();
    let mut numbers = FxHashMap::default();
    for equation in &mut sorted {
        if let Setting::Variable(name) = &mut equation.value {
            let next = numbers.len();
            *name = numbers.entry(std::mem::take(name)).or_insert(next).to_string();
        }
    }
    sorted
}
