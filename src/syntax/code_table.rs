//! Reads the lines of a code table. What the cells mean is settled in `grammar`.

use std::ops::Range;

use logos::Logos;

use super::code_table_parser::LineParser;
use super::expected::Unexpected;
use crate::source::{Diagnostic, Source, spreadsheet_cells};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"\s+")]
#[logos(skip(r"#[^\n]*", allow_greedy = true))]
pub enum Token {
    #[regex(r"([^\s:!,#\\]|\\.)([^\s!,#\\]|\\.)*")]
    Name,
    #[token(":")]
    Colon,
    #[token("!")]
    Bang,
    #[token(",")]
    Comma,
    Invalid,
}

pub enum Line {
    Cluster {
        category: Range<usize>,
        columns: Vec<Range<usize>>,
    },
    /// `rules` is `None` on a line without `!`.
    Row {
        cells: Vec<Range<usize>>,
        rules: Option<Vec<Range<usize>>>,
    },
}

/// Where the parser puts the names of a line. One list serves all lines.
pub type NameList = Vec<Range<usize>>;

/// What the parser finds a line to be.
pub enum LineKind {
    Cluster,
    /// `bang` is the place of its `!`.
    WithRules {
        bang: usize,
    },
    WithoutRules,
}

impl LineKind {
    fn with_names(self, names: &[Range<usize>]) -> Line {
        match self {
            LineKind::Cluster => Line::Cluster { category: names[0].clone(), columns: names[1..].to_vec() },
            LineKind::WithRules { bang } => {
                let (cells, rules) = names.split_at(names.partition_point(|name| name.start < bang));
                Line::Row { cells: cells.to_vec(), rules: Some(rules.to_vec()) }
            }
            LineKind::WithoutRules => Line::Row { cells: names.to_vec(), rules: None },
        }
    }
}

/// The table with plain spaces between its cells, if a spreadsheet saved it. The first cluster tells.
pub fn without_spreadsheet_marks(source: Source) -> Source {
    let heading = source.text.lines().find(|line| line.trim_start_matches('"').starts_with(':')).unwrap_or("");
    let after_category = heading.chars().find(|&c| c.is_whitespace() || matches!(c, ';' | ','));
    let has_quotes =
        heading.starts_with('"') || ["\t\"!", "\t\"#", "\n\"#"].iter().any(|sign| source.text.contains(sign));
    let separator = match after_category {
        Some(separator @ (';' | ',')) if !heading.contains('\\') => separator,
        _ if has_quotes => '\t',
        _ => return source,
    };
    let plain = |line: &str| {
        let cells = if line.starts_with("sep=") { Vec::new() } else { spreadsheet_cells(line, separator) };
        cells.iter().filter(|cell| !cell.is_empty()).fold(String::new(), |line, cell| {
            let follows_rule = line.contains('!') && !line.ends_with(['!', ',']) && !cell.starts_with(['#', ',']);
            [&*line, if follows_rule { ", " } else { " " }, cell].concat()
        })
    };
    Source::new(source.name.clone(), source.text.split('\n').map(plain).collect::<Vec<_>>().join("\n"))
}

pub fn tokens(line: &str) -> impl Iterator<Item = (Token, Range<usize>)> {
    Token::lexer(line).spanned().map(|(token, range)| (token.unwrap_or(Token::Invalid), range))
}

/// Each line that is not blank, with its range.
pub fn lines(source: &Source) -> impl Iterator<Item = Result<(Line, Range<usize>), Diagnostic>> {
    let (mut spanned, mut names) = (Vec::new(), Vec::new());
    source.lines().filter_map(move |(offset, text)| {
        spanned.extend(tokens(text).map(|(token, range)| (offset + range.start, token, offset + range.end)));
        let range = spanned.first()?.0..spanned.last()?.2;
        names.clear();
        let kind = LineParser::new().parse(&mut names, spanned.drain(..).map(Ok));
        Some(
            kind.map(|kind| (kind.with_names(&names), range)).map_err(|error| explain(source, &Unexpected::new(error))),
        )
    })
}

fn explain(source: &Source, fault: &Unexpected<Token>) -> Diagnostic {
    let diagnostic = fault.diagnostic(source, &fault.choices(), "the end of the line");
    match fault.token {
        Some(Token::Invalid) => source.error(fault.range.clone(), "`\\` at the end of a line quotes nothing"),
        Some(Token::Name) => diagnostic.hint("the rules after `!` are separated by `,`"),
        Some(_) => diagnostic.hint(format!("to use it in a name, write `\\{}`", &source.text[fault.range.clone()])),
        None => diagnostic,
    }
}
