//! What each rule did over a corpus, and what was never reached.

use std::cmp::Reverse;
use std::fmt::{self, Write};

use crate::engine::{Chart, Event, Observer, Outcome};
use crate::grammar::{Grammar, Rule, RuleId, SUCCEEDED};
use crate::sorting::Sorting;
use crate::syntax::tree::{Expr, ExprId};

/// The longest part of a branch that is shown, in characters.
const EXCERPT: usize = 60;

#[derive(Clone, Copy, Default)]
struct Tally {
    runs: u64,
    successes: u64,
    edges: u64,
}

pub struct Profile {
    tallies: Vec<Tally>,
    reached: Vec<bool>,
    /// The rule of the latest operation, which any new edge is due to.
    current: Option<RuleId>,
}

impl Profile {
    pub fn new(grammar: &Grammar) -> Profile {
        let (tallies, reached) = (vec![Tally::default(); grammar.rules.len()], vec![false; grammar.nodes.len()]);
        Profile { tallies, reached, current: None }
    }

    fn tally(&self, rule: &Rule) -> Tally {
        self.tallies[rule.id.0 as usize]
    }

    /// The branches that never ran, of the choices that did.
    fn missed_branches(&self, grammar: &Grammar, rule: &Rule) -> Vec<ExprId> {
        let is_reached = |id: ExprId| self.reached[grammar.node(id).entry.0 as usize];
        let is_choice = |&id: &ExprId| matches!(grammar.node(id).expr, Expr::Any(_) | Expr::Fork(_) | Expr::If { .. });
        let choices = grammar.subtree(rule.body).filter(is_choice).filter(|&id| is_reached(id));
        let mut missed: Vec<ExprId> =
            choices.flat_map(|id| grammar.node(id).expr.parts()).filter(|&part| !is_reached(part)).collect();
        missed.order();
        missed
    }
}

impl Observer for Profile {
    fn observe(&mut self, chart: Chart<'_>, event: &Event) {
        match *event {
            Event::Begun => self.current = None,
            Event::Operation { node, frame, outcome, .. } => {
                self.current = Some(frame.rule);
                self.reached[node.0 as usize] = true;
                let tally = &mut self.tallies[frame.rule.0 as usize];
                tally.runs += u64::from(node == chart.grammar.rule_at(frame.rule).entry);
                tally.successes += u64::from(node == SUCCEEDED && outcome == Outcome::Succeeded);
            }
            Event::Edge { is_new: true, .. } => {
                self.current.iter().for_each(|rule| self.tallies[rule.0 as usize].edges += 1)
            }
            _ => {}
        }
    }
}

impl Profile {
    pub fn write(&self, out: &mut String, grammar: &Grammar) -> fmt::Result {
        let (mut run, never_run): (Vec<&Rule>, Vec<&Rule>) =
            grammar.rules.iter().partition(|rule| self.tally(rule).runs > 0);
        let missed: Vec<_> = run
            .iter()
            .flat_map(|&rule| self.missed_branches(grammar, rule).into_iter().map(move |id| (rule, id)))
            .collect();
        run.order_by_key(|rule| Reverse(self.tally(rule).runs));
        writeln!(out, "{:>10} {:>10} {:>10}  rule", "runs", "successes", "edges")?;
        for rule in run {
            let Tally { runs, successes, edges } = self.tally(rule);
            writeln!(out, "{runs:>10} {successes:>10} {edges:>10}  {}", grammar.name(rule.name))?;
        }
        writeln!(out, "\nRules never reached: {}", never_run.len())?;
        for rule in never_run {
            writeln!(out, "  {}: {}", grammar.sources.place(rule.span), grammar.name(rule.name))?;
        }
        writeln!(out, "\nBranches never reached: {}", missed.len())?;
        missed.into_iter().try_for_each(|(rule, branch)| {
            let (place, text) = (grammar.sources.place(grammar.node(branch).span), grammar.source_text(branch));
            let more = if text.chars().count() > EXCERPT { "..." } else { "" };
            writeln!(out, "  {place}: in {}: {text:.EXCERPT$}{more}", grammar.name(rule.name))
        })
    }
}
