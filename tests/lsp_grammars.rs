//! `ucp lsp` in rule files and code tables.

use crate::common::editor::{Editor, span};
use serde_json::{Value, json};

const MAIN: &str = "load \"parts/agree.grm\"
# Builds a phrase.
defrule np word.cat { <* word.cat> = 'ART, agree(gender), go_on(np_rest) }
defrule np_rest { <* lem> in nouns, agree(gender), <& phr.cat> :=: 'np, store }
defset nouns { 😀 bil }
";
const PART: &str = "defrule agree { <& ?1> :=: <* ?1> }\ndefrule go_on { advance(?1) }\n";
const TABLE: &str = ":ART gender\nAU utr !np  # en\nAN neutr !np\n:NOUN gender\nNN +\n  utr !\n  nil !\n";
const FILES: [(&str, &str); 3] = [("rules/np.grm", MAIN), ("rules/parts/agree.grm", PART), ("codes/np.codes", TABLE)];
const NONE: [&str; 0] = [];

fn editor() -> Editor {
    let mut editor = Editor::start(&FILES, &[]);
    FILES.iter().for_each(|(name, text)| assert_eq!(editor.open(name, text), NONE));
    editor
}

fn renamed(editor: &mut Editor, file: &str, at: (u32, u32), name: &str) -> Result<Vec<String>, String> {
    let changes = editor.ask("rename", file, at, json!({"newName": name}))?["changes"].clone();
    let edits = changes.as_object().unwrap().iter().flat_map(|(uri, edits)| {
        edits
            .as_array()
            .unwrap()
            .iter()
            .inspect(|it| assert_eq!(it["newText"], name))
            .map(move |it| json!({"uri": uri, "range": it["range"]}))
    });
    Ok(editor.places(&edits.collect()))
}

#[test]
fn errors_and_lints_follow_unsaved_edits_across_files() {
    let mut editor = editor();
    assert_eq!(editor.change("rules/parts/agree.grm", 1, (8, 13), "proceed"), NONE);
    assert_eq!(editor.diagnostics("rules/np.grm"), ["2:58-63 no rule is named `go_on`"]);
    editor.change("rules/parts/agree.grm", 1, (8, 15), "go_on");
    assert_eq!(editor.diagnostics("rules/np.grm"), NONE);
    assert_eq!(editor.change("rules/np.grm", 2, (38, 41), "ARt"), ["2:22-41 unset-atom"]);
    assert_eq!(editor.change("codes/np.codes", 2, (10, 12), "pn"), ["2:10-12 no rule is named `pn`"]);
    assert_eq!(editor.quit(), 0);
}

#[test]
fn names_are_found_through_loads_arguments_and_half_typed_rules() {
    let mut editor = editor();
    assert_eq!(editor.change("rules/np.grm", 2, (72, 74), ", <* ").len(), 1);
    let mut find = |method, file, at| {
        let found = editor.ask(method, file, at, json!({})).unwrap();
        editor.places(&found)
    };
    assert_eq!(find("definition", "rules/np.grm", (2, 45)), ["agree.grm 0:8-13"]);
    assert_eq!(find("definition", "rules/np.grm", (2, 66)), ["np.grm 3:8-15"]);
    assert_eq!(find("definition", "rules/np.grm", (3, 31)), ["np.grm 4:7-12"]);
    assert_eq!(find("definition", "rules/np.grm", (0, 9)), ["agree.grm 0:0-0"]);
    assert_eq!(find("definition", "rules/np.grm", (2, 51)), ["np.codes 0:5-11", "np.codes 3:6-12"]);
    // The atom `'np` is not the rule.
    assert_eq!(find("references", "codes/np.codes", (1, 8)), ["np.grm 2:8-10", "np.codes 1:8-10", "np.codes 2:10-12"]);
    assert_eq!(find("references", "rules/np.grm", (4, 19)), ["np.grm 4:18-21"]);
}

#[test]
fn a_rename_reaches_every_grammar_or_is_refused() {
    let mut editor = editor();
    editor.save(
        "rules/other.grm",
        "load \"parts/agree.grm\"\ndefrule vp { agree(x), process(<* y>), <& z> :=: 'vp, both(a) }
defrule both { <& ?1> :=: ?1 }",
    );
    let everywhere = ["np.grm 2:43-48", "np.grm 3:36-41", "other.grm 1:13-18", "agree.grm 0:8-13"];
    assert_eq!(renamed(&mut editor, "rules/np.grm", (2, 45), "share").unwrap(), everywhere);
    assert_eq!(renamed(&mut editor, "rules/np.grm", (3, 9), "tail").unwrap(), ["np.grm 2:64-71", "np.grm 3:8-15"]);
    assert_eq!(renamed(&mut editor, "codes/np.codes", (0, 6), "genus").unwrap().len(), 4);
    let text = std::fs::read_to_string(editor.folder.join("rules/other.grm")).unwrap();
    editor.open("rules/other.grm", &text);
    for (file, at, name, cause) in [
        ("rules/np.grm", (2, 45), "np_rest", "already has"),
        ("rules/np.grm", (2, 45), "store", "keyword"),
        ("rules/np.grm", (2, 12), "kind", "gives `word.cat` a meaning"),
        ("rules/np.grm", (4, 19), "cykel", "the lexicon or the input"),
        ("codes/np.codes", (1, 0), "EN", "lexicons"),
        ("rules/other.grm", (1, 9), "verbs", "both an atom and a definition"),
        ("rules/other.grm", (1, 59), "b", "two kinds"),
    ] {
        let refusal = renamed(&mut editor, file, at, name).unwrap_err();
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn hovers_tell_of_rules_codes_and_attributes() {
    let mut editor = editor();
    let mut hover = |file, at| {
        editor.ask("hover", file, at, json!({})).unwrap()["contents"]["value"].as_str().unwrap().replace("```", "")
    };
    assert_eq!(hover("codes/np.codes", (1, 9)), "\ndefrule np word.cat\n\nBuilds a phrase.\n");
    assert_eq!(hover("codes/np.codes", (1, 0)), "\n(word.cat = 'ART, gender = 'utr) starts np\n\nen\n");
    assert_eq!(
        hover("codes/np.codes", (4, 0)),
        "\n(word.cat = 'NOUN, gender = 'utr)\n(word.cat = 'NOUN, gender = nil)\n"
    );
    assert_eq!(hover("rules/np.grm", (2, 51)), "\ngender: neutr, utr\n");
}

#[test]
fn completion_offers_what_the_place_takes() {
    let mut editor = editor();
    let mut offered = |file, typed: &str| {
        let (line, end) = (if file == "rules/np.grm" { 5 } else { 7 }, typed.len() as u32);
        editor.change(file, line, (0, 99), typed);
        let items = editor.ask("completion", file, (line, end), json!({})).unwrap();
        items
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["textEdit"]["newText"].as_str().unwrap())
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(offered("rules/np.grm", "defrule x { <* gen"), "gender lem phr.cat word.cat");
    assert_eq!(offered("rules/np.grm", "defrule x { <* gender> = '"), "'neutr 'utr");
    assert_eq!(offered("rules/np.grm", "defrule x { <* word.cat> = 'N"), "'ART 'NOUN");
    assert_eq!(offered("rules/np.grm", "defrule x { <* lem> in "), "nouns");
    assert_eq!(offered("rules/np.grm", "defrule x { advance(n"), "agree go_on np np_rest x");
    assert!(offered("rules/np.grm", "defrule x { store, ag").starts_with("agree go_on np np_rest x advance store"));
    assert_eq!(offered("rules/np.grm", "# ag"), "");
    assert_eq!(offered("codes/np.codes", "NU "), "neutr utr nil");
    assert_eq!(offered("codes/np.codes", "NU utr !n"), "agree go_on np np_rest");
}

#[test]
fn symbols_tokens_and_formatting() {
    let mut editor = editor();
    let mut ask = |method| editor.ask(method, "rules/np.grm", (0, 0), json!({})).unwrap();
    let names = |symbols: Value| symbols.as_array().unwrap().iter().map(|it| it["name"].clone()).collect::<Vec<_>>();
    assert_eq!(names(ask("documentSymbol")), ["np", "np_rest", "nouns"]);
    // `defset nouns { 😀 bil }`: a keyword, a set that is defined, and two atoms, of which the first is two units long.
    let data = ask("semanticTokens/full")["data"].as_array().unwrap().clone();
    assert_eq!(data[data.len() - 20..], [1, 0, 6, 7, 0, 0, 7, 5, 1, 1, 0, 8, 2, 3, 0, 0, 3, 3, 3, 0]);
    let edit = &ask("formatting")[0];
    assert_eq!((span(&edit["range"]), &edit["range"]["end"]["line"]), ("0:0-0".to_owned(), &json!(5)));
    assert_eq!(edit["newText"], ucp::GrammarFile::Rules.format("", MAIN).unwrap());
    assert_eq!(names(editor.request("workspace/symbol", json!({"query": "GO_"}))), ["go_on"]);
}

#[test]
fn no_place_in_our_grammars_makes_the_outline_panic() {
    let outline = ucp::Outline::load("rules/german/german.toml", &ucp::Files::on_disk()).unwrap();
    assert_eq!(outline.files().count(), 2);
    for file in outline.files() {
        for offset in 0..=outline.text(file).unwrap().len() {
            assert!(outline.completions(file, offset).iter().all(|it| it.replaces.end == offset));
            let name = outline.mention_at(file, offset);
            let is_rule = |it: &&ucp::Mention| it.kind == ucp::MentionKind::Rule;
            assert!(
                name.filter(is_rule)
                    .is_none_or(|it| outline.definitions(it).len() == 1 && outline.describe(it).is_some())
            );
        }
    }
}
