//! What tasks say of their steps with `cost`, `role` and `report`.
//!
//! Notes belong to links and not to edges, so two analyses that differ only in them share one edge.

use crate::fs::Protected;
use crate::symbol::Symbol;

/// The attribute that holds the cost of an edge from the input.
pub const COST: &str = "cost";

/// A note's place plus one. The default stands for a task that has noted nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct NoteId(u32);

/// All that a task has noted so far.
#[derive(Clone, Copy, Default)]
pub struct Note {
    pub cost: u32,
    pub role: Option<Symbol>,
    /// The name or the number that the latest `cost` was given, and the note that has those before it.
    pub paid: Option<(Symbol, NoteId)>,
    /// The latest triplet, and the note that has those before it.
    pub report: Option<(Protected, NoteId)>,
}

impl Note {
    /// `own` is this note's id.
    #[inline]
    pub fn pay(&mut self, amount: u32, given: Symbol, own: NoteId) {
        self.cost = self.cost.saturating_add(amount);
        self.paid = Some((given, own));
    }
}

#[derive(Default)]
pub struct Notes(Vec<Note>);

impl Notes {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }

    pub fn add(&mut self, note: Note) -> NoteId {
        self.0.push(note);
        NoteId(self.0.len() as u32)
    }

    #[inline]
    pub fn get(&self, id: NoteId) -> Note {
        id.0.checked_sub(1).map_or_else(Note::default, |place| self.0[place as usize])
    }

    /// Whether any task gave this to `cost`, whatever became of it.
    pub fn has_paid(&self, given: Symbol) -> bool {
        self.0.iter().any(|note| note.paid.is_some_and(|(own, _)| own == given))
    }

    /// The names and numbers that `cost` was given, the latest first.
    pub fn costs(&self, id: NoteId) -> impl Iterator<Item = Symbol> {
        std::iter::successors(self.get(id).paid, |&(_, earlier)| self.get(earlier).paid).map(|(given, _)| given)
    }

    /// The latest first.
    pub fn reports(&self, id: NoteId) -> impl Iterator<Item = Protected> {
        std::iter::successors(self.get(id).report, |&(_, earlier)| self.get(earlier).report).map(|(triplet, _)| triplet)
    }
}
