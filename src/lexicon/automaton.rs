//! Checks the bytes of a finite-state map, since the crate `fst` trusts them and panics on unsound ones.
//!
//! A checksum tells only that a file is as it was written, and not that ucp wrote it.
//!
//! In version 3 of that crate's format the states lie side by side, between a header and a footer. The address of a
//! state is that of its last byte, it is read backwards from there, and it leads only to states before it.

use fst::raw::Fst;

const VERSION: [u8; 8] = 3u64.to_le_bytes();
const HEADER: usize = 16;
/// The number of keys, the address of the root, and a checksum.
const FOOTER: usize = 20;
/// A state with more transitions has an index of 256 bytes.
const MOST_WITHOUT_INDEX: usize = 32;
/// In bytes. Our values have 32 bits, so no sum of them overflows.
const LONGEST_NUMBER: usize = 4;

/// `None` unless every walk stays on sound states, and can go on to the end of a key.
pub fn open(bytes: Vec<u8>) -> Option<Fst<Vec<u8>>> {
    let (rest, footer) = bytes.split_last_chunk::<FOOTER>()?;
    let root = if rest.len() > HEADER { rest.len() - 1 } else { 0 };
    if !rest.starts_with(&VERSION) || footer[8..16] != (root as u64).to_le_bytes() {
        return None;
    }
    // For each address, 1 if a state leads there, until a state is found there.
    let (mut unmet, mut end) = (vec![0u8; rest.len()], rest.len());
    while end > HEADER {
        unmet[end - 1] = 0;
        end = state_start(&rest[..end], end - 1 == root, &mut unmet)?;
    }
    (end == HEADER && !unmet.contains(&1)).then(|| Fst::new(bytes).ok())?
}

/// Where the last of `states` starts. Marks the addresses that it leads to.
#[inline(always)]
fn state_start(states: &[u8], is_root: bool, unmet: &mut [u8]) -> Option<usize> {
    // No state starts inside the header, so these are there.
    let &[third, second, head] = states.last_chunk()?;
    let (kind, own) = (head >> 6, head & 63);
    // A letter or a count that does not fit in the head has a byte of its own.
    let (apart, sizes, end) = if own == 0 { (second, third, states.len() - 2) } else { (0, second, states.len() - 1) };
    if kind == 3 {
        unmet[end - 1] = 1;
        return Some(end);
    }
    let (distance_size, value_size, is_final) = (usize::from(sizes >> 4), usize::from(sizes & 15), kind == 1);
    let (mut end, mut count) = (end - 1, 1);
    if kind != 2 {
        count = if apart == 1 { 256 } else { usize::from(own | apart) };
        end = end.checked_sub(count + if count > MOST_WITHOUT_INDEX { 256 } else { 0 })?;
        states[end..end + count].windows(2).all(|letters| letters[0] > letters[1]).then_some(())?;
    }
    let leads_on = if count == 0 { is_final || is_root } else { distance_size > 0 };
    if !leads_on || distance_size.max(value_size) > LONGEST_NUMBER {
        return None;
    }
    let start = end.checked_sub(count * distance_size + (count + usize::from(is_final)) * value_size)?;
    for _ in 0..count {
        let last_four = u32::from_le_bytes(*states[..end].last_chunk()?);
        // 0 stands for the final state that leads nowhere.
        match last_four >> (8 * (LONGEST_NUMBER - distance_size)) {
            0 => {}
            distance => unmet[start.checked_sub(distance as usize)?] = 1,
        }
        end -= distance_size;
    }
    Some(start)
}

#[cfg(test)]
mod tests {
    use fst::{Map, Streamer};

    use super::*;

    fn map(keys: impl IntoIterator<Item = Vec<u8>>) -> Vec<u8> {
        let keys = std::collections::BTreeSet::from_iter(keys);
        Map::from_iter(keys.iter().zip((0..).step_by(300))).unwrap().into_fst().into_inner()
    }

    fn words() -> impl Iterator<Item = Vec<u8>> {
        ["bil", "bilar", "bilen", "hus", "husen", "låda", "Åke"].into_iter().map(Vec::from)
    }

    #[test]
    fn states_of_every_size_are_sound() {
        for count in 0..=256 {
            assert!(open(map((0..count).map(|byte| vec![byte as u8]))).is_some(), "{count}");
        }
        assert!(open(map([Vec::new()])).is_some() && open(map(words())).is_some());
    }

    #[test]
    fn a_map_with_any_byte_changed_is_refused_or_can_be_walked() {
        let sound = map(words().chain((0..40).map(|byte| vec![b'z', byte])));
        for (place, byte) in (0..sound.len()).flat_map(|place| (0..=255).map(move |byte| (place, byte))) {
            let mut bytes = sound.clone();
            bytes[place] = byte;
            let Some(map) = open(bytes) else { continue };
            let mut keys = map.stream();
            while let Some((key, _)) = keys.next() {
                map.get(key);
            }
        }
    }
}
