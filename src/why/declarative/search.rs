//! Looks for the rule that nearly applies: from the missing phrase down, through one missing daughter at a time.
//!
//! The cost of a way down is the words that it leaves unexplained, so the ways are followed as in Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{Phrases, is_word, origin_of, place_of, text_of};
use crate::dotted::plain_text;
use crate::engine::Edge;
use crate::grammar::{OriginalRule, Sym};
use crate::sorting::Sorting;
use crate::why::answer::{Entry, Fact, mention};
use crate::why::vocabulary::are_near;

const MOST_WANTED: usize = 3000;
const MOST_ENTRIES: usize = 10;

/// What each kind of defect costs. A name that looks misspelt costs nothing.
const STEP_DOWN: u32 = 1;
const CLASH: u32 = 5;
const OTHER_CATEGORY: u32 = 20;
const NO_RULES: u32 = 10;
const NO_WORDS: u32 = 18;
const OTHER_WORD: u32 = 30;
const LEFT_OVER: u32 = 22;
const PER_UNEXPLAINED_WORD: u32 = 10;

/// A phrase that is missing, and why it is wanted.
#[derive(Clone)]
struct Wanted {
    symbol: Sym,
    span: Range<u32>,
    parent: Option<usize>,
    cost: u32,
}

#[derive(Clone)]
enum Defect {
    /// Every daughter is there.
    Features,
    Daughter {
        index: usize,
        span: Range<u32>,
    },
    /// The rule ends at this vertex, before the words do.
    LeftOver(u32),
}

struct Candidate<'a> {
    cost: u32,
    wanted: usize,
    rule: &'a OriginalRule,
    defect: Defect,
}

struct Search<'p, 'a> {
    phrases: &'p Phrases<'a>,
    wanted: Vec<Wanted>,
    queue: BinaryHeap<Reverse<(u32, usize)>>,
    done: FxHashSet<(Sym, u32, u32)>,
    candidates: Vec<Candidate<'a>>,
}

impl<'a> Phrases<'a> {
    pub(super) fn closest(&self, symbols: &[Sym], span: Range<u32>) -> Vec<Entry> {
        let (wanted, queue, done, candidates) = Default::default();
        let mut search = Search { phrases: self, wanted, queue, done, candidates };
        symbols.iter().for_each(|&symbol| search.want(Wanted { symbol, span: span.clone(), parent: None, cost: 0 }));
        while let Some(Reverse((_, index))) = search.queue.pop().filter(|_| search.done.len() < MOST_WANTED) {
            let Wanted { symbol, span, .. } = &search.wanted[index];
            if search.done.insert((*symbol, span.start, span.end)) {
                self.rules_of[symbol.index()].iter().for_each(|rule| search.try_rule(index, rule));
            }
        }
        search.entries()
    }

    /// For each number of daughters from 0, the vertices where that many can end.
    pub(super) fn forward(&self, rule: &OriginalRule, start: u32, limit: u32) -> Vec<BTreeSet<u32>> {
        let mut reached = vec![BTreeSet::from([start])];
        for (index, &daughter) in rule.daughters.iter().enumerate() {
            let edges = reached[index].iter().flat_map(|&vertex| self.edges_from(daughter, vertex));
            reached.push(edges.map(|edge| edge.vertices().end).filter(|&stop| stop <= limit).collect());
        }
        reached
    }

    /// For each daughter, and for the end, the vertices from which the rest can reach the end of `span`.
    pub(super) fn backward(&self, rule: &OriginalRule, span: &Range<u32>) -> Vec<BTreeSet<u32>> {
        let mut reached = vec![BTreeSet::new(); rule.daughters.len() + 1];
        reached[rule.daughters.len()].insert(span.end);
        for (index, &daughter) in rule.daughters.iter().enumerate().rev() {
            let leads_on = |&vertex: &u32| {
                self.edges_from(daughter, vertex).iter().any(|edge| reached[index + 1].contains(&edge.vertices().end))
            };
            let starts = reached[index + 1]
                .last()
                .map_or(BTreeSet::new(), |&last| (span.start..=last).filter(leads_on).collect());
            reached[index] = starts;
        }
        reached
    }

    fn has(&self, symbol: Sym, span: &Range<u32>) -> bool {
        self.edges_from(symbol, span.start).iter().any(|edge| edge.vertices() == *span)
    }

