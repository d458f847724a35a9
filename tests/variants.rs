//! The variants of a sentence that the checker parses: the settings that they inherit, and the costs that weigh them.

use tempfile::TempDir;
use ucp::{AgendaOrder, CheckMemory, Checker, Files, Finding, Language, LexiconBuilder, Limits, Markup, Tracer};

use crate::common::ucp_in;

/// A word that calls `toil` takes thousands of steps and calls, so a small limit stops just the parses that have it.
const RULES: &str = "
deferror slip \"a slip\"
defrule start.rule { word }
defrule word word.cat {
  (if <* lem> = 'hoping then cost 17), (if <* lem> = 'form then cost 12), (if <* lem> = 'boos then cost 20),
  (if <* lem> in toilsome then toil),
  (if <* lem> = 'wrong then <* fault fix 1> :=: 'worse, slip), (if <* lem> = 'worse then slip),
  (if <* lem> = 'odd then <* fault fix 1> :=: 'tied, slip),
  (if <* lem> = 'bad then <* fault fix 1> :=: 'very, <* fault fix 2> :=: 'good, <* fault or fix 1> :=: 'fine, slip),
  (if <* lem> = 'tied then (slip // continue)),
  (if <* lem> = 'had then advance(after_had, nil) else go_on)
}
defrule after_had word.cat { (if <* lem> = 'had then cost 10 else toil), go_on }
defrule go_on { store('words) // advance(word, nil) }
defrule slip { <* fault code> :=: 'slip, <* fault start> :=: !b, <* fault stop> :=: !c, report <* fault> }
defrule toil { <& 3000> / <& :new> :=: 'x, toil }
defset toilsome { hopping boos boss worse }
";
const COMMON_WORDS: &str = "we go on had hoping hopping from boos boss wrong worse odd tied bad very good fine";
const RARE_WORD: &str = "form";

/// The files of the language, with `more` at the end of its language file.
fn language_folder(version: u32, more: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, bytes: &[u8]| std::fs::write(folder.path().join(name), bytes).unwrap();
    let table = |words: &str| words.split(' ').map(|word| format!("{word} {word} X\n")).collect::<String>();
    let declare = |lexicons: &str| {
        let file = format!(
            "version = {version}\ngrammar = 'g.grm'\nweights = 'g.weights'\nlexicons = [{lexicons}]\n\
             spelling.repeatable_words = 'had'\ncheck.try_suggestions = true\n{more}"
        );
        write("g.toml", file.as_bytes());
    };
    write("g.grm", RULES.as_bytes());
    write("g.codes", b":WORD\nX !\n");
    write("g.weights", b"1 X hopping\n");
    write("common.tsv", format!("%guess unknown X\n{}", table(COMMON_WORDS)).as_bytes());
    write("rare.tsv", table(RARE_WORD).as_bytes());
    write("g.aff", b"SET UTF-8\n");
    write("g.dic", format!("18\n{RARE_WORD}\n{}\n", COMMON_WORDS.replace(' ', "\n")).as_bytes());
    declare("'common.tsv'");
    let mut builder = LexiconBuilder::default();
    builder.add_table(folder.path().join("rare.tsv"), &Files::on_disk()).unwrap();
    builder.add_hunspell(&folder.path().join("g.dic"), &load(&folder), &Files::on_disk(), 100).unwrap();
    write("full.lexicon", &builder.compile());
    declare("'common.tsv', 'full.lexicon'");
    folder
}

fn load(folder: &TempDir) -> Language {
    Language::load(folder.path().join("g.toml")).unwrap()
}

fn summary(findings: &[Finding]) -> String {
    findings.iter().map(|it| format!("{}: {}", it.code, it.suggestions.join(" | "))).collect::<Vec<_>>().join("; ")
}

fn check(checker: &mut Checker, text: &str) -> String {
    summary(&checker.check_text(text, Markup::Plain).unwrap().findings)
}

#[test]
fn each_cost_of_the_language_file_counts_and_has_its_old_value_if_it_is_absent() {
    let mut of_version_1 = Checker::new(&load(&language_folder(1, "")));
    for (key, default, changed, text, by_default, by_changed) in [
        ("lookalike_of_rare_word", 11, 12, "We go form", "word-confusion: from", ""),
        ("lookalike_of_common_word", 16, 17, "We go hoping", "word-confusion: hopping", ""),
        ("most_for_lookalike_reading", 1, 0, "We go hoping", "word-confusion: hopping", ""),
        ("dropped_repetition", 10, 11, "We had had on", "doubled-word: had", ""),
        ("changed_word", 4, 3, "We go bad", "slip: fine | very good", "slip: very good | fine"),
        ("later_suggestion", 3, 4, "We go bad", "slip: fine | very good", "slip: very good | fine"),
        ("slip_points_per_unit", 3, 0, "We go bos", "spelling: boss | boos", "spelling: boos | boss"),
    ] {
        let with = |value: u32| {
            check(&mut Checker::new(&load(&language_folder(2, &format!("check.costs.{key} = {value}")))), text)
        };
        assert_eq!(check(&mut of_version_1, text), by_default, "{key}");
        assert_eq!([with(default), with(changed)], [by_default, by_changed], "{key}");
    }
}

#[test]
fn the_largest_costs_do_not_overflow() {
    let keys = ["lookalike_of_rare_word", "dropped_repetition", "changed_word", "slip_points_per_unit"];
    let costs = keys.map(|key| format!("check.costs.{key} = {}\n", u32::MAX)).concat();
    let mut checker = Checker::new(&load(&language_folder(2, &costs)));
    assert_eq!(check(&mut checker, "We had had form bos bad"), "spelling: boos | boss; slip: very good | fine");
}

/// For each kind of variant: a sentence, its finding if the variant is parsed to its end, and if a limit stops that.
const KINDS: [(&str, &str, &str); 4] = [
    ("We had had on", "doubled-word: had", ""),
    ("We go bos", "spelling: boss | boos", "spelling: boos | boss"),
    ("We go hoping", "word-confusion: hopping", ""),
    ("We go wrong", "slip: ", "slip: worse"),
];

fn small_limits() -> [Limits; 2] {
    let (mut few_steps, mut few_calls) = (Limits::default(), Limits::default());
    (few_steps.steps, few_calls.depth) = (2000, 100);
    [few_steps, few_calls]
}

#[test]
fn each_kind_of_variant_has_the_limits_of_the_checkers_parser() {
    let language = load(&language_folder(2, ""));
    for (text, when_whole, when_stopped) in KINDS {
        assert_eq!(check(&mut Checker::new(&language), text), when_whole);
        for limits in small_limits() {
            let parser = || language.parser().with_limits(limits);
            assert_eq!(check(&mut Checker::new(&language).with_parser(parser()), text), when_stopped);
            let tracer = Tracer::new(parser()).with_profile();
            assert_eq!(check(&mut Checker::new(&language).with_tracer(tracer), text), when_stopped);
        }
    }
}

#[test]
fn so_it_has_on_the_editors_second_thread() {
    let language = load(&language_folder(2, ""));
    for (text, when_whole, when_stopped) in KINDS {
        let long_enough_for_two = format!("{text}{}", " we go".repeat(10));
        let check_again = |limits| {
            let (parser, mut memory) = (language.parser().with_limits(limits), CheckMemory::default());
            let mut checker = Checker::new(&language).with_parser(parser);
            summary(&checker.check_again(&long_enough_for_two, Markup::Plain, &mut memory, None).unwrap().findings)
        };
        assert_eq!(check_again(Limits::default()), when_whole);
        assert_eq!(small_limits().map(check_again), [when_stopped; 2]);
    }
}

#[test]
fn so_it_has_those_of_the_commands_flags() {
    let folder = language_folder(2, "");
    let check = |flag: &str, text: &str| {
        let ran = ucp_in(folder.path(), &["check", "-l", "g.toml", "-f", "json", flag], text);
        let result: serde_json::Value = serde_json::from_str(&ran.stdout).unwrap();
        let Some(error) = result["errors"].get(0) else { return String::new() };
        let suggestions: Vec<String> = serde_json::from_value(error["suggestions"].clone()).unwrap();
        format!("{}: {}", error["code"].as_str().unwrap(), suggestions.join(" | "))
    };
    for (text, when_whole, when_stopped) in KINDS {
        assert_eq!(check("--max-steps=100000000", text), when_whole);
        assert_eq!([check("--max-steps=2000", text), check("--max-depth=100", text)], [when_stopped; 2]);
    }
}

#[test]
fn a_variant_has_the_agenda_of_the_checkers_parser() {
    // Two analyses of `tied` cost the same, and the agenda chooses. The one with an error rules the suggestion out.
    let language = load(&language_folder(2, ""));
    let results = [AgendaOrder::Stack, AgendaOrder::Queue].map(|order| {
        let mut checker = Checker::new(&language).with_parser(language.parser().with_agenda(order));
        [check(&mut checker, "We go tied on"), check(&mut checker, "We go odd on")]
    });
    assert_eq!(results, [["slip: ", "slip: "], ["", "slip: tied"]]);
}
