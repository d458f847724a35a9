//! Categories with features. A rule is a `defrule` for each daughter; `&` holds its variables.

use rustc_hash::FxHashMap;

use super::gates::{Gates, RuleStep};
use super::instances::{Overlap, overlaps};
use super::rule_writer::{Mark, RuleWriter, Spelling};
use super::{CORNER, Strategy, Translation};
use crate::cfg::{Declarative, Equation, NAME, Rule, Setting, Sym};
use crate::fs::Side;
use crate::input::words::END;
use crate::syntax::tree::{Expr, ExprId, Item, Term};
use crate::terms::{KIND, is_term};

const MOTHER: &str = "rule.mother";
/// Notes the variables of a more general rule that the daughters bind: see `instances.rs`.
const BOUND: &str = "rule.bound";
const PREFIX: &str = "rule.";
const NEXT_OPERATION: &str = ",\n  ";
const CALLS_ON_A_LINE: usize = 8;

/// The index of the rule that a `defrule` is a step of.
pub fn rule_index(name: &str) -> Option<usize> {
    name.strip_prefix(PREFIX)?.split('.').next()?.parse::<usize>().ok()?.checked_sub(1)
}

fn step_name(RuleStep { rule, place }: RuleStep) -> String {
    if place == 1 { format!("{PREFIX}{}", rule + 1) } else { format!("{PREFIX}{}.{place}", rule + 1) }
}

/// What an edge of `symbol` has as its `phr.cat`.
fn category(grammar: &Declarative, symbol: Sym) -> String {
    [if grammar.is_terminal(symbol) { "word." } else { "" }, grammar.name(symbol)].concat()
}

pub fn translate(grammar: &Declarative, strategy: Strategy, translation: &mut Translation) {
    let is_input = |&symbol: &Sym| grammar.is_terminal(symbol) || !grammar.vector_rules.is_empty();
    translation.add_codes(
        NAME,
        grammar.symbols().filter(is_input).map(|symbol| (grammar.name(symbol), category(grammar, symbol))),
        strategy,
    );
    let out = &mut translation.rules;
    let mut settings =
        grammar.rules.iter().flat_map(|rule| &rule.equations).filter(|it| it.path.last().is_some_and(|it| it == KIND));
    if settings.any(|it| matches!(&it.value, Setting::Atom(kind) if is_term(kind))) {
        out.write("terms on\n");
        out.items.push(Item::Terms(true));
    }
    let mut writer =
        Writer { grammar, strategy, mother: out.spelling_of_attribute(MOTHER), out, gates: &mut translation.gates };
    writer.write_categories();
    for (index, overlaps) in (0..).zip(overlaps(grammar)) {
        writer.write_rule(index, &overlaps);
    }
}

struct Writer<'a> {
    grammar: &'a Declarative,
    strategy: Strategy,
    mother: Spelling,
    out: &'a mut RuleWriter,
    gates: &'a mut Gates,
}

