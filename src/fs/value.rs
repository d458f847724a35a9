//! Reading a structure with its names, and writing it on one line.

use std::borrow::Cow;
use std::fmt::{self, Write};

use rustc_hash::FxHashMap;

use super::arena::{Arena, Content};
use crate::symbol::{Symbol, Symbols};

/// A value in an edge's feature structure: an atom, nil, or attributes with values.
///
/// Structures may share values and contain cycles; [`Value::is_identical`] finds both.
/// `Display` writes the value as the chart listing does.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    arena: &'a Arena,
    pub(crate) symbols: Symbols<'a>,
    pub(crate) content: Content,
}

/// One step of a walk through a structure, depth first.
pub enum Visit<'a> {
    /// A value at first sight; `tag` numbers those that occur again. A structure's arcs follow.
    Value { attribute: Option<Symbol>, value: Value<'a>, tag: Option<u32> },
    /// A value that was seen before.
    Again { attribute: Symbol, tag: u32 },
    /// The end of a structure's arcs.
    End,
}

impl<'a> Value<'a> {
    pub(crate) fn new(arena: &'a Arena, symbols: Symbols<'a>, content: Content) -> Value<'a> {
        Value { arena, symbols, content }
    }

    /// The name or number, if this is an atom.
    pub fn atom(self) -> Option<Cow<'a, str>> {
        match self.content {
            Content::Atom(symbol) => Some(self.symbols.text(symbol)),
            _ => None,
        }
    }

    /// Whether this is nil, the value that unifies with anything.
    pub fn is_nil(self) -> bool {
        matches!(self.content, Content::Nil(_))
    }

    /// The value of `attribute`.
    pub fn get(self, attribute: &str) -> Option<Value<'a>> {
        self.at(self.symbols.find(attribute)?)
    }

    /// The attributes and their values, in the order they were added.
    pub fn attributes(self) -> impl Iterator<Item = (Cow<'a, str>, Value<'a>)> {
        self.arcs().map(move |(attribute, value)| (self.symbols.text(attribute), value))
    }

    /// Whether two values of one edge are the same node, as `==` tests in a rule.
    pub fn is_identical(self, other: Value<'_>) -> bool {
        self.content == other.content
    }

    pub(crate) fn is_structure(self) -> bool {
        matches!(self.content, Content::Structure(_))
    }

    pub(crate) fn at(self, attribute: Symbol) -> Option<Value<'a>> {
        self.arena.get(self.content, attribute).map(|content| Value { content, ..self })
    }

    pub(crate) fn arcs(self) -> impl Iterator<Item = (Symbol, Value<'a>)> {
        self.arena.arcs(self.content).map(move |(attribute, content)| (attribute, Value { content, ..self }))
    }

    /// Visits every arc once. Atoms that occur twice are tagged only if `tag_atoms` is set.
    pub(crate) fn walk(self, tag_atoms: bool, mut visit: impl FnMut(Visit<'a>) -> fmt::Result) -> fmt::Result {
        let mut repeats = self.repeats(tag_atoms);
        let mut last_tag = 0;
        // The arcs that are left of the innermost structure, and those of the ones around it.
        let (mut arcs, mut outer) = (None, Vec::new());
        let (mut attribute, mut value) = (None, self);
        loop {
            let step = match (attribute, repeats.get_mut(&value.content)) {
                (Some(attribute), Some(&mut tag)) if tag > 0 => Visit::Again { attribute, tag },
                (_, repeat) => {
                    let tag = repeat.map(|tag| {
                        last_tag += 1;
                        *tag = last_tag;
                        last_tag
                    });
                    if value.is_structure()
                        && let Some(around) = arcs.replace(self.arena.slots(value.content))
                    {
                        outer.push(around);
                    }
                    Visit::Value { attribute, value, tag }
                }
            };
            visit(step)?;
            let (name, slot) = loop {
                let Some(innermost) = &mut arcs else { return Ok(()) };
                if let Some(arc) = innermost.next() {
                    break arc;
                }
                arcs = outer.pop();
                visit(Visit::End)?;
            };
            (attribute, value.content) = (Some(name), self.arena.content(slot));
        }
    }

    /// The values that occur more than once, each with 0 for a tag not given yet.
    fn repeats(self, atoms: bool) -> FxHashMap<Content, u32> {
        if !atoms && self.arena.is_tree(self.content) {
            return FxHashMap::default();
        }
        let mut seen = rustc_hash::FxHashSet::with_capacity_and_hasher(14, Default::default());
        let mut repeats = FxHashMap::default();
        let mut pending = vec![self.content];
        seen.insert(self.content);
        while let Some(structure) = pending.pop() {
            for (_, content) in self.arena.arcs(structure) {
                if !atoms && matches!(content, Content::Atom(_)) {
                } else if !seen.insert(content) {
                    repeats.insert(content, 0);
                } else if matches!(content, Content::Structure(_)) {
                    pending.push(content);
                }
            }
        }
        repeats
    }
}

/// Writes a name with `\` before whatever would end it in a listing.
pub fn write_name(out: &mut impl Write, name: &str) -> fmt::Result {
    let ends_name = |c: char| c.is_whitespace() || matches!(c, '(' | ')' | ',' | '\\');
    if !name.contains(ends_name) {
        return out.write_str(name);
    }
    name.chars().try_for_each(|c| if ends_name(c) { write!(out, "\\{c}") } else { out.write_char(c) })
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        let write_attribute = |out: &mut fmt::Formatter<'_>, separator: &str, attribute: Symbol| {
            out.write_str(separator)?;
            write_name(out, &self.symbols.text(attribute))?;
            out.write_str(" = ")
        };
        self.walk(true, |visit| match (visit, std::mem::replace(&mut separator, ", ")) {
            (Visit::End, _) => out.write_char(')'),
            (Visit::Again { attribute, tag }, before) => {
                write_attribute(out, before, attribute)?;
                write!(out, "#{tag}")
            }
            (Visit::Value { attribute, value, tag }, before) => {
                attribute.map_or(Ok(()), |attribute| write_attribute(out, before, attribute))?;
                tag.map_or(Ok(()), |tag| write!(out, "#{tag}:"))?;
                match value.content {
                    Content::Nil(_) => out.write_str("'nil"),
                    Content::Atom(atom) => {
                        let text = self.symbols.text(atom);
                        out.write_str(if atom.is_number() {
                            ""
                        } else if text == "nil" {
                            "'\\"
                        } else {
                            "'"
                        })?;
                        write_name(out, &text)
                    }
                    Content::Structure(_) => {
                        separator = "";
                        out.write_char('(')
                    }
                }
            }
        })
    }
}

impl fmt::Debug for Value<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
