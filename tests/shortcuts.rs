//! No shortcut and no number of jobs changes a chart, an edge number or a task number.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use crate::common::random_grammar::{CODES, config, rules, sentence};
use crate::common::{data, shortcut_sets, ucp};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use ucp::{CodeStrings, Format, Grammar, Limits, Parser, Sentence, Shortcut, Shortcuts};

use crate::common;

/// Each of these sets of shortcuts gives the chart that none gives.
fn assert_sets_agree(grammar: &Grammar, sentence: &Sentence, sets: &[Shortcuts]) {
    let mut limits = Limits::default();
    limits.edges = 400;
    let results = |parser: Parser<'_>| {
        let mut parser = parser.with_limits(limits);
        let chart = parser.parse(sentence).map_err(|error| error.to_string())?;
        Ok::<_, String>((chart.display(Format::Chart).to_string(), chart.tasks(), chart.count()))
    };
    let plain = results(Parser::new(grammar).without_shortcuts());
    for &set in sets {
        assert_eq!(results(Parser::new(grammar).using_shortcuts(set)), plain, "with {set:?}");
    }
}

fn assert_shortcuts_agree(grammar: &Grammar, sentence: &Sentence) {
    assert_sets_agree(grammar, sentence, &shortcut_sets::all_and_each());
}

proptest! {
    #![proptest_config(config(4000))]

    #[test]
    fn on_random_grammars(rules in rules(), sentence in sentence(), sets in shortcut_sets::sample()) {
        let grammar = Grammar::from_strings(&rules, CODES).unwrap();
        assert_sets_agree(&grammar, &Sentence::from_codes(&sentence).unwrap(), &sets);
    }

    #[test]
    fn on_random_grammars_with_a_beam(
        rules in rules(),
        sentence in sentence(),
        sets in shortcut_sets::sample(),
        pair in 0..4,
        cost in 1..4,
    ) {
        let rules = format!("beam 2 2 6 3 {pair}\n{}", rules.replace(", store }", &format!(", cost {cost}, store }}")));
        let grammar = Grammar::from_strings(&rules, CODES).unwrap();
        assert_sets_agree(&grammar, &Sentence::from_codes(&sentence).unwrap(), &sets);
    }
}

/// Most have a variable on both sides, so that a long row can succeed, with sharing and cycles.
fn unifications() -> impl Strategy<Value = String> {
    let path = |most| {
        let steps = vec(select(&["a", "b", "c", "d", "e", "f"][..]), 1..=most);
        (select(&["&", "*"][..]), steps).prop_map(|(side, steps)| format!("<{side} {}>", steps.join(" ")))
    };
    let value = prop_oneof![8 => path(1), 1 => path(2), 2 => select(&["'x", "'y"][..]).prop_map(str::to_owned)];
    vec((path(3), value).prop_map(|(left, right)| format!("{left} :=: {right}")), 5..14).prop_map(|row| row.join(", "))
}

proptest! {
    #![proptest_config(config(4000))]

    #[test]
    fn on_long_rows_of_unifications(
        [first, second, third] in [unifications(), unifications(), unifications()],
        sets in shortcut_sets::sample(),
    ) {
        // `called` goes on after a failure, and so can see what a row has left.
        let rules = format!(
            "defrule r word.cat {{ {first}, (store(<*>) // store // advance(next) // called / store) }}
             defrule next {{ {second}, <& done> :=: <*>, (not <* done>, store) }}
             defrule called {{ {third}, store(<*>), store }}"
        );
        let grammar = Grammar::from_strings(&rules, ":W\nW !r").unwrap();
        assert_sets_agree(&grammar, &Sentence::from_codes("((W) (W [* [a [b x]]]))").unwrap(), &sets);
    }
}

#[test]
fn on_values_that_are_copied_if_they_are_there() {
    // An atom, a structure, nil and a missing path, into a place that is free, agrees, clashes or lies under an atom.
    let sentence = Sentence::from_codes("((W [* [atom x], [other y], [tree [atom x]], [empty nil]]))").unwrap();
    let sources = ["<* atom>", "<* tree>", "<* empty>", "<* missing>", "<* atom below>", "<& to>"];
    let targets = ["<& to>", "<& to below>", "<* atom>", "<* other>", "<* empty>", "<* tree>"];
    for before in ["continue", "<& to> :=: 'x", "<& to> :=: 'y", "<& to> :=: <* empty>"] {
        for (from, to) in sources.iter().flat_map(|from| targets.map(|to| (from, to))) {
            let rules = format!(
                "defrule r word.cat {{
                   {before}, ((if {from} then {to} :=: {from}), <& copied> :=: 'yes / <& copied> :=: 'no),
                   (<* empty> = 'x, <& filled> :=: 'yes / continue), <& word> :=: <*>, store
                 }}"
            );
            assert_shortcuts_agree(&Grammar::from_strings(&rules, ":W\nW !r").unwrap(), &sentence);
        }
    }
}

