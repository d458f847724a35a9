//! The text of a request without its markup, and the way back to the places that the client counts.

use std::ops::Range;

use serde_json::Value;

use super::form::Form;
use super::http::Response;

#[derive(Default)]
pub struct Text {
    /// What is checked.
    pub prose: String,
    /// What the client has, markup and all.
    pub whole: Vec<u16>,
    /// For each byte of the prose, the units of the whole that its character stands for.
    places: Vec<Range<u32>>,
}

fn bad(message: &str) -> Response {
    Response::text(400, message)
}

/// A client that cuts its text inside an emoji sends half of it, which no string can hold. It stays one unit long.
fn without_lone_surrogates(json: &str) -> String {
    let is_half = |text: &str, halves: Range<u16>| {
        let digits = text.strip_prefix("\\u").and_then(|it| it.get(..4));
        digits.and_then(|it| u16::from_str_radix(it, 16).ok()).is_some_and(|unit| halves.contains(&unit))
    };
    let (mut whole, mut rest) = (String::new(), json);
    while let Some(at) = rest.find('\\') {
        let escape = &rest[at..];
        let (length, is_lone) = match is_half(escape, 0xd800..0xe000) {
            true if is_half(escape, 0xd800..0xdc00) && is_half(&escape[6..], 0xdc00..0xe000) => (12, false),
            true => (6, true),
            false => (1 + usize::from(escape[1..].starts_with('\\')), false),
        };
        whole.extend([&rest[..at], if is_lone { "\u{fffd}" } else { &escape[..length] }]);
        rest = &escape[length..];
    }
    whole + rest
}

impl Text {
    pub fn of(form: &Form) -> Result<Text, Response> {
        let mut text = Text::default();
        match (form.get("text"), form.get("data")) {
            (Some(plain), None) => text.add_text(plain),
            (None, Some(json)) => {
                text.add_data(
                    &serde_json::from_str(&without_lone_surrogates(json))
                        .map_err(|error| bad(&format!("`data` is no JSON: {error}")))?,
                )?;
            }
            (None, None) => return Err(bad("the field `text` or `data` is missing")),
            _ => return Err(bad("send `text` or `data`, and not both")),
        }
        Ok(text)
    }

    fn add_data(&mut self, data: &Value) -> Result<(), Response> {
        let parts = match (data["text"].as_str(), data["annotation"].as_array()) {
            (Some(_), None) => std::slice::from_ref(data),
            (None, Some(parts)) => parts,
            _ => return Err(bad("`data` must have either the string `text` or the list `annotation`")),
        };
        for part in parts {
            match (part["text"].as_str(), part["markup"].as_str(), &part["interpretAs"]) {
                (Some(text), None, Value::Null) => self.add_text(text),
                (None, Some(markup), Value::Null) => self.add(markup, ""),
                (None, Some(markup), Value::String(meaning)) => self.add(markup, meaning),
                _ => {
                    return Err(bad(
                        "each part of `annotation` must have `text`, or `markup` and perhaps `interpretAs`",
                    ));
                }
            }
        }
        Ok(())
    }

    fn add_text(&mut self, text: &str) {
        text.split_inclusive(|_| true).for_each(|character| self.add(character, character));
    }

    fn add(&mut self, written: &str, meaning: &str) {
        let start = self.whole.len() as u32;
        self.whole.extend(written.encode_utf16());
        // Word processors leave control characters for fields and notes, which would pass for a binary file.
        self.prose.extend(meaning.chars().map(|it| if it.is_control() && !it.is_whitespace() { ' ' } else { it }));
        self.places.resize(self.prose.len(), start..self.whole.len() as u32);
    }

    /// The units of the whole for some bytes of the prose.
    pub fn units(&self, bytes: Range<usize>) -> Range<usize> {
        let start = self.places.get(bytes.start).map_or(self.whole.len(), |place| place.start as usize);
        start..self.places[bytes].last().map_or(start, |place| place.end as usize)
    }
}
