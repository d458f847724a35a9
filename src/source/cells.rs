//! The cells of a table's line, whether a person or a spreadsheet wrote it.

use std::borrow::Cow;

/// Cells are parted by tabs; failing that by semicolons, commas or spaces. Empty ones at the end are dropped.
pub fn table_cells(line: &str) -> Vec<Cow<'_, str>> {
    let parts = |&separator: &char| line.matches(separator).count() >= if separator == '\t' { 1 } else { 2 };
    let Some(separator) = ['\t', ';', ','].into_iter().find(parts) else {
        return line.split_whitespace().map(Cow::from).collect();
    };
    spreadsheet_cells(line, separator)
}

pub fn spreadsheet_cells(line: &str, separator: char) -> Vec<Cow<'_, str>> {
    let mut cells = Vec::with_capacity(3);
    let mut rest = Some(line);
    while let Some(text) = rest {
        let (cell, after) = quoted_cell(text.trim_start_matches(' '), separator).unwrap_or_else(|| {
            let (cell, after) = text.split_once(separator).map_or((text, None), |(cell, after)| (cell, Some(after)));
            (cell.trim().into(), after)
        });
        // People line up columns with several tabs.
        if separator != '\t' || !cell.is_empty() {
            cells.push(cell);
        }
        rest = after;
    }
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

/// A cell in double quotes, with `""` for a quote, and what follows its separator.
fn quoted_cell(text: &str, separator: char) -> Option<(Cow<'_, str>, Option<&str>)> {
    let inside = text.strip_prefix('"')?;
    let mut end = inside.find('"')?;
    while inside[end..].starts_with("\"\"") {
        end += 2 + inside[end + 2..].find('"')?;
    }
    let after = inside[end + 1..].trim_start_matches(' ');
    let after = if after.is_empty() { None } else { Some(after.strip_prefix(separator)?) };
    (!inside[..end].contains('\t')).then(|| (inside[..end].trim().replace("\"\"", "\"").into(), after))
}
