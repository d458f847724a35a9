//! Answers "why is there no np here?", and "why is there one?".
//!
//! The sentence is parsed once with every operation recorded. Each distinct failure is then a suspect, and is put to
//! the test: the sentence is parsed again with that one outcome reversed. Suspects whose reversal builds the missing
//! edge come first, and among those the ones that look like slips of the pen. A declarative grammar is explained
//! from its own rules instead, since a user has never seen its translation. In a weighted grammar the question is
//! whether the best analysis has it, and `weighted` adds what decided that.

mod alarm;
mod answer;
mod declarative;
mod derivation;
mod describe;
mod goal;
mod interview;
mod memory;
mod origin;
mod print;
mod question;
mod ranking;
mod record;
mod slips;
mod starts;
mod suspects;
mod trial;
mod values;
mod vocabulary;
mod weighted;
mod words;

use rustc_hash::FxHashSet;

pub use answer::{Answer, Contrast, Entry, Fact, Place, Step};
use derivation::Derivations;
use goal::Goal;
pub use interview::Interview;
use memory::TrialMemory;
pub use question::{Question, Stretch, Subject};
use record::Record;
use vocabulary::Vocabulary;
use weighted::Evidence;

use crate::engine::{Chart, Edge, Parser};
use crate::fs::Side;
use crate::input::Sentence;
use crate::source::Error;
use crate::symbol::Symbol;
use crate::syntax::tree::ExprId;

/// The most entries of an answer.
const MOST_ENTRIES: usize = 10;

/// A finished parse, with all that explaining it needs.
struct Inquiry<'a> {
    chart: Chart<'a>,
    record: &'a Record,
    /// Empty unless the grammar is weighted.
    evidence: &'a Evidence,
    trials: &'a TrialMemory,
    derivations: Derivations<'a>,
    vocabulary: Vocabulary,
    /// For each vertex, the active edges that start a rule there.
    started: Vec<Vec<Edge<'a>>>,
    /// The attributes at the top of the active edges and of the passive ones.
    attributes: FxHashSet<(Side, Symbol)>,
    /// The operations that end an alternative which is not the last.
    before_slash: FxHashSet<ExprId>,
    /// The category that is asked for.
    wanted: Option<Symbol>,
}

impl<'a> Inquiry<'a> {
    fn new(chart: Chart<'a>, record: &'a Record, evidence: &'a Evidence, trials: &'a TrialMemory) -> Inquiry<'a> {
        let mut started = vec![Vec::new(); chart.last_vertex() + 1];
        for edge in chart.edges().filter(|edge| edge.is_active() && edge.vertices().is_empty()) {
            started[edge.start()].push(edge);
        }
        let attributes_of = |edge: Edge<'a>| {
            let side = if edge.is_active() { Side::Active } else { Side::Passive };
            edge.features().arcs().map(move |(attribute, _)| (side, attribute))
        };
        Inquiry {
            attributes: chart.edges().flat_map(attributes_of).collect(),
            chart,
            record,
            evidence,
            trials,
            started,
            before_slash: suspects::before_slash(chart.grammar),
            wanted: None,
            derivations: Derivations::of(chart),
            vocabulary: Vocabulary::of(chart.grammar),
        }
    }

    fn asked(self, goal: &Goal) -> Inquiry<'a> {
        Inquiry { wanted: goal.name().and_then(|name| self.chart.symbols().find(name)), ..self }
    }
}

impl Parser<'_> {
    /// Tells why a sentence has no such edge or alarm, or else how it came to have one.
    ///
    /// It fails if the sentence has no such stretch, or if its input is faulty. A limit or a run-time error
    /// is only a note of the answer, which then tells of the chart as far as it got.
    ///
    /// ```
    /// use ucp::{Grammar, Parser, Question, Sentence};
    ///
    /// let rules = "defrule np { advance, <* word.cat> = 'Noun, <& phr.cat> :=: 'np, store }";
    /// let grammar = Grammar::from_strings(rules, ":ART\nA !np\n:NOUN\nN !")?;
    /// let answer = Parser::new(&grammar).why(&Sentence::from_codes("((A) (N))")?, &Question::category("np"))?;
    /// assert!(!answer.exists);
    /// assert_eq!(answer.entries[0].text, "<* word.cat> = 'Noun");
    /// assert_eq!(answer.entries[0].facts[0].text, "<* word.cat> is 'NOUN, from the heading above the code `N`");
    /// # Ok::<(), ucp::Error>(())
    /// ```
    pub fn why(&self, sentence: &Sentence, question: &Question) -> Result<Answer, Error> {
        Interview::new(self, sentence).answer(question)
    }
}

impl Inquiry<'_> {
    /// `costs` are those in which the winner differs from its rival, if it has one.
    fn explain(&self, parser: &Parser<'_>, goal: &Goal, costs: Vec<Entry>, answer: &mut Answer) {
        let edge = goal.edge_in(self.chart);
        match (&goal.subject, edge) {
            (Subject::Error(code), _) => self.explain_alarm(parser, goal, code, answer),
            (_, Some(edge)) => {
                let code = edge.triplets().into_iter().next().map(|(error, _)| error.code);
                answer.notes.extend(code.map(|code| format!("it has the error `{code}`; `--error {code}` tells why")));
                if answer.contrast.is_none() {
                    answer.derivation = self.derivation(edge);
                }
                if answer.is_in_best == Some(false) {
                    answer.entries = self.explain_absence(parser, goal);
                }
            }
            (_, None) => answer.entries = self.explain_absence(parser, goal),
        }
        if answer.is_in_best.is_some_and(|is_in_best| is_in_best == goal.is_negated) {
            self.add_weighted(goal, costs, answer);
        }
    }

    fn explain_absence(&self, parser: &Parser<'_>, goal: &Goal) -> Vec<Entry> {
        let mut entries = self.words_without_reading(goal);
        match &self.chart.grammar.original_rules {
            Some(rules) => entries.extend(declarative::explain(self, rules, goal)),
            None => {
                let ranked = self.rank(parser, goal, self.suspects(goal));
                entries.extend(ranked.iter().take(MOST_ENTRIES).map(|suspect| self.describe(suspect)));
            }
        }
        entries
    }
}
