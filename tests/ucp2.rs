//! UCP2's syntax, and morphology in the chart.

use crate::common::{NEWSPAPER, read, ucp};
use ucp::{Grammar, Parser, Sentence};

#[test]
fn the_newspaper_grammar_gives_one_chart_in_either_syntax() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    assert_eq!(ucp(&["convert", "rules/newspaper.ucp2", "-o", &path("")], "").status, 0);
    let chart = |grammar: &str| ucp(&["parse", "-f", "chart", "-g", grammar, NEWSPAPER[4]], "").stdout;
    let direct = chart("rules/newspaper.ucp2");
    // The converted file has another layout, so its listing has other line numbers.
    std::fs::write(path("converted"), chart(&path("newspaper.grm"))).unwrap();
    assert_eq!(ucp(&["diff", &path("converted"), "-"], &direct).status, 0);
    std::fs::write(path("original"), chart("rules/newspaper.grm")).unwrap();
    assert_eq!((ucp(&["diff", &path("original"), "-"], &direct).status, direct.lines().count()), (0, 157));
}

#[test]
fn every_action_that_ucp2_printed_is_read() {
    let folder = tempfile::tempdir().unwrap();
    let listing = read("tests/data/printed-ucp2.chart");
    let actions = listing.lines().filter_map(|line| Some(line.split_once("LR-Action:")?.1));
    // The thesis cuts some of them short.
    let whole: Vec<&str> =
        actions.filter(|it| it.ends_with(';') && it.matches('(').count() == it.matches(')').count()).collect();
    assert!(whole.len() > 50);
    let rules: String =
        whole.iter().enumerate().map(|(n, body)| format!("(define sve.gram-entry R{n} #u {body})\n")).collect();
    std::fs::write(folder.path().join("g"), rules).unwrap();
    let error = Grammar::from_files(folder.path().join("g"), "codes/top-down.codes").unwrap_err();
    error.diagnostics().iter().for_each(|it| assert!(it.message().starts_with("no rule is named"), "{it}"));
}

/// Each word edge over the whole of `text`, as its values.
fn readings(text: &str) -> Vec<String> {
    let grammar = Grammar::from_strings("load \"rules/morphology.grm\"", "").unwrap();
    let (sentence, mut parser) = (Sentence::from_characters(text), Parser::new(&grammar));
    let parses = parser.parse(&sentence).unwrap().parses();
    let wanted =
        parses.iter().map(|edge| edge.features()).filter(|it| it.get("phr.cat").is_some() == text.contains(' '));
    let show = |value: ucp::Value<'_>| {
        let parts =
            value.get("parts").into_iter().flat_map(|parts| parts.attributes()).filter_map(|(_, part)| part.get("lem"));
        let own = ["lem", "gender", "numb", "form", "case", "vform"].into_iter().filter_map(|name| value.get(name));
        parts.chain(own).filter_map(|value| value.atom()).collect::<Vec<_>>().join(" ")
    };
    let mut shown: Vec<String> = wanted.map(show).collect();
    shown.sort();
    shown
}

#[test]
fn words_get_every_reading() {
    for (word, expected) in [
        ("flickorna", &["flicka utr plur def basic"][..]),
        ("bilars", &["bil utr plur indef gen"]),
        ("bilder", &["bild utr plur indef basic"]),
        ("skor", &["sko utr plur indef basic"]),
        ("äpplena", &["äpple neutr plur def basic"]),
        ("hus", &["hus neutr plur indef basic", "hus neutr sing indef basic"]),
        ("nytt", &["ny neutr sing indef"]),
        ("köpte", &["köpa past"]),
        ("rullar", &["rulla pres", "rulle utr plur indef basic"]),
        ("skolbilen", &["skola bil utr sing def basic"]),
        ("stadshuset", &["stad hus neutr sing def basic"]),
        ("fotbollslaget", &["fot boll lag neutr sing def basic"]),
        ("bildrulle", &["bil drulle utr sing indef basic", "bild rulle utr sing indef basic"]),
    ] {
        assert_eq!(readings(word), expected);
    }
}

#[test]
fn wrong_endings_and_links_get_none() {
    for word in [
        "bilor",
        "flickar",
        "huser",
        "huss",
        "nyt",
        "köpade",
        "stadhuset",
        "bilshuset",
        "fotbollaget",
        "bilarx",
        "bilstor",
    ] {
        assert_eq!(readings(word), [""; 0], "{word}");
    }
}

#[test]
fn noun_phrases_agree() {
    assert_eq!(readings("det stora gröna stadshuset"), ["neutr sing def"]);
    assert_eq!(readings("en ny skolbil"), ["utr sing indef"]);
    assert_eq!(readings("stora äpplen"), ["neutr plur indef"]);
    for phrase in ["ett stor hus", "en stort bil", "den stora bil", "de stora bilen", "stora bilen"] {
        assert_eq!(readings(phrase), [""; 0], "{phrase}");
    }
}

#[test]
fn the_size_of_a_dictionary_adds_no_task() {
    let tasks = |entries: usize| {
        let rules: String = (0..entries).map(|n| format!("defentry d \"w{n}x\" {{ store('w{n}) }}\n")).collect();
        let grammar = Grammar::from_strings(&(rules + "defrule start.rule { d }"), "").unwrap();
        let (sentence, mut parser) = (Sentence::from_characters("w77x"), Parser::new(&grammar));
        let chart = parser.parse(&sentence).unwrap();
        assert_eq!(chart.parses()[0].features().atom().unwrap(), "w77");
        chart.tasks()
    };
    assert_eq!(tasks(100), tasks(100_000));
}
