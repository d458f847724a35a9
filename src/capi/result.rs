//! `UcpResult`, and the memory that it points into.

use std::collections::BTreeSet;
use std::ffi::{CString, c_char, c_int, c_short};
use std::ptr;

use ucp::{Chart, Diagnostic, Error, GrammarError};

use super::strings::c_string;

#[repr(C)]
pub struct UcpErrItem {
    start: c_int,
    stop: c_int,
    error: *const c_char,
}

impl UcpErrItem {
    /// `code` must last as long as it does.
    pub fn new(error: &GrammarError, code: *const c_char) -> UcpErrItem {
        UcpErrItem { start: to_int(error.start), stop: to_int(error.stop), error: code }
    }
}

#[repr(C)]
pub struct UcpLog {
    count: c_int,
    lines: *const *const c_char,
}

#[repr(C)]
pub struct UcpResult {
    errors: c_short,
    error_log: *mut UcpLog,
    warning_log: *mut UcpLog,
    message_log: *mut UcpLog,
    items: *mut UcpErrItem,
}

/// Lines for C. The vectors are never touched again, so the pointers into them hold when this is moved.
pub struct OwnedLog {
    /// One log, in a vector so that it stays where it is.
    log: Vec<UcpLog>,
    _pointers: Vec<*const c_char>,
    _lines: Vec<CString>,
}

impl OwnedLog {
    pub fn new(lines: impl IntoIterator<Item = impl ToString>) -> OwnedLog {
        let lines: Vec<CString> = lines.into_iter().map(|line| c_string(&line.to_string())).collect();
        let pointers: Vec<*const c_char> = lines.iter().map(|line| line.as_ptr()).collect();
        let log = vec![UcpLog { count: to_int(pointers.len()), lines: pointers.as_ptr() }];
        OwnedLog { log, _pointers: pointers, _lines: lines }
    }

    pub fn as_ptr(&mut self) -> *mut UcpLog {
        self.log.as_mut_ptr()
    }
}

pub fn to_int(number: usize) -> c_int {
    c_int::try_from(number).unwrap_or(c_int::MAX)
}

pub struct OwnedResult {
    result: Box<UcpResult>,
    _logs: [OwnedLog; 3],
    _items: Vec<UcpErrItem>,
}

/// The latest result of a parser, and the error codes of all its results.
#[derive(Default)]
pub struct Results {
    latest: Option<OwnedResult>,
    codes: BTreeSet<CString>,
}

// SAFETY: its pointers lead only to memory that it owns.
unsafe impl Send for Results {}

impl Results {
    pub fn keep_failure(&mut self, error: &Error) -> *mut UcpResult {
        self.keep(-1, error.diagnostics(), Vec::new(), Vec::new(), Vec::new())
    }

    pub fn keep_chart(&mut self, chart: Chart<'_>) -> *mut UcpResult {
        let mut errors = chart.errors();
        let mut warnings: Vec<String> = chart.grammar().warnings().iter().map(ToString::to_string).collect();
        if chart.parses().is_empty() {
            warnings.push("no edge spans the input".to_owned());
            warnings.extend(ucp::Printer::new(ucp::Format::Count).remark(chart));
        }
        if errors.len() > c_short::MAX as usize {
            warnings.push(format!("only the first {} of {} errors are given", c_short::MAX, errors.len()));
            errors.truncate(c_short::MAX as usize);
        }
        let items = errors.iter().map(|error| {
            let code = c_string(&error.code);
            self.codes.insert(code.clone());
            let kept = self.codes.get(&code).map_or(ptr::null(), |kept| kept.as_ptr());
            UcpErrItem::new(error, kept)
        });
        let items: Vec<UcpErrItem> = items.collect();
        let messages = errors.into_iter().map(|error| error.message.unwrap_or(error.code)).collect();
        self.keep(items.len() as c_short, &[], warnings, messages, items)
    }

    fn keep(
        &mut self,
        errors: c_short,
        faults: &[Diagnostic],
        warnings: Vec<String>,
        messages: Vec<String>,
        mut items: Vec<UcpErrItem>,
    ) -> *mut UcpResult {
        let mut logs = [OwnedLog::new(faults), OwnedLog::new(warnings), OwnedLog::new(messages)];
        let [error_log, warning_log, message_log] = logs.each_mut().map(OwnedLog::as_ptr);
        let first_item = if items.is_empty() { ptr::null_mut() } else { items.as_mut_ptr() };
        let result = Box::new(UcpResult { errors, error_log, warning_log, message_log, items: first_item });
        &raw mut *self.latest.insert(OwnedResult { result, _logs: logs, _items: items }).result
    }
}
