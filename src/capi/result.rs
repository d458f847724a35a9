//! `UcpResult`, and the memory that it points into.

use std::any::Any;
use std::collections::BTreeSet;
use std::ffi::{CString, c_char, c_int, c_short};
use std::ptr;

use crate::engine::Chart;

#[repr(C)]
pub struct UcpErrItem {
    start: c_int,
    stop: c_int,
    error: *const c_char,
}

#[repr(C)]
pub struct UcpLog {
    count: c_int,
    lines: *const *const c_char,
}

#[repr(C)]
pub struct UcpResult {
    errors: c_short,
    logs: [*mut UcpLog; 3],
    items: *mut UcpErrItem,
}

/// The vectors are never touched again, so the pointers into them hold when this is moved.
pub struct OwnedResult {
    result: Box<UcpResult>,
    _memory: Box<dyn Any>,
}

// SAFETY: its pointers lead only to memory that it owns, and to codes that move with it.
unsafe impl Send for OwnedResult {}

pub fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\u{2400}")).unwrap_or_default()
}

impl OwnedResult {
    pub fn of_failure(errors: Vec<String>) -> OwnedResult {
        OwnedResult::new(-1, [errors, Vec::new(), Vec::new()], Vec::new())
    }

    /// `codes` keeps the error codes, which outlive the result.
    pub fn of_chart(chart: Chart<'_>, codes: &mut BTreeSet<CString>) -> OwnedResult {
        let mut errors = chart.errors();
        let mut warnings: Vec<String> = chart.grammar.warnings().iter().map(ToString::to_string).collect();
        warnings.extend(chart.parses().is_empty().then(|| "no edge spans the input".to_owned()));
        if errors.len() > c_short::MAX as usize {
            warnings.push(format!("only the first {} of {} errors are given", c_short::MAX, errors.len()));
            errors.truncate(c_short::MAX as usize);
        }
        let vertex = |vertex: usize| c_int::try_from(vertex).unwrap_or(c_int::MAX);
        let items = errors.iter().map(|error| {
            let code = c_string(&error.code);
            codes.insert(code.clone());
            let kept = codes.get(&code).map_or(ptr::null(), |kept| kept.as_ptr());
            UcpErrItem { start: vertex(error.start), stop: vertex(error.stop), error: kept }
        });
        let items: Vec<UcpErrItem> = items.collect();
        let messages = errors.into_iter().map(|error| error.message.unwrap_or(error.code)).collect();
        OwnedResult::new(items.len() as c_short, [Vec::new(), warnings, messages], items)
    }

    fn new(errors: c_short, logs: [Vec<String>; 3], mut items: Vec<UcpErrItem>) -> OwnedResult {
        let texts = logs.map(|log| log.iter().map(|line| c_string(line)).collect::<Vec<_>>());
        let lines = texts.each_ref().map(|log| log.iter().map(|line| line.as_ptr()).collect::<Vec<_>>());
        let log = |lines: &Vec<_>| UcpLog { count: lines.len() as c_int, lines: lines.as_ptr() };
        let mut logs: Vec<UcpLog> = lines.iter().map(log).collect();
        let first_item = if items.is_empty() { ptr::null_mut() } else { items.as_mut_ptr() };
        let result =
            UcpResult { errors, logs: [0, 1, 2].map(|log| logs.as_mut_ptr().wrapping_add(log)), items: first_item };
        OwnedResult { result: Box::new(result), _memory: Box::new((texts, lines, logs, items)) }
    }

    pub fn as_ptr(&mut self) -> *mut UcpResult {
        &raw mut *self.result
    }
}
