//! Many unifications in one go, for which each structure is searched only once.
//!
//! A structure that a batch works in is a *base*. Opening it notes where each attribute stands, and where it ends.
//! A slot that was found stays good whatever is unified later, since unification leaves a redirection behind. That an
//! attribute is missing can go out of date, so the base is checked before one is added.

use super::arena::{Arena, Node};
use super::word::{Tag, Word};
use super::workspace::{Side, Workspace};
use crate::symbol::Symbol;

/// The first two are `&` and `*`.
pub const MOST_BASES: usize = 8;
pub const MOST_ATOMS: usize = 32;
const NUMBERS: usize = 256;
/// With a larger symbol, the table of numbers would take too much memory.
const SYMBOL_END: u32 = 1 << 20;

/// An attribute of a base.
#[derive(Clone, Copy)]
pub struct Field {
    /// Its entry in [`Bases::found`].
    place: u16,
    attribute: Symbol,
}

#[derive(Clone, Copy)]
pub enum BatchStep {
    OpenRoot(Side),
    /// Makes the value of the field the base with this number.
    Open(Field, u8),
    /// Takes so many of the batch's next [`FieldAtom`]s, up to [`MOST_ATOMS`]. They are different fields of one base.
    Set {
        base: u8,
        count: u8,
    },
    Join(Field, Field),
}

/// A field, and the atom that it is to have.
#[derive(Clone, Copy)]
pub struct FieldAtom {
    number: u8,
    arc: [Word; 2],
}

impl Field {
    pub fn base(self) -> u8 {
        self.place.to_be_bytes()[0]
    }

    pub fn with_atom(self, atom: Symbol) -> FieldAtom {
        FieldAtom { number: self.place.to_be_bytes()[1], arc: [Word::arc(self.attribute), Word::atom(atom)] }
    }
}

impl FieldAtom {
    /// That of its attribute.
    pub fn number(self) -> u8 {
        self.number
    }
}

/// A small number for each attribute that a grammar's batches name. Any other has 0.
#[derive(Default)]
pub struct AttributeNumbers {
    by_symbol: Vec<u8>,
    given: u8,
}

impl AttributeNumbers {
    /// `None` when the numbers have run out.
    #[inline]
    pub fn field(&mut self, base: u8, attribute: Symbol) -> Option<Field> {
        let index = Some(attribute.bits()).filter(|&bits| bits < SYMBOL_END)? as usize;
        if index >= self.by_symbol.len() {
            self.by_symbol.resize(index + 1, 0);
        }
        if self.by_symbol[index] == 0 {
            self.given = self.given.checked_add(1)?;
            self.by_symbol[index] = self.given;
        }
        Some(Field { place: u16::from_be_bytes([base, self.by_symbol[index]]), attribute })
    }
}

/// Where the slot of a field is.
#[derive(Clone, Copy, Default)]
struct Found {
    /// Unless this is the running batch, the entry is left over from another.
    batch: u32,
    slot: u32,
}

#[derive(Clone, Copy, Default)]
struct Base {
    meta: u32,
    stop: u32,
}

impl Base {
    /// False if it has grown through another path, or has been merged into another structure.
    #[inline(always)]
    fn is_current(self, arena: &Arena) -> bool {
        arena.word(self.stop) == Word::STOP && arena.word(self.meta).tag() == Tag::Meta
    }
}

/// The memory that batches work in.
pub struct Bases {
    /// How many have been run.
    batches: u32,
    bases: [Base; MOST_BASES],
    /// By base, and then by the number of the attribute.
    found: Box<[Found; MOST_BASES * NUMBERS]>,
    missing: [[Word; 2]; MOST_ATOMS],
}

impl Default for Bases {
    fn default() -> Bases {
        Bases {
            batches: 0,
            bases: Default::default(),
            found: Box::new([Found::default(); MOST_BASES * NUMBERS]),
            missing: [[Word::NIL; 2]; MOST_ATOMS],
        }
    }
}

