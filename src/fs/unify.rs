//! Destructive unification. The caller's snapshot undoes a failed one.

use super::arena::{Arena, Content, Node};
use super::word::{Tag, Word};
use crate::symbol::Symbol;

/// Two values still to unify, and how they were reached.
#[derive(Clone, Copy)]
pub struct Pair {
    left: Node,
    right: Node,
    attribute: Symbol,
    /// The index of the pair above, or `ROOT`.
    parent: u32,
}

const ROOT: u32 = u32::MAX;

/// The two values that did not unify.
#[derive(Clone, Copy, Debug)]
pub struct Clash {
    pub left: Content,
    pub right: Content,
    pair: u32,
}

impl Arena {
    /// Makes the two identical. The attributes of `left` stay first.
    #[inline(always)]
    pub fn unify(&mut self, left: Content, right: Content) -> Result<(), Clash> {
        self.pairs.clear();
        self.unify_nodes(self.refresh(left), self.refresh(right), ROOT)?;
        if self.pairs.is_empty() { Ok(()) } else { self.unify_pairs() }
    }

    #[inline(never)]
    fn unify_pairs(&mut self) -> Result<(), Clash> {
        let mut next = 0;
        while let Some(&Pair { left, right, .. }) = self.pairs.get(next) {
            self.unify_nodes(self.content(left), self.content(right), next as u32)?;
            next += 1;
        }
        Ok(())
    }

    #[inline(always)]
    fn unify_nodes(&mut self, left: Content, right: Content, pair: u32) -> Result<(), Clash> {
        match (left, right) {
            _ if left == right => {}
            (other, Content::Nil(nil)) | (Content::Nil(nil), other) => {
                self.overwrite(nil.0, reference(nil.0, other));
            }
            (Content::Structure(left), Content::Structure(right)) => self.merge(left, right, pair),
            _ => return Err(Clash { left, right, pair }),
        }
        Ok(())
    }

    /// Redirects first, so that a cycle finds the two already identical.
    #[inline(never)]
    fn merge(&mut self, left: Node, right: Node, parent: u32) {
        self.overwrite(right.0, Word::link(Tag::Redir, right.0, left.0));
        let (mut at, mut width) = (right.0 + 1, 0);
        while let Some((attribute, slot)) = self.next_arc(at) {
            match self.find_slot(left.0, attribute) {
                Ok(own) if self.word(own) == self.word(slot) && self.word(own).tag() == Tag::Atom => {}
                Ok(own) => self.pairs.push(Pair { left: Node(own), right: Node(slot), attribute, parent }),
                Err(stop) => {
                    let added = self.add_arc(stop, attribute);
                    self.words[added as usize] = reference(added, self.content(Node(slot)));
                }
            }
            (at, width) = (slot + 1, width + 1);
            self.arcs_searched += width;
        }
    }

    /// Makes all that leads to a writable structure lead to `new` instead.
    pub fn replace(&mut self, old: Content, new: Content) {
        if let Content::Structure(node) = old {
            self.words[node.0 as usize] = reference(node.0, new);
        }
    }

    /// As [`Arena::new_structure`], with more attributes that share values which are there already.
    pub fn new_structure_with(
        &mut self,
        arcs: &[(Symbol, Option<Symbol>)],
        shared: impl Iterator<Item = (Symbol, Content)>,
    ) -> Content {
        let structure = self.new_structure(arcs);
        self.words.pop();
        for (attribute, value) in shared {
            self.words.extend([Word::arc(attribute), reference(self.top() + 1, value)]);
        }
        self.words.push(Word::STOP);
        structure
    }

    /// The attributes that lead from the operands of the latest unification to its clash.
    pub fn path_to(&self, clash: Clash) -> Vec<Symbol> {
        let pair = |index: u32| self.pairs.get(index as usize);
        let upwards = std::iter::successors(pair(clash.pair), |below| pair(below.parent));
        let mut path: Vec<Symbol> = upwards.map(|pair| pair.attribute).collect();
        path.reverse();
        path
    }
}

/// The word that, standing at `from`, means `content`.
#[inline]
fn reference(from: u32, content: Content) -> Word {
    match content {
        Content::Atom(symbol) => Word::atom(symbol),
        Content::Nil(node) | Content::Structure(node) => Word::link(Tag::Redir, from, node.0),
    }
}
