//! What `ucp check` prints: errors placed in the text of their sentence.

use std::fmt::{self, Write};
use std::ops::Range;

use super::GrammarError;
use super::json::{Quoted, write_list};
use super::suggest::suggestions;
use crate::engine::Chart;
use crate::input::Sentence;
use crate::input::lexicon::Lexicon;
use crate::source::{Diagnostic, Location};

const FORMAT: &str = "ucp-check";
const VERSION: u64 = 1;

pub struct Finding {
    pub error: GrammarError,
    /// Where it is in the sentence's text.
    pub bytes: Range<usize>,
    pub characters: Range<usize>,
    pub suggestions: Vec<String>,
}

impl Finding {
    /// The errors of the report, or of all edges. Equal triplets pool their suggestions.
    pub fn all_in(chart: Chart<'_>, lexicon: &Lexicon, of_all_edges: bool) -> Vec<Finding> {
        let sentence = chart.sentence;
        let finding = |(error, triplets): (GrammarError, Vec<_>)| {
            let vertex = |vertex: usize| u32::try_from(vertex).unwrap_or(u32::MAX);
            let vertices = vertex(error.start)..vertex(error.stop);
            let mut pooled: Vec<String> = Vec::new();
            for suggestion in
                triplets.into_iter().flat_map(|triplet| suggestions(chart, lexicon, triplet, vertices.clone()))
            {
                pooled.extend((!pooled.contains(&suggestion)).then_some(suggestion));
            }
            let (bytes, characters) = (sentence.bytes(vertices), |end| sentence.text[..end].chars().count());
            Finding { characters: characters(bytes.start)..characters(bytes.end), bytes, error, suggestions: pooled }
        };
        chart.distinct_triplets(of_all_edges).into_iter().map(finding).collect()
    }

    fn message(&self) -> &str {
        self.error.message.as_deref().unwrap_or("the grammar has no `deferror` for this code")
    }
}

pub fn write_text(out: &mut String, sentence: &Sentence, findings: &[Finding], coloured: bool) -> fmt::Result {
    for finding in findings {
        let (source, error) = (&sentence.source, &finding.error);
        let location = Location::new(source.name.clone(), source.first_line, 0, &sentence.text, finding.bytes.clone());
        let diagnostic = Diagnostic::error(finding.message()).with_code(&error.code);
        let mut diagnostic = if sentence.is_verbatim {
            diagnostic.at(location.placed_at(&source.locate(finding.bytes.clone())))
        } else {
            let triplet = format!("(code = {}, start = {}, stop = {})", error.code, error.start, error.stop);
            diagnostic.at(location).note(format!("sentence {}: {triplet}", sentence.number))
        };
        if !finding.suggestions.is_empty() {
            diagnostic = diagnostic.hint(format!("write `{}`", finding.suggestions.join("` or `")));
        }
        writeln!(out, "{}\n", diagnostic.render(coloured))?;
    }
    Ok(())
}

/// `trouble` is `error` or `warning`, with its cause.
pub fn write_json(
    out: &mut String,
    number: u64,
    text: &str,
    findings: &[Finding],
    trouble: Option<(&str, &str)>,
) -> fmt::Result {
    write!(out, r#"{{"format":"{FORMAT}","version":{VERSION},"sentence":{number},"text":{},"errors":"#, Quoted(text))?;
    write_list(out, findings, |out, finding| {
        let (error, Range { start, end }) = (&finding.error, &finding.characters);
        write!(out, r#"{{"code":{},"message":{},"#, Quoted(&error.code), Quoted(finding.message()))?;
        write!(out, r#""start":{start},"end":{end},"vertices":[{},{}],"suggestions":"#, error.start, error.stop)?;
        write_list(out, &finding.suggestions, |out, suggestion| write!(out, "{}", Quoted(suggestion)))?;
        out.write_char('}')
    })?;
    trouble.map_or(Ok(()), |(kind, cause)| write!(out, r#","{kind}":{}"#, Quoted(cause)))?;
    writeln!(out, "}}")
}
