//! All algorithms, both translations and brute force, on small random grammars.

use std::collections::BTreeSet;

use crate::common::random_grammar::config;
use proptest::prelude::*;
use proptest::sample::select;

use crate::common;

/// Upper case is a nonterminal. The number picks the head.
type Rule = (char, Vec<char>, usize);

/// The trees of `symbols` over `words`. A `!` marks a symbol that derives itself over one span.
fn trees(rules: &[Rule], symbols: &[char], words: &str, above: &mut Vec<(char, usize)>) -> BTreeSet<String> {
    let Some((&first, rest)) = symbols.split_first() else {
        return words.is_empty().then(String::new).into_iter().collect();
    };
    let mut found = BTreeSet::new();
    for (own, others) in
        (0..=words.len()).map(|split| words.split_at(split)).filter(|(_, others)| !rest.is_empty() || others.is_empty())
    {
        let mut firsts = BTreeSet::from_iter((own == first.to_string()).then(|| format!(" {first}")));
        // A derivation may go round a cycle once, which is enough to tell that it is endless.
        let rounds = above.iter().filter(|&&seen| seen == (first, own.len())).count();
        if first.is_uppercase() && rounds < 2 {
            above.push((first, own.len()));
            for (_, daughters, _) in rules.iter().filter(|rule| rule.0 == first) {
                let mark = if rounds > 0 { "!" } else { "" };
                firsts.extend(
                    trees(rules, daughters, own, above).into_iter().map(|inner| format!(" ({mark}{first}{inner})")),
                );
            }
            above.pop();
        }
        for after in if firsts.is_empty() { BTreeSet::new() } else { trees(rules, rest, others, above) } {
            found.extend(firsts.iter().map(|tree| format!("{tree}{after}")));
        }
        // One endless derivation says all there is to say.
        if let Some(endless) = found.iter().find(|tree| tree.contains('!')) {
            found = BTreeSet::from([endless.clone()]);
        }
    }
    found
}

fn grammar_text(rules: &[Rule], feature: &str) -> String {
    let rule = |(mother, daughters, head): &Rule| {
        let daughter = |(index, symbol): (usize, &char)| {
            let mark = if index == *head { "*" } else { "" };
            if symbol.is_uppercase() { format!(" {mark}{symbol}{feature}") } else { format!(" {mark}'{symbol}'") }
        };
        format!("{mother}{feature} ->{}\n", daughters.iter().enumerate().map(daughter).collect::<String>())
    };
    rules.iter().map(rule).collect()
}

fn grammars() -> impl Strategy<Value = Vec<Rule>> {
    let daughters = || {
        prop_oneof![1 => Just(0), 4 => Just(1), 6 => Just(2), 2 => Just(3)]
            .prop_flat_map(|length| prop::collection::vec(select(&['S', 'A', 'B', 'a', 'a', 'b'][..]), length))
    };
    let lexical = [('S', vec!['a'], 0), ('A', vec!['a'], 0), ('B', vec!['b'], 0)];
    prop::collection::vec((select(&['S', 'S', 'A', 'B'][..]), daughters(), 0..4usize), 1..6)
        .prop_map(move |rules| [&lexical[..], &rules].concat())
}

const SENTENCES: [&str; 9] = ["", "a", "b", "aa", "ab", "ba", "aab", "aba", "aaa"];

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn everything_agrees_with_brute_force(rules in grammars()) {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("g.cfg"), grammar_text(&rules, "")).unwrap();
        std::fs::write(folder.path().join("g.fcfg"), grammar_text(&rules, "[f=?x]")).unwrap();
        let input: String = SENTENCES.iter().map(|words| words.chars().map(|word| format!("{word} ")).collect::<String>() + "\n").collect();
        let expected = SENTENCES.map(|words| trees(&rules, &['S'], words, &mut Vec::new()));
        let is_endless = |trees: &BTreeSet<String>| trees.iter().any(|tree| tree.contains('!'));
        let counts = expected.each_ref().map(|trees| if is_endless(trees) { "infinite".to_owned() } else { trees.len().to_string() });

        let algorithms = ["earley", "kilbury-earley", "left-corner", "cky", "head-corner", "top-down", "shift-reduce", "left-corner-stack"];
        let translations = ["g.cfg", "g.fcfg"].into_iter().flat_map(|file| ["bottom-up", "top-down"].map(|way| format!("parse -g {file} --strategy {way}")));
        for command in algorithms.map(|name| format!("classic -g g.cfg -a {name}")).into_iter().chain(translations) {
            let run = |format| common::ucp_in(folder.path(), &format!("{command} --lines --max-trees 100000 -f {format}").split(' ').collect::<Vec<_>>(), &input);
            let counted = run("count");
            if counted.stderr.contains("forever") {
                continue;
            }
            prop_assert_eq!(counted.stdout.lines().collect::<Vec<_>>(), &counts, "{}", command);
            let listed = run("tree").stdout.replace("[f=?x1]", "");
            let mut lines = listed.lines();
            for trees in &expected {
                let mut found: Vec<String> = lines.by_ref().take_while(|line| !line.is_empty()).map(|line| format!(" {line}")).collect();
                found.sort();
                prop_assert!(if is_endless(trees) { !found.is_empty() } else { found.iter().eq(trees) }, "{}: {:?}", command, found);
            }
        }
    }
}
