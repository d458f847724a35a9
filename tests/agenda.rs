//! The order of the agenda changes numbers, never edges.

use crate::common::random_grammar::{CODES, config, rules, sentence};
use proptest::prelude::*;
use ucp::{AgendaOrder, Grammar, Limits, Parser, Sentence, Value};

/// Attributes in alphabetical order, since their own order depends on which task came first.
fn canonical<'a>(value: Value<'a>, seen: &mut Vec<Value<'a>>) -> String {
    if let Some(atom) = value.atom() {
        return atom.into_owned();
    }
    if let Some(tag) = seen.iter().position(|known| known.is_identical(value)) {
        return format!("#{tag}");
    }
    seen.push(value);
    let mut attributes: Vec<_> = value.attributes().collect();
    attributes.sort_by(|a, b| a.0.cmp(&b.0));
    format!("{:?}", attributes.into_iter().map(|(name, value)| (name, canonical(value, seen))).collect::<Vec<_>>())
}

/// The edges, the number of tasks and the number of derivations.
fn outcome(grammar: &Grammar, sentence: &Sentence, order: AgendaOrder) -> Option<(Vec<String>, usize, String)> {
    let mut limits = Limits::default();
    limits.edges = 300;
    let mut parser = Parser::new(grammar).with_agenda(order).with_limits(limits);
    let chart = parser.parse(sentence).ok()?;
    let mut edges: Vec<String> = (chart.edges())
        .map(|edge| {
            format!(
                "{} {} {:?} {}",
                edge.start(),
                edge.stop(),
                edge.rule(),
                canonical(edge.features(), &mut Vec::new())
            )
        })
        .collect();
    edges.sort();
    Some((edges, chart.tasks(), chart.count().to_string()))
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn stack_and_queue_give_the_same_edges(rules in rules(), sentence in sentence()) {
        let (grammar, sentence) = (Grammar::from_strings(&rules, CODES).unwrap(), Sentence::from_codes(&sentence).unwrap());
        let by_stack = outcome(&grammar, &sentence, AgendaOrder::Stack);
        prop_assert_eq!(&by_stack, &outcome(&grammar, &sentence, AgendaOrder::Queue));
        prop_assume!(by_stack.is_some());
    }
}
