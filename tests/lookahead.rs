//! A parse for counts or trees leaves out edges, but no parse and no word of what is said about it.

use crate::common::random_grammar::config;
use crate::common::{shortcut_sets, ucp_in};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use ucp::{AgendaOrder, Files, Format, Grammar, GrammarOptions, Limits, Parser, Printer, Purpose, Sentence, Shortcuts};

fn load(name: &str, text: &str) -> Grammar {
    let files = Files::from_reader(|_| Ok(text.into()));
    Grammar::load_with(name, &GrammarOptions::default(), &files).unwrap()
}

fn grammar(features: &'static [&str]) -> impl Strategy<Value = String> {
    let category = move || (select(&["S", "A", "B", "C"][..]), select(features)).prop_map(|(a, b)| format!("{a}{b}"));
    let word = select(&["'a'", "'b'", "'c'"][..]).prop_map(str::to_owned);
    let daughter = prop_oneof![category(), word];
    let daughters = prop_oneof![1 => Just(Vec::new()), 9 => vec(daughter, 1..4)];
    let rule = (category(), daughters).prop_map(|(mother, daughters)| format!("{mother} -> {}\n", daughters.join(" ")));
    vec(rule, 2..14).prop_map(|rules| format!("% start S\nS -> A B\n{}", rules.concat()))
}

fn sentences() -> impl Strategy<Value = Vec<String>> {
    let word = prop_oneof![30 => select(&["a", "b", "c"][..]), 1 => Just("unknown")];
    vec(vec(word, 1..6).prop_map(|words| words.join(" ")), 8)
}

fn shortcuts() -> impl Strategy<Value = Shortcuts> {
    prop_oneof![2 => Just(Shortcuts::ALL), 1 => select(shortcut_sets::all_and_each())]
}

fn assert_same_results(grammar: &Grammar, sentences: &[String], shortcuts: Shortcuts) {
    let mut limits = Limits::default();
    limits.edges = 3000;
    for (purpose, format) in [(Purpose::Count, Format::Count), (Purpose::Trees, Format::Tree)] {
        for order in [AgendaOrder::Stack, AgendaOrder::Queue] {
            let parser = || Parser::new(grammar).with_agenda(order).with_limits(limits);
            let (mut whole, mut smaller) = (parser(), parser().with_purpose(purpose).using_shortcuts(shortcuts));
            for words in sentences {
                let (sentence, printer) = (Sentence::from_words(words), Printer::new(format));
                let Ok(chart) = whole.parse(&sentence) else { continue };
                let [expected, found] = [chart, smaller.parse(&sentence).unwrap()].map(|chart| {
                    let mut text = String::new();
                    printer.write(&mut text, chart);
                    (text, printer.remark(chart))
                });
                assert_eq!(found, expected, "{words}");
            }
        }
    }
}

const FEATURES: &[&str] = &["", "[F=x]", "[F=y]", "[F=?a]", "[F=?a, G=?b]", "[G=?a]", "[G=[F=x]]", "[G=[F=?a]]", "/A"];

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn on_plain_grammars(rules in grammar(&[""]), sentences in sentences(), shortcuts in shortcuts()) {
        assert_same_results(&load("g.cfg", &rules), &sentences, shortcuts);
    }

    #[test]
    fn on_feature_grammars(rules in grammar(FEATURES), sentences in sentences(), shortcuts in shortcuts()) {
        assert_same_results(&load("g.fcfg", &rules), &sentences, shortcuts);
    }
}

#[test]
fn a_left_recursive_rule_starts_only_where_it_is_expected() {
    let (grammar, words) = (load("g.cfg", "S -> S 'a' | 'a'"), 1500);
    let (mut parser, sentence) =
        (Parser::new(&grammar).with_purpose(Purpose::Count), Sentence::from_words(&"a ".repeat(words)));
    let chart = parser.parse(&sentence).unwrap();
    assert_eq!(chart.count().to_u64(), Some(1));
    // For each word: its own edge, the rule that starts there, an S, and an edge that waits for the next word.
    assert!(chart.edges().len() <= 4 * (words + 1));
}

#[test]
fn a_unary_rule_that_nothing_expects_builds_nothing() {
    // Without lookahead, `X` grows without end.
    let grammar =
        load("g.fcfg", "% start S\nS -> 'a'\nX[F=end] -> 'a'\nX[F=[G=?f]] -> X[F=?f]\nY -> 'b'\nS -> S Y\nX[F=y] -> Y");
    let (mut parser, sentence) = (Parser::new(&grammar).with_purpose(Purpose::Count), Sentence::from_words("a b"));
    let chart = parser.parse(&sentence).unwrap();
    assert_eq!(chart.count().to_u64(), Some(1));
    assert!(chart.edges().all(|edge| edge.label() != "X"));
}

#[test]
fn the_longest_analysis_may_be_by_a_rule_that_fits_nothing() {
    // The first pass gets through `a b c c`. Only `T` goes further, and only in `T` can anything follow a `B`.
    let grammar = load(
        "g.fcfg",
        "% start S\nS -> 'a' 'b'\nB[F=x] -> 'a' | 'b'\nC -> 'c' 'c'\nT -> B B C 'a'\nS -> 'a' 'b' C 'b'",
    );
    let (mut parser, sentence) =
        (Parser::new(&grammar).with_purpose(Purpose::Count), Sentence::from_words("a b c c a b"));
    let remark = Printer::new(Format::Count).remark(parser.parse(&sentence).unwrap()).unwrap();
    assert!(remark.ends_with("got through 5 of 6 words, up to `b`"), "{remark}");
}

#[test]
fn counts_are_exact_on_both_sides_of_64_bits() {
    let grammar = load("g.cfg", "S -> W S | W\nW -> A | B\nA -> 'a'\nB -> 'a'");
    let mut parser = Parser::new(&grammar).with_purpose(Purpose::Count);
    for words in 62..=66 {
        let sentence = Sentence::from_words(&"a ".repeat(words));
        assert_eq!(parser.parse(&sentence).unwrap().count().to_string(), (1u128 << words).to_string());
    }
}

#[test]
fn results_hold_where_too_many_mothers_fit_for_atoms_to_be_compared() {
    let rules: String = (0..600).map(|n| format!("X[A=a{n}] -> 'w{n}' X[B=b{n}]\n")).collect();
    let grammar = load("g.fcfg", &format!("% start X\nX -> 'end'\n{rules}"));
    assert_same_results(&grammar, &["w1 w599 end".to_owned(), "w1 end w2".to_owned()], Shortcuts::ALL);
}

#[test]
fn the_command_needs_no_flag_for_it() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("g.cfg"), "S -> S 'a' | 'a'").unwrap();
    // The whole chart has an S for each of the 5,050 spans.
    for (format, status) in [("count", 0), ("tree", 0), ("chart", 2)] {
        let arguments = ["parse", "-g", "g.cfg", "--max-edges", "1000", "-f", format];
        assert_eq!(ucp_in(folder.path(), &arguments, &"a ".repeat(100)).status, status, "{format}");
    }
}
