//! What an editor knows of named costs, states and sets in place.

use std::path::PathBuf;

use ucp::{Files, Mention, MentionKind, Outline};

const RULES: &str = r#"defcost rare 3 "a rare step" "An example."
defcost common 1
defstate clause for r { vp = phrase "the verb phrase", lem "the lemma before it", late }
defstate phrase { lem "the verb's lemma", tense }
defrule r { cost rare, pay(common), helper, <* case> in { nom acc } }
defrule pay { cost ?1 }
defrule helper { <& vp lem> :=: <& lem>, <* lem> }
"#;

struct Edited {
    outline: Outline,
    file: PathBuf,
}

impl Edited {
    fn with(last_line: &str) -> Edited {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("main.grm");
        std::fs::write(&file, [RULES, last_line].concat()).unwrap();
        Edited { outline: Outline::load(&file, &Files::on_disk()).unwrap(), file }
    }

    /// The name that ends where `text` does.
    fn at(&self, text: &str) -> &Mention {
        self.outline.mention_at(&self.file, RULES.find(text).unwrap() + text.len() - 1).unwrap()
    }

    fn lines(mentions: Vec<&Mention>) -> Vec<usize> {
        mentions.iter().map(|it| RULES[..it.token.start].matches('\n').count() + 1).collect()
    }
}

#[test]
fn a_cost_is_found_after_its_keyword_and_as_an_argument() {
    let edited = Edited::with("");
    let (direct, passed) = (edited.at("{ cost rare"), edited.at("pay(common"));
    assert_eq!([direct.kind, passed.kind], [MentionKind::Cost; 2]);
    assert_eq!(edited.outline.describe(direct).unwrap(), r#"defcost rare 3 "a rare step" "An example.""#);
    assert_eq!(Edited::lines(edited.outline.rename(passed, "usual").unwrap()), [2, 5]);
    assert!(edited.outline.rename(passed, "rare").is_err());
}

#[test]
fn an_attribute_is_explained_by_the_state_that_holds_at_its_place() {
    let edited = Edited::with("");
    let explained = |text| edited.outline.describe(edited.at(text)).unwrap();
    assert_eq!(explained("<& vp lem"), "lem in phrase: the verb's lemma");
    assert_eq!(explained("<& lem"), "lem in clause: the lemma before it");
    assert_eq!(explained("<& vp"), "vp = phrase in clause: the verb phrase");
    assert_eq!(explained("<* lem"), "lem in clause: the lemma before it\nlem in phrase: the verb's lemma");
    assert_eq!(explained("<* case"), "case: acc, nom");
    assert_eq!(Edited::lines(edited.outline.definitions(edited.at("<& vp lem"))), [4]);
    assert_eq!(Edited::lines(edited.outline.definitions(edited.at("vp = phrase"))), [4]);
    assert_eq!(Edited::lines(edited.outline.rename(edited.at("for r"), "start").unwrap()), [3, 5]);
}

#[test]
fn completion_offers_costs_states_and_declared_attributes() {
    let offered = |typed: &str| {
        let edited = Edited::with(typed);
        let found = edited.outline.completions(&edited.file, RULES.len() + typed.len());
        found.into_iter().map(|it| it.text).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(offered("defrule x { cost "), "common rare");
    assert_eq!(offered("defstate s for x { a = "), "clause phrase s");
    assert_eq!(offered("defstate s for "), "helper pay r");
    assert_eq!(offered("defstate s for x { vp = phrase }\ndefrule x { <& "), "vp");
    assert_eq!(offered("defstate s for x { vp = phrase }\ndefrule x { <& vp t"), "lem tense");
    assert_eq!(offered("defrule x { <* case> in { nom "), "acc nom");
    assert!(offered("defrule x { <* case> in { nom }, h").starts_with("helper pay r x advance"));
}

#[test]
fn no_half_typed_declaration_makes_the_outline_panic() {
    for end in 0..=RULES.len() {
        let edited = Edited::with(&RULES[..end]);
        let offset = RULES.len() + end;
        assert!(edited.outline.completions(&edited.file, offset).iter().all(|it| it.replaces.end == offset));
        let name = edited.outline.mention_at(&edited.file, offset).filter(|it| it.definition.is_some());
        assert!(name.is_none_or(|it| edited.outline.describe(it).is_some()), "{}", &RULES[..end]);
    }
}
