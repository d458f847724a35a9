//! A page has no parser, so the answers of `ucp why` are worked out when it is made, the likeliest questions first.

use std::cmp::Reverse;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::budget::Allowance;
use super::categories::Categories;
use super::marks::Mark;
use crate::engine::{Chart, Edge, Parser};
use crate::report::xml::Escaped;
use crate::sorting::Sorting;
use crate::trace::best_roots;
use crate::why::{Interview, Question, Stretch};

/// A hard question parses its sentence many times. Without room for so many, none is begun.
const PARSES_PER_QUESTION: u64 = 10;
/// An answer also takes room in the page, so each of its bytes counts as this much work.
const WORK_PER_BYTE: u64 = 4;

struct Answers<'a> {
    interview: Interview<'a>,
    xml: String,
}

impl Answers<'_> {
    fn work(&self) -> u64 {
        self.interview.work() + WORK_PER_BYTE * self.xml.len() as u64
    }

    /// `flag` is `want` or `error`, as in the command.
    fn ask(&mut self, flag: &str, name: &str, words: Range<usize>) {
        let question = if flag == "error" { Question::error(name) } else { Question::category(name) };
        let Ok(answer) = self.interview.answer(&question.over(Stretch::Vertices(words.clone()))) else { return };
        self.xml += &format!(r#"<answer start="{}" stop="{}" {flag}="{}">"#, words.start, words.end, Escaped(name));
        // Answers have many lines in common, and the page holds each distinct element once.
        self.xml.extend(answer.to_string().lines().map(|line| format!("<line>{}</line>", Escaped(line))));
        self.xml += "</answer>";
    }
}

/// An `answers` element, and the work that the errors took. `events` is the work of the parse.
pub fn of(
    parser: &Parser<'_>,
    chart: Chart<'_>,
    events: u64,
    (marks, best): (&[Mark], &[usize]),
    categories: &Categories,
    allowance: Allowance,
) -> (String, u64) {
    // A declarative grammar is explained from its chart alone.
    let events = if chart.grammar.original_rules.is_some() { chart.edges().len() as u64 } else { events };
    let [asks_errors, asks_categories] =
        [allowance.errors, allowance.categories].map(|work| PARSES_PER_QUESTION * events < work);
    let errors: Vec<&Mark> = marks.iter().filter(|it| asks_errors && chart.grammar.has_error_code(&it.code)).collect();
    if errors.is_empty() && !asks_categories {
        return ("<answers/>".to_owned(), 0);
    }
    let mut answers = Answers { interview: Interview::new(parser, chart.sentence), xml: String::new() };
    for mark in errors {
        if answers.work() < allowance.errors {
            answers.ask("error", &mark.code, mark.words.clone());
        }
    }
    let (spent, mut asked) = (answers.work(), FxHashSet::default());
    let known = Known::new(chart, best, categories);
    for (words, category) in known.questions().filter(|question| asked.insert(question.clone())) {
        if !asks_categories || answers.work() - spent >= allowance.categories {
            break;
        }
        answers.ask("want", category, words);
    }
    (format!("<answers>{}</answers>", answers.xml), spent)
}

type Phrase = (Range<usize>, String);

/// What tells which questions are likely.
struct Known<'a> {
    positions: usize,
    /// What a sentence without a parse should have been.
    missing_goal: Option<String>,
    /// The passive edges of the best analysis, the longest first.
    best: Vec<Phrase>,
    /// All passive edges, likewise.
    others: Vec<Phrase>,
    /// The phrases' categories, those that the chart has most of first.
    phrases: Vec<String>,
    words: &'a [String],
}

impl<'a> Known<'a> {
    fn new(chart: Chart<'_>, best: &[usize], categories: &'a Categories) -> Known<'a> {
        let grammar = chart.grammar;
        let is_bare_word = |edge: &Edge<'_>| edge.is_initial() && edge.label() == "word" && grammar.is_declarative();
        let phrases_of = |edges: &mut dyn Iterator<Item = Edge<'_>>| {
            let edges = edges.filter(|edge| !edge.is_active() && edge.start() < edge.stop() && !is_bare_word(edge));
            let mut phrases: Vec<Phrase> = edges.map(|edge| (edge.start()..edge.stop(), edge.label().into())).collect();
            phrases.retain(|(_, label)| label != "?");
            phrases.order_by_key(|(words, _)| Reverse(words.len()));
            phrases
        };
        let parts = best.iter().flat_map(|&place| chart.contents.links[place].parts()).map(|part| chart.edge(part));
        let best = phrases_of(&mut best_roots(chart).into_iter().chain(parts));
        let others = phrases_of(&mut chart.passive_edges());
        let mut counts: FxHashMap<&str, usize> = categories.phrases.iter().map(|name| (name.as_str(), 0)).collect();
        for (_, label) in others.iter().filter(|(_, label)| categories.words.binary_search(label).is_err()) {
            *counts.entry(label).or_default() += 1;
        }
        let mut phrases: Vec<(&str, usize)> = counts.into_iter().collect();
        phrases.order_by_key(|&(name, count)| (Reverse(count), name));
        Known {
            positions: chart.last_vertex(),
            missing_goal: grammar.goal.filter(|_| !chart.has_parse()).map(|goal| grammar.name(goal).into_owned()),
            phrases: phrases.into_iter().map(|(name, _)| name.to_owned()).collect(),
            words: &categories.words,
            best,
            others,
        }
    }

    /// Every span with every category, the likeliest first. Some come twice.
    fn questions(&self) -> impl Iterator<Item = (Range<usize>, &str)> {
        let goal = self.missing_goal.iter().map(|goal| (0..self.positions, goal.as_str()));
        // A phrase that should have taken in its neighbour.
        let joined = self.best.iter().rev().flat_map(move |(left, left_label)| {
            let neighbours = self.best.iter().filter(|(right, _)| right.start == left.end);
            neighbours.flat_map(move |(right, right_label)| {
                let labels = [left_label, right_label].into_iter().filter(|label| self.phrases.contains(label));
                labels.map(move |label| (left.start..right.end, label.as_str()))
            })
        });
        goal.chain(self.best.iter().filter(|(_, label)| self.phrases.contains(label)).map(as_question))
            .chain(joined)
            .chain(self.others.iter().map(as_question))
            .chain(self.over_all_spans(&self.phrases))
            .chain(self.over_all_spans(self.words))
    }

    fn over_all_spans<'s>(&self, categories: &'s [String]) -> impl Iterator<Item = (Range<usize>, &'s str)> + use<'s> {
        let positions = self.positions;
        categories.iter().flat_map(move |category| {
            let lengths = 1..=positions;
            let spans = lengths.flat_map(move |length| (0..=positions - length).map(move |it| it..it + length));
            spans.map(|words| (words, category.as_str()))
        })
    }
}

fn as_question((words, label): &Phrase) -> (Range<usize>, &str) {
    (words.clone(), label)
}
