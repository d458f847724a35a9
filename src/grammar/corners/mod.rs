//! Left corners: what a translated grammar's phrases can begin with. With these, a parse for counts or trees leaves
//! out the edges that can be in no parse.
//!
//! A *need* is a daughter that a rule can wait for. A *builder* is what makes a phrase: a plain grammar's category,
//! or a feature grammar's rule. For each need, the table has the builders and the words that can begin it. For each
//! builder, it has the words that can follow its phrase.
//!
//! The table has no false negatives. A phrase that fits a need is made by one of its builders, and so is every phrase
//! on the way down to its first word. A large grammar's builders or words share bits, which only lets more through.

mod closure;
mod make;

pub use make::{Expansion, Sizes};

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::symbol::Symbol;
use crate::syntax::tree::ExprId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Need {
    /// By its number among the grammar's words.
    Word(u32),
    Phrase(u32),
}

/// One thing that the work at an operation may go on to.
pub struct Continuation {
    /// `None` if its phrase is complete.
    pub need: Option<Need>,
    /// Where the bits start of the words that can come next. For a word they are all set, and `need` decides.
    next_words: u32,
    /// A passive edge that it can take has one of these keys of the quick check.
    pub keys: u64,
    /// The bit of a builder that it leads to, and where those of any others are.
    builder: u32,
    other_builders: Range<u32>,
}

pub struct Corners {
    /// For each phrase, a row with the bits of its first builders and then those of its first words.
    /// After those comes a row with all words, and then for each builder a row with the words that can follow.
    rows: Vec<u64>,
    builder_width: usize,
    word_width: usize,
    pub phrases: usize,
    pub has_empty_phrases: bool,
    /// The number that stands for an unknown word, and for the end of the input.
    no_word: u32,
    /// For each node, its continuations. The work at a node without any is never left out.
    gates: Vec<Range<u32>>,
    continuations: Vec<Continuation>,
    builder_bits: Vec<u32>,
    pub goal: u32,
    /// The number of each word, by its code.
    pub words: FxHashMap<Symbol, u32>,
}

/// The word after a vertex, with its place in a row.
#[derive(Clone, Copy)]
pub struct NextWord {
    number: u32,
    column: u32,
    mask: u64,
}

#[inline]
fn has_bit(bits: &[u64], bit: u32) -> bool {
    bits[bit as usize / 64] >> (bit % 64) & 1 != 0
}

#[inline]
fn add_bits(bits: &mut [u64], more: &[u64]) {
    bits.iter_mut().zip(more).for_each(|(own, more)| *own |= more);
}

impl Corners {
    /// How many 64-bit words a set of builders takes.
    pub fn builder_width(&self) -> usize {
        self.builder_width
    }

    pub fn word(&self, code: Option<Symbol>) -> NextWord {
        let number = code.and_then(|code| self.words.get(&code).copied()).unwrap_or(self.no_word);
        let bit = self.word_bit(number);
        NextWord { number, column: bit / 64, mask: 1 << (bit % 64) }
    }

    #[inline(always)]
    pub fn has_gate(&self, node: ExprId) -> bool {
        !self.gates[node.0 as usize].is_empty()
    }

    #[inline]
    pub fn continuations(&self, node: ExprId) -> &[Continuation] {
        let gate = &self.gates[node.0 as usize];
        &self.continuations[gate.start as usize..gate.end as usize]
    }

    /// Whether it can take `word`, or end before it.
    #[inline(always)]
    pub fn can_go_on(&self, continuation: &Continuation, word: NextWord) -> bool {
        self.rows[(continuation.next_words + word.column) as usize] & word.mask != 0
            && !matches!(continuation.need, Some(Need::Word(number)) if number != word.number)
    }

    #[inline(always)]
    pub fn has_builder_in(&self, continuation: &Continuation, builders: &[u64]) -> bool {
        let Range { start, end } = continuation.other_builders;
        has_bit(builders, continuation.builder)
            || (start < end
                && self.builder_bits[start as usize..end as usize].iter().any(|&bit| has_bit(builders, bit)))
    }

    /// Adds those that can begin `phrase`.
    #[inline]
    pub fn add_builders(&self, phrase: u32, builders: &mut [u64]) {
        add_bits(builders, &self.row(phrase)[..self.builder_width]);
    }

    #[inline]
    fn row(&self, phrase: u32) -> &[u64] {
        &self.rows[phrase as usize * self.width()..][..self.width()]
    }

    #[inline]
    fn width(&self) -> usize {
        self.builder_width + self.word_width
    }

    fn builder_bit(&self, builder: u32) -> u32 {
        builder % (64 * self.builder_width as u32)
    }

    fn word_bit(&self, word: u32) -> u32 {
        word % (64 * self.word_width as u32)
    }
}
