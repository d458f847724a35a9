//! Writes files so that a failure leaves the old one whole.

use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use super::{Diagnostic, Error, Files};

/// A file that takes the place of the old one only when it is complete.
///
/// Until then it has no name, so that not even Ctrl-C leaves anything behind.
pub struct NewFile {
    path: PathBuf,
    writer: BufWriter<File>,
    /// What it is to replace. A device or a pipe is written directly.
    target: Option<PathBuf>,
}

pub fn is_same_file(one: &Path, other: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path: &Path| {
        use std::os::unix::fs::MetadataExt;
        let path = if path == Path::new("-") { Path::new("/dev/stdin") } else { path };
        std::fs::metadata(path).ok().filter(|file| file.is_file()).map(|file| (file.dev(), file.ino()))
    };
    #[cfg(not(unix))]
    let identity = |path: &Path| path.canonicalize().ok();
    identity(one).is_some_and(|one| Some(one) == identity(other))
}

fn folder_of(target: &Path) -> &Path {
    target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl NewFile {
    /// Refuses to replace any of `inputs`, among which `-` is the file that standard input comes from.
    pub fn create(path: impl AsRef<Path>, inputs: &[PathBuf]) -> Result<NewFile, Error> {
        let path = path.as_ref();
        if inputs.iter().any(|input| is_same_file(path, input)) {
            let message = format!("{} is an input of this command, and would be overwritten", path.display());
            return Err(Diagnostic::error(message).hint("write to another file").into());
        }
        let is_device = std::fs::metadata(path).is_ok_and(|old| !old.is_file());
        let target = (!is_device).then(|| Files::on_disk().identity(path));
        let file = match &target {
            Some(target) => tempfile::tempfile_in(folder_of(target)),
            None => File::options().write(true).open(path),
        };
        let file = file.map_err(|error| Diagnostic::io("write", path.display(), &error))?;
        Ok(NewFile { path: path.to_owned(), writer: BufWriter::with_capacity(64 * 1024, file), target })
    }

    /// Appends to it. The error names the file.
    pub fn write_bytes(&mut self, bytes: impl AsRef<[u8]>) -> Result<(), Error> {
        Ok(self
            .writer
            .write_all(bytes.as_ref())
            .map_err(|error| Diagnostic::io("write", self.path.display(), &error))?)
    }

    /// Gives it its name. A file that is dropped before this leaves no trace.
    pub fn finish(mut self) -> Result<(), Error> {
        let flushed = self.writer.flush();
        let finished =
            flushed.and_then(|()| self.target.map_or(Ok(()), |target| replace(&target, self.writer.get_mut())));
        Ok(finished.map_err(|error| Diagnostic::io("write", self.path.display(), &error))?)
    }
}

fn replace(target: &Path, content: &mut File) -> io::Result<()> {
    let mut named =
        tempfile::Builder::new().prefix(".ucp-").make_in(folder_of(target), |path| File::create_new(path))?;
    std::fs::metadata(target).map_or(Ok(()), |old| named.as_file().set_permissions(old.permissions()))?;
    content.rewind()?;
    io::copy(content, named.as_file_mut())?;
    named.as_file().sync_data()?;
    named.persist(target).map(drop).map_err(|failure| failure.error)
}

impl Write for NewFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
