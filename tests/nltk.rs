//! That NLTK's grammars mean what they do in NLTK. `python/tests` compares with NLTK itself.

use crate::common::{Ran, data, read, ucp, ucp_in};

fn run(extension: &str, rules: &str, arguments: &[&str], sentences: &str) -> Ran {
    let (folder, name) = (tempfile::tempdir().unwrap(), format!("g.{extension}"));
    std::fs::write(folder.path().join(&name), rules.replace(" ; ", "\n")).unwrap();
    let flag = if arguments[0] == "convert" { "--" } else { "-g" };
    ucp_in(folder.path(), &[arguments, &[flag, &name]].concat(), sentences)
}

fn parse(extension: &str, rules: &str, format: &str, sentences: &str) -> Ran {
    let [bottom_up, top_down] = ["bottom-up", "top-down"]
        .map(|it| run(extension, rules, &["parse", "-f", format, "--strategy", it], sentences));
    assert_eq!(sorted(&bottom_up.stdout), sorted(&top_down.stdout), "{rules}");
    bottom_up
}

fn sorted(output: &str) -> Vec<&str> {
    let mut lines: Vec<&str> = output.lines().filter(|line| !line.is_empty()).collect();
    lines.sort_unstable();
    lines
}

#[test]
fn each_small_case_has_nltks_count() {
    for row in read("tests/data/nltk.tsv").lines().skip(1) {
        let [name, extension, rules, sentence, count] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        assert_eq!(parse(extension, rules, "count", sentence).stdout.trim(), count, "{name}");
    }
}

#[test]
fn rules_that_become_one_count_once_in_any_order_and_number() {
    let rivals = ["S[F=?x] -> A[F=?x] B[F=n]", "S[F=?x] -> A[F=n] B[F=?x]", "S[F=n] -> A[F=n] B[F=n]"];
    let others: String = (0..300).map(|number| format!("S[F=v{number}] -> A[F=v{number}] B[F=n] ; ")).collect();
    for first in 0..rivals.len() {
        let turned = [&rivals[first..], &rivals[..first]].concat().join(" ; ");
        let rules = format!("% start S ; {others}{turned} ; A[F=n] -> 'a' ; B[F=n] -> 'b'");
        assert_eq!(parse("fcfg", &rules, "count", "a b").stdout, "1\n");
    }
}

#[test]
fn under_a_cycle_every_tree_without_a_repeat_is_listed() {
    let trees = parse("cfg", "S -> A | B ; A -> B | 'x' ; B -> A | 'x'", "tree", "x").stdout;
    assert_eq!(sorted(&trees), ["(S (A (B x)))", "(S (A x))", "(S (B (A x)))", "(S (B x))"]);
    // `S[]` over `S[F=?y]` repeats nothing, though one edge stands for both.
    assert_eq!(sorted(&parse("fcfg", "S -> S[F=y] ; S[F=?y] -> 'a'", "tree", "a").stdout).len(), 2);
}

#[test]
fn terms_reduce_without_capture() {
    let meaning = |function: &str, argument: &str| {
        let words = format!("F[SEM=<{function}>] -> 'f' ; A[SEM=<{argument}>] -> 'a'");
        let rules = format!("% start S ; S[SEM=<?f(?a)>] -> F[SEM=?f] A[SEM=?a] ; {words}");
        parse("fcfg", &rules, "meaning", "f a")
    };
    let every_dog = meaning(r"\P.all x.(dog(x) -> P(x))", r"\y.exists x.see(y,x)");
    assert_eq!(every_dog.stdout.trim(), "all x.(dog(x) -> exists y.see(x,y))");
    // One letter is a free variable, and keeps its name unless another has it.
    assert_eq!(meaning(r"\x.L(x,m)", "j").stdout.trim(), "L(j,m)");
    assert_eq!(meaning(r"\y x.see(x,y,j)", "pair(x,j)").stdout.trim(), "\\y.see(y,pair(x,j2),j)");
    let endless = meaning(r"\P.P(P)", r"\P.P(P)");
    assert!(endless.status == 2 && endless.stderr.contains("does not reduce within the limit"), "{}", endless.stderr);
}

#[test]
fn a_union_of_equal_sets_is_that_set() {
    let rules = "% start S ; S -> B[F={x, y}] ; B[F={?p + ?q}] -> A[F=?p, G=?q] ; A[F={y, x}, G={x, y}] -> 'a'";
    assert_eq!(parse("fcfg", rules, "count", "a").stdout, "1\n");
}

#[test]
fn doubtful_and_unsupported_grammars_are_named() {
    for (extension, rules, message) in [
        ("cfg", "S -> ''", "warning: no line of words matches this, since no word in it is empty"),
        ("cfg", "S -> 'New York'", "warning: no line of words matches this, since no word in it has a space"),
        ("pcfg", "S -> 'a' [0.5] | 'b' [0.2]", "warning: the probabilities of `S`"),
        ("cfg", "S -> A[F=x]", "ends in `.fcfg`"),
        ("cfg", "S[F=x] -> A", "ends in `.fcfg`"),
        ("fcfg", "S[F->(1)] -> 'a'", "error: the tag `(1)` is never bound"),
        ("fcfg", "S[F={?x + ?x}] -> 'a'", "error: a union of a variable with itself alone"),
        ("fcfg", "S -> ?x", "error: the category of a mother or a daughter must have a fixed name"),
        ("fcfg", "S -> A[F=(?x, y)] ; A -> 'a'", "warning: a daughter of this rule has a variable inside a term"),
        ("fcfg", "S[F=(?x, y)] -> 'a'", "warning: the start symbol has a variable inside a term"),
    ] {
        let told = run(extension, rules, &["parse"], "a").stderr;
        assert!(told.contains(message), "{rules}: {told}");
    }
}

#[test]
fn convert_tells_what_a_rule_file_cannot_say() {
    let told = |rules| run("fcfg", rules, &["convert", "-o", "out"], "").stderr;
    assert!(told("% start S[+F] ; S[+F] -> 'a'").contains("the features of the start symbol are lost"));
    assert!(told("% start S ; S -> A[F=?x] A[F=n] | A[F=n] A[F=?x] ; A -> 'a'").contains("may count two"));
    assert!(!told("% start S ; S -> A[F=m] | A[F=n] ; A -> 'a'").contains("warning"));
}

#[test]
#[ignore = "needs UCP_DATA"]
fn published_grammars_give_the_meanings_of_the_nltk_book() {
    for (grammar, sentence, meaning) in [
        ("sql0", "What cities are located in China", r#"SELECT City FROM city_table WHERE Country="china""#),
        ("simple-sem", "Angus gives a bone to every dog", "all x.(dog(x) -> exists y.(bone(y) & give(angus,y,x)))"),
    ] {
        let ran = ucp(&["parse", "-g", &data(&format!("grammars/{grammar}.fcfg")), "-f", "meaning"], sentence);
        assert_eq!(ran.stdout.trim(), meaning);
    }
}
