//! The interpreter's fast path: a loop that runs the planned forms of operations.
//!
//! A form does what `relations.rs` would do with the written operation, but has no terms to fill in and no observer to
//! tell. At an operation without a form, the loop hands back to `interpret`. `grammar/plan/operations.rs` has the forms.

use super::Interpreter;
use super::fault::Fault;
use super::relations::are_equal;
use crate::engine::chart::has_value;
use crate::engine::hooks::Hooks;
use crate::engine::notes::Note;
use crate::fs::{Arena, Content, Workspace};
use crate::grammar::plan::{ALL_KEYS, Form, Path, Shortcut};
use crate::grammar::{FAILED, SetId};
use crate::symbol::Symbol;

/// So many steps of a batch count as one towards the limit.
const BATCH_STEPS_PER_STEP: u32 = 2;

impl<H: Hooks> Interpreter<'_, '_, H> {
    /// Stops at the first operation that needs the interpreter, and returns how many are still to pay for.
    #[inline]
    pub(super) fn follow_plan(&mut self) -> Result<u32, Fault> {
        let plan = self.builder.plan();
        let mut at = self.at;
        let mut keys = self.passive_keys();
        let mut unpaid = 0;
        loop {
            let mut operation = plan.operation(at);
            while operation.required_keys & keys == 0 {
                debug_assert!(self.test_fails(&operation.form), "a test would succeed without its key");
                at = operation.on_failure;
                operation = plan.operation(at);
            }
            let succeeded = match &operation.form {
                Form::General => break,
                Form::Skip => true,
                Form::Has(path) => has_value(self.find(path)),
                Form::Is(path, atom) => self.find(path) == Some(Content::Atom(*atom)),
                Form::In(path, set) => self.has_member(path, *set),
                Form::Choice { path, place } => {
                    at = match self.find(path) {
                        Some(Content::Atom(atom)) => plan.choices.choose(*place, atom).unwrap_or(operation.on_failure),
                        _ => operation.on_failure,
                    };
                    continue;
                }
                Form::Same(left, right) => {
                    let (one, other) = (self.find(left), self.find(right));
                    are_equal(self.builder.arena_mut(), one, other)
                }
                &Form::SameVertex(one, other) => self.number_of(one) == self.number_of(other),
                form @ (Form::Make(_) | Form::Set(..) | Form::SetVertex(..) | Form::Join(..)) => {
                    let unified = self.unify_planned(form);
                    keys = self.passive_keys();
                    unified
                }
                Form::Carry { to, from } => match self.find(from) {
                    Some(Content::Atom(atom)) if self.set_carried(to, atom) => {
                        keys = self.passive_keys();
                        false
                    }
                    found => has_value(found),
                },
                &Form::Batch(batch) => {
                    let failure_ends_task = self.top_frame().quiet.is_after(FAILED);
                    if !failure_ends_task || !self.builder.takes(Shortcut::Batches) {
                        at = batch.one_by_one;
                        continue;
                    }
                    let steps = plan.batches.steps(batch);
                    let (arena, bases) = self.builder.arena_and_bases();
                    let unified = bases.unify(arena, &mut self.workspace, steps, &plan.batches.numbers);
                    unpaid += unified.err().unwrap_or(steps.0.len()) as u32 / BATCH_STEPS_PER_STEP;
                    keys = self.passive_keys();
                    unified.is_ok()
                }
                &Form::Cost { amount, given } => {
                    let earlier = self.note;
                    self.change_note(|note| note.pay(amount, given, earlier))
                }
                &Form::Role(role) => self.change_note(|note| note.role = Some(role)),
                &Form::Return(succeeded) => {
                    let frame = self.top_frame();
                    let ends_task = self.builder.takes(Shortcut::DoomedTasks) && frame.quiet.is_after(at);
                    let Some((caller, call)) = frame.caller.filter(|_| !ends_task) else { break };
                    self.builder.frames_mut().release(self.frame);
                    self.frame = caller;
                    let call = self.grammar.node(call);
                    at = if succeeded { call.on_success } else { call.on_failure };
                    unpaid += 1;
                    continue;
                }
                &Form::Call { rule, entry, ref site } => {
                    self.at = at;
                    self.pay_for(unpaid + 1)?;
                    unpaid = 0;
                    self.frame = self.push_frame_at(rule, site)?;
                    at = entry;
                    continue;
                }
            };
            at = if succeeded { operation.on_success } else { operation.on_failure };
            unpaid += 1;
        }
        debug_assert!((at.0 as usize) < self.grammar.nodes.len(), "the interpreter cannot take over inside a copy");
        self.at = at;
        Ok(unpaid)
    }

