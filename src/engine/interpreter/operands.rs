//! Evaluates terms: fills in parameters, and follows paths.

use bumpalo::Bump;
use bumpalo::collections::Vec as BumpVec;

use super::Interpreter;
use super::fault::{Cause, Fault};
use crate::engine::hooks::Hooks;
use crate::engine::observer::OperandValue;
use crate::engine::stack::FrameId;
use crate::fs::{Content, Side};
use crate::grammar::Rule;
use crate::symbol::Symbol;
use crate::syntax::tree::{Expr, Step, Term, Vertex};

/// A term with its parameters filled in.
#[derive(Clone, Copy)]
pub enum Operand {
    Atom(Symbol),
    Nil,
    Path(FilledPath),
    /// A path that ends in a property, with the value of that.
    Property {
        path: FilledPath,
        value: Option<Symbol>,
    },
}

/// The steps are `start..end` of the [`PathBuffer`].
#[derive(Clone, Copy)]
pub struct FilledPath {
    pub side: Side,
    pub start: usize,
    pub end: usize,
}

/// A term, and the frame that gives its parameters their meaning.
#[derive(Clone, Copy)]
struct ScopedTerm<'p> {
    term: &'p Term,
    frame: FrameId,
}

/// The rest of a path whose parameter is being filled in.
struct UnfinishedPath<'p> {
    steps: &'p [Step],
    frame: FrameId,
}

/// Where paths are filled in. All tasks of a sentence use the same one.
pub struct PathBuffer<'p> {
    /// The paths of the current operation.
    steps: BumpVec<'p, Step>,
    unfinished: BumpVec<'p, UnfinishedPath<'p>>,
}

impl<'p> PathBuffer<'p> {
    pub fn new(bump: &'p Bump) -> PathBuffer<'p> {
        PathBuffer { steps: BumpVec::with_capacity_in(16, bump), unfinished: BumpVec::new_in(bump) }
    }

    /// An operand of the current operation, as an observer sees it.
    pub(super) fn show(&self, operand: Operand, value: Option<Content>) -> OperandValue {
        let path = match operand {
            Operand::Path(path) | Operand::Property { path, .. } => {
                Some((path.side, self.steps[path.start..path.end].to_vec()))
            }
            Operand::Atom(_) | Operand::Nil => None,
        };
        OperandValue { path, value }
    }
}

impl<'p, H: Hooks> Interpreter<'_, 'p, H> {
    /// Whether a term that stands alone is a call, not a test: a parameter bound to a name.
    #[inline]
    pub(super) fn names_rule(&mut self, term: &'p Term) -> Result<bool, Fault> {
        Ok(matches!(self.bound_term(ScopedTerm { term, frame: self.frame })?.term, Term::Atom(_)))
    }

