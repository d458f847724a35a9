//! A table of how likely each reading of a word is; docs/costs.md has its format.

use rustc_hash::FxHashMap;

use super::Sentence;
use crate::grammar::Grammar;
use crate::lexicon::Analysis;
use crate::source::{Error, Source};

const VERSION: u64 = 1;

/// The rows that have one pattern of codes.
#[derive(Default)]
struct Class {
    pattern: String,
    /// Of a lemma that no row lists.
    default: u32,
    lemmas: FxHashMap<Box<str>, u32>,
}

fn fits(pattern: &str, code: &str) -> bool {
    pattern.split('|').any(|it| it.strip_suffix('*').map_or(code == it, |start| code.starts_with(start)))
}

#[derive(Default)]
pub struct Weights {
    classes: Vec<Class>,
    /// The places of each code's classes.
    classes_of: FxHashMap<String, Vec<usize>>,
    inside_phrase: u32,
    limit: Option<u32>,
}

impl Weights {
    pub fn parse(source: &Source, grammar: &Grammar) -> Result<Weights, Error> {
        let codes: Vec<_> = grammar.codes.codes.iter().map(|code| grammar.name(code.name.symbol)).collect();
        let (mut weights, mut faults, mut latest) = (Weights::default(), Vec::new(), None);
        for (offset, line) in source.lines() {
            let mut words = line.split('#').next().unwrap_or_default().split_whitespace();
            let mut fault = |message: &str| faults.push(source.error(offset..offset + line.len(), message));
            let Some(first) = words.next() else { continue };
            let is_pattern = |word: &str| codes.iter().any(|code| fits(word, code));
            let is_number = first.ends_with(char::is_numeric) && first.replace(',', ".").parse::<f64>().is_ok();
            // These would pass for lemmas.
            if is_number && first.parse::<u32>().is_err() && words.clone().next().is_some_and(is_pattern) {
                fault("a cost is a whole number, 0 or more");
            } else if words.clone().any(|word| word.starts_with('|') || word.ends_with('|')) {
                fault("a pattern has no spaces around its `|`");
            } else if words.clone().chain([first]).any(|word| word.len() > 1 && word.ends_with([',', ';'])) {
                fault("only white space parts a cost, a pattern and lemmas");
            } else if let Some(directive) = first.strip_prefix('%') {
                match (directive, words.next().and_then(|number| number.parse::<u32>().ok()), words.next()) {
                    ("version", Some(version), None) if u64::from(version) > VERSION => {
                        return Err(source.newer_version(version.into(), VERSION).into());
                    }
                    ("version", Some(_), None) => {}
                    ("inside-phrase", Some(cost), None) => weights.inside_phrase = cost,
                    ("limit", Some(cost), None) => weights.limit = Some(cost),
                    _ => fault("expected `%version`, `%inside-phrase` or `%limit`, and a number"),
                }
            } else if let (Ok(cost), Some(pattern)) = (first.parse(), words.clone().next()) {
                let place = weights.place_of(pattern);
                if !is_pattern(pattern) {
                    fault(&format!("no code of the table fits `{pattern}`"));
                }
                latest = Some((place, cost));
                let mut lemmas = words.skip(1).peekable();
                if lemmas.peek().is_none() {
                    weights.classes[place].default = cost;
                }
                weights.classes[place].lemmas.extend(lemmas.map(|lemma| (lemma.replace('_', " ").into(), cost)));
            } else if let Some((place, cost)) = latest.filter(|_| line.starts_with(char::is_whitespace)) {
                let lemmas = [first].into_iter().chain(words);
                weights.classes[place].lemmas.extend(lemmas.map(|lemma| (lemma.replace('_', " ").into(), cost)));
            } else {
                fault("expected a cost, a pattern of codes and any lemmas, or more lemmas after white space");
            }
        }
        for code in codes {
            let places =
                (0..weights.classes.len()).filter(|&place| fits(&weights.classes[place].pattern, &code)).collect();
            weights.classes_of.insert(code.into_owned(), places);
        }
        Error::check(faults).map(|()| weights)
    }

    fn place_of(&mut self, pattern: &str) -> usize {
        self.classes.iter().position(|class| class.pattern == pattern).unwrap_or_else(|| {
            self.classes.push(Class { pattern: pattern.to_owned(), ..Class::default() });
            self.classes.len() - 1
        })
    }

    pub fn cost(&self, code: &str, lemma: &str) -> u32 {
        let classes = self.classes_of.get(code).into_iter().flatten().map(|&place| &self.classes[place]);
        classes.map(|class| *class.lemmas.get(lemma).unwrap_or(&class.default)).fold(0, u32::saturating_add)
    }
}

impl Sentence {
    /// Adds a reading that a word is not listed with, and an attribute to tell it by.
    pub(crate) fn add_rival(
        &mut self,
        vertex: u32,
        analysis: &Analysis<'_>,
        cost: u32,
        (attribute, atom): (&str, &str),
    ) {
        let own = self.readings.iter().find(|reading| reading.vertices.start == vertex);
        let origin = own.map_or(0..0, |reading| reading.origin.clone());
        self.add_analyses(vertex..vertex + 1, false, std::slice::from_ref(analysis), origin, &[]);
        self.add_feature(0, attribute, Some(atom));
        self.readings.last_mut().into_iter().for_each(|reading| reading.cost = cost);
    }

    /// The likeliest reading of each word costs nothing, so a rare word does not make its sentence look worse.
    pub(super) fn weigh(&mut self, weights: &Weights) {
        let mut readings = std::mem::take(&mut self.readings);
        for rivals in readings.chunk_by_mut(|one, other| one.vertices == other.vertices) {
            if rivals.len() > 1 {
                for reading in rivals.iter_mut() {
                    reading.cost = weights.cost(self.name(reading.code), self.lemma(reading).unwrap_or_default());
                }
            }
            let least = rivals.iter().map(|reading| reading.cost).min().unwrap_or(0);
            for reading in rivals {
                reading.cost -= least;
                reading.is_ruled_out = weights.limit.is_some_and(|limit| reading.cost > limit);
                reading.cost = reading.cost.saturating_add(if reading.in_phrase { weights.inside_phrase } else { 0 });
            }
        }
        self.readings = readings;
    }
}
