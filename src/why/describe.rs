//! A suspect in the grammar writer's terms.

use super::Inquiry;
use super::answer::{Entry, Fact, Place, mention};
use super::origin::{Holder, value_at};
use super::record::{Found, Operand, argument_calls};
use super::slips::Slip;
use super::suspects::{Occasion, Suspect};
use crate::engine::{Edge, Outcome};
use crate::fs::{Content, Side};
use crate::grammar::{RuleId, path_text};
use crate::report::CATEGORY;
use crate::source::Span;
use crate::symbol::Symbol;
use crate::syntax::tree::{Expr, ExprId, Step, Term};

impl<'a> Inquiry<'a> {
    pub(super) fn rule_name(&self, rule: RuleId) -> String {
        self.chart.grammar.name(self.chart.grammar.rule_at(rule).name).into_owned()
    }

    pub(super) fn place(&self, node: ExprId) -> Place {
        Place::of(self.chart.grammar, self.chart.grammar.node(node).span)
    }

    /// The line as a UCP2 grammar has it, since its writer has never seen the translation.
    pub(super) fn written_line(&self, span: Span) -> Option<String> {
        let (grammar, place) = (self.chart.grammar, Place::of(self.chart.grammar, span));
        let original = grammar.original_sources.iter().find(|source| *source.name == place.file)?;
        original.text.lines().nth(place.line - 1).map(|line| line.trim().to_owned())
    }

    pub(super) fn line_at(&self, place: &Place) -> Option<String> {
        let source = self.chart.grammar.sources.named(&place.file)?;
        Some(source.text.lines().nth(place.line - source.first_line)?.trim().to_owned())
    }

    pub(super) fn is_negated(&self, node: ExprId) -> bool {
        // A `not` comes right after its operand.
        self.chart.grammar.nodes.get(node.0 as usize + 1).is_some_and(|next| next.expr == Expr::Not(node))
    }

    pub(super) fn describe(&self, suspect: &Suspect) -> Entry {
        let occasion = suspect.occasions[0];
        let mut entry = match occasion {
            Occasion::Operation(index) => self.describe_operation(index),
            Occasion::Slash { operation, slash } => self.describe_slash(operation, slash),
            Occasion::Filter { active, passive } => {
                self.describe_filter(self.chart.edge(active), self.chart.edge(passive))
            }
            Occasion::NotStarted { rule, vertex } => self.describe_start(rule, vertex),
            Occasion::OtherCategory(edge) => self.describe_category(self.chart.edge(edge)),
            Occasion::Unstored(index) => {
                let entry = self.describe_unstored(index);
                Entry { vertices: self.vertices(occasion), words: self.words(occasion), ..entry }
            }
            Occasion::Waiting(edge) => {
                let entry = self
                    .record
                    .makers
                    .get(&edge)
                    .map(|&maker| self.entry_at("waiting", maker, "waits for more after the words"));
                Entry { vertices: self.vertices(occasion), words: self.words(occasion), ..entry.unwrap_or_default() }
            }
        };
        match self.slip(occasion) {
            Some(Slip::EqualForUnify) => entry.hint = Some("`=` only compares; `:=:` would set the value".to_owned()),
            Some(Slip::OtherSide { side }) => {
                let (own, other) = if side == Side::Active { ('&', '*') } else { ('*', '&') };
                entry.hint = Some(format!("`{own}` lacks this path, but `{other}` has it"));
            }
            Some(Slip::Nil(odd)) => {
                let odd = self.chart.symbols().text(odd);
                entry.hint = Some(format!("`{odd}` stands nowhere else in the grammar, and is nearly `nil`"));
            }
            Some(Slip::SetsPassive) => {
                entry.hint = Some("a value that is set in `*` is lost when the task ends; `&` is kept".to_owned());
                entry.outcome = "succeeds".to_owned();
            }
            Some(Slip::Name { odd, usual }) => {
                let symbols = self.chart.symbols();
                let (one, other) = (symbols.text(odd), symbols.text(usual));
                entry.hint = Some(match self.vocabulary.stands_once(usual) {
                    true => format!("`{one}` and `{other}` are nearly the same, and each is written only once"),
                    false => format!("`{one}` stands nowhere else in the grammar, and is nearly `{other}`"),
                });
                if entry.kind != "operation" || !entry.facts.iter().any(|fact| fact.text.contains(&format!("'{one},")))
                {
                    entry.facts.extend(self.only_place_of(odd).filter(|fact| fact.place != entry.place));
                }
            }
            None => {}
        }
        entry.hint = entry.hint.or_else(|| self.hint_from_evidence(suspect));
        let is_enough = suspect.effect.reaches_goal && !suspect.is_sound;
        Entry {
            count: suspect.count,
            is_enough,
            score: suspect.score,
            missing: if suspect.is_sound { Vec::new() } else { suspect.effect.missing.clone() },
            ..entry
        }
    }

