//! The categories that a grammar names, whether or not a chart has them.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::Grammar;
use crate::report::CATEGORY;
use crate::symbol::Symbol;
use crate::syntax::tree::{Expr, Step, Term};

/// Each kind in the order of the alphabet.
#[derive(Default)]
pub struct Categories {
    pub phrases: Vec<String>,
    /// Those of the code table.
    pub words: Vec<String>,
}

impl Categories {
    pub fn of(grammar: &Grammar) -> Categories {
        if let Some(rules) = &grammar.original_rules {
            let symbols = rules.symbols.iter().filter(|(_, is_terminal)| !is_terminal);
            let names: BTreeSet<String> = symbols.map(|(name, _)| name.to_string()).collect();
            return Categories { phrases: names.into_iter().collect(), words: Vec::new() };
        }
        let name = |symbol: Symbol| grammar.name(symbol).into_owned();
        let lines = grammar.codes.codes.iter().flat_map(|code| &code.lines);
        let words: BTreeSet<String> = lines.filter_map(|line| line.features[0].1).map(name).collect();
        let phrases: BTreeSet<String> = in_rules(grammar).into_iter().chain(grammar.goal).map(name).collect();
        Categories { phrases: phrases.difference(&words).cloned().collect(), words: words.into_iter().collect() }
    }
}

/// The atoms that are stored, or set or tested as a category, also by way of parameters.
fn in_rules(grammar: &Grammar) -> Vec<Symbol> {
    let is_category = |term: &Term| match term {
        Term::Path(_, steps) => {
            matches!(steps.last(), Some(&Step::Attribute(name)) if name != Symbol::CHAR && CATEGORY.contains(&&*grammar.name(name)))
        }
        _ => false,
    };
    // Each term that gives a category, with the rule that it stands in.
    let mut pending: Vec<(&Term, Symbol)> = Vec::new();
    let mut calls: FxHashMap<Symbol, Vec<(&[Term], Symbol)>> = FxHashMap::default();
    for rule in &grammar.rules {
        let mut nodes = vec![rule.body];
        while let Some(node) = nodes.pop() {
            let expr = &grammar.node(node).expr;
            nodes.extend(expr.parts());
            match expr {
                Expr::Unify(path, value) | Expr::Equal(path, value) if is_category(path) => {
                    pending.push((value, rule.name));
                }
                Expr::Unify(value, path) | Expr::Equal(value, path) if is_category(path) => {
                    pending.push((value, rule.name));
                }
                Expr::Store { value: Some(value), .. } => pending.push((value, rule.name)),
                Expr::Call { rule: callee, arguments } => {
                    calls.entry(*callee).or_default().push((arguments, rule.name))
                }
                _ => {}
            }
        }
    }
    let (mut atoms, mut followed) = (Vec::new(), FxHashSet::default());
    while let Some((term, rule)) = pending.pop() {
        match *term {
            Term::Atom(atom) => atoms.push(atom),
            Term::Parameter(number) if followed.insert((rule, number)) => {
                let place = number.wrapping_sub(grammar.rule(rule).map_or(1, |it| it.first_parameter)) as usize;
                let callers = calls.get(&rule).into_iter().flatten();
                pending.extend(callers.filter_map(|&(arguments, caller)| Some((arguments.get(place)?, caller))));
            }
            _ => {}
        }
    }
    atoms
}
