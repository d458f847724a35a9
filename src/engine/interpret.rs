//! Runs one task: walks the threaded rule trees from operation to operation.

use super::Stop;
use super::agenda::{Branch, Task};
use super::chart::{EdgeData, Link, Role};
use super::fault::Fault;
use super::limits::Limit;
use super::observer::{Ending, Event, Observer, OperandValue, Outcome};
use super::run::Run;
use super::stack::{Action, FrameId};
use crate::fs::{self, Content, Protected, Side, Workspace};
use crate::grammar::{Node, Rule, RuleId, SUCCEEDED};
use crate::syntax::tree::{Expr, ExprId, Term};

/// Structures of this many words make each operation count as one more step.
const WORDS_PER_SEARCH: u32 = 256;

/// The state of the running task.
pub struct Machine {
    pub task: Task,
    /// A, B and C: the active edge goes from A to B, and the passive edge from B to C.
    pub vertices: [u32; 3],
    pub workspace: Workspace,
    pub frame: FrameId,
    /// The operation being run.
    pub at: ExprId,
    /// Where the passive edge's own structure is, and its keys. Those hold until `*` is copied.
    probed: (fs::Node, u64),
    /// The words of the two edges' structures.
    size: u32,
}

impl Machine {
    #[inline]
    fn has_original_passive(&self) -> bool {
        self.workspace.root_node(Side::Passive) == self.probed.0
    }

    #[inline]
    pub fn passive_keys(&self) -> u64 {
        if self.has_original_passive() { self.probed.1 } else { !0 }
    }
}

impl<'p, O: Observer> Run<'p, O> {
    #[inline]
    pub fn run_task(&mut self, task: Task) -> Result<(), Stop> {
        let (active, passive) = (&self.chart.edges[task.active.0 as usize], &self.chart.edges[task.passive.0 as usize]);
        let (frame, at, workspace) = match task.branch.and_then(|key| self.scratch.agenda.branches.remove(key)) {
            Some(branch) => (branch.frame, branch.next, branch.workspace.resume(&self.chart.arena)),
            None => {
                let action = active.action.as_ref().expect("the edge is active");
                (action.frame, action.next, Workspace::new(&mut self.chart.arena, active.structure, passive.structure))
            }
        };
        let probed = (passive.structure.root(), self.scratch.signatures[task.passive.0 as usize].keys);
        let mut machine = Machine {
            task,
            vertices: [active.start, active.stop, passive.stop],
            workspace,
            frame,
            at,
            probed,
            size: active.structure.size() + passive.structure.size(),
        };
        self.emit(|_| Event::Started { task, frame });
        let ending = self.interpret(&mut machine);
        self.emit(|_| Event::Ended(*ending.as_ref().unwrap_or(&Ending::Stopped)));
        ending.map(drop).map_err(|fault| self.stop(&fault, &machine))
    }

    #[inline]
    fn interpret(&mut self, machine: &mut Machine) -> Result<Ending, Fault> {
        loop {
            let steps = if !O::WATCHING && self.settings.shortcuts.plan { self.follow_plan(machine)? } else { 0 };
            self.spend((steps + 1).saturating_mul(self.cost_of_step(machine)))?;
            // No one asks how an unwatched task ended.
            if self.uses_guards()
                && machine.at <= SUCCEEDED
                && self.chart.frames.get(machine.frame).quiet.is_after(machine.at)
            {
                return Ok(Ending::Failed);
            }
            let mut node = self.grammar.node(machine.at);
            let succeeded = match &node.expr {
                Expr::Continue => self.report_outcome(machine, true, |_| Vec::new()),
                Expr::Failure => self.report_outcome(machine, false, |_| Vec::new()),
                Expr::Equal(left, right) => self.equal(machine, left, right)?,
                Expr::Identical(left, right) => self.identical(machine, left, right)?,
                Expr::Unify(left, right) => self.unify(machine, left, right)?,
                Expr::Test(term) if !self.names_rule(machine, term)? => self.test(machine, term)?,
                Expr::Test(term) | Expr::Do(term) => {
                    let rule = self.rule_of(machine, term)?;
                    self.call(machine, rule)?;
                    continue;
                }
                Expr::Call { rule, .. } => {
                    self.call(machine, self.grammar.rule(*rule).expect("calls are checked at load"))?;
                    continue;
                }
                &Expr::Return(succeeded) => {
                    self.report_outcome(machine, succeeded, |_| Vec::new());
                    let Some((caller, call)) = self.chart.frames.get(machine.frame).caller else {
                        return Ok(if succeeded { Ending::Succeeded } else { Ending::Failed });
                    };
                    self.chart.frames.release(std::mem::replace(&mut machine.frame, caller));
                    node = self.grammar.node(call);
                    succeeded
                }
                Expr::Store { minor, value } => self.store(machine, *minor, value.as_ref())?,
                Expr::Process { major, rule, value } => self.process(machine, *major, rule, value.as_ref())?,
                Expr::Advance(rule) => return self.advance(machine, node, rule.as_ref()),
                Expr::Search(root) => match self.search(machine, *root)? {
                    Some(ending) => return Ok(ending),
                    None => false,
                },
                Expr::Fork(branches) => return self.fork(machine, branches),
                Expr::Not(_) | Expr::All(_) | Expr::Any(_) | Expr::If { .. } => unreachable!("threads lead past these"),
            };
            machine.at = if succeeded { node.on_success } else { node.on_failure };
        }
    }

