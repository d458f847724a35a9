//! Finds the features that keep a rule from daughters which are all there, and the rules that gave those values.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Phrases, place_of, rule_of, text_of};
use crate::engine::Edge;
use crate::fs::Value;
use crate::grammar::{Equation, NAME, OriginalRule, SLASH, Setting};
use crate::terms::FALSE;
use crate::why::answer::{Entry, Fact, mention};
use crate::why::vocabulary::are_near;

const MOST_SEQUENCES: usize = 200;
/// Structures may be cyclic.
const MOST_COMPARED: usize = 1000;

/// One side of a clash.
#[derive(Clone)]
struct Side<'a> {
    /// The daughter and the path in it. `None` for an atom of the rule itself.
    source: Option<(Edge<'a>, Vec<String>)>,
    /// `None` for a structure.
    atom: Option<String>,
}

struct Clash<'a> {
    sides: [Side<'a>; 2],
    /// How many of the rule's equations held before it.
    progress: usize,
}

fn follow<'a>(root: Value<'a>, path: &[String]) -> Option<Value<'a>> {
    path.iter().try_fold(root, |value, name| value.get(name))
}

fn side<'a>(edge: Edge<'a>, path: Vec<String>, value: Value<'_>) -> Side<'a> {
    Side { source: Some((edge, path)), atom: value.atom().map(Into::into) }
}

/// The path below which two values cannot unify, and what each has there.
fn difference<'a>(one: Value<'a>, other: Value<'a>) -> Option<(Vec<String>, Value<'a>, Value<'a>)> {
    let mut pending = vec![(Vec::new(), one, other)];
    for _ in 0..MOST_COMPARED {
        let (path, one, other) = pending.pop()?;
        if !one.is_nil() && !other.is_nil() && one.atom() != other.atom() {
            return Some((path, one, other));
        }
        for (name, inner) in one.attributes() {
            pending
                .extend(other.get(&name).map(|partner| ([&path[..], &[name.into_owned()]].concat(), inner, partner)));
        }
    }
    None
}

fn first_clash<'a>(rule: &OriginalRule, daughters: &[Edge<'a>]) -> Option<Clash<'a>> {
    let mut bound: FxHashMap<&str, Vec<(&Equation, Value<'a>)>> = FxHashMap::default();
    for (progress, equation) in rule.equations.iter().filter(|equation| equation.place > 0).enumerate() {
        let edge = daughters[equation.place - 1];
        let gap = edge.features().get(SLASH).filter(|gap| gap.atom().is_some());
        if let (Some(no_gap), [first, _, ..]) = (gap, &equation.path[..])
            && first == SLASH
        {
            let wanted = Side {
                source: None,
                atom: equation.value.as_atom().filter(|_| equation.path[1] == NAME).map(Into::into),
            };
            return Some(Clash { sides: [side(edge, vec![first.clone()], no_gap), wanted], progress });
        }
        let Some(value) = follow(edge.features(), &equation.path).filter(|value| !value.is_nil()) else { continue };
        match &equation.value {
            Setting::Atom(atom) if value.atom().as_deref() != Some(atom) => {
                return Some(Clash {
                    sides: [side(edge, equation.path.clone(), value), Side { source: None, atom: Some(atom.clone()) }],
                    progress,
                });
            }
            Setting::Atom(_) => {}
            Setting::Variable(name) => {
                let earlier = bound.entry(name).or_default();
                for &(first, first_value) in earlier.iter() {
                    if let Some((below, one, other)) = difference(first_value, value) {
                        let one = side(daughters[first.place - 1], [&first.path[..], &below].concat(), one);
                        return Some(Clash {
                            sides: [one, side(edge, [&equation.path[..], &below].concat(), other)],
                            progress,
                        });
                    }
                }
                earlier.push((equation, value));
            }
        }
    }
    None
}

