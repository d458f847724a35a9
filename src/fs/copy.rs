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
    /// The structures on the way from the root, whose hashes wait for their daughters'.
    open: Vec<Open>,
    /// Slots of the copy still to fill, each with the structure that goes there.
    unfilled: Vec<(u32, u32)>,
}

struct Open {
    meta: u32,
    /// The slot that refers to this structure.
    slot: u32,
    sum: u32,
    first_unfilled: usize,
}

/// Scrambles an arc. Sums of these do not depend on order.
#[inline]
fn mix(arc: Word, value: Word) -> u32 {
    let both = u64::from(arc.bits()) << 32 | u64::from(value.bits());
    let product = u128::from(both ^ 0x243F_6A88_85A3_08D3) * 0x9E37_79B9_7F4A_7C15;
    ((product >> 64) as u64 ^ product as u64) as u32
}

impl Arena {
    /// Copies `content` to the top of the array; [`Arena::protect_all`] then keeps it there.
    pub fn copy_out(&mut self, content: Content) -> Protected {
        let start = self.top();
        let hash = match content {
            Content::Nil(_) => return Protected::NIL,
            Content::Atom(symbol) => {
                self.words.push(Word::atom(symbol));
                symbol.bits()
            }
            Content::Structure(root) => {
                let marks = self.snapshot();
                let hash = self.copy_graph(root.0);
                self.roll_back(marks);
                hash
            }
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

    #[inline(always)]
    fn copy_graph(&mut self, root: u32) -> u32 {
        // A node on a cycle has no hash of its own that is free of the order of the walk,
        // so a cyclic structure makes do with the sum of all its atomic arcs.
        let mut cyclic = false;
        let mut atomic_arcs = self.copy_block(root, 0);
        while let Some(open) = self.copying.open.last() {
            let (slot, daughter) = if self.copying.unfilled.len() > open.first_unfilled {
                let (slot, original) = self.copying.unfilled.pop().expect("the length was checked");
                let word = self.word(original);
                if word.tag() != Tag::Copied {
                    atomic_arcs = atomic_arcs.wrapping_add(self.copy_block(original, slot));
                    continue;
                }
                cyclic |= self.word(word.argument()) == Word::META;
                (slot, word.argument())
            } else {
                let Open { meta, slot, sum, .. } = *open;
                self.copying.open.pop();
                self.words[meta as usize] = Word::new(Tag::Meta, sum | 1);
                if self.copying.open.is_empty() {
                    return if cyclic { atomic_arcs } else { sum };
                }
                (slot, meta)
            };
            self.words[slot as usize] = Word::link(Tag::Redir, slot, daughter);
            let arc = mix(self.word(slot - 1), self.word(daughter));
            let mother = self.copying.open.last_mut().expect("only the root has no mother");
            mother.sum = mother.sum.wrapping_add(arc);
        }
        unreachable!("closing the root returns")
    }

    /// Copies one structure's arcs into a single block, and returns the sum of the atomic ones.
    #[inline(always)]
    fn copy_block(&mut self, original: u32, slot: u32) -> u32 {
        let meta = self.top();
        let first_unfilled = self.copying.unfilled.len();
        let mut sum = 0u32;
        self.words.push(Word::META);
        let mut at = original as usize + 1;
        loop {
            match self.words[at..] {
                [arc, value, ..] if arc.tag() == Tag::Fs => {
                    self.words.extend_from_slice(&[arc, value]);
                    let share =
                        if value.tag() == Tag::Atom { mix(arc, value) } else { self.copy_slot(arc, at as u32 + 1) };
                    sum = sum.wrapping_add(share);
                    at += 2;
                }
                [link, ..] if link != Word::STOP => at = link.target(at as u32) as usize,
                _ => break,
            }
        }
        self.words.push(Word::STOP);
        self.overwrite(original, Word::new(Tag::Copied, meta));
        self.copying.open.push(Open { meta, slot, sum, first_unfilled });
        sum
    }

    /// Fills the newest slot from `source`, and returns its share of the sum. A structure waits for its turn.
    #[inline(always)]
    fn copy_slot(&mut self, arc: Word, source: u32) -> u32 {
        let here = self.top() - 1;
        let (value, word) = self.resolve(source);
        let (copy, share) = match word.tag() {
            Tag::Atom => (word, mix(arc, word)),
            Tag::Nil => {
                self.overwrite(value, Word::new(Tag::Copied, here));
                (Word::NIL, mix(arc, Word::NIL))
            }
            Tag::Copied if self.word(word.argument()) == Word::NIL => {
                (Word::link(Tag::Redir, here, word.argument()), mix(arc, Word::NIL))
            }
            _ => {
                self.copying.unfilled.push((here, value));
                (Word::META, 0)
            }
        };
        self.words[here as usize] = copy;
        share
    }
}
