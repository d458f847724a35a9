//! One integer of the array: a tag in the low three bits and an argument above them.
//!
//! ```text
//! value := ATOM(symbol) | NIL | REDIR(distance) | META(hash) arcs
//! arcs  := (FS(attribute) slot)* (STOP | CONT(distance to more arcs))
//! slot  := ATOM(symbol) | NIL | REDIR(distance)
//! ```
//!
//! References are distances, not addresses, so a structure can be moved without being read.

use crate::symbol::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tag {
    /// First, because a test for zero is the cheapest, and this is the most frequent.
    Fs,
    Atom,
    Meta,
    Nil,
    Redir,
    Stop,
    Cont,
    /// Only while a copy is made: this node's copy is at the argument.
    Copied,
}

const TAG_BITS: u32 = 3;

impl Word {
    pub const NIL: Word = Word::new(Tag::Nil, 0);
    pub const STOP: Word = Word::new(Tag::Stop, 0);
    /// A structure whose hash is not known.
    pub const META: Word = Word::new(Tag::Meta, 0);

    #[inline]
    pub const fn new(tag: Tag, argument: u32) -> Word {
        Word(argument << TAG_BITS | tag as u32)
    }

    #[inline]
    pub fn atom(symbol: Symbol) -> Word {
        Word::new(Tag::Atom, symbol.bits())
    }

    #[inline]
    pub fn arc(attribute: Symbol) -> Word {
        Word::new(Tag::Fs, attribute.bits())
    }

    /// A `REDIR` or `CONT` that is to stand at `from` and lead to `to`.
    #[inline]
    pub fn link(tag: Tag, from: u32, to: u32) -> Word {
        Word::new(tag, to.wrapping_sub(from))
    }

    #[inline]
    pub fn tag(self) -> Tag {
        match self.0 & ((1 << TAG_BITS) - 1) {
            0 => Tag::Fs,
            1 => Tag::Atom,
            2 => Tag::Meta,
            3 => Tag::Nil,
            4 => Tag::Redir,
            5 => Tag::Stop,
            6 => Tag::Cont,
            _ => Tag::Copied,
        }
    }

    /// For the first word of a value, which only a copy in the making can mark. Then one bit tells.
    #[inline]
    pub fn is_redirection(self) -> bool {
        debug_assert!(matches!(self.tag(), Tag::Atom | Tag::Meta | Tag::Nil | Tag::Redir));
        self.0 & Tag::Redir as u32 != 0
    }

    #[inline]
    pub fn argument(self) -> u32 {
        self.0 >> TAG_BITS
    }

    #[inline]
    pub fn symbol(self) -> Symbol {
        Symbol::from_bits(self.argument())
    }

    /// Where the link that stands at `from` leads.
    #[inline]
    pub fn target(self, from: u32) -> u32 {
        from.wrapping_add_signed(self.0 as i32 >> TAG_BITS)
    }

    #[inline]
    pub fn bits(self) -> u32 {
        self.0
    }
}
