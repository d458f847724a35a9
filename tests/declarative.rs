//! Declarative grammars against the papers' tables and public grammars with known answers.

use crate::common::{Ran, data, read, ucp};

fn classic(grammar: &str, algorithm: &str, format: &str, input: &str) -> Ran {
    ucp(&["classic", "-g", grammar, "--algorithm", algorithm, "--format", format], input)
}

#[test]
fn kilburys_lists_and_the_slides_columns_match() {
    for (algorithm, list) in [("kilbury-earley", "kilbury-earley"), ("left-corner", "kilbury-left-corner")] {
        let ran = classic("rules/kilbury.cfg", algorithm, "items", "det n v adv");
        assert_eq!(ran.stdout, read(&format!("tests/data/textbook/{list}.items")));
    }
    let papa = "Papa ate the caviar with a spoon";
    assert_eq!(
        classic("rules/papa.cfg", "earley", "items", papa).stdout,
        read("tests/data/textbook/papa-earley.columns")
    );
    assert_eq!(classic("rules/papa.cfg", "earley", "count", papa).stdout, "2\n");
}

/// The sentence, its counters, and its rows and parses without node suppression.
const RUSSIAN: [(u32, [u32; 4], usize, &str); 2] =
    [(1, [506, 443, 275, 155], 286, "19\n"), (2, [939, 965, 581, 404], 2838, "176\n")];

#[test]
fn the_russian_parsing_lists_match_row_for_row() {
    for (number, [pairs, tested, left, full], rows, parses) in RUSSIAN {
        let words = read(&format!("tests/data/russian/sentence{number}.words"));
        let counters = format!("pairs {pairs}\nrules tested {tested}\nleft matches {left}\nfull matches {full}\n");
        let printed = read(&format!("tests/data/russian/sentence{number}.list"));
        assert_eq!(classic("rules/russian.vspg", "cocke", "items", &words).stdout, printed + &counters);
        let unsuppressed = |format| {
            ucp(&["classic", "-g", "rules/russian.vspg", "-a", "cocke", "--no-suppression", "-f", format], &words)
                .stdout
        };
        assert_eq!((unsuppressed("items").lines().count() - 4, unsuppressed("count").as_str()), (rows, parses));
    }
}

#[test]
fn the_translated_russian_grammar_finds_the_same_spans_and_labels() {
    for (number, _, _, parses) in RUSSIAN {
        let words = read(&format!("tests/data/russian/sentence{number}.words"));
        let mut printed: Vec<[u64; 3]> = Vec::new();
        for row in read(&format!("tests/data/russian/sentence{number}.list")).lines() {
            let cells: Vec<u64> = row.split('\t').map(|cell| cell.parse().unwrap()).collect();
            let stop = if cells[4] == 0 { cells[1] } else { printed[cells[4] as usize - 1][1] };
            printed.push([cells[1] - 1, stop, cells[2]]);
        }
        let chart: serde_json::Value =
            serde_json::from_str(&ucp(&["parse", "-g", "rules/russian.vspg", "-f", "json"], &words).stdout).unwrap();
        let found =
            chart["edges"].as_array().unwrap().iter().filter(|edge| edge["active"] == false).filter_map(|edge| {
                let label = ["phr.cat", "v1", "v2"]
                    .iter()
                    .try_fold(0, |label, name| Some(label * 10 + edge["features"][name].as_u64()?))?;
                Some([edge["start"].as_u64()?, edge["stop"].as_u64()?, label])
            });
        assert_eq!(found.collect::<std::collections::BTreeSet<_>>(), printed.into_iter().collect());
        assert_eq!(chart["count"], parses.trim());
    }
}

fn greatest_depth(rules: &str, algorithm: &str, words: &str) -> usize {
    let folder = tempfile::tempdir().unwrap();
    let grammar = folder.path().join("g.cfg");
    std::fs::write(&grammar, rules).unwrap();
    let trace = classic(grammar.to_str().unwrap(), algorithm, "items", words).stdout;
    assert!(trace.contains("  parse\n"), "{trace}");
    trace.lines().find_map(|line| line.strip_prefix("greatest stack depth ")).unwrap().parse().unwrap()
}

#[test]
fn stack_depth_follows_the_known_pattern() {
    // Top-down cannot take left recursion, so each level of embedding has a category of its own.
    let grows = |algorithm: &str, daughters: &str| {
        let depth = |levels: usize| {
            let rules: String =
                (0..levels).map(|n| format!("S{n} -> {}\n", daughters.replace('S', &format!("S{}", n + 1)))).collect();
            let (before, after) = daughters.split_once('S').unwrap();
            let words = format!("{} c {}", before.repeat(levels), after.repeat(levels)).replace('\'', "");
            greatest_depth(&format!("{rules}S{levels} -> 'c'"), algorithm, &words)
        };
        depth(8) > depth(4)
    };
    let pattern = |algorithm| ["S 'b'", "'a' S", "'a' S 'b'"].map(|daughters| grows(algorithm, daughters));
    assert_eq!(pattern("top-down"), [true, false, true]);
    assert_eq!(pattern("shift-reduce"), [false, true, true]);
    assert_eq!(pattern("left-corner-stack"), [false, false, true]);
}

