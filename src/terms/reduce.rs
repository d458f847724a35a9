//! Terms inside the engine's structures: reading them out with their variables filled in, and putting them back.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{DEEPEST, Datum, KIND, LARGEST, LIST_KIND, NAME, ORIGIN, Reader, SLASH, Trouble, is_term, name_like};
use crate::fs::{Arena, Content, Value};
use crate::symbol::{Interner, LocalInterner};

/// Reads values out of one arena. An open value has one name in all that it reads.
#[derive(Default)]
pub struct Extractor {
    variables: FxHashMap<Content, String>,
    /// The structures that the present value holds twice, each with its tag once it is written.
    shared: FxHashMap<Content, Option<usize>>,
    tags: usize,
    parts: usize,
}

fn term_text(value: Value<'_>) -> Option<std::borrow::Cow<'_, str>> {
    value.get(KIND)?.atom().filter(|kind| is_term(kind))
}

/// Visits each structure each time that it is met, but goes into it only once, and never into a term.
fn each_structure<'a>(root: Value<'a>, mut visit: impl FnMut(Value<'a>, bool)) {
    let (mut seen, mut pending) = (FxHashSet::default(), vec![root]);
    while let Some(value) = pending.pop() {
        let is_new = seen.insert(value.content);
        visit(value, is_new);
        if is_new && term_text(value).is_none() {
            pending.extend(value.arcs().map(|(_, inner)| inner).filter(|inner| inner.is_structure()));
        }
    }
}

impl Extractor {
    /// Gives an open value this name, unless it has one.
    pub fn name_if_open(&mut self, value: Value<'_>, name: &str) {
        if value.is_nil() {
            self.variables.entry(value.content).or_insert_with(|| name.to_owned());
        }
    }

    pub fn datum(&mut self, value: Value<'_>) -> Result<Datum, Trouble> {
        self.parts = 0;
        self.with_own_tags(value, 0)
    }

    fn with_own_tags(&mut self, value: Value<'_>, depth: usize) -> Result<Datum, Trouble> {
        let mut shared = FxHashMap::default();
        each_structure(value, |own, is_new| shared.extend((!is_new).then_some((own.content, None))));
        let outer = std::mem::replace(&mut self.shared, shared);
        self.tags = if depth == 0 { 0 } else { self.tags };
        let datum = self.read(value, "?", depth);
        self.shared = outer;
        datum
    }

    /// `like` is a name of the sort that it gets if it is open.
    fn read(&mut self, value: Value<'_>, like: &str, depth: usize) -> Result<Datum, Trouble> {
        self.parts += 1;
        // A level here takes several calls.
        if self.parts > LARGEST || depth > DEEPEST / 2 {
            return Err(Trouble::TooLarge);
        }
        let parsed = |text: &str| Reader::term(text).ok_or_else(|| Trouble::Malformed(text.to_owned()));
        if let Some(atom) = value.atom() {
            self.parts += atom.len() / 4;
            return if is_term(&atom) { parsed(&atom) } else { Ok(Datum::Atom(atom.into_owned())) };
        } else if value.is_nil() {
            if !self.variables.contains_key(&value.content) {
                let is_taken = |name: &str| self.variables.values().any(|own| own == name);
                self.variables.insert(value.content, name_like(like, self.variables.len() + 1, is_taken));
            }
            return Ok(Datum::Variable(self.variables[&value.content].clone()));
        } else if let Some(text) = term_text(value) {
            let mut term = parsed(&text)?;
            term.fill(&mut |name| match value.get(name).ok_or_else(|| Trouble::Malformed(text.to_string()))? {
                own if own.is_structure() => self.with_own_tags(own, depth + 1),
                own => self.read(own, name, depth + 1),
            })?;
            return Ok(term);
        }
        match self.shared.get_mut(&value.content) {
            Some(Some(tag)) => Ok(Datum::Again(tag.to_string())),
            Some(unwritten) => {
                self.tags += 1;
                let tag = unwritten.insert(self.tags).to_string();
                Ok(Datum::Tagged(tag, Box::new(self.structure(value, depth + 1)?)))
            }
            None => self.structure(value, depth + 1),
        }
    }

    /// In the order that they are written, so that a tag comes before its uses.
    fn structure(&mut self, value: Value<'_>, depth: usize) -> Result<Datum, Trouble> {
        let mut features: Vec<_> = value.attributes().filter(|(name, _)| name != KIND).collect();
        if value.get(KIND).and_then(Value::atom).is_some_and(|kind| kind.starts_with(LIST_KIND)) {
            features.sort_by(|(one, _), (other, _)| (one.len(), one).cmp(&(other.len(), other)));
            return features
                .into_iter()
                .map(|(_, item)| self.read(item, "?", depth))
                .collect::<Result<_, _>>()
                .map(Datum::List);
        }
        let place = |name: &str| usize::from(name != NAME) + usize::from(name == SLASH);
        features.sort_by(|(one, _), (other, _)| (place(one), one).cmp(&(place(other), other)));
        let features = features.into_iter().map(|(name, inner)| Ok((name.into_owned(), self.read(inner, "?", depth)?)));
        features.collect::<Result<_, _>>().map(Datum::Features)
    }

    fn variable_named(&self, name: &str) -> Content {
        *self.variables.iter().find(|(_, own)| *own == name).expect("each name was given here").0
    }
}

/// Replaces each term under `root` by its value. One that still has variables is marked with `origin`.
///
/// The structure must be writable. Returns the length of the new terms' texts, as a measure of the work.
pub fn reduce(
    arena: &mut Arena,
    (names, known): (&mut LocalInterner, &Interner),
    root: Content,
    origin: &str,
) -> Result<usize, Trouble> {
    let (mut terms, mut work) = (Vec::new(), 0);
    each_structure(Value::new(arena, names.symbols(known), root), |value, is_new| {
        terms.extend((is_new && term_text(value).is_some()).then_some(value.content));
    });
    for term in terms {
        let mut extractor = Extractor::default();
        let value = match extractor.datum(Value::new(arena, names.symbols(known), term))? {
            Datum::Variable(name) => extractor.variable_named(&name),
            datum => {
                let template = datum.into_template();
                let mut intern = |text: &str| names.intern(known, text);
                work += template.text.len() + extractor.parts;
                if template.holes.is_empty() {
                    Content::Atom(intern(&template.text))
                } else {
                    let own = [(intern(KIND), Some(intern(&template.text))), (intern(ORIGIN), Some(intern(origin)))];
                    let holes = template.holes.iter().map(|(name, old)| (intern(name), extractor.variable_named(old)));
                    arena.new_structure_with(&own, holes)
                }
            }
        };
        arena.replace(term, value);
    }
    Ok(work)
}
