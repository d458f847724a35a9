//! The Cocke algorithm as Martins and Smith (1965) ran it, on vector symbols.

use std::fmt::{self, Write};
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::cfg::Declarative;
use crate::cfg::vector::VectorRule;
use crate::engine::{Limit, Limits};
use crate::input::words::{Label, LabelledWord};
use crate::source::Diagnostic;

struct Row {
    words: Range<usize>,
    label: Label,
    daughters: Option<[usize; 2]>,
}

/// The parsing list. It is not packed: each row is one derivation.
pub struct ParsingList<'a> {
    words: &'a [LabelledWord<'a>],
    rows: Vec<Row>,
    /// Pairs, rules tested, left matches and full matches.
    counters: [u64; 4],
}

pub struct Cocke {
    /// By the major tags of the two daughters.
    families: FxHashMap<[u32; 2], Vec<VectorRule>>,
    suppress: bool,
    limits: Limits,
}

impl Cocke {
    pub fn new(grammar: &Declarative, suppress: bool, limits: Limits) -> Result<Cocke, Diagnostic> {
        if grammar.vector_rules.is_empty() {
            let message = format!("`cocke` takes vector symbols, and {} is no `.vspg` grammar", grammar.source.name);
            return Err(Diagnostic::error(message).hint("`--algorithm cky` is the same method for other grammars"));
        }
        let mut families: FxHashMap<_, Vec<VectorRule>> = FxHashMap::default();
        // The printed lists come out when a family is tried from its last rule.
        for rule in grammar.vector_rules.iter().rev() {
            let family = families.entry(rule.daughters.map(Label::major)).or_default();
            family.extend((!family.contains(rule)).then_some(*rule));
        }
        Ok(Cocke { families, suppress, limits })
    }

    pub fn parse<'a>(&self, words: &'a [LabelledWord<'a>]) -> Result<ParsingList<'a>, Diagnostic> {
        let terminals = |(at, word): (usize, &'a LabelledWord<'_>)| {
            word.labels.iter().map(move |&label| Row { words: at..at + 1, label, daughters: None })
        };
        let mut list =
            ParsingList { words, rows: words.iter().enumerate().flat_map(terminals).collect(), counters: [0; 4] };
        // The rows of each length, and of each span.
        let mut of_length = vec![0..0, 0..list.rows.len()];
        let mut of_span: FxHashMap<Range<usize>, Vec<usize>> = FxHashMap::default();
        let mut steps = 0;
        for length in 2..=words.len() {
            of_length[length - 1]
                .clone()
                .for_each(|row| of_span.entry(list.rows[row].words.clone()).or_default().push(row));
            let (first, mut entered) = (list.rows.len(), FxHashSet::default());
            for left in 0..first {
                let span = list.rows[left].words.clone();
                let partners = of_span.get(&(span.end..span.start + length)).map_or(&[][..], Vec::as_slice);
                partners.iter().for_each(|&right| self.combine([left, right], &mut list, &mut entered));
                steps += 1 + partners.len() as u64;
                if steps > self.limits.steps || list.rows.len() > self.limits.edges as usize {
                    return Err(self.limits.reached(if steps > self.limits.steps {
                        Limit::Steps
                    } else {
                        Limit::Edges
                    }));
                }
            }
            of_length.push(first..list.rows.len());
        }
        Ok(list)
    }

    fn combine(&self, daughters: [usize; 2], list: &mut ParsingList<'_>, entered: &mut FxHashSet<(usize, Label)>) {
        let labels = daughters.map(|row| list.rows[row].label);
        let words = list.rows[daughters[0]].words.start..list.rows[daughters[1]].words.end;
        list.counters[0] += 1;
        for rule in self.families.get(&labels.map(Label::major)).into_iter().flatten() {
            let matched = (0..2).take_while(|&daughter| rule.matches(daughter, labels[daughter])).count();
            list.counters[1..=1 + matched].iter_mut().for_each(|counter| *counter += 1);
            if matched == 2 && rule.agree(labels) {
                let label = rule.parent_of(labels);
                if entered.insert((words.start, label)) || !(self.suppress && rule.is_recursive()) {
                    list.rows.push(Row { words: words.clone(), label, daughters: Some(daughters) });
                }
            }
        }
    }
}

impl ParsingList<'_> {
    /// The rows that span the input.
    pub fn parses(&self) -> impl Iterator<Item = usize> {
        (0..self.rows.len()).filter(|&row| self.rows[row].words.len() == self.words.len())
    }

    pub fn reach(&self) -> usize {
        self.rows.iter().filter(|row| row.words.start == 0).map(|row| row.words.end).max().unwrap_or(0)
    }

    /// Row, first word, label, left row and right row; a word's own row has itself and 0.
    pub fn write_rows(&self, out: &mut String) -> fmt::Result {
        for (index, row) in self.rows.iter().enumerate() {
            let [left, right] = row.daughters.map_or([index + 1, 0], |daughters| daughters.map(|row| row + 1));
            writeln!(out, "{}\t{}\t{}\t{left}\t{right}", index + 1, row.words.start + 1, row.label.0)?;
        }
        let names = ["pairs", "rules tested", "left matches", "full matches"];
        names.iter().zip(self.counters).try_for_each(|(name, count)| writeln!(out, "{name} {count}"))
    }

    /// Each construct of a parse with its two components, level by level.
    pub fn write_display(&self, out: &mut String, parse: usize) -> fmt::Result {
        writeln!(out, "CONSTRUCT / LABEL   COMPONENTS / LABEL / PHRASE")?;
        let mut pending = std::collections::VecDeque::from([parse]);
        let name = |row: usize| format!("{:>5}. {:>6}", row + 1, self.rows[row].label.0);
        while let Some(construct) = pending.pop_front() {
            for (side, component) in self.rows[construct].daughters.into_iter().flatten().enumerate() {
                let phrase: Vec<&str> =
                    self.words[self.rows[component].words.clone()].iter().map(|word| word.form).collect();
                writeln!(
                    out,
                    "{:18}{}  {}",
                    if side == 0 { name(construct) } else { String::new() },
                    name(component),
                    phrase.join(" ")
                )?;
                pending.push_back(component);
            }
        }
        Ok(())
    }
}
