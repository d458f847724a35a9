//! The features that a row gives its reading. They are stored with its code, so words that share both share a line.

/// Stands before each `name=value`. No cell has it, since it is a control character.
pub const SEPARATOR: char = '\u{1f}';

/// What a table writes for a cell without a value.
pub fn is_empty_cell(cell: &str) -> bool {
    matches!(cell, "" | "-" | "_")
}

/// Those of one row.
#[derive(Default)]
pub struct Features(Vec<(String, String)>);

impl Features {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn add(&mut self, name: &str, value: &str) -> Result<(), String> {
        if [name, value].iter().any(|text| text.contains(char::is_control)) {
            return Err(format!("the feature `{name}` has a control character"));
        }
        match self.0.binary_search_by(|(own, _)| own.as_str().cmp(name)) {
            Ok(_) => Err(format!("this row gives `{name}` twice; write a row for each value")),
            Err(place) => {
                self.0.insert(place, (name.to_owned(), value.to_owned()));
                Ok(())
            }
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

    /// The code with these features, as it is stored.
    pub fn after(&self, code: &str) -> String {
        self.0.iter().fold(code.to_owned(), |stored, (name, value)| format!("{stored}{SEPARATOR}{name}={value}"))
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
