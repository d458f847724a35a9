//! The distinct trees and their counts are what sorting and counting all derivations would give.

use crate::common::random_grammar::{CODES, config, rules, sentence};
use proptest::prelude::*;
use ucp::{Chart, Format, Grammar, Limits, Parser, Printer, Sentence};

const MOST_TREES: usize = 500;

fn lines(printer: Printer, chart: Chart<'_>) -> Vec<String> {
    let mut text = String::new();
    printer.write(&mut text, chart);
    text.lines().filter(|line| !line.is_empty() && !line.starts_with("# no edge")).map(str::to_owned).collect()
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn on_random_grammars(rules in rules(), codes in sentence()) {
        // Each position has its own word, so that the trees of different spans differ.
        let words = codes[2..codes.len() - 2].split(")(").enumerate();
        let words = words.map(|(n, codes)| codes.split(' ').map(|code| format!("#(w{n} {code})")).collect::<String>());
        let sentence = Sentence::from_codes(&format!("(({}))", words.collect::<Vec<_>>().join(")("))).unwrap();
        let grammar = Grammar::from_strings(&rules, CODES).unwrap();
        let mut limits = Limits::default();
        limits.edges = 400;
        let mut parser = Parser::new(&grammar).with_limits(limits);
        let Ok(chart) = parser.parse(&sentence) else { return Ok(()) };

        let printer = Printer::new(Format::Tree).with_max_trees(MOST_TREES);
        let (all, distinct) = (lines(printer, chart), lines(printer.with_distinct_trees(), chart));
        if all.iter().any(|line| line.starts_with('#')) {
            return Ok(());
        }
        let mut expected = Vec::new();
        for (index, tree) in all.iter().enumerate() {
            if !all[..index].contains(tree) {
                expected.push(format!("{}\t{tree}", all.iter().filter(|other| *other == tree).count()));
            }
        }
        prop_assert_eq!(&distinct, &expected);
        for line in lines(printer.with_max_trees(2).with_distinct_trees(), chart) {
            prop_assert!(line.starts_with('#') || expected.contains(&line));
        }
    }
}
