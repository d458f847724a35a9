//! The parameters of a client's message.
//!
//! They are read one field at a time. The protocol's types for whole messages would refuse one for a missing or
//! malformed field that the server never looks at, and editors do send such messages.

use std::path::PathBuf;

use lsp_server::ErrorCode;
use lsp_types::{Position, Range};
use serde::Deserialize;
use serde_json::Value;

use super::protocol::{Answer, failure, path_of};

/// A `path` names a field inside others, as in `textDocument.uri`.
#[derive(Clone, Copy)]
pub struct Params<'a>(pub &'a Value);

impl<'a> Params<'a> {
    /// Null if the field is missing.
    pub fn field(self, path: &str) -> &'a Value {
        path.split('.').fold(self.0, |value, name| name.parse().map_or(&value[name], |index: usize| &value[index]))
    }

    pub fn required<T: Deserialize<'a>>(self, path: &str) -> Answer<T> {
        T::deserialize(self.field(path))
            .map_err(|error| failure(ErrorCode::InvalidParams, format!("`{path}`: {error}")))
    }

    /// A malformed field counts as missing.
    pub fn optional<T: Deserialize<'a>>(self, path: &str) -> Option<T> {
        self.required(path).ok()
    }

    pub fn list(self, path: &str) -> impl Iterator<Item = Params<'a>> + use<'a> {
        self.field(path).as_array().into_iter().flatten().map(Params)
    }

    /// The address of the document that the message is about.
    pub fn uri(self) -> Answer<&'a str> {
        self.required("textDocument.uri")
    }

    /// The files or folders of a list whose members have a `uri`.
    pub fn paths(self, path: &str) -> Vec<PathBuf> {
        self.list(path).filter_map(|member| path_of(member.optional("uri")?)).collect()
    }

    pub fn position(self, path: &str) -> Answer<Position> {
        // Some clients write the end of a line as the largest number that they have.
        let number = |name| self.required(&format!("{path}.{name}")).map(|it: u64| it.try_into().unwrap_or(u32::MAX));
        Ok(Position { line: number("line")?, character: number("character")? })
    }

    pub fn range(self) -> Answer<Range> {
        Ok(Range { start: self.position("range.start")?, end: self.position("range.end")? })
    }
}
