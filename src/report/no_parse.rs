//! Remarks on a declarative grammar's result, above all on why a sentence has no parse.

use crate::engine::Chart;
use crate::forest::Count;
use crate::source::{Source, plural};

pub fn remark(source: &Source, number: u64, text: &str) -> String {
    format!("{}:{}: sentence {number} has {text}", source.name, source.first_line)
}

/// Each word comes with the categories that it could have, if those are known.
pub fn unknown_words(words: &[(&str, Vec<&str>)]) -> String {
    let word = |(word, categories): &(&str, Vec<&str>)| match &categories[..] {
        [] => format!("`{word}`"),
        _ => format!("`{word}` (which could be {})", categories.join(" or ")),
    };
    let noun = if words.len() == 1 { "an unknown word" } else { "unknown words" };
    format!("{noun}: {}", words.iter().map(word).collect::<Vec<_>>().join(", "))
}

pub fn more_trees(parses: &Count, most: usize) -> String {
    if parses.is_infinite() {
        return format!("infinitely many trees: up to {most} are shown, in which no phrase is a part of itself");
    }
    format!("more trees than are shown: their number is {parses}, and `--max-trees` is {most}")
}

pub fn more_distinct_trees(parses: &Count, most: usize) -> String {
    if parses.is_infinite() {
        return more_trees(parses, most);
    }
    format!("more distinct trees than are shown: the number of derivations is {parses}, and `--max-trees` is {most}")
}

/// `reach` is how many words the longest analysis from the first one takes in.
pub fn no_parse(start: Option<&str>, words: &[&str], reach: usize) -> String {
    let goal = start.map_or(String::new(), |start| format!(" as `{start}`"));
    let progress = match words.get(reach) {
        Some(next) => format!("got through {} of {}, up to `{next}`", reach, plural(words.len(), "word")),
        None => "takes in every word, but is unfinished or of another category".to_owned(),
    };
    format!("no parse{goal}: the longest analysis from the start {progress}")
}

impl Chart<'_> {
    /// For the sentence of a declarative grammar that has no parse.
    pub(crate) fn why_no_parse(self) -> Option<String> {
        let sentence = self.sentence;
        if !sentence.may_have_unknown_codes || self.has_parse() {
            return None;
        }
        let words: Vec<&str> = sentence.words().collect();
        let unknown: Vec<_> = self.unknown_words().map(|position| (words[position], Vec::new())).collect();
        let reach = self.reach() as usize;
        let goal = self.grammar.goal.map(|goal| self.grammar.name(goal));
        let text = if unknown.is_empty() { no_parse(goal.as_deref(), &words, reach) } else { unknown_words(&unknown) };
        Some(remark(&sentence.source, sentence.number, &text))
    }
}