#[test]
fn on_costs_that_are_constants_and_vertices() {
    let grammar = Grammar::from_strings("defrule r word.cat { cost 2, cost !c, store('np) }", ":W\nW !r").unwrap();
    let sentence = Sentence::from_codes("((W))").unwrap();
    for mut parser in [Parser::new(&grammar), Parser::new(&grammar).without_shortcuts()] {
        let costs: Vec<u32> = parser.parse(&sentence).unwrap().parses().iter().map(|edge| edge.cost()).collect();
        assert_eq!(costs, [0, 3]);
    }
}

#[test]
fn on_the_corpora() {
    let mut sentences = 0;
    for name in ["newspaper", "agreement", "bottom-up", "top-down"] {
        let grammar = Grammar::from_files(format!("rules/{name}.grm"), format!("codes/{name}.codes")).unwrap();
        let files = std::fs::read_dir(format!("corpora/{name}")).unwrap().map(|file| file.unwrap().path());
        for path in files.filter(|path| path.extension().is_some_and(|it| it == "input")) {
            for sentence in CodeStrings::new(name, std::fs::File::open(path).unwrap()) {
                assert_shortcuts_agree(&grammar, &sentence.unwrap());
                sentences += 1;
            }
        }
    }
    assert!(sentences >= 4);
    let morphology = Grammar::from_strings("load \"rules/morphology.grm\"", "").unwrap();
    assert_shortcuts_agree(&morphology, &Sentence::from_characters("de stora bildrullarna, ett fotbollslag"));
}

#[test]
#[ignore = "needs UCP_DATA"]
fn on_talbanken_alvey_and_atis() {
    let (talbanken, alvey) = (data("swedish/sv_talbanken-ud-dev.conllu"), data("grammars/alvey.fcfg"));
    let (abbey, atis) = ("he helped the abbot in the abbey", data("grammars/atis.cfg"));
    let flight = "is there a flight from memphis to los angeles .";
    for (flags, words) in
        [(["--no-installed-lexicon", &talbanken], ""), (["-g", &alvey], abbey), (["-g", &atis], flight)]
    {
        let chart = |last| ucp(&["parse", "-f", "chart", flags[0], flags[1], last], words).stdout;
        let plain = chart("--no-shortcuts");
        assert!(plain.lines().count() > 200 && plain == chart("-j2"));
    }
}

#[test]
fn any_number_of_jobs_gives_the_same_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let (input, log) = (folder.path().join("many.input"), folder.path().join("log"));
    let sentence = |n: usize| {
        if n.is_multiple_of(97) {
            "((XX))\n".to_owned()
        } else {
            format!("({})\n", format!("#(w{n} NN)").repeat(1 + n % 7))
        }
    };
    std::fs::write(&input, (0..1500).map(sentence).collect::<String>()).unwrap();
    let run = |jobs: &str, more: &[&str]| {
        let ran = ucp(
            &[&["parse", "-g", "rules/agreement.grm", "--stats", "-j", jobs, input.to_str().unwrap()], more].concat(),
            "",
        );
        (ran.stdout, ran.stderr, std::fs::read(&log).unwrap_or_default())
    };
    for more in [&[][..], &["--log", log.to_str().unwrap()]] {
        let one = run("1", more);
        assert!(one.0.contains("Sentence 1500: w1499") && one.1.contains("`XX`"));
        assert!(run("2", more) == one && run("7", more) == one);
    }
}

#[test]
fn a_pipe_gets_each_answer_before_the_next_sentence() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ucp"));
    command.args(["parse", "-g", "rules/kilbury.cfg", "-f", "count", "-j", "4"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for _ in 0..20 {
        writeln!(child.stdin.as_mut().unwrap(), "det n v adv").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), "1");
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_switch_takes_its_shortcut_out_of_the_plan() {
    // Only an inlined call takes no frame.
    let rules = "defrule r { share(a), store } defrule share { <& ?1> :=: <* ?1> }";
    let grammar = Grammar::from_strings(rules, ":W\nW !r").unwrap();
    let (sentence, mut limits) = (Sentence::from_codes("((W))").unwrap(), Limits::default());
    limits.depth = 1;
    let fits = |parser: Parser<'_>| parser.with_limits(limits).parse(&sentence).is_ok();
    for &shortcut in Shortcut::EACH {
        let is_needed = matches!(shortcut, Shortcut::PlannedOperations | Shortcut::InlinedCalls);
        assert_eq!(fits(Parser::new(&grammar).using_shortcuts(Shortcuts::ALL.without(shortcut))), !is_needed);
    }
    for (plan, guards) in [(false, false), (true, false), (false, true), (true, true)] {
        assert_eq!(fits(Parser::new(&grammar).with_shortcuts(plan, guards)), plan);
    }
}

#[test]
fn stats_do_not_turn_shortcuts_back_on() {
    // The plan copies `share` into its call, which then takes no frame.
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("g.grm"), "defrule r { share(a) } defrule share { <& ?1> :=: <* ?1> }").unwrap();
    std::fs::write(folder.path().join("g.codes"), ":W\nW !r").unwrap();
    let status = |flags: &[&str]| {
        let arguments = [&["parse", "-g", "g.grm", "--max-depth", "1", "--stats"], flags].concat();
        common::ucp_in(folder.path(), &arguments, "((W))").status
    };
    assert_eq!((status(&[]), status(&["--no-shortcuts"])), (0, 2));
}
