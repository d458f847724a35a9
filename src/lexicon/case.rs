//! Capital and small letters.

use std::borrow::Cow;

pub fn lower_case(word: &str) -> Cow<'_, str> {
    match word.chars().any(char::is_uppercase) {
        // Unicode would give the Turkish capital a second dot.
        true if word.contains('İ') => word.replace('İ', "i").to_lowercase().into(),
        true => word.to_lowercase().into(),
        false => word.into(),
    }
}

pub fn with_capital(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

pub fn with_small_initial(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect()
}

/// `word` in capitals, or with a capital first, if `model` is.
pub fn with_capital_of(model: &str, word: &str) -> String {
    let mut letters = word.chars();
    match letters.next() {
        _ if model.chars().filter(|it| it.is_alphanumeric()).nth(1).is_some()
            && !model.contains(char::is_lowercase) =>
        {
            word.to_uppercase()
        }
        Some(first) if model.starts_with(char::is_uppercase) => first.to_uppercase().chain(letters).collect(),
        _ => word.to_owned(),
    }
}
