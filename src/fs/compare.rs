//! Equivalence: the same atoms, attributes and sharing, in any order.

use rustc_hash::{FxHashMap, FxHashSet};

use super::arena::{Arena, Content, Node};
use super::copy::Protected;
use super::word::{Tag, Word};

#[derive(Default)]
pub struct CompareScratch {
    pending: Vec<(Content, Content)>,
    /// Sharing is the same when nodes pair off one to one.
    partners: FxHashMap<Node, Node>,
    taken: FxHashSet<Node>,
    arcs_searched: u64,
}

/// For two of one length. Without an early exit, the compiler compares many words at a time.
#[inline]
fn are_same(left: &[Word], right: &[Word]) -> bool {
    left.iter().zip(right).fold(0, |bits, (left, right)| bits | (left.bits() ^ right.bits())) == 0
}

impl Arena {
    #[inline]
    pub fn equivalent(&mut self, left: Content, right: Content) -> bool {
        match (left, right) {
            (Content::Nil(_), Content::Nil(_)) => true,
            (Content::Structure(_), Content::Structure(_)) if left != right => {
                let mut scratch = std::mem::take(&mut self.comparing);
                let same = self.pair_off(left, right, &mut scratch);
                self.arcs_searched += std::mem::take(&mut scratch.arcs_searched);
                self.comparing = scratch;
                same
            }
            _ => left == right,
        }
    }

    /// Whether they are the same word for word, and so also have their attributes in one order.
    #[inline]
    pub fn are_identical(&self, left: Protected, right: Protected) -> bool {
        let words = |of: Protected| &self.words[of.start as usize..][..of.len as usize];
        left.len == right.len && (left.start == right.start || are_same(words(left), words(right)))
    }

    pub fn equivalent_protected(&mut self, left: Protected, right: Protected) -> bool {
        left.hash == right.hash
            && left.len == right.len
            && (self.are_identical(left, right)
                || self.equivalent(self.content(left.root()), self.content(right.root())))
    }

    /// True only if no nil or structure occurs twice in `root`. It is quick, and gives up on a large structure.
    pub(super) fn is_tree(&self, root: Content) -> bool {
        const MOST_NODES: usize = 24;
        let Content::Structure(Node(root)) = root else { return true };
        let (mut nodes, mut count, mut next) = ([root; MOST_NODES], 1, 0);
        while let Some(&(mut at)) = nodes[..count].get(next) {
            next += 1;
            if self.word(at) == Word::NIL {
                continue;
            }
            while let Some((_, slot)) = self.next_arc(at + 1) {
                at = slot;
                let (node, word) = self.resolve(slot);
                if word.tag() == Tag::Atom {
                    continue;
                } else if count == MOST_NODES || nodes[..count].contains(&node) {
                    return false;
                }
                (nodes[count], count) = (node, count + 1);
            }
        }
        true
    }

    fn pair_off(&self, left: Content, right: Content, scratch: &mut CompareScratch) -> bool {
        scratch.pending.clear();
        scratch.partners.clear();
        scratch.taken.clear();
        scratch.pending.push((left, right));
        while let Some((left, right)) = scratch.pending.pop() {
            let (one, other) = match (left, right) {
                (Content::Nil(one), Content::Nil(other)) | (Content::Structure(one), Content::Structure(other)) => {
                    (one, other)
                }
                _ if left == right => continue,
                _ => return false,
            };
            match scratch.partners.insert(one, other) {
                Some(partner) if partner == other => continue,
                None if scratch.taken.insert(other) => {}
                _ => return false,
            }
            let mut in_order = self.arcs(right);
            // A node costs two look-ups in tables.
            scratch.arcs_searched += 32;
            for (width, (attribute, value)) in (0..).zip(self.arcs(left)) {
                scratch.arcs_searched += width;
                let partner = match in_order.next() {
                    Some((same, partner)) if same == attribute => Some(partner),
                    Some(_) => self.get(right, attribute),
                    None => None,
                };
                let Some(partner) = partner else { return false };
                scratch.pending.push((value, partner));
            }
            if in_order.next().is_some() {
                return false;
            }
        }
        true
    }
}
