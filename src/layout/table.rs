//! Aligns the columns of each cluster of a code table.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::width;
use crate::grammar::CodeTable;
use crate::source::{Diagnostic, Error, FileId, Source};
use crate::syntax::code_table::{Line, lines, without_spreadsheet_marks};
use crate::syntax::rule_file::Parsed;

/// A wider cell is an exception, which should not push its whole column aside.
const WIDEST_ALIGNED: usize = 32;

#[derive(Default)]
struct Row<'a> {
    /// The code or the category, the values, and the rules. A comment alone, or an empty line, has none.
    cells: Vec<String>,
    comment: &'a str,
}

pub fn format(source: &Source) -> Result<String, Error> {
    if without_spreadsheet_marks(source.clone()).text != source.text {
        let message = format!("{} has a spreadsheet's commas, semicolons or quotes, and is left as it is", source.name);
        return Err(Diagnostic::error(message).hint("save it with tabs to have it aligned").into());
    }
    let mut parsed = Parsed::default();
    CodeTable::read(source, FileId::default(), &FxHashMap::default(), false, &mut parsed);
    Error::check(parsed.errors)?;
    let mut entries = lines(source).flatten().peekable();
    let (mut out, mut cluster, mut columns) = (String::new(), Vec::new(), 0);
    for (offset, text) in source.lines() {
        let Some((line, range)) = entries.next_if(|(_, range)| range.start < offset + text.len()) else {
            cluster.push(Row { comment: text.trim(), ..Row::default() });
            continue;
        };
        if let Line::Cluster { columns: names, .. } = &line {
            write_cluster(&mut out, &std::mem::take(&mut cluster));
            columns = names.len();
        }
        let comment = source.text[range.end..offset + text.len()].trim();
        cluster.push(Row { cells: cells(&source.text, line, columns), comment });
    }
    write_cluster(&mut out, &cluster);
    out.truncate(out.len() - usize::from(out.ends_with("\n\n")));
    Ok(out)
}

fn cells(text: &str, line: Line, columns: usize) -> Vec<String> {
    let texts = |ranges: &[Range<usize>]| ranges.iter().map(|it| text[it.clone()].to_owned()).collect::<Vec<_>>();
    match line {
        Line::Cluster { category, columns } => [vec![format!(":{}", &text[category])], texts(&columns)].concat(),
        Line::Row { cells, rules: None } => vec![texts(&cells).join(" ")],
        Line::Row { cells, rules: Some(rules) } => {
            let (code, values) = cells.split_at(cells.len() - columns);
            [vec![texts(code).join(" ")], texts(values), vec![format!("!{}", texts(&rules).join(", "))]].concat()
        }
    }
}

fn write_cluster(out: &mut String, rows: &[Row<'_>]) {
    let mut widths: Vec<usize> = Vec::new();
    for row in rows {
        widths.resize(widths.len().max(row.cells.len()), 0);
        for (widest, cell) in widths.iter_mut().zip(&row.cells).filter(|(_, it)| width(it) <= WIDEST_ALIGNED) {
            *widest = width(cell).max(*widest);
        }
    }
    let aligned = |row: &Row<'_>| {
        let gap =
            |at: usize| if at + 1 < row.cells.len() { widths[at].saturating_sub(width(&row.cells[at])) + 1 } else { 0 };
        (0..row.cells.len()).map(|at| row.cells[at].clone() + &" ".repeat(gap(at))).collect::<String>()
    };
    let commented = rows.iter().filter(|row| !row.comment.is_empty());
    let comment_column = commented.map(|row| width(&aligned(row))).max().unwrap_or(0) + 2;
    for row in rows {
        let mut line = aligned(row);
        if !line.is_empty() && !row.comment.is_empty() {
            line += &" ".repeat(comment_column - width(&line));
        }
        line += row.comment;
        if !line.is_empty() || !(out.is_empty() || out.ends_with("\n\n")) {
            out.extend([&line, "\n"]);
        }
    }
}
