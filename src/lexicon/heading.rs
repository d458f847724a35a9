//! The first row of a lexicon table, if it names the columns.

use std::borrow::Cow;

use super::features::{Features, is_empty_cell};
use crate::source::{plural, positional_cells, table_cells};

#[derive(PartialEq)]
enum Column {
    Form,
    Lemma,
    Codes,
    /// It holds `name=value`s.
    Features,
    Attribute(String),
    Comment,
}

/// The cells of a row, by what they mean.
#[derive(Default)]
pub struct RowCells<'a> {
    pub form: Cow<'a, str>,
    pub lemma: Cow<'a, str>,
    pub codes: Cow<'a, str>,
    pub features: Features,
}

pub struct Heading {
    columns: Vec<Column>,
    /// `None` if spaces or several tabs line the columns up, so that no cell can be empty.
    separator: Option<char>,
}

impl Column {
    fn named(name: &str) -> Column {
        match name.to_lowercase().as_str() {
            "form" => Column::Form,
            "lemma" => Column::Lemma,
            "code" | "codes" => Column::Codes,
            "features" | "feats" => Column::Features,
            "" | "comment" | "comments" | "note" | "notes" | "remark" | "remarks" => Column::Comment,
            other if other.starts_with('#') => Column::Comment,
            _ => Column::Attribute(name.replace([' ', '='], "_")),
        }
    }
}

impl Heading {
    /// `None` unless it names a form and a lemma.
    pub fn parse(line: &str) -> Option<Result<Heading, String>> {
        let is_lined_up = line.trim().contains("\t\t");
        let separator = ['\t', ';', ','].into_iter().find(|&it| line.contains(it)).filter(|_| !is_lined_up);
        let names = cells(line, separator);
        let mut columns: Vec<Column> = names.iter().map(|name| Column::named(name)).collect();
        if !columns.contains(&Column::Form) || !columns.contains(&Column::Lemma) {
            return None;
        }
        // Of three columns, the third has the codes whatever it is called.
        if names.iter().filter(|name| !name.is_empty()).count() == 3 {
            let is_third = |at: &usize| !names[*at].is_empty() && !matches!(columns[*at], Column::Form | Column::Lemma);
            (0..names.len()).find(is_third).into_iter().for_each(|third| columns[third] = Column::Codes);
        }
        let is_repeated = |at: &usize| columns[*at] != Column::Comment && columns[..*at].contains(&columns[*at]);
        Some(match (0..columns.len()).find(is_repeated) {
            Some(at) => Err(format!("this header has the column `{}` twice", names[at])),
            None if !columns.contains(&Column::Codes) => Err("this header has no column `code`".to_owned()),
            None => Ok(Heading { columns, separator }),
        })
    }

    /// Whether its rows are those of a table without a header.
    pub fn is_plain(&self) -> bool {
        self.columns == [Column::Form, Column::Lemma, Column::Codes]
    }

    /// The first cell of a line, which tells a comment or a directive.
    pub fn first_cell<'a>(&self, line: &'a str) -> Cow<'a, str> {
        cells(line, self.separator).into_iter().next().unwrap_or_default()
    }

    pub fn row<'a>(&self, line: &'a str) -> Result<RowCells<'a>, String> {
        let opens_quote = |cell: &str| cell.len() > 1 && cell.starts_with('"');
        if line.matches('"').count() % 2 == 1 && line.split(self.separator.unwrap_or('\t')).any(opens_quote) {
            return Err("a cell in quotes does not end on this line; take its line break out".to_owned());
        }
        let (cells, columns) = (cells(line, self.separator), self.columns.len());
        let lacks_cells =
            self.separator.is_none() && self.columns.iter().skip(cells.len()).any(|it| *it != Column::Comment);
        if cells.len() > columns || lacks_cells {
            let advice = if lacks_cells { "; write `-` for an empty one" } else { "" };
            return Err(format!(
                "the header has {columns} columns, but this row has {}{advice}",
                plural(cells.len(), "cell")
            ));
        }
        let mut row = RowCells::default();
        for (column, cell) in self.columns.iter().zip(cells) {
            match column {
                Column::Form => row.form = cell,
                Column::Lemma => row.lemma = cell,
                Column::Codes => row.codes = cell,
                Column::Features => row.features.add_pairs(&cell)?,
                Column::Attribute(name) if !is_empty_cell(&cell) => row.features.add(name, &cell)?,
                Column::Attribute(_) | Column::Comment => {}
            }
        }
        match [("form", &row.form), ("lemma", &row.lemma), ("code", &row.codes)]
            .iter()
            .find(|(_, cell)| cell.is_empty())
        {
            Some((name, _)) => Err(format!("this row has no {name}")),
            None => Ok(row),
        }
    }
}

fn cells(line: &str, separator: Option<char>) -> Vec<Cow<'_, str>> {
    separator.map_or_else(|| table_cells(line), |separator| positional_cells(line, separator))
}
