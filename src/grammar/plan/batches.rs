//! Batches: a long row of unifications is one operation, as when a daughter's or a mother's structure is unified.
//!
//! One by one, each unification would search its structure from the start. A batch searches each structure once.
//!
//! If a batch succeeds, it leaves the structures that its unifications would, with the attributes in the same order.
//! If it fails, it may leave others. So only a row whose failure ends the rule becomes a batch, and the batch is run
//! only where that ends the task too. The single operations are kept for all other cases.

use super::operations::{Form, Operation, Path};
use crate::fs::{AttributeNumbers, BatchStep, Field, FieldAtom, MOST_ATOMS, MOST_BASES, Side};
use crate::grammar::FAILED;
use crate::symbol::Symbol;
use crate::syntax::tree::ExprId;

/// A shorter row is quicker to run one by one.
const SHORTEST_ROW: usize = 6;

#[derive(Default)]
pub struct Batches {
    steps: Vec<BatchStep>,
    atoms: Vec<FieldAtom>,
    pub numbers: AttributeNumbers,
}

#[derive(Clone, Copy)]
pub struct Batch {
    start: u32,
    end: u32,
    first_atom: u32,
    /// The first unification, as a single operation.
    pub one_by_one: ExprId,
}

/// The bases that a batch has opened so far.
#[derive(Default)]
struct Opened {
    roots: [bool; 2],
    /// Each is the value of an attribute in an earlier one.
    inner: Vec<(u8, Symbol)>,
    /// The numbers of the attributes in the latest `Set` step, as bits.
    latest_set: [u64; 4],
}

impl Batches {
    pub(super) fn replace_rows(operations: &mut Vec<Operation>, order: &[ExprId]) -> Batches {
        let (mut batches, mut is_in_row) = (Batches::default(), vec![false; operations.len()]);
        for &first in order.iter().rev() {
            if is_in_row[first.0 as usize] || !may_start_row(operations, first) {
                continue;
            }
            let (start, mut opened, mut at, mut length) = (batches.steps.len(), Opened::default(), first, 0);
            let first_atom = batches.atoms.len();
            // Where two rows run together, the second stops. So no operation is in two batches.
            while !is_in_row[at.0 as usize] && batches.add(&operations[at.0 as usize], &mut opened) {
                is_in_row[at.0 as usize] = true;
                (at, length) = (operations[at.0 as usize].on_success, length + 1);
            }
            if length < SHORTEST_ROW {
                batches.steps.truncate(start);
                batches.atoms.truncate(first_atom);
                continue;
            }
            let (single, one_by_one) = (operations[first.0 as usize], ExprId(operations.len() as u32));
            operations.push(single);
            let batch = Batch {
                start: start as u32,
                end: batches.steps.len() as u32,
                first_atom: first_atom as u32,
                one_by_one,
            };
            operations[first.0 as usize] = Operation { form: Form::Batch(batch), on_success: at, ..single };
        }
        batches
    }

    /// Adds the steps of `operation`, or else nothing.
    fn add(&mut self, operation: &Operation, opened: &mut Opened) -> bool {
        let before = self.steps.len();
        let is_added = may_be_in_row(operation) && self.add_form(&operation.form, opened).is_some();
        if !is_added {
            self.steps.truncate(before);
        }
        is_added
    }

    fn add_form(&mut self, form: &Form, opened: &mut Opened) -> Option<()> {
        match form {
            Form::Set(path, atom) => {
                let field = self.field(path, opened)?;
                self.add_atom(field.base(), field.with_atom(*atom), opened);
            }
            // A longer path on the right would be opened before the left one has its last attribute.
            Form::Join(left, right) if right.steps().len() == 1 => {
                let step = BatchStep::Join(self.field(left, opened)?, self.field(right, opened)?);
                self.steps.push(step);
            }
            _ => return None,
        }
        Some(())
    }

    /// It joins the last step if it can. That is of the same batch, since each batch begins by opening a root.
    fn add_atom(&mut self, own_base: u8, atom: FieldAtom, opened: &mut Opened) {
        let (word, bit) = (usize::from(atom.number() / 64), 1 << (atom.number() % 64));
        match self.steps.last_mut() {
            Some(BatchStep::Set { base, count })
                if *base == own_base && usize::from(*count) < MOST_ATOMS && opened.latest_set[word] & bit == 0 =>
            {
                *count += 1;
            }
            _ => {
                self.steps.push(BatchStep::Set { base: own_base, count: 1 });
                opened.latest_set = [0; 4];
            }
        }
        opened.latest_set[word] |= bit;
        self.atoms.push(atom);
    }

    /// Adds the steps that open the bases on the way.
    fn field(&mut self, path: &Path, opened: &mut Opened) -> Option<Field> {
        let (&last, way) = path.steps().split_last()?;
        if !std::mem::replace(&mut opened.roots[path.side as usize], true) {
            self.steps.push(BatchStep::OpenRoot(path.side));
        }
        let (mut base, first_inner) = (path.side as u8, Side::Passive as usize + 1);
        for &attribute in way {
            let known = opened.inner.iter().position(|&it| it == (base, attribute));
            let next = Some(first_inner + known.unwrap_or(opened.inner.len())).filter(|&it| it < MOST_BASES)? as u8;
            if known.is_none() {
                opened.inner.push((base, attribute));
                self.steps.push(BatchStep::Open(self.numbers.field(base, attribute)?, next));
            }
            base = next;
        }
        self.numbers.field(base, last)
    }

    #[inline]
    pub fn steps(&self, batch: Batch) -> (&[BatchStep], &[FieldAtom]) {
        (&self.steps[batch.start as usize..batch.end as usize], &self.atoms[batch.first_atom as usize..])
    }
}

fn may_start_row(operations: &[Operation], first: ExprId) -> bool {
    let operation = |id: ExprId| &operations[id.0 as usize];
    let row = std::iter::successors(Some(operation(first)), |before| Some(operation(before.on_success)));
    row.take(SHORTEST_ROW).all(may_be_in_row)
}

fn may_be_in_row(operation: &Operation) -> bool {
    matches!(operation.form, Form::Set(..) | Form::Join(..)) && operation.on_failure == FAILED
}
