//! Rules that count their parameters from `?1` in a grammar that counts from `?0`.
//!
//! A rule counts from zero only if it mentions `?0`. One that ignores its first argument and uses `?1` for its
//! second gets the first, and nothing fails.

use rustc_hash::FxHashMap;

use super::{Lint, Warnings};
use crate::grammar::{Grammar, Rule};
use crate::source::{Span, plural};
use crate::syntax::tree::{Expr, Term};

/// How many rules of one file count each way.
#[derive(Default)]
struct Habit<'g> {
    first_from_zero: Option<&'g Rule>,
    from_zero: usize,
    from_one: usize,
}

struct Call {
    arguments: usize,
    span: Span,
}

pub fn check(warnings: &mut Warnings<'_>) {
    let grammar = warnings.grammar;
    let Some(first_from_zero) = grammar.rules.iter().find(|rule| rule.first_parameter == 0) else { return };
    let mut habits: FxHashMap<_, Habit<'_>> = FxHashMap::default();
    let mut from_one = Vec::new();
    for rule in &grammar.rules {
        let Some(highest) = highest_parameter(grammar, rule) else { continue };
        let habit = habits.entry(rule.span.file).or_default();
        if rule.first_parameter == 0 {
            habit.first_from_zero.get_or_insert(rule);
            habit.from_zero += 1;
        } else {
            habit.from_one += 1;
            from_one.push((rule, highest));
        }
    }
    let mut longest_calls: FxHashMap<_, Call> = FxHashMap::default();
    for node in &grammar.nodes {
        if let Expr::Call { rule, arguments } = &node.expr
            && longest_calls.get(rule).is_none_or(|call| call.arguments < arguments.len())
        {
            longest_calls.insert(*rule, Call { arguments: arguments.len(), span: node.span });
        }
    }
    for (rule, highest) in from_one {
        let with_spare_argument = longest_calls.get(&rule.name).filter(|call| call.arguments > highest as usize);
        // A loaded file may well count the other way throughout.
        let habit = &habits[&rule.span.file];
        if with_spare_argument.is_none() && habit.from_zero < habit.from_one {
            continue;
        }
        let example = habit.first_from_zero.unwrap_or(first_from_zero);
        let (name, example_name) = (grammar.name(rule.name), grammar.name(example.name));
        let message =
            format!("`{name}` has no `?0`, so `?1` is its first argument, though the grammar counts from `?0`");
        warnings.add(Lint::ParameterNumbering, rule.span, message, |mut warning| {
            warning = warning.note(format!("`{example_name}` at {} uses `?0`", grammar.sources.place(example.span)));
            let Some(call) = with_spare_argument else {
                return warning.hint("write `?0` for the first argument, as the other rules do");
            };
            let (place, given) = (grammar.sources.place(call.span), plural(call.arguments, "argument"));
            warning
                .note(format!("the call at {place} gives it {given}, and the last is never used"))
                .hint("in a rule without `?0`, the second argument is `?2`")
        });
    }
}

pub fn highest_parameter(grammar: &Grammar, rule: &Rule) -> Option<u32> {
    grammar.subtree(rule.body).flat_map(|id| grammar.node(id).expr.terms()).flat_map(Term::parameters).max()
}
