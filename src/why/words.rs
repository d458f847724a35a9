//! The words that no lexicon or rule has.

use super::Inquiry;
use super::answer::{Entry, Fact};
use super::goal::Goal;
use super::question::Subject;

const MOST_WORDS_NAMED: usize = 3;

impl Inquiry<'_> {
    fn describe_guess(&self, position: u32) -> Entry {
        let vertices = position..position + 1;
        let edges = self.chart.passive_edges().filter(|edge| edge.is_initial() && edge.vertices() == vertices);
        let fact = |edge| {
            let Fact { text, place } = self.origin_of_edge(edge);
            Fact::new(format!("`%guess` gives it {text}"), place)
        };
        Entry {
            outcome: "no lexicon has the word".to_owned(),
            facts: edges.take(MOST_WORDS_NAMED).map(fact).collect(),
            ..Entry::at("word", self.chart, vertices.clone())
        }
    }

    /// The words of the span that no edge covers, or that have only a guessed code.
    pub(super) fn words_without_reading(&self, goal: &Goal) -> Vec<Entry> {
        let (sentence, grammar) = (self.chart.sentence, self.chart.grammar);
        let mut is_covered = vec![false; sentence.positions as usize];
        for edge in self.chart.passive_edges().filter(|edge| edge.is_initial()) {
            is_covered[edge.start()..edge.stop()].fill(true);
        }
        let is_guessed = |position: &u32| {
            // A guess may well keep out a phrase, but is seldom why an alarm is missing. Marks are always guessed.
            is_covered[*position as usize]
                && sentence.unknown_words.contains(position)
                && sentence.form(*position).contains(char::is_alphabetic)
                && !matches!(goal.subject, Subject::Error(_))
        };
        let entry = |position: u32| {
            if is_guessed(&position) {
                return self.describe_guess(position);
            }
            let word = sentence.excerpt(position..position + 1);
            let (facts, hint) = match &grammar.original_rules {
                Some(rules) => super::declarative::unknown_word(rules, word),
                None => (
                    Vec::new(),
                    Some(
                        "no lexicon has it; add it, or give unknown words a code with `%guess unknown CODE`".to_owned(),
                    ),
                ),
            };
            Entry {
                outcome: "the word has no reading".to_owned(),
                facts,
                hint,
                ..Entry::at("word", self.chart, position..position + 1)
            }
        };
        let mut entries: Vec<Entry> = goal
            .span
            .clone()
            .filter(|position| !is_covered[*position as usize] || is_guessed(position))
            .take(MOST_WORDS_NAMED)
            .map(entry)
            .collect();
        entries.dedup_by(|one, other| one.words == other.words);
        entries
    }
}
