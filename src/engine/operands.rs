//! Evaluates terms: fills in parameters, follows paths, and tests or unifies what is there.

use super::fault::{Cause, Fault};
use super::interpret::Machine;
use super::observer::{Observer, OperandValue};
use super::run::{Run, has_value};
use super::stack::FrameId;
use crate::fs::{Arena, Clash, Content, Protected, Side};
use crate::grammar::Rule;
use crate::symbol::Symbol;
use crate::syntax::tree::{Expr, Step, Term, Vertex};

/// A term with its parameters filled in.
#[derive(Clone, Copy)]
enum Operand {
    Atom(Symbol),
    Nil,
    /// A path that ends in a property, with the value of that.
    Property {
        side: Side,
        start: usize,
        end: usize,
        value: Option<Symbol>,
    },
    /// The steps are `start..end` of the scratch memory.
    Path {
        side: Side,
        start: usize,
        end: usize,
    },
}

/// Why a unification failed.
enum Mismatch {
    Clash(Clash),
    /// A path, as far as it went, met this atom.
    ThroughAtom(Operand, Content),
}

#[inline]
pub fn are_equal(arena: &mut Arena, one: Option<Content>, other: Option<Content>) -> bool {
    match (one, other) {
        (Some(one), Some(other)) => arena.equivalent(one, other),
        _ => !has_value(one) && !has_value(other),
    }
}

impl<'p, O: Observer> Run<'p, O> {
    #[inline]
    pub fn test(&mut self, machine: &Machine, term: &'p Term) -> Result<bool, Fault> {
        let (operand, value) = self.look_up_one(machine, term)?;
        Ok(self.report_outcome(machine, has_value(value), |run| vec![run.operand_value(operand, value)]))
    }

    #[inline]
    pub fn equal(&mut self, machine: &Machine, left: &'p Term, right: &'p Term) -> Result<bool, Fault> {
        self.compare(machine, left, right, |run, one, other| are_equal(&mut run.chart.arena, one, other))
    }

    pub fn identical(&mut self, machine: &Machine, left: &'p Term, right: &'p Term) -> Result<bool, Fault> {
        self.compare(machine, left, right, |_, one, other| one == other)
    }

    #[inline]
    fn compare(
        &mut self,
        machine: &Machine,
        left: &'p Term,
        right: &'p Term,
        holds: impl FnOnce(&mut Self, Option<Content>, Option<Content>) -> bool,
    ) -> Result<bool, Fault> {
        let (left, one) = self.look_up_one(machine, left)?;
        let right = self.operand(machine, right)?;
        let other = self.look_up(machine, right)?;
        let succeeded = holds(self, one, other);
        Ok(self.report_outcome(machine, succeeded, |run| {
            vec![run.operand_value(left, one), run.operand_value(right, other)]
        }))
    }

    #[inline]
    pub fn unify(&mut self, machine: &mut Machine, left: &'p Term, right: &'p Term) -> Result<bool, Fault> {
        self.chart.stats.unifications += 1;
        self.scratch.steps.clear();
        let (left, right) = (self.operand(machine, left)?, self.operand(machine, right)?);
        let snapshot = self.chart.arena.snapshot();
        match self.unify_operands(machine, left, right) {
            Ok(Ok(())) => {
                if self.chart.arena.commit(snapshot) {
                    machine.workspace.mark_written();
                }
                Ok(self.report_outcome(machine, true, |_| Vec::new()))
            }
            Ok(Err(mismatch)) => {
                self.chart.arena.roll_back(snapshot);
                Ok(self.report_outcome(machine, false, |run| run.evidence(&mismatch, left, right)))
            }
            Err(fault) => {
                self.chart.arena.roll_back(snapshot);
                Err(fault)
            }
        }
    }

    #[inline]
    fn unify_operands(
        &mut self,
        machine: &mut Machine,
        left: Operand,
        right: Operand,
    ) -> Result<Result<(), Mismatch>, Fault> {
        let one = match self.make_path(machine, left)? {
            Ok(one) => one,
            Err(mismatch) => return Ok(Err(mismatch)),
        };
        Ok(self.make_path(machine, right)?.and_then(|other| match (one, other) {
            (Some(one), Some(other)) => self.chart.arena.unify(one, other).map_err(Mismatch::Clash),
            _ => Ok(()),
        }))
    }

    /// The value of a term as an edge can hold it. A missing path gives nil.
    pub fn copy_out(&mut self, machine: &mut Machine, term: &'p Term) -> Result<Protected, Fault> {
        let value = self.value_of(machine, term)?;
        Ok(value.map_or(Protected::NIL, |value| machine.workspace.copy_out(&mut self.chart.arena, value)))
    }

    /// Whether a term that stands alone is a call, not a test: a parameter bound to a name.
    #[inline]
    pub fn names_rule(&mut self, machine: &Machine, term: &'p Term) -> Result<bool, Fault> {
        Ok(matches!(self.bound_term(term, machine.frame)?, (Term::Atom(_), _)))
    }

