//! Finds the dictionary's words, and compounds of them, that a word may be a slip for.
//!
//! It walks the word and the dictionary's automaton side by side, and gives up a way once its slips cost too much.

use rustc_hash::FxHashMap;

use super::dictionary::{Dictionary, State, Uses};
use super::slips::{self, Confusions, Cost};

/// Bounds the time that one word can take.
const MOST_VISITS: u32 = 200_000;
/// In letters.
const SHORTEST_PART: usize = 3;
const MOST_JOINTS: u32 = 2;
/// A word that costs this much more than the best one is of no use.
const MARGIN: Cost = 75;

#[derive(Clone, Copy)]
struct Way<'a> {
    state: State<'a>,
    /// How many letters of the written word it has taken.
    taken: usize,
    cost: Cost,
    /// The letters of the compound's current part.
    part_length: usize,
    joints: u32,
    /// The part before this one came from a `COMPOUNDRULE`, so this one may too.
    follows_rule: bool,
}

#[derive(Clone, Copy)]
pub struct Found {
    pub cost: Cost,
    pub uses: Uses,
    /// 0 unless it is a compound that is not listed.
    pub joints: u32,
}

pub struct Search<'a> {
    dictionary: &'a Dictionary,
    confusions: &'a Confusions,
    written: &'a [char],
    limit: Cost,
    visits: u32,
    /// The correction so far.
    text: String,
    found: FxHashMap<String, Found>,
}

impl<'a> Search<'a> {
    pub fn run(
        dictionary: &'a Dictionary,
        confusions: &'a Confusions,
        written: &'a [char],
        limit: Cost,
    ) -> FxHashMap<String, Found> {
        let (text, found) = Default::default();
        let mut search = Search { dictionary, confusions, written, limit, visits: 0, text, found };
        search.visit(Way {
            state: dictionary.start(),
            taken: 0,
            cost: 0,
            part_length: 0,
            joints: 0,
            follows_rule: false,
        });
        search.found
    }

    fn visit(&mut self, way: Way<'a>) {
        self.visits += 1;
        if way.cost > self.limit || self.visits > MOST_VISITS {
            return;
        }
        let rest = &self.written[way.taken..];
        match rest.first() {
            Some(&letter) => self.follow(way, [letter], 1, 0),
            None => self.finish(way),
        }
        if way.cost + slips::UNDOUBLED <= self.limit {
            self.try_slips(way, rest);
            self.try_joint(way);
        }
    }

    fn try_slips(&mut self, way: Way<'a>, rest: &'a [char]) {
        let at_start = if way.taken == 0 { slips::AT_FIRST_LETTER } else { 0 };
        if let [letter, after @ ..] = rest {
            self.follow(way, [*letter, *letter], 1, slips::UNDOUBLED);
            match after.first() {
                Some(next) if next == letter => self.follow(way, [*letter], 2, slips::DOUBLED),
                Some(next) => self.follow(way, [*next, *letter], 2, slips::SWAPPED + at_start),
                None => {}
            }
            for confusion in self.confusions.at(rest) {
                self.follow(way, confusion.meant.chars(), confusion.written.len(), confusion.cost);
            }
            self.follow(way, [], 1, slips::INSERTED + at_start);
        }
        if way.cost + slips::LEFT_OUT + at_start <= self.limit {
            way.state.for_each_next(&mut |letter, state| {
                if letter.is_lowercase() {
                    self.text.push(letter);
                    let (cost, next) = (way.cost + at_start, Way { state, part_length: way.part_length + 1, ..way });
                    self.visit(Way { cost: cost + slips::LEFT_OUT, ..next });
                    if rest.first().is_some_and(|&written| written != letter) {
                        self.visit(Way { cost: cost + slips::REPLACED, taken: way.taken + 1, ..next });
                    }
                    self.text.pop();
                }
            });
        }
    }

    /// Goes on with `meant` in place of the next `written` letters.
    fn follow(&mut self, mut way: Way<'a>, meant: impl IntoIterator<Item = char>, written: usize, cost: Cost) {
        (way.cost, way.taken) = (way.cost + cost, way.taken + written);
        if way.cost > self.limit {
            return;
        }
        let before = self.text.len();
        let is_listed = meant.into_iter().all(|letter| {
            self.text.push(letter);
            way.part_length += 1;
            way.state.after(letter).inspect(|&state| way.state = state).is_some()
        });
        if is_listed {
            self.visit(way);
        }
        self.text.truncate(before);
    }

    fn try_joint(&mut self, way: Way<'a>) {
        let place = if way.joints == 0 { Uses::FIRST } else { Uses::MIDDLE };
        if way.part_length < SHORTEST_PART || way.joints == MOST_JOINTS || !is_suggested(way.state.uses(), place) {
            return;
        }
        let (cost, joints) = (way.cost + slips::JOINT, way.joints + 1);
        let follows_rule = way.state.uses().contains(Uses::BY_RULE);
        let next = Way { state: self.dictionary.start(), cost, part_length: 0, joints, follows_rule, ..way };
        self.visit(next);
        let mut before = self.text.chars().rev();
        let Some(last) = before.next() else { return };
        if before.next() != Some(last) {
            // One letter may have been written for two that meet, as in `kolumnamn`.
            self.follow(next, [last], 0, slips::UNDOUBLED);
        } else if let Some(state) = next.state.after(last) {
            // `till` and `låta` make `tillåta`.
            self.visit(Way { state, part_length: 1, ..next });
        }
    }

    fn finish(&mut self, way: Way<'a>) {
        let (uses, is_compound) = (way.state.uses(), way.joints > 0);
        let is_word = match is_compound {
            true => {
                is_suggested(uses, Uses::LAST)
                    && (way.follows_rule || !uses.contains(Uses::BY_RULE))
                    && way.part_length >= SHORTEST_PART
                    && self.is_sound_compound()
            }
            false => is_suggested(uses, Uses::WORD),
        };
        let is_change = !self.text.chars().eq(self.written.iter().copied());
        if is_word && is_change && self.found.get(&self.text).is_none_or(|known| way.cost < known.cost) {
            self.found.insert(self.text.clone(), Found { cost: way.cost, uses, joints: way.joints });
            self.limit = self.limit.min(way.cost + MARGIN);
        }
    }

    fn is_sound_compound(&self) -> bool {
        let has_triple = self.text.as_bytes().windows(3).any(|bytes| bytes[0] == bytes[1] && bytes[1] == bytes[2]);
        !has_triple && !self.dictionary.uses(&self.text).contains(Uses::FORBIDDEN)
    }
}

fn is_suggested(uses: Uses, place: Uses) -> bool {
    uses.contains(place) && !uses.contains(Uses::NOT_SUGGESTED)
}
