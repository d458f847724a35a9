//! The array itself: reading nodes, extending them, and undoing writes.

use super::compare::CompareScratch;
use super::copy::CopyScratch;
use super::unify::Pair;
use super::word::{Tag, Word};
use crate::symbol::Symbol;

/// The address of a nil or a structure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node(pub(super) u32);

/// What a path leads to. Equal contents are identical: an atom is the same everywhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Content {
    Atom(Symbol),
    Nil(Node),
    Structure(Node),
}

/// A point to go back to. It must be spent on [`Arena::commit`] or [`Arena::roll_back`].
#[must_use]
pub struct Snapshot(usize);

pub struct Arena {
    pub(super) words: Vec<Word>,
    /// Everything below this address is write-protected, and kept until the sentence is done.
    pub(super) protected_end: u32,
    /// Overwritten words, with what they held.
    pub(super) trail: Vec<(u32, Word)>,
    pub(super) pairs: Vec<Pair>,
    pub(super) copying: CopyScratch,
    pub(super) comparing: CompareScratch,
    /// How many protected structures were copied in order to be written.
    pub(super) copies: u64,
    /// Roughly how many arcs have been looked at to unify and compare, since this was last taken.
    pub arcs_searched: u64,
}

impl Default for Arena {
    fn default() -> Arena {
        Arena {
            words: vec![Word::NIL],
            protected_end: 1,
            trail: Vec::new(),
            pairs: Vec::new(),
            copying: CopyScratch::default(),
            comparing: CompareScratch::default(),
            copies: 0,
            arcs_searched: 0,
        }
    }
}

#[inline(always)]
fn content_of(at: u32, word: Word) -> Content {
    match word.tag() {
        Tag::Atom => Content::Atom(word.symbol()),
        Tag::Nil => Content::Nil(Node(at)),
        _ => Content::Structure(Node(at)),
    }
}

impl Arena {
    /// The most bytes that distances in a word can span, with room for one more copy.
    pub const CAPACITY: usize = (1 << 27) * size_of::<Word>();

    /// Forgets everything but the protected nil at address 0, and keeps the memory.
    pub fn reset(&mut self) {
        self.protected_end = 1;
        (self.copies, self.arcs_searched) = (0, 0);
        self.trail.clear();
        self.discard_unprotected();
    }

    /// Keeps all that is in the array now.
    pub fn protect_all(&mut self) {
        self.protected_end = self.top();
    }

