//! A hash table for each vertex. Work stays at one vertex for a while, so these stay in the cache where one large table would not.

use std::ops::{Index, IndexMut};

use rustc_hash::FxBuildHasher;

/// The standard library's table does not inline its entries.
type Table<K, V> = hashbrown::HashMap<K, V, FxBuildHasher>;

pub struct ByVertex<K, V>(Vec<Table<K, V>>);

impl<K, V> Default for ByVertex<K, V> {
    fn default() -> Self {
        ByVertex(Vec::new())
    }
}

impl<K, V> ByVertex<K, V> {
    pub fn reset(&mut self, vertices: usize) {
        self.0.resize_with(self.0.len().max(vertices), Table::default);
        self.0[..vertices].iter_mut().for_each(Table::clear);
    }
}

impl<K, V> Index<u32> for ByVertex<K, V> {
    type Output = Table<K, V>;

    #[inline]
    fn index(&self, vertex: u32) -> &Self::Output {
        &self.0[vertex as usize]
    }
}

impl<K, V> IndexMut<u32> for ByVertex<K, V> {
    #[inline]
    fn index_mut(&mut self, vertex: u32) -> &mut Self::Output {
        &mut self.0[vertex as usize]
    }
}
