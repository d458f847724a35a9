//! Categories with features. A rule is a `defrule` for each daughter; `&` holds its variables.

use rustc_hash::FxHashMap;

use super::instances::{Overlap, overlaps};
use super::{CORNER, Strategy, Translation};
use crate::cfg::{Declarative, Equation, NAME, Rule, Setting, Sym};
use crate::input::words::END;
use crate::syntax::{quote_atom, quote_name, quote_word};
use crate::terms::{KIND, is_term};

const MOTHER: &str = "rule.mother";
/// Notes the variables of a more general rule that the daughters bind: see `instances.rs`.
const BOUND: &str = "rule.bound";
const PREFIX: &str = "rule.";

/// The index of the rule that a `defrule` is a step of.
pub fn rule_index(name: &str) -> Option<usize> {
    name.strip_prefix(PREFIX)?.split('.').next()?.parse::<usize>().ok()?.checked_sub(1)
}

/// What an edge of `symbol` has as its `phr.cat`.
fn category(grammar: &Declarative, symbol: Sym) -> String {
    format!("{}{}", if grammar.is_terminal(symbol) { "word." } else { "" }, grammar.name(symbol))
}

pub fn translate(grammar: &Declarative, strategy: Strategy, out: &mut Translation) {
    let is_input = |&symbol: &Sym| grammar.is_terminal(symbol) || !grammar.vector_rules.is_empty();
    out.add_codes(
        NAME,
        grammar.symbols().filter(is_input).map(|symbol| (grammar.name(symbol), category(grammar, symbol))),
        strategy,
    );
    let mut settings =
        grammar.rules.iter().flat_map(|rule| &rule.equations).filter(|it| it.path.last().is_some_and(|it| it == KIND));
    if settings.any(|it| matches!(&it.value, Setting::Atom(kind) if is_term(kind))) {
        out.rules += "terms on\n";
    }
    let name = |rule: &u32| format!("{PREFIX}{}", rule + 1);
    let started_by = if let (Some(start), Strategy::TopDown) = (grammar.start, strategy) {
        out.rules += &format!(
            "\ndefrule start.rule {{ process({}) }}\n\n# A category's rule tries each way to build it.\n",
            quote_word(grammar.name(start))
        );
        grammar.rules_by(|rule| [rule.mother])
    } else {
        let empty: String = grammar.empty_rules().map(|rule| format!(" // {}", name(&rule))).collect();
        out.rules += &format!(
            "\ndefrule {CORNER} {{ do(<* {NAME}>){empty} }}\n\n# A category's rule tries each rule that it can begin.\n"
        );
        out.rules += &format!("defrule {} {{ failure }}\n", quote_word(END));
        grammar.rules_by(|rule| rule.daughters.first().copied())
    };
    for symbol in grammar.symbols().filter(|&symbol| strategy == Strategy::BottomUp || !grammar.is_terminal(symbol)) {
        let lines: Vec<String> = started_by[symbol.index()]
            .chunks(8)
            .map(|rules| rules.iter().map(name).collect::<Vec<_>>().join(" // "))
            .collect();
        let body = if lines.is_empty() { "failure".to_owned() } else { lines.join("\n  // ") };
        out.rules += &format!("defrule {} {{ {body} }}\n", quote_word(&category(grammar, symbol)));
    }
    for ((index, rule), overlaps) in (0..).zip(&grammar.rules).zip(overlaps(grammar)) {
        out.rules += &format!("\n# Line {}: {}\n", grammar.source.line_of(rule.origin.start), grammar.show(rule));
        write_rule(&mut out.rules, grammar, strategy, &name(&index), rule, &overlaps);
    }
}

fn write_rule(
    out: &mut String,
    grammar: &Declarative,
    strategy: Strategy,
    name: &str,
    rule: &Rule,
    overlaps: &[Overlap<'_>],
) {
    let mut uses: FxHashMap<&Setting, usize> = FxHashMap::default();
    rule.equations.iter().for_each(|equation| *uses.entry(&equation.value).or_default() += 1);
    // Atoms come first, since they are what fails. A variable that occurs once says only that there is a structure around it.
    let mut equations: Vec<&Equation> = rule
        .equations
        .iter()
        .filter(|it| matches!(it.value, Setting::Atom(_)) || uses[&it.value] > 1 || it.path.len() > 1)
        .collect();
    equations.sort_by_key(|equation| matches!(equation.value, Setting::Variable(_)));
    let of_place = |place: usize| {
        equations.iter().filter(move |equation| equation.place == place).map(|equation| unification(equation))
    };
    let last = rule.daughters.len().max(1);
    for place in 1..=last {
        let mut operations = Vec::new();
        match rule.daughters.get(place - 1) {
            None => operations.push("<* word.cat>".to_owned()),
            Some(&daughter) => {
                if strategy == Strategy::TopDown && !grammar.is_terminal(daughter) {
                    operations.push(format!("(if <* word.cat> then process({}))", quote_word(grammar.name(daughter))));
                }
                if strategy == Strategy::TopDown || place > 1 {
                    operations.push(format!("<* {NAME}> = {}", quote_atom(&category(grammar, daughter))));
                }
                for (general, overlap) in overlaps.iter().enumerate() {
                    for (variable, places) in overlap.iter().enumerate() {
                        let test = |it: &&Equation| {
                            format!("(if <*{}> then <& {BOUND} {general} {variable}> :=: '+)", path_text(it))
                        };
                        operations.extend(places.iter().filter(|it| it.place == place).map(test));
                    }
                }
                operations.extend(of_place(place));
            }
        }
        if place < last {
            operations.push(format!("advance({name}.{})", place + 1));
        } else {
            for (general, overlap) in overlaps.iter().enumerate() {
                let tests: Vec<String> =
                    (0..overlap.len()).map(|variable| format!("<& {BOUND} {general} {variable}>")).collect();
                operations.push(format!("not ({})", tests.join(", ")));
            }
            operations.push(format!("<& {MOTHER} {NAME}> :=: {}", quote_atom(grammar.name(rule.mother))));
            operations.extend(of_place(0));
            operations
                .push(format!("{}(<& {MOTHER}>)", if rule.daughters.is_empty() { "minorstore" } else { "store" }));
        }
        let step = if place == 1 { String::new() } else { format!(".{place}") };
        *out += &format!("defrule {name}{step} {{\n  {}\n}}\n", operations.join(",\n  "));
    }
}

fn unification(equation: &Equation) -> String {
    let path = path_text(equation);
    let root = if equation.place == 0 { format!("& {MOTHER}") } else { "*".to_owned() };
    match &equation.value {
        Setting::Atom(atom) => format!("<{root}{path}> :=: {}", quote_atom(atom)),
        Setting::Variable(name) => format!("<{root}{path}> :=: <& {}>", quote_name(name)),
    }
}

fn path_text(equation: &Equation) -> String {
    equation.path.iter().map(|attribute| format!(" {}", quote_name(attribute))).collect()
}