    #[inline(always)]
    pub fn rule_of(&mut self, machine: &Machine, term: &'p Term) -> Result<&'p Rule, Fault> {
        match self.value_of(machine, term)? {
            Some(Content::Atom(name)) => self.grammar.rule(name).ok_or_else(|| Cause::UndeclaredRule(name).into()),
            other => Err(Cause::NotARuleName(other).into()),
        }
    }

    /// For an operand that no observer is shown. Most need no filling in.
    #[inline(always)]
    fn value_of(&mut self, machine: &Machine, term: &'p Term) -> Result<Option<Content>, Fault> {
        let arena = &self.chart.arena;
        Ok(match term {
            Term::Atom(atom) => Some(Content::Atom(*atom)),
            Term::Path(Some(side), steps) => match **steps {
                [Step::Attribute(only)] => arena.get(machine.workspace.root(arena, *side), only),
                _ => self.look_up_one(machine, term)?.1,
            },
            _ => self.look_up_one(machine, term)?.1,
        })
    }

    /// Follows a parameter down the stack to the term that was written for it.
    #[inline]
    fn bound_term(&mut self, mut term: &'p Term, mut frame: FrameId) -> Result<(&'p Term, FrameId), Fault> {
        while let Term::Parameter(number) = *term {
            (term, frame) = self.argument(number, frame)?;
        }
        Ok((term, frame))
    }

    #[inline]
    fn argument(&mut self, number: u32, frame: FrameId) -> Result<(&'p Term, FrameId), Fault> {
        self.spend(1)?;
        let callee = self.chart.frames.get(frame);
        let (arguments, caller): (&[Term], _) =
            match callee.caller.map(|(caller, call)| (&self.grammar.node(call).expr, caller)) {
                Some((Expr::Call { arguments, .. }, caller)) => (arguments, caller),
                _ => (&[], frame),
            };
        match arguments.get((number - self.grammar.rule_at(callee.rule).first_parameter) as usize) {
            Some(argument) => Ok((argument, caller)),
            None => Err(Cause::MissingArgument { rule: callee.rule, number, given: arguments.len() }.into()),
        }
    }

    #[inline]
    fn operand(&mut self, machine: &Machine, term: &'p Term) -> Result<Operand, Fault> {
        let (term, frame) = self.bound_term(term, machine.frame)?;
        match term {
            Term::Atom(atom) => Ok(Operand::Atom(*atom)),
            Term::Vertex(vertex) => Ok(Operand::Atom(self.vertex(machine, *vertex))),
            Term::Nil | Term::Parameter(_) => Ok(Operand::Nil),
            Term::Path(root, steps) => self.fill_in(machine, *root, steps, frame),
        }
    }

    /// Writes a path to the scratch memory, with each parameter replaced by the items of its argument.
    #[inline]
    fn fill_in(
        &mut self,
        machine: &Machine,
        mut root: Option<Side>,
        mut steps: &'p [Step],
        mut frame: FrameId,
    ) -> Result<Operand, Fault> {
        let start = self.scratch.steps.len();
        loop {
            let Some((&step, rest)) = steps.split_first() else {
                let Some(unfinished) = self.unfinished_paths.pop() else { break };
                (steps, frame) = unfinished;
                continue;
            };
            steps = rest;
            let step = match step {
                Step::Vertex(vertex) => Step::Attribute(self.vertex(machine, vertex)),
                Step::Parameter(number) => {
                    match self.argument(number, frame).and_then(|(term, frame)| self.bound_term(term, frame))? {
                        (Term::Atom(name), _) => Step::Attribute(*name),
                        (Term::Vertex(vertex), _) => Step::Attribute(self.vertex(machine, *vertex)),
                        (Term::Nil | Term::Parameter(_), _) => {
                            Step::Attribute(self.chart.names.intern(&self.grammar.interner, "nil"))
                        }
                        (Term::Path(inner_root, inner), inner_frame) => {
                            if inner_root.is_some() && (root.is_some() || self.scratch.steps.len() > start) {
                                return Err(Cause::RootInsidePath(number).into());
                            }
                            self.spend(inner.len() as u32)?;
                            self.unfinished_paths.push((steps, frame));
                            (root, steps, frame) = (root.or(*inner_root), inner, inner_frame);
                            continue;
                        }
                    }
                }
                plain => plain,
            };
            self.scratch.steps.push(step);
        }
        let (side, end) = (root.ok_or(Cause::NoRoot)?, self.scratch.steps.len());
        let [.., Step::Attribute(table), Step::Property(name)] = self.scratch.steps[start..] else {
            return Ok(Operand::Path { side, start, end });
        };
        let value = match self.look_up(machine, Operand::Path { side, start, end: end - 1 })? {
            Some(Content::Atom(owner)) => self.grammar.properties.get(&[table, owner, name]).copied(),
            _ => None,
        };
        Ok(Operand::Property { side, start, end, value })
    }

    #[inline]
    pub fn vertex(&self, machine: &Machine, vertex: Vertex) -> Symbol {
        Symbol::vertex(match vertex {
            Vertex::A => machine.vertices[0],
            Vertex::B => machine.vertices[1],
            Vertex::C => machine.vertices[2],
            Vertex::Last => self.sentence.positions,
        })
    }

    /// Evaluates the first operand of an operation that creates nothing.
    #[inline]
    fn look_up_one(&mut self, machine: &Machine, term: &'p Term) -> Result<(Operand, Option<Content>), Fault> {
        self.scratch.steps.clear();
        let operand = self.operand(machine, term)?;
        Ok((operand, self.look_up(machine, operand)?))
    }

    #[inline]
    fn look_up(&mut self, machine: &Machine, operand: Operand) -> Result<Option<Content>, Fault> {
        let (side, start, end) = match operand {
            Operand::Atom(atom) => return Ok(Some(Content::Atom(atom))),
            Operand::Nil => return Ok(None),
            Operand::Property { value, .. } => return Ok(value.map(Content::Atom)),
            Operand::Path { side, start, end } => (side, start, end),
        };
        let mut value = Some(machine.workspace.root(&self.chart.arena, side));
        for index in start..end {
            let attribute = self.attribute(index, value)?;
            value = value.and_then(|parent| self.chart.arena.get(parent, attribute));
        }
        Ok(value)
    }

    /// Follows a path and creates what it lacks. Whatever it finds is writable, unless it is an
    /// atom: an atom is never written to, so reading one copies nothing.
    #[inline]
    fn make_path(
        &mut self,
        machine: &mut Machine,
        operand: Operand,
    ) -> Result<Result<Option<Content>, Mismatch>, Fault> {
        let Operand::Path { side, start, end } = operand else { return self.look_up(machine, operand).map(Ok) };
        let mut value = machine.workspace.root(&self.chart.arena, side);
        for index in start..end {
            if let Content::Atom(_) = value {
                return Ok(Err(Mismatch::ThroughAtom(Operand::Path { side, start, end: index }, value)));
            }
            let attribute = self.attribute(index, Some(value))?;
            let arena = &mut self.chart.arena;
            value = arena.get(value, attribute).unwrap_or_else(|| {
                let parent = machine.workspace.unprotect(arena, side, value);
                arena.get_or_add(parent, attribute).expect("the parent is no atom")
            });
        }
        Ok(Ok(Some(machine.workspace.unprotect(&mut self.chart.arena, side, value))))
    }

    /// The attribute that a step of the scratch memory stands for in `parent`.
    #[inline]
    fn attribute(&mut self, index: usize, parent: Option<Content>) -> Result<Symbol, Fault> {
        match self.scratch.steps[index] {
            Step::Attribute(attribute) => Ok(attribute),
            Step::Property(_) => Err(Cause::MisplacedProperty.into()),
            step => {
                let attribute = self.numbered_attribute(step, parent)?;
                self.scratch.steps[index] = Step::Attribute(attribute);
                Ok(attribute)
            }
        }
    }

    fn numbered_attribute(&mut self, step: Step, parent: Option<Content>) -> Result<Symbol, Fault> {
        let symbols = self.view().symbols();
        let attributes =
            parent.into_iter().flat_map(|parent| self.chart.arena.arcs(parent)).map(|(attribute, _)| attribute);
        let highest =
            attributes.filter(|attribute| attribute.is_number()).max_by(|&a, &b| symbols.compare_numbers(a, b));
        match (step, highest) {
            (Step::New, highest) => {
                Ok(self.chart.names.successor(&self.grammar.interner, highest.unwrap_or(Symbol::vertex(0))))
            }
            (_, highest) => Ok(highest.ok_or(Cause::NoLast)?),
        }
    }

    fn operand_value(&self, operand: Operand, value: Option<Content>) -> OperandValue {
        let path = match operand {
            Operand::Path { side, start, end } | Operand::Property { side, start, end, .. } => {
                Some((side, self.scratch.steps[start..end].to_vec()))
            }
            _ => None,
        };
        OperandValue { path, value }
    }

    fn evidence(&self, mismatch: &Mismatch, left: Operand, right: Operand) -> Vec<OperandValue> {
        match *mismatch {
            Mismatch::ThroughAtom(prefix, atom) => vec![self.operand_value(prefix, Some(atom))],
            Mismatch::Clash(clash) => {
                let mut both =
                    vec![self.operand_value(left, Some(clash.left)), self.operand_value(right, Some(clash.right))];
                for (_, steps) in both.iter_mut().filter_map(|sighting| sighting.path.as_mut()) {
                    steps.extend(self.chart.arena.path_to(clash).into_iter().map(Step::Attribute));
                }
                both
            }
        }
    }
}
