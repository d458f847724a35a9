//! Where a log goes.

use std::io::{self, Write};

use crate::source::{Diagnostic, Error, NewFile};

pub enum LogTarget<'a> {
    File(NewFile),
    Writer(Box<dyn Write + Send + 'a>),
}

impl LogTarget<'_> {
    pub fn write(&mut self, text: &str) -> Result<(), Error> {
        match self {
            LogTarget::File(file) => file.write_bytes(text),
            LogTarget::Writer(writer) => writer.write_all(text.as_bytes()).map_err(not_written),
        }
    }

    pub fn finish(self) -> Result<(), Error> {
        match self {
            LogTarget::File(file) => file.finish(),
            LogTarget::Writer(mut writer) => writer.flush().map_err(not_written),
        }
    }
}

fn not_written(error: io::Error) -> Error {
    Diagnostic::io("write", "the log", &error).into()
}