    fn describe_unstored(&self, index: usize) -> Entry {
        let (grammar, node) = (self.chart.grammar, self.record.operations[index].node);
        let outcome = match grammar.node(node).expr {
            Expr::Advance(_) => "waits for more, and stores nothing,",
            Expr::Store { minor: true, .. } => "stores an edge that leaves out the last of the words",
            _ => "the rule ends after this, with no `store` or `advance`,",
        };
        let hint = (self.before_slash.contains(&node) && outcome.starts_with("the rule"))
            .then(|| "what follows `/` runs only if this fails; `,` would go on".to_owned());
        let kind = if matches!(grammar.node(node).expr, Expr::Advance(_)) { "waiting" } else { "unstored" };
        Entry { hint, ..self.entry_at(kind, index, outcome) }
    }

    fn vertices(&self, occasion: Occasion) -> std::ops::Range<usize> {
        self.reach_of(occasion).start as usize..self.reach_of(occasion).end as usize
    }

    fn words(&self, occasion: Occasion) -> String {
        self.chart.sentence.excerpt(self.reach_of(occasion)).to_owned()
    }

    /// Where a name that stands only once is written.
    fn only_place_of(&self, name: Symbol) -> Option<Fact> {
        let grammar = self.chart.grammar;
        let has_it = |term: &Term| match term {
            Term::Path(_, steps) => steps.contains(&Step::Attribute(name)),
            other => *other == Term::Atom(name),
        };
        let in_rule =
            grammar.nodes.iter().find(|node| node.expr.terms().any(has_it)).map(|node| Place::of(grammar, node.span));
        let mut lines = grammar.codes.codes.iter().flat_map(|code| &code.lines);
        let in_table = || {
            lines.find(|line| line.features.iter().any(|feature| feature.0 == name)).map(|line| self.heading_of(line))
        };
        let member = grammar.sets.iter().flat_map(|set| &set.members).find(|member| member.symbol == name);
        let place = in_rule.or(member.map(|member| Place::of(grammar, member.span))).or_else(in_table)?;
        Some(Fact::new(format!("`{}` is written here", grammar.name(name)), place))
    }

    /// An entry for a recorded operation, with the calls that led to it as its facts.
    pub(super) fn entry_at(&self, kind: &'static str, index: usize, outcome: &str) -> Entry {
        let (grammar, operation) = (self.chart.grammar, &self.record.operations[index]);
        let text = self.written_line(grammar.node(operation.node).span).unwrap_or_else(|| {
            match grammar.node(operation.node).expr {
                Expr::Search(_) => format!("search in {}", self.rule_name(operation.rule)),
                _ => format!(
                    "{}{}",
                    if self.is_negated(operation.node) { "not " } else { "" },
                    grammar.source_text(operation.node)
                ),
            }
        });
        let calls = argument_calls(grammar, operation.node, &operation.calls).len().clamp(1, 2);
        let call = |call: &super::record::Call| {
            let text = format!("reached by `{}` in `{}`", grammar.source_text(call.node), self.rule_name(call.caller));
            Fact::new(text, self.place(call.node))
        };
        Entry {
            rule: Some(self.rule_name(operation.rule)),
            place: Some(self.place(operation.node)),
            text,
            outcome: outcome.to_owned(),
            facts: operation.calls.iter().take(calls).map(call).collect(),
            ..Entry::at(kind, self.chart, self.chart.edge(self.record.task_of(index).passive).vertices())
        }
    }

    pub(super) fn describe_operation(&self, index: usize) -> Entry {
        let operation = &self.record.operations[index];
        let has_failed = (operation.outcome == Outcome::Failed) != self.is_negated(operation.node);
        let mut entry = self.entry_at(
            "operation",
            index,
            if has_failed { "fails" } else { "succeeds, so that the other way is not taken," },
        );
        let values = (0..operation.operands.len()).flat_map(|operand| {
            self.operand_fact(index, operand).into_iter().chain(self.renaming_fact(index, operand))
        });
        entry.facts.splice(..0, values.collect::<Vec<_>>());
        entry.facts.extend(self.set_fact(operation));
        if operation.operands.is_empty() && self.before_slash.contains(&operation.node) {
            entry.hint = Some("what follows `/` runs only if this fails; `//` would try both".to_owned());
        }
        entry
    }

