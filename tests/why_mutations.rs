//! Measures `why`: one token of a small example grammar is changed, and `why` is asked for the longest phrase that is lost.
//!
//! A hash of its line puts each mutation in the development part or the held-out part. Only the first is a test.
//! `WHY_HELD_OUT=1` measures the other too, and `WHY_MISSES=1` prints the misses of the development part alone.
//! `--nocapture` shows the figures.

use std::collections::BTreeSet;
use std::path::PathBuf;

use ucp::{Edge, Files, Input, Language, LanguageOptions, Limits, Question, Sentence, Stretch};

use crate::common::mutations::{Random, Score, Token, files_with, replacement, tokens};

const CASES_PER_GRAMMAR: usize = 80;
const MOST_TRIES: usize = 3000;

struct Example {
    /// A grammar or a language file.
    grammar: &'static str,
    /// A file of sentences, or the sentences themselves.
    input: &'static str,
}

const EXAMPLES: [Example; 8] = [
    Example { grammar: "rules/agreement.grm", input: "corpora/agreement/sentences.input" },
    Example { grammar: "rules/top-down.grm", input: "corpora/top-down/sentences.input" },
    Example { grammar: "rules/bottom-up.grm", input: "corpora/bottom-up/sentences.input" },
    Example { grammar: "rules/newspaper.grm", input: "corpora/newspaper/sentence.input" },
    Example { grammar: "rules/german/german.toml", input: "corpora/german/sentences.text" },
    Example { grammar: "rules/morphology.grm", input: "en ny bildrulle\nbilarna\nett nytt hus\n" },
    Example { grammar: "rules/papa.cfg", input: "Papa ate the caviar with a spoon\n" },
    Example { grammar: "rules/kilbury.cfg", input: "det n v adv\nn v det n\n" },
];

fn load(example: &Example, files: &Files<'_>) -> Option<Language> {
    let mut options = LanguageOptions::default();
    let path = Some(PathBuf::from(example.grammar));
    if example.grammar.ends_with(".toml") {
        options.file = path;
    } else {
        options.grammar = path;
    }
    options.skip_installed_lexicon = true;
    Language::load_with(&options, files).ok()
}

fn sentences(example: &Example, language: &Language) -> Vec<Sentence> {
    let input = Input::open(example.input).unwrap_or_else(|_| Input::from_text("input", example.input));
    let reader = language.reader();
    reader.read(input).unwrap().map(|unit| reader.sentence(unit.unwrap()).unwrap()).collect()
}

/// The label and span of each phrase. `None` if the sentence is refused or stopped, which has its own message.
fn phrases(language: &Language, sentence: &Sentence) -> Option<BTreeSet<(String, usize, usize)>> {
    let mut limits = Limits::default();
    limits.steps = 1_000_000;
    let mut parser = language.parser().with_limits(limits);
    let chart = parser.parse(sentence).ok()?;
    let is_word = |edge: &Edge<'_>| edge.stop() == edge.start() + 1 && edge.features().get("word.cat").is_some();
    let built = chart.edges().filter(|edge| !edge.is_active() && !is_word(edge) && edge.label() != "?");
    Some(built.map(|edge| (edge.label().into_owned(), edge.start(), edge.stop())).collect())
}

fn measure(example: &Example, seed: u64, is_held_out: bool) -> Score {
    let original = load(example, &Files::on_disk()).unwrap();
    let sentences = sentences(example, &original);
    let expected: Vec<_> = sentences.iter().map(|sentence| phrases(&original, sentence).unwrap()).collect();
    let is_grammar =
        |path: &&PathBuf| ["grm", "codes", "cfg"].iter().any(|it| path.extension().is_some_and(|own| own == *it));
    let paths: Vec<&PathBuf> = original.files().iter().filter(is_grammar).collect();
    let texts: Vec<String> = paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect();
    let all: Vec<Token> = texts.iter().enumerate().flat_map(|(file, text)| tokens(file, text)).collect();

    let (mut random, mut tried, mut score) = (Random(seed), BTreeSet::new(), Score::default());
    for _ in 0..MOST_TRIES {
        let token = &all[random.below(all.len())];
        let new = replacement(token, &all, &mut random);
        let is_in_part = (Random(seed + 1000 * token.line as u64 + token.file as u64).below(2) == 0) == is_held_out;
        if score.cases == CASES_PER_GRAMMAR || !is_in_part || new == token.text {
            continue;
        }
        if !tried.insert((token.file, token.bytes.start, new.clone())) {
            continue;
        }
        let (path, mut text) = (paths[token.file], texts[token.file].clone());
        text.replace_range(token.bytes.clone(), &new);
        let Some(mutant) = load(example, &files_with(path, &text)) else { continue };
        let loss = sentences.iter().zip(&expected).find_map(|(sentence, expected)| {
            let found = phrases(&mutant, sentence)?;
            Some((sentence, expected.difference(&found).max_by_key(|(_, start, stop)| stop - start)?.clone()))
        });
        let Some((sentence, (label, start, stop))) = loss else { continue };
        let question = Question::category(&label).over(Stretch::Vertices(start..stop));
        let answer = mutant.parser().why(sentence, &question).unwrap();
        assert!(answer.to_string().lines().count() <= 40, "{answer}");
        let case = Score::of(&answer, path, token.line);
        if case.named == 0 && !is_held_out && std::env::var_os("WHY_MISSES").is_some() {
            let line = text.lines().nth(token.line - 1).unwrap();
            println!("=== {}:{}: `{}` became `{new}`\n=== {line}\n{answer}", path.display(), token.line, token.text);
        }
        score.add(case);
    }
    score
}

fn measure_all(is_held_out: bool) -> Score {
    let mut total = Score::default();
    let scores: Vec<Score> = std::thread::scope(|scope| {
        let start = |(seed, example)| scope.spawn(move || measure(example, seed, is_held_out));
        let running: Vec<_> = (1..).zip(&EXAMPLES).map(start).collect();
        running.into_iter().map(|thread| thread.join().unwrap()).collect()
    });
    for (example, score) in EXAMPLES.iter().zip(scores) {
        score.print(example.grammar);
        total.add(score);
    }
    total.print(if is_held_out { "All, held out" } else { "All, development" });
    total
}

#[test]
fn the_mutated_line_is_among_the_first_three_entries() {
    if std::env::var_os("WHY_HELD_OUT").is_some() {
        measure_all(true);
    }
    let score = measure_all(false);
    assert!(score.cases >= 300, "only {} cases", score.cases);
    assert!(100 * score.named >= 80 * score.cases, "{} of {}", score.named, score.cases);
}
