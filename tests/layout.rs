//! `ucp fmt`: seeded properties of the layout, and what it does to files.

use std::fs;

use crate::common::random_grammar::{CODES, config, rules, sentence};
use crate::common::{ucp, ucp_in};
use proptest::prelude::*;
use ucp::{Encoding, Format, Grammar, GrammarFile, Limits, Parser, Sentence};

const MORE_INSTRUCTIONS: &str = r#"deferror e "a # in a string" goal s phrasewords on
    defproperties a "x" "y;" { p = 'å\ , q = 3 } defentry d "ab" { if <* a> then if <* b> then store else (((failure))) }"#;

/// Puts random white space and numbered comments wherever the text has a space.
fn scrambled(text: &str, choices: &[u8]) -> String {
    let text = text.replace('(', "( ").replace(')', " )").replace(", ", " , ").replace("a # in a string", "a#b");
    let mut choices = choices.iter().cycle().enumerate();
    let gap = |(number, choice): (usize, &u8)| match choice {
        0 => format!(" # comment {number}.\n"),
        1 => format!("\n\n\t; comment {number}.  \n"),
        2 => format!("\n#comment {number}.\n\n\n"),
        3 => "\n\n".to_owned(),
        4 => "\t\n  ".to_owned(),
        _ => " ".to_owned(),
    };
    let word = |word: &str| {
        if word.ends_with('\\') { format!("{word} ") } else { word.to_owned() + &gap(choices.next().unwrap()) }
    };
    text.split(' ').map(word).collect()
}

fn comments(text: &str) -> Vec<&str> {
    text.split("comment ").skip(1).map(|rest| rest.split('.').next().unwrap()).collect()
}

/// Without the line numbers of active edges.
fn chart(rules: &str, codes: &str, sentence: &str) -> Result<String, String> {
    let (grammar, sentence) = (Grammar::from_strings(rules, codes).unwrap(), Sentence::from_codes(sentence).unwrap());
    let mut limits = Limits::default();
    (limits.steps, limits.edges) = (20_000, 300);
    let mut parser = Parser::new(&grammar).with_limits(limits);
    parser
        .parse(&sentence)
        .map(|it| without_lines(&it.display(Format::Json).to_string()))
        .map_err(|it| it.message().to_owned())
}

fn without_lines(json: &str) -> String {
    json.split(r#""line":"#).map(|part| part.trim_start_matches(|it: char| it.is_ascii_digit())).collect()
}

fn formatted(text: &str) -> String {
    GrammarFile::Rules.format("test.grm", text).unwrap()
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn rules_keep_their_comments_and_their_chart_and_then_stay_as_they_are(
        rules in rules(),
        sentence in sentence(),
        choices in prop::collection::vec(0..40u8, 1..300),
    ) {
        let before = scrambled(&(rules + MORE_INSTRUCTIONS), &choices);
        let after = formatted(&before);
        prop_assert_eq!(comments(&after), comments(&before));
        prop_assert_eq!(chart(&after, CODES, &sentence), chart(&before, CODES, &sentence));
        prop_assert_eq!(formatted(&after), after);
    }

    #[test]
    fn the_layout_does_not_depend_on_the_old_one(rules in rules(), choices in prop::collection::vec(4..9u8, 1..50)) {
        prop_assert_eq!(formatted(&scrambled(&rules.replace('\n', " "), &choices)), formatted(&rules));
    }

    #[test]
    fn tables_keep_their_comments_and_their_chart(
        rules in rules(),
        sentence in sentence(),
        gaps in prop::collection::vec(prop::sample::select(&[" ", "\t", "     "][..]), 1..9),
        ends in prop::collection::vec(prop::sample::select(&["\n", " # comment 1.\n", "\n\n\n # comment 2. \n"][..]), 1..9),
    ) {
        let (mut gaps, mut ends) = (gaps.iter().cycle(), ends.iter().cycle());
        let table = format!("{CODES}D +\n + !\n x\\  !r0\nE + y !\n nil !r1\n").replace("\\ ", "\\_");
        let spread = |it: char| match it {
            ' ' => (*gaps.next().unwrap()).to_owned(),
            '\n' => (*ends.next().unwrap()).to_owned(),
            _ => it.to_string(),
        };
        let before = table.chars().map(spread).collect::<String>().replace("\\_", "\\ ");
        let after = GrammarFile::Codes.format("test.codes", &before).unwrap();
        prop_assert_eq!(comments(&after), comments(&before));
        prop_assert_eq!(chart(&rules, &after, &sentence), chart(&rules, &before, &sentence));
        prop_assert_eq!(GrammarFile::Codes.format("test.codes", &after).unwrap(), after);
    }

    #[test]
    fn the_encoding_and_the_line_ends_stay(rules in rules(), line_end in prop::sample::select(&["\n", "\r\n", "\r"][..]), encoding in 0..6) {
        let stored = |text: &str| -> Vec<u8> {
            let text = text.replace('\n', line_end);
            match encoding {
                0 => text.into(),
                1 => format!("\u{feff}{text}").into(),
                2 => text.chars().map(|it| it as u8).collect(),
                3 => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
                4 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                _ => text.replace('å', "a\u{30a}").into(),
            }
        };
        let text = format!("# Två.\n{rules}{MORE_INSTRUCTIONS}\n");
        let after = GrammarFile::Rules.format_bytes("test.grm", &stored(&text), Encoding::default()).unwrap();
        prop_assert_eq!(after, stored(&formatted(&text)));
    }

    #[test]
    fn a_file_with_a_syntax_error_is_refused(rules in rules(), place: prop::sample::Index) {
        let brackets: Vec<usize> = rules.match_indices(['(', ')', '{', '}', '<', '>']).map(|(at, _)| at).collect();
        let mut broken = rules.clone();
        broken.remove(*place.get(&brackets));
        prop_assert!(GrammarFile::Rules.format("test.grm", &broken).is_err());
    }
}

#[test]
fn a_faulty_file_is_left_alone_and_stops_no_other() {
    let folder = tempfile::tempdir().unwrap();
    let files: [(&str, &[u8]); 5] = [
        ("a.grm", b"defrule  a{ store, }"),
        ("b.codes", b":A  x\nA 1 2 3 !"),
        ("c.grm", b"# \xc3\xa5\n# \xe5\ndefrule  c{store}"),
        ("d.codes", b":A;x\nA;1;!"),
        ("z.grm", b"defrule  z{store}"),
    ];
    files.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
    let checked = ucp_in(folder.path(), &["fmt", "--check", "z.grm"], "");
    assert_eq!((checked.status, checked.stdout.as_str()), (1, "z.grm\n"));
    let ran = ucp_in(folder.path(), &["fmt", "."], "");
    assert!(ran.status == 2 && files.iter().all(|(name, _)| ran.stderr.contains(name)), "{}", ran.stderr);
    files[..4].iter().for_each(|(name, bytes)| assert_eq!(&fs::read(folder.path().join(name)).unwrap(), bytes));
    assert_eq!(fs::read_to_string(folder.path().join("z.grm")).unwrap(), "defrule z { store }\n");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), files.len());
}

