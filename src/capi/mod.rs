//! The C interface. `include/ucp.h` documents each function and what it asks of its pointers.

#![allow(unsafe_code, non_snake_case, reason = "C sets the terms here")]

mod result;

use std::collections::BTreeSet;
use std::ffi::{CStr, CString, c_char, c_int};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::ptr;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use result::{OwnedResult, UcpResult, c_string};

use crate::source::{Diagnostic, Error, TextReader};
use crate::{Format, Grammar, Parser, Sentence};

const VERSION: &str = concat!("ucp ", env!("CARGO_PKG_VERSION"), "\0");

pub struct UcpParser {
    parser: Parser<'static>,
    /// The sentence whose chart the parser holds.
    parsed: Option<Sentence>,
    result: Option<OwnedResult>,
    json: Option<CString>,
    codes: BTreeSet<CString>,
}

impl UcpParser {
    fn new(grammar: Arc<Grammar>) -> UcpParser {
        UcpParser { parser: Parser::owning(grammar), parsed: None, result: None, json: None, codes: BTreeSet::new() }
    }

    fn parse(&mut self, codes: Option<&CStr>) -> *mut UcpResult {
        (self.parsed, self.json) = (None, None);
        let result = guarded(|| {
            let sentence = Sentence::from_codes(&decoded(required(codes, "the code string")?))?;
            let result = OwnedResult::of_chart(self.parser.parse(&sentence)?, &mut self.codes);
            self.parsed = Some(sentence);
            Ok(result)
        });
        self.result.insert(result.unwrap_or_else(OwnedResult::of_failure)).as_ptr()
    }
}

/// Turns an error or a panic into the lines of a log.
fn guarded<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Vec<String>> {
    let result =
        catch_unwind(AssertUnwindSafe(work)).map_err(|_| vec!["error: ucp met a fault of its own".to_owned()])?;
    result.map_err(|error| error.diagnostics().iter().map(ToString::to_string).collect())
}

unsafe fn borrowed<'a>(string: *const c_char) -> Option<&'a CStr> {
    // SAFETY: the caller passes null or a C string.
    (!string.is_null()).then(|| unsafe { CStr::from_ptr(string) })
}

fn required<'a>(string: Option<&'a CStr>, what: &str) -> Result<&'a CStr, Diagnostic> {
    string.ok_or_else(|| Diagnostic::error(format!("{what} is a null pointer")))
}

fn decoded(string: &CStr) -> String {
    TextReader::new(string.to_bytes()).read_to_end().unwrap_or_default()
}

/// A name is taken byte for byte if there is such a file, and else as text.
fn path(name: &CStr) -> PathBuf {
    #[cfg(unix)]
    if let exact = PathBuf::from(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name.to_bytes()))
        && exact.exists()
    {
        return exact;
    }
    decoded(name).into()
}

fn load(codes: Option<&CStr>, rules: Option<&CStr>) -> Result<Arc<Grammar>, Vec<String>> {
    guarded(|| {
        Grammar::from_files(path(required(rules, "the rule file")?), path(required(codes, "the code file")?))
            .map(Arc::new)
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ucpGrammarLoad(
    codes: *const c_char,
    rules: *const c_char,
    error: *mut *mut c_char,
) -> *const Grammar {
    // SAFETY: the header asks for C strings, and a place for a pointer, or null.
    let (loaded, error) = unsafe { (load(borrowed(codes), borrowed(rules)), error.as_mut()) };
    if let Some(error) = error {
        *error = loaded.as_ref().err().map_or(ptr::null_mut(), |lines| c_string(&lines.join("\n\n")).into_raw());
    }
    loaded.map_or(ptr::null(), Arc::into_raw)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ucpGrammarFree(grammar: *const Grammar) {
    // SAFETY: it came from `ucpGrammarLoad`.
    drop((!grammar.is_null()).then(|| unsafe { Arc::from_raw(grammar) }));
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ucpStringFree(string: *mut c_char) {
    // SAFETY: it came from `ucpGrammarLoad`.
    drop((!string.is_null()).then(|| unsafe { CString::from_raw(string) }));
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ucpParserNew(grammar: *const Grammar) -> Option<Box<UcpParser>> {
    // SAFETY: it came from `ucpGrammarLoad`, and the caller keeps that share of it.
    let shared = (!grammar.is_null()).then(|| std::mem::ManuallyDrop::new(unsafe { Arc::from_raw(grammar) }))?;
    Some(Box::new(UcpParser::new(Arc::clone(&shared))))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ucpParserParse(parser: Option<&mut UcpParser>, codes: *const c_char) -> *mut UcpResult {
    // SAFETY: the header asks for a C string or null.
    parser.map_or(ptr::null_mut(), |parser| parser.parse(unsafe { borrowed(codes) }))
}

#[unsafe(no_mangle)]
pub extern "C" fn ucpParserJson(parser: Option<&mut UcpParser>) -> *const c_char {
    let Some(UcpParser { parser, parsed: Some(sentence), json, .. }) = parser else { return ptr::null() };
    if json.is_none() {
        *json = guarded(|| Ok(c_string(&parser.latest_chart(sentence).display(Format::Json).to_string()))).ok();
    }
    json.as_ref().map_or(ptr::null(), |json| json.as_ptr())
}

#[unsafe(no_mangle)]
pub extern "C" fn ucpParserFree(parser: Option<Box<UcpParser>>) {
    drop(parser);
}

/// What the calls of UCP Light share: a parser, or why there is none.
type Shared = Option<Result<UcpParser, OwnedResult>>;

fn shared() -> MutexGuard<'static, Shared> {
    static SHARED: Mutex<Shared> = Mutex::new(None);
    SHARED.lock().unwrap_or_else(PoisonError::into_inner)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ucpInit(codes: *const c_char, rules: *const c_char) -> c_int {
    // SAFETY: the header asks for C strings or null.
    let loaded = unsafe { load(borrowed(codes), borrowed(rules)) };
    if shared().insert(loaded.map(UcpParser::new).map_err(OwnedResult::of_failure)).is_ok() { 0 } else { -1 }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ucpParse(codes: *const c_char) -> *mut UcpResult {
    let too_early = || Err(OwnedResult::of_failure(vec!["error: ucpParse was called before ucpInit".to_owned()]));
    match shared().get_or_insert_with(too_early) {
        // SAFETY: the header asks for a C string or null.
        Ok(parser) => parser.parse(unsafe { borrowed(codes) }),
        Err(failure) => failure.as_ptr(),
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn ucpQuit() {
    *shared() = None;
}

#[unsafe(no_mangle)]
pub extern "C" fn ucpVersion() -> *const c_char {
    VERSION.as_ptr().cast()
}
