//! The copy that an edge keeps: compact, with sharing intact, and hashed on the way.

use std::ops::Range;

use super::arena::{Arena, Content, Node};
use super::word::{Tag, Word};
use crate::symbol::Symbol;

/// A write-protected structure. It fills one stretch of the array and refers to nothing outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Protected {
    pub(super) start: u32,
    pub(super) len: u32,
    /// The same for equivalent structures, whatever the order of their attributes.
    pub hash: u32,
}

impl Protected {
    pub const NIL: Protected = Protected { start: 0, len: 1, hash: 0 };

    pub fn root(self) -> Node {
        Node(self.start)
    }

    /// The size in words, as a measure of the work that copying takes.
    pub fn size(self) -> u32 {
        self.len
    }
}

#[derive(Default)]
pub struct CopyScratch {
    /// Where a copy is put together.
    words: Vec<Word>,
    /// The structures on the way from the root, whose hashes wait for their daughters'.
    open: Vec<Open>,
    /// Slots of the copy still to fill, each with the structure that goes there.
    unfilled: Vec<(u32, u32)>,
}

impl CopyScratch {
    const LEAST_ROOM: usize = 256;

    #[cold]
    fn make_more_room(&mut self) {
        self.words.resize(CopyScratch::LEAST_ROOM.max(2 * self.words.len()), Word::NIL);
        self.open.clear();
        self.unfilled.clear();
    }
}

struct Open {
    meta: u32,
    /// The slot that refers to this structure.
    slot: u32,
    sum: u32,
    first_unfilled: u32,
}

/// Scrambles an arc. These are summed with `^`, which ignores their order. With `+`, two values could change places unseen.
#[inline]
fn mix([arc, value]: [Word; 2]) -> u32 {
    let both = u64::from(value.bits()) << 32 | u64::from(arc.bits());
    (both.wrapping_mul(0xFFFF_FFFF_9E37_79B1) >> 32) as u32
}

impl Arena {
    /// Copies `content` to the top of the array; [`Arena::protect_all`] then keeps it there.
    #[inline]
    pub fn copy_out(&mut self, content: Content) -> Protected {
        let start = self.top();
        let hash = match content {
            Content::Nil(_) => return Protected::NIL,
            Content::Atom(symbol) => {
                self.words.push(Word::atom(symbol));
                symbol.bits()
            }
            Content::Structure(root) => self.copy_structure(root.0),
        };
        Protected { start, len: self.top() - start, hash }
    }

    /// As [`Arena::copy_out`], for a structure that nothing else refers to or will write to.
    ///
    /// One that lies at the top and has only atoms and nils is compact already, and stays where it is.
    #[inline]
    pub fn move_out(&mut self, content: Content) -> Protected {
        let Content::Structure(Node(start)) = content else { return self.copy_out(content) };
        let share = |&[arc, value]: &[Word; 2]| {
            (arc.tag() == Tag::Fs && matches!(value.tag(), Tag::Atom | Tag::Nil)).then(|| mix([arc, value]))
        };
        let (arcs, last) = self.words[start as usize + 1..].as_chunks();
        match arcs.iter().try_fold(0u32, |sum, arc| Some(sum ^ share(arc)?)) {
            Some(hash) if last == [Word::STOP] => {
                self.words[start as usize] = Word::new(Tag::Meta, hash | 1);
                Protected { start, len: self.top() - start, hash }
            }
            _ => self.copy_out(content),
        }
    }

    /// As [`Arena::new_structure`] and then [`Arena::move_out`], with one more attribute and its atom.
    #[inline]
    pub fn new_protected(&mut self, arcs: &[(Symbol, Option<Symbol>)], last: (Symbol, Symbol)) -> Protected {
        let (start, last) = (self.top(), [Word::arc(last.0), Word::atom(last.1)]);
        let arcs = arcs.iter().map(|&(name, value)| [Word::arc(name), value.map_or(Word::NIL, Word::atom)]);
        let mut hash = mix(last);
        self.words.push(Word::META);
        self.words.extend(arcs.flat_map(|arc| {
            hash ^= mix(arc);
            arc
        }));
        self.words.extend_from_slice(&[last[0], last[1], Word::STOP]);
        self.words[start as usize] = Word::new(Tag::Meta, hash | 1);
        Protected { start, len: self.top() - start, hash }
    }

    /// Returns the hash.
    #[inline(never)]
    fn copy_structure(&mut self, root: u32) -> u32 {
        loop {
            let marks = self.snapshot();
            let CopyScratch { words, open, unfilled } = &mut self.copying;
            let mut copier =
                Copier { from: &mut self.words, to: words, len: 0, marks: &mut self.trail, open, unfilled };
            let (hash, len) = (copier.copy_graph(root), copier.len);
            self.roll_back(marks);
            if let Some(hash) = hash {
                self.words.extend_from_slice(&self.copying.words[..len as usize]);
                return hash;
            }
            self.copying.make_more_room();
        }
    }
}

