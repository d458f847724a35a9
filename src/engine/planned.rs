//! Runs the operations that the plan has a form for. They do what `operands.rs` would, without
//! filling in terms or telling an observer.

use super::fault::Fault;
use super::interpret::Machine;
use super::observer::Observer;
use super::operands::are_equal;
use super::run::{Run, has_value};
use crate::fs::{Arena, Content, Workspace};
use crate::grammar::plan::{Form, Path};

impl<O: Observer> Run<'_, O> {
    /// Stops at the first operation that needs the interpreter, and returns the steps that are still to pay for.
    #[inline]
    pub fn follow_plan(&mut self, machine: &mut Machine) -> Result<u32, Fault> {
        let (plan, mut at, mut steps) = (&self.grammar.plan, machine.at, 0u32);
        let mut keys = machine.passive_keys();
        loop {
            let mut operation = plan.operation(at);
            while operation.required_keys & keys == 0 {
                at = operation.on_failure;
                operation = plan.operation(at);
            }
            let arena = &mut self.chart.arena;
            let succeeded = match &operation.form {
                Form::General => break,
                Form::Skip => true,
                Form::Has(path) => has_value(find(arena, &machine.workspace, path)),
                Form::Is(path, atom) => find(arena, &machine.workspace, path) == Some(Content::Atom(*atom)),
                Form::Choice { path, place } => {
                    at = match find(arena, &machine.workspace, path) {
                        Some(Content::Atom(atom)) => plan.choices.choose(*place, atom).unwrap_or(operation.on_failure),
                        _ => operation.on_failure,
                    };
                    continue;
                }
                Form::Same(left, right) => {
                    let (one, other) = (find(arena, &machine.workspace, left), find(arena, &machine.workspace, right));
                    are_equal(arena, one, other)
                }
                form @ (Form::Make(_) | Form::Set(..) | Form::SetVertex(..) | Form::Join(..)) => {
                    let unified = self.unify_planned(machine, form);
                    keys = machine.passive_keys();
                    unified
                }
                &Form::Call { rule, entry } => {
                    machine.at = at;
                    self.spend((std::mem::take(&mut steps) + 1).saturating_mul(self.cost_of_step(machine)))?;
                    machine.frame = self.push_frame(machine, rule)?;
                    at = entry;
                    continue;
                }
            };
            at = if succeeded { operation.on_success } else { operation.on_failure };
            steps += 1;
        }
        machine.at = at;
        Ok(steps)
    }

    #[inline(always)]
    fn unify_planned(&mut self, machine: &mut Machine, form: &Form) -> bool {
        self.chart.stats.unifications += 1;
        let (path, atom) = match form {
            Form::Set(path, atom) => (path, *atom),
            Form::SetVertex(path, vertex) => (path, self.vertex(machine, *vertex)),
            Form::Join(left, right) => match find(&self.chart.arena, &machine.workspace, right) {
                Some(Content::Atom(atom)) => (left, atom),
                _ => return join(&mut self.chart.arena, &mut machine.workspace, left, right),
            },
            Form::Make(path) => return unify_paths(&mut self.chart.arena, &mut machine.workspace, path, None),
            _ => unreachable!("only these unify"),
        };
        machine.workspace.set(&mut self.chart.arena, path.side, path.steps(), atom)
    }
}

#[inline(always)]
fn find(arena: &Arena, workspace: &Workspace, path: &Path) -> Option<Content> {
    arena.follow(workspace.root_node(path.side), path.steps())
}

fn join(arena: &mut Arena, workspace: &mut Workspace, left: &Path, right: &Path) -> bool {
    if let Some(Content::Atom(atom)) = find(arena, workspace, left) {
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
