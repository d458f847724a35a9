//! Turns the library's paths, places, diagnostics and errors into the protocol's, and back.

use std::ops::Range;
use std::path::{Path, PathBuf};

use lsp_server::{ErrorCode, ResponseError};
use lsp_types::{
    DiagnosticSeverity, MessageType, Position, PublishDiagnosticsNotification, PublishDiagnosticsParams,
    ShowMessageNotification, ShowMessageParams, TextEdit,
};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde::Serialize;
use serde_json::Value;
use ucp::{Diagnostic, Error, Severity};

use super::transport::notify;
use crate::cli::utf16::Lines;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~').remove(b':');

pub type Answer<T = Value> = Result<T, ResponseError>;

pub fn reply(result: impl Serialize) -> Answer {
    serde_json::to_value(result).map_err(|error| failure(ErrorCode::InternalError, error.to_string()))
}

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

pub fn offset(lines: &Lines<'_>, position: Position) -> usize {
    lines.offset(position.line as usize, position.character as usize)
}

pub fn bytes(lines: &Lines<'_>, range: lsp_types::Range) -> Range<usize> {
    let (start, end) = (offset(lines, range.start), offset(lines, range.end));
    start.min(end)..end.max(start)
}

pub fn position(lines: &Lines<'_>, offset: usize) -> Position {
    let (line, character) = lines.position(offset);
    Position { line: line as u32, character: character as u32 }
}

pub fn range(lines: &Lines<'_>, bytes: Range<usize>) -> lsp_types::Range {
    lsp_types::Range { start: position(lines, bytes.start), end: position(lines, bytes.end) }
}

pub fn edit(lines: &Lines<'_>, bytes: Range<usize>, text: &str) -> TextEdit {
    TextEdit { range: range(lines, bytes), new_text: text.to_owned() }
}

/// One without a place in this text is shown at its start.
pub fn diagnostic(lines: &Lines<'_>, diagnostic: &Diagnostic) -> lsp_types::Diagnostic {
    let severity = match diagnostic.severity() {
        Severity::Error => DiagnosticSeverity::Error,
        Severity::Warning => DiagnosticSeverity::Warning,
        _ => DiagnosticSeverity::Information,
    };
    let parts = diagnostic.notes().iter().chain(diagnostic.hints());
    let message = parts.fold(diagnostic.message().to_owned(), |text, part| format!("{text}\n{part}"));
    lsp_types::Diagnostic {
        range: range(lines, diagnostic.location().map_or(0..0, |location| lines.bytes_of(location))),
        severity: Some(severity),
        code: diagnostic.code().map(|code| code.to_owned().into()),
        source: Some("ucp".to_owned()),
        message: message.into(),
        ..Default::default()
    }
}

pub fn publish(uri: &str, version: Option<i32>, diagnostics: Vec<lsp_types::Diagnostic>) {
    notify::<PublishDiagnosticsNotification>(PublishDiagnosticsParams { uri: uri.into(), version, diagnostics });
}

pub fn show(severity: Severity, message: &str) {
    let kind = match severity {
        Severity::Error => MessageType::Error,
        Severity::Warning => MessageType::Warning,
        _ => MessageType::Info,
    };
    notify::<ShowMessageNotification>(ShowMessageParams { kind, message: format!("ucp: {message}") });
}
