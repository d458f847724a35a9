//! From the categories of a feature grammar to equations, which unify as NLTK's structures do.

use rustc_hash::FxHashMap;

use super::{Draft, Equation, Setting};
use crate::source::Source;
use crate::terms::{Datum, FALSE, KIND, LIST_KIND, NAME, ORIGIN, PLAIN_KIND, SLASH, TRUE, string_of};

pub const IMPLICIT_START: &str = "a parse must unify with this mother, features and all";

/// Each with its place in its rule.
pub type Categories = Vec<(usize, Datum)>;

fn untagged(datum: &Datum) -> &Datum {
    if let Datum::Tagged(_, inner) = datum { inner } else { datum }
}

pub fn name_of(category: &Datum) -> Option<String> {
    let Datum::Features(features) = untagged(category) else { return None };
    features.iter().find_map(|(name, value)| match value {
        Datum::Atom(atom) if name == NAME => string_of(atom),
        _ => None,
    })
}

/// Visits it and all inside it, but not what a tuple or a set holds.
fn walk<'a>(datum: &'a Datum, depth: usize, visit: &mut impl FnMut(&'a Datum, usize)) {
    visit(datum, depth);
    match datum {
        Datum::Features(features) => features.iter().for_each(|(_, value)| walk(value, depth + 1, visit)),
        Datum::List(items) => items.iter().for_each(|item| walk(item, depth + 1, visit)),
        Datum::Tagged(_, inner) => walk(inner, depth, visit),
        _ => {}
    }
}

fn has_tag_in_sequence(datum: &Datum) -> bool {
    let Datum::Sequence { items, .. } = datum else { return false };
    let mut found = false;
    let mut look =
        |own: &Datum, _| found |= matches!(own, Datum::Tagged(..) | Datum::Again(_)) || has_tag_in_sequence(own);
    items.iter().for_each(|item| walk(item, 0, &mut look));
    found
}

pub fn check_tags(category: &Datum) -> Result<(), String> {
    let (mut bound, mut used, mut is_in_sequence) = (Vec::new(), Vec::new(), false);
    walk(category, 0, &mut |datum, _| match datum {
        Datum::Tagged(tag, _) => bound.push(tag),
        Datum::Again(tag) => used.push(tag),
        _ => is_in_sequence |= has_tag_in_sequence(datum),
    });
    match used.into_iter().find(|tag| !bound.contains(tag)) {
        _ if is_in_sequence => Err("a tag inside a tuple or a set is not supported".to_owned()),
        Some(tag) => Err(format!("the tag `({tag})` is never bound in this category")),
        None => Ok(()),
    }
}

/// What the grammar uses. Marks are added only where it needs them, so that simple grammars have simple charts.
#[derive(Clone, Copy, Default)]
struct Needs {
    /// In NLTK, a structure without a slash does not unify with one that has one.
    slashes: bool,
    inner_slashes: bool,
    /// Lists, terms or empty structures, which plain features must be told from.
    kinds: bool,
}

impl Needs {
    fn note(&mut self, datum: &Datum, depth: usize) {
        match datum {
            Datum::Features(features) if features.iter().any(|(name, _)| name == SLASH) => {
                (self.slashes, self.inner_slashes) = (true, self.inner_slashes || depth > 0);
            }
            Datum::Features(features) => self.kinds |= features.is_empty(),
            Datum::List(_) | Datum::Logic(_) | Datum::Sequence { .. } => self.kinds = true,
            _ => {}
        }
    }
}

/// Gives each rule and the start symbol their equations. Without `% start`, that is the first mother.
pub fn add(source: &Source, rules: Vec<Categories>, start: Option<Datum>, draft: &mut Draft) {
    let Some(first) = rules.first() else { return };
    let (is_implicit, start) = (start.is_none(), start.unwrap_or_else(|| first[0].1.clone()));
    let mut needs = Needs::default();
    for category in rules.iter().flatten().map(|(_, category)| category).chain([&start]) {
        walk(category, 0, &mut |datum, depth| needs.note(datum, depth));
    }
    for (rule, categories) in draft.rules.iter_mut().zip(rules) {
        rule.equations = equations_of(categories, needs);
    }
    draft.start_equations = equations_of(vec![(1, start)], needs);
    if is_implicit && draft.start_equations.iter().any(is_demand) {
        let warning = source.error(draft.rules[0].origin.clone(), IMPLICIT_START);
        draft.warnings.push(warning.into_warning().hint("it is the start symbol, since no `% start` names another"));
    }
    let patterns = draft.rules.iter().filter(|rule| rule.equations.iter().any(is_open_pattern));
    let in_start = draft.rules.first().filter(|_| draft.start_equations.iter().any(is_open_pattern));
    let places =
        patterns.map(|rule| ("a daughter of this rule", rule)).chain(in_start.map(|it| ("the start symbol", it)));
    for (place, rule) in places {
        let message =
            format!("{place} has a variable inside a term, a tuple or a set, so no phrase with a value there fits it");
        let hint = "match with a plain variable, as in `SEM=?s`, and name the start symbol with `% start`";
        draft.warnings.push(source.error(rule.origin.clone(), message).into_warning().hint(hint));
    }
    let all = draft.rules.iter_mut().map(|rule| &mut rule.equations).chain([&mut draft.start_equations]);
    equate_truth_values(all.collect());
}

/// Whether it asks for a value that the grammar wrote, and not for one of our marks.
pub fn is_demand(equation: &Equation) -> bool {
    matches!(&equation.value, Setting::Atom(atom) if atom != PLAIN_KIND && equation.path != [SLASH])
}

