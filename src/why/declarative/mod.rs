//! Explains a declarative grammar's chart by its own rules.

mod clash;
mod search;

use rustc_hash::FxHashMap;

use super::Inquiry;
use super::answer::{Entry, Fact, Place};
use super::goal::Goal;
use super::vocabulary::are_near;
use crate::engine::Edge;
use crate::grammar::{OriginalRule, OriginalRules, Sym};
use crate::syntax::tree::InputKind;

/// A longer rule is shown without its features.
const LONGEST_RULE: usize = 100;

/// A chart in the terms of the original grammar.
struct Phrases<'a> {
    inquiry: &'a Inquiry<'a>,
    rules: &'a OriginalRules,
    nonterminals: FxHashMap<&'a str, Sym>,
    /// The edges of each symbol, by their start.
    edges: FxHashMap<(Sym, u32), Vec<Edge<'a>>>,
    by_span: FxHashMap<(u32, u32), Vec<Edge<'a>>>,
    rules_of: Vec<Vec<&'a OriginalRule>>,
    /// How often each symbol is written.
    uses: Vec<usize>,
}

impl<'a> Phrases<'a> {
    fn new(inquiry: &'a Inquiry<'a>, rules: &'a OriginalRules) -> Phrases<'a> {
        let by_name = |terminals: bool| -> FxHashMap<&str, Sym> {
            (0..)
                .map(Sym)
                .zip(&rules.symbols)
                .filter(|(_, it)| it.1 == terminals)
                .map(|(symbol, it)| (&*it.0, symbol))
                .collect()
        };
        let (nonterminals, terminals) = (by_name(false), by_name(true));
        let mut edges: FxHashMap<(Sym, u32), Vec<Edge<'a>>> = FxHashMap::default();
        let mut by_span: FxHashMap<(u32, u32), Vec<Edge<'a>>> = FxHashMap::default();
        for edge in inquiry.chart.passive_edges() {
            by_span.entry((edge.vertices().start, edge.vertices().end)).or_default().push(edge);
            let symbol = match is_word(edge) {
                true => terminals.get(inquiry.chart.sentence.excerpt(edge.vertices())),
                false => nonterminals.get(&*edge.label()),
            };
            symbol.into_iter().for_each(|&symbol| edges.entry((symbol, edge.vertices().start)).or_default().push(edge));
        }
        let (mut rules_of, mut uses) = (vec![Vec::new(); rules.symbols.len()], vec![0; rules.symbols.len()]);
        for rule in &rules.rules {
            rules_of[rule.mother.index()].push(rule);
            rule.daughters.iter().chain([&rule.mother]).for_each(|symbol| uses[symbol.index()] += 1);
        }
        Phrases { inquiry, rules, nonterminals, edges, by_span, rules_of, uses }
    }

    fn edges_from(&self, symbol: Sym, start: u32) -> &[Edge<'a>] {
        self.edges.get(&(symbol, start)).map_or(&[], Vec::as_slice)
    }
}

fn is_word(edge: Edge<'_>) -> bool {
    edge.is_initial() && edge.chart.grammar.input == Some(InputKind::Words)
}

fn place_of(rules: &OriginalRules, rule: &OriginalRule) -> Place {
    Place::in_source(&rules.source, rule.origin.start)
}

/// The rule as it is written, or just its own alternative if its line has several.
fn text_of(rules: &OriginalRules, rule: &OriginalRule) -> String {
    let written = rules.source.text[rule.origin.clone()].split_whitespace().collect::<Vec<_>>().join(" ");
    let is_short = written.chars().count() <= LONGEST_RULE;
    if is_short
        && !written.contains('|')
        && (written.contains("->") || !rules.labels_trees)
        && written.contains(rules.name(rule.mother))
    {
        return written;
    }
    if is_short && rules.labels_trees {
        return rules
            .source
            .lines()
            .nth(place_of(rules, rule).line - 1)
            .map_or(written, |(_, line)| line.trim().to_owned());
    }
    let shown = |&symbol: &Sym| {
        if rules.is_terminal(symbol) { format!("'{}'", rules.name(symbol)) } else { rules.name(symbol).to_owned() }
    };
    format!("{} -> {}", rules.name(rule.mother), rule.daughters.iter().map(shown).collect::<Vec<_>>().join(" "))
}

/// The original rule that first built an edge.
fn rule_of<'r>(inquiry: &Inquiry<'_>, rules: &'r OriginalRules, edge: Edge<'_>) -> Option<&'r OriginalRule> {
    let link = inquiry.derivations.link(edge.id)?;
    rules.rule_of(link.rule).or_else(|| {
        let (daughters, label) = (inquiry.derivations.daughters(edge.id), edge.label());
        let fits = |(&symbol, daughter): (&Sym, &Edge<'_>)| match rules.is_terminal(symbol) {
            true => is_word(*daughter) && inquiry.chart.sentence.excerpt(daughter.vertices()) == rules.name(symbol),
            false => !is_word(*daughter) && daughter.label() == rules.name(symbol),
        };
        let same_length = rules.rules.iter().filter(|rule| rule.daughters.len() == daughters.len());
        same_length
            .into_iter()
            .find(|rule| rules.name(rule.mother) == label && rule.daughters.iter().zip(&daughters).all(fits))
    })
}

/// `None` for a word, which its rule shows.
pub fn origin_of(inquiry: &Inquiry<'_>, rules: &OriginalRules, edge: Edge<'_>) -> Option<Fact> {
    match rule_of(inquiry, rules, edge) {
        Some(rule) => Some(Fact::new(text_of(rules, rule), place_of(rules, rule))),
        None => (!is_word(edge)).then(|| Fact::new("the input".to_owned(), None)),
    }
}

/// The rule that has nearly this word, if there is one, and a hint.
pub fn unknown_word(rules: &OriginalRules, word: &str) -> (Vec<Fact>, Option<String>) {
    let is_near = |symbol: &&Sym| rules.is_terminal(**symbol) && are_near(rules.name(**symbol), word);
    let near = rules.rules.iter().filter_map(|rule| Some((rule, *rule.daughters.iter().find(is_near)?)));
    let facts = near.take(2).map(|(rule, symbol)| {
        Fact::new(
            format!("`{}` has nearly that word: '{}'", rules.name(rule.mother), rules.name(symbol)),
            place_of(rules, rule),
        )
    });
    (facts.collect(), Some("no rule has this word".to_owned()))
}

pub fn explain(inquiry: &Inquiry<'_>, rules: &OriginalRules, goal: &Goal) -> Vec<Entry> {
    let phrases = Phrases::new(inquiry, rules);
    let wanted: Vec<Sym> = match goal.name() {
        Some(name) => phrases.nonterminals.get(name).copied().into_iter().collect(),
        None => {
            (0..rules.symbols.len() as u32).map(Sym).filter(|it| !phrases.rules_of[it.index()].is_empty()).collect()
        }
    };
    let entries = phrases.closest(&wanted, goal.span.clone());
    if entries.is_empty() { phrases.instead(&goal.span) } else { entries }
}