impl Writer<'_> {
    /// The rule that starts the parse, and one for each category.
    fn write_categories(&mut self) {
        let Writer { grammar, strategy, out, gates, .. } = self;
        out.write("\n");
        let started_by = if let (Some(start), Strategy::TopDown) = (grammar.start, *strategy) {
            out.short_rule("start.rule", |out| out.process(grammar.name(start)));
            out.write("\n# A category's rule tries each way to build it.\n");
            grammar.rules_by(|rule| [rule.mother])
        } else {
            out.short_rule(CORNER, |out| {
                let branches = out.mark();
                out.call_named_by(|out| out.path(Side::Passive, &[NAME]));
                for rule in grammar.empty_rules() {
                    out.write(" // ");
                    out.call(&step_name(RuleStep { rule, place: 1 }));
                }
                out.finish_list(branches, Expr::Fork)
            });
            out.write("\n# A category's rule tries each rule that it can begin.\n");
            out.short_rule(END, RuleWriter::failure);
            grammar.rules_by(|rule| rule.daughters.first().copied())
        };
        for symbol in grammar.symbols().filter(|&it| *strategy == Strategy::BottomUp || !grammar.is_terminal(it)) {
            out.short_rule(&category(grammar, symbol), |out| {
                let (branches, rules) = (out.mark(), &started_by[symbol.index()]);
                for (count, &rule) in rules.iter().enumerate() {
                    out.separate(branches, if count % CALLS_ON_A_LINE == 0 { "\n  // " } else { " // " });
                    let step = RuleStep { rule, place: 1 };
                    gates.taking_daughter.push((out.call(&step_name(step)), step));
                }
                if rules.is_empty() { out.failure() } else { out.finish_list(branches, Expr::Fork) }
            });
        }
    }

    fn write_rule(&mut self, index: u32, overlaps: &[Overlap<'_>]) {
        let (grammar, rule) = (self.grammar, self.grammar.rule(index));
        self.out.write(&format!("\n# Line {}: {}\n", grammar.source.line_of(rule.origin.start), grammar.show(rule)));
        let equations = telling_equations(rule);
        let last = rule.daughters.len().max(1);
        for place in 1..=last {
            let step = RuleStep { rule: index, place };
            let name = self.out.begin_rule(&step_name(step));
            self.out.write(" {\n  ");
            let sequence = self.out.mark();
            if rule.daughters.is_empty() {
                self.out.test(at_word);
            } else {
                self.write_category_test(sequence, step);
                self.write_bound_notes(sequence, place, overlaps);
                self.write_equations(sequence, place, &equations);
            }
            self.out.separate(sequence, NEXT_OPERATION);
            if place < last {
                let advance = self.out.advance(&step_name(RuleStep { place: place + 1, ..step }));
                self.gates.taking_daughter.push((advance, step));
            } else {
                let store = self.write_mother(sequence, rule, &equations, overlaps);
                // The only rule that begins with a category is no branch, so its call has no task to leave out.
                self.gates.taking_daughter.extend((rule.daughters.len() == 1).then_some((store, step)));
            }
            self.out.finish_list(sequence, Expr::All);
            self.out.write("\n}\n");
            self.out.end_rule(name);
        }
    }

    /// Bottom-up, a first daughter's category is what called the rule.
    fn write_category_test(&mut self, sequence: Mark, step: RuleStep) {
        let (grammar, daughter) = (self.grammar, self.grammar.rule(step.rule).daughters[step.place - 1]);
        if self.strategy == Strategy::TopDown && !grammar.is_terminal(daughter) {
            self.out.when(|out| out.test(at_word), |out| out.process(grammar.name(daughter)));
        }
        if self.strategy == Strategy::TopDown || step.place > 1 {
            self.out.separate(sequence, NEXT_OPERATION);
            let wanted = category(grammar, daughter);
            let test = self.out.equal(|out| out.path(Side::Passive, &[NAME]), |out| out.atom(&wanted));
            self.gates.taking_daughter.push((test, step));
        }
    }

    fn write_bound_notes(&mut self, sequence: Mark, place: usize, overlaps: &[Overlap<'_>]) {
        for (general, overlap) in overlaps.iter().enumerate() {
            for (variable, places) in overlap.iter().enumerate() {
                for equation in places.iter().filter(|it| it.place == place) {
                    self.out.separate(sequence, NEXT_OPERATION);
                    self.out.when(
                        |out| out.test(|out| feature(out, &self.mother, equation)),
                        |out| out.unify(|out| bound_note(out, general, variable), |out| out.atom("+")),
                    );
                }
            }
        }
    }

    fn write_equations(&mut self, sequence: Mark, place: usize, equations: &[&Equation]) {
        for equation in equations.iter().filter(|equation| equation.place == place) {
            self.out.separate(sequence, NEXT_OPERATION);
            let value = |out: &mut RuleWriter| match &equation.value {
                Setting::Atom(atom) => out.atom(atom),
                Setting::Variable(name) => out.path(Side::Active, &[name]),
            };
            self.out.unify(|out| feature(out, &self.mother, equation), value);
        }
    }

    /// Returns the operation that stores it.
    fn write_mother(
        &mut self,
        sequence: Mark,
        rule: &Rule,
        equations: &[&Equation],
        overlaps: &[Overlap<'_>],
    ) -> ExprId {
        for (general, overlap) in overlaps.iter().enumerate() {
            self.out.not(|out| all_bound(out, general, overlap.len()));
            self.out.write(NEXT_OPERATION);
        }
        let name = self.grammar.name(rule.mother);
        self.out.unify(|out| out.path(Side::Active, &[MOTHER, NAME]), |out| out.atom(name));
        self.write_equations(sequence, 0, equations);
        self.out.write(NEXT_OPERATION);
        let mother = |out: &mut RuleWriter| out.path(Side::Active, &[MOTHER]);
        if rule.daughters.is_empty() { self.out.minorstore(mother) } else { self.out.store(mother) }
    }
}

/// Atoms come first, since they are what fails. A variable that occurs once says only that there is a structure around it.
fn telling_equations(rule: &Rule) -> Vec<&Equation> {
    let (mut equations, variables): (Vec<&Equation>, Vec<&Equation>) =
        rule.equations.iter().partition(|it| matches!(it.value, Setting::Atom(_)));
    let mut uses: FxHashMap<&Setting, usize> = FxHashMap::default();
    variables.iter().for_each(|equation| *uses.entry(&equation.value).or_default() += 1);
    equations.extend(variables.into_iter().filter(|it| uses[&it.value] > 1 || it.path.len() > 1));
    equations
}

fn at_word(out: &mut RuleWriter) -> Term {
    out.path(Side::Passive, &["word.cat"])
}

fn feature(out: &mut RuleWriter, mother: &Spelling, equation: &Equation) -> Term {
    match equation.place {
        0 => out.path_below(Side::Active, Some(mother), &equation.path),
        _ => out.path_below(Side::Passive, None, &equation.path),
    }
}

fn bound_note(out: &mut RuleWriter, general: usize, variable: usize) -> Term {
    out.path(Side::Active, &[BOUND, &general.to_string(), &variable.to_string()])
}

fn all_bound(out: &mut RuleWriter, general: usize, variables: usize) -> ExprId {
    let tests = out.mark();
    for variable in 0..variables {
        out.separate(tests, ", ");
        out.test(|out| bound_note(out, general, variable));
    }
    out.finish_list(tests, Expr::All)
}
