//! Which rules are started at a vertex, and what would have started another.

use rustc_hash::FxHashSet;

use super::Inquiry;
use super::answer::{Entry, Fact, Place};
use crate::engine::Edge;
use crate::grammar::{Rule, RuleId};
use crate::sorting::Sorting;
use crate::symbol::Symbol;
use crate::syntax::tree::{Expr, Term};

const MOST_NAMED: usize = 6;
/// How many calls deep a rule is searched for a name.
const DEEPEST_MENTION: usize = 3;

fn listed(names: Vec<String>) -> String {
    let mut seen = FxHashSet::default();
    let names: Vec<String> = names.into_iter().filter(|name| seen.insert(name.clone())).collect();
    let more = if names.len() > MOST_NAMED { format!(" and {} more", names.len() - MOST_NAMED) } else { String::new() };
    format!("`{}`{more}", names[..names.len().min(MOST_NAMED)].join("`, `"))
}

impl<'a> Inquiry<'a> {
    /// The rules that a code or `process` may start, and those that nothing names at all.
    pub(super) fn startable_rules(&self) -> Vec<RuleId> {
        let grammar = self.chart.grammar;
        let (mut started, mut continued) = (FxHashSet::default(), FxHashSet::default());
        // Without these, the `pp` of `is(pp)` can only be an atom.
        let has_computed_rules = grammar.nodes.iter().any(
            |node| matches!(&node.expr, Expr::Advance(Some(term)) | Expr::Do(term) if !matches!(term, Term::Atom(_))),
        );
        for node in &grammar.nodes {
            let names =
                node.expr.terms().filter_map(|term| if let Term::Atom(name) = term { Some(*name) } else { None });
            match &node.expr {
                Expr::Advance(_) | Expr::Do(_) => continued.extend(names),
                Expr::Process { .. } => started.extend(names),
                Expr::Call { rule, .. } => {
                    continued.insert(*rule);
                    if self.starts_argument(*rule) {
                        started.extend(names);
                    } else if has_computed_rules {
                        continued.extend(names);
                    }
                }
                _ => {}
            }
        }
        let by_codes: FxHashSet<RuleId> = grammar
            .codes
            .codes
            .iter()
            .flat_map(|code| &code.lines)
            .flat_map(|line| line.rules.iter().copied())
            .collect();
        let has_parameters = |rule: &Rule| {
            grammar
                .subtree(rule.body)
                .flat_map(|id| grammar.node(id).expr.terms())
                .any(|term| term.parameters().next().is_some())
        };
        let is_startable = |rule: &&Rule| {
            rule.dictionary.is_none()
                && rule.name != Symbol::START_RULE
                && (by_codes.contains(&rule.id) || started.contains(&rule.name) || !continued.contains(&rule.name))
                && !has_parameters(rule)
        };
        grammar.rules.iter().filter(is_startable).map(|rule| rule.id).collect()
    }

    /// Whether a rule hands an argument to `process`, as `defrule find { process(?1) }` does.
    fn starts_argument(&self, name: Symbol) -> bool {
        let grammar = self.chart.grammar;
        let mut exprs = grammar.rule(name).into_iter().flat_map(|rule| grammar.subtree(rule.body));
        exprs.any(|id| matches!(grammar.node(id).expr, Expr::Process { rule: Term::Parameter(_), .. }))
    }

    pub(super) fn is_started(&self, rule: RuleId, vertex: u32) -> bool {
        self.started[vertex as usize].iter().any(|&edge| self.started_rule(edge) == rule)
    }

    pub(super) fn is_any_started(&self, vertex: u32) -> bool {
        !self.started[vertex as usize].is_empty()
    }

    fn started_rule(&self, edge: Edge<'_>) -> RuleId {
        self.chart.contents.frames.get(edge.data().expect_action().frame).rule
    }

    /// Whether a rule, or one that it goes on in, has an atom of this name.
    pub(super) fn rule_mentions(&self, rule: RuleId, name: &str) -> bool {
        let grammar = self.chart.grammar;
        let Some(atom) = grammar.symbols().find(name).map(Term::Atom) else { return false };
        let (mut level, mut seen) = (vec![grammar.rule_at(rule)], FxHashSet::default());
        for _ in 0..DEEPEST_MENTION {
            let exprs: Vec<&Expr> =
                level.iter().flat_map(|rule| grammar.subtree(rule.body)).map(|id| &grammar.node(id).expr).collect();
            let sets_it = |expr: &&Expr| !matches!(expr, Expr::Equal(..)) && expr.terms().any(|term| *term == atom);
            if exprs.iter().any(sets_it) {
                return true;
            }
            let next = exprs.into_iter().filter_map(|expr| match expr {
                Expr::Call { rule, .. } | Expr::Advance(Some(Term::Atom(rule))) => grammar.rule(*rule),
                _ => None,
            });
            level = next.filter(|rule| seen.insert(rule.id)).collect();
        }
        false
    }