impl Bases {
    /// Fails with the number of steps that were run. After a failure the workspace is fit only to be dropped.
    #[inline(never)]
    pub fn unify(
        &mut self,
        arena: &mut Arena,
        workspace: &mut Workspace,
        (steps, mut atoms): (&[BatchStep], &[FieldAtom]),
        numbers: &AttributeNumbers,
    ) -> Result<(), usize> {
        if self.batches == u32::MAX {
            *self = Bases::default();
        }
        self.batches += 1;
        let mut run = Run {
            batch: self.batches,
            bases: &mut self.bases,
            found: &mut self.found,
            missing: &mut self.missing,
            numbers,
        };
        let mut left = steps.iter();
        while let Some(step) = left.next() {
            let succeeded = match *step {
                BatchStep::OpenRoot(side) => {
                    workspace.make_writable(arena, side);
                    run.open(arena, side as usize, workspace.root_node(side).0)
                }
                BatchStep::Open(field, base) => {
                    let (at, _) = run.value(arena, field);
                    run.open(arena, base.into(), at)
                }
                BatchStep::Set { base, count } => {
                    let own = atoms.split_off(..usize::from(count)).expect("the plan has the atoms of each step");
                    run.set(arena, usize::from(base) % MOST_BASES, own)
                }
                BatchStep::Join(left, right) => {
                    let (left, right) = (run.value(arena, left), run.value(arena, right));
                    join(arena, left, right)
                }
            };
            if !succeeded {
                return Err(steps.len() - left.len());
            }
        }
        workspace.mark_written();
        Ok(())
    }
}

/// The running batch.
struct Run<'a> {
    batch: u32,
    bases: &'a mut [Base; MOST_BASES],
    found: &'a mut [Found; MOST_BASES * NUMBERS],
    missing: &'a mut [[Word; 2]; MOST_ATOMS],
    numbers: &'a AttributeNumbers,
}

impl Run<'_> {
    /// Where the field's value is, and its first word. A missing field is added as a nil.
    #[inline(always)]
    fn value(&mut self, arena: &mut Arena, field: Field) -> (u32, Word) {
        let place = usize::from(field.place) % (MOST_BASES * NUMBERS);
        loop {
            if self.found[place].batch == self.batch {
                return arena.resolve(self.found[place].slot);
            }
            let base = self.bases[place / NUMBERS];
            if base.is_current(arena) {
                let slot = add_arc(arena, base.stop, Word::arc(field.attribute));
                (self.found[place], self.bases[place / NUMBERS].stop) = (Found { batch: self.batch, slot }, slot + 1);
                return (slot, Word::NIL);
            }
            self.open(arena, place / NUMBERS, base.meta);
        }
    }

    /// The missing fields are added together, at the end.
    #[inline(always)]
    fn set(&mut self, arena: &mut Arena, base: usize, atoms: &[FieldAtom]) -> bool {
        if !self.bases[base].is_current(arena) {
            self.open(arena, base, self.bases[base].meta);
        }
        let (stop, top) = (self.bases[base].stop, arena.top());
        let first_new = if stop + 1 == top { stop } else { top };
        let found = &mut self.found.as_chunks_mut().0[base];
        let Some(missing) =
            set_or_list(&mut arena.words, atoms, found, Found { batch: self.batch, slot: first_new + 1 }, self.missing)
        else {
            return false;
        };
        if !missing.is_empty() {
            arena.words[stop as usize] = Word::link(Tag::Cont, stop, top);
            arena.words.truncate(first_new as usize);
            arena.words.extend_from_slice(missing);
            self.bases[base].stop = arena.top();
            arena.words.push(Word::STOP);
        }
        true
    }

    /// False for an atom.
    #[inline(always)]
    fn open(&mut self, arena: &mut Arena, base: usize, node: u32) -> bool {
        let found = &mut self.found.as_chunks_mut().0[base % MOST_BASES];
        let opened = open(arena, node, self.batch, found, &self.numbers.by_symbol);
        opened.inspect(|&it| self.bases[base % MOST_BASES] = it).is_some()
    }
}

