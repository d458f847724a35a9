//! The calls of UCP Light (Weijnitz 2002, sections 5.7 and 5.8), which share one parser.

use std::ffi::{c_char, c_int};
use std::sync::{Mutex, MutexGuard, PoisonError};

use ucp::{Diagnostic, Error, Parser, Sentence};

use super::parser::load_grammar;
use super::result::{Results, UcpResult};
use super::strings::{Argument, guarded};

const VERSION: &str = concat!("ucp ", env!("CARGO_PKG_VERSION"), "\0");

struct Shared {
    /// Or why there is none.
    parser: Result<Parser<'static>, Error>,
    /// They outlive the parser, since the header promises them past a second `ucpInit`.
    results: Results,
}

impl Default for Shared {
    fn default() -> Shared {
        Shared {
            parser: Err(Diagnostic::error("ucpParse was called before ucpInit").into()),
            results: Results::default(),
        }
    }
}

fn shared() -> MutexGuard<'static, Option<Shared>> {
    static SHARED: Mutex<Option<Shared>> = Mutex::new(None);
    SHARED.lock().unwrap_or_else(PoisonError::into_inner)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ucpInit(codes: *const c_char, rules: *const c_char) -> c_int {
    // SAFETY: the header asks for C strings or null.
    let parser = guarded(|| unsafe { load_grammar(codes, rules) }).map(Parser::owning);
    let status = if parser.is_ok() { 0 } else { -1 };
    shared().get_or_insert_default().parser = parser;
    status
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ucpParse(codes: *const c_char) -> *mut UcpResult {
    // SAFETY: the header asks for a C string or null.
    let codes = unsafe { Argument::new(codes, "the code string") };
    let mut shared = shared();
    let Shared { parser, results } = shared.get_or_insert_default();
    let parsed = guarded(|| {
        let parser = parser.as_mut().map_err(|error| error.clone())?;
        Ok(results.keep_chart(parser.parse(&Sentence::from_codes(&codes.text()?)?)?))
    });
    parsed.unwrap_or_else(|error| results.keep_failure(&error))
}

#[unsafe(no_mangle)]
pub extern "C" fn ucpQuit() {
    *shared() = None;
}

#[unsafe(no_mangle)]
pub extern "C" fn ucpVersion() -> *const c_char {
    VERSION.as_ptr().cast()
}