    pub fn discard_unprotected(&mut self) {
        self.words.truncate(self.protected_end as usize);
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.words[..])
    }

    #[inline]
    pub(super) fn top(&self) -> u32 {
        self.words.len() as u32
    }

    #[inline]
    pub(super) fn word(&self, at: u32) -> Word {
        self.words[at as usize]
    }

    /// Follows redirections.
    #[inline]
    pub(super) fn resolve(&self, mut at: u32) -> (u32, Word) {
        let mut word = self.word(at);
        while word.is_redirection() {
            at = word.target(at);
            word = self.word(at);
        }
        (at, word)
    }

    #[inline]
    pub fn content(&self, node: Node) -> Content {
        let (at, word) = self.resolve(node.0);
        content_of(at, word)
    }

    /// What `content` has become through later unifications.
    #[inline]
    pub fn refresh(&self, content: Content) -> Content {
        match content {
            Content::Atom(_) => content,
            Content::Nil(node) | Content::Structure(node) => self.content(node),
        }
    }

    /// The slot of `attribute` in the structure at `meta`, or else the address of its `STOP`.
    #[inline(always)]
    pub(super) fn find_slot(&self, meta: u32, attribute: Symbol) -> Result<u32, u32> {
        let wanted = Word::arc(attribute);
        let (words, mut at) = (&self.words[..], meta as usize + 1);
        loop {
            let mut word = words[at];
            while word != wanted && word.tag() == Tag::Fs {
                at += 2;
                word = words[at];
            }
            if word == wanted {
                return Ok(at as u32 + 1);
            } else if word == Word::STOP {
                return Err(at as u32);
            }
            at = word.target(at as u32) as usize;
        }
    }

    #[inline(always)]
    pub fn get(&self, parent: Content, attribute: Symbol) -> Option<Content> {
        let Content::Structure(node) = parent else { return None };
        self.find_slot(node.0, attribute).ok().map(|slot| self.content(Node(slot)))
    }

    /// The first arc at or after `at`, as its attribute and slot.
    #[inline]
    pub(super) fn next_arc(&self, mut at: u32) -> Option<(Symbol, u32)> {
        loop {
            let word = self.word(at);
            match word.tag() {
                Tag::Fs => return Some((word.symbol(), at + 1)),
                Tag::Cont => at = word.target(at),
                _ => return None,
            }
        }
    }

    /// The value at the end of `steps` from `root`.
    #[inline(always)]
    pub fn follow(&self, root: Node, steps: &[Symbol]) -> Option<Content> {
        let (mut at, mut word) = self.resolve(root.0);
        for &step in steps {
            if word.tag() != Tag::Meta {
                return None;
            }
            (at, word) = self.resolve(self.find_slot(at, step).ok()?);
        }
        Some(content_of(at, word))
    }

    /// The attributes and where their values stand, in the order they were added.
    #[inline]
    pub fn slots(&self, parent: Content) -> impl Iterator<Item = (Symbol, Node)> + '_ {
        let mut at = if let Content::Structure(node) = parent { Some(node.0) } else { None };
        std::iter::from_fn(move || {
            let (attribute, slot) = self.next_arc(at? + 1)?;
            at = Some(slot);
            Some((attribute, Node(slot)))
        })
    }

    /// For a part of a protected structure, whose arcs lie side by side. `visit` gets each attribute, its slot, and its
    /// atom if it has one. An arc with a nil in its slot is left out.
    #[inline(always)]
    pub fn for_each_protected_arc(&self, parent: Node, mut visit: impl FnMut(Symbol, Node, Option<Symbol>)) {
        let mut slot = parent.0;
        for &[arc, value] in self.words[parent.0 as usize + 1..].as_chunks().0 {
            if arc.tag() != Tag::Fs {
                debug_assert_eq!(arc, Word::STOP);
                break;
            }
            slot += 2;
            if value != Word::NIL {
                visit(arc.symbol(), Node(slot), (value.tag() == Tag::Atom).then(|| value.symbol()));
            }
        }
    }

    pub fn arcs(&self, parent: Content) -> impl Iterator<Item = (Symbol, Content)> + '_ {
        self.slots(parent).map(|(attribute, slot)| (attribute, self.content(slot)))
    }

    /// A new structure of distinct attributes, each with an atom or a nil of its own.
    pub fn new_structure(&mut self, arcs: &[(Symbol, Option<Symbol>)]) -> Content {
        let meta = self.top();
        self.words.push(Word::META);
        self.words
            .extend(arcs.iter().flat_map(|&(name, value)| [Word::arc(name), value.map_or(Word::NIL, Word::atom)]));
        self.words.push(Word::STOP);
        Content::Structure(Node(meta))
    }

    /// The value of `attribute`, added as a nil if it is missing. An atom takes no attributes.
    #[inline(always)]
    pub fn get_or_add(&mut self, parent: Content, attribute: Symbol) -> Option<Content> {
        let slot = match parent {
            Content::Atom(_) => return None,
            Content::Nil(node) => {
                let meta = self.top();
                self.words.extend([Word::META, Word::arc(attribute), Word::NIL, Word::STOP]);
                self.overwrite(node.0, Word::link(Tag::Redir, node.0, meta));
                meta + 2
            }
            Content::Structure(node) => match self.find_slot(node.0, attribute) {
                Ok(slot) => return Some(self.content(Node(slot))),
                Err(stop) => self.add_arc(stop, attribute),
            },
        };
        Some(Content::Nil(Node(slot)))
    }

    /// Extends the structure that ends at `stop` and returns the new slot, which is nil.
    #[inline(always)]
    pub(super) fn add_arc(&mut self, stop: u32, attribute: Symbol) -> u32 {
        let top = self.top();
        if stop + 1 == top {
            self.overwrite(stop, Word::arc(attribute));
            self.words.extend([Word::NIL, Word::STOP]);
            top
        } else {
            self.overwrite(stop, Word::link(Tag::Cont, stop, top));
            self.words.extend([Word::arc(attribute), Word::NIL, Word::STOP]);
            top + 1
        }
    }

    #[inline]
    pub(super) fn overwrite(&mut self, at: u32, word: Word) {
        let old = std::mem::replace(&mut self.words[at as usize], word);
        self.trail.push((at, old));
    }

    #[inline]
    pub fn snapshot(&self) -> Snapshot {
        Snapshot(self.trail.len())
    }

    /// Keeps the writes since `snapshot`, and tells whether there were any.
    #[inline]
    pub fn commit(&mut self, snapshot: Snapshot) -> bool {
        let written = self.trail.len() > snapshot.0;
        self.trail.truncate(snapshot.0);
        written
    }

    #[inline]
    pub fn roll_back(&mut self, snapshot: Snapshot) {
        for &(at, old) in self.trail[snapshot.0..].iter().rev() {
            self.words[at as usize] = old;
        }
        self.trail.truncate(snapshot.0);
    }

    pub fn copies(&self) -> u64 {
        self.copies
    }
}
