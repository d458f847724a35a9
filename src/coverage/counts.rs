//! A table of words that stays within a size, however long the corpus is.

use rustc_hash::FxHashMap;

/// What is known of one word.
pub trait Counted: Default {
    fn count(&self) -> u32;
}

impl Counted for u32 {
    fn count(&self) -> u32 {
        *self
    }
}

/// When it is full, it forgets the rarer half of its entries. A word that comes again is then counted anew.
pub struct Counts<T> {
    entries: FxHashMap<Box<str>, T>,
    most: usize,
    pub has_forgotten: bool,
}

impl<T: Counted> Counts<T> {
    pub fn new(most: usize) -> Counts<T> {
        Counts { entries: FxHashMap::default(), most, has_forgotten: false }
    }

    pub fn entry(&mut self, word: &str) -> &mut T {
        if !self.entries.contains_key(word) {
            if self.entries.len() >= self.most {
                self.forget_rarest();
            }
            self.entries.insert(word.into(), T::default());
        }
        self.entries.get_mut(word).expect("it was just added")
    }

    fn forget_rarest(&mut self) {
        let mut counts: Vec<u32> = self.entries.values().map(T::count).collect();
        let (_, &mut median, _) = counts.select_nth_unstable(self.most / 2);
        self.entries.retain(|_, entry| entry.count() > median);
        self.has_forgotten = true;
    }

    pub fn get(&self, word: &str) -> Option<&T> {
        self.entries.get(word)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &T)> {
        self.entries.iter().map(|(word, entry)| (&**word, entry))
    }
}

#[test]
fn a_common_word_outlasts_any_number_of_rare_ones() {
    let mut counts = Counts::<u32>::new(100);
    for number in 0..10_000 {
        *counts.entry(&number.to_string()) += 1;
        *counts.entry("common") += 1;
        assert!(counts.iter().count() <= 100);
    }
    assert!(counts.has_forgotten);
    assert_eq!(counts.get("common"), Some(&10_000));
}
