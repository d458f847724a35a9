//! Values that occur once in a column of the code table, and are nearly another: `mask` among many `masc`.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::{Lint, Warnings};
use crate::grammar::{Grammar, Set};
use crate::source::{Span, plural};
use crate::symbol::Symbol;
use crate::syntax::tree::Term;

/// A column with more values than this lists words, of which many are alike.
const MOST_VALUES: usize = 200;
/// So does one with more than this, if most of them occur once.
const MOST_VALUES_IF_RARE: usize = 16;
/// Shorter values differ by one letter on purpose, as `np` and `pp`, or `def` and `dem`.
const SHORTEST_FOR_ANY_EDIT: usize = 4;
const SHORTEST: usize = 3;

/// The lines on which each value of one attribute stands, in all clusters. `None` is nil.
type Column = BTreeMap<Option<Symbol>, Vec<Span>>;

pub fn check(warnings: &mut Warnings<'_>) {
    let grammar = warnings.grammar;
    // The table of a translated grammar lists its words.
    if grammar.is_declarative() {
        return;
    }
    let mut columns: BTreeMap<Symbol, Column> = BTreeMap::new();
    for line in grammar.codes.codes.iter().flat_map(|code| &code.lines) {
        for &(attribute, value) in line.features.iter().filter(|it| it.0 != Symbol::WORD_CAT && it.0 != Symbol::LEM) {
            columns.entry(attribute).or_default().entry(value).or_default().push(line.span);
        }
    }
    let in_rules = atoms_in_rules(grammar);
    for (&attribute, column) in columns.iter().filter(|(_, column)| !lists_words(column)) {
        check_column(attribute, column, &in_rules, warnings);
    }
}

fn lists_words(column: &Column) -> bool {
    let rare = column.values().filter(|lines| lines.len() == 1).count();
    column.len() > MOST_VALUES || (column.len() > MOST_VALUES_IF_RARE && 2 * rare > column.len())
}

/// A value that the rules know of is meant, however rare it is.
fn atoms_in_rules(grammar: &Grammar) -> FxHashSet<Symbol> {
    let mut atoms: FxHashSet<Symbol> = grammar.sets.iter().flat_map(Set::atoms).collect();
    for term in grammar.nodes.iter().flat_map(|node| node.expr.terms()) {
        if let Term::Atom(atom) = term {
            atoms.insert(*atom);
        }
    }
    atoms.extend(grammar.properties.keys().map(|key| key[1]));
    atoms.extend(grammar.rules.iter().map(|rule| rule.name));
    atoms.extend(grammar.sets.iter().map(|set| set.name.symbol));
    atoms.extend(grammar.costs.iter().map(|cost| cost.name.symbol));
    atoms
}

fn check_column(attribute: Symbol, column: &Column, in_rules: &FxHashSet<Symbol>, warnings: &mut Warnings<'_>) {
    let grammar = warnings.grammar;
    let text_of = |value: Option<Symbol>| value.map_or("nil".into(), |atom| grammar.name(atom));
    let is_meant = |value: Option<Symbol>| column[&value].len() > 1 || value.is_none_or(|it| in_rules.contains(&it));
    for (&value, lines) in column.iter().filter(|&(&value, _)| !is_meant(value)) {
        let text = text_of(value);
        let near = column.iter().filter(|&(&other, _)| is_meant(other) && is_slip(&text, &text_of(other)));
        let Some((&other, other_lines)) = near.max_by_key(|(_, lines)| lines.len()) else { continue };
        let (column_name, other) = (grammar.name(attribute), text_of(other));
        let message = format!("`{text}` occurs once in the column `{column_name}`, and no rule names it");
        warnings.add(Lint::RareValue, cell_in(grammar, lines[0], &text), message, |it| {
            it.note(format!("`{other}` stands on {}", plural(other_lines.len(), "line")))
                .hint(format!("did you mean `{other}`?"))
        });
    }
}

/// Whether `rare` looks like `common` mistyped, and not like its fellow in a series such as `decl1`, `decl2`.
fn is_slip(rare: &str, common: &str) -> bool {
    let without_letters = |text: &str| text.replace(char::is_alphabetic, "");
    let shorter = rare.chars().count().min(common.chars().count());
    if shorter < SHORTEST || without_letters(rare) != without_letters(common) {
        return false;
    }
    let (rare, common) = (rare.to_lowercase(), common.to_lowercase());
    let letters = |text: &str| text.chars().collect::<FxHashSet<char>>();
    match strsim::osa_distance(&rare, &common) {
        0 => true,
        // In a short value, only letters that are swapped or doubled: `urt`, `nill`.
        1 => shorter >= SHORTEST_FOR_ANY_EDIT || letters(&rare) == letters(&common),
        _ => false,
    }
}

/// The place of a value on its line, or else the whole line.
fn cell_in(grammar: &Grammar, line: Span, value: &str) -> Span {
    let text = &grammar.sources.get(line.file).text[line.range()];
    let cells = text.split('!').next().unwrap_or(text);
    let is_whole = |&start: &usize| {
        !cells[..start].ends_with(char::is_alphanumeric)
            && !cells[start + value.len()..].starts_with(char::is_alphanumeric)
    };
    match cells.rmatch_indices(value).map(|(start, _)| start).find(is_whole) {
        Some(start) => Span::new(line.file, line.range().start + start..line.range().start + start + value.len()),
        None => line,
    }
}
