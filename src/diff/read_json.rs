//! A chart as `--format json` writes it.

use logos::Logos;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::graph::{Builder, Graph};
use super::read::{StoredChart, StoredEdge};
use crate::analysis::SentenceAnalysis;
use crate::forest::Count;
use crate::report::json::{BEST_FORMAT, FORMAT, VERSION};
use crate::source::{Diagnostic, Source};

#[derive(Deserialize)]
struct Heading {
    format: String,
    version: u64,
    error: Option<String>,
}

#[derive(Deserialize)]
struct Best {
    best: Option<SentenceAnalysis>,
}

#[derive(Deserialize)]
struct Body<'a> {
    count: Option<String>,
    #[serde(borrow)]
    edges: Vec<Edge<'a>>,
}

#[derive(Deserialize)]
struct Edge<'a> {
    number: u64,
    start: u32,
    stop: u32,
    /// Left as text, since it may nest deeper than serde follows.
    #[serde(borrow)]
    features: &'a RawValue,
    action: Option<Vec<Entry>>,
}

#[derive(Deserialize)]
struct Entry {
    rule: String,
    calls: Option<String>,
}

/// Whether a line holds a whole object, and not the start of one that was spread over lines.
pub fn is_whole(line: &str) -> bool {
    line.trim_end().ends_with('}')
}

pub fn read(source: &Source, wants_only_best: bool) -> Result<StoredChart, Diagnostic> {
    let fault = |cause: String| source.error(0..1, format!("this is no chart: {cause}"));
    let bad_json = |error: serde_json::Error| {
        let line_start = source.lines().nth(error.line().saturating_sub(1)).map_or(0, |(offset, _)| offset);
        let at = (0..line_start + error.column()).rfind(|&at| source.text.is_char_boundary(at)).unwrap_or(0);
        let cause = error.to_string();
        source.error(at..at, format!("this is no chart: {}", cause.split(" at line").next().unwrap_or(&cause)))
    };
    let heading: Heading = serde_json::from_str(&source.text).map_err(bad_json)?;
    if heading.format == BEST_FORMAT && !wants_only_best {
        let error = fault("it has only the best analysis".to_owned());
        return Err(error.hint("compare it with `ucp diff --best`, or write the charts with `--format json`"));
    } else if heading.format != FORMAT && heading.format != BEST_FORMAT {
        return Err(fault(format!("its format is `{}`, not `{FORMAT}`", heading.format)));
    } else if heading.version > VERSION {
        return Err(source.newer_version(heading.version, VERSION));
    } else if heading.error.is_some() {
        return Ok(StoredChart { failure: heading.error, ..StoredChart::default() });
    }
    let best = serde_json::from_str::<Best>(&source.text).map_err(bad_json)?.best;
    best.as_ref().map_or(Ok(()), SentenceAnalysis::check_tree).map_err(fault)?;
    if wants_only_best {
        return Ok(StoredChart { best, ..StoredChart::default() });
    }
    let body: Body<'_> = serde_json::from_str(&source.text).map_err(bad_json)?;
    let edges = body.edges.into_iter().map(|edge| {
        Ok(StoredEdge {
            start: i64::from(edge.start) + 1,
            stop: i64::from(edge.stop) + 1,
            number: Some(edge.number),
            line: source.first_line,
            features: structure(edge.features.get())
                .map_err(|cause| fault(format!("in edge {}, {cause}", edge.number)))?,
            has_pending_call: edge.action.iter().flatten().any(|entry| entry.calls.is_some()),
            action: edge.action.map(|entries| {
                entries.into_iter().flat_map(|entry| [entry.rule].into_iter().chain(entry.calls)).collect()
            }),
        })
    });
    let derivations = body.count.as_deref().and_then(Count::parse);
    Ok(StoredChart { edges: edges.collect::<Result<_, Diagnostic>>()?, derivations, best, ..StoredChart::default() })
}

/// The tokens of text that is known to be JSON.
#[derive(Logos, PartialEq)]
#[logos(skip r"[\s,:]+")]
enum Token {
    #[token("{")]
    Open,
    #[token("}")]
    Close,
    #[token("null")]
    Null,
    #[regex(r#""([^"\\]|\\.)*""#)]
    String,
    #[regex("[0-9]+")]
    Number,
}

fn structure(text: &str) -> Result<Graph, String> {
    let mut build = Builder::default();
    let mut key: Option<String> = None;
    for (token, range) in Token::lexer(text).spanned() {
        let token = token.map_err(|()| "a value is no atom, nil or structure")?;
        let text = match token {
            Token::String => serde_json::from_str(&text[range]).map_err(|error| error.to_string())?,
            _ => text[range].to_owned(),
        };
        match (token, key.take()) {
            (Token::Close, _) => build.close(),
            (Token::String, None) if build.is_open() => key = Some(text),
            (Token::Number, Some(key)) if key == "$id" => build.tag(build.innermost(), &text)?,
            (Token::Number, Some(key)) if key == "$ref" => build.refer(build.innermost(), &text),
            (token, key) => {
                let attribute =
                    key.map(|key| key.strip_prefix('$').map(str::to_owned).unwrap_or(key)).unwrap_or_default();
                match token {
                    Token::Open => drop(build.open(attribute)),
                    Token::Null => drop(build.add_nil(attribute)),
                    // JSON does not tag atoms, since equal ones are always shared.
                    _ => build.add_shared_atom(attribute, text),
                }
            }
        }
    }
    build.finish()
}