/// A reader that has the old file open still sees all of it, so it was replaced and not written over.
#[cfg(unix)]
#[test]
fn a_file_is_replaced_whole_and_keeps_its_link_and_its_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file.grm"), folder.path().join("link.grm"));
    fs::write(&file, "defrule  a{store}").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&file, &link).unwrap();
    let old = fs::File::open(&file).unwrap();
    assert_eq!(ucp_in(folder.path(), &["fmt", "link.grm"], "").status, 0);
    assert_eq!(std::io::read_to_string(old).unwrap(), "defrule  a{store}");
    assert_eq!(fs::read_to_string(&file).unwrap(), "defrule a { store }\n");
    assert!(link.is_symlink() && fs::metadata(&file).unwrap().permissions().mode() & 0o777 == 0o640);
}

#[test]
fn the_deepest_rules_are_laid_out() {
    let nested = "(store / ".repeat(990) + "store" + &")".repeat(990);
    let chained = "if <* a> then store else ".repeat(990) + "store";
    let ran = ucp(&["fmt"], &format!("defrule a {{ {nested} }} defrule b {{ {chained} }}"));
    assert_eq!((ran.status, ran.stdout.matches("store").count()), (0, 2 * 991), "{}", ran.stderr);
}

#[test]
fn our_own_grammars_and_converted_ones_are_formatted() {
    let folder = tempfile::tempdir().unwrap();
    let converted = folder.path().to_str().unwrap();
    assert_eq!(ucp(&["convert", "rules/papa.cfg", "-o", converted], "").status, 0);
    assert_eq!(ucp(&["convert", "rules/newspaper.ucp2", "-o", converted], "").status, 0);
    let ran = ucp(&["fmt", "--check", "rules", "codes", converted], "");
    assert_eq!((ran.status, ran.stdout + &ran.stderr), (0, String::new()));
}

#[test]
fn a_long_cost_goes_on_in_the_next_line_and_each_explained_attribute_has_its_own() {
    let messy = r#"defcost   a 1"short"
  "One."
defcost b 2 "a comment that is so long that it leaves no room on its line for the example" "Two words."
defstate s for r{x=t/s"first",y # Why.
"second"}
defstate t{ p,q }
defproperties lem "x"{k={a   b}}
defrule r{<* lem>in{a b},f({c},{ }),cost a}
defrule f{?1}
"#;
    let tidy = r#"defcost a 1 "short" "One."
defcost b 2 "a comment that is so long that it leaves no room on its line for the example"
  "Two words."

defstate s for r {
  x = t / s "first",
  y  # Why.
      "second"
}

defstate t { p, q }
defproperties lem "x" { k = { a b } }
defrule r { <* lem> in { a b }, f({ c }, { }), cost a }
defrule f { ?1 }
"#;
    for text in [messy, tidy] {
        assert_eq!(GrammarFile::Rules.format("", text).unwrap(), tidy);
    }
}
