//! The entries of all dictionaries, in tries over characters.

use rustc_hash::FxHashMap;

use super::RuleId;

#[derive(Default)]
pub struct Dictionaries {
    states: Vec<State>,
    steps: FxHashMap<(u32, char), u32>,
    /// Each entry, and the one before it that has the same string.
    entries: Vec<(RuleId, Option<u32>)>,
}

#[derive(Clone, Copy, Default)]
struct State {
    last_entry: Option<u32>,
    goes_on: bool,
}

impl Dictionaries {
    /// Returns the root of a new, empty dictionary.
    pub fn add_state(&mut self) -> u32 {
        self.states.push(State::default());
        self.states.len() as u32 - 1
    }

    pub fn add_entry(&mut self, root: u32, string: &str, body: RuleId) {
        let end = string.chars().fold(root, |state, character| {
            self.states[state as usize].goes_on = true;
            let fresh = self.states.len() as u32;
            let next = *self.steps.entry((state, character)).or_insert(fresh);
            if next == fresh { self.add_state() } else { next }
        });
        let earlier = self.states[end as usize].last_entry.replace(self.entries.len() as u32);
        self.entries.push((body, earlier));
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn step(&self, state: u32, character: char) -> Option<u32> {
        self.steps.get(&(state, character)).copied()
    }

    /// The entries that end in `state`, the last one first.
    pub fn entries(&self, state: u32) -> impl Iterator<Item = RuleId> {
        let entry = |index: Option<u32>| Some(self.entries[index? as usize]);
        std::iter::successors(entry(self.states[state as usize].last_entry), move |own| entry(own.1)).map(|own| own.0)
    }

    /// Whether a longer entry passes through `state`.
    pub fn goes_on(&self, state: u32) -> bool {
        self.states[state as usize].goes_on
    }
}
