//! Follows a value back through unifications and edges, to the line that set it.

use rustc_hash::FxHashSet;

use super::Inquiry;
use super::answer::Place;
use super::record::{Found, Operation, Path};
use crate::engine::{Edge, EdgeId, Outcome};
use crate::fs::{Content, Side, Value};
use crate::grammar::CodeLine;
use crate::symbol::Symbol;
use crate::syntax::tree::{Expr, ExprId, Step, Term};

/// Cyclic structures have paths without end, and a long parse has many ways back.
const LONGEST_PATH: usize = 20;
const MOST_VISITS: usize = 3000;

pub enum Origin<'a> {
    /// A rule has it as a constant. `written` is the operation, or the call whose argument it is.
    Rule {
        operation: usize,
        written: ExprId,
    },
    Code(Code<'a>),
    /// A lemma or another feature of the sentence itself.
    Input,
}

#[derive(Clone, Copy)]
pub struct Code<'a> {
    pub name: &'a str,
    pub line: &'a CodeLine,
    /// The attribute that was followed, if it was one of the line's own.
    pub attribute: Option<Symbol>,
}

/// Where a value is looked for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Holder {
    /// In the structures of a task, just before this operation.
    Task {
        operation: usize,
        path: Path,
    },
    Edge {
        edge: EdgeId,
        steps: Vec<Step>,
    },
}

/// A holder that is still to be searched.
struct Lead {
    holder: Holder,
    renamed_at: Option<usize>,
}

impl From<Holder> for Lead {
    fn from(holder: Holder) -> Lead {
        Lead { holder, renamed_at: None }
    }
}

pub struct Trace<'a> {
    pub origin: Origin<'a>,
    /// The last unification on the value's way that passed it to an attribute of another name.
    pub renamed_at: Option<usize>,
}

pub fn value_at<'a>(root: Value<'a>, steps: &[Step]) -> Option<Value<'a>> {
    steps.iter().try_fold(root, |value, step| if let Step::Attribute(name) = step { value.at(*name) } else { None })
}

