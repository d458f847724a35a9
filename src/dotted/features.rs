//! The values of a dotted rule's variables, and the rule as text.

use crate::fs::Content;
use crate::grammar::{Equation, OriginalRule, OriginalRules, Setting, Sym};
use crate::input::words::EMPTY_WORD;
use crate::report::{Bindings, Replay};
use crate::terms::{Extractor, Style};

/// The attribute of a state that holds a complete edge's category. No variable has such a name.
const MOTHER: &str = "the mother";

/// A structure with an attribute for each variable that the daughters so far have met.
#[derive(Clone, Copy)]
pub struct State(Content);

/// A rule that has taken a daughter.
pub struct Bound {
    /// It lasts until the next unification.
    state: Content,
    pub text: String,
}

#[derive(Default)]
pub struct Features {
    /// The states of the chart's edges.
    kept: Replay,
    /// Emptied for each unification, so that one which fails leaves nothing.
    scratch: Replay,
}

pub fn quoted(word: &str) -> String {
    if word.contains('\'') { format!("\"{word}\"") } else { format!("'{word}'") }
}

fn name_of(rules: &OriginalRules, symbol: Sym) -> String {
    match (rules.name(symbol), rules.is_terminal(symbol)) {
        (EMPTY_WORD, true) => quoted(""),
        (word, true) => quoted(word),
        (category, false) => category.to_owned(),
    }
}

/// `symbols` is the mother and then the daughters.
fn with_dot(mut symbols: Vec<String>, dot: usize) -> String {
    symbols.insert(dot + 1, "*".to_owned());
    symbols.insert(1, "->".to_owned());
    symbols.join(" ")
}

/// Without its features.
pub fn plain_text(rules: &OriginalRules, rule: &OriginalRule, dot: usize) -> String {
    with_dot([&rule.mother].into_iter().chain(&rule.daughters).map(|&symbol| name_of(rules, symbol)).collect(), dot)
}

fn equations_at(rule: &OriginalRule, place: usize) -> impl Iterator<Item = &Equation> {
    rule.equations.iter().filter(move |equation| equation.place == place)
}

impl Features {
    pub fn bytes(&self) -> usize {
        self.kept.bytes()
    }

    /// Starts a unification with a copy of the rule's state.
    fn restore<'r>(&mut self, rule: &'r OriginalRule, state: Option<State>) -> Bindings<'r> {
        self.scratch.clear();
        let Some(State(state)) = state else { return Bindings::default() };
        let copy = self.scratch.import(self.kept.value(state));
        let names = rule.equations.iter().filter_map(|equation| equation.value.as_variable());
        names.filter_map(|name| Some((name, self.scratch.value(copy).get(name)?.content))).collect()
    }

    /// Whether the mother of `other` unifies with the daughter that comes after the dot of `rule`.
    pub fn can_build(&mut self, rule: &OriginalRule, dot: usize, state: Option<State>, other: &OriginalRule) -> bool {
        let mut bindings = self.restore(rule, state);
        let places = vec![self.scratch.category(""); dot + 2];
        self.scratch.apply(equations_at(rule, dot + 1), &places, &mut bindings)
            && self.scratch.apply(equations_at(other, 0), &places, &mut Bindings::default())
    }

    /// The rule with its dot at `dot`, from its state before that and the state of the daughter there.
    pub fn unify(
        &mut self,
        rules: &OriginalRules,
        rule: &OriginalRule,
        dot: usize,
        before: Option<State>,
        daughter: Option<State>,
    ) -> Option<Bound> {
        let mut bindings = self.restore(rule, before);
        if let Some(State(daughter)) = daughter {
            let places = vec![self.scratch.import(self.kept.value(daughter).get(MOTHER)?); dot + 1];
            self.scratch.apply(equations_at(rule, dot), &places, &mut bindings).then_some(())?;
        }
        let symbols: Vec<Sym> = [rule.mother].into_iter().chain(rule.daughters.iter().copied()).collect();
        let places: Vec<Content> = symbols.iter().map(|&symbol| self.scratch.category(rules.name(symbol))).collect();
        // A tag holds within one category, so each daughter is shown as its rule has it.
        bindings.retain(|name, _| Setting::written_variable(name).is_some());
        self.scratch.apply(&rule.equations, &places, &mut bindings);
        let mut variables: Vec<(&str, Content)> =
            bindings.into_iter().filter(|(name, _)| Setting::written_variable(name).is_some()).collect();
        variables.sort_unstable_by_key(|&(name, _)| name);
        let is_complete = dot == rule.daughters.len();
        if is_complete {
            self.scratch.reduce(places[0]);
        }
        let mother = is_complete.then_some((MOTHER, places[0]));
        let state = self.scratch.structure_of(variables.iter().copied().chain(mother));
        let (mut extractor, scratch) = (Extractor::default(), &self.scratch);
        for &(name, value) in &variables {
            Setting::written_variable(name).iter().for_each(|name| extractor.name_if_open(scratch.value(value), name));
        }
        let mut text_of = |value| extractor.datum(value).map_or("...".to_owned(), |datum| datum.text(Style::Exact));
        let shown = symbols.iter().zip(&places).map(|(&symbol, &place)| match rules.is_terminal(symbol) {
            true => name_of(rules, symbol),
            false => text_of(scratch.value(place)),
        });
        Some(Bound { state, text: with_dot(shown.collect(), dot) })
    }

    pub fn keep(&mut self, bound: &Bound) -> State {
        State(self.kept.import(self.scratch.value(bound.state)))
    }
}
