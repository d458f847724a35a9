//! A map from a few attributes, whose size does not depend on which attributes they are.
//!
//! The quick check looks up every attribute of every passive edge here, and most are absent. That
//! takes one load, which a general hash map cannot match.

use crate::symbol::Symbol;

const BUCKETS: usize = 256;

/// The entries that share a bucket.
type Chain<T> = Option<Box<Entry<T>>>;

struct Entry<T> {
    attribute: Symbol,
    value: T,
    next: Chain<T>,
}

#[derive(Default)]
pub struct AttributeMap<T> {
    /// `None` until the first entry comes.
    buckets: Option<Box<[Chain<T>; BUCKETS]>>,
}

/// The two lowest bits only tell names from numbers.
#[inline]
fn bucket_of(attribute: Symbol) -> usize {
    (attribute.bits() >> 2) as usize % BUCKETS
}

impl<T: Default> AttributeMap<T> {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.buckets.is_none()
    }

    #[inline]
    pub fn get(&self, attribute: Symbol) -> Option<&T> {
        let mut entry = self.buckets.as_ref()?[bucket_of(attribute)].as_deref()?;
        while entry.attribute != attribute {
            entry = entry.next.as_deref()?;
        }
        Some(&entry.value)
    }

    pub fn for_each(&mut self, visit: fn(&mut T)) {
        for mut chain in self.buckets.iter_mut().flat_map(|buckets| buckets.iter_mut()) {
            while let Some(entry) = chain {
                visit(&mut entry.value);
                chain = &mut entry.next;
            }
        }
    }

    pub fn get_or_insert_default(&mut self, attribute: Symbol) -> &mut T {
        let buckets = self.buckets.get_or_insert_with(|| Box::new([const { None }; BUCKETS]));
        let mut chain = &mut buckets[bucket_of(attribute)];
        loop {
            let entry = chain.get_or_insert_with(|| Box::new(Entry { attribute, value: T::default(), next: None }));
            if entry.attribute == attribute {
                return &mut entry.value;
            }
            chain = &mut entry.next;
        }
    }
}
