//! With the default limits, every runaway ends with a message that names its limit.

use crate::common;
use crate::common::ucp_in;

const DEEP: usize = 200_000;

/// Runs `command` on the files `g` and `g.codes`, and returns its standard error.
fn refusal(command: &str, grammar: &str, input: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let arguments: Vec<&str> = command.split(' ').collect();
    std::fs::write(folder.path().join(arguments[2]), grammar).unwrap();
    std::fs::write(folder.path().join("g.codes"), ":W\nW !r").unwrap();
    let ran = ucp_in(folder.path(), &arguments, input);
    assert!(ran.status == 2 && ran.stderr.len() < 5000, "{grammar:.80}: {:.500}", ran.stderr);
    ran.stderr
}

#[test]
fn endless_rules() {
    let wide = "defrule wide { <& 4000> / <& :new> :=: 'x, wide }";
    for body in [
        "r",
        "r // r",
        "<& :new> :=: 'x, r",
        "<& more> :=: <*>, store",
        "<& a> :=: <*>, <& b> :=: <*>, <& :new> :=: 'x, process(r, <&>)",
        "<& :new> :=: <*>, (advance(r) // <& :new> :=: 'x, advance(r))",
        "wide, store, s } defrule s { <& 4000>, not <& b>, (s // s)",
        "wide, store, <&> = <*> / process(s, <&>) } defrule s { <&> :=: <*>, (s // s)",
        "wide, store, process(s, <&>) } defrule s { <* 4000>, t } defrule t { <&> = <*>, (t // t)",
    ] {
        let message =
            refusal("parse -g g", &format!("defrule r {{ {body} }} {wide}"), &format!("({})", "(W)".repeat(40)));
        assert!(
            message.contains("limit of") && message.contains("--> g:1:") && message.contains("--max-"),
            "{message}"
        );
    }
}

#[test]
fn deep_and_wide_input() {
    let nest = |open: &str, inside: &str, close: &str| [&open.repeat(DEEP), inside, &close.repeat(DEEP)].concat();
    let rule = |body: String| format!("defrule r {{ {body} }}");
    let wide: Vec<String> = (0..DEEP).map(|n| format!("[a{n} x]")).collect();
    for (command, grammar, input, cause) in [
        ("parse -g g", rule(nest("(", "store", ")")), String::new(), "limit is fixed"),
        ("parse -g g", rule(nest("not ", "store", "")), String::new(), "limit is fixed"),
        ("parse -g g", rule(nest("if store then ", "store", "")), String::new(), "limit is fixed"),
        ("parse -g g", format!("defrule r {} {{ store }}", nest("NOT ", "a", "")), String::new(), "limit is fixed"),
        (
            "parse -g g",
            format!("(define sve.gram-entry r #u {};)", nest("(", "STORE", ")")),
            String::new(),
            "limit is fixed",
        ),
        ("parse -g g.fcfg", format!("S{} -> 'a'", nest("[a=", "b", "]")), String::new(), "deep"),
        ("parse -g g", rule("store".into()), format!("((W [* {}]))", nest("[a ", "b", "]")), "--max-depth"),
        ("parse -g g", rule("store".into()), format!("((W [* {}]))", wide.join(",")), "--max-steps"),
        ("parse -g g", rule("store".into()), nest("(", "W", ")"), "<stdin>:1:"),
    ] {
        let message = refusal(command, &grammar, &input);
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_huge_line_without_a_stop_is_checked_to_its_end() {
    let text = format!("{}och hon har köpte", "och så vidare ".repeat(5_000));
    let ran = common::ucp(&["check"], &text);
    assert!(ran.status == 1 && ran.stdout.contains("verb-ha"), "{:.500}", ran.stderr);
}

#[test]
fn a_tree_that_is_too_large_ends_the_list_with_a_remark() {
    let doubling: String = (1..=40).map(|n| format!("E{n} -> E{0} E{0}\n", n - 1)).collect();
    let folder = tempfile::tempdir().unwrap();
    let run = |command: &str, rules: &str| {
        std::fs::write(folder.path().join("g.cfg"), format!("{rules}\n{doubling}E0 ->\n")).unwrap();
        ucp_in(folder.path(), &command.split(' ').chain(["-g", "g.cfg"]).collect::<Vec<_>>(), "a")
    };
    for command in ["parse -f tree", "parse -f tree --distinct", "parse -f meaning"] {
        let ran = run(command, "S -> 'a' E40 | S");
        assert!(ran.stdout.starts_with("# the next tree is too large"), "{command}: {:.200}", ran.stdout);
    }
    let ran = run("classic -f tree", "S -> 'a' E40");
    assert!(ran.status == 2 && ran.stderr.contains("the next tree is too large"), "{}", ran.stderr);

    assert_eq!(ucp_in(folder.path(), &["convert", "g.cfg", "-o", "."], "").status, 0);
    let rules = std::fs::read_to_string(folder.path().join("g.grm")).unwrap();
    std::fs::write(folder.path().join("g.grm"), rules.replace("minorstore('E0)", "cost 0, minorstore('E0)")).unwrap();
    let weighted = |format| ucp_in(folder.path(), &["parse", "-g", "g.grm", "-f", format], "a").stdout;
    assert!(weighted("tree").starts_with("# the next tree is too large"));
    assert!(weighted("report").contains("1 full parse"));
}

#[test]
fn a_dead_end_under_a_cycle_is_not_tried_again_for_each_tree_of_its_sisters() {
    let cyclic = "S -> A 'a' 'b'\nS[] -> B B B[G=?u]\nS[F=x, G=?v] -> S[F=?v]\nB -> 'a' | A[F=?v, G=y] S[] S[] A[G=[H=x]]\n\
                  S[G=?v, +P] -> S\nS[-P] ->\nA ->\nS[F=x, G=?v] -> 'a'\n";
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("g.fcfg"), cyclic).unwrap();
    let ran = ucp_in(folder.path(), &["parse", "-g", "g.fcfg", "--format", "tree"], "a b a");
    assert_eq!(ran.stdout.lines().filter(|line| line.starts_with("(S")).count(), 100);
}