    #[inline(always)]
    pub(super) fn rule_of(&mut self, term: &'p Term) -> Result<&'p Rule, Fault> {
        match self.value_of(term)? {
            Some(Content::Atom(name)) => self.grammar.rule(name).ok_or_else(|| Cause::UndeclaredRule(name).into()),
            other => Err(Cause::NotARuleName(other).into()),
        }
    }

    /// For an operand that no observer is shown. Most need no filling in.
    #[inline(always)]
    pub(super) fn value_of(&mut self, term: &'p Term) -> Result<Option<Content>, Fault> {
        if let Term::Atom(atom) = term {
            return Ok(Some(Content::Atom(*atom)));
        }
        if let Term::Path(Some(side), steps) = term {
            match **steps {
                [] => return Ok(Some(self.root(*side))),
                [Step::Attribute(only)] => return Ok(self.builder.arena().get(self.root(*side), only)),
                _ => {}
            }
        }
        let operand = self.first_operand(term)?;
        self.look_up(operand)
    }

    /// Follows a parameter down the stack to the term that was written for it.
    #[inline]
    fn bound_term(&mut self, mut scoped: ScopedTerm<'p>) -> Result<ScopedTerm<'p>, Fault> {
        while let Term::Parameter(number) = *scoped.term {
            scoped = self.argument(number, scoped.frame)?;
        }
        Ok(scoped)
    }

    #[inline]
    fn argument(&mut self, number: u32, frame: FrameId) -> Result<ScopedTerm<'p>, Fault> {
        self.builder.spend(1)?;
        let callee = self.builder.frames().get(frame);
        let missing = |given| Err(Cause::MissingArgument { rule: callee.rule, number, given }.into());
        let Some((caller, call)) = callee.caller else { return missing(0) };
        let Expr::Call { arguments, .. } = &self.grammar.node(call).expr else { return missing(0) };
        match arguments.get((number - self.grammar.rule_at(callee.rule).first_parameter) as usize) {
            Some(term) => Ok(ScopedTerm { term, frame: caller }),
            None => missing(arguments.len()),
        }
    }

    /// Forgets the operands of earlier operations.
    #[inline]
    pub(super) fn first_operand(&mut self, term: &'p Term) -> Result<Operand, Fault> {
        self.paths.steps.clear();
        self.operand(term)
    }

    /// Most have nothing to fill in.
    #[inline(always)]
    pub(super) fn operand(&mut self, term: &'p Term) -> Result<Operand, Fault> {
        match term {
            Term::Atom(atom) => Ok(Operand::Atom(*atom)),
            Term::Path(Some(side), steps)
                if steps.iter().all(|it| matches!(it, Step::Attribute(_) | Step::New | Step::Last)) =>
            {
                let start = self.paths.steps.len();
                self.paths.steps.extend_from_slice_copy(steps);
                Ok(Operand::Path(FilledPath { side: *side, start, end: start + steps.len() }))
            }
            &Term::Parameter(number) => {
                let argument = self.argument(number, self.frame)?;
                match *argument.term {
                    Term::Atom(atom) => Ok(Operand::Atom(atom)),
                    Term::Vertex(vertex) => Ok(Operand::Atom(self.vertex(vertex))),
                    _ => self.filled_operand(argument),
                }
            }
            _ => self.filled_operand(ScopedTerm { term, frame: self.frame }),
        }
    }

    #[inline(never)]
    fn filled_operand(&mut self, scoped: ScopedTerm<'p>) -> Result<Operand, Fault> {
        let ScopedTerm { term, frame } = self.bound_term(scoped)?;
        match term {
            Term::Atom(atom) => Ok(Operand::Atom(*atom)),
            Term::Vertex(vertex) => Ok(Operand::Atom(self.vertex(*vertex))),
            Term::Nil | Term::Parameter(_) => Ok(Operand::Nil),
            Term::Path(root, steps) => {
                let path = self.fill_in(*root, steps, frame)?;
                self.path_or_property(path)
            }
        }
    }

    /// Writes a path to the buffer, with each parameter replaced by the items of its argument.
    #[inline]
    fn fill_in(
        &mut self,
        mut root: Option<Side>,
        mut steps: &'p [Step],
        mut frame: FrameId,
    ) -> Result<FilledPath, Fault> {
        let start = self.paths.steps.len();
        loop {
            let Some((&step, rest)) = steps.split_first() else {
                let Some(unfinished) = self.paths.unfinished.pop() else { break };
                UnfinishedPath { steps, frame } = unfinished;
                continue;
            };
            steps = rest;
            let step = match step {
                Step::Vertex(vertex) => Step::Attribute(self.vertex(vertex)),
                Step::Parameter(number) => {
                    let argument = self.argument(number, frame)?;
                    let argument = self.bound_term(argument)?;
                    match argument.term {
                        Term::Atom(name) => Step::Attribute(*name),
                        Term::Vertex(vertex) => Step::Attribute(self.vertex(*vertex)),
                        Term::Nil | Term::Parameter(_) => {
                            Step::Attribute(self.builder.names_mut().intern(&self.grammar.interner, "nil"))
                        }
                        Term::Path(inner_root, inner) => {
                            if inner_root.is_some() && (root.is_some() || self.paths.steps.len() > start) {
                                return Err(Cause::RootInsidePath(number).into());
                            }
                            self.builder.spend(inner.len() as u32)?;
                            self.paths.unfinished.push(UnfinishedPath { steps, frame });
                            root = root.or(*inner_root);
                            steps = inner;
                            frame = argument.frame;
                            continue;
                        }
                    }
                }
                plain => plain,
            };
            self.paths.steps.push(step);
        }
        let Some(side) = root else { return Err(Cause::NoRoot.into()) };
        Ok(FilledPath { side, start, end: self.paths.steps.len() })
    }

    /// `path` is the last one in the buffer.
    #[inline]
    fn path_or_property(&mut self, path: FilledPath) -> Result<Operand, Fault> {
        let [.., Step::Attribute(table), Step::Property(name)] = self.paths.steps[path.start..] else {
            return Ok(Operand::Path(path));
        };
        let value = match self.look_up(Operand::Path(FilledPath { end: path.end - 1, ..path }))? {
            Some(Content::Atom(owner)) => self.grammar.properties.get(&[table, owner, name]).copied(),
            _ => None,
        };
        Ok(Operand::Property { path, value })
    }

    #[inline]
    pub(super) fn vertex(&self, vertex: Vertex) -> Symbol {
        self.builder.note_vertex_read(vertex);
        Symbol::vertex(self.number_of(vertex))
    }

    /// Only to compare it with another. A task that does no more can be repeated at other vertices.
    #[inline]
    pub(super) fn number_of(&self, vertex: Vertex) -> u32 {
        match vertex {
            Vertex::A => self.vertices.a,
            Vertex::B => self.vertices.b,
            Vertex::C => self.vertices.c,
            Vertex::Last => self.builder.view().last_vertex() as u32,
        }
    }

    /// The value of an operand. Nothing is created.
    #[inline(always)]
    pub(super) fn look_up(&mut self, operand: Operand) -> Result<Option<Content>, Fault> {
        let path = match operand {
            Operand::Atom(atom) => return Ok(Some(Content::Atom(atom))),
            Operand::Nil => return Ok(None),
            Operand::Property { value, .. } => return Ok(value.map(Content::Atom)),
            Operand::Path(path) => path,
        };
        let mut value = Some(self.root(path.side));
        for index in path.start..path.end {
            let attribute = self.attribute(index, value)?;
            value = value.and_then(|parent| self.builder.arena().get(parent, attribute));
        }
        Ok(value)
    }

    /// The attribute that a step of the buffer stands for in `parent`.
    #[inline]
    pub(super) fn attribute(&mut self, index: usize, parent: Option<Content>) -> Result<Symbol, Fault> {
        match self.paths.steps[index] {
            Step::Attribute(attribute) => Ok(attribute),
            Step::Property(_) => Err(Cause::MisplacedProperty.into()),
            step => {
                let attribute = self.numbered_attribute(step, parent)?;
                self.paths.steps[index] = Step::Attribute(attribute);
                Ok(attribute)
            }
        }
    }

    /// `:new` or `:last`.
    #[inline(never)]
    fn numbered_attribute(&mut self, step: Step, parent: Option<Content>) -> Result<Symbol, Fault> {
        let (arena, symbols) = (self.builder.arena(), self.builder.view().symbols());
        let highest = parent.and_then(|parent| {
            let numbers = arena.slots(parent).map(|(attribute, _)| attribute).filter(|it| it.is_number());
            numbers.max_by(|&one, &other| symbols.compare_numbers(one, other))
        });
        match step {
            Step::New => {
                Ok(self.builder.names_mut().successor(&self.grammar.interner, highest.unwrap_or(Symbol::vertex(0))))
            }
            _ => Ok(highest.ok_or(Cause::NoLast)?),
        }
    }
}
