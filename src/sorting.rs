//! A stable sort that is compiled once.
//!
//! The standard sorts are compiled anew for each call, some 8 kB each time, and we have about 60 calls.
//! They are quicker, so keep to them where a profile shows the sort.

use std::cmp::Ordering;

pub trait Sorting<T> {
    /// As `sort_by`.
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    /// As `sort_by_key`.
    fn order_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.order_by(|one, other| key(one).cmp(&key(other)));
    }

    /// As `sort_by_cached_key`.
    fn order_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);

    /// As `sort`.
    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }
}

impl<T> Sorting<T> for [T] {
    fn order_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        let swaps = swaps_that_sort(self.len(), &mut |one, other| compare(&self[one], &self[other]));
        swaps.into_iter().enumerate().for_each(|(place, other)| self.swap(place, other));
    }

    fn order_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).collect();
        let swaps = swaps_that_sort(keys.len(), &mut |one, other| keys[one].cmp(&keys[other]));
        swaps.into_iter().enumerate().for_each(|(place, other)| self.swap(place, other));
    }
}

/// For each place from the first, the place to swap it with.
#[inline(never)]
fn swaps_that_sort(length: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    if length < 2 {
        return Vec::new();
    }
    let mut sources: Vec<usize> = (0..length).collect();
    sources.sort_by(|&one, &other| compare(one, other));
    for place in 0..length {
        // An earlier swap may have moved the item that belongs here.
        while sources[place] < place {
            sources[place] = sources[sources[place]];
        }
    }
    sources
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_short_list_gets_the_order_of_the_standard_sort() {
        for length in 0..=6 {
            for digits in 0..4usize.pow(length) {
                let items: Vec<(usize, u32)> =
                    (0..length).map(|place| (digits / 4usize.pow(place) % 4, place)).collect();
                let (mut expected, mut plain, mut cached) = (items.clone(), items.clone(), items);
                expected.sort_by_key(|item| item.0);
                plain.order_by_key(|item| item.0);
                cached.order_by_cached_key(|item| item.0);
                assert_eq!([plain, cached], [expected.clone(), expected]);
            }
        }
    }
}
