//! Under a beam, a task that is repeated from a recording leaves the chart that running it would.

use crate::common::random_grammar::{CODES, config};
use crate::common::shortcut_sets;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use ucp::{Format, Grammar, Limits, Parser, Sentence, Shortcuts};

/// Loops with few states, so that one state meets one phrase over many spans.
fn body() -> impl Strategy<Value = String> {
    let test = select(&["<* a>", "<* a> = 'x", "<& a>", "<* phr.cat>", "!a = !b", "!b = !c", "!c = !x", "!b = 2"][..]);
    let step = select(
        &[
            "continue",
            "cost 1",
            "cost !a",
            "role 'head",
            "<& a> :=: 'x, <& b> :=: 'y",
            "<& b> :=: 'y, <& a> :=: 'x",
            "<& a> :=: <* a>",
            "<& at> :=: !b",
            "<& !c> :=: 'x",
            "<* fault code> :=: 'wrong, <* fault stop> :=: !c, report <* fault>",
            "process(r1)",
            "process(r2, <* a>)",
            "majorprocess(r0)",
            "minorstore",
            "store('p)",
        ][..],
    );
    let end = select(
        &[
            "advance(r0, nil)",
            "advance(r1, <&>)",
            "advance(r2, <* a>)",
            "advance(r2)",
            "advance, store",
            "<& phr.cat> :=: 'p, store",
            "failure",
        ][..],
    );
    let branch = (test, step.clone(), step, end)
        .prop_map(|(test, first, second, end)| format!("(if {test} then {first}), {second}, {end}"));
    vec(branch, 1..4).prop_map(|branches| branches.join(" // "))
}

fn results(mut parser: Parser<'_>, sentence: &Sentence) -> Result<String, String> {
    let chart = parser.parse(sentence).map_err(|error| error.to_string())?;
    let costs: Vec<u32> = chart.edges().map(|edge| edge.cost()).collect();
    let [listing, report] = [Format::Chart, Format::Report].map(|format| chart.display(format).to_string());
    Ok(format!("{listing}{report}{costs:?}, {} tasks, {:?} parses", chart.tasks(), chart.count()))
}

fn assert_repeats_agree(grammar: &Grammar, sentence: &Sentence, limits: Limits, sets: &[Shortcuts]) {
    let parser = || Parser::new(grammar).with_limits(limits);
    let plain = results(parser().without_shortcuts(), sentence);
    for &set in sets {
        assert_eq!(results(parser().using_shortcuts(set), sentence), plain, "with {set:?}");
    }
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn on_random_loops(
        [first, second, third] in [body(), body(), body()],
        words in vec(select(&["(A)", "(A)", "(B)", "(A C)"][..]), 3..8),
        pair in select(&["", "3", "9"][..]),
        sets in shortcut_sets::sample(),
    ) {
        let rules = format!(
            "beam 2 3 6 5 {pair}\ndefrule r0 {{ {first} }}\ndefrule r1 {{ {second} }}\ndefrule r2 {{ {third} }}"
        );
        let (grammar, mut limits) = (Grammar::from_strings(&rules, CODES).unwrap(), Limits::default());
        limits.edges = 500;
        let sentence = Sentence::from_codes(&format!("({})", words.concat())).unwrap();
        assert_repeats_agree(&grammar, &sentence, limits, &sets);
    }
}

#[test]
fn a_limit_that_a_repeat_would_meet_names_the_rule() {
    let rules = "beam 9 9 99 999\ndefrule r { advance(more, nil) }\ndefrule more { store('p), advance(more, nil) }";
    let grammar = Grammar::from_strings(rules, ":W\nW !r").unwrap();
    let sentence = Sentence::from_codes(&format!("({})", "(W)".repeat(60))).unwrap();
    let mut limits = Limits::default();
    limits.edges = 1000;
    let error = results(Parser::new(&grammar).with_limits(limits), &sentence).unwrap_err();
    assert!(error.contains("edge limit of 1000 was reached in rule `more`"), "{error}");
    assert_repeats_agree(&grammar, &sentence, limits, &shortcut_sets::all_and_each());

    // The edges are few, and nearly all steps are those of repeats.
    let mut limits = Limits::default();
    limits.steps = 100_000;
    let error = results(Parser::new(&grammar).with_limits(limits), &sentence).unwrap_err();
    assert!(error.contains("step limit of 100000"), "{error}");
}
