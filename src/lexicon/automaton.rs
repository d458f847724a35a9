//! Reads a finite-state map as the crate `fst` writes it. That crate's reader trusts the bytes, and panics on
//! unsound ones. A checksum tells only that a file is as it was written, and not that ucp wrote it.
//!
//! So every read here is checked when a walk comes to it, and a state that is unsound leads nowhere.
//!
//! In version 3 of the format the states lie side by side, between a header and a footer. The address of a state is
//! that of its last byte, and it is read backwards from there. It leads only to states before it, so every walk ends.

use std::ops::Range;
use std::sync::Arc;

const VERSION: [u8; 8] = 3u64.to_le_bytes();
const HEADER: usize = 16;
/// The number of keys, the address of the root, and a checksum.
const FOOTER: usize = 20;
/// A state with more transitions has an index, with the number of the transition for each byte.
const MOST_WITHOUT_INDEX: usize = 32;
/// In bytes. Our values have 32 bits, so no sum of them overflows.
const LONGEST_NUMBER: usize = 4;

/// The two high bits of a state's last byte, its head, tell its kind.
const FINAL: u8 = 1;
const ONE_TRANSITION: u8 = 2;
const ONE_TO_PREVIOUS: u8 = 3;
/// The letters that fit in the other six bits, from 1 on.
const COMMON_LETTERS: &[u8; 63] = b"te/oasripcnw.hlm-du012g=:bf3y5&_4v9678k%?xCDASFIBEjPTzRNM+LOqHG";
/// The final state without transitions is not stored. This is how it would be.
const LAST_STATE: &[u8] = &[0, 0, 0, 0, 0, 0, FINAL << 6];

pub struct Automaton {
    /// All the maps of a file share its bytes.
    file: Arc<Vec<u8>>,
    /// From the header to the root, which is the last state.
    states: Range<usize>,
}

impl Automaton {
    /// `None` unless `file[section]` has the header and the footer of a map.
    pub fn open(file: Arc<Vec<u8>>, section: Range<usize>) -> Option<Automaton> {
        let (rest, footer) = file.get(section.clone())?.split_last_chunk::<FOOTER>()?;
        let root = if rest.len().checked_sub(HEADER)? > 0 { rest.len() - 1 } else { 0 };
        let is_map = rest.starts_with(&VERSION) && footer[8..16] == (root as u64).to_le_bytes();
        is_map.then(|| Automaton { file, states: section.start..section.end - FOOTER })
    }

    #[inline]
    pub fn root(&self) -> State<'_> {
        let bytes = &self.file[self.states.clone()];
        State { bytes: if bytes.len() > HEADER { bytes } else { LAST_STATE }, sum: 0 }
    }

    pub fn get(&self, key: &[u8]) -> Option<u64> {
        self.root().after(key)?.value()
    }

    /// Visits what follows `prefix` in each of the first `most` keys that start so. Stops at an unsound state.
    pub fn for_each_ending(&self, prefix: &[u8], most: usize, mut visit: impl FnMut(&[u8])) {
        let (mut ending, mut left) = (Vec::new(), most);
        let Some(mut state) = self.root().after(prefix) else { return };
        // The transitions that are yet to be taken, from each state on the way.
        let mut way = Vec::new();
        while left > 0 {
            let mut transitions = state.transitions().peekable();
            if state.value().is_some() {
                visit(&ending);
                left -= 1;
            } else if transitions.peek().is_none() {
                // There could be any number of ways to a dead end, and none would count towards `most`.
                return;
            }
            way.push(transitions);
            state = loop {
                let Some(transitions) = way.last_mut() else { return };
                if let Some((letter, next)) = transitions.next() {
                    ending.truncate(way.len() - 1);
                    ending.push(letter);
                    break next;
                }
                way.pop();
            };
        }
    }
}

/// Where a walk has come to.
#[derive(Clone, Copy)]
pub struct State<'a> {
    /// The map, as far as this state's head.
    bytes: &'a [u8],
    /// Of the values of the transitions on the way.
    sum: u64,
}

impl<'a> State<'a> {
    /// That of the key that ends here, if one does.
    #[inline]
    pub fn value(self) -> Option<u64> {
        if self.bytes.last()? >> 6 != FINAL {
            return None;
        }
        let layout = self.layout()?;
        Some(self.sum + self.number(layout.start + layout.value_size, layout.value_size)?)
    }

