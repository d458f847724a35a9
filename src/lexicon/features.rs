//! The features that a row gives its reading. They are stored with its code, so words that share both share a line.

use std::collections::BTreeMap;

/// Stands before each `name=value`. No cell has it, since it is a control character.
pub const SEPARATOR: char = '\u{1f}';

/// What a table writes for a cell without a value.
pub fn is_empty_cell(cell: &str) -> bool {
    matches!(cell, "" | "-" | "_")
}

/// How many readings one row may stand for.
const MOST_COMBINATIONS: usize = 64;

/// Those of one row, by name. Each has one value or several.
#[derive(Default)]
pub struct Features(BTreeMap<String, Vec<String>>);

impl Features {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// `values` has a comma or `|` between several.
    pub fn add(&mut self, name: &str, values: &str) -> Result<(), String> {
        if [name, values].iter().any(|text| text.contains(char::is_control)) {
            return Err(format!("the feature `{name}` has a control character"));
        }
        if name == "lem" {
            return Err("`lem` holds the lemma, so no feature can have that name".to_owned());
        }
        let mut several: Vec<String> = values.split([',', '|']).map(|value| value.trim().to_owned()).collect();
        // A comma that has no value on each side is part of one.
        if several.iter().any(String::is_empty) {
            several = vec![values.to_owned()];
        }
        if self.0.insert(name.to_owned(), several).is_some() {
            return Err(format!("this row gives `{name}` twice; write its values with a comma between them"));
        }
        match self.0.values().map(Vec::len).fold(1, usize::saturating_mul) > MOST_COMBINATIONS {
            true => Err(format!("the values of this row have over {MOST_COMBINATIONS} combinations")),
            false => Ok(()),
        }
    }

    /// Takes `name=value`s with `|` or spaces between them. Between `|`s, a value may have spaces.
    pub fn add_pairs(&mut self, cell: &str) -> Result<(), String> {
        for piece in cell.split('|').map(str::trim).filter(|piece| !is_empty_cell(piece)) {
            let is_list = piece.split_whitespace().all(|word| word.contains('='));
            for pair in piece.split(|it: char| is_list && it.is_whitespace()).filter(|pair| !pair.is_empty()) {
                match pair.split_once('=').map(|(name, value)| (name.trim(), value.trim())) {
                    Some((name, value)) if !name.is_empty() && !value.is_empty() && !name.contains(' ') => {
                        self.add(name, value)?;
                    }
                    _ => return Err(format!("expected a feature as `name=value`, found `{pair}`")),
                }
            }
        }
        Ok(())
    }

    /// The code with each combination of the values, as it is stored.
    pub fn after(&self, code: &str) -> Vec<String> {
        self.0.iter().fold(vec![code.to_owned()], |stored, (name, values)| {
            let longer =
                |start: &String| Vec::from_iter(values.iter().map(|value| format!("{start}{SEPARATOR}{name}={value}")));
            stored.iter().flat_map(longer).collect()
        })
    }
}

/// The code itself, and its features.
#[inline]
pub fn split(stored: &str) -> (&str, &str) {
    stored.split_at(stored.bytes().position(|byte| char::from(byte) == SEPARATOR).unwrap_or(stored.len()))
}

/// The names and values in the second part of [`split`].
pub fn pairs(features: &str) -> impl Iterator<Item = (&str, &str)> {
    features.split(SEPARATOR).filter_map(|pair| pair.split_once('='))
}
