//! Finds the form of an operation, given what is known at load of its rule's arguments.

use super::operations::{Form, Operation, Path, Successors};
use crate::grammar::{Grammar, Rule};
use crate::syntax::tree::{Expr, NoteKind, Step, Term};

/// The arguments of a call. The default is that of a rule as it is written, where none is known.
#[derive(Default)]
pub struct Bindings {
    /// `None` stands for one that is only known at run time.
    arguments: Vec<Option<Term>>,
    first_parameter: u32,
}

pub struct Call<'g> {
    pub rule: &'g Rule,
    pub bindings: Bindings,
}

impl Bindings {
    pub fn is_empty(&self) -> bool {
        self.arguments.is_empty()
    }

    /// The call that `expr` makes, if it is one.
    #[inline]
    pub fn call<'g>(&self, grammar: &'g Grammar, expr: &Expr) -> Option<Call<'g>> {
        let Expr::Call { rule, arguments } = expr else { return None };
        let rule = grammar.rule(*rule)?;
        let arguments = arguments.iter().map(|term| self.fill_in(term)).collect();
        Some(Call { rule, bindings: Bindings { arguments, first_parameter: rule.first_parameter } })
    }

    pub fn operation(&self, grammar: &Grammar, expr: &Expr, successors: Successors) -> Operation {
        let Successors { on_success, on_failure } = successors;
        match expr {
            Expr::Continue => Operation::skip_to(on_success),
            Expr::Failure => Operation::skip_to(on_failure),
            Expr::Equal(left, right) => {
                self.comparison(left, right, successors).unwrap_or(Operation::new(Form::General, successors))
            }
            _ => Operation::new(self.form(grammar, expr).unwrap_or(Form::General), successors),
        }
    }

    fn comparison(&self, left: &Term, right: &Term, successors: Successors) -> Option<Operation> {
        let Successors { on_success, on_failure } = successors;
        let form = match (self.bound_term(left)?, self.bound_term(right)?) {
            (one @ (Term::Atom(_) | Term::Nil), other @ (Term::Atom(_) | Term::Nil)) => {
                return Some(Operation::skip_to(if one == other { on_success } else { on_failure }));
            }
            // `<path> = nil` is `not <path>`.
            (_, Term::Nil) => {
                let reversed = Successors { on_success: on_failure, on_failure: on_success };
                return Some(Operation::new(Form::Has(self.path(left)?), reversed));
            }
            (&Term::Vertex(one), &Term::Vertex(other)) => Form::SameVertex(one, other),
            (_, &Term::Atom(atom)) => Form::Is(self.path(left)?, atom),
            (&Term::Atom(atom), _) => Form::Is(self.path(right)?, atom),
            _ => Form::Same(self.path(left)?, self.path(right)?),
        };
        Some(Operation::new(form, successors))
    }

    fn form(&self, grammar: &Grammar, expr: &Expr) -> Option<Form> {
        Some(match expr {
            Expr::Test(term) => Form::Has(self.path(term)?),
            Expr::In(value, set) => {
                let Term::Atom(name) = *self.bound_term(set)? else { return None };
                let set = grammar.sets.named(name)?;
                match set.members[..] {
                    // The test for one atom can have a clash, and can join a choice.
                    [only] => Form::Is(self.path(value)?, only.symbol),
                    _ => Form::In(self.path(value)?, set.id),
                }
            }
            Expr::Unify(left, right) => match *self.bound_term(right)? {
                Term::Nil => Form::Make(self.path(left)?),
                Term::Atom(atom) => Form::Set(self.path(left)?, atom),
                Term::Vertex(vertex) => Form::SetVertex(self.path(left)?, vertex),
                _ => Form::Join(self.path(left)?, self.path(right)?),
            },
            Expr::Note(kind, value) => match (kind, self.bound_term(value)?) {
                (NoteKind::Cost, &Term::Atom(atom)) => Form::Cost { amount: grammar.cost_of(atom)?, given: atom },
                (NoteKind::Role, &Term::Atom(atom)) => Form::Role(atom),
                _ => return None,
            },
            _ => return None,
        })
    }

    #[inline(always)]
    fn path(&self, term: &Term) -> Option<Path> {
        let term = self.bound_term(term)?;
        Path::of(term).or_else(|| self.filled_path(term))
    }

    fn filled_path(&self, term: &Term) -> Option<Path> {
        if self.is_empty() { None } else { Path::of(&self.fill_in(term)?) }
    }

    fn bound_term<'t>(&'t self, term: &'t Term) -> Option<&'t Term> {
        match *term {
            Term::Parameter(number) => self.argument(number),
            _ => Some(term),
        }
    }

    fn argument(&self, number: u32) -> Option<&Term> {
        self.arguments.get(number.checked_sub(self.first_parameter)? as usize)?.as_ref()
    }

    /// The term without parameters, if they are all known and it is short and well formed.
    fn fill_in(&self, term: &Term) -> Option<Term> {
        let (mut root, steps) = match term {
            Term::Parameter(number) => return self.argument(*number).cloned(),
            Term::Path(root, steps) => (*root, steps),
            constant => return Some(constant.clone()),
        };
        // No form takes a longer path, and each nested call could multiply its length.
        let (mut filled, mut length) = ([Step::New; Path::MOST_STEPS], 0);
        for &step in steps {
            let more: &[Step] = match step {
                Step::Parameter(number) => match self.argument(number)? {
                    Term::Atom(name) => &[Step::Attribute(*name)],
                    Term::Path(inner_root, inner) if inner_root.is_none() || (root.is_none() && length == 0) => {
                        root = root.or(*inner_root);
                        inner
                    }
                    _ => return None,
                },
                _ => &[step],
            };
            for &step in more {
                *filled.get_mut(length)? = step;
                length += 1;
            }
        }
        Some(Term::Path(root, filled[..length].into()))
    }
}
