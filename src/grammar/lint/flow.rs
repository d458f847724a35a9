//! The ways that work can go through a grammar, with what each step may write to `&`.
//!
//! A rule has a copy for each list of arguments that it gets. The graph has every way that a parse can take, and
//! more: any test may go either way, and a computed name may be that of any rule that it could hold.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Settings;
use super::calls::{Filled, Written, entry_points, fill};
use crate::fs::Side;
use crate::grammar::{Grammar, RuleId, SUCCEEDED};
use crate::symbol::Symbol;
use crate::syntax::tree::{Expr, ExprId};

/// The attributes of a path. `None` may be any numbered one.
pub type Attributes = Vec<Option<Symbol>>;

/// An operation in one copy of its rule, or the start of a copy.
#[derive(Default)]
struct Point {
    /// The start of its copy.
    start: usize,
    on_success: Vec<usize>,
    on_failure: Vec<usize>,
    /// The starts of the copies that it calls, which work on the same `&`.
    callees: Vec<usize>,
    /// Of a start: the points that call it.
    callers: Vec<usize>,
}

struct Write {
    point: usize,
    path: Attributes,
    /// Whether the value can have attributes of its own.
    may_be_structure: bool,
}

/// A `=` with a path of `&` on one side.
pub struct Comparison {
    pub point: usize,
    pub node: ExprId,
    pub path: Vec<Option<Written>>,
    pub other: Filled,
}

#[derive(Default)]
pub struct Flow {
    points: Vec<Point>,
    /// By the first attribute of their path, unless that is a number or there is none.
    writes: FxHashMap<Option<Symbol>, Vec<Write>>,
    /// The points that work comes to after `process(r, x)`, where `&` may hold anything.
    filled: FxHashSet<usize>,
    pub comparisons: Vec<Comparison>,
}

pub fn attributes(path: &[Option<Written>]) -> Attributes {
    path.iter().map(|step| step.map(|(name, _)| name)).collect()
}

fn first_name(path: &[Option<Symbol>]) -> Option<Symbol> {
    path.first().copied().flatten().filter(|name| !name.is_number())
}

impl Write {
    /// `<& a b> :=: 'x` gives a value to `<& a>` too, and `<& a> :=: <*>` may give one to `<& a b>`.
    fn may_set(&self, path: &[Option<Symbol>]) -> bool {
        let may_meet = |(one, other): (&Option<Symbol>, &Option<Symbol>)| match (one, other) {
            (Some(one), Some(other)) => one == other,
            (Some(known), None) | (None, Some(known)) => known.is_number(),
            (None, None) => true,
        };
        (self.may_be_structure || path.len() <= self.path.len()) && self.path.iter().zip(path).all(may_meet)
    }
}

impl Flow {
    pub fn of(grammar: &Grammar, settings: &Settings) -> Flow {
        let mut builder = Builder {
            grammar,
            settings,
            flow: Flow::default(),
            starts: FxHashMap::default(),
            computed_starts: FxHashMap::default(),
            pending: Vec::new(),
            filled_starts: Vec::new(),
        };
        for (rule, _) in entry_points(grammar) {
            builder.start_of(rule.id, Vec::new());
        }
        while let Some(copy) = builder.pending.pop() {
            builder.add_operations(&copy);
        }
        builder.flow.filled = builder.flow.reached_from(builder.filled_starts);
        builder.flow
    }

    pub fn is_filled(&self, point: usize) -> bool {
        self.filled.contains(&point)
    }

    /// The further points where `&` can have a value at `path` when the work comes there, and the steps that it took to find them.
    pub fn where_set(&self, path: &[Option<Symbol>]) -> (FxHashSet<usize>, usize) {
        let writes: Vec<&Write> = match (path, first_name(path)) {
            ([], _) => self.writes.values().flatten().collect(),
            (_, name) => {
                name.map(Some).iter().chain([&None]).filter_map(|key| self.writes.get(key)).flatten().collect()
            }
        };
        let (mut pending, mut writing_starts) = (Vec::new(), Vec::new());
        for write in writes.iter().filter(|write| write.may_set(path)) {
            // A unification that fails leaves no trace.
            pending.extend(&self.points[write.point].on_success);
            writing_starts.push(self.points[write.point].start);
        }
        // A call keeps what it wrote even if it fails, and returns only to its own caller.
        let mut seen_starts = FxHashSet::default();
        while let Some(start) = writing_starts.pop() {
            if seen_starts.insert(start) {
                for call in self.points[start].callers.iter().map(|&call| &self.points[call]) {
                    pending.extend(call.on_success.iter().chain(&call.on_failure));
                    writing_starts.push(call.start);
                }
            }
        }
        let steps = writes.len() + seen_starts.len() + pending.len();
        let reached = self.reached_from(pending);
        let steps = steps + reached.len();
        (reached, steps)
    }

    pub fn size(&self) -> usize {
        self.points.len()
    }

    /// But for those that are filled, since all that follows them is too.
    fn reached_from(&self, mut pending: Vec<usize>) -> FxHashSet<usize> {
        let mut reached = FxHashSet::default();
        while let Some(index) = pending.pop() {
            if !self.is_filled(index) && reached.insert(index) {
                let point = &self.points[index];
                pending.extend(point.on_success.iter().chain(&point.on_failure).chain(&point.callees));
            }
        }
        reached
    }
}

struct RuleCopy {
    rule: RuleId,
    arguments: Vec<Filled>,
    start: usize,
}

