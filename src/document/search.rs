//! Looks ahead for the end of a comment, a formula or the like.

use rustc_hash::FxHashMap;

/// Remembers where each string was found, so that a thousand comments that never end cost one pass over the text.
pub struct Search {
    lower_case: String,
    latest: FxHashMap<String, Searched>,
}

struct Searched {
    from: usize,
    found: Option<usize>,
}

impl Search {
    pub fn new(text: &str) -> Search {
        Search { lower_case: text.to_ascii_lowercase(), latest: FxHashMap::default() }
    }

    /// Where `wanted` next starts, in upper or lower case.
    pub fn find(&mut self, wanted: &str, from: usize) -> Option<usize> {
        if let Some(latest) = self.latest.get(wanted)
            && latest.from <= from
            && latest.found.is_none_or(|found| from <= found)
        {
            return latest.found;
        }
        let found = self.lower_case[from..].find(&wanted.to_ascii_lowercase()).map(|offset| from + offset);
        self.latest.insert(wanted.to_owned(), Searched { from, found });
        found
    }

    /// Where the next `wanted` ends.
    pub fn find_end(&mut self, wanted: &str, from: usize) -> Option<usize> {
        self.find(wanted, from).map(|start| start + wanted.len())
    }
}
