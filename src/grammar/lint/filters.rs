//! Filters that no edge can pass.

use super::values::warn_of_unset_attribute;
use super::{Lint, Settings, Warnings};
use crate::grammar::{Grammar, SUCCEEDED};
use crate::symbol::Symbol;
use crate::syntax::tree::ExprId;

/// The search is exponential at worst. A filter that outlasts this is given the benefit of the doubt.
const MOST_STEPS: usize = 10_000;

pub fn check(settings: &Settings, warnings: &mut Warnings<'_>) {
    let grammar = warnings.grammar;
    for rule in &grammar.rules {
        let Some(tree) = rule.filter_tree else { continue };
        if !can_pass(grammar, rule.filter.entry, settings) {
            let message = format!("no edge can pass the filter of `{}`", grammar.name(rule.name));
            warnings.add(Lint::ImpossibleFilter, grammar.node(tree).span, message, |it| it);
        }
        let tested = grammar.subtree(tree).filter_map(|id| Some((grammar.node(id).expr.tested_attribute()?, id)));
        for attribute in tested.filter(|&(name, _)| !settings.sets(name)) {
            warn_of_unset_attribute(attribute, settings, warnings);
        }
    }
}

/// Tries each attribute as present and as absent.
fn can_pass(grammar: &Grammar, entry: ExprId, settings: &Settings) -> bool {
    let mut assumed: Vec<(Symbol, bool)> = Vec::new();
    let mut pending = vec![(entry, 0, None)];
    for _ in 0..MOST_STEPS {
        let Some((at, kept, assumption)) = pending.pop() else { return false };
        assumed.truncate(kept);
        assumed.extend(assumption);
        let node = grammar.node(at);
        match node.expr.tested_attribute() {
            None if at == SUCCEEDED => return true,
            None => {}
            Some(name) => {
                if settings.sets(name) && !assumed.contains(&(name, false)) {
                    pending.push((node.on_success, assumed.len(), Some((name, true))));
                }
                if !assumed.contains(&(name, true)) {
                    pending.push((node.on_failure, assumed.len(), Some((name, false))));
                }
            }
        }
    }
    true
}
