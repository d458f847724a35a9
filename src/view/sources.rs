//! The grammar's files as their writer has them, and the line in them that made each link.

use rustc_hash::FxHashMap;

use crate::engine::{Chart, Edge, Link, Role};
use crate::grammar::{Grammar, OriginalRule, OriginalRules};
use crate::report::xml::Escaped;
use crate::source::Source;
use crate::syntax::tree::InputKind;
use crate::trace::Origins;

/// A `source` element for each rule file, as in an export, and for the code table or the declarative original too.
pub fn elements(grammar: &Grammar) -> String {
    let code_lines = grammar.codes.codes.iter().flat_map(|code| &code.lines);
    let mut files = Vec::new();
    for span in grammar.rules.iter().map(|rule| rule.span).chain(code_lines.map(|line| line.span)) {
        if !files.contains(&span.file) {
            files.push(span.file);
        }
    }
    let as_written = |file| {
        let source: &Source = grammar.sources.get(file);
        grammar.original_sources.iter().find(|own| own.name == source.name).unwrap_or(source)
    };
    let original = grammar.original_rules.iter().map(|rules| &rules.source);
    let sources = original.chain(files.into_iter().map(as_written));
    sources
        .map(|source| format!(r#"<source file="{}">{}</source>"#, Escaped(&source.name), Escaped(&source.text)))
        .collect()
}

/// Finds the lines of one chart's links.
pub struct Lines<'a> {
    chart: Chart<'a>,
    origins: &'a Origins,
    /// Only if declarative rules that begin alike share their `defrule`s. A link then tells its rule by its daughters.
    beginnings: Option<Beginnings<'a>>,
}

impl<'a> Lines<'a> {
    pub fn new(chart: Chart<'a>, origins: &'a Origins) -> Lines<'a> {
        let shared = chart.grammar.original_rules.as_ref().filter(|rules| rules.indices.is_empty());
        Lines { chart, origins, beginnings: shared.map(|rules| Beginnings::new(chart, rules)) }
    }

    /// The attributes `file` and `line` for the link at a place, and for a declarative rule its `text`.
    pub fn attributes(&self, place: usize) -> String {
        let (grammar, link) = (self.chart.grammar, &self.chart.contents.links[place]);
        if let Some(rules) = &grammar.original_rules
            && let Some(rule) = self.beginnings.as_ref().map_or(rules.rule_of(link.rule), |it| it.rule_of(link))
        {
            let (file, line) = (Escaped(&rules.source.name), rules.source.line_of(rule.origin.start));
            return format!(r#" file="{file}" line="{line}" text="{}""#, Escaped(text_of(rules, rule)));
        }
        let span = grammar.node(self.origins.operation(place)).span;
        format!(r#" file="{}" line="{}""#, Escaped(&grammar.sources.get(span.file).name), grammar.sources.line(span))
    }
}

/// A line may have several rules, so the page names the one that it means.
fn text_of(rules: &OriginalRules, rule: &OriginalRule) -> String {
    let daughters = rule.daughters.iter().map(|&symbol| match rules.is_terminal(symbol) {
        true => format!(" '{}'", rules.name(symbol)),
        false => format!(" {}", rules.name(symbol)),
    });
    format!("{} ->{}", rules.name(rule.mother), String::from_iter(daughters))
}

/// A trie of the rules' daughters. Its root is node 0.
struct Beginnings<'a> {
    chart: Chart<'a>,
    /// By a node, and the next daughter's name and whether it is a terminal.
    next: FxHashMap<(usize, &'a str, bool), usize>,
    /// The rules that go through each node, with whether they end there.
    rules: Vec<Vec<(&'a OriginalRule, bool)>>,
    /// How far each active edge has come.
    node_of_edge: Vec<Option<usize>>,
    original: &'a OriginalRules,
}

impl<'a> Beginnings<'a> {
    fn new(chart: Chart<'a>, original: &'a OriginalRules) -> Beginnings<'a> {
        let (mut next, mut rules) = (FxHashMap::default(), vec![Vec::new()]);
        for rule in &original.rules {
            let mut node = 0;
            for &symbol in &rule.daughters {
                rules[node].push((rule, false));
                node = *next.entry((node, original.name(symbol), original.is_terminal(symbol))).or_insert(rules.len());
                rules.resize_with(rules.len().max(node + 1), Vec::new);
            }
            rules[node].push((rule, true));
        }
        let mut trie = Beginnings { chart, next, rules, node_of_edge: vec![Some(0); chart.edges().len()], original };
        // An edge's first link comes after those of its parts, and all its links have taken the same daughters.
        for link in chart.contents.links.iter().filter(|link| link.role == Role::Joined) {
            trie.node_of_edge[link.edge.0 as usize] = trie.node_after(link);
        }
        trie
    }

    fn node_after(&self, link: &Link) -> Option<usize> {
        let node = self.node_of_edge[link.active.0 as usize]?;
        if link.role != Role::Joined {
            return Some(node);
        }
        let daughter: Edge<'_> = self.chart.edge(link.passive);
        let step = |name: &str, is_terminal| self.next.get(&(node, name, is_terminal)).copied();
        if daughter.is_initial() && self.chart.grammar.input == Some(InputKind::Words) {
            return step(self.chart.sentence.excerpt(daughter.vertices()), true);
        }
        step(&daughter.label(), false).or_else(|| step(&daughter.label(), true))
    }

    /// For an active edge, the first of the rules that it may become.
    fn rule_of(&self, link: &Link) -> Option<&'a OriginalRule> {
        let edge = self.chart.edge(link.edge);
        let (node, label) = (self.node_after(link).filter(|_| link.role != Role::Predicted)?, edge.label());
        let fits = |&&(rule, ends): &&(&OriginalRule, bool)| match edge.is_active() {
            true => !ends,
            false => ends && self.original.name(rule.mother) == label,
        };
        Some(self.rules[node].iter().find(fits)?.0)
    }
}