    #[inline]
    pub fn after(self, letters: &[u8]) -> Option<State<'a>> {
        letters.iter().try_fold(self, |state, &letter| {
            let layout = state.layout()?;
            state.follow(&layout, layout.find(letter)?)
        })
    }

    /// Each letter that can come next, with the state after it. They end where a letter is out of order.
    #[inline]
    pub fn transitions(self) -> impl Iterator<Item = (u8, State<'a>)> {
        let (layout, mut taken, mut previous) = (self.layout().unwrap_or_default(), 0, None);
        std::iter::from_fn(move || {
            let letter = *layout.letters.iter().nth_back(taken).filter(|&&letter| Some(letter) > previous)?;
            let next = self.follow(&layout, taken)?;
            (taken, previous) = (taken + 1, Some(letter));
            Some((letter, next))
        })
    }

    #[inline(always)]
    fn layout(self) -> Option<Layout<'a>> {
        let (&head, rest) = self.bytes.split_last()?;
        let (kind, own) = (head >> 6, usize::from(head & 63));
        // A letter or a count that does not fit in the head has a byte of its own.
        let (rest, apart) = rest.split_at(rest.len().checked_sub(usize::from(own == 0))?);
        let only_letter = || if own == 0 { apart } else { &COMMON_LETTERS[own - 1..own] };
        if kind == ONE_TO_PREVIOUS {
            return Some(Layout { letters: only_letter(), start: rest.len(), ..Layout::default() });
        }
        let (&sizes, mut rest) = rest.split_last()?;
        let (distance_size, value_size) = (usize::from(sizes >> 4), usize::from(sizes & 15));
        let (letters, index) = if kind == ONE_TRANSITION {
            (only_letter(), None)
        } else {
            let count = match *apart {
                [1] => 256,
                [count] => usize::from(count),
                _ => own,
            };
            let mut index = None;
            if count > MOST_WITHOUT_INDEX {
                (rest, index) = rest.split_last_chunk().map(|(rest, index)| (rest, Some(index)))?;
            }
            (rest.split_off(rest.len().checked_sub(count)?..)?, index)
        };
        let values_end = rest.len().checked_sub(letters.len() * distance_size)?;
        let start = values_end.checked_sub((letters.len() + usize::from(kind == FINAL)) * value_size)?;
        Some(Layout { letters, index, distances_end: rest.len(), distance_size, values_end, value_size, start })
    }

    /// The state after the transition with this number.
    #[inline(always)]
    fn follow(self, layout: &Layout<'_>, transition: usize) -> Option<State<'a>> {
        let &Layout { distances_end, distance_size, values_end, value_size, start, .. } = layout;
        if distance_size == 0 {
            return Some(State { bytes: self.bytes.get(..start)?, ..self });
        }
        let bytes = match self.number(distances_end - transition * distance_size, distance_size)? {
            0 => LAST_STATE,
            distance => self.bytes.get(..start.checked_sub(distance as usize - 1)?)?,
        };
        Some(State { bytes, sum: self.sum + self.number(values_end - transition * value_size, value_size)? })
    }

    /// The one in the `size` bytes before `end`. The header is there, so it is safe to read a few more.
    #[inline(always)]
    fn number(self, end: usize, size: usize) -> Option<u64> {
        let longest = u32::from_le_bytes(*self.bytes.get(..end)?.last_chunk()?);
        Some(u64::from(longest) >> (8 * LONGEST_NUMBER.checked_sub(size)?))
    }
}

/// The parts of a state, from its end to its start. Each list has the first transition last.
#[derive(Default)]
struct Layout<'a> {
    index: Option<&'a [u8; 256]>,
    letters: &'a [u8],
    /// How far it is back from `start` to the address of each next state.
    distances_end: usize,
    /// 0 if the next state is the one before this.
    distance_size: usize,
    values_end: usize,
    value_size: usize,
    /// A final state starts with a value of its own.
    start: usize,
}

