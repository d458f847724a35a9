//! Paths of `&` that no `defstate` allows, and declarations that serve nothing.
//!
//! A state holds in the rules that it is declared for, and in all that they call or resume with the same `&`. A helper
//! may serve several states, so a path is wrong only if it is wrong in every state that it is met in.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::{Filled, Written, entry_points, fill};
use super::{Lint, Settings, Warnings};
use crate::fs::Side;
use crate::grammar::{Grammar, Rule, RuleId, path_text};
use crate::sorting::Sorting;
use crate::symbol::Symbol;
use crate::syntax::tree::{Expr, ExprId, State, StateAttribute, Step, Term};

/// The search for the path that was meant looks at no more states than this, and no more attributes of each.
const MOST_STATES_SEARCHED: usize = 30;
const MOST_ATTRIBUTES_SEARCHED: usize = 100;

type Path = Vec<Option<Written>>;

/// A rule, its arguments, and the name of the state of its `&` if that has one.
type Activation = (RuleId, Vec<Filled>, Option<Symbol>);

/// Where a path leaves what is declared.
#[derive(Clone)]
struct Stray {
    attribute: Written,
    /// The state of `&`.
    root: Symbol,
    /// The states that the attribute was looked for in.
    owners: Vec<Symbol>,
}

struct Walk<'g> {
    grammar: &'g Grammar,
    attributes: FxHashMap<(Symbol, Symbol), &'g StateAttribute>,
    states_of_rules: FxHashMap<Symbol, Vec<Symbol>>,
    seen: FxHashSet<Activation>,
    pending: VecDeque<Activation>,
    /// `None` once some state has allowed the path.
    verdicts: FxHashMap<(ExprId, Path), Option<Stray>>,
}

pub fn check(settings: &Settings, warnings: &mut Warnings<'_>) {
    let grammar = warnings.grammar;
    if grammar.states.is_empty() {
        return;
    }
    let mut walk = Walk::new(grammar);
    let declared = grammar.states.iter().flat_map(|state| &state.rules).filter_map(|name| grammar.rule(name.symbol));
    for rule in declared.chain(entry_points(grammar).map(|(rule, _)| rule)) {
        walk.start(rule, Vec::new(), &[]);
    }
    while let Some((rule, arguments, state)) = walk.pending.pop_front() {
        walk.visit(grammar.rule_at(rule), &arguments, state);
    }
    let mut strays: Vec<(ExprId, &Stray)> =
        walk.verdicts.iter().filter_map(|(key, it)| Some((key.0, it.as_ref()?))).collect();
    strays.order_by_key(|(id, stray)| (stray.attribute.1, *id));
    // One slip in an argument brings one warning, however many paths it ends up in.
    let mut warned = FxHashSet::default();
    for (_, stray) in strays.into_iter().filter(|(_, stray)| warned.insert(stray.attribute)) {
        walk.warn(stray, warnings);
    }
    check_unused(settings, warnings);
}