    /// The phrases over exactly these words, those that are nearly `symbol` first.
    fn others(&self, symbol: Sym, span: &Range<u32>) -> Vec<Edge<'a>> {
        let mut others: Vec<_> = self
            .by_span
            .get(&(span.start, span.end))
            .into_iter()
            .flatten()
            .copied()
            .filter(|&edge| !is_word(edge))
            .collect();
        others.order_by_cached_key(|edge| (!self.is_slip(symbol, &edge.label()), Reverse(edge.id)));
        others
    }

    /// Whether two categories are near, and one of them has no rules or is never a daughter.
    fn is_slip(&self, symbol: Sym, other: &str) -> bool {
        let is_odd = |symbol: Sym| {
            self.rules_of[symbol.index()].is_empty() || self.uses[symbol.index()] == self.rules_of[symbol.index()].len()
        };
        are_near(self.rules.name(symbol), other)
            && (is_odd(symbol) || self.nonterminals.get(other).is_some_and(|&other| is_odd(other)))
    }

    fn entry(&self, rule: &OriginalRule, span: Range<u32>, defect: &Defect) -> Entry {
        let (chart, rules) = (self.inquiry.chart, self.rules);
        let mut entry = match defect {
            Defect::Features => self.clash_entry(rule, span),
            Defect::LeftOver(stop) => Entry {
                outcome: "ends too soon, before the words".to_owned(),
                ..Entry::at("rule", chart, *stop..span.end)
            },
            Defect::Daughter { index, span } => self.daughter_entry(rule.daughters[*index], span),
        };
        if let Defect::Daughter { index: dot @ 1.., span } = defect {
            let next_word = chart.sentence.words().nth(span.start as usize).filter(|_| span.is_empty());
            let then = next_word.map_or(String::new(), |word| format!(", and then comes \"{word}\""));
            entry.facts.push(Fact::new(format!("it gets as far as {}{then}", plain_text(rules, rule, *dot)), None));
        }
        entry.rule = Some(rules.name(rule.mother).to_owned());
        Entry { place: Some(place_of(rules, rule)), text: text_of(rules, rule), ..entry }
    }

    /// The phrases that are there, for a category that no rule has.
    pub(super) fn instead(&self, span: &Range<u32>) -> Vec<Entry> {
        let edges = self.by_span.get(&(span.start, span.end)).into_iter().flatten().rev();
        let entry = |edge: &Edge<'_>| {
            let Fact { text, place } = origin_of(self.inquiry, self.rules, *edge)?;
            let outcome = format!("builds an edge of the category `{}`", edge.label());
            let rule = Some(edge.label().into_owned());
            Some(Entry { rule, place, text, outcome, ..Entry::at("category", self.inquiry.chart, span.clone()) })
        };
        edges.filter_map(entry).take(MOST_ENTRIES).collect()
    }

    fn daughter_entry(&self, daughter: Sym, span: &Range<u32>) -> Entry {
        let (rules, name) = (self.rules, self.rules.name(daughter));
        let mut entry = Entry::at("rule", self.inquiry.chart, span.clone());
        if rules.is_terminal(daughter) {
            return Entry { outcome: format!("needs the word '{name}'"), ..entry };
        }
        entry.outcome =
            if span.is_empty() { format!("has no words for its `{name}`") } else { format!("needs `{name}`") };
        let others = self.others(daughter, span);
        let mut labels = FxHashSet::default();
        for other in others.iter().filter(|edge| labels.insert(edge.label())).take(2) {
            let Some(Fact { text, place }) = origin_of(self.inquiry, rules, *other) else { continue };
            entry.facts.push(Fact::new(format!("there is {}, by {text}", mention(&other.label(), span)), place));
        }
        if self.rules_of[daughter.index()].is_empty() && !self.edges.keys().any(|key| key.0 == daughter) {
            entry.hint = Some(format!("no rule builds `{name}`"));
        } else if let Some(other) = others.first().filter(|edge| self.is_slip(daughter, &edge.label())) {
            entry.hint = Some(format!("no rule uses `{}`, which is nearly `{name}`", other.label()));
        }
        entry
    }
}

