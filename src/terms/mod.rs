//! The values of NLTK's feature grammars: their syntax, and lambda terms, tuples and sets with their reduction.
//!
//! To the engine, a term without variables is an atom: its text, written the same way for all terms that are equal.
//! One with variables is a structure, with that text under [`KIND`] and each variable under its name.

mod logic;
mod read;
mod read_logic;
mod reduce;
mod strings;
mod write;
mod write_logic;

use logic::Formula;

use crate::sorting::Sorting;
pub use read::{DISCOURSE_STRUCTURES, Fault, Reader, is_word};
pub use reduce::{Extractor, reduce};
pub use strings::string_of;
pub use write::Style;

/// The attribute that holds a category's name.
pub const NAME: &str = "phr.cat";
/// The attribute of a slashed category's gap.
pub const SLASH: &str = "phr.slash";
/// Keeps a list, a term and plain features from unifying with each other.
pub const KIND: &str = "phr.kind";
pub const PLAIN_KIND: &str = "features";
pub const LIST_KIND: &str = "list.";
/// Tells where a term with variables was built, since two such terms are never equal.
pub const ORIGIN: &str = "phr.origin";
pub const TRUE: &str = "+";
pub const FALSE: &str = "-";

/// The most that a value may nest, and the most parts that a term may have.
const DEEPEST: usize = 400;
const LARGEST: usize = 100_000;

/// Why a term has no value.
#[derive(Clone, Debug, PartialEq)]
pub enum Trouble {
    Endless,
    TooLarge,
    /// What stood for a variable of a lambda term.
    NoTerm(String),
    Malformed(String),
}

impl std::fmt::Display for Trouble {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Trouble::Endless => {
                write!(out, "a lambda term does not reduce within the limit of {} steps", logic::MOST_STEPS)
            }
            Trouble::TooLarge => write!(out, "a value passes the limit of {LARGEST} parts or {DEEPEST} levels"),
            Trouble::NoTerm(value) => {
                write!(out, "`{value}` stands for a variable of a lambda term, but is not in `<...>`")
            }
            Trouble::Malformed(text) => write!(out, "`{text}` is no term"),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    /// A string, a number or a truth value, as the engine has it.
    Atom(String),
    /// With its `?`.
    Variable(String),
    Features(Vec<(String, Datum)>),
    List(Vec<Datum>),
    /// `(1)[...]` and `->(1)`.
    Tagged(String, Box<Datum>),
    Again(String),
    Logic(Formula),
    /// A tuple or a set. A joined one has `+` between its items.
    Sequence {
        is_set: bool,
        is_joined: bool,
        items: Vec<Datum>,
    },
}

/// A term as the engine holds it.
pub struct Template {
    pub text: String,
    /// For each variable, its name in the text and its old one.
    pub holes: Vec<(String, String)>,
}

impl Datum {
    fn parts_mut(&mut self) -> Box<dyn Iterator<Item = &mut Datum> + '_> {
        match self {
            Datum::Features(features) => Box::new(features.iter_mut().map(|(_, value)| value)),
            Datum::List(items) | Datum::Sequence { items, .. } => Box::new(items.iter_mut()),
            Datum::Tagged(_, value) => Box::new(std::iter::once(&mut **value)),
            _ => Box::new(std::iter::empty()),
        }
    }

    /// Visits the variables from left to right. In a lambda term, each free one counts.
    fn each_variable(&mut self, visit: &mut impl FnMut(&mut String)) {
        match self {
            Datum::Variable(name) => visit(name),
            Datum::Logic(formula) => formula.each_variable(visit),
            _ => self.parts_mut().for_each(|part| part.each_variable(visit)),
        }
    }

    /// Puts `value_of` in for each variable, reduces lambda terms, and joins what `+` can join by now.
    fn fill(&mut self, value_of: &mut impl FnMut(&str) -> Result<Datum, Trouble>) -> Result<(), Trouble> {
        match self {
            Datum::Variable(name) => *self = value_of(name)?,
            Datum::Logic(formula) => {
                let filled = formula.filled(&mut |name| match value_of(name)? {
                    Datum::Logic(own) => Ok(own),
                    Datum::Variable(own) => Ok(Formula::Variable(own)),
                    other => Err(Trouble::NoTerm(other.text(Style::Exact))),
                })?;
                *formula = filled.reduced()?;
            }
            _ => {
                self.parts_mut().try_for_each(|part| part.fill(value_of))?;
                self.settle_sequence();
            }
        }
        Ok(())
    }

    fn settle_sequence(&mut self) {
        let Datum::Sequence { is_set, is_joined, items } = self else { return };
        let splice = |items: &mut Vec<Datum>, joined: bool| {
            let own_items = |item| match item {
                Datum::Sequence { is_set: set, is_joined, items } if set == *is_set && is_joined == joined => items,
                other => vec![other],
            };
            *items = std::mem::take(items).into_iter().flat_map(own_items).collect();
        };
        if *is_joined {
            splice(items, true);
            if !items.iter().any(|item| matches!(item, Datum::Variable(_))) {
                splice(items, false);
                *is_joined = false;
            } else if items.len() == 1 {
                return *self = items.remove(0);
            }
        }
        if *is_set {
            items.order_by_cached_key(|item| item.text(Style::Exact));
            // A union of one item would lose its `+` when it is written.
            if !*is_joined {
                items.dedup_by_key(|item| item.text(Style::Exact));
            }
        }
    }

    /// Reduced as far as it can be with its variables open.
    pub fn simplified(&self) -> Result<Datum, Trouble> {
        let mut own = self.clone();
        own.fill(&mut |name| Ok(Datum::Variable(name.to_owned()))).map(|()| own)
    }

    /// Its `?` and `@` variables are numbered, so that equal terms have one text.
    pub fn into_template(mut self) -> Template {
        let mut holes: Vec<(String, String)> = Vec::new();
        self.each_variable(&mut |name| {
            let known = holes.iter().position(|(_, old)| old == name).unwrap_or_else(|| {
                let new = name_like(name, holes.len() + 1, |it| holes.iter().any(|(own, _)| own == it));
                holes.push((new, name.clone()));
                holes.len() - 1
            });
            *name = holes[known].0.clone();
        });
        Template { text: self.text(Style::Exact), holes }
    }
}

/// `?x2` for `?subj`, and `@x2` for `@y`. A free `j` is often meant as a constant, so it stays if it can, or else is `j2`.
fn name_like(name: &str, number: usize, is_taken: impl Fn(&str) -> bool) -> String {
    match name.chars().next() {
        Some(sign @ ('?' | '@')) => (number..)
            .map(|number| format!("{sign}x{number}"))
            .find(|it| !is_taken(it))
            .expect("there is no end to them"),
        _ => {
            let letter = name.trim_end_matches(|it: char| it.is_ascii_digit());
            let mut names =
                std::iter::once(name.to_owned()).chain((2..).map(|number: usize| format!("{letter}{number}")));
            names.find(|it| !is_taken(it)).expect("there is no end to them")
        }
    }
}

/// Whether an atom is the text of a lambda term, a tuple or a set.
pub fn is_term(atom: &str) -> bool {
    atom.starts_with(['<', '(', '{'])
}
