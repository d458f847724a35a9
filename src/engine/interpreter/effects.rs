//! The operations that make edges and tasks: `store`, `process`, `advance` and `//`; and those that make notes.

use std::ops::Range;

use super::fault::{Cause, Fault};
use super::{Interpreter, Vertices, no_evidence};
use crate::engine::builder::{Branch, Origin, Task};
use crate::engine::chart::{EdgeData, Role};
use crate::engine::hooks::Hooks;
use crate::engine::limits::Limit;
use crate::engine::observer::{Ending, Outcome};
use crate::engine::stack::Action;
use crate::fs::{Content, Protected, Side};
use crate::grammar::Node;
use crate::grammar::plan::Shortcut;
use crate::syntax::tree::{ExprId, NoteKind, Place, Term};
use crate::terms;

impl<'p, H: Hooks> Interpreter<'_, 'p, H> {
    #[inline(never)]
    pub(super) fn store(&mut self, minor: bool, value: Option<&'p Term>) -> Result<bool, Fault> {
        let structure = match value {
            Some(&Term::Atom(atom)) => self.builder.arena_mut().copy_out(Content::Atom(atom)),
            Some(term) => self.copy_out(term)?,
            None => self.copy_out_active(),
        };
        let Vertices { a, b, c } = self.vertices;
        let (stop, role) = if minor { (b, Role::Lookahead) } else { (c, Role::Joined) };
        let structure = if self.grammar.reduces_terms { self.reduced(structure, a..stop)? } else { structure };
        self.report_edge_value(value)?;
        self.add_edge(a..stop, structure, None, role)?;
        Ok(true)
    }

    #[inline(never)]
    fn reduced(&mut self, structure: Protected, span: Range<u32>) -> Result<Protected, Fault> {
        let (arena, names) = self.builder.arena_and_names();
        // The structure may be another edge's.
        let copy = arena.copy_out(arena.content(structure.root()));
        let (root, origin) = (arena.content(copy.root()), format!("{}-{}", span.start, span.end));
        let work = terms::reduce(arena, (names, &self.grammar.interner), root, &origin).map_err(Cause::Term)?;
        let reduced = arena.copy_out(arena.refresh(root));
        self.builder.spend(u32::try_from(work).unwrap_or(u32::MAX))?;
        Ok(reduced)
    }

    #[inline(never)]
    pub(super) fn process(&mut self, place: Place, rule: &'p Term, value: Option<&'p Term>) -> Result<bool, Fault> {
        let rule = self.rule_of(rule)?;
        let structure = match value {
            Some(term) => self.copy_out(term)?,
            None => Protected::NIL,
        };
        let Vertices { a, b, c } = self.vertices;
        let (span, role) = match place {
            Place::AtA => (a..a, Role::Predicted),
            Place::AtB => (b..b, Role::Predicted),
            Place::FromAToC => (a..c, Role::Joined),
        };
        let action = Action::starting(rule, self.builder.frames_mut().push_bottom(rule.id));
        if role == Role::Joined {
            self.emit_operation(Outcome::Suspended, no_evidence);
        } else {
            self.report_edge_value(value)?;
        }
        self.add_edge(span, structure, Some(action), role)?;
        self.builder.frames_mut().release(action.frame);
        Ok(true)
    }

    #[inline(never)]
    pub(super) fn advance(&mut self, node: &Node, rule: Option<&'p Term>) -> Result<Ending, Fault> {
        if self.is_needless(self.at) {
            return Ok(Ending::Advanced);
        }
        let action = match rule {
            Some(term) => {
                let rule = self.rule_of(term)?;
                Action::starting(rule, self.push_frame(rule.id)?)
            }
            None => {
                let filter = self.builder.edge(self.task.active).expect_action().filter;
                Action { filter, frame: self.frame, paused_at: Some(self.at), next: node.on_success }
            }
        };
        let structure = self.copy_out_active();
        self.emit_operation(Outcome::Suspended, no_evidence);
        let (Vertices { a, c, .. }, edges) = (self.vertices, self.builder.view().edges().len());
        self.add_edge(a..c, structure, Some(action), Role::Joined)?;
        if self.builder.view().edges().len() > edges {
            self.builder.expect_after(self.at, a, c);
        }
        Ok(Ending::Advanced)
    }

    /// Every branch takes a task number, from the last branch to the first. Those that can have an effect are queued.
    pub(super) fn fork(&mut self, branches: &[ExprId]) -> Result<Ending, Fault> {
        self.emit_operation(Outcome::Suspended, no_evidence);
        let workspace = self.workspace.protect(self.builder.arena_mut());
        let skips_doomed = self.builder.takes(Shortcut::DoomedTasks) && self.has_original_passive();
        let signature = *self.builder.signature(self.task.passive);
        let (grammar, quiet) = (self.grammar, self.top_frame().quiet);
        let (guards, entry) = (&self.builder.plan().guards, |branch: ExprId| grammar.node(branch).entry);
        let table = guards.of_branches(self.at, branches.len(), quiet);
        let last_admitted = |end: usize| match table {
            _ if !skips_doomed => end.checked_sub(1),
            Some(table) => table[..end].iter().rposition(|guard| guard.admits(&signature)),
            None => branches[..end].iter().rposition(|&it| guards.guard(entry(it), quiet).admits(&signature)),
        };
        let (mut untried, mut unnumbered) = (branches.len(), branches.len());
        while let Some(index) = last_admitted(untried) {
            let next = entry(branches[index]);
            untried = index;
            if !self.is_needless(next) {
                self.builder.skip_tasks((unnumbered - index - 1) as u32);
                unnumbered = index;
                self.builder.queue_branch(self.task, Branch { frame: self.frame, next, workspace, note: self.note });
            }
        }
        self.builder.skip_tasks(unnumbered as u32);
        self.builder.spend(branches.len() as u32)?;
        Ok(Ending::Forked)
    }

    /// A missing path or nil notes nothing.
    pub(super) fn note(&mut self, kind: NoteKind, term: &'p Term) -> Result<bool, Fault> {
        let mut note = self.builder.notes_mut().get(self.note);
        match (kind, self.value_of(term)?) {
            (_, None | Some(Content::Nil(_))) => {}
            (NoteKind::Cost, Some(Content::Atom(atom))) => {
                note.pay(self.grammar.cost_of(atom).ok_or(Cause::BadNote(kind))?, atom, self.note);
            }
            (NoteKind::Role, Some(Content::Atom(atom))) => note.role = Some(atom),
            (NoteKind::Report, Some(triplet)) if !matches!(triplet, Content::Atom(_)) => {
                note.report = Some((self.workspace.copy_out(self.builder.arena_mut(), triplet), self.note));
                self.builder.arena_mut().protect_all();
            }
            _ => return Err(Cause::BadNote(kind).into()),
        }
        self.note = self.builder.notes_mut().add(note);
        self.report_edge_value(Some(term))?;
        Ok(true)
    }

    /// Tells the observer that an edge is built, and which value it gets.
    #[inline]
    fn report_edge_value(&mut self, value: Option<&'p Term>) -> Result<(), Fault> {
        let mut evidence = Vec::new();
        if let Some(term) = value.filter(|_| H::OBSERVES) {
            let operand = self.first_operand(term)?;
            let value = self.look_up(operand)?;
            evidence.push(self.paths.show(operand, value));
        }
        self.emit_operation(Outcome::Succeeded, |_| evidence);
        Ok(())
    }

    /// The value of a term as an edge can hold it. A missing path gives nil.
    #[inline(always)]
    fn copy_out(&mut self, term: &'p Term) -> Result<Protected, Fault> {
        match term {
            Term::Path(Some(Side::Active), steps) if steps.is_empty() => Ok(self.copy_out_active()),
            _ => self.copy_out_value(term),
        }
    }

    #[inline(never)]
    fn copy_out_value(&mut self, term: &'p Term) -> Result<Protected, Fault> {
        Ok(match self.value_of(term)? {
            Some(value) => self.workspace.copy_out(self.builder.arena_mut(), value),
            None => Protected::NIL,
        })
    }

    #[inline(always)]
    pub(super) fn copy_out_active(&mut self) -> Protected {
        self.workspace.copy_out_root(self.builder.arena_mut(), Side::Active)
    }

    #[inline(always)]
    pub(super) fn add_edge(
        &mut self,
        span: Range<u32>,
        structure: Protected,
        action: Option<Action>,
        role: Role,
    ) -> Result<(), Limit> {
        let Task { id, active, passive, .. } = self.task;
        let edge = EdgeData { start: span.start, stop: span.end, creator: id, structure, action };
        let origin = Origin { active, passive, role, rule: self.top_frame().rule, note: self.note };
        self.builder.add_edge(&edge, Some(origin))
    }
}
