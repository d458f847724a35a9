//! Runs the operations that the plan has a form for. They do what `operands.rs` would, without
//! filling in terms or telling an observer.

use super::fault::Fault;
use super::interpret::Machine;
use super::observer::Observer;
use super::run::{Run, has_value};
use crate::fs::{Arena, Content, Workspace};
use crate::grammar::plan::{Form, Path};
use crate::symbol::Symbol;

impl<O: Observer> Run<'_, O> {
    /// Stops at the first operation that needs the interpreter.
    #[inline]
    pub fn follow_plan(&mut self, machine: &mut Machine) -> Result<(), Fault> {
        let (plan, mut at, mut steps) = (&self.grammar.plan, machine.at, 0);
        loop {
            let (operation, arena) = (plan.operation(at), &mut self.chart.arena);
            let succeeded = match &operation.form {
                Form::General => break,
                Form::Skip => true,
                Form::Has(path) => has_value(find(arena, &machine.workspace, path)),
                Form::Is(path, atom) => find(arena, &machine.workspace, path) == Some(Content::Atom(*atom)),
                Form::Choice { path, chain, place } => {
                    at = match find(arena, &machine.workspace, path) {
                        Some(Content::Atom(atom)) => plan.choose(*chain, *place, atom).unwrap_or(operation.on_failure),
                        _ => operation.on_failure,
                    };
                    continue;
                }
                Form::Set(path, atom) => {
                    self.chart.stats.unifications += 1;
                    set(arena, &mut machine.workspace, path, *atom)
                }
                Form::SetVertex(path, vertex) => {
                    self.chart.stats.unifications += 1;
                    let vertex = self.vertex(machine, *vertex);
                    set(&mut self.chart.arena, &mut machine.workspace, path, vertex)
                }
                Form::Join(left, right) => {
                    self.chart.stats.unifications += 1;
                    join(arena, &mut machine.workspace, left, right)
                }
                &Form::Call(rule, entry) => {
                    machine.at = at;
                    self.spend(std::mem::take(&mut steps) + 1)?;
                    machine.frame = self.push_frame(machine, rule)?;
                    at = entry;
                    continue;
                }
            };
            at = if succeeded { operation.on_success } else { operation.on_failure };
            steps += 1;
        }
        machine.at = at;
        self.spend(steps)
    }
}

#[inline(always)]
fn find(arena: &Arena, workspace: &Workspace, path: &Path) -> Option<Content> {
    arena.follow(workspace.root_node(path.side), path.steps())
}

#[inline(always)]
fn set(arena: &mut Arena, workspace: &mut Workspace, path: &Path, atom: Symbol) -> bool {
    workspace.set(arena, path.side, path.steps(), atom)
}

#[inline]
fn join(arena: &mut Arena, workspace: &mut Workspace, left: &Path, right: &Path) -> bool {
    if let Some(Content::Atom(atom)) = find(arena, workspace, right) {
        return set(arena, workspace, left, atom);
    }
    if let Some(Content::Atom(atom)) = find(arena, workspace, left) {
        return set(arena, workspace, right, atom);
    }
    let snapshot = arena.snapshot();
    let one = workspace.make_path(arena, left.side, left.steps());
    let both = one.and_then(|one| Some((one, workspace.make_path(arena, right.side, right.steps())?)));
    let unified = both.is_some_and(|(one, other)| arena.unify(one, other).is_ok());
    if !unified {
        arena.roll_back(snapshot);
    } else if arena.commit(snapshot) {
        workspace.mark_written();
    }
    unified
}