impl Layout<'_> {
    /// The number of the transition with this letter.
    #[inline(always)]
    fn find(&self, letter: u8) -> Option<usize> {
        match self.index {
            Some(index) => Some(usize::from(index[usize::from(letter)])).filter(|&it| it < self.letters.len()),
            None => self.letters.iter().rev().position(|&own| own == letter),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    fn map(keys: &BTreeSet<Vec<u8>>) -> Vec<u8> {
        fst::Map::from_iter(keys.iter().zip(values())).unwrap().into_fst().into_inner()
    }

    /// Of all sizes, and in no order.
    fn values() -> impl Iterator<Item = u64> {
        (0u32..).map(|index| u64::from(index.wrapping_mul(0x9e37_79b9) >> (index % 5 * 7)))
    }

    fn open(bytes: Vec<u8>) -> Option<Automaton> {
        let section = 0..bytes.len();
        Automaton::open(Arc::new(bytes), section)
    }

    fn endings(map: &Automaton, prefix: &[u8], most: usize) -> Vec<Vec<u8>> {
        let mut endings = Vec::new();
        map.for_each_ending(prefix, most, |ending| endings.push(ending.to_vec()));
        endings
    }

    fn words() -> impl Iterator<Item = Vec<u8>> {
        ["bil", "bilar", "bilen", "hus", "husen", "låda", "Åke"].into_iter().map(Vec::from)
    }

    fn assert_reads_back(keys: impl IntoIterator<Item = Vec<u8>>) {
        let keys = BTreeSet::from_iter(keys);
        let map = open(map(&keys)).unwrap();
        assert!(endings(&map, b"", usize::MAX).iter().eq(&keys));
        for (key, value) in keys.iter().zip(values()) {
            assert_eq!(map.get(key), Some(value), "{key:?}");
        }
        for other in keys.iter().flat_map(|key| (0..=255).map(move |byte| [&key[..key.len() / 2], &[byte]].concat())) {
            assert_eq!(map.get(&other).is_some(), keys.contains(&other), "{other:?}");
        }
    }

    #[test]
    fn states_of_every_size_and_letter_read_as_they_were_written() {
        for count in 0..=256 {
            assert_reads_back((0..count).map(|byte| vec![byte as u8]));
        }
        for letter in 0..=255 {
            assert_reads_back([vec![letter; 4]]);
        }
        assert_reads_back([Vec::new()]);
        assert_reads_back(words());
        assert_reads_back((0..20_000u32).map(|number| number.wrapping_mul(0x9e37_79b9).to_string().into_bytes()));
    }

    #[test]
    fn endings_come_in_order_up_to_a_limit() {
        let map = open(map(&words().collect())).unwrap();
        assert_eq!(endings(&map, b"bil", 2), [&b""[..], b"ar"]);
        assert!(endings(&map, b"bo", 2).is_empty());
    }

    #[test]
    fn a_map_with_any_byte_changed_is_refused_or_can_be_walked() {
        let sound = map(&words().chain((0..40).map(|byte| vec![b'z', byte])).collect());
        for (place, byte) in (0..sound.len()).flat_map(|place| (0..=255).map(move |byte| (place, byte))) {
            let mut bytes = sound.clone();
            bytes[place] = byte;
            let Some(map) = open(bytes) else { continue };
            for key in endings(&map, b"", 1000).into_iter().chain(words()) {
                map.get(&key);
            }
        }
    }

    fn forged(states: &[u8]) -> Automaton {
        let root = (HEADER + states.len() - 1) as u64;
        open([&VERSION, &[0; 8], states, &[0; 8], &root.to_le_bytes(), &[0; 4]].concat()).unwrap()
    }

    #[test]
    fn a_listing_ends_at_the_first_of_countless_ways_to_a_dead_end() {
        let (dead_end, two_ways_back) = ([0, 0, 0], [1, 1, b'b', b'a', 0x10, 2]);
        let map = forged(&[&dead_end[..], &two_ways_back.repeat(100)].concat());
        assert!(map.root().after(&[b'b'; 100]).is_some());
        assert!(endings(&map, b"", 1).is_empty());
    }

    #[test]
    fn no_letter_leads_on_twice() {
        let map = forged(&[0, 0, 0, b'b', b'a', b'a', 0x10, 3]);
        assert_eq!(endings(&map, b"", 3), [b"a"]);
    }
}
