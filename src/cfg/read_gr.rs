//! Rules as `probability TAB mother TAB daughters`. What is never a mother is a word.

use rustc_hash::FxHashSet;

use super::{Draft, Rule};
use crate::source::Source;

pub(super) fn read(source: &Source, draft: &mut Draft) {
    let lines = || source.lines().filter(|(_, line)| !line.trim().is_empty() && !line.trim_start().starts_with('#'));
    let mothers: FxHashSet<&str> = lines().filter_map(|(_, line)| line.split_whitespace().nth(1)).collect();
    for (offset, line) in lines() {
        let origin = offset..offset + line.len();
        let mut cells = line.split_whitespace();
        let probability = cells.next().and_then(|cell| cell.parse::<f64>().ok()).filter(|it| (0.0..=1.0).contains(it));
        let Some(mother) = cells.next().filter(|_| probability.is_some()) else {
            draft.errors.push(source.error(origin, "expected a probability from 0 to 1, a mother and its daughters"));
            continue;
        };
        let mother = draft.symbols.intern(mother, false);
        let daughters = cells.map(|name| draft.symbols.intern(name, !mothers.contains(name))).collect();
        draft.rules.push(Rule { mother, daughters, equations: Vec::new(), probability, head: None, origin });
    }
    draft.start = mothers.contains("ROOT").then(|| draft.symbols.intern("ROOT", false));
}
