//! Opening inputs, and writing files so that a failure leaves the old one whole.

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, Write};
use std::path::{Path, PathBuf};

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
    /// Refuses to replace any of `inputs`, or the file that standard input comes from.
    pub fn create<P: AsRef<Path>>(path: &Path, inputs: impl IntoIterator<Item = P>) -> Result<NewFile, Diagnostic> {
        if is_same_file(path, Path::new("-")) || inputs.into_iter().any(|input| is_same_file(path, input.as_ref())) {
            let message = format!("{} is an input of this command, and would be overwritten", path.display());
            return Err(Diagnostic::error(message).hint("write to another file"));
        }
        let is_device = std::fs::metadata(path).is_ok_and(|old| !old.is_file());
        let target = (!is_device).then(|| crate::source::identity(path));
        let file = match &target {
            Some(target) => tempfile::tempfile_in(folder_of(target)),
            None => File::options().write(true).open(path),
        };
        let file = file.map_err(|error| Diagnostic::io("write", path.display(), &error))?;
        Ok(NewFile { path: path.to_owned(), writer: BufWriter::with_capacity(64 * 1024, file), target })
    }

    pub fn write_bytes(&mut self, bytes: impl AsRef<[u8]>) -> Result<(), Diagnostic> {
        self.writer.write_all(bytes.as_ref()).map_err(|error| Diagnostic::io("write", self.path.display(), &error))
    }

    pub fn finish(mut self) -> Result<(), Diagnostic> {
        let flushed = self.writer.flush();
        let finished =
            flushed.and_then(|()| self.target.map_or(Ok(()), |target| replace(&target, self.writer.get_mut())));
        finished.map_err(|error| Diagnostic::io("write", self.path.display(), &error))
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
