//! An agenda of dotted rules, and the inferences that each strategy draws from them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::features::{Features, State, plain_text, quoted};
use super::{ChartStrategy, DottedChart, DottedEdge, DottedStep, Inference};
use crate::engine::{Limit, Limits};
use crate::grammar::{OriginalRule, OriginalRules, Sym};
use crate::input::Sentence;
use crate::input::words::EMPTY_WORD;

/// About what a step takes in bytes with its link, and an edge with its place in the tables.
const BYTES_OF_STEP: usize = 150;
const BYTES_OF_EDGE: usize = 300;
/// What a unification counts as, in the steps of the limit.
const STEPS_OF_UNIFICATION: u64 = 20;

/// What the parser needs to know of an edge.
#[derive(Clone, Copy)]
struct Item {
    /// `None` for a word.
    rule: Option<usize>,
    dot: usize,
    start: usize,
    stop: usize,
    /// What a complete edge is, and what an incomplete one needs. A word that the grammar lacks has neither.
    found: Option<Sym>,
    needed: Option<Sym>,
    state: Option<State>,
    /// How many rows of daughters it has.
    rows: u64,
    /// The number of its first row. Edges of different rules have the same one if they have the same daughters.
    first_row: usize,
}

/// Two rules with features can become the same once they are complete, so those are told by their text alone.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    rule: Option<usize>,
    dot: usize,
    span: (usize, usize),
    text: Option<String>,
}

/// The edges at each vertex, by a symbol.
type Index = FxHashMap<(usize, Sym), Vec<usize>>;

struct DottedParser<'a> {
    rules: &'a OriginalRules,
    strategy: ChartStrategy,
    limits: Limits,
    words: Vec<Option<Sym>>,
    by_mother: Vec<Vec<usize>>,
    by_first_daughter: Vec<Vec<usize>>,
    /// For the left-corner strategy: what each word can begin.
    begun_by_word: Vec<FxHashSet<Sym>>,
    features: Option<Features>,
    chart: DottedChart,
    items: Vec<Item>,
    known: FxHashMap<Key, usize>,
    /// The number of each row of daughters, by that of all but the last, and the last. The empty row is 0.
    row_numbers: FxHashMap<(usize, usize), usize>,
    /// For an edge and the first of some rows, how many of those it has got.
    rows_passed_on: FxHashMap<(usize, usize), u64>,
    complete_from: Index,
    incomplete_to: Index,
    predicted: FxHashSet<(usize, Sym)>,
    /// The edge that was last taken from the agenda, and how many have been.
    current: Option<usize>,
    turn: usize,
    work: u64,
    text_bytes: usize,
}

pub fn parse(rules: &OriginalRules, sentence: &Sentence, strategy: ChartStrategy, limits: Limits) -> DottedChart {
    let (mut by_mother, mut by_first_daughter) =
        (vec![Vec::new(); rules.symbols.len()], vec![Vec::new(); rules.symbols.len()]);
    for (index, rule) in rules.rules.iter().enumerate() {
        by_mother[rule.mother.index()].push(index);
        rule.daughters.first().into_iter().for_each(|first| by_first_daughter[first.index()].push(index));
    }
    let terminals: FxHashMap<&str, Sym> =
        (0..).map(Sym).zip(&rules.symbols).filter(|(_, it)| it.1).map(|(symbol, it)| (&*it.0, symbol)).collect();
    let words = sentence.words().map(|word| terminals.get(if word.is_empty() { EMPTY_WORD } else { word }).copied());
    let mut parser = DottedParser {
        rules,
        strategy,
        limits,
        words: words.collect(),
        by_mother,
        by_first_daughter,
        begun_by_word: Vec::new(),
        features: rules.labels_trees.then(Features::default),
        chart: DottedChart::default(),
        items: Vec::new(),
        known: FxHashMap::default(),
        row_numbers: FxHashMap::default(),
        rows_passed_on: FxHashMap::default(),
        complete_from: Index::default(),
        incomplete_to: Index::default(),
        predicted: FxHashSet::default(),
        current: None,
        turn: 0,
        work: 0,
        text_bytes: 0,
    };
    let stopped = parser.run(sentence).err().map(|limit| limits.reached(limit));
    DottedChart { stopped, ..parser.chart }
}

impl<'a> DottedParser<'a> {
    fn run(&mut self, sentence: &Sentence) -> Result<(), Limit> {
        for (start, word) in sentence.words().enumerate() {
            let found = self.words[start];
            if self.strategy == ChartStrategy::LeftCorner {
                self.begun_by_word.push(self.begun_by(found));
            }
            let item = Item {
                rule: None,
                dot: 0,
                start,
                stop: start + 1,
                found,
                needed: None,
                state: None,
                rows: 1,
                first_row: 0,
            };
            let edge = self.push(item, quoted(word));
            self.note(edge, true, Inference::Word, None)?;
        }
        self.add_first_rules()?;
        if self.strategy != ChartStrategy::Earley {
            return self.work_off((0..self.items.len()).rev().collect(), None);
        }
        let mut ending_at = vec![Vec::new(); self.words.len() + 1];
        let mut sorted = 0;
        for vertex in 0..ending_at.len() {
            (sorted..self.items.len()).for_each(|edge| ending_at[self.items[edge].stop].push(edge));
            sorted = self.items.len();
            self.work_off(std::mem::take(&mut ending_at[vertex]), Some(vertex))?;
        }
        Ok(())
    }

