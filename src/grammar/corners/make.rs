//! Works the table out from a grammar's rules.

use rustc_hash::FxHashMap;

use super::{Continuation, Corners, Need, add_bits};
use crate::grammar::nullable;
use crate::syntax::tree::ExprId;

/// The most 64-bit words for the builders of all needs, and the same for their words.
const MOST_BITS_WORDS: usize = 1 << 20;

/// A rule whose mother may fit a need.
pub struct Expansion<'a> {
    pub phrase: u32,
    pub builder: u32,
    pub daughters: &'a [Need],
}

/// How many there are of each.
pub struct Sizes {
    pub phrases: usize,
    pub builders: usize,
    pub words: usize,
    pub nodes: usize,
}

fn set_bit(bits: &mut [u64], bit: u32) {
    bits[bit as usize / 64] |= 1 << (bit % 64);
}

impl Corners {
    pub fn new(sizes: &Sizes, goal: u32, expansions: &[Expansion<'_>]) -> Corners {
        let width = |bits: usize| bits.div_ceil(64).min(MOST_BITS_WORDS / (sizes.phrases + sizes.builders)).max(1);
        let (builder_width, word_width) = (width(sizes.builders), width(sizes.words + 1));
        let phrase_of = |daughter| if let Need::Phrase(phrase) = daughter { Some(phrase as usize) } else { None };
        let is_nullable = nullable(sizes.phrases, expansions, |it| (it.phrase as usize, it.daughters), phrase_of);
        let mut corners = Corners {
            rows: vec![0; sizes.phrases * (builder_width + word_width)],
            builder_width,
            word_width,
            phrases: sizes.phrases,
            has_empty_phrases: is_nullable.contains(&true),
            no_word: sizes.words as u32,
            gates: vec![0..0; sizes.nodes],
            continuations: Vec::new(),
            builder_bits: Vec::new(),
            goal,
            words: FxHashMap::default(),
        };
        let mut first_daughters = vec![Vec::new(); sizes.phrases];
        for &Expansion { phrase, builder, daughters } in expansions {
            corners.set_bit(phrase, corners.builder_bit(builder));
            for &daughter in daughters {
                match daughter {
                    Need::Word(word) => corners.set_bit(phrase, 64 * builder_width as u32 + corners.word_bit(word)),
                    Need::Phrase(below) => first_daughters[phrase as usize].push(below),
                }
                if !matches!(daughter, Need::Phrase(below) if is_nullable[below as usize]) {
                    break;
                }
            }
        }
        for daughters in &mut first_daughters {
            daughters.sort_unstable();
            daughters.dedup();
        }
        super::closure::close(&mut corners.rows, builder_width + word_width, &first_daughters);
        let followers = corners.find_followers(sizes, expansions, &is_nullable);
        // Any word can come first where a phrase may have none of its own.
        for (row, _) in corners.rows.chunks_mut(builder_width + word_width).zip(is_nullable).filter(|it| it.1) {
            row[builder_width..].fill(u64::MAX);
        }
        corners.rows.extend(std::iter::repeat_n(u64::MAX, word_width).chain(followers));
        corners
    }

    /// The first words must be known. The rows are worked out for the builders, and after those for the phrases.
    fn find_followers(&self, sizes: &Sizes, expansions: &[Expansion<'_>], is_nullable: &[bool]) -> Vec<u64> {
        let (width, node_of) = (self.word_width, |phrase: u32| sizes.builders + phrase as usize);
        let mut rows = vec![0u64; (sizes.builders + sizes.phrases) * width];
        let mut takes_from: Vec<Vec<u32>> = vec![Vec::new(); sizes.builders + sizes.phrases];
        set_bit(&mut rows[node_of(self.goal) * width..], self.word_bit(self.no_word));
        let (mut later_words, mut last_daughters) = (vec![0u64; width], vec![None; sizes.builders]);
        for &Expansion { phrase, builder, daughters } in expansions {
            takes_from[builder as usize].push(node_of(phrase) as u32);
            // A feature rule comes again for each phrase that it fits.
            let is_repeated =
                last_daughters[builder as usize].replace(daughters.as_ptr_range()) == Some(daughters.as_ptr_range());
            if is_repeated || daughters.iter().all(|it| matches!(it, Need::Word(_))) {
                continue;
            }
            let mut may_be_last = true;
            later_words.fill(0);
            for &daughter in daughters.iter().rev() {
                if let Need::Phrase(below) = daughter {
                    add_bits(&mut rows[node_of(below) * width..], &later_words);
                    takes_from[node_of(below)].extend(may_be_last.then_some(builder));
                }
                if !matches!(daughter, Need::Phrase(below) if is_nullable[below as usize]) {
                    later_words.fill(0);
                    may_be_last = false;
                }
                match daughter {
                    Need::Word(word) => set_bit(&mut later_words, self.word_bit(word)),
                    Need::Phrase(below) => add_bits(&mut later_words, &self.row(below)[self.builder_width..]),
                }
            }
        }
        takes_from.iter_mut().for_each(Vec::dedup);
        super::closure::close(&mut rows, width, &takes_from);
        rows.truncate(sizes.builders * width);
        rows
    }

    /// The continuations of one node must be added one after another. One without a `need` has one builder.
    pub fn add_continuation(&mut self, node: ExprId, need: Option<Need>, keys: u64, builders: &[u32]) {
        let first = self.builder_bits.len() as u32;
        for &builder in &builders[1..] {
            self.builder_bits.push(self.builder_bit(builder));
        }
        let all_words = self.phrases * self.width();
        let next_words = match need {
            Some(Need::Phrase(number)) => number as usize * self.width() + self.builder_width,
            Some(Need::Word(_)) => all_words,
            None => all_words + (1 + builders[0] as usize) * self.word_width,
        };
        self.continuations.push(Continuation {
            need,
            next_words: next_words as u32,
            keys,
            builder: self.builder_bit(builders[0]),
            other_builders: first..self.builder_bits.len() as u32,
        });
        let (gate, end) = (&mut self.gates[node.0 as usize], self.continuations.len() as u32);
        *gate = if gate.start == gate.end { end - 1..end } else { gate.start..end };
    }

    fn set_bit(&mut self, phrase: u32, bit: u32) {
        let start = phrase as usize * self.width();
        set_bit(&mut self.rows[start..], bit);
    }
}
