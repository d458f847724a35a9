//! Random UCP grammars and sentences, for properties that must hold of any grammar.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

pub const CODES: &str = ":X a b\nA x nil !r0\nB y x !r1, r2\n:Y a\nC nil !r2\n";

pub fn config(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(2002), failure_persistence: None, ..ProptestConfig::default() }
}

fn body() -> impl Strategy<Value = String> {
    let path = || select(&["<& a>", "<& b>", "<* a>", "<* b>", "<& c a>", "<* c a>", "<* word.cat>", "<& c>"][..]);
    let value = || prop_oneof![path(), select(&["'x", "'y", "'X", "nil", "!c"][..])];
    let rule = || select(&["r0", "r1", "r2"][..]);
    let plain = [
        "store",
        "store",
        "advance",
        "minorstore",
        "continue",
        "failure",
        "share(a)",
        "is(<* a>, y)",
        "is(<* b>, 'x)",
        "set(<* a>, y)",
        "set(<& c b>, nil)",
        "step(b)",
        "either(<* a>)",
        "<* a> :=: 'y",
        "<* a> in both",
        "<& a> in both",
        "<* word.cat> in upper",
        "<* c a> in none",
        "among(<* b>, one)",
        "among(<* a>, upper)",
    ];
    let operation = prop_oneof![
        4 => select(plain.to_vec()).prop_map(str::to_owned),
        1 => path().prop_map(str::to_owned),
        2 => (path(), select(&["'x", "'y", "'X"][..])).prop_map(|(left, right)| format!("{left} = {right}")),
        4 => (path(), select(&[":=:", ":=:", "=", "=="][..]), value()).prop_map(|(a, op, b)| format!("{a} {op} {b}")),
        2 => (select(&["advance", "process", "majorprocess"][..]), rule()).prop_map(|(op, rule)| format!("{op}({rule})")),
        1 => (rule(), path()).prop_map(|(rule, path)| format!("process({rule}, {path})")),
    ];
    operation.prop_recursive(3, 16, 4, |inner| {
        let parts = prop::collection::vec(inner.clone(), 2..5);
        prop_oneof![
            6 => (parts, select(&[", ", ", ", " / ", " // "][..])).prop_map(|(parts, join)| format!("({})", parts.join(join))),
            1 => inner.clone().prop_map(|operand| format!("not {operand}")),
            1 => [inner.clone(), inner.clone(), inner].prop_map(|[a, b, c]| format!("(if {a} then {b} else {c})")),
        ]
    })
}

pub fn rules() -> impl Strategy<Value = String> {
    let rule = || (select(&["", "", "a", "NOT b", "word.cat OR c"][..]), body());
    [rule(), rule(), rule()].prop_map(|rules| {
        let rules =
            rules.iter().enumerate().map(|(n, (filter, body))| format!("defrule r{n} {filter} {{ {body}, store }}\n"));
        rules.collect::<String>()
            + "defrule share { <& ?1> :=: <* ?1> }\ndefrule is { ?1 = ?2 }\n"
            + "defrule set { ?1 :=: ?2 }\ndefrule step { share(?1), advance, <* ?1> = 'x }\n"
            + "defset both { x y }\ndefset upper { X y z }\ndefset one { x }\ndefset none { }\n"
            + "defrule among { ?1 in ?2 }\n"
            + "defrule either { ?1 = 'x, <* b> / ?1 = 'y, set(<& b>, !b) / ?1 = 'x / ?1 = 'X }\n"
    })
}

pub fn sentence() -> impl Strategy<Value = String> {
    prop::collection::vec(select(&["(A)", "(B)", "(C)", "(A C)"][..]), 1..5)
        .prop_map(|words| format!("({})", words.concat()))
}