impl<'a> Search<'_, 'a> {
    fn want(&mut self, wanted: Wanted) {
        if !self.done.contains(&(wanted.symbol, wanted.span.start, wanted.span.end)) {
            self.queue.push(Reverse((wanted.cost, self.wanted.len())));
            self.wanted.push(wanted);
        }
    }

    fn try_rule(&mut self, wanted: usize, rule: &'a OriginalRule) {
        let (phrases, Wanted { span, cost, .. }) = (self.phrases, self.wanted[wanted].clone());
        let (forward, backward) = (phrases.forward(rule, span.start, span.end), phrases.backward(rule, &span));
        let ends = &forward[rule.daughters.len()];
        if ends.contains(&span.end) {
            let cost = cost + if phrases.has_slip_in_features(rule, span) { 0 } else { CLASH };
            return self.candidates.push(Candidate { cost, wanted, rule, defect: Defect::Features });
        }
        let is_word = matches!(rule.daughters[..], [only] if phrases.rules.is_terminal(only));
        if let Some(&stop) = ends.last().filter(|&&stop| stop > span.start && !is_word) {
            let cost = cost + LEFT_OVER + PER_UNEXPLAINED_WORD * (span.end - stop);
            self.candidates.push(Candidate { cost, wanted, rule, defect: Defect::LeftOver(stop) });
        }
        for index in 0..rule.daughters.len() {
            let is_last = index + 1 == rule.daughters.len();
            for &start in &forward[index] {
                for stop in start..=span.end {
                    // If the later daughters are missing too, their words stay unexplained.
                    let unexplained = match backward[index + 1].contains(&stop) {
                        true => 0,
                        false if is_last || stop == start || stop == span.end => continue,
                        false => PER_UNEXPLAINED_WORD * (span.end - stop),
                    };
                    self.try_daughter(Candidate {
                        cost: cost + unexplained,
                        wanted,
                        rule,
                        defect: Defect::Daughter { index, span: start..stop },
                    });
                }
            }
        }
    }

    fn try_daughter(&mut self, candidate: Candidate<'a>) {
        let (phrases, Defect::Daughter { index, span }) = (self.phrases, candidate.defect.clone()) else { return };
        let (daughter, words) = (candidate.rule.daughters[index], span.len() as u32);
        if phrases.has(daughter, &span) {
            return;
        }
        // A word class cannot be wanted over several words.
        let is_word = |rule: &&OriginalRule| matches!(rule.daughters[..], [only] if phrases.rules.is_terminal(only));
        let own_rules = &phrases.rules_of[daughter.index()];
        if words > 1 && !own_rules.is_empty() && own_rules.iter().all(is_word) {
            return;
        }
        let is_alone = candidate.rule.daughters.len() == 1;
        let own_cost = if words == 0 {
            Some(NO_WORDS)
        } else if phrases.rules.is_terminal(daughter) {
            let is_near = are_near(phrases.rules.name(daughter), phrases.inquiry.chart.sentence.excerpt(span.clone()));
            // Any word could stand in a rule of one word, so that tells something only if no rule has it.
            let is_unknown = !phrases.by_span.contains_key(&(span.start, span.end));
            let cost = if is_near && is_unknown {
                NO_RULES
            } else if is_unknown {
                OTHER_CATEGORY
            } else {
                OTHER_WORD
            };
            (words == 1 && (is_near || is_unknown || !is_alone)).then_some(cost)
        } else {
            let (parent, cost) = (Some(candidate.wanted), candidate.cost + STEP_DOWN);
            self.want(Wanted { symbol: daughter, span: span.clone(), parent, cost });
            match phrases.others(daughter, &span).first() {
                Some(other) if phrases.is_slip(daughter, &other.label()) => Some(0),
                Some(_) if phrases.rules_of[daughter.index()].is_empty() => Some(NO_RULES),
                // A rule with one daughter nearly applies to anything.
                Some(_) => Some(OTHER_CATEGORY + if is_alone { OTHER_CATEGORY / 2 } else { 0 }),
                None => {
                    phrases.rules_of[daughter.index()].is_empty().then_some(NO_RULES + PER_UNEXPLAINED_WORD * words)
                }
            }
        };
        if let Some(own_cost) = own_cost {
            self.candidates.push(Candidate { cost: candidate.cost + own_cost, ..candidate });
        }
    }

    /// The best candidate of each rule.
    fn entries(mut self) -> Vec<Entry> {
        self.candidates.order_by_key(|candidate| candidate.cost);
        let mut shown = FxHashSet::default();
        // A category's words are many rules, and one of them stands for all.
        let identity = |rule: &OriginalRule| match rule.daughters[..] {
            [only] if self.phrases.rules.is_terminal(only) => (rule.mother, None),
            _ => (rule.mother, Some(std::ptr::from_ref(rule))),
        };
        let best = self.candidates.iter().filter(|candidate| shown.insert(identity(candidate.rule)));
        let entry = |candidate: &Candidate<'_>| {
            let way_up = std::iter::successors(Some(&self.wanted[candidate.wanted]), |wanted| {
                Some(&self.wanted[wanted.parent?])
            });
            let mut missing: Vec<_> =
                way_up.map(|wanted| mention(self.phrases.rules.name(wanted.symbol), &wanted.span)).collect();
            missing.reverse();
            Entry {
                missing,
                ..self.phrases.entry(candidate.rule, self.wanted[candidate.wanted].span.clone(), &candidate.defect)
            }
        };
        best.take(MOST_ENTRIES).map(entry).collect()
    }
}
