//! The plan of shortcuts stays small, whatever numbers and names a grammar has.

#![cfg(target_os = "linux")]

use std::process::Command;

const MOST_KILOBYTES: usize = 300_000;

/// Parses `input` with the rule `r` in a process of limited memory, and returns the number of parses.
fn count_in_little_memory(rules: &str, input: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("g.grm", rules), ("g.codes", ":W\nW !r"), ("input", input)] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let script = format!("ulimit -d {MOST_KILOBYTES} && exec \"$0\" parse -g g.grm -f count -j1 input");
    let output =
        Command::new("sh").args(["-c", &script, env!("CARGO_BIN_EXE_ucp")]).current_dir(&folder).output().unwrap();
    assert!(output.status.success(), "{:.500}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn a_large_number_as_an_attribute() {
    let input = "((W)(W [* [134000000 x]]))\n((W)(W [* [134000000 y]]))";
    for test in ["<* 134000000> = 'x", "<* 134000000> :=: 'x"] {
        let rules = format!("defrule r {{ advance, {test}, store }}");
        assert_eq!(count_in_little_memory(&rules, input), "1 0");
    }
}

#[test]
fn attributes_that_differ_only_in_their_high_bits() {
    let rules = "defrule r { advance, <* 1> = 'x, <* 257> = 'y, <* 65537> = 'z, store }";
    let input = "((W)(W [* [1 x], [257 y], [65537 z]]))\n((W)(W [* [1 z], [257 x], [65537 y]]))";
    assert_eq!(count_in_little_memory(rules, input), "1 0");
}

#[test]
fn many_probed_paths_after_many_names() {
    let names: Vec<String> = (0..200_000).map(|n| format!("n{n}")).collect();
    let paths: String = (0..128).map(|n| format!("<* p{n} a b c> :=: 'x, ")).collect();
    let rules = format!("defrule names {{ <& {}> }} defrule r {{ advance, {paths} store }}", names.join(" "));
    assert_eq!(count_in_little_memory(&rules, "((W)(W))"), "1");
}

#[test]
fn a_path_that_each_call_repeats() {
    let path = format!("<{}>", "?1 ".repeat(200));
    let calls: String = (0..4).map(|n| format!("defrule c{n} {{ c{}({path}) }}\n", n + 1)).collect();
    let rules = format!("defrule r {{ advance, c0(a), store }}\n{calls} defrule c4 {{ continue / <* ?1> }}");
    assert_eq!(count_in_little_memory(&rules, "((W)(W))"), "1");
}

#[test]
fn calls_that_multiply_and_copy_nothing() {
    let level = |n: usize| format!("defrule l{n} {{ {} }}\n", vec![format!("l{}", n + 1); 120].join(", "));
    let rules = format!(
        "defrule r {{ advance, store / l0 }}\n{}defrule l5 {{ continue }}",
        (0..5).map(level).collect::<String>()
    );
    assert_eq!(count_in_little_memory(&rules, "((W)(W))"), "1");
}
