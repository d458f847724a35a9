//! A model gives a word that no lexicon has the readings that its ending suggests.

use super::{ReadingKind, Sentence};
use crate::grammar::Grammar;
use crate::lexicon::Analysis;
use crate::model::{Atom, Feature, Model, Template};

/// In letters.
const LONGEST_ENDING: usize = 6;

/// The longest first. A word with a digit or a mark after its last hyphen has none.
pub fn endings(word: &str) -> impl Iterator<Item = &str> {
    let last_part = word.rsplit('-').next().filter(|part| part.chars().all(char::is_lowercase)).unwrap_or_default();
    let surplus = last_part.chars().count().saturating_sub(LONGEST_ENDING);
    last_part.char_indices().skip(surplus).map(move |(at, _)| &last_part[at..])
}

impl Sentence {
    pub(super) fn add_guesses(&mut self, model: &Model, grammar: &Grammar) {
        for position in self.unlisted_words.clone() {
            let word = self.form(position).to_lowercase();
            let cost_of = |ending: Atom, code: Atom| {
                model
                    .weights
                    .find(Feature::new(Template::Ending, &[ending, code]))
                    .map(|it| it.unsigned_abs().saturating_sub(1))
            };
            let known = endings(&word).map(Atom::of).find_map(|ending| Some((ending, cost_of(ending, Atom::NONE)?)));
            let Some((ending, cost_of_others)) = known else { continue };
            let (vertices, first_guess) = (position..position + 1, self.readings.len());
            let Some(own) = self.readings.iter().find(|it| it.vertices == vertices).cloned() else { continue };
            for code in &grammar.codes.codes {
                let Some(cost) = cost_of(ending, model.atom(code.name.symbol, grammar.symbols())) else { continue };
                let name = grammar.name(code.name.symbol);
                let analysis = Analysis::new(word.clone(), &name);
                self.add_analyses(vertices.clone(), own.in_phrase, &[analysis], own.origin.clone(), &[]);
                self.readings.last_mut().into_iter().for_each(|guess| guess.cost = cost);
            }
            for (place, reading) in self.readings.iter_mut().enumerate().filter(|(_, it)| it.vertices == vertices) {
                reading.kind = ReadingKind::Guessed;
                reading.cost = if place < first_guess { cost_of_others } else { reading.cost };
            }
        }
    }
}