impl<'g> Walk<'g> {
    fn new(grammar: &'g Grammar) -> Walk<'g> {
        let (attributes, states_of_rules, seen, pending, verdicts) = Default::default();
        let mut walk = Walk { grammar, attributes, states_of_rules, seen, pending, verdicts };
        for state in grammar.states.iter() {
            walk.attributes.extend(state.attributes.iter().map(|it| ((state.name.symbol, it.name.symbol), it)));
            for rule in &state.rules {
                walk.states_of_rules.entry(rule.symbol).or_default().push(state.name.symbol);
            }
        }
        walk
    }

    /// A rule's own states come before those that it is `given`.
    fn start(&mut self, rule: &Rule, arguments: Vec<Filled>, given: &[Symbol]) {
        let states = self.states_of_rules.get(&rule.name).map_or(given, Vec::as_slice);
        for state in states.iter().copied().map(Some).chain(states.is_empty().then_some(None)) {
            if self.seen.insert((rule.id, arguments.clone(), state)) {
                self.pending.push_back((rule.id, arguments.clone(), state));
            }
        }
    }

    fn visit(&mut self, rule: &Rule, arguments: &[Filled], state: Option<Symbol>) {
        let grammar = self.grammar;
        let argument = |number: u32| arguments.get((number - rule.first_parameter) as usize);
        for id in grammar.subtree(rule.body) {
            let expr = &grammar.node(id).expr;
            for term in expr.terms() {
                if let Filled::Path(Some(Side::Active), path) = fill(&without_property(term), id, argument) {
                    let stray = state.and_then(|state| self.follow(state, &path).err());
                    let verdict = self.verdicts.entry((id, path)).or_insert_with(|| stray.clone());
                    verdict.take_if(|_| stray.is_none());
                }
            }
            let terms: Vec<Filled> = expr.terms().map(|term| fill(term, id, argument)).collect();
            let (callee, arguments, given) = match (expr, &terms[..]) {
                (Expr::Call { rule, .. }, _) => (*rule, terms, Vec::from_iter(state)),
                (Expr::Do(_) | Expr::Test(_) | Expr::Advance(_), [Filled::Atom((name, _))]) => {
                    (*name, Vec::new(), Vec::from_iter(state))
                }
                (Expr::Process { .. }, [Filled::Atom((name, _)), Filled::Path(Some(Side::Active), path)]) => {
                    (*name, Vec::new(), state.and_then(|state| self.follow(state, path).ok()).unwrap_or_default())
                }
                (Expr::Process { .. }, [Filled::Atom((name, _)), ..]) => (*name, Vec::new(), Vec::new()),
                (Expr::Search(_), _) => {
                    for entry in grammar.rules.iter().filter(|entry| entry.dictionary == Some(rule.id)) {
                        self.start(entry, Vec::new(), state.as_slice());
                    }
                    continue;
                }
                _ => continue,
            };
            if let Some(callee) = grammar.rule(callee) {
                self.start(callee, arguments, &given);
            }
        }
    }

    /// The states of the value at the end of a path. There are none if it may be anything.
    fn follow(&self, root: Symbol, path: &[Option<Written>]) -> Result<Vec<Symbol>, Stray> {
        let mut owners = vec![root];
        for step in path {
            let Some(attribute) = step.filter(|(name, _)| !name.is_number()) else { return Ok(Vec::new()) };
            let declared: Vec<_> = owners.iter().filter_map(|&it| self.attributes.get(&(it, attribute.0))).collect();
            if declared.is_empty() {
                return Err(Stray { attribute, root, owners });
            } else if declared.iter().any(|it| it.states.is_empty()) {
                return Ok(Vec::new());
            }
            owners = declared.iter().flat_map(|it| &it.states).map(|state| state.symbol).collect();
            owners.order();
            owners.dedup();
        }
        Ok(owners)
    }

    fn warn(&self, stray: &Stray, warnings: &mut Warnings<'_>) {
        let (grammar, (name, at)) = (self.grammar, stray.attribute);
        let owners: Vec<&State> = stray.owners.iter().filter_map(|&name| grammar.states.named(name)).collect();
        let names: Vec<_> = owners.iter().map(|state| grammar.name(state.name.symbol)).collect();
        let (text, span) = (grammar.name(name), grammar.node(at).span);
        let message = format!("the state `{}` has no attribute `{text}`", names.join("` or `"));
        let note = format!("it is declared at {}", grammar.sources.place(owners[0].name.span));
        if let Some(steps) = self.shortest_path_to(name, stray.root) {
            let hint = format!("did you mean `{}`?", path_text(Some(Side::Active), &steps, grammar.symbols()));
            return warnings.add(Lint::UndeclaredAttribute, span, message, |it| it.note(note).hint(hint));
        }
        let known = owners.iter().flat_map(|state| &state.attributes).map(|it| it.name.symbol);
        warnings.add_with_nearest(Lint::UndeclaredAttribute, span, message, (&text, known), |it| it.note(note));
    }

    fn shortest_path_to(&self, attribute: Symbol, root: Symbol) -> Option<Vec<Step>> {
        let (mut pending, mut seen) = (VecDeque::from([(root, Vec::new())]), FxHashSet::from_iter([root]));
        while let Some((state, steps)) = pending.pop_front() {
            let longer = |name: Symbol| [&steps[..], &[Step::Attribute(name)]].concat();
            if self.attributes.contains_key(&(state, attribute)) {
                return Some(longer(attribute));
            }
            for own in self.grammar.states.named(state)?.attributes.iter().take(MOST_ATTRIBUTES_SEARCHED) {
                let inner = own.states.iter().filter(|it| seen.len() < MOST_STATES_SEARCHED && seen.insert(it.symbol));
                pending.extend(inner.map(|it| (it.symbol, longer(own.name.symbol))));
            }
        }
        None
    }
}

/// `<& vp lem :prep>` reads `<& vp lem>`.
fn without_property(term: &Term) -> Term {
    match term {
        Term::Path(root, steps) if matches!(steps.last(), Some(Step::Property(_))) => {
            Term::Path(*root, steps[..steps.len() - 1].into())
        }
        other => other.clone(),
    }
}

fn check_unused(settings: &Settings, warnings: &mut Warnings<'_>) {
    let grammar = warnings.grammar;
    let attributes = || grammar.states.iter().flat_map(|state| &state.attributes);
    let of_values: FxHashSet<Symbol> = attributes().flat_map(|it| &it.states).map(|state| state.symbol).collect();
    for state in grammar.states.iter().filter(|it| it.rules.is_empty() && !of_values.contains(&it.name.symbol)) {
        let message = format!("the state `{}` is never used", grammar.name(state.name.symbol));
        let hint = "name its rules after `for`, or give it to an attribute with `=`";
        warnings.add(Lint::UnusedState, state.name.span, message, |it| it.hint(hint));
    }
    for name in attributes().map(|it| it.name).filter(|name| !settings.sets(name.symbol)) {
        let message = format!("the attribute `{}` is declared, but no rule or code sets it", grammar.name(name.symbol));
        warnings.add(Lint::UnusedAttribute, name.span, message, |it| it);
    }
}
