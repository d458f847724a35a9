//! Finds the tests that tell the entries of one class from the others, by sequential covering.

use std::collections::{BTreeMap, BTreeSet};

use crate::lexicon::hunspell::affixes::{Affixes, Flag};

/// At least so many in ten of the known entries that pass an alternative must be of the class.
const RIGHT_IN_TEN: usize = 8;
const MOST_TESTS: usize = 3;
/// An alternative of several tests needs so many entries, or it would be fitted to chance.
const FEWEST_FOR_SEVERAL_TESTS: usize = 3;

/// All that the tests can see of an entry.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Marks {
    /// In order.
    pub flags: Vec<Flag>,
    pub has_capital: bool,
}

impl Marks {
    /// The tests for something that it has.
    fn tests(&self) -> impl Iterator<Item = Test> {
        self.flags.iter().map(|&flag| Test::Has(flag)).chain(self.has_capital.then_some(Test::Capital))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Test {
    Has(Flag),
    Capital,
    NoCapital,
    Lacks(Flag),
}

impl Test {
    fn holds(self, marks: &Marks) -> bool {
        match self {
            Test::Has(flag) => marks.flags.binary_search(&flag).is_ok(),
            Test::Lacks(flag) => marks.flags.binary_search(&flag).is_err(),
            Test::Capital => marks.has_capital,
            Test::NoCapital => !marks.has_capital,
        }
    }

    fn opposite(self) -> Test {
        match self {
            Test::Has(flag) => Test::Lacks(flag),
            Test::Lacks(flag) => Test::Has(flag),
            Test::Capital => Test::NoCapital,
            Test::NoCapital => Test::Capital,
        }
    }

    fn written(self, affixes: &Affixes) -> String {
        match self {
            Test::Has(flag) => format!("/{}", affixes.name(flag)),
            Test::Lacks(flag) => format!("!/{}", affixes.name(flag)),
            Test::Capital => "Capital".to_owned(),
            Test::NoCapital => "!Capital".to_owned(),
        }
    }
}

/// The known entries that have the same marks.
#[derive(Clone, Copy)]
pub struct Group<'a> {
    pub marks: &'a Marks,
    pub of_class: usize,
    pub others: usize,
}

#[derive(Clone)]
pub struct Alternative {
    tests: Vec<Test>,
    /// The known entries that pass it, and no earlier alternative.
    pub of_class: usize,
    pub others: usize,
}

impl Alternative {
    fn of(tests: Vec<Test>, groups: &[Group<'_>]) -> Alternative {
        let mut alternative = Alternative { tests, of_class: 0, others: 0 };
        for group in groups {
            if alternative.holds(group.marks) {
                alternative.of_class += group.of_class;
                alternative.others += group.others;
            }
        }
        alternative
    }

    pub fn holds(&self, marks: &Marks) -> bool {
        self.tests.iter().all(|test| test.holds(marks))
    }

    pub fn written(&self, affixes: &Affixes) -> String {
        self.tests.iter().map(|test| test.written(affixes)).collect::<Vec<_>>().join(" ")
    }

    fn is_reliable(&self) -> bool {
        let fewest = if self.tests.len() > 1 { FEWEST_FOR_SEVERAL_TESTS } else { 1 };
        self.of_class >= fewest && 10 * self.of_class >= RIGHT_IN_TEN * (self.of_class + self.others)
    }

    /// The entries that it gets right, less those that it gets wrong, which weigh as `RIGHT_IN_TEN` asks.
    fn gain(&self) -> i64 {
        (self.of_class * (10 - RIGHT_IN_TEN)) as i64 - (self.others * RIGHT_IN_TEN) as i64
    }

    /// Adds the best further test, as long as that sets two entries right or more.
    fn narrowed(mut self, groups: &[Group<'_>]) -> Alternative {
        while self.tests.len() < MOST_TESTS && self.others > 1 && self.of_class >= FEWEST_FOR_SEVERAL_TESTS {
            // One pass counts for all tests, since a dictionary can have thousands of flags.
            let mut counts: BTreeMap<Test, (usize, usize)> = BTreeMap::new();
            for group in groups.iter().filter(|group| self.holds(group.marks)) {
                for test in group.marks.tests() {
                    let (of_class, others) = counts.entry(test).or_default();
                    (*of_class, *others) = (*of_class + group.of_class, *others + group.others);
                }
            }
            let with = |test: Test, of_class, others| Alternative {
                tests: [&self.tests[..], &[test]].concat(),
                of_class,
                others,
            };
            let longer = counts.into_iter().flat_map(|(test, (of_class, others))| {
                [with(test.opposite(), self.of_class - of_class, self.others - others), with(test, of_class, others)]
            });
            let least_gain = self.gain() + (RIGHT_IN_TEN + self.of_class / 10) as i64;
            match longer.filter(|it| it.of_class > 0 && it.gain() > least_gain).max_by_key(Alternative::gain) {
                Some(best) => self = best,
                None => break,
            }
        }
        self
    }
}

/// The best first. Each starts from a flag, or from the capital.
pub fn alternatives(mut groups: Vec<Group<'_>>) -> Vec<Alternative> {
    let (mut found, mut candidates) = (Vec::new(), BTreeMap::new());
    let mut outdated: BTreeSet<Test> =
        groups.iter().filter(|it| it.of_class > 0).flat_map(|it| it.marks.tests()).collect();
    loop {
        for first in std::mem::take(&mut outdated) {
            candidates.insert(first, Alternative::of(vec![first], &groups).narrowed(&groups));
        }
        let merit = |it: &&Alternative| (it.gain(), std::cmp::Reverse(it.tests.len()));
        let Some(best) = candidates.values().filter(|it| it.is_reliable()).max_by_key(merit) else { return found };
        for group in groups.iter_mut().filter(|group| group.of_class > 0 && best.holds(group.marks)) {
            group.of_class = 0;
            outdated.extend(group.marks.tests());
        }
        found.push(best.clone());
    }
}
