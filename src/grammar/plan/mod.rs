//! What is worked out at load so that an unwatched parse can take shortcuts.
//!
//! Nothing here changes a chart, an edge number or a task number. The engine can do without all of it.

mod attribute_map;
mod guards;
mod probes;
mod specialise;

use rustc_hash::FxHashMap;

pub use guards::{Guard, Quiet};
pub use probes::{Probes, Signature};

use super::{Grammar, RuleId};
use crate::fs::Side;
use crate::symbol::Symbol;
use crate::syntax::tree::{ExprId, Vertex};

#[derive(Default)]
pub struct Plan {
    /// One for each node, under the same id; then the copies made for calls.
    operations: Vec<Operation>,
    /// Where a chain of `=` on one path goes for an atom: the place of its test, and its successor.
    choices: FxHashMap<(u32, Symbol), (u32, ExprId)>,
    guards: Vec<guards::Reach>,
    quiet_after_calls: Vec<[Quiet; 4]>,
    pub probes: Probes,
}

#[derive(Clone, Copy)]
pub struct Operation {
    pub form: Form,
    /// It fails unless `*` has one of these keys, or has been written to.
    pub keys: u64,
    pub on_success: ExprId,
    pub on_failure: ExprId,
}

impl Operation {
    fn new(form: Form, on_success: ExprId, on_failure: ExprId) -> Operation {
        Operation { form, keys: !0, on_success, on_failure }
    }
}

/// The common operations. None of them can meet a run-time error.
#[derive(Clone, Copy)]
pub enum Form {
    /// Any other: the interpreter takes the node as it is written.
    General,
    /// Goes on to `on_success`.
    Skip,
    Has(Path),
    Is(Path, Symbol),
    /// The rest of a chain of `Is` on one path, which ends at `on_failure`.
    Choice {
        path: Path,
        chain: u32,
        place: u32,
    },
    Set(Path, Symbol),
    SetVertex(Path, Vertex),
    Join(Path, Path),
    /// A unification with nil, which only creates the path.
    Make(Path),
    Same(Path, Path),
    /// A call that needs a frame, and where its body starts for these arguments.
    Call(RuleId, ExprId),
}

/// A short path of plain attributes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Path {
    pub side: Side,
    len: u8,
    steps: [Symbol; Path::MOST_STEPS],
}

impl Path {
    const MOST_STEPS: usize = 4;

    fn root(side: Side) -> Path {
        Path { side, len: 0, steps: [Symbol::LEM; Path::MOST_STEPS] }
    }

    fn then(mut self, attribute: Symbol) -> Option<Path> {
        *self.steps.get_mut(self.len as usize)? = attribute;
        Some(Path { len: self.len + 1, ..self })
    }

    #[inline]
    pub fn steps(&self) -> &[Symbol] {
        &self.steps[..(self.len as usize).min(self.steps.len())]
    }
}

impl Plan {
    pub fn of(grammar: &Grammar) -> Plan {
        let (mut operations, order) = specialise::operations(grammar);
        specialise::bypass_skips(&mut operations, &order);
        let probes = Probes::choose(grammar, &operations);
        for operation in &mut operations {
            match operation.form {
                Form::Has(path) => operation.keys = probes.key(path, None),
                Form::Is(path, atom) => operation.keys = probes.key(path, Some(atom)),
                _ => {}
            }
        }
        let guards = guards::analyse(grammar, &operations, &order, &probes);
        let choices = specialise::index_chains(&mut operations, &order);
        let mut plan = Plan { operations, choices, guards, probes, quiet_after_calls: Vec::new() };
        plan.tabulate_quiet(grammar);
        plan
    }

    #[inline]
    pub fn operation(&self, id: ExprId) -> &Operation {
        &self.operations[id.0 as usize]
    }

    /// Where the chain goes, if one of its tests from `place` on has `atom`.
    #[inline]
    pub fn choose(&self, chain: u32, place: u32, atom: Symbol) -> Option<ExprId> {
        self.choices.get(&(chain, atom)).filter(|test| test.0 >= place).map(|test| test.1)
    }
}
