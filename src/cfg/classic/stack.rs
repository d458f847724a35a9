//! The three backtracking parsers. They keep no chart, and try every way in turn.

use std::sync::OnceLock;

use super::Algorithm;
use super::nodes::{Nodes, Stopped};
use crate::cfg::{Declarative, Rule, Sym};
use crate::source::Diagnostic;

#[derive(Clone, Copy, PartialEq)]
enum Entry {
    /// A symbol to look for.
    Goal(Sym),
    Found(Sym),
    /// Left-corner: this symbol is found once the goals above it are.
    Projected(Sym),
    /// Notes that a rule's daughters are all there. It only serves to build the tree, and is not
    /// a part of the textbook's stack.
    Build(u32),
}

/// The steps of a derivation, daughters before their mother.
#[derive(Clone, Copy)]
enum Built {
    Word(Sym),
    Rule(u32),
}

#[derive(Clone)]
struct Configuration {
    action: (&'static str, Option<u32>),
    position: usize,
    stack: Vec<Entry>,
    built: Vec<Built>,
    greatest_depth: usize,
}

pub struct StackParser<'g> {
    grammar: &'g Declarative,
    algorithm: Algorithm,
    /// The rules by their mother, their last daughter or their first, as the algorithm needs.
    rules: Vec<Vec<u32>>,
    /// Left-corner: for each goal met so far, whether it can begin with each symbol.
    corners: Vec<OnceLock<Vec<bool>>>,
}

impl<'g> StackParser<'g> {
    pub fn new(grammar: &'g Declarative, algorithm: Algorithm) -> Result<StackParser<'g>, Diagnostic> {
        let nullable = grammar.nullable();
        let (obstacle, rules) = if algorithm == Algorithm::TopDown {
            let recursive = grammar.rule_on_cycle(|rule| rule.left_corners(&nullable));
            (
                recursive.map(|rule| (rule, "is left-recursive, so a top-down parser would expand it forever")),
                grammar.rules_by(|rule| [rule.mother]),
            )
        } else {
            let empty = grammar
                .empty_rules()
                .next()
                .map(|rule| (grammar.rule(rule), "is empty, so a bottom-up stack parser could apply it forever"));
            let cycle = grammar.rule_on_cycle(|rule| if rule.daughters.len() == 1 { &rule.daughters } else { &[] });
            let key = |rule: &Rule| {
                if algorithm == Algorithm::ShiftReduce { rule.daughters.last() } else { rule.daughters.first() }
                    .copied()
            };
            (
                empty.or(cycle.map(|rule| (rule, "is on a cycle, so a bottom-up stack parser would apply it forever"))),
                grammar.rules_by(key),
            )
        };
        let corners = vec![OnceLock::new(); rules.len()];
        let Some((rule, why)) = obstacle else { return Ok(StackParser { grammar, algorithm, rules, corners }) };
        let error = grammar.source.error(rule.origin.clone(), format!("the rule `{}` {why}", grammar.show(rule)));
        Err(error.hint("the chart parsers take any grammar: try `--algorithm earley`"))
    }

    pub fn parse(
        &self,
        words: &[Option<Sym>],
        nodes: &mut Nodes<'g>,
        mut trace: Option<&mut String>,
    ) -> Result<Vec<u32>, Stopped> {
        let start = self.grammar.start.unwrap_or(Sym(0));
        let (stack, last) = match self.algorithm {
            Algorithm::ShiftReduce => (Vec::new(), vec![Entry::Found(start)]),
            _ => (vec![Entry::Goal(start)], Vec::new()),
        };
        let mut pending =
            vec![Configuration { action: ("start", None), position: 0, stack, built: Vec::new(), greatest_depth: 0 }];
        let (mut roots, mut steps, mut depth_of_parses, mut depth_of_search) = (Vec::new(), 0, 0, 0);
        while let Some(mut current) = pending.pop() {
            current.settle();
            current.greatest_depth = current.greatest_depth.max(current.visible().count());
            depth_of_search = depth_of_search.max(current.greatest_depth);
            nodes.reach = nodes.reach.max(current.position);
            let before = pending.len();
            self.successors(&current, words.get(current.position).copied().flatten(), &mut pending);
            pending[before..].reverse();
            let is_parse = current.position == words.len() && current.stack == last;
            if is_parse {
                roots.extend(self.tree(&current.built, nodes));
                depth_of_parses = depth_of_parses.max(current.greatest_depth);
            }
            let work = (1 + pending.len() - before) * (4 + (current.stack.len() + current.built.len()) / 4);
            nodes.spend(if trace.is_some() { 50 * work } else { work })?;
            if let Some(out) = &mut trace {
                steps += 1;
                let ending = if is_parse {
                    "  parse"
                } else if pending.len() == before {
                    "  backtrack"
                } else {
                    ""
                };
                **out += &format!("{steps} {}{ending}\n", self.show(&current, words));
            }
        }
        if let Some(out) = trace {
            *out += &format!(
                "greatest stack depth {depth_of_parses}\ngreatest stack depth with dead ends {depth_of_search}\n"
            );
        }
        Ok(roots)
    }

    fn successors(&self, from: &Configuration, word: Option<Sym>, out: &mut Vec<Configuration>) {
        let rules = |symbol: Sym| self.rules[symbol.index()].iter().map(|&index| (index, self.grammar.rule(index)));
        let goals = |index: u32, daughters: &'g [Sym]| {
            [Entry::Build(index)].into_iter().chain(daughters.iter().rev().map(|&it| Entry::Goal(it)))
        };
        let shift = |word: Sym| from.step("shift", None, 0, [Entry::Found(word)]).with_word(word);
        match (self.algorithm, &from.stack[..]) {
            (Algorithm::ShiftReduce, stack) => {
                let Some(&Entry::Found(top)) = stack.last() else { return out.extend(word.map(shift)) };
                for (index, rule) in rules(top) {
                    let found = stack.iter().rev().take(rule.daughters.len()).copied();
                    if found.eq(rule.daughters.iter().rev().map(|&daughter| Entry::Found(daughter))) {
                        out.push(from.step(
                            "reduce",
                            Some(index),
                            rule.daughters.len(),
                            [Entry::Found(rule.mother), Entry::Build(index)],
                        ));
                    }
                }
                out.extend(word.map(shift));
            }
            (_, &[.., Entry::Goal(goal)]) if self.grammar.is_terminal(goal) => {
                out.extend((word == Some(goal)).then(|| from.step("match", None, 1, []).with_word(goal)));
            }
            (Algorithm::TopDown, &[.., Entry::Goal(goal)]) => {
                out.extend(
                    rules(goal).map(|(index, rule)| from.step("expand", Some(index), 1, goals(index, &rule.daughters))),
                );
            }
            (_, &[.., Entry::Goal(_)]) => out.extend(word.map(shift)),
            // A mother either is the goal, and takes its place at once, or is a corner of something more.
            (_, &[.., Entry::Goal(goal), Entry::Found(corner)]) => {
                for (index, rule) in rules(corner) {
                    out.extend(
                        (rule.mother == goal)
                            .then(|| from.step("attach", Some(index), 2, goals(index, &rule.daughters[1..]))),
                    );
                    let projected =
                        [Entry::Projected(rule.mother)].into_iter().chain(goals(index, &rule.daughters[1..]));
                    out.extend(
                        self.corners_of(goal)[rule.mother.index()]
                            .then(|| from.step("project", Some(index), 1, projected)),
                    );
                }
            }
            _ => {}
        }
    }

