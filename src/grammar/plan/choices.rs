//! Choices: a chain of `<path> = 'atom` alternatives is one look-up in a table.
//!
//! A rule that branches on a word or a category can have hundreds of alternatives, and each would follow the same
//! path again. A chain is a run of such tests on one path, each of which is the next to run if the one before fails.
//!
//! A choice goes where the first test to succeed would have gone, or else to where the last one fails. A test
//! writes nothing, so all of a chain's tests see one value. A chain ends before an atom is repeated, so at most one
//! of them can succeed. The work can also enter in the middle, as when the rest of an earlier alternative fails,
//! so each test keeps its [`Place`], and the cases before that place do not count.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::operations::{Form, Operation, Path};
use crate::symbol::Symbol;
use crate::syntax::tree::ExprId;

/// A shorter chain is quicker to walk than to look up.
const SHORTEST_CHAIN: usize = 2;

/// Where a test stands in its chain.
#[derive(Clone, Copy)]
pub struct Place {
    /// The chain's first test.
    chain: ExprId,
    index: u32,
}

#[derive(PartialEq, Eq, Hash)]
struct CaseKey {
    chain: ExprId,
    atom: Symbol,
}

/// The one test of a chain that an atom passes.
struct Case {
    index: u32,
    on_success: ExprId,
}

#[derive(Default)]
pub struct Choices {
    cases: FxHashMap<CaseKey, Case>,
}

impl Choices {
    /// Turns each test in a chain of `Is` on one path into a choice among the rest of that chain.
    pub(super) fn replace_chains(operations: &mut [Operation], order: &[ExprId]) -> Choices {
        let (mut choices, mut tests) = (Choices::default(), Vec::new());
        for &chain in order.iter().rev() {
            let Form::Is(path, atom) = operations[chain.0 as usize].form else { continue };
            tests.clear();
            let end = choices.add_chain(operations, chain, path, &mut tests);
            if tests.len() < SHORTEST_CHAIN {
                choices.cases.remove(&CaseKey { chain, atom });
                continue;
            }
            let mut required_keys = 0;
            for (index, test) in tests.iter().enumerate().rev() {
                let (operation, place) = (&mut operations[test.0 as usize], Place { chain, index: index as u32 });
                if let Form::Is(_, atom) = operation.form {
                    debug_assert_eq!(choices.choose(place, atom), Some(operation.on_success), "a case is lost");
                }
                required_keys |= operation.required_keys;
                *operation =
                    Operation { form: Form::Choice { path, place }, required_keys, on_failure: end, ..*operation };
            }
        }
        choices
    }

    /// Adds the cases of the chain, and lists its `tests`. Returns where it goes when they all fail.
    fn add_chain(&mut self, operations: &[Operation], chain: ExprId, path: Path, tests: &mut Vec<ExprId>) -> ExprId {
        let mut at = chain;
        while let Operation { form: Form::Is(tested, atom), on_success, on_failure, .. } = operations[at.0 as usize]
            && tested == path
            && let Entry::Vacant(entry) = self.cases.entry(CaseKey { chain, atom })
        {
            entry.insert(Case { index: tests.len() as u32, on_success });
            tests.push(at);
            at = on_failure;
        }
        at
    }

    /// Where the chain goes, if one of its tests from `place` on has `atom`.
    #[inline]
    pub fn choose(&self, place: Place, atom: Symbol) -> Option<ExprId> {
        let case = self.cases.get(&CaseKey { chain: place.chain, atom })?;
        if case.index >= place.index { Some(case.on_success) } else { None }
    }
}
