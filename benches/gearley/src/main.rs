//! Times gearley, with lookahead and a forest.
//!
//! Standard input has the number of symbols and the start symbol, a line for each rule, a blank
//! line, and a line for each sentence, all as numbers. The last line out has the seconds of loading, those
//! of parsing, and for each sentence 1 if it has a parse.

use std::time::Instant;

use cfg::Symbol;
use cfg::earley::Grammar;
use gearley::forest::Bocage;
use gearley::grammar::InternalGrammar;
use gearley::recognizer::Recognizer;

fn rows(text: &str) -> Vec<Vec<Symbol>> {
    let symbol = |number: &str| Symbol::from(number.parse::<u32>().expect("the input is numbers"));
    text.lines().map(|line| line.split_whitespace().map(symbol).collect()).collect()
}

fn has_parse(grammar: &InternalGrammar, words: &[Symbol]) -> bool {
    let mut recognizer = Recognizer::new(grammar, Bocage::new(grammar));
    let reads_all = (0..words.len()).all(|position| {
        recognizer.begin_earleme();
        recognizer.scan(words[position], position as u32);
        recognizer.lookahead_hint(words.get(position + 1).copied());
        recognizer.end_earleme()
    });
    reads_all && recognizer.is_finished()
}

fn main() {
    let input = std::io::read_to_string(std::io::stdin()).expect("the input is text");
    let (rules, sentences) = input.split_once("\n\n").expect("a blank line ends the rules");
    let (rules, sentences) = (rows(rules), rows(sentences));
    let began = Instant::now();
    let mut external = Grammar::new();
    for _ in 0..rules[0][0].usize() {
        let _: Symbol = external.sym();
    }
    for rule in &rules[1..] {
        external.rule(rule[0]).rhs(&rule[1..]);
    }
    external.set_start(rules[0][1]);
    let grammar = InternalGrammar::from_grammar(&external);
    let loading = began.elapsed().as_secs_f64();
    let pass = |_| {
        let began = Instant::now();
        let answers: Vec<bool> = sentences.iter().map(|words| has_parse(&grammar, words)).collect();
        (began.elapsed(), answers)
    };
    let (time, answers) = (0..20).map(pass).min().expect("there are passes");
    print!("{loading} {}", time.as_secs_f64());
    answers.into_iter().for_each(|answer| print!(" {}", u8::from(answer)));
}
