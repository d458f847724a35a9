//! The copy that an edge keeps: compact, with sharing intact, and hashed on the way.

use super::arena::{Arena, Content, Node};
use super::word::{Tag, Word};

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
    /// Where the copy is made. It has a fixed length meanwhile, which makes writing to it quick.
    room: Vec<Word>,
    /// The structures on the way from the root, whose hashes wait for their daughters'.
    open: Vec<Open>,
    /// Slots of the copy still to fill, each with the structure that goes there.
    unfilled: Vec<(u32, u32)>,
}

#[derive(Clone, Copy)]
struct Open {
    meta: u32,
    /// The slot that refers to this structure.
    slot: u32,
    sum: u32,
    first_unfilled: u32,
}

const FIRST_ROOM: usize = 256;

/// Scrambles an arc. Sums of these do not depend on order.
#[inline]
fn mix(arc: Word, value: Word) -> u32 {
    let both = u64::from(value.bits()) << 32 | u64::from(arc.bits());
    let product = u128::from(both ^ 0x243F_6A88_85A3_08D3) * 0x9E37_79B9_7F4A_7C15;
    ((product >> 64) as u64 ^ product as u64) as u32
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
            (arc.tag() == Tag::Fs && matches!(value.tag(), Tag::Atom | Tag::Nil)).then(|| mix(arc, value))
        };
        let (arcs, last) = self.words[start as usize + 1..].as_chunks();
        match arcs.iter().try_fold(0u32, |sum, arc| Some(sum.wrapping_add(share(arc)?))) {
            Some(hash) if last == [Word::STOP] => {
                self.words[start as usize] = Word::new(Tag::Meta, hash | 1);
                Protected { start, len: self.top() - start, hash }
            }
            _ => self.copy_out(content),
        }
    }

    /// Returns the hash.
    #[inline(never)]
    fn copy_structure(&mut self, root: u32) -> u32 {
        loop {
            let marks = self.snapshot();
            let CopyScratch { room, open, unfilled } = &mut self.copying;
            let mut copier = Copier { from: &mut self.words, to: room, end: 0, marks: &mut self.trail, unfilled };
            let (hash, end) = (copier.copy_graph(root, open), copier.end);
            self.roll_back(marks);
            if let Some(hash) = hash {
                self.words.extend_from_slice(&self.copying.room[..end]);
                return hash;
            }
            let room = vec![Word::NIL; FIRST_ROOM.max(2 * self.copying.room.len())];
            self.copying = CopyScratch { room, ..CopyScratch::default() };
        }
    }
}

/// Makes one copy. Each method gives `None` if there is no room for it.
struct Copier<'a> {
    from: &'a mut [Word],
    to: &'a mut [Word],
    /// Of what is written in `to`.
    end: usize,
    /// The originals that are marked as copied, with what they held.
    marks: &'a mut Vec<(u32, Word)>,
    unfilled: &'a mut Vec<(u32, u32)>,
}

impl Copier<'_> {
    #[inline(always)]
    fn copy_graph(&mut self, root: u32, mothers: &mut Vec<Open>) -> Option<u32> {
        // A node on a cycle has no hash of its own that is free of the order of the walk,
        // so a cyclic structure makes do with the sum of all its atomic arcs.
        let (mut cyclic, mut atomic_arcs) = (false, 0u32);
        let (mut slot, mut original) = (0, root);
        loop {
            let mut open = self.copy_block(original, slot)?;
            atomic_arcs = atomic_arcs.wrapping_add(open.sum);
            // This links the structures that are done, until it comes to one that is not copied yet.
            loop {
                let daughter;
                if self.unfilled.len() > open.first_unfilled as usize {
                    (slot, original) = self.unfilled.pop()?;
                    let word = self.from[original as usize];
                    if word.tag() != Tag::Copied {
                        mothers.push(open);
                        break;
                    }
                    daughter = word.argument();
                    cyclic |= self.to[daughter as usize] == Word::META;
                } else {
                    self.to[open.meta as usize] = Word::new(Tag::Meta, open.sum | 1);
                    let Some(mother) = mothers.pop() else { return Some(if cyclic { atomic_arcs } else { open.sum }) };
                    (slot, daughter, open) = (open.slot, open.meta, mother);
                }
                self.to[slot as usize] = Word::link(Tag::Redir, slot, daughter);
                open.sum = open.sum.wrapping_add(mix(self.to[slot as usize - 1], self.to[daughter as usize]));
            }
        }
    }

    /// Copies one structure's arcs into a single block, and sums the atomic ones.
    #[inline(always)]
    fn copy_block(&mut self, original: u32, slot: u32) -> Option<Open> {
        let (meta, first_unfilled) = (self.end as u32, self.unfilled.len() as u32);
        *self.to.get_mut(self.end)? = Word::META;
        self.end += 1;
        let (mut at, mut sum) = (original as usize + 1, 0u32);
        loop {
            (at, self.end, sum) = copy_atomic_arcs(self.from, at, self.to, self.end, sum);
            let word = self.from[at];
            match word.tag() {
                Tag::Fs => {
                    let (value, share) = self.copy_slot(word, at as u32 + 1)?;
                    *self.to.get_mut(self.end..)?.first_chunk_mut()? = [word, value];
                    (at, self.end, sum) = (at + 2, self.end + 2, sum.wrapping_add(share));
                }
                Tag::Stop => break,
                _ => at = word.target(at as u32) as usize,
            }
        }
        *self.to.get_mut(self.end)? = Word::STOP;
        self.end += 1;
        self.mark(original, meta);
        Some(Open { meta, slot, sum, first_unfilled })
    }

    /// The word for the next slot, and its share of the sum. A structure waits for its turn.
    #[inline(always)]
    fn copy_slot(&mut self, arc: Word, mut source: u32) -> Option<(Word, u32)> {
        let (here, mut word) = (self.end as u32 + 1, self.from[source as usize]);
        while word.tag() == Tag::Redir {
            source = word.target(source);
            word = self.from[source as usize];
        }
        Some(match word.tag() {
            Tag::Atom => (word, mix(arc, word)),
            Tag::Nil => {
                self.mark(source, here);
                (Word::NIL, mix(arc, Word::NIL))
            }
            Tag::Copied if *self.to.get(word.argument() as usize)? == Word::NIL => {
                (Word::link(Tag::Redir, here, word.argument()), mix(arc, Word::NIL))
            }
            _ => {
                self.unfilled.push((here, source));
                (Word::META, 0)
            }
        })
    }

    #[inline(always)]
    fn mark(&mut self, original: u32, copy: u32) {
        let old = std::mem::replace(&mut self.from[original as usize], Word::new(Tag::Copied, copy));
        self.marks.push((original, old));
    }
}

/// Copies arcs for as long as they have atoms, and returns how far it got in each array, and the new sum.
#[inline(always)]
fn copy_atomic_arcs(from: &[Word], at: usize, to: &mut [Word], end: usize, mut sum: u32) -> (usize, usize, u32) {
    let mut words = 0;
    for (&[arc, value], copy) in from[at..].as_chunks().0.iter().zip(to[end..].as_chunks_mut().0) {
        if !Word::is_atomic_arc(arc, value) {
            break;
        }
        (*copy, sum, words) = ([arc, value], sum.wrapping_add(mix(arc, value)), words + 2);
    }
    (at + words, end + words, sum)
}
