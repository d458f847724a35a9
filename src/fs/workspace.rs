//! Two roots that read protected structures in place and copy them on the first write.

use super::arena::{Arena, Content, Node};
use super::copy::Protected;
use super::word::{Tag, Word};
use crate::symbol::Symbol;

/// `&` or `*`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Active,
    Passive,
}

/// A stretch of the array that refers to nothing outside itself.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Stretch {
    start: u32,
    len: u32,
}

#[derive(Clone, Copy)]
struct Root {
    /// The protected stretch that it lives in, until it is a private copy.
    home: Stretch,
    is_private: bool,
    /// A protected structure that is equal to it until it is changed, which saves copying it out again.
    copy: Protected,
    is_changed: bool,
}

impl Root {
    #[inline]
    fn of(structure: Protected) -> Root {
        let home = Stretch { start: structure.start, len: structure.len };
        Root { home, is_private: false, copy: structure, is_changed: false }
    }
}

#[derive(Clone, Copy)]
pub struct Workspace {
    /// Nearly every operation starts at one of these, so they stand apart, where a side finds them quickest.
    nodes: [Node; 2],
    roots: [Root; 2],
    /// Where the private copies start.
    base: u32,
}

impl Workspace {
    #[inline]
    pub fn new(arena: &mut Arena, active: Protected, passive: Protected) -> Workspace {
        let (nodes, roots) = ([active.root(), passive.root()], [Root::of(active), Root::of(passive)]);
        let mut workspace = Workspace { nodes, roots, base: arena.top() };
        // Two roots in one home share their nodes, and these two must not.
        if active.start == passive.start {
            workspace.roots[0].is_private = true;
            workspace.nodes[0].0 += arena.duplicate(Stretch { start: active.start, len: active.len });
        }
        workspace
    }

    #[inline]
    pub fn root(&self, arena: &Arena, side: Side) -> Content {
        arena.content(self.root_node(side))
    }

    #[inline]
    pub fn root_node(&self, side: Side) -> Node {
        self.nodes[side as usize]
    }

    /// Makes `side` writable and follows `steps`, creating what they lack. `None` if they meet an atom.
    #[inline(always)]
    pub fn make_path(&mut self, arena: &mut Arena, side: Side, steps: &[Symbol]) -> Option<Content> {
        let mut value = self.unprotect(arena, side, self.root(arena, side));
        for &step in steps {
            value = arena.get_or_add(value, step)?;
        }
        Some(value)
    }

    /// Unifies the value at `steps` with an atom. That fails, if at all, before anything is
    /// written, so it needs no trail.
    #[inline(always)]
    pub fn set(&mut self, arena: &mut Arena, side: Side, mut steps: &[Symbol], atom: Symbol) -> bool {
        let (mut at, mut word) = arena.resolve(self.root_node(side).0);
        while let (Tag::Meta, [step, rest @ ..]) = (word.tag(), steps) {
            match arena.find_slot(at, *step) {
                Ok(slot) => ((at, word), steps) = (arena.resolve(slot), rest),
                Err(stop) => (at, word) = (stop, Word::STOP),
            }
        }
        if word != Word::NIL && word != Word::STOP {
            return steps.is_empty() && word == Word::atom(atom);
        }
        at += self.make_writable(arena, side);
        arena.graft(at, steps, atom);
        self.mark_written();
        true
    }

    #[inline]
    pub fn is_writable(&self, side: Side) -> bool {
        self.roots[side as usize].is_private
    }

    /// Returns how far `side` moved.
    #[inline(always)]
    pub(super) fn make_writable(&mut self, arena: &mut Arena, side: Side) -> u32 {
        let root = &self.roots[side as usize];
        if root.is_private { 0 } else { self.leave(arena, root.home) }
    }

    #[inline(always)]
    fn leave(&mut self, arena: &mut Arena, home: Stretch) -> u32 {
        let distance = arena.top() - home.start;
        for (root, node) in self.roots.iter_mut().zip(&mut self.nodes) {
            if !root.is_private && root.home.start == home.start {
                root.is_private = true;
                node.0 += distance;
            }
        }
        arena.duplicate(home)
    }

    /// Makes `side` writable. `content` is a value found in it; returns the same value in the copy.
    #[inline(always)]
    pub fn unprotect(&mut self, arena: &mut Arena, side: Side, content: Content) -> Content {
        let (Content::Nil(node) | Content::Structure(node)) = content else { return content };
        match self.make_writable(arena, side) {
            0 => content,
            distance => arena.content(Node(node.0 + distance)),
        }
    }

    /// Notes that something was written to the private copies.
    #[inline]
    pub fn mark_written(&mut self) {
        for root in &mut self.roots {
            root.is_changed |= root.is_private;
        }
    }

    /// `content` as an edge can hold it. An unchanged root is not copied again.
    #[inline]
    pub fn copy_out(&mut self, arena: &mut Arena, content: Content) -> Protected {
        match [Side::Active, Side::Passive].into_iter().find(|&side| self.root(arena, side) == content) {
            Some(side) => self.copy_out_root(arena, side),
            None => arena.copy_out(content),
        }
    }

    #[inline(always)]
    pub fn copy_out_root(&mut self, arena: &mut Arena, side: Side) -> Protected {
        let root = &mut self.roots[side as usize];
        if root.is_changed {
            (root.copy, root.is_changed) = (arena.copy_out(arena.content(self.nodes[side as usize])), false);
        }
        root.copy
    }

    /// Protects the private copies where they lie, so that any number of forks can go on from here.
    pub fn protect(mut self, arena: &mut Arena) -> Workspace {
        let private = Stretch { start: self.base, len: arena.top() - self.base };
        for root in self.roots.iter_mut().filter(|root| root.is_private) {
            (root.home, root.is_private) = (private, false);
        }
        arena.protect_all();
        self
    }

    /// How many words the task has added to the array.
    pub fn private_size(&self, arena: &Arena) -> u32 {
        arena.top() - self.base
    }

    /// Takes up a protected workspace again.
    pub fn resume(self, arena: &Arena) -> Workspace {
        Workspace { base: arena.top(), ..self }
    }
}

impl Arena {
    /// Writes `steps` and `atom` on from the nil or the `STOP` at `at`.
    #[inline(always)]
    fn graft(&mut self, mut at: u32, steps: &[Symbol], atom: Symbol) {
        for &step in steps {
            let (top, is_nil) = (self.top(), self.word(at) == Word::NIL);
            if is_nil {
                self.words[at as usize] = Word::link(Tag::Redir, at, top);
                self.words.extend_from_slice(&[Word::META, Word::arc(step), Word::NIL, Word::STOP]);
            } else if at + 1 == top {
                self.words[at as usize] = Word::arc(step);
                self.words.extend_from_slice(&[Word::NIL, Word::STOP]);
            } else {
                self.words[at as usize] = Word::link(Tag::Cont, at, top);
                self.words.extend_from_slice(&[Word::arc(step), Word::NIL, Word::STOP]);
            }
            at = self.top() - 2;
        }
        self.words[at as usize] = Word::atom(atom);
    }

    /// Copies `stretch` to the top, and returns how far it moved.
    #[inline(always)]
    fn duplicate(&mut self, stretch: Stretch) -> u32 {
        let distance = self.top() - stretch.start;
        if stretch.len == 1 {
            self.words.push(self.word(stretch.start));
        } else {
            self.words.extend_from_within(stretch.start as usize..stretch.start as usize + stretch.len as usize);
        }
        self.copies += 1;
        distance
    }
}
