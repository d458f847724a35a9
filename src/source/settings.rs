//! Settings files in TOML.

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::{Diagnostic, Source};

#[derive(Deserialize)]
struct Versioned {
    version: u64,
}

/// A file of a newer version is refused for that, and not for the keys that it has added.
pub fn read_versioned_toml<T: DeserializeOwned>(source: &Source, newest_known: u64) -> Result<T, Diagnostic> {
    let explain = |error: toml::de::Error| source.error(error.span().unwrap_or(0..0), error.message());
    let document = toml::de::DeTable::parse(&source.text).map_err(explain)?;
    let Versioned { version } = Versioned::deserialize(toml::Deserializer::from(document.clone())).map_err(explain)?;
    if version > newest_known {
        return Err(source.newer_version(version, newest_known));
    }
    T::deserialize(toml::Deserializer::from(document)).map_err(explain)
}
