//! Tells the failures that look like slips of the pen.

use super::Inquiry;
use super::goal::Goal;
use super::origin::value_at;
use super::record::{Found, Operand, Operation, Path};
use super::suspects::Occasion;
use super::vocabulary::are_near;
use crate::engine::{Edge, Outcome};
use crate::fs::Side;
use crate::report::CATEGORY;
use crate::symbol::Symbol;
use crate::syntax::tree::{Expr, Step, Term};

pub enum Slip {
    /// `odd` stands only once in the grammar, and is nearly `usual`.
    Name { odd: Symbol, usual: Symbol },
    /// An atom that stands only once is nearly `nil`.
    Nil(Symbol),
    /// A path of `&` is tested, and nothing in the attempt has set it.
    EqualForUnify,
    /// A path of this side leads nowhere, every time, and the other side has it.
    OtherSide { side: Side },
    /// A constant is given to a new attribute of `*`.
    SetsPassive,
}

impl Inquiry<'_> {
    pub(super) fn slip(&self, occasion: Occasion) -> Option<Slip> {
        match occasion {
            // A test that goes both ways in the grammar's own examples does what it was meant to.
            Occasion::Operation(index) if self.goes_both_ways(&self.record.operations[index]) => None,
            Occasion::Operation(index) if self.record.operations[index].outcome == Outcome::Failed => {
                self.misspelt_attribute(index).or_else(|| self.slip_in_operation(index))
            }
            Occasion::Operation(index) => self.misspelt_attribute(index).or_else(|| self.sets_passive(index)),
            Occasion::Filter { active, passive } => {
                let grammar = self.chart.grammar;
                let tree = grammar.rule_at(self.chart.edge(active).data().action?.filter.rule).filter_tree?;
                let mut names = grammar.subtree(tree).filter_map(|id| grammar.node(id).expr.tested_attribute());
                names.find_map(|name| self.slip_in_attribute(name, self.attributes_at(self.chart.edge(passive), &[])))
            }
            Occasion::OtherCategory(edge) => {
                let category = self.chart.symbols().find(CATEGORY[0])?;
                self.slip_in_attribute(category, self.attributes_at(self.chart.edge(edge), &[]))
            }
            _ => None,
        }
    }

    /// Whether an edge's category is nearly the one that was asked for, and stands nowhere else.
    pub(super) fn is_nearly_goal(&self, occasion: Occasion, goal: &Goal) -> bool {
        let (Occasion::OtherCategory(edge), Some(wanted)) = (occasion, goal.name()) else { return false };
        let label = self.chart.edge(edge).label();
        are_near(&label, wanted)
            && self.chart.symbols().find(&label).is_some_and(|atom| self.vocabulary.stands_once(atom))
    }

    fn misspelt_attribute(&self, index: usize) -> Option<Slip> {
        let paths = self.record.operations[index].operands.iter().filter_map(|operand| operand.path.as_ref());
        paths.flat_map(|path| &path.steps).find_map(|step| match *step {
            Step::Attribute(odd) => Some(Slip::Name { odd, usual: self.vocabulary.meant_by(odd)? }),
            _ => None,
        })
    }

    fn sets_passive(&self, index: usize) -> Option<Slip> {
        let [Operand { path: Some(path), .. }, Operand { path: None, .. }] =
            &self.record.operations[index].operands[..]
        else {
            return None;
        };
        let (task, grammar) = (self.record.task_of(index), self.chart.grammar);
        let is_new =
            value_at(self.chart.edge(task.passive).features(), &path.steps[..path.steps.len().min(1)]).is_none();
        let is_whole = |term: &Term| matches!(term, Term::Path(Some(Side::Passive), steps) if steps.is_empty());
        let is_kept =
            task.operations.clone().any(|it| grammar.node(self.record.operations[it].node).expr.terms().any(is_whole));
        // A weighted grammar builds its triplets there.
        (self.is_successful_unification(index)
            && path.side == Side::Passive
            && is_new
            && !is_kept
            && !grammar.is_weighted)
            .then_some(Slip::SetsPassive)
    }

    /// No edge of the path's own kind has its first attribute, and the task's other edge has it.
    fn other_side(&self, index: usize, path: &Path) -> Option<Slip> {
        let (task, first) = (self.record.task_of(index), path.steps.get(..1)?);
        let has_it = |edge: Edge<'_>| value_at(edge.features(), first).is_some();
        let is_active = path.side == Side::Active;
        let other = self.chart.edge(if is_active { task.passive } else { task.active });
        let Step::Attribute(attribute) = first[0] else { return None };
        let is_ever_there = self.attributes.contains(&(path.side, attribute));
        (has_it(other) && !is_ever_there).then_some(Slip::OtherSide { side: path.side })
    }

    fn slip_in_operation(&self, index: usize) -> Option<Slip> {
        let operation = &self.record.operations[index];
        if let Expr::In(_, set) = &self.chart.grammar.node(operation.node).expr {
            return self.slip_in_set(operation, set);
        }
        if let [one, other] = &operation.operands[..]
            && let (Found::Atom(one), Found::Atom(other)) = (one.value, other.value)
        {
            // Words of the input are near each other all the time: `en`, `än`.
            let is_like_nil =
                |&odd: &Symbol| self.vocabulary.stands_once(odd) && are_near(&self.chart.symbols().text(odd), "nil");
            let like_nil = [one, other].into_iter().find(is_like_nil).map(Slip::Nil);
            return self.slip_between(one, other).or(like_nil).filter(|_| !operation.operands.iter().any(is_word));
        }
        let missing = operation.operands.iter().filter(|operand| matches!(operand.value, Found::Missing | Found::Nil));
        let mut paths = missing.filter_map(|operand| operand.path.as_ref());
        let in_path = paths.clone().find_map(|path| self.slip_in_path(index, path));
        let has_constant = operation.operands.iter().filter(|operand| operand.path.is_some()).count() == 1;
        in_path
            .or_else(|| paths.find_map(|path| self.other_side(index, path)).filter(|_| has_constant))
            .or_else(|| self.is_equal_for_unify(operation).then_some(Slip::EqualForUnify))
    }

    /// A member of the set is nearly the value.
    fn slip_in_set(&self, operation: &Operation, set: &Term) -> Option<Slip> {
        let name = match (set, operation.operands.get(1)) {
            (_, Some(&Operand { value: Found::Atom(name), .. })) | (&Term::Atom(name), _) => name,
            _ => return None,
        };
        let Operand { value: Found::Atom(value), .. } = operation.operands.first().filter(|it| !is_word(it))? else {
            return None;
        };
        self.chart.grammar.sets.named(name)?.atoms().find_map(|member| self.slip_between(member, *value))
    }

    /// An optional value is tested in a condition or an alternative. This test has to succeed for its rule to go on.
    fn is_equal_for_unify(&self, operation: &Operation) -> bool {
        let grammar = self.chart.grammar;
        let is_tested = |operand: &&Operand| matches!(operand.value, Found::Missing | Found::Nil);
        let Some(path) = operation
            .operands
            .iter()
            .filter(is_tested)
            .find_map(|it| it.path.as_ref().filter(|it| it.side == Side::Active))
        else {
            return false;
        };
        // A path that this very rule sets on other occasions is an optional value.
        let sets_it = |other: &Operation| {
            other.node != operation.node
                && other.calls.last().map_or(other.rule, |call| call.caller)
                    == operation.calls.last().map_or(operation.rule, |call| call.caller)
                && matches!(grammar.node(other.node).expr, Expr::Unify(..))
                && other.operands.iter().any(|operand| operand.path.as_ref() == Some(path))
        };
        let is_required = grammar.node(operation.node).on_failure == crate::grammar::FAILED
            || operation.operands.iter().all(|it| it.path.is_some());
        // A weighted grammar keeps optional notes in `&`, so only `lint` can tell that nothing sets this one.
        let is_never_set = !grammar.is_weighted
            || self
                .evidence
                .warning_at(&self.place(operation.node))
                .is_some_and(|it| it.code().is_some_and(|code| code.starts_with("unset")));
        self.tests_unset_value(operation)
            && is_never_set
            && is_required
            && !self.is_condition(operation)
            && !self.record.tasks[operation.task]
                .operations
                .clone()
                .any(|index| sets_it(&self.record.operations[index]))
    }

    /// Whether the task went on to build something after this failure, as it does past an `if`.
    fn is_condition(&self, operation: &Operation) -> bool {
        let task = &self.record.tasks[operation.task];
        let has_two_paths = operation.operands.iter().all(|operand| operand.path.is_some());
        (task.builds_edge && !has_two_paths) || self.is_negated(operation.node)
    }

    fn slip_between(&self, one: Symbol, other: Symbol) -> Option<Slip> {
        let symbols = self.chart.symbols();
        let (odd, usual) = if self.vocabulary.stands_once(other) && !self.vocabulary.stands_once(one) {
            (other, one)
        } else {
            (one, other)
        };
        (self.vocabulary.stands_once(odd) && are_near(&symbols.text(odd), &symbols.text(usual)))
            .then_some(Slip::Name { odd, usual })
    }

    /// A path leads nowhere, and the structure has an attribute that is nearly the one that it lacks.
    fn slip_in_path(&self, operation: usize, path: &Path) -> Option<Slip> {
        let task = self.record.task_of(operation);
        let edge = self.chart.edge(if path.side == Side::Active { task.active } else { task.passive });
        let length =
            (0..path.steps.len()).rfind(|&length| value_at(edge.features(), &path.steps[..length]).is_some())?;
        let Step::Attribute(lacking) = path.steps[length] else { return None };
        self.slip_in_attribute(lacking, self.attributes_at(edge, &path.steps[..length]))
    }

    fn slip_in_attribute(&self, lacking: Symbol, present: Vec<Symbol>) -> Option<Slip> {
        present.into_iter().find_map(|attribute| self.slip_between(lacking, attribute))
    }

    fn attributes_at(&self, edge: Edge<'_>, steps: &[Step]) -> Vec<Symbol> {
        value_at(edge.features(), steps).into_iter().flat_map(|value| value.arcs()).map(|(name, _)| name).collect()
    }
}

pub fn is_word(operand: &Operand) -> bool {
    let last = operand.path.as_ref().and_then(|path| path.steps.last());
    matches!(last, Some(Step::Attribute(Symbol::LEM | Symbol::CHAR)))
}
