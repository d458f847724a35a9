//! The files of word processors.

use super::{Markup, ProseWriter, Reader};

pub struct Paragraphs;

impl Paragraphs {
    pub fn lines(&self) -> String {
        String::new()
    }
}

impl Reader for Paragraphs {
    fn read(&self, _: &str, _: &mut ProseWriter) {}
}

pub fn unpack(_: &[u8], _: Markup) -> Result<Paragraphs, String> {
    Err("office files cannot be read yet".to_owned())
}
