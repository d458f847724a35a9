//! Writes values in NLTK's syntax.

use super::strings::{literal, string_of};
use super::{Datum, FALSE, NAME, SLASH, TRUE, is_word, write_logic};
use crate::sorting::Sorting;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// It is read back as the same value, by NLTK too.
    Exact,
    /// As NLTK shows it: an item of a sequence has no quotes and no angle brackets.
    Shown,
}

impl Datum {
    pub fn text(&self, style: Style) -> String {
        let mut out = String::new();
        self.write(&mut out, style);
        out
    }

    /// For people: a term without its angle brackets, and a tuple of words as those words.
    pub fn meaning(&self) -> String {
        let mut out = String::new();
        match self {
            Datum::Sequence { is_set: false, is_joined: false, items }
                if !items.is_empty() && items.iter().all(|item| matches!(item, Datum::Atom(_))) =>
            {
                out = items.iter().map(Datum::meaning).filter(|it| !it.is_empty()).collect::<Vec<_>>().join(" ");
            }
            _ => self.write_item(&mut out, Style::Shown),
        }
        out
    }

    fn write(&self, out: &mut String, style: Style) {
        match self {
            Datum::Atom(atom) if atom == TRUE => out.push_str("True"),
            Datum::Atom(atom) if atom == FALSE => out.push_str("False"),
            Datum::Atom(atom) => out.push_str(&string_of(atom).map_or(atom.clone(), |text| literal(&text))),
            Datum::Variable(name) => out.push_str(name),
            Datum::Features(features) => write_features(out, features, style),
            Datum::List(items) => write_list(out, ["[", ", ", "]"], items, |out, item| item.write(out, style)),
            Datum::Tagged(tag, value) => {
                out.extend(["(", tag, ")"]);
                value.write(out, style);
            }
            Datum::Again(tag) => out.extend(["->(", tag, ")"]),
            Datum::Logic(formula) => {
                out.push('<');
                write_logic::write(out, formula);
                out.push('>');
            }
            Datum::Sequence { is_set: true, items, .. } if items.is_empty() => out.push_str("{/}"),
            Datum::Sequence { is_set, is_joined, items } => {
                let between = if *is_joined { "+" } else { ", " };
                let signs = if *is_set { ["{", between, "}"] } else { ["(", between, ")"] };
                write_list(out, signs, items, |out, item| item.write_item(out, style));
            }
        }
    }

    fn write_item(&self, out: &mut String, style: Style) {
        match (self, style) {
            (Datum::Logic(formula), Style::Shown) => write_logic::write(out, formula),
            (Datum::Atom(atom), Style::Shown) => out.push_str(&string_of(atom).unwrap_or_else(|| self.text(style))),
            _ => self.write(out, style),
        }
    }
}

fn write_list<T>(
    out: &mut String,
    [opening, between, closing]: [&str; 3],
    items: &[T],
    write: impl Fn(&mut String, &T),
) {
    out.push_str(opening);
    for (index, item) in items.iter().enumerate() {
        out.push_str(if index > 0 { between } else { "" });
        write(out, item);
    }
    out.push_str(closing);
}

/// A name that can stand before the bracket.
fn prefix(value: &Datum) -> Option<String> {
    match value {
        Datum::Variable(name) => Some(name.clone()).filter(|name| name.starts_with('?')),
        Datum::Atom(atom) => {
            string_of(atom).filter(|it| !it.is_empty() && it.chars().all(|it| is_word(it) || it == '-'))
        }
        _ => None,
    }
}

fn write_features(out: &mut String, features: &[(String, Datum)], style: Style) {
    let (mut inside, mut slash) = (Vec::new(), None);
    for (name, value) in features {
        match (name.as_str(), value) {
            (NAME, _) => match prefix(value) {
                Some(prefix) => out.push_str(&prefix),
                None => inside.push(("*type*", value)),
            },
            (SLASH, Datum::Atom(atom)) if atom == FALSE => {}
            (SLASH, Datum::Atom(_) | Datum::Again(_)) => inside.push(("*slash*", value)),
            (SLASH, _) => slash = Some(value),
            (name, _) => inside.push((name, value)),
        }
    }
    inside.order_by_key(|(name, _)| *name);
    write_list(out, ["[", ", ", "]"], &inside, |out, &(name, value)| match value {
        Datum::Atom(sign) if sign == TRUE || sign == FALSE => out.extend([sign, name]),
        _ => {
            out.extend([name, if matches!(value, Datum::Again(_)) { "" } else { "=" }]);
            value.write(out, style);
        }
    });
    if let Some(slash) = slash {
        out.push('/');
        slash.write(out, style);
    }
}