    /// Copying, and finding an attribute, take longer in a large structure.
    #[inline(always)]
    pub fn cost_of_step(&self, machine: &Machine) -> u32 {
        1 + (machine.size + machine.workspace.private_size(&self.chart.arena)) / WORDS_PER_SEARCH
    }

    /// Tells the outcome of the current operation, and returns it.
    #[inline]
    pub fn report_outcome(
        &mut self,
        machine: &Machine,
        succeeded: bool,
        evidence: impl FnOnce(&Self) -> Vec<OperandValue>,
    ) -> bool {
        let outcome = if succeeded { Outcome::Succeeded } else { Outcome::Failed };
        self.emit(|run| run.operation(machine, outcome, evidence(run)));
        succeeded
    }

    pub fn operation(&self, machine: &Machine, outcome: Outcome, evidence: Vec<OperandValue>) -> Event {
        Event::Operation { node: machine.at, frame: *self.chart.frames.get(machine.frame), outcome, evidence }
    }

    #[inline]
    pub fn push_frame(&mut self, machine: &Machine, rule: RuleId) -> Result<FrameId, Fault> {
        let frame = self.chart.frames.push_call(rule, machine.frame, machine.at, self.grammar);
        if self.chart.frames.get(frame).depth >= self.settings.limits.depth {
            return Err(Limit::Depth.into());
        }
        Ok(frame)
    }

    #[inline]
    fn call(&mut self, machine: &mut Machine, rule: &Rule) -> Result<(), Fault> {
        self.emit(|run| run.operation(machine, Outcome::Called(rule.id), Vec::new()));
        machine.frame = self.push_frame(machine, rule.id)?;
        machine.at = rule.entry;
        Ok(())
    }

    fn store(&mut self, machine: &mut Machine, minor: bool, value: Option<&'p Term>) -> Result<bool, Fault> {
        let structure = match value {
            Some(&Term::Atom(atom)) => self.chart.arena.copy_out(Content::Atom(atom)),
            Some(term) => self.copy_out(machine, term)?,
            None => self.copy_out_active(machine),
        };
        let [a, b, c] = machine.vertices;
        let (stop, role) = if minor { (b, Role::Lookahead) } else { (c, Role::Joined) };
        self.report_outcome(machine, true, |_| Vec::new());
        self.build(machine, a..stop, structure, None, role)?;
        Ok(true)
    }

    fn process(
        &mut self,
        machine: &mut Machine,
        major: bool,
        rule: &'p Term,
        value: Option<&'p Term>,
    ) -> Result<bool, Fault> {
        let rule = self.rule_of(machine, rule)?;
        let structure = value.map_or(Ok(Protected::NIL), |term| self.copy_out(machine, term))?;
        let vertex = machine.vertices[if major { 0 } else { 1 }];
        let action = self.fresh_action(rule);
        self.report_outcome(machine, true, |_| Vec::new());
        self.build(machine, vertex..vertex, structure, Some(action), Role::Predicted)?;
        self.chart.frames.release(action.frame);
        Ok(true)
    }

    fn advance(&mut self, machine: &mut Machine, node: &Node, rule: Option<&'p Term>) -> Result<Ending, Fault> {
        let action = match rule {
            Some(term) => {
                let rule = self.rule_of(machine, term)?;
                Action {
                    filter: rule.filter,
                    frame: self.push_frame(machine, rule.id)?,
                    paused_at: None,
                    next: rule.entry,
                }
            }
            None => {
                let filter = self.action(machine.task.active).filter;
                Action { filter, frame: machine.frame, paused_at: Some(machine.at), next: node.on_success }
            }
        };
        let structure = self.copy_out_active(machine);
        let [a, _, c] = machine.vertices;
        self.emit(|run| run.operation(machine, Outcome::Suspended, Vec::new()));
        self.build(machine, a..c, structure, Some(action), Role::Joined)?;
        Ok(Ending::Advanced)
    }

    fn fork(&mut self, machine: &mut Machine, branches: &[ExprId]) -> Result<Ending, Fault> {
        self.emit(|run| run.operation(machine, Outcome::Suspended, Vec::new()));
        let workspace = machine.workspace.protect(&mut self.chart.arena);
        self.chart.frames.capture_all();
        let Task { active, passive, .. } = machine.task;
        let is_probed = self.uses_guards() && machine.has_original_passive();
        let signature = is_probed.then(|| self.scratch.signatures[passive.0 as usize]);
        let (grammar, quiet) = (self.grammar, self.chart.frames.get(machine.frame).quiet);
        for next in branches.iter().rev().map(|&branch| grammar.node(branch).entry) {
            if signature.is_some_and(|signature| !grammar.plan.guards.guard(next, quiet).admits(&signature)) {
                self.count_tasks(1);
            } else {
                self.queue(active, passive, Some(Branch { frame: machine.frame, next, workspace }));
            }
        }
        self.spend(branches.len() as u32)?;
        Ok(Ending::Forked)
    }

    pub fn copy_out_active(&mut self, machine: &mut Machine) -> Protected {
        let root = machine.workspace.root(&self.chart.arena, Side::Active);
        machine.workspace.copy_out(&mut self.chart.arena, root)
    }

    #[inline]
    pub fn build(
        &mut self,
        machine: &Machine,
        span: std::ops::Range<u32>,
        structure: Protected,
        action: Option<Action>,
        role: Role,
    ) -> Result<(), Fault> {
        let Task { id: creator, active, passive, .. } = machine.task;
        let edge = EdgeData { start: span.start, stop: span.end, creator, structure, action };
        let rule = self.chart.frames.get(machine.frame).rule;
        self.add_edge(edge, |edge| Some(Link { edge, active, passive, role, rule }))
    }
}
