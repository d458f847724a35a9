//! The cells of a table's line, whether a person or a spreadsheet wrote it.

use std::borrow::Cow;

use super::scan::{find_ascii, trim};

/// Cells are parted by tabs; failing that by semicolons, commas or spaces. Empty ones at the end are dropped.
pub fn table_cells(line: &str) -> Vec<Cow<'_, str>> {
    if find_ascii(line, b'\t').is_some() {
        return spreadsheet_cells(line, '\t');
    }
    if let Some(cells) = [';', ',', ' '].into_iter().find_map(|separator| all_quoted_cells(line.trim(), separator)) {
        return cells;
    }
    let words: Vec<&str> = line.split_whitespace().collect();
    let separates = |&separator: &char| line.matches(separator).count() >= 2 && !is_in_words(separator, &words);
    match [';', ','].into_iter().find(separates) {
        Some(separator) => spreadsheet_cells(line, separator),
        None => words.into_iter().map(Cow::from).collect(),
    }
}

/// The cells of the commonest line of all, which has three, with single tabs and no quotes. `None` for any other.
#[inline]
pub fn three_plain_cells(line: &str) -> Option<[&str; 3]> {
    let (first, rest) = split_at_tab(line)?;
    let (second, third) = split_at_tab(rest)?;
    let cells = [trim(first), trim(second), trim(third)];
    let is_plain = |cell: &&str| !matches!(cell.as_bytes(), [] | [b'"', ..]);
    (cells.iter().all(is_plain) && split_at_tab(third).is_none()).then_some(cells)
}

#[inline(always)]
fn split_at_tab(text: &str) -> Option<(&str, &str)> {
    find_ascii(text, b'\t').map(|tab| (&text[..tab], &text[tab + 1..]))
}

/// Whether `mark` belongs to the words of a row of three, as in `1,5 1,5 NUM` and `, , COMMA`.
fn is_in_words(mark: char, words: &[&str]) -> bool {
    let is_decimal =
        |word: &str| word.split(mark).all(|part| !part.is_empty() && part.bytes().all(|it| it.is_ascii_digit()));
    let is_whole = |word: &str| !word.contains(mark) || is_decimal(word);
    match *words {
        // `bil, bil, NUSI` has its first two words alike too.
        [form, lemma, code] if form == lemma => !code.contains(mark) && (form.len() == 1 || !form.ends_with(mark)),
        [form, lemma, code] => is_whole(form) && is_whole(lemma) && !code.contains(mark),
        _ => false,
    }
}

/// The cells of a line, if each has quotes or is empty.
fn all_quoted_cells(line: &str, separator: char) -> Option<Vec<Cow<'_, str>>> {
    let mut cells = Vec::new();
    let mut rest = Some(line);
    while let Some(text) = rest.filter(|text| text.contains(|c| c != separator)) {
        let (cell, after) = quoted_cell(text.trim_start_matches(' '), separator)?;
        cells.push(cell);
        rest = after;
    }
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    Some(cells)
}

/// `separator` is in ASCII. People line up columns with several tabs, so between tabs no cell is empty.
pub fn spreadsheet_cells(line: &str, separator: char) -> Vec<Cow<'_, str>> {
    let mut cells = positional_cells(line, separator);
    cells.retain(|cell| separator != '\t' || !cell.is_empty());
    cells
}

/// The same, but only the empty cells at the end are dropped.
pub fn positional_cells(line: &str, separator: char) -> Vec<Cow<'_, str>> {
    let mut cells = Vec::with_capacity(3);
    let mut rest = Some(line);
    while let Some(text) = rest {
        let end = find_ascii(text, separator as u8);
        let plain = trim(&text[..end.unwrap_or(text.len())]);
        let quoted = if plain.starts_with('"') { quoted_cell(text.trim_start_matches(' '), separator) } else { None };
        let (cell, after) = quoted.unwrap_or_else(|| (plain.into(), end.map(|end| &text[end + 1..])));
        cells.push(cell);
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
    let after = inside[end + 1..].trim_start_matches(|c| c == ' ' && separator != ' ');
    let after = if after.is_empty() { None } else { Some(after.strip_prefix(separator)?) };
    (!inside[..end].contains('\t')).then(|| (inside[..end].trim().replace("\"\"", "\"").into(), after))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_plain_cells_are_those_of_the_general_reader() {
        let pieces = ["", "på", " a b ", "\u{a0}", "\"a\"", " \"a", "\t", "a\tb"];
        let mut plain = 0;
        for first in pieces {
            for line in pieces.iter().flat_map(|second| pieces.map(|third| [first, second, third].join("\t"))) {
                if let Some(cells) = three_plain_cells(&line) {
                    assert_eq!(table_cells(&line), cells, "{line:?}");
                    plain += 1;
                }
            }
        }
        assert!(plain >= 8);
    }
}