    fn corners_of(&self, goal: Sym) -> &[bool] {
        self.corners[goal.index()].get_or_init(|| {
            let by_mother = self.grammar.rules_by(|rule| [rule.mother]);
            let (mut is_corner, mut pending) = (vec![false; by_mother.len()], vec![goal]);
            while let Some(mother) = pending.pop() {
                let firsts = by_mother[mother.index()].iter().map(|&rule| self.grammar.rule(rule).daughters[0]);
                pending.extend(firsts.filter(|first| !std::mem::replace(&mut is_corner[first.index()], true)));
            }
            is_corner
        })
    }

    fn tree(&self, built: &[Built], nodes: &mut Nodes<'g>) -> Option<u32> {
        let mut finished = Vec::new();
        for &step in built {
            let node = match step {
                Built::Word(word) => nodes.word(word),
                Built::Rule(rule) => {
                    let rule = self.grammar.rule(rule);
                    let daughters =
                        finished.drain(finished.len() - rule.daughters.len()..).fold(None, |before, daughter| {
                            let partial = nodes.partial();
                            nodes.pack(partial, before, Some(daughter), None);
                            Some(partial)
                        });
                    let node = nodes.constituent(rule.mother);
                    nodes.pack(node, daughters, None, None);
                    node
                }
            };
            finished.push(node);
        }
        finished.pop()
    }

    /// The action, the stack with its top to the right, and the words that are left.
    fn show(&self, current: &Configuration, words: &[Option<Sym>]) -> String {
        let grammar = self.grammar;
        let entry = |entry: &Entry| match (*entry, self.algorithm) {
            (Entry::Goal(goal), Algorithm::LeftCornerStack) => format!("?{}", grammar.name(goal)),
            (Entry::Projected(symbol), _) => format!("({})", grammar.name(symbol)),
            (Entry::Goal(symbol) | Entry::Found(symbol), _) => grammar.name(symbol).to_owned(),
            (Entry::Build(_), _) => String::new(),
        };
        let stack: Vec<String> = current.visible().map(entry).collect();
        let rest: Vec<&str> =
            words[current.position..].iter().map(|word| word.map_or("?", |word| grammar.name(word))).collect();
        let rule = current.action.1.map_or(String::new(), |rule| format!(" {}", grammar.show(grammar.rule(rule))));
        format!("{:32} [{}] | {}", format!("{}{rule}", current.action.0), stack.join(" "), rest.join(" "))
            .trim_end()
            .to_owned()
    }
}

impl Configuration {
    fn step(
        &self,
        action: &'static str,
        rule: Option<u32>,
        popped: usize,
        pushed: impl IntoIterator<Item = Entry>,
    ) -> Configuration {
        let stack = self.stack[..self.stack.len() - popped].iter().copied().chain(pushed).collect();
        Configuration { action: (action, rule), stack, built: self.built.clone(), ..*self }
    }

    fn with_word(mut self, word: Sym) -> Configuration {
        self.built.push(Built::Word(word));
        Configuration { position: self.position + 1, ..self }
    }

    /// Finishes the rules whose daughters are all found.
    fn settle(&mut self) {
        while let Some(top) = self.stack.last_mut() {
            match *top {
                Entry::Build(rule) => {
                    self.built.push(Built::Rule(rule));
                    self.stack.pop();
                }
                Entry::Projected(symbol) => *top = Entry::Found(symbol),
                _ => break,
            }
        }
    }

    fn visible(&self) -> impl Iterator<Item = &Entry> {
        self.stack.iter().filter(|entry| !matches!(entry, Entry::Build(_)))
    }
}
