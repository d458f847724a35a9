//! LaTeX.

use super::{ProseWriter, Reader};

pub struct Latex;

impl Reader for Latex {
    fn read(&self, _: &str, writer: &mut ProseWriter) {
        writer.warn(0..0, "LaTeX cannot be read yet");
    }
}

pub fn declared_encoding(_: &str) -> Option<&'static encoding_rs::Encoding> {
    None
}