    fn is_top_down(&self) -> bool {
        matches!(self.strategy, ChartStrategy::TopDown | ChartStrategy::Earley)
    }

    fn rule(&self, index: usize) -> &'a OriginalRule {
        &self.rules.rules[index]
    }

    /// The word itself, and each category that can start with it.
    fn begun_by(&self, word: Option<Sym>) -> FxHashSet<Sym> {
        let (mut symbols, mut pending) = (FxHashSet::from_iter(word), Vec::from_iter(word));
        while let Some(symbol) = pending.pop() {
            let mothers = self.by_first_daughter[symbol.index()].iter().map(|&rule| self.rule(rule).mother);
            pending.extend(mothers.filter(|&mother| symbols.insert(mother)));
        }
        symbols
    }

    fn add_first_rules(&mut self) -> Result<(), Limit> {
        for index in 0..self.rules.rules.len() {
            let rule = self.rule(index);
            if self.is_top_down() && Some(rule.mother) == self.rules.start {
                self.begin(index, 0, Inference::Start)?;
            } else if !self.is_top_down() && self.strategy != ChartStrategy::LeftCorner && rule.daughters.is_empty() {
                (0..=self.words.len()).try_for_each(|vertex| self.begin(index, vertex, Inference::Empty))?;
            }
        }
        Ok(())
    }

    /// The agenda is a stack. With `vertex`, only the edges that end there go on it.
    fn work_off(&mut self, mut agenda: Vec<usize>, vertex: Option<usize>) -> Result<(), Limit> {
        while let Some(edge) = agenda.pop() {
            let earlier_steps = self.chart.steps.len();
            (self.current, self.turn) = (Some(edge), self.turn + 1);
            if self.strategy == ChartStrategy::Earley {
                self.apply_fundamental_rule(edge)?;
                self.predict(edge)?;
            } else {
                self.predict(edge)?;
                self.apply_fundamental_rule(edge)?;
            }
            let added = self.chart.steps[earlier_steps..].iter().map(|step| step.edge);
            agenda.extend(added.filter(|&added| vertex.is_none_or(|vertex| self.items[added].stop == vertex)));
        }
        Ok(())
    }

    fn predict(&mut self, edge: usize) -> Result<(), Limit> {
        let item = self.items[edge];
        if self.is_top_down() {
            return item.needed.map_or(Ok(()), |needed| self.predict_top_down(item, needed));
        }
        let Some(found) = item.found else { return Ok(()) };
        for at in 0..self.by_first_daughter[found.index()].len() {
            let rule = self.by_first_daughter[found.index()][at];
            if self.strategy == ChartStrategy::BottomUp {
                self.begin(rule, item.start, Inference::Predict)?;
            } else {
                self.combine(self.item(rule, 0, item.start, item.start), None, edge)?;
            }
        }
        Ok(())
    }

    /// A rule that starts with another word than the next is left out.
    fn predict_top_down(&mut self, item: Item, needed: Sym) -> Result<(), Limit> {
        // With features, what a category predicts depends on its values.
        if self.features.is_none() && !self.predicted.insert((item.stop, needed)) {
            return Ok(());
        }
        for at in 0..self.by_mother[needed.index()].len() {
            let index = self.by_mother[needed.index()][at];
            let rule = self.rule(index);
            let first_word = rule.daughters.first().filter(|&&first| self.rules.is_terminal(first));
            if first_word.is_some_and(|&word| self.words.get(item.stop) != Some(&Some(word))) {
                continue;
            }
            self.spend()?;
            if let (Some(features), Some(own)) = (&mut self.features, item.rule)
                && !features.can_build(&self.rules.rules[own], item.dot, item.state, rule)
            {
                continue;
            }
            self.begin(index, item.stop, Inference::Predict)?;
        }
        Ok(())
    }

    /// The lists can grow meanwhile, and what is added counts too.
    fn apply_fundamental_rule(&mut self, edge: usize) -> Result<(), Limit> {
        let item = self.items[edge];
        for at in 0.. {
            let partner = |index: &Index, vertex, symbol: Option<Sym>| index.get(&(vertex, symbol?))?.get(at).copied();
            if let Some(incomplete) = partner(&self.incomplete_to, item.start, item.found) {
                self.combine(self.items[incomplete], Some(incomplete), edge)?;
            } else if let Some(complete) = partner(&self.complete_from, item.stop, item.needed) {
                // Earley's algorithm comes to the later vertices in their turn.
                if self.strategy != ChartStrategy::Earley || self.items[complete].stop == item.stop {
                    self.combine(self.items[edge], Some(edge), complete)?;
                }
            } else {
                break;
            }
        }
        Ok(())
    }

    fn item(&self, index: usize, dot: usize, start: usize, stop: usize) -> Item {
        let rule = self.rule(index);
        let needed = rule.daughters.get(dot).copied();
        let found = needed.is_none().then_some(rule.mother);
        Item { rule: Some(index), dot, start, stop, found, needed, state: None, rows: 1, first_row: 0 }
    }

    fn begin(&mut self, rule: usize, vertex: usize, inference: Inference) -> Result<(), Limit> {
        self.spend()?;
        match self.find_or_add(self.item(rule, 0, vertex, vertex), None, None) {
            Some((edge, true)) => self.note(edge, true, inference, None),
            _ => Ok(()),
        }
    }

    /// `before` takes `daughter`. It has no `number` if the rule starts with that daughter.
    fn combine(&mut self, before: Item, number: Option<usize>, daughter: usize) -> Result<(), Limit> {
        self.spend()?;
        let Some(rule) = before.rule else { return Ok(()) };
        let item = Item { rows: 0, ..self.item(rule, before.dot + 1, before.start, self.items[daughter].stop) };
        let can_go_on = |needed| self.begun_by_word.get(item.stop).is_some_and(|symbols| symbols.contains(&needed));
        if self.strategy == ChartStrategy::LeftCorner && !item.needed.is_none_or(can_go_on) {
            return Ok(());
        }
        let Some((edge, is_new)) = self.find_or_add(item, before.state, self.items[daughter].state) else {
            return Ok(());
        };
        let rows_so_far = self.row_numbers.len();
        let row = *self.row_numbers.entry((before.first_row, daughter)).or_insert(rows_so_far + 1);
        if is_new {
            self.items[edge].first_row = row;
        }
        let passed_on = self.rows_passed_on.entry((edge, row)).or_default();
        if *passed_on == 0 {
            self.chart.edges[edge].parts.push((number, daughter));
        }
        let more_rows = before.rows.saturating_sub(*passed_on);
        *passed_on += more_rows;
        if more_rows == 0 {
            return Ok(());
        }
        self.items[edge].rows = self.items[edge].rows.saturating_add(more_rows);
        let inference = if number.is_some() { Inference::Combine } else { Inference::PredictAndCombine };
        self.note(edge, is_new, inference, if self.current == Some(daughter) { number } else { Some(daughter) })
    }

    /// The edge's number, and whether it is new. `None` if the features of its last daughter do not fit.
    fn find_or_add(&mut self, mut item: Item, before: Option<State>, daughter: Option<State>) -> Option<(usize, bool)> {
        let (rules, rule) = (self.rules, self.rule(item.rule?));
        let mut key = Key { rule: item.rule, dot: item.dot, span: (item.start, item.stop), text: None };
        let mut bound = None;
        if let Some(features) = &mut self.features {
            let unified = bound.insert(features.unify(rules, rule, item.dot, before, daughter)?);
            (key.rule, key.text) = (key.rule.filter(|_| item.found.is_none()), Some(unified.text.clone()));
        }
        if let Some(&known) = self.known.get(&key) {
            return Some((known, false));
        }
        let text = match bound.zip(self.features.as_mut()) {
            Some((bound, features)) => {
                item.state = Some(features.keep(&bound));
                bound.text
            }
            None => plain_text(rules, rule, item.dot),
        };
        let edge = self.push(item, text);
        self.known.insert(key, edge);
        Some((edge, true))
    }

    fn push(&mut self, item: Item, text: String) -> usize {
        let Item { start, stop, dot, .. } = item;
        let edge = self.items.len();
        item.found.into_iter().for_each(|found| self.complete_from.entry((start, found)).or_default().push(edge));
        item.needed.into_iter().for_each(|needed| self.incomplete_to.entry((stop, needed)).or_default().push(edge));
        let line = item.rule.map(|rule| self.rules.source.line_of(self.rule(rule).origin.start));
        // The key may hold it too.
        self.text_bytes += 2 * text.len();
        self.chart.edges.push(DottedEdge { start, stop, line, dot, text, parts: Vec::new() });
        self.items.push(item);
        edge
    }

    fn note(&mut self, edge: usize, is_new: bool, inference: Inference, partner: Option<usize>) -> Result<(), Limit> {
        self.chart.steps.push(DottedStep { edge, is_new, inference, causes: [self.current, partner], turn: self.turn });
        let of_features = self.features.as_ref().map_or(0, Features::bytes);
        let bytes =
            self.chart.steps.len() * BYTES_OF_STEP + self.items.len() * BYTES_OF_EDGE + self.text_bytes + of_features;
        if self.items.len() > self.limits.edges as usize {
            Err(Limit::Edges)
        } else if bytes as u64 > u64::from(self.limits.memory_mb) << 20 {
            Err(Limit::Memory)
        } else {
            Ok(())
        }
    }

    fn spend(&mut self) -> Result<(), Limit> {
        self.work += if self.features.is_some() { STEPS_OF_UNIFICATION } else { 1 };
        if self.work > self.limits.steps { Err(Limit::Steps) } else { Ok(()) }
    }
}