#[inline(always)]
fn pair_at(at: u32) -> Range<usize> {
    at as usize..at as usize + 2
}

/// One try at a copy. Its methods give `None` when `to` is full.
///
/// Slices of a fixed length are much quicker to fill than a vector that may have to grow at each arc.
struct Copier<'a> {
    from: &'a mut [Word],
    to: &'a mut [Word],
    /// How much of `to` is written.
    len: u32,
    /// The nodes of `from` that are marked as copied, with what they held.
    marks: &'a mut Vec<(u32, Word)>,
    open: &'a mut Vec<Open>,
    unfilled: &'a mut Vec<(u32, u32)>,
}

impl Copier<'_> {
    /// Returns the hash.
    #[inline(always)]
    fn copy_graph(&mut self, root: u32) -> Option<u32> {
        // A node on a cycle has no hash of its own that is free of the order of the walk,
        // so a cyclic structure makes do with the sum of all its atomic arcs.
        let mut cyclic = false;
        let mut current = self.copy_block(root, 0)?;
        let mut atomic_arcs = current.sum;
        loop {
            let (slot, daughter);
            if self.unfilled.len() > current.first_unfilled as usize {
                let original;
                (slot, original) = self.unfilled.pop().expect("the length was checked");
                let word = self.from[original as usize];
                if word.tag() == Tag::Copied {
                    daughter = word.argument();
                    cyclic |= self.to[daughter as usize] == Word::META;
                } else {
                    let block = self.copy_block(original, slot)?;
                    atomic_arcs = atomic_arcs.wrapping_add(block.sum);
                    // Most have no daughters of their own, and are done at once.
                    if self.unfilled.len() > block.first_unfilled as usize {
                        self.open.push(std::mem::replace(&mut current, block));
                        continue;
                    }
                    daughter = block.meta;
                    self.to[daughter as usize] = Word::new(Tag::Meta, block.sum | 1);
                }
            } else {
                self.to[current.meta as usize] = Word::new(Tag::Meta, current.sum | 1);
                let Some(mother) = self.open.pop() else {
                    return Some(if cyclic { atomic_arcs } else { current.sum });
                };
                (slot, daughter, current) = (current.slot, current.meta, mother);
            }
            self.to[slot as usize] = Word::link(Tag::Redir, slot, daughter);
            current.sum ^= mix([self.to[slot as usize - 1], self.to[daughter as usize]]);
        }
    }

    /// Copies one structure's arcs into a single block, and sums the atomic ones.
    #[inline(always)]
    fn copy_block(&mut self, original: u32, slot: u32) -> Option<Open> {
        let (meta, first_unfilled) = (self.len, self.unfilled.len() as u32);
        *self.to.get_mut(meta as usize)? = Word::META;
        let (mut at, mut end, mut sum) = (original + 1, meta + 1, 0u32);
        loop {
            while let Some(&[arc, value]) = self.from.get(pair_at(at))
                && arc.tag() == Tag::Fs
            {
                self.to.get_mut(pair_at(end))?.copy_from_slice(&[arc, value]);
                let share = match value.tag() {
                    Tag::Atom => mix([arc, value]),
                    _ => self.copy_slot(arc, at + 1, value, end + 1),
                };
                (at, end, sum) = (at + 2, end + 2, sum ^ share);
            }
            match self.from[at as usize] {
                Word::STOP => break,
                link => at = link.target(at),
            }
        }
        *self.to.get_mut(end as usize)? = Word::STOP;
        self.len = end + 1;
        self.mark(original, meta);
        Some(Open { meta, slot, sum, first_unfilled })
    }

    /// Fills `slot` from `word`, which stands at `source`. Returns its share of the sum. A structure waits for its turn.
    #[inline(always)]
    fn copy_slot(&mut self, arc: Word, mut source: u32, mut word: Word, slot: u32) -> u32 {
        while word.tag() == Tag::Redir {
            source = word.target(source);
            word = self.from[source as usize];
        }
        let (copy, share) = if word.tag() == Tag::Meta {
            self.unfilled.push((slot, source));
            return 0;
        } else if word == Word::NIL {
            self.mark(source, slot);
            (Word::NIL, mix([arc, Word::NIL]))
        } else if word.tag() == Tag::Atom {
            (word, mix([arc, word]))
        } else if self.to[word.argument() as usize] == Word::NIL {
            (Word::link(Tag::Redir, slot, word.argument()), mix([arc, Word::NIL]))
        } else {
            self.unfilled.push((slot, source));
            return 0;
        };
        self.to[slot as usize] = copy;
        share
    }

    #[inline(always)]
    fn mark(&mut self, original: u32, copy: u32) {
        let old = std::mem::replace(&mut self.from[original as usize], Word::new(Tag::Copied, copy));
        self.marks.push((original, old));
    }
}