/// Sets the fields that are there, and gives the arcs of the others. The first of those is noted as `next`.
#[inline(never)]
fn set_or_list<'a>(
    words: &mut [Word],
    atoms: &[FieldAtom],
    found: &mut [Found; NUMBERS],
    mut next: Found,
    missing: &'a mut [[Word; 2]; MOST_ATOMS],
) -> Option<&'a [Word]> {
    let mut count = 0;
    for &FieldAtom { number, arc } in atoms {
        let entry = &mut found[usize::from(number)];
        if entry.batch != next.batch {
            (*entry, missing[count % MOST_ATOMS]) = (next, arc);
            (next.slot, count) = (next.slot + 2, count + 1);
            continue;
        }
        let mut at = entry.slot;
        while let word = words[at as usize]
            && word != arc[1]
        {
            match word.tag() {
                Tag::Redir => at = word.target(at),
                Tag::Nil => words[at as usize] = arc[1],
                _ => return None,
            }
        }
    }
    Some(missing[..count].as_flattened())
}

/// A nil becomes a structure, whose first attribute a later step adds.
#[inline(never)]
fn open(arena: &mut Arena, node: u32, batch: u32, found: &mut [Found; NUMBERS], numbers: &[u8]) -> Option<Base> {
    let (meta, word) = arena.resolve(node);
    if word == Word::NIL {
        let top = arena.top();
        arena.words[meta as usize] = Word::link(Tag::Redir, meta, top);
        arena.words.extend_from_slice(&[Word::META, Word::STOP]);
        return Some(Base { meta: top, stop: top + 1 });
    } else if word.tag() != Tag::Meta {
        return None;
    }
    let (words, mut at) = (&arena.words[..], meta as usize + 1);
    loop {
        let word = words[at];
        if word.tag() == Tag::Fs {
            if let Some(&number) = numbers.get(word.argument() as usize) {
                found[usize::from(number)] = Found { batch, slot: at as u32 + 1 };
            }
            at += 2;
        } else if word == Word::STOP {
            return Some(Base { meta, stop: at as u32 });
        } else {
            at = word.target(at as u32) as usize;
        }
    }
}

/// As [`Arena::add_arc`], but without the trail, which costs time and which a batch never needs.
#[inline(always)]
fn add_arc(arena: &mut Arena, stop: u32, arc: Word) -> u32 {
    let top = arena.top();
    if stop + 1 == top {
        arena.words[stop as usize] = arc;
        arena.words.extend_from_slice(&[Word::NIL, Word::STOP]);
        top
    } else {
        arena.words[stop as usize] = Word::link(Tag::Cont, stop, top);
        arena.words.extend_from_slice(&[arc, Word::NIL, Word::STOP]);
        top + 1
    }
}

#[inline(always)]
fn join(arena: &mut Arena, left: (u32, Word), right: (u32, Word)) -> bool {
    let (nil, (at, word)) = match (left.1.tag(), right.1.tag()) {
        _ if left.0 == right.0 => return true,
        (_, Tag::Nil) => (right.0, left),
        (Tag::Nil, _) => (left.0, right),
        (Tag::Meta, Tag::Meta) => return join_structures(arena, Node(left.0), Node(right.0)),
        _ => return left.1 == right.1,
    };
    arena.words[nil as usize] = if word.tag() == Tag::Atom { word } else { Word::link(Tag::Redir, nil, at) };
    true
}

#[inline(never)]
fn join_structures(arena: &mut Arena, left: Node, right: Node) -> bool {
    let snapshot = arena.snapshot();
    let unified = arena.unify(arena.content(left), arena.content(right)).is_ok();
    arena.commit(snapshot);
    unified
}
