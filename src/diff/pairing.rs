//! Finds each sentence's counterpart in a reference, so that one which is added or moved disturbs no other.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

/// What tells a sentence from the others.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Key {
    Text(String),
    /// For a chart that was stored without its text: the first lemma at each vertex.
    Lemmas(Vec<String>),
}

/// The sentences of a reference that have been read, and not yet been paired. They are numbered from 0.
///
/// While both sides have the same order, none waits here.
pub struct Pairing<T> {
    waiting: BTreeMap<usize, (Option<Key>, T)>,
    by_key: FxHashMap<Key, BTreeSet<usize>>,
    read: usize,
    /// The number after that of the latest one to be paired.
    due: usize,
}

impl<T> Default for Pairing<T> {
    fn default() -> Pairing<T> {
        Pairing { waiting: BTreeMap::new(), by_key: FxHashMap::default(), read: 0, due: 0 }
    }
}

impl<T> Pairing<T> {
    /// The counterpart of a sentence with any of these keys. One without keys gets the sentence that is due.
    ///
    /// `read` gives the reference's next sentence, with its key.
    pub fn take<E>(
        &mut self,
        keys: &[Key],
        mut read: impl FnMut() -> Result<Option<(Option<Key>, T)>, E>,
    ) -> Result<Option<T>, E> {
        loop {
            let numbers = keys.iter().filter_map(|key| self.by_key.get(key));
            let found = match keys {
                [] => self.waiting.range(self.due..).next().map(|(number, _)| number),
                _ => numbers.filter_map(|numbers| numbers.range(self.due..).next().or(numbers.first())).next(),
            };
            if let Some(&number) = found {
                self.due = number + 1;
                return Ok(self.remove(number));
            }
            let Some((key, sentence)) = read()? else { return Ok(None) };
            if let Some(key) = &key {
                self.by_key.entry(key.clone()).or_default().insert(self.read);
            }
            self.waiting.insert(self.read, (key, sentence));
            self.read += 1;
        }
    }

    /// Where a sentence that has just found no counterpart would have had one.
    pub fn due(&self) -> usize {
        self.due
    }

    /// Once all others are paired: the first that is left from that place on, unless its text proves it another.
    pub fn take_without_text(&mut self, due: usize) -> Option<T> {
        let (&number, (key, _)) = self.waiting.range(due..).next()?;
        if matches!(key, Some(Key::Text(_))) { None } else { self.remove(number) }
    }

    fn remove(&mut self, number: usize) -> Option<T> {
        let (key, sentence) = self.waiting.remove(&number)?;
        if let Some(key) = key
            && self.by_key.get_mut(&key).is_some_and(|numbers| numbers.remove(&number) && numbers.is_empty())
        {
            self.by_key.remove(&key);
        }
        Some(sentence)
    }

    /// The next of those that nothing was paired with, after its number from 1.
    pub fn next_left<E>(
        &mut self,
        read: impl FnOnce() -> Result<Option<(Option<Key>, T)>, E>,
    ) -> Result<Option<(u64, T)>, E> {
        if let Some(&number) = self.waiting.keys().next() {
            return Ok(self.remove(number).map(|sentence| (number as u64 + 1, sentence)));
        }
        self.read += 1;
        Ok(read()?.map(|(_, sentence)| (self.read as u64, sentence)))
    }
}