    pub(super) fn describe_start(&self, rule: RuleId, vertex: u32) -> Entry {
        let rule = self.chart.grammar.rule_at(rule);
        let name = self.rule_name(rule.id);
        let mut facts = self.codes_at(vertex);
        facts.extend(self.processes_at(vertex));
        facts.extend(self.starters_of(rule));
        Entry {
            place: Some(Place::of(self.chart.grammar, rule.span)),
            text: self.written_line(rule.span).unwrap_or_else(|| format!("defrule {name}")),
            outcome: "nothing starts this rule".to_owned(),
            rule: Some(name),
            facts,
            ..Entry::at("start", self.chart, vertex..vertex + 1)
        }
    }

    /// The codes that are there, and the rules that they start.
    fn codes_at(&self, vertex: u32) -> Vec<Fact> {
        let (grammar, sentence) = (self.chart.grammar, self.chart.sentence);
        let names = sentence
            .readings
            .iter()
            .filter(|reading| reading.vertices.start == vertex)
            .map(|it| sentence.name(it.code));
        let codes: Vec<_> = names.filter_map(|name| Some((name, grammar.code(name)?))).collect();
        let Some(first) = codes.first().and_then(|(_, code)| code.lines.first()) else { return Vec::new() };
        let rules: Vec<String> = codes
            .iter()
            .flat_map(|(_, code)| &code.lines)
            .flat_map(|line| &line.rules)
            .map(|&it| self.rule_name(it))
            .collect();
        let started = if rules.is_empty() { "no rule".to_owned() } else { listed(rules) };
        let names = listed(codes.iter().map(|(name, _)| (*name).to_owned()).collect());
        let text = match codes.len() {
            1 => format!("the code there is {names}, which starts {started}"),
            _ => format!("the codes there are {names}, which start {started}"),
        };
        vec![Fact::new(text, Place::of(grammar, first.span))]
    }

    /// The rules that other rules have started there, by the line that did so.
    fn processes_at(&self, vertex: u32) -> Vec<Fact> {
        let mut facts: Vec<(Place, Vec<String>)> = Vec::new();
        for edge in &self.started[vertex as usize] {
            let Some(maker) = self.record.makers.get(&edge.id).map(|&maker| &self.record.operations[maker]) else {
                continue;
            };
            let (place, name) = (self.place(self.written_at(maker, 0)), self.rule_name(self.started_rule(*edge)));
            match facts.iter_mut().find(|(own, _)| *own == place) {
                Some((_, names)) => names.push(name),
                None => facts.push((place, vec![name])),
            }
        }
        facts
            .into_iter()
            .take(2)
            .map(|(place, names)| Fact::new(format!("a rule starts {} there", listed(names)), place))
            .collect()
    }

    fn starters_of(&self, rule: &Rule) -> Vec<Fact> {
        let grammar = self.chart.grammar;
        let starts = |line: &&crate::grammar::CodeLine| line.rules.contains(&rule.id);
        let codes: Vec<_> =
            grammar.codes.codes.iter().filter_map(|code| Some((code, code.lines.iter().find(starts)?))).collect();
        let mut facts = Vec::new();
        if let Some((_, line)) = codes.first() {
            let names = listed(codes.iter().map(|(code, _)| grammar.name(code.name.symbol).into_owned()).collect());
            let noun = if codes.len() == 1 { "code" } else { "codes" };
            facts.push(Fact::new(format!("the {noun} {names} would start it"), Place::of(grammar, line.span)));
        }
        let names_it = |expr: &Expr| {
            let starts = matches!(expr, Expr::Process { .. })
                || matches!(expr, Expr::Call { rule, .. } if self.starts_argument(*rule));
            starts && expr.terms().any(|it| *it == Term::Atom(rule.name))
        };
        let mut naming: Vec<_> = (0..)
            .map(crate::syntax::tree::ExprId)
            .zip(&grammar.nodes)
            .filter(|(_, node)| names_it(&node.expr))
            .collect();
        naming.order_by_key(|(_, node)| !matches!(node.expr, Expr::Process { .. }));
        for (id, _) in naming.into_iter().take(if facts.is_empty() { 2 } else { 1 }) {
            facts.push(Fact::new(
                format!("`{}` would start it, if it ran there", grammar.source_text(id)),
                self.place(id),
            ));
        }
        if facts.is_empty() {
            facts.push(Fact::new("no code and no rule starts it anywhere".to_owned(), None));
        }
        facts
    }
}
