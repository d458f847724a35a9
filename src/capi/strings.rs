//! Strings and errors, on their way from C and back.

use std::ffi::{CStr, CString, c_char, c_int};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::ptr;

use ucp::{Diagnostic, Encoding, Error};

/// A string argument, which may be null.
#[derive(Clone, Copy)]
pub struct Argument<'a> {
    string: Option<&'a CStr>,
    /// What an error calls it.
    name: &'static str,
}

impl<'a> Argument<'a> {
    pub unsafe fn new(string: *const c_char, name: &'static str) -> Argument<'a> {
        // SAFETY: the caller passes null or a C string.
        Argument { string: (!string.is_null()).then(|| unsafe { CStr::from_ptr(string) }), name }
    }

    pub fn bytes(self) -> Result<&'a [u8], Error> {
        Ok(self.string.ok_or_else(|| Diagnostic::error(format!("{} is a null pointer", self.name)))?.to_bytes())
    }

    pub fn text(self) -> Result<String, Error> {
        Encoding::default().decode(self.bytes()?)
    }

    /// A name is taken byte for byte if there is such a file, and else as text.
    pub fn path(self) -> Result<PathBuf, Error> {
        #[cfg(unix)]
        if let exact = PathBuf::from(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(self.bytes()?))
            && exact.exists()
        {
            return Ok(exact);
        }
        self.text().map(PathBuf::from)
    }
}

pub fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\u{2400}")).unwrap_or_default()
}

/// Turns a panic into an error, since none may reach C.
pub fn guarded<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|_| Diagnostic::error("ucp met a fault of its own"))?
}

/// A place for a message that the caller frees. C may pass null for it.
pub type ErrorPlace<'a> = Option<&'a mut std::mem::MaybeUninit<*mut c_char>>;

/// Runs `work`, and leaves its error, or null, in `place`.
pub fn reporting<T>(place: ErrorPlace<'_>, work: impl FnOnce() -> Result<T, Error>) -> Option<T> {
    let result = guarded(work);
    if let Some(place) = place {
        place.write(result.as_ref().err().map_or(ptr::null_mut(), |error| c_string(&error.to_string()).into_raw()));
    }
    result.ok()
}

pub fn status(outcome: Option<()>) -> c_int {
    if outcome.is_some() { 0 } else { -1 }
}

pub fn required<T>(handle: Option<T>, name: &str) -> Result<T, Error> {
    Ok(handle.ok_or_else(|| Diagnostic::error(format!("{name} is a null pointer")))?)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ucpStringFree(string: *mut c_char) {
    if !string.is_null() {
        // SAFETY: it came from `reporting`.
        drop(unsafe { CString::from_raw(string) });
    }
}