#[test]
fn a_hundred_words_of_binary_branching_are_counted_exactly() {
    let folder = tempfile::tempdir().unwrap();
    let grammar = folder.path().join("g.cfg");
    std::fs::write(&grammar, "S -> S S | 'a'").unwrap();
    let (grammar, words) = (grammar.to_str().unwrap(), "a ".repeat(100));
    let catalan_99 = "227508830794229349661819540395688853956041682601541047340\n";
    for command in ["parse", "classic -a earley", "classic -a left-corner", "classic -a cky", "classic -a head-corner"]
    {
        let run = |flags: &[&str]| {
            ucp(&[&command.split(' ').collect::<Vec<_>>()[..], &["-g", grammar], flags].concat(), &words).stdout
        };
        assert_eq!(run(&["-f", "count"]), catalan_99);
        assert_eq!(run(&["-f", "tree", "--max-trees", "3"]).trim().lines().count(), 3);
    }
}

/// The sentences of a `_sentences.txt`, and their counts.
fn known_counts(name: &str) -> (String, Vec<String>) {
    let text =
        String::from_utf8_lossy(&std::fs::read(data(&format!("grammars/{name}_sentences.txt"))).unwrap()).into_owned();
    let lines = text.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(':'));
    lines.map(|(count, words)| (format!("{words}\n"), count.trim().to_owned())).unzip()
}

#[test]
#[ignore = "needs UCP_DATA"]
fn atis_and_commandtalk_give_every_count() {
    for (name, sentences) in [("atis", 98), ("commandtalk", 162)] {
        let (grammar, (words, counts)) = (data(&format!("grammars/{name}.cfg")), known_counts(name));
        assert_eq!(counts.len(), sentences);
        for command in
            ["parse", "parse --strategy top-down", "classic -a earley", "classic -a left-corner", "classic -a cky"]
        {
            let ran =
                ucp(&[&command.split(' ').collect::<Vec<_>>()[..], &["-g", &grammar, "-f", "count"]].concat(), &words);
            assert_eq!(ran.stdout.lines().collect::<Vec<_>>(), counts, "{name}: {command}");
        }
    }
}

#[test]
#[ignore = "needs UCP_DATA"]
fn alvey_gives_every_count() {
    let (words, mut counts) = known_counts("alvey");
    // NLTK and a second parser agree on these, against the file.
    for (sentence, count) in [(213, "375"), (225, "360"), (229, "62")] {
        counts[sentence - 1] = count.to_owned();
    }
    let ran = ucp(&["parse", "-g", &data("grammars/alvey.fcfg"), "-f", "count"], &words);
    assert_eq!(ran.stdout.lines().collect::<Vec<_>>(), counts);
}

#[test]
#[ignore = "needs UCP_DATA"]
fn wallstreet_gives_its_best_weights() {
    let text = |name: &str| std::fs::read_to_string(data(&format!("grammars/wallstreet.{name}"))).unwrap();
    let ran = classic(&data("grammars/wallstreet.gr"), "cky", "best", &text("sen"));
    assert_eq!(ran.stdout.lines().count(), 9);
    for (line, bits) in ran.stdout.lines().zip(text("bits").lines()) {
        let (weight, tree) = line.split_once('\t').unwrap();
        assert!(
            (weight.parse::<f64>().unwrap() - bits.parse::<f64>().unwrap()).abs() < 1e-5
                && tree.starts_with("(ROOT (S"),
            "{line}"
        );
    }
}

#[test]
fn an_instance_of_a_rule_counts_only_where_it_adds_something() {
    let folder = tempfile::tempdir().unwrap();
    let grammar = folder.path().join("g.fcfg");
    let rules = "NP[NUM=?n] -> N[NUM=?n] | D N[NUM=?n]\nNP[NUM=pl] -> N[NUM=pl] | D N[NUM=pl]\n";
    std::fs::write(&grammar, format!("{rules}N[NUM=pl] -> 'dogs'\nN -> 'sheep'\nD -> 'the'")).unwrap();
    let ran = ucp(&["parse", "-g", grammar.to_str().unwrap(), "-f", "count"], "dogs\nthe dogs\nsheep\nthe sheep");
    assert_eq!(ran.stdout, "1\n1\n2\n2\n");
}
