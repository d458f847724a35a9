//! Drops an error of the grammar that another one's suggestion mends too. That one keeps its code, in `other_codes`.

use crate::check::candidate::{Candidate, contains};

pub fn drop_mended_by_others(candidates: &mut Vec<Candidate>) {
    let mut later = std::mem::take(candidates);
    while !later.is_empty() {
        let mut candidate = later.remove(0);
        if candidate.mends_more {
            let span = candidate.finding.characters.clone();
            let is_inside = |it: &mut Candidate| it.is_from_grammar() && contains(&span, &it.finding.characters);
            let mended = candidates.extract_if(.., is_inside).chain(later.extract_if(.., is_inside));
            candidate.finding.other_codes.extend(mended.map(|it| it.finding.code));
        }
        candidates.push(candidate);
    }
}