    /// A failure changes nothing, and is left for the `Join` to meet again.
    #[inline]
    fn set_carried(&mut self, to: &Path, atom: Symbol) -> bool {
        let is_set = self.workspace.set(self.builder.arena_mut(), to.side, to.steps(), atom);
        if is_set {
            self.builder.count_unification();
        }
        is_set
    }

    /// Always succeeds.
    #[inline]
    fn change_note(&mut self, change: impl FnOnce(&mut Note)) -> bool {
        let mut note = self.builder.notes_mut().get(self.note);
        change(&mut note);
        self.note = self.builder.notes_mut().add(note);
        true
    }

    /// Whether `form` is a test, and fails when it is run.
    fn test_fails(&self, form: &Form) -> bool {
        match form {
            Form::Has(path) | Form::Carry { from: path, .. } => !has_value(self.find(path)),
            Form::Is(path, atom) => self.find(path) != Some(Content::Atom(*atom)),
            Form::In(path, set) => !self.has_member(path, *set),
            Form::Choice { path, place } => match self.find(path) {
                Some(Content::Atom(atom)) => self.builder.plan().choices.choose(*place, atom).is_none(),
                _ => true,
            },
            _ => false,
        }
    }

    #[inline]
    fn has_member(&self, path: &Path, set: SetId) -> bool {
        matches!(self.find(path), Some(Content::Atom(atom)) if self.grammar.sets.get(set).contains(atom))
    }

    #[inline]
    fn passive_keys(&self) -> u64 {
        if self.has_original_passive() { self.probed.keys } else { ALL_KEYS }
    }

    #[inline(always)]
    fn find(&self, path: &Path) -> Option<Content> {
        find(self.builder.arena(), &self.workspace, path)
    }

    #[inline(always)]
    fn unify_planned(&mut self, form: &Form) -> bool {
        self.builder.count_unification();
        let (path, atom) = match form {
            Form::Set(path, atom) => (path, *atom),
            Form::SetVertex(path, vertex) => (path, self.vertex(*vertex)),
            Form::Join(left, right) => match self.find(right) {
                Some(Content::Atom(atom)) => (left, atom),
                _ => return join(self.builder.arena_mut(), &mut self.workspace, left, right),
            },
            Form::Make(path) => return unify_paths(self.builder.arena_mut(), &mut self.workspace, path, None),
            _ => unreachable!("only these unify"),
        };
        self.workspace.set(self.builder.arena_mut(), path.side, path.steps(), atom)
    }
}

#[inline(always)]
fn find(arena: &Arena, workspace: &Workspace, path: &Path) -> Option<Content> {
    arena.follow(workspace.root_node(path.side), path.steps())
}

fn join(arena: &mut Arena, workspace: &mut Workspace, left: &Path, right: &Path) -> bool {
    // Reading an atom spares a copy of its side.
    if !workspace.is_writable(left.side)
        && let Some(Content::Atom(atom)) = find(arena, workspace, left)
    {
        return workspace.set(arena, right.side, right.steps(), atom);
    }
    unify_paths(arena, workspace, left, Some(right))
}

fn unify_paths(arena: &mut Arena, workspace: &mut Workspace, left: &Path, right: Option<&Path>) -> bool {
    let snapshot = arena.snapshot();
    let unified = workspace.make_path(arena, left.side, left.steps()).is_some_and(|one| {
        let Some(right) = right else { return true };
        workspace.make_path(arena, right.side, right.steps()).is_some_and(|other| arena.unify(one, other).is_ok())
    });
    if !unified {
        arena.roll_back(snapshot);
    } else if arena.commit(snapshot) {
        workspace.mark_written();
    }
    unified
}