fn is_open_pattern(equation: &Equation) -> bool {
    equation.path.last().is_some_and(|name| name == ORIGIN)
}

struct Writer {
    needs: Needs,
    place: usize,
    path: Vec<String>,
    equations: Vec<Equation>,
    /// They come last.
    unslashed: Vec<Equation>,
}

fn equations_of(categories: Categories, needs: Needs) -> Vec<Equation> {
    let mut writer = Writer { needs, place: 0, path: Vec::new(), equations: Vec::new(), unslashed: Vec::new() };
    for (place, category) in categories {
        writer.place = place;
        writer.value(category);
    }
    writer.equations.append(&mut writer.unslashed);
    writer.equations
}

impl Writer {
    fn equation(&self, last: Option<String>, value: Setting) -> Equation {
        let mut path = Vec::with_capacity(self.path.len() + 1);
        path.extend_from_slice(&self.path);
        path.extend(last);
        Equation { place: self.place, path, value }
    }

    fn set(&mut self, last: Option<&str>, value: Setting) {
        self.equations.push(self.equation(last.map(str::to_owned), value));
    }

    fn under(&mut self, name: String, value: Datum) {
        match value {
            Datum::Atom(atom) => self.equations.push(self.equation(Some(name), Setting::Atom(atom))),
            Datum::Variable(own) => self.equations.push(self.equation(Some(name), Setting::variable(&own))),
            _ => {
                self.path.push(name);
                self.value(value);
                self.path.pop();
            }
        }
    }

    fn value(&mut self, datum: Datum) {
        match datum {
            Datum::Atom(atom) => self.set(None, Setting::Atom(atom)),
            Datum::Variable(name) => self.set(None, Setting::variable(&name)),
            Datum::Again(tag) => self.set(None, Setting::tag(self.place, &tag)),
            Datum::Tagged(tag, inner) => {
                self.set(None, Setting::tag(self.place, &tag));
                self.value(*inner);
            }
            Datum::Features(features) => self.features(features),
            Datum::List(items) => {
                self.set(Some(KIND), Setting::Atom(format!("{LIST_KIND}{}", items.len())));
                (1..).zip(items).for_each(|(number, item): (usize, _)| self.under(number.to_string(), item));
            }
            Datum::Logic(_) | Datum::Sequence { .. } => self.term(datum),
        }
    }

    fn features(&mut self, features: Vec<(String, Datum)>) {
        let has = |wanted: &str| features.iter().any(|(name, _)| name == wanted);
        if !has(SLASH) && (self.needs.inner_slashes || (self.needs.slashes && has(NAME))) {
            self.unslashed.push(self.equation(Some(SLASH.to_owned()), Setting::Atom(FALSE.to_owned())));
        }
        let is_inner = !self.path.is_empty();
        if self.needs.kinds && is_inner {
            self.set(Some(KIND), Setting::Atom(PLAIN_KIND.to_owned()));
        }
        self.equations.reserve(features.len());
        // A category's own name is its symbol.
        features
            .into_iter()
            .filter(|(name, _)| is_inner || name != NAME)
            .for_each(|(name, value)| self.under(name, value));
    }

    /// One that does not reduce is left to the parse that needs it, which then meets the limit.
    fn term(&mut self, term: Datum) {
        let (template, is_reduced) = match term.simplified() {
            Ok(Datum::Variable(name)) => return self.set(None, Setting::variable(&name)),
            Ok(reduced) => (reduced.into_template(), true),
            Err(_) => (term.into_template(), false),
        };
        if is_reduced && template.holes.is_empty() {
            return self.set(None, Setting::Atom(template.text));
        }
        self.set(Some(KIND), Setting::Atom(template.text));
        // NLTK compares a daughter's term before it fills the variables in, so that matches no other term.
        if self.place > 0 {
            self.set(Some(ORIGIN), Setting::Atom("pattern".to_owned()));
        }
        template.holes.iter().for_each(|(hole, name)| self.set(Some(hole), Setting::variable(name)));
    }
}

/// In Python, 1 is true and 0 is false. They become signs under each feature whose values can meet a sign.
fn equate_truth_values(mut rules: Vec<&mut Vec<Equation>>) {
    let mut classes: FxHashMap<&str, usize> = FxHashMap::default();
    let (mut links, mut has_signs) = (Vec::new(), Vec::new());
    for equations in &rules {
        let mut variables: Vec<(&str, usize)> = Vec::new();
        for equation in equations.iter() {
            let next = classes.len();
            let class = *classes.entry(equation.path.last().map_or("", String::as_str)).or_insert(next);
            has_signs.resize(classes.len(), false);
            match &equation.value {
                Setting::Atom(atom) => has_signs[class] |= atom == TRUE || atom == FALSE,
                Setting::Variable(name) => match variables.iter().find(|(own, _)| own == name) {
                    Some(&(_, other)) => links.extend((other != class).then_some((class, other))),
                    None => variables.push((name, class)),
                },
            }
        }
    }
    while let Some(&(one, other)) = links.iter().find(|&&(one, other)| has_signs[one] != has_signs[other]) {
        (has_signs[one], has_signs[other]) = (true, true);
    }
    let signed: Vec<String> =
        classes.into_iter().filter(|&(_, class)| has_signs[class]).map(|(name, _)| name.to_owned()).collect();
    for equation in rules.iter_mut().flat_map(|equations| equations.iter_mut()) {
        if let Setting::Atom(atom) = &mut equation.value
            && matches!(atom.as_str(), "0" | "1")
            && equation.path.last().is_some_and(|name| signed.contains(name))
        {
            *atom = if atom == "1" { TRUE } else { FALSE }.to_owned();
        }
    }
}
