//! A word list as its tables gave it. Tables are read at each start, so they are indexed and not compiled.

use std::cmp::Ordering;
use std::hash::BuildHasher;
use std::sync::OnceLock;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

use super::Inflection;
use super::rows::{Row, Rows};
use super::word_list::inflection;

/// The end of a chain of rows.
const NO_ROW: usize = usize::MAX;

pub struct Listed {
    pub rows: Rows,
    /// The first row of each form.
    firsts: HashTable<usize>,
    /// For each row, the next one of its form.
    next: Vec<usize>,
    /// Only suggestions need these.
    by_lemma: OnceLock<Vec<String>>,
}

impl Listed {
    pub fn new(rows: Rows) -> Listed {
        let all = rows.all();
        let form = |row: usize| rows.bytes(&all[row].form);
        let hash = |&row: &usize| FxBuildHasher.hash_one(form(row));
        let (mut firsts, mut next) = (HashTable::with_capacity(all.len()), vec![NO_ROW; all.len()]);
        for row in 0..all.len() {
            // The codes of one line share their form, which need not be looked up again.
            if row > 0 && all[row].form == all[row - 1].form {
                next[row] = std::mem::replace(&mut next[row - 1], row);
                continue;
            }
            match firsts.entry(FxBuildHasher.hash_one(form(row)), |&first| form(first) == form(row), hash) {
                Entry::Occupied(mut first) => next[row] = std::mem::replace(first.get_mut(), row),
                Entry::Vacant(first) => drop(first.insert(row)),
            }
        }
        let mut of_form = Vec::new();
        for first in &mut firsts {
            let analyses = || chain(&next, *first).filter(|&row| all[row].code.is_analysis());
            if next[*first] == NO_ROW || analyses().nth(1).is_none() {
                continue;
            }
            of_form.clear();
            of_form.extend(chain(&next, *first));
            of_form.sort_unstable_by(|&one, &other| compare(&rows, &all[one], &all[other]));
            *first = NO_ROW;
            for &row in of_form.iter().rev() {
                next[row] = std::mem::replace(first, row);
            }
        }
        Listed { rows, firsts, next, by_lemma: OnceLock::new() }
    }

    /// Each is a lemma and a code. A row that is repeated comes again.
    pub fn analyses(&self, form: &str) -> impl Iterator<Item = (&str, &str)> {
        let (rows, form) = (&self.rows, form.as_bytes());
        let first = self.firsts.find(FxBuildHasher.hash_one(form), |&row| rows.bytes(&rows.all()[row].form) == form);
        let found = chain(&self.next, first.copied().unwrap_or(NO_ROW)).map(|row| &rows.all()[row]);
        found.map(|row| (rows.text(&row.lemma), &*rows.code(row.code).name))
    }

    /// In no order.
    pub fn forms(&self) -> Vec<String> {
        self.firsts.iter().map(|&row| self.rows.text(&self.rows.all()[row].form).to_owned()).collect()
    }

    pub fn forms_of(&self, lemma: &str) -> Vec<Inflection> {
        let (lines, prefix) = (self.by_lemma.get_or_init(|| self.rows.lines_by_lemma()), format!("{lemma}\t"));
        let from_first = &lines[lines.partition_point(|line| *line < prefix)..];
        from_first.iter().map_while(|line| Some(inflection(lemma, line.strip_prefix(&prefix)?))).collect()
    }
}

fn chain(next: &[usize], mut row: usize) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || next.get(row).map(|&next| std::mem::replace(&mut row, next)))
}

/// Puts the analyses of one form in the order that a compiled list has. The place of a mark does not matter.
fn compare(rows: &Rows, one: &Row, other: &Row) -> Ordering {
    if !one.code.is_analysis() || !other.code.is_analysis() {
        one.code.is_analysis().cmp(&other.code.is_analysis())
    } else if rows.bytes(&one.lemma) == rows.bytes(&other.lemma) {
        rows.code(one.code).name.cmp(&rows.code(other.code).name)
    } else {
        rows.line(&one.form, &one.lemma, one.code).cmp(&rows.line(&other.form, &other.lemma, other.code))
    }
}