    fn describe_filter(&self, active: Edge<'a>, passive: Edge<'a>) -> Entry {
        let (grammar, action) = (self.chart.grammar, active.data().expect_action());
        let rule = grammar.rule_at(action.filter.rule);
        let has_passed =
            |task: &super::record::Task| self.chart.edge(task.active).data().expect_action().filter.rule == rule.id;
        let outcome = if self.record.tasks.iter().any(has_passed) {
            "the filter rejects the edge"
        } else {
            "the filter rejects every edge that it meets, such as the one"
        };
        let attributes =
            passive.features().attributes().filter(|(_, value)| !value.is_nil()).map(|(name, _)| name).take(8);
        let has = Some(attributes.collect::<Vec<_>>().join(", "))
            .filter(|names| !names.is_empty())
            .unwrap_or("no attributes".to_owned());
        let Fact { text, place } = self.origin_of_edge(passive);
        let mut facts =
            vec![Fact::new(format!("{} has {has}: {text}", mention(&passive.label(), &passive.vertices())), place)];
        let reached_by =
            action.paused_at.or(self.record.makers.get(&active.id).map(|&maker| self.record.operations[maker].node));
        facts.extend(reached_by.map(|node| match action.paused_at {
            Some(_) => {
                Fact::new("a bare `advance` keeps the filter that its task came with".to_owned(), self.place(node))
            }
            None => Fact::new(format!("reached by `{}`", grammar.source_text(node)), self.place(node)),
        }));
        let span = rule.filter_tree.map_or(rule.span, |tree| grammar.node(tree).span);
        Entry {
            rule: Some(self.rule_name(rule.id)),
            place: Some(Place::of(grammar, span)),
            text: self
                .written_line(span)
                .unwrap_or_else(|| format!("defrule {} {}", self.rule_name(rule.id), active.filter_text())),
            outcome: outcome.to_owned(),
            facts,
            ..Entry::at("filter", self.chart, passive.vertices())
        }
    }

    fn describe_category(&self, edge: Edge<'a>) -> Entry {
        let paths =
            CATEGORY.iter().filter_map(|name| self.chart.symbols().find(name)).map(|name| vec![Step::Attribute(name)]);
        let category = paths.chain([Vec::new()]).find_map(|steps| match value_at(edge.features(), &steps)?.content {
            Content::Atom(atom) => Some((steps, atom)),
            _ => None,
        });
        let outcome = format!(
            "builds an edge {}",
            category.as_ref().map_or("with no category".to_owned(), |_| format!("of the category `{}`", edge.label()))
        );
        let mut entry = match self.record.makers.get(&edge.id) {
            Some(&maker) => self.entry_at("category", maker, &outcome),
            None => {
                Entry { kind: "category", outcome: format!("the input has a `{}`", edge.label()), ..Entry::default() }
            }
        };
        if let Some((steps, atom)) = category {
            let stated = format!(
                "{} is {}",
                path_text(Some(Side::Passive), &steps, self.chart.symbols()),
                self.value_text(Found::Atom(atom))
            );
            entry.facts.insert(0, self.with_origin(stated, Holder::Edge { edge: edge.id, steps }, atom));
        }
        if entry.facts.iter().all(|fact| !fact.text.starts_with('<')) {
            entry.facts.splice(..0, self.misplaced_category(edge));
        }
        let Entry { vertices, words, .. } = Entry::at("category", self.chart, edge.vertices());
        Entry { vertices, words, ..entry }
    }

    /// For an edge with no category: where its rule set an atom that other lines take for one, or set `phr.cat` in vain.
    fn misplaced_category(&self, edge: Edge<'a>) -> Option<Fact> {
        let category = Step::Attribute(self.chart.symbols().find(CATEGORY[0])?);
        let links = std::iter::successors(self.derivations.link(edge.id), |link| self.derivations.link(link.active));
        let makers = links.filter_map(|link| self.record.makers.get(&link.edge));
        let unifications = makers.flat_map(|&maker| self.record.before(maker));
        let sets_category = |&index: &usize| {
            let operands = &self.record.operations[index].operands;
            let is_label = |operand: &Operand| match (&operand.path, operand.value) {
                (Some(path), _) => path.steps.contains(&category),
                (None, Found::Atom(atom)) => self.wanted == Some(atom),
                _ => false,
            };
            self.is_successful_unification(index) && operands.iter().any(is_label)
        };
        let node = self.record.operations[unifications.filter(sets_category).last()?].node;
        let text = format!("`{}` did not give it one", self.chart.grammar.source_text(node));
        Some(Fact::new(text, self.place(node)))
    }
}