impl<'a> Inquiry<'a> {
    /// The line that gave `atom` to `holder`.
    pub(super) fn origin(&self, holder: Holder, atom: Symbol) -> Option<Origin<'a>> {
        self.trace(holder, atom).map(|trace| trace.origin)
    }

    pub(super) fn trace(&self, holder: Holder, atom: Symbol) -> Option<Trace<'a>> {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![Lead { holder, renamed_at: None }]);
        while let Some(Lead { holder, renamed_at }) = pending.pop().filter(|_| seen.len() < MOST_VISITS) {
            if !seen.insert(holder.clone()) {
                continue;
            }
            let known = pending.len();
            let found = match holder {
                Holder::Edge { edge, steps } => self.look_in_edge(self.chart.edge(edge), steps, atom, &mut pending),
                Holder::Task { operation, path } => self.look_in_task(operation, &path, atom, &mut pending),
            };
            if let Some(origin) = found {
                return Some(Trace { origin, renamed_at });
            }
            pending[known..].iter_mut().for_each(|lead| lead.renamed_at = renamed_at.or(lead.renamed_at));
        }
        None
    }

    fn look_in_edge(
        &self,
        edge: Edge<'a>,
        steps: Vec<Step>,
        atom: Symbol,
        pending: &mut Vec<Lead>,
    ) -> Option<Origin<'a>> {
        let Some(&operation) = self.record.makers.get(&edge.id) else {
            let is_own = |code: &Code<'_>| {
                code.line.features.iter().any(|&(name, value)| steps == [Step::Attribute(name)] && value == Some(atom))
            };
            let attribute = if let [Step::Attribute(name)] = steps[..] { Some(name) } else { None };
            let code = self.code_line(edge).filter(is_own).map(|code| Origin::Code(Code { attribute, ..code }));
            return code.or(edge.is_initial().then_some(Origin::Input));
        };
        let maker = &self.record.operations[operation];
        match maker.operands.first().map(|operand| &operand.path) {
            None => pending.push(Holder::Task { operation, path: Path { side: Side::Active, steps } }.into()),
            Some(Some(path)) => pending.push(Holder::Task { operation, path: extended(path, &steps) }.into()),
            Some(None) => {
                let last = self.chart.grammar.node(maker.node).expr.terms().count().saturating_sub(1);
                return Some(Origin::Rule { operation, written: self.written_at(maker, last) });
            }
        }
        None
    }

    fn look_in_task(&self, operation: usize, path: &Path, atom: Symbol, pending: &mut Vec<Lead>) -> Option<Origin<'a>> {
        let task = self.record.task_of(operation);
        let edge = if path.side == Side::Active { task.active } else { task.passive };
        if value_at(self.chart.edge(edge).features(), &path.steps).is_some_and(|it| it.content == Content::Atom(atom)) {
            pending.push(Holder::Edge { edge, steps: path.steps.clone() }.into());
            return None;
        }
        // The earliest unification is pushed last, and so is followed first.
        let mut earliest_constant = None;
        for earlier in self.record.before(operation).filter(|&earlier| self.is_successful_unification(earlier)) {
            let unification = &self.record.operations[earlier];
            for (own, other) in [(0, 1), (1, 0)] {
                let Some(rest) = unification.operands[own].path.as_ref().and_then(|own| rest_after(own, path)) else {
                    continue;
                };
                match &unification.operands[other].path {
                    Some(source) if source.steps.len() + rest.len() <= LONGEST_PATH => {
                        let renamed_at =
                            (rest.is_empty() && source.steps.last() != path.steps.last()).then_some(earlier);
                        pending.push(Lead {
                            holder: Holder::Task { operation, path: extended(source, rest) },
                            renamed_at,
                        });
                    }
                    None if rest.is_empty()
                        && unification.operands[other].value == Found::Atom(atom)
                        && !self.is_nil(unification, other) =>
                    {
                        earliest_constant =
                            Some(Origin::Rule { operation: earlier, written: self.written_at(unification, other) });
                    }
                    _ => {}
                }
            }
        }
        earliest_constant
    }

    fn is_nil(&self, operation: &Operation, index: usize) -> bool {
        self.chart.grammar.node(operation.node).expr.terms().nth(index) == Some(&Term::Nil)
    }

    pub(super) fn is_successful_unification(&self, operation: usize) -> bool {
        let Operation { node, outcome, operands, .. } = &self.record.operations[operation];
        *outcome == Outcome::Succeeded
            && operands.len() == 2
            && matches!(self.chart.grammar.node(*node).expr, Expr::Unify(..))
    }

    /// Where an operand is written: in the operation itself, or in the call that passed it.
    pub(super) fn written_at(&self, operation: &Operation, index: usize) -> ExprId {
        let grammar = self.chart.grammar;
        let (mut node, mut term) = (operation.node, grammar.node(operation.node).expr.terms().nth(index));
        for call in operation.calls.iter() {
            let (Some(&Term::Parameter(number)), Expr::Call { arguments, .. }) = (term, &grammar.node(call.node).expr)
            else {
                break;
            };
            (node, term) = (call.node, arguments.get((number - grammar.rule_at(call.callee).first_parameter) as usize));
        }
        node
    }

    /// The line of the code table that an edge of the input was made from.
    pub(super) fn code_line(&self, edge: Edge<'_>) -> Option<Code<'a>> {
        let (reading, line) = self.chart.edge(edge.id).input_reading()?;
        Some(Code { name: self.chart.sentence.name(reading.code), line, attribute: None })
    }

    /// The heading of a code's cluster, where its category and the names of its columns are written.
    pub(super) fn heading_of(&self, line: &CodeLine) -> Place {
        let source = self.chart.grammar.sources.get(line.span.file);
        let earlier = source.lines().take_while(|&(offset, _)| offset <= line.span.range().start);
        Place::in_source(
            source,
            earlier.filter(|(_, text)| text.trim_start().starts_with(':')).last().map_or(0, |(offset, _)| offset),
        )
    }
}

/// What `path` has beyond `prefix`, if it starts so.
fn rest_after<'p>(prefix: &Path, path: &'p Path) -> Option<&'p [Step]> {
    path.steps.strip_prefix(&prefix.steps[..]).filter(|_| prefix.side == path.side)
}

fn extended(path: &Path, steps: &[Step]) -> Path {
    Path { side: path.side, steps: [&path.steps, steps].concat() }
}
