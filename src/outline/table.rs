//! Tells what each token of a code table is.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::{Mention, MentionKind as Kind, Outline};
use crate::source::Source;
use crate::syntax::code_table::{Token, tokens};

/// A line, as far as it can be told even if it is half typed.
#[derive(Default)]
pub struct Row {
    pub is_heading: bool,
    pub cells: Vec<Range<usize>>,
    /// `None` without `!`.
    pub rules: Option<Vec<Range<usize>>>,
    pub comment: Option<Range<usize>>,
}

impl Row {
    /// `line` starts at `offset`.
    pub fn of(line: &str, offset: usize) -> Row {
        let (mut row, mut end) = (Row::default(), 0);
        for (token, range) in tokens(line) {
            end = range.end;
            match token {
                Token::Colon => row.is_heading |= row.cells.is_empty(),
                Token::Bang => row.rules = Some(Vec::new()),
                Token::Name => row.rules.as_mut().unwrap_or(&mut row.cells).push(offset + range.start..offset + end),
                Token::Comma | Token::Invalid => {}
            }
        }
        row.comment = line[end..].find('#').map(|at| offset + end + at..offset + line.len());
        row
    }
}

struct Reader<'a> {
    outline: &'a mut Outline,
    file: &'a Arc<Path>,
    text: &'a str,
    columns: Vec<String>,
    /// The number of the latest code's mention.
    code: Option<usize>,
}

pub fn read(outline: &mut Outline, file: &Arc<Path>, text: &str) {
    let mut reader = Reader { outline, file, text, columns: Vec::new(), code: None };
    for (offset, line) in Source::new("", text).lines() {
        let (row, whole) = (Row::of(line, offset), offset..offset + line.len());
        if row.is_heading {
            reader.heading(&row, whole)
        } else {
            reader.entry(&row, whole)
        }
        for rule in row.rules.iter().flatten() {
            reader.add(rule, Kind::Rule);
        }
        if let Some(comment) = &row.comment {
            reader.add(comment, Kind::Comment);
        }
    }
}

impl Reader<'_> {
    fn add(&mut self, range: &Range<usize>, kind: Kind) -> &mut Mention {
        let is_folded = self.outline.folds_case && matches!(kind, Kind::Rule | Kind::Attribute);
        let mention = self.outline.add(self.file, self.text, range.clone(), range.clone(), kind);
        if is_folded {
            mention.name = mention.name.to_lowercase();
        }
        mention
    }

    fn heading(&mut self, row: &Row, whole: Range<usize>) {
        let Some((category, columns)) = row.cells.split_first() else { return };
        self.add(category, Kind::Atom).attribute = Some("word.cat".to_owned());
        (self.columns, self.code) = (Vec::new(), None);
        for column in columns {
            let mention = self.add(column, Kind::Attribute);
            mention.definition = Some(whole.clone());
            let name = mention.name.clone();
            self.columns.push(name);
        }
    }

    fn entry(&mut self, row: &Row, whole: Range<usize>) {
        let Some(first) = row.cells.first() else { return };
        let has_plus = row.cells.get(1).is_some_and(|cell| &self.text[cell.clone()] == "+");
        let before_values = match (&row.rules, row.cells.len().checked_sub(self.columns.len())) {
            (Some(_), Some(more @ 0..=2)) => more,
            (None, _) if has_plus => 2,
            _ => 1,
        };
        if before_values > 0 {
            self.code = Some(self.outline.mentions.len());
            self.add(first, Kind::Code).definition = Some(whole);
        } else if let Some(definition) = self.code.and_then(|code| self.outline.mentions[code].definition.as_mut()) {
            definition.end = whole.end;
        }
        for (column, cell) in row.cells[before_values..].iter().enumerate() {
            let kind = if &self.text[cell.clone()] == "nil" { Kind::Keyword } else { Kind::Atom };
            let attribute = self.columns.get(column).cloned();
            self.add(cell, kind).attribute = attribute;
        }
    }
}
