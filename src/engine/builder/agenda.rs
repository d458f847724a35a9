//! Tasks that wait for their turn.

use slotmap::{SlotMap, new_key_type};

use crate::engine::chart::EdgeId;
use crate::engine::notes::NoteId;
use crate::engine::stack::FrameId;
use crate::fs::Workspace;
use crate::syntax::tree::ExprId;

/// Which waiting task runs next. Without a `beam`, both orders give the same edges, with other numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum AgendaOrder {
    /// The newest task: depth first, as in UCP Light.
    #[default]
    Stack,
    /// The oldest task: breadth first.
    Queue,
}

new_key_type! {
    pub struct BranchKey;
}

/// The meeting of an active and a passive edge, or a branch that such a task forked into.
#[derive(Clone, Copy)]
pub struct Task {
    pub id: u32,
    pub creator: u32,
    pub active: EdgeId,
    pub passive: EdgeId,
    pub branch: Option<BranchKey>,
}

/// Where a branch of `//` goes on.
pub struct Branch {
    pub frame: FrameId,
    pub next: ExprId,
    pub workspace: Workspace,
    pub note: NoteId,
}

#[derive(Default)]
pub struct Agenda {
    /// The newest is the last.
    tasks: Vec<Task>,
    /// The front of a queue. The oldest is the last.
    older_tasks: Vec<Task>,
    branches: SlotMap<BranchKey, Branch>,
}

impl Agenda {
    pub fn clear(&mut self) {
        self.tasks.clear();
        self.older_tasks.clear();
        if !self.branches.is_empty() {
            self.branches.clear();
        }
    }

    #[inline]
    pub fn push(&mut self, task: Task) {
        self.tasks.push(task);
    }

    #[inline]
    pub fn pop(&mut self, order: AgendaOrder) -> Option<Task> {
        match order {
            AgendaOrder::Stack => self.tasks.pop(),
            AgendaOrder::Queue => self.pop_oldest(),
        }
    }

    /// For a stack.
    #[inline]
    pub fn swap_tasks(&mut self, others: &mut Vec<Task>) {
        std::mem::swap(&mut self.tasks, others);
    }

    fn pop_oldest(&mut self) -> Option<Task> {
        if self.older_tasks.is_empty() {
            self.older_tasks.extend(self.tasks.drain(..).rev());
        }
        self.older_tasks.pop()
    }

    #[inline]
    pub fn add_branch(&mut self, branch: Branch) -> BranchKey {
        self.branches.insert(branch)
    }

    #[inline]
    pub fn take_branch(&mut self, key: BranchKey) -> Option<Branch> {
        self.branches.remove(key)
    }

    pub fn bytes(&self) -> usize {
        (self.tasks.len() + self.older_tasks.len()) * size_of::<Task>() + self.branches.len() * size_of::<Branch>()
    }
}
