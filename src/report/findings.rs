//! What `ucp check` prints: errors placed in the text of their sentence.

use std::fmt::{self, Write};
use std::ops::Range;

use super::GrammarError;
use super::json::{Quoted, write_list};
use crate::input::Sentence;
use crate::source::{Diagnostic, Location};

const FORMAT: &str = "ucp-check";
const VERSION: u64 = 1;

pub struct Finding {
    pub error: GrammarError,
    /// The bytes of the sentence's text.
    pub bytes: Range<usize>,
}

impl Finding {
    pub fn new(error: GrammarError, sentence: &Sentence) -> Finding {
        let vertex = |vertex: usize| u32::try_from(vertex).unwrap_or(u32::MAX);
        Finding { bytes: sentence.bytes(vertex(error.start)..vertex(error.stop)), error }
    }

    /// Its start and end in the sentence's text, in characters.
    pub fn characters(&self, text: &str) -> (usize, usize) {
        (text[..self.bytes.start].chars().count(), text[..self.bytes.end].chars().count())
    }

    fn message(&self) -> &str {
        self.error.message.as_deref().unwrap_or("the grammar has no `deferror` for this code")
    }
}

pub fn write_text(out: &mut String, sentence: &Sentence, findings: &[Finding], coloured: bool) -> fmt::Result {
    for finding in findings {
        let (source, error) = (&sentence.source, &finding.error);
        let location = Location::new(source.name.clone(), source.first_line, 0, &sentence.text, finding.bytes.clone());
        let triplet = format!(
            "sentence {}: (code = {}, start = {}, stop = {})",
            sentence.number, error.code, error.start, error.stop
        );
        let diagnostic = Diagnostic::error(finding.message()).with_code(&error.code).at(location).note(triplet);
        writeln!(out, "{}\n", diagnostic.render(coloured))?;
    }
    Ok(())
}

pub fn write_json(
    out: &mut String,
    number: u64,
    text: &str,
    findings: &[Finding],
    failure: Option<&str>,
) -> fmt::Result {
    write!(out, r#"{{"format":"{FORMAT}","version":{VERSION},"sentence":{number},"text":{},"errors":"#, Quoted(text))?;
    write_list(out, findings, |out, finding| {
        let (start, end) = finding.characters(text);
        let error = &finding.error;
        write!(out, r#"{{"code":{},"message":{},"#, Quoted(&error.code), Quoted(finding.message()))?;
        write!(out, r#""start":{start},"end":{end},"#)?;
        write!(out, r#""vertices":[{},{}]}}"#, error.start, error.stop)
    })?;
    failure.map_or(Ok(()), |cause| write!(out, r#","error":{}"#, Quoted(cause)))?;
    writeln!(out, "}}")
}
