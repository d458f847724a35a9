//! Which categories of a declarative grammar can derive no words.

/// For each of so many categories, whether it can.
///
/// `parts` gives a rule's mother and daughters, and `category` gives the number of a daughter that is no word.
pub fn nullable<R, D: Copy>(
    categories: usize,
    rules: &[R],
    parts: impl Fn(&R) -> (usize, &[D]),
    category: impl Fn(D) -> Option<usize>,
) -> Vec<bool> {
    let mut is_nullable = vec![false; categories];
    let mut pending: Vec<usize> = rules.iter().map(&parts).filter(|it| it.1.is_empty()).map(|it| it.0).collect();
    if pending.is_empty() {
        return is_nullable;
    }
    let mut users = vec![Vec::new(); categories];
    for (index, rule) in rules.iter().enumerate() {
        for daughter in parts(rule).1.iter().filter_map(|&it| category(it)) {
            users[daughter].push(index);
        }
    }
    let mut lacking: Vec<usize> = rules.iter().map(|rule| parts(rule).1.len()).collect();
    while let Some(found) = pending.pop() {
        if std::mem::replace(&mut is_nullable[found], true) {
            continue;
        }
        for &user in &users[found] {
            lacking[user] -= 1;
            if lacking[user] == 0 {
                pending.push(parts(&rules[user]).0);
            }
        }
    }
    is_nullable
}
