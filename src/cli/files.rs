//! The files that the command line names, among which `-` is standard input.

use std::path::{Path, PathBuf};

use ucp::{Encoding, Error, Input, Language};

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// No file at all means standard input.
pub fn or_standard_input(paths: &[PathBuf]) -> Vec<PathBuf> {
    if paths.is_empty() { vec![PathBuf::from("-")] } else { paths.to_vec() }
}

pub fn open(path: &Path, encoding: Encoding) -> Result<Input<'static>, Error> {
    let input = if is_standard_input(path) { Input::new("<stdin>", std::io::stdin()) } else { Input::open(path)? };
    Ok(input.with_encoding(encoding))
}

/// `None` for standard input, a pipe or a device.
pub fn size(path: &Path) -> Option<u64> {
    std::fs::metadata(path).ok().filter(|file| file.is_file() && !is_standard_input(path)).map(|file| file.len())
}

/// Whether it can be read only once.
pub fn is_pipe(path: &Path) -> bool {
    is_standard_input(path) || std::fs::metadata(path).is_ok_and(|file| !file.is_file() && !file.is_dir())
}

/// All that a command reads, and so must not overwrite.
pub fn all_inputs(paths: &[PathBuf], language: &Language) -> Vec<PathBuf> {
    [paths, language.files()].concat()
}