struct Builder<'a> {
    grammar: &'a Grammar,
    settings: &'a Settings,
    flow: Flow,
    starts: FxHashMap<(RuleId, Vec<Filled>), usize>,
    /// For a path that names a rule, a start that calls each rule that it can name.
    computed_starts: FxHashMap<Option<Attributes>, usize>,
    pending: Vec<RuleCopy>,
    filled_starts: Vec<usize>,
}

impl Builder<'_> {
    fn add_start(&mut self) -> usize {
        let start = self.flow.points.len();
        self.flow.points.push(Point { start, ..Point::default() });
        start
    }

    fn start_of(&mut self, rule: RuleId, arguments: Vec<Filled>) -> usize {
        let key = (rule, arguments);
        if let Some(&start) = self.starts.get(&key) {
            return start;
        }
        let start = self.add_start();
        self.pending.push(RuleCopy { rule, arguments: key.1.clone(), start });
        self.starts.insert(key, start);
        start
    }

    fn start_named_by(&mut self, term: &Filled) -> Option<usize> {
        let grammar = self.grammar;
        let path = match term {
            Filled::Atom((name, _)) => return Some(self.start_of(grammar.rule(*name)?.id, Vec::new())),
            Filled::Path(_, path) => Some(path),
            Filled::Property(_) | Filled::Other => None,
        };
        let key = path.map(|path| attributes(path));
        if let Some(&start) = self.computed_starts.get(&key) {
            return Some(start);
        }
        let rules: Vec<RuleId> = match path.and_then(|path| self.settings.atoms_at(path)) {
            Some(names) => names.iter().filter_map(|&name| grammar.rule(name)).map(|rule| rule.id).collect(),
            None => grammar.rules.iter().map(|rule| rule.id).collect(),
        };
        let start = self.add_start();
        self.computed_starts.insert(key, start);
        self.add_plain_calls(start, rules);
        Some(start)
    }

    fn add_plain_calls(&mut self, point: usize, rules: impl IntoIterator<Item = RuleId>) {
        for rule in rules {
            let callee = self.start_of(rule, Vec::new());
            self.add_call(point, callee);
        }
    }

    fn add_call(&mut self, point: usize, callee: usize) {
        self.flow.points[point].callees.push(callee);
        self.flow.points[callee].callers.push(point);
    }

    fn add_operations(&mut self, copy: &RuleCopy) {
        let (grammar, start) = (self.grammar, copy.start);
        let rule = grammar.rule_at(copy.rule);
        let (first_point, first_node) =
            (self.flow.points.len(), grammar.subtree(rule.body).next().unwrap_or(rule.body));
        let point_of = |id: ExprId| first_point + (id.0 - first_node.0) as usize;
        let leads_to = |id: ExprId| if id > SUCCEEDED { vec![point_of(id)] } else { Vec::new() };
        self.flow.points[start].on_success = leads_to(rule.entry);
        for node in grammar.subtree(rule.body).map(|id| grammar.node(id)) {
            let (on_success, on_failure) = match &node.expr {
                Expr::Fork(branches) => {
                    (branches.iter().map(|&branch| point_of(grammar.node(branch).entry)).collect(), Vec::new())
                }
                _ => (leads_to(node.on_success), leads_to(node.on_failure)),
            };
            self.flow.points.push(Point { start, on_success, on_failure, ..Point::default() });
        }
        for id in grammar.subtree(rule.body) {
            let argument = |number: u32| copy.arguments.get((number - rule.first_parameter) as usize);
            let terms: Vec<Filled> = grammar.node(id).expr.terms().map(|term| fill(term, id, argument)).collect();
            self.add_effects(point_of(id), id, rule.id, &terms);
        }
    }

    fn add_effects(&mut self, point: usize, node: ExprId, rule: RuleId, terms: &[Filled]) {
        let grammar = self.grammar;
        match (&grammar.node(node).expr, terms) {
            (Expr::Call { rule: name, .. }, _) => {
                if let Some(callee) = grammar.rule(*name) {
                    let callee = self.start_of(callee.id, terms.to_vec());
                    self.add_call(point, callee);
                }
            }
            (Expr::Do(_) | Expr::Advance(_), [name]) | (Expr::Test(_), [name @ Filled::Atom(_)]) => {
                if let Some(callee) = self.start_named_by(name) {
                    self.add_call(point, callee);
                }
            }
            (Expr::Search(_), _) => {
                let entries = grammar.rules.iter().filter(|entry| entry.dictionary == Some(rule));
                self.add_plain_calls(point, entries.map(|entry| entry.id));
            }
            (Expr::Process { .. }, [name, value @ ..]) => {
                if let (Some(start), [Filled::Path(..)]) = (self.start_named_by(name), value) {
                    self.filled_starts.push(start);
                }
            }
            (Expr::Unify(..), [left, right]) => {
                for (one, other) in [(left, right), (right, left)] {
                    if let Filled::Path(Some(Side::Active), path) = one {
                        let may_be_structure = matches!(other, Filled::Path(..));
                        let write = Write { point, path: attributes(path), may_be_structure };
                        self.flow.writes.entry(first_name(&write.path)).or_default().push(write);
                    }
                }
            }
            (Expr::Equal(..), [left, right]) => {
                for (one, other) in [(left, right), (right, left)] {
                    if let Filled::Path(Some(Side::Active), path) = one {
                        self.flow.comparisons.push(Comparison {
                            point,
                            node,
                            path: path.clone(),
                            other: other.clone(),
                        });
                    }
                }
            }
            _ => {}
        }
    }
}
