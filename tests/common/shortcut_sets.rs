//! Sets of shortcuts to parse with.

use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use ucp::{Shortcut, Shortcuts};

/// All shortcuts, all but each one, and each one alone.
pub fn all_and_each() -> Vec<Shortcuts> {
    let of_each = Shortcut::EACH.iter().flat_map(|&one| [Shortcuts::ALL.without(one), Shortcuts::NONE.with(one)]);
    of_each.chain([Shortcuts::ALL]).collect()
}

/// For one case of many: all shortcuts, all but one, and any set.
pub fn sample() -> impl Strategy<Value = [Shortcuts; 3]> {
    (select(Shortcut::EACH), subsequence(Shortcut::EACH, 0..=Shortcut::EACH.len()))
        .prop_map(|(one, some)| [Shortcuts::ALL, Shortcuts::ALL.without(one), some.into_iter().collect()])
}
