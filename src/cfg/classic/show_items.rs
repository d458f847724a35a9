//! Items as the textbooks print them.

use super::Algorithm;
use super::items::{Gain, Item};
use crate::cfg::{Declarative, Sym};

pub fn write(out: &mut String, grammar: &Declarative, algorithm: Algorithm, gains: &[Gain], words: usize) {
    match algorithm {
        Algorithm::Earley => write_columns(out, grammar, gains, words),
        _ => write_numbered(out, grammar, algorithm, gains),
    }
}

/// The start, the mother, and the daughters with a dot after those found.
fn write_columns(out: &mut String, grammar: &Declarative, gains: &[Gain], words: usize) {
    let mut items =
        gains.iter().filter_map(|gain| if let Gain::Item(item) = gain { Some(item) } else { None }).peekable();
    for column in 0..=words as u32 {
        *out += &format!("{}column {column}\n", if column == 0 { "" } else { "\n" });
        while let Some(item) = items.next_if(|item| item.end == column) {
            let rule = grammar.rule(item.rule);
            let mut names: Vec<&str> = rule.daughters.iter().map(|&daughter| grammar.name(daughter)).collect();
            names.insert(item.found.1 as usize, ".");
            *out += &format!("{} {} {}\n", item.start, grammar.name(rule.mother), names.join(" "));
        }
    }
}

/// Kilbury's `[i, j, A, found, remaining]`. The head-corner parser also has what remains to the left.
fn write_numbered(out: &mut String, grammar: &Declarative, algorithm: Algorithm, gains: &[Gain]) {
    let mut number = 0;
    let mut write = |start: u32, end: u32, mother: Sym, parts: [&[Sym]; 3]| {
        let shown = parts[usize::from(algorithm != Algorithm::HeadCorner)..].iter();
        let parts: Vec<String> =
            shown.map(|part| if part.is_empty() { "ε".to_owned() } else { grammar.names(part) }).collect();
        number += 1;
        *out += &format!("{number} [{start}, {end}, {}, {}]\n", grammar.name(mother), parts.join(", "));
    };
    let goal = grammar.start.filter(|_| algorithm == Algorithm::KilburyEarley);
    goal.into_iter().for_each(|goal| write(0, 0, goal, [&[], &[], &[goal]]));
    for &gain in gains {
        match gain {
            Gain::Word(word, start) => write(start, start + 1, word, [&[], &[word], &[]]),
            Gain::Goal(end) => goal.into_iter().for_each(|goal| write(0, end, goal, [&[], &[goal], &[]])),
            Gain::Item(Item { rule, found, start, end }) => {
                let (rule, from, to) = (grammar.rule(rule), found.0 as usize, found.1 as usize);
                write(
                    start,
                    end,
                    rule.mother,
                    [&rule.daughters[..from], &rule.daughters[from..to], &rule.daughters[to..]],
                );
            }
        }
    }
}
