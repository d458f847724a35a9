//! Maps another program's tags to codes, by a table that is data.

use super::lexicon::FIRST_PART;
use crate::source::{Error, Source};

const VERSION: u64 = 1;

/// The first row whose tags a word all has gives its codes.
pub struct TagMap(Vec<(Vec<String>, Vec<String>)>);

impl TagMap {
    /// A row is tags, `->`, and codes. With no code, the reading is dropped.
    pub fn parse(source: &Source) -> Result<TagMap, Error> {
        let words = |text: &str| text.split_whitespace().map(str::to_owned).collect();
        let (mut rows, mut faults) = (Vec::new(), Vec::new());
        for (offset, line) in source.lines() {
            let row = line.split('#').next().unwrap_or(line).trim();
            match (row.split_once("->"), row.strip_prefix("%version").and_then(|version| version.trim().parse().ok())) {
                (Some((tags, codes)), _) => rows.push((words(tags), words(codes))),
                (_, Some(version)) => {
                    faults.extend((version > VERSION).then(|| source.newer_version(version, VERSION)))
                }
                _ if row.is_empty() => {}
                _ => faults.push(source.error(offset..offset + line.len(), "expected tags, `->` and codes")),
            }
        }
        Error::check(faults).map(|()| TagMap(rows))
    }

    pub fn codes(&self, tags: &[&str]) -> &[String] {
        let row = self.0.iter().find(|(wanted, _)| wanted.iter().all(|tag| tags.contains(&tag.as_str())));
        row.map_or(&[], |(_, codes)| codes)
    }

    /// The same, without the mark of a compound's first part, which is no reading of a word.
    pub fn word_codes(&self, tags: &[&str]) -> impl Iterator<Item = &str> {
        self.codes(tags).iter().map(String::as_str).filter(|&code| code != FIRST_PART)
    }
}
