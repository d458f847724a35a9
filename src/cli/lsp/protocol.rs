//! The protocol's values: addresses, positions, diagnostics and failures.

use std::ops::Range;
use std::path::{Path, PathBuf};

use lsp_server::{ErrorCode, ResponseError};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::{Value, json};
use ucp::{Diagnostic, Error, Severity};

use super::transport::notify;
use crate::cli::utf16::Lines;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~').remove(b':');

pub type Answer<T = Value> = Result<T, ResponseError>;

pub fn failure(code: ErrorCode, message: impl Into<String>) -> ResponseError {
    ResponseError { code: code as i32, message: message.into(), data: None }
}

pub fn failed(error: Error) -> ResponseError {
    failure(ErrorCode::RequestFailed, one_line(&error))
}

pub fn one_line(error: &Error) -> String {
    let place = error.diagnostics()[0].location().map_or(String::new(), |it| format!("{it}: "));
    place + error.message()
}

/// `name` is for the message if it is no string.
pub fn string<'a>(value: &'a Value, name: &str) -> Answer<&'a str> {
    value.as_str().ok_or_else(|| failure(ErrorCode::InvalidParams, format!("`{name}` must be a string")))
}

pub fn uri_in(params: &Value) -> Answer<&str> {
    string(&params["textDocument"]["uri"], "textDocument.uri")
}

/// `None` if it is not that of a file.
pub fn path_of(uri: &str) -> Option<PathBuf> {
    let path = uri.strip_prefix("file:")?;
    let path = path.strip_prefix("//localhost").or(path.strip_prefix("//")).unwrap_or(path);
    let path = percent_decode_str(path).decode_utf8().ok()?;
    Some(PathBuf::from(if cfg!(windows) { path.trim_start_matches('/') } else { &path }))
}

pub fn uri_of(path: &Path) -> String {
    let path = path.display().to_string();
    let path = if cfg!(windows) { format!("/{}", path.replace('\\', "/")) } else { path };
    format!("file://{}", utf8_percent_encode(&path, ESCAPED))
}

pub fn offset(lines: &Lines<'_>, position: &Value) -> Answer<usize> {
    let number = |name: &str| position[name].as_u64().map(|it| usize::try_from(it).unwrap_or(usize::MAX));
    let place = number("line").zip(number("character"));
    let (line, units) =
        place.ok_or_else(|| failure(ErrorCode::InvalidParams, "a position has `line` and `character`"))?;
    Ok(lines.offset(line, units))
}

pub fn bytes(lines: &Lines<'_>, range: &Value) -> Answer<Range<usize>> {
    let (start, end) = (offset(lines, &range["start"])?, offset(lines, &range["end"])?);
    Ok(start.min(end)..end.max(start))
}

pub fn range(lines: &Lines<'_>, bytes: Range<usize>) -> Value {
    let position = |offset| {
        let (line, character) = lines.position(offset);
        json!({"line": line, "character": character})
    };
    json!({"start": position(bytes.start), "end": position(bytes.end)})
}

pub fn edit(lines: &Lines<'_>, bytes: Range<usize>, text: &str) -> Value {
    json!({"range": range(lines, bytes), "newText": text})
}

pub fn level(severity: Severity) -> u8 {
    match severity {
        Severity::Error => 1,
        Severity::Warning => 2,
        _ => 3,
    }
}

/// One without a place in this text is shown at its start.
pub fn diagnostic(lines: &Lines<'_>, diagnostic: &Diagnostic) -> Value {
    let severity = level(diagnostic.severity());
    let parts = diagnostic.notes().iter().chain(diagnostic.hints());
    let message = parts.fold(diagnostic.message().to_owned(), |text, part| format!("{text}\n{part}"));
    let bytes = diagnostic.location().map_or(0..0, |location| lines.bytes_of(location));
    json!({"range": range(lines, bytes), "severity": severity, "source": "ucp", "message": message})
}

pub fn publish(uri: &str, version: Option<i64>, diagnostics: &[Value]) {
    let mut params = json!({"uri": uri, "diagnostics": diagnostics});
    if let Some(version) = version {
        params["version"] = version.into();
    }
    notify("textDocument/publishDiagnostics", params);
}

pub fn show(severity: Severity, message: &str) {
    notify("window/showMessage", json!({"type": level(severity), "message": format!("ucp: {message}")}));
}