impl<'a> Phrases<'a> {
    /// Some of the rows of edges that have the categories of the rule's daughters.
    fn sequences(&self, rule: &OriginalRule, span: &Range<u32>) -> Vec<Vec<Edge<'a>>> {
        let backward = self.backward(rule, span);
        let mut sequences: Vec<Vec<Edge<'a>>> = vec![Vec::new()];
        for (index, &daughter) in rule.daughters.iter().enumerate() {
            let longer = sequences.iter().flat_map(|sequence| {
                let next = self.edges_from(daughter, sequence.last().map_or(span.start, |last| last.vertices().end));
                next.iter()
                    .filter(|edge| backward[index + 1].contains(&edge.vertices().end))
                    .map(move |&edge| [&sequence[..], &[edge]].concat())
            });
            sequences = longer.take(MOST_SEQUENCES).collect();
        }
        sequences
    }

    fn clashes(&self, rule: &OriginalRule, span: &Range<u32>) -> Vec<Clash<'a>> {
        self.sequences(rule, span).iter().filter_map(|daughters| first_clash(rule, daughters)).collect()
    }

    /// Of two near atoms, the one that the grammar has only once.
    fn slip<'c>(&self, clash: &'c Clash<'_>) -> Option<(&'c str, &'c str)> {
        let (one, other) = (clash.sides[0].atom.as_deref()?, clash.sides[1].atom.as_deref()?);
        let stands_once = |atom: &str| {
            let equations = self.rules.rules.iter().flat_map(|rule| &rule.equations);
            equations.filter(|equation| matches!(&equation.value, Setting::Atom(own) if own == atom)).nth(1).is_none()
        };
        [(one, other), (other, one)]
            .into_iter()
            .find(|&(odd, usual)| odd.len() > 1 && are_near(odd, usual) && stands_once(odd))
    }

    pub(super) fn has_slip_in_features(&self, rule: &OriginalRule, span: Range<u32>) -> bool {
        self.clashes(rule, &span).iter().any(|clash| self.slip(clash).is_some())
    }

    pub(super) fn clash_entry(&self, rule: &OriginalRule, span: Range<u32>) -> Entry {
        let entry = Entry::at("rule", self.inquiry.chart, span.clone());
        let clashes = self.clashes(rule, &span);
        let Some(best) = clashes.iter().max_by_key(|clash| (self.slip(clash).is_some(), clash.progress)) else {
            let outcome = match self.edges_from(rule.mother, span.start).iter().any(|edge| edge.vertices() == span) {
                true => "builds a phrase with a gap, which is no parse,",
                false => "has its daughters, but nothing asked for it or their shared values clash,",
            };
            return Entry { outcome: outcome.to_owned(), ..entry };
        };
        let hint = self
            .slip(best)
            .map(|(odd, usual)| format!("`{odd}` stands nowhere else in the grammar, and is nearly `{usual}`"));
        let is_of_gap =
            best.sides[0].source.as_ref().is_some_and(|(_, path)| *path == [SLASH] || *path == [SLASH, NAME]);
        let facts = best.sides.iter().map(|side| self.fact(side, is_of_gap)).collect();
        Entry {
            outcome: "has its daughters, but their features clash".to_owned(),
            count: clashes.len(),
            facts,
            hint,
            ..entry
        }
    }

    /// `is_of_gap` tells that the two sides differ in the category after their slash, or in having one.
    fn fact(&self, side: &Side<'a>, is_of_gap: bool) -> Fact {
        let value = side.atom.as_deref().unwrap_or("a structure");
        let Some((edge, path)) = &side.source else {
            let wanted = match (is_of_gap, value) {
                (true, FALSE) => "one without a gap".to_owned(),
                (true, _) if side.atom.is_none() => "one with a gap".to_owned(),
                (true, _) => format!("one with the gap `{value}`"),
                (false, _) => format!("the value `{value}`"),
            };
            return Fact::new(format!("the rule asks for {wanted} there"), None);
        };
        let shown: Vec<&str> =
            path.iter().map(|name| if name == SLASH { "slash" } else { name }).filter(|&name| name != NAME).collect();
        let gap = edge.features().get(SLASH).and_then(|gap| gap.get(NAME)?.atom());
        let has = match gap {
            Some(gap) if is_of_gap => format!("a gap: it is {}/{gap}", edge.label()),
            None if is_of_gap && value == FALSE => "no gap".to_owned(),
            _ => format!("{} = {value}", shown.join(" ")),
        };
        let stated = format!("{} has {has}", mention(&edge.label(), &edge.vertices()));
        match self.setter(*edge, path) {
            Some(rule) => {
                Fact::new(format!("{stated}, from {}", text_of(self.rules, rule)), place_of(self.rules, rule))
            }
            None => Fact::new(stated, None),
        }
    }

    /// Follows a mother's variable to the daughter that bound it, down to the rule that has the atom.
    fn setter(&self, edge: Edge<'a>, path: &[String]) -> Option<&'a OriginalRule> {
        let (mut edge, mut path) = (edge, path.to_vec());
        loop {
            let rule = rule_of(self.inquiry, self.rules, edge)?;
            let daughters = self.inquiry.derivations.daughters(edge.id);
            let of_mother =
                rule.equations.iter().filter(|it| it.place == 0 && matches!(it.value, Setting::Variable(_)));
            let source =
                of_mother.filter_map(|own| Some((own, path.strip_prefix(&own.path[..])?))).find_map(|(own, rest)| {
                    rule.equations.iter().filter(|other| other.place > 0 && other.value == own.value).find_map(
                        |other| {
                            let (daughter, path) = (*daughters.get(other.place - 1)?, [&other.path[..], rest].concat());
                            follow(daughter.features(), &path).filter(|value| !value.is_nil()).map(|_| (daughter, path))
                        },
                    )
                });
            match source {
                Some(source) => (edge, path) = source,
                None => return Some(rule),
            }
        }
    }
}
