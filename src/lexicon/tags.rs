//! Maps another program's tags to codes, by a table that is data.

use super::FIRST_PART;
use crate::source::{Error, Source, find_ascii, table_cells, words};

const VERSION: u64 = 1;

struct Row {
    tags: Vec<String>,
    codes: Vec<String>,
}

/// The first row whose tags a word all has gives its codes.
pub struct TagMap {
    rows: Vec<Row>,
}

impl TagMap {
    /// A row is tags, `->`, and codes. With no code, the reading is dropped.
    pub fn parse(source: &Source) -> Result<TagMap, Error> {
        let owned_words = |text: &str| words(text).map(str::to_owned).collect();
        let (mut rows, mut faults) = (Vec::new(), Vec::new());
        for (offset, line) in source.lines() {
            let unquoted = if line.starts_with('"') { &table_cells(line).join(" ") } else { line };
            let row = unquoted[..find_ascii(unquoted, b'#').unwrap_or(unquoted.len())].trim();
            if let Some((tags, codes)) = row.split_once("->") {
                rows.push(Row { tags: owned_words(tags), codes: owned_words(codes) });
            } else if let Some(version) = row.strip_prefix("%version").and_then(|number| number.trim().parse().ok()) {
                if version > VERSION {
                    faults.push(source.newer_version(version, VERSION));
                }
            } else if !row.is_empty() {
                faults.push(source.error(offset..offset + line.len(), "expected tags, `->` and codes"));
            }
        }
        Error::check(faults).map(|()| TagMap { rows })
    }

    /// A word with several values for a feature, as in `Gender=Com,Neut`, gets a row for each that has one.
    pub fn codes(&self, tags: &[&str]) -> Vec<&str> {
        let mut fitting = self.rows.iter().filter(|row| row.fits(tags));
        let Some(first) = fitting.next() else { return Vec::new() };
        let mut codes: Vec<&str> = first.codes.iter().map(String::as_str).collect();
        let open_features =
            tags.iter().filter_map(|tag| tag.split_once('=')).filter(|(_, values)| values.contains(','));
        for (name, values) in open_features {
            let Some(taken) = first.value_of(name) else { continue };
            for value in values.split(',').filter(|value| !taken.split(',').any(|it| it == *value)) {
                let row = fitting.clone().find(|row| row.value_of(name) == Some(value));
                for code in row.into_iter().flat_map(|row| &row.codes) {
                    if !codes.contains(&code.as_str()) {
                        codes.push(code);
                    }
                }
            }
        }
        codes
    }

    /// Whether any row fits, even one that drops the reading.
    pub fn has_row_for(&self, tags: &[&str]) -> bool {
        self.rows.iter().any(|row| row.fits(tags))
    }

    /// As `codes`, without the mark of a compound's first part, which is no reading of a word.
    pub fn word_codes(&self, tags: &[&str]) -> Vec<&str> {
        let mut codes = self.codes(tags);
        codes.retain(|&code| code != FIRST_PART);
        codes
    }
}

impl Row {
    fn fits(&self, tags: &[&str]) -> bool {
        self.tags.iter().all(|wanted| has_tag(tags, wanted))
    }

    fn value_of(&self, feature: &str) -> Option<&str> {
        self.tags.iter().find_map(|tag| tag.strip_prefix(feature)?.strip_prefix('='))
    }
}

/// `PronType=Int,Rel` has `PronType=Rel`.
fn has_tag(tags: &[&str], wanted: &str) -> bool {
    let has_values = |tag: &&str| {
        let (Some((name, values)), Some((wanted_name, wanted_values))) = (tag.split_once('='), wanted.split_once('='))
        else {
            return false;
        };
        name == wanted_name && wanted_values.split(',').all(|wanted| values.split(',').any(|value| value == wanted))
    };
    tags.contains(&wanted) || tags.iter().filter(|tag| tag.contains(',')).any(has_values)
}
