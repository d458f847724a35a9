//! Opening inputs, and writing files so that a failure leaves the old one whole.

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::source::{Diagnostic, Lines, TextReader};

pub type Input = Box<dyn Read + Send>;

/// The name to show for a file, and its text. `-` is standard input.
pub fn open(path: &Path) -> Result<(String, TextReader<Input>), Diagnostic> {
    if path == Path::new("-") {
        return Ok(("<stdin>".to_owned(), TextReader::new(Box::new(io::stdin()))));
    }
    let file = File::open(path).map_err(|error| Diagnostic::io("read", path.display(), &error))?;
    Ok((path.display().to_string(), TextReader::new(Box::new(file))))
}

/// `None` for standard input, a pipe or a device.
pub fn size(path: &Path) -> Option<u64> {
    std::fs::metadata(path).ok().filter(|file| file.is_file() && path != Path::new("-")).map(|file| file.len())
}

pub fn open_lines(path: &Path) -> Result<Lines<Input>, Diagnostic> {
    open(path).map(|(name, reader)| Lines::new(&name, reader))
}

/// A file that takes the place of the old one only when it is complete.
pub struct NewFile {
    path: PathBuf,
    writer: BufWriter<File>,
    /// The temporary file and what it is to replace. A device or a pipe is written directly.
    replacement: Option<(TempPath, PathBuf)>,
}

impl NewFile {
    /// Refuses to replace any of `inputs`.
    pub fn create<P: AsRef<Path>>(path: &Path, inputs: impl IntoIterator<Item = P>) -> Result<NewFile, Diagnostic> {
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if inputs.into_iter().any(|input| input.as_ref().canonicalize().is_ok_and(|input| input == target)) {
            let message = format!("{} is an input of this command, and would be overwritten", path.display());
            return Err(Diagnostic::error(message).hint("write to another file"));
        }
        let (file, replacement) =
            create_beside(target).map_err(|error| Diagnostic::io("write", path.display(), &error))?;
        Ok(NewFile { path: path.to_owned(), writer: BufWriter::with_capacity(64 * 1024, file), replacement })
    }

    pub fn write_bytes(&mut self, bytes: impl AsRef<[u8]>) -> Result<(), Diagnostic> {
        self.writer.write_all(bytes.as_ref()).map_err(|error| Diagnostic::io("write", self.path.display(), &error))
    }

    pub fn finish(mut self) -> Result<(), Diagnostic> {
        let finished = self.writer.flush().and_then(|()| {
            let Some((temporary, target)) = self.replacement else { return Ok(()) };
            self.writer.get_ref().sync_data()?;
            temporary.persist(target).map_err(|failure| failure.error)
        });
        finished.map_err(|error| Diagnostic::io("write", self.path.display(), &error))
    }
}

fn create_beside(target: PathBuf) -> io::Result<(File, Option<(TempPath, PathBuf)>)> {
    let old = std::fs::metadata(&target).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return Ok((File::options().write(true).open(target)?, None));
    }
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let (file, temporary) =
        tempfile::Builder::new().prefix(".ucp-").make_in(folder, |path| File::create_new(path))?.into_parts();
    old.map_or(Ok(()), |old| file.set_permissions(old.permissions()))?;
    Ok((file, Some((temporary, target))))
}

impl Write for NewFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
