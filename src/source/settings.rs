//! Settings files in TOML.

use serde::Deserialize;
use serde::de::{DeserializeOwned, IntoDeserializer};

use super::{Diagnostic, Source};

/// A file of a newer version is refused for that, and not for the keys that it has added.
pub fn read_versioned_toml<T: DeserializeOwned>(source: &Source, newest_known: u64) -> Result<T, Diagnostic> {
    let explain = |error: toml::de::Error| source.error(error.span().unwrap_or(0..0), error.message());
    let document = toml::de::DeTable::parse(&source.text).map_err(|error| {
        let hint = syntax_hint(&source.text, error.span().map_or(0, |span| span.start));
        hint.into_iter().fold(explain(error), Diagnostic::hint)
    })?;
    let Some(version) = document.get_ref().get("version") else {
        return Err(source.error(0..0, "missing field `version`").hint("start the file with `version = 1`"));
    };
    let version = u64::deserialize(version.clone().into_deserializer()).map_err(explain)?;
    if version > newest_known {
        return Err(source.newer_version(version, newest_known));
    }
    T::deserialize(toml::Deserializer::from(document)).map_err(explain)
}

/// An error at the first place where the file has `value`, as a string or as a key.
pub fn error_at_value(source: &Source, value: &str, message: String) -> Diagnostic {
    let start = ['"', '\''].into_iter().find_map(|quote| source.text.find(&format!("{quote}{value}{quote}")));
    let as_key = || source.text.find(&format!("\n{value} ")).map(|start| start + 1..start + 1 + value.len());
    source.error(start.map(|start| start..start + value.len() + 2).or_else(as_key).unwrap_or(0..0), message)
}

/// For the causes that are hard to see in the faulty line.
fn syntax_hint(text: &str, offset: usize) -> Option<&'static str> {
    let (before, after) = text.split_at_checked(offset)?;
    let line = [before.rsplit('\n').next()?, after.split('\n').next()?].concat();
    if before.ends_with('\\') {
        Some("write a path with `/`, or between single quotes")
    } else if line.contains(|it: char| it.is_whitespace() && !it.is_ascii()) {
        Some("this line has a no-break space or the like; write a plain space")
    } else if line.contains(['“', '”', '‘', '’']) {
        Some("this line has curly quotes; write straight ones")
    } else {
        None
    }
}
