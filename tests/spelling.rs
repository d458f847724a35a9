//! The real Swedish dictionary, as lexicon and for spelling.

use crate::common::ucp_in;
use ucp::{CheckMemory, Checker, Files, Language, LanguageOptions, Markup};

#[test]
#[ignore = "needs the package hunspell-sv"]
fn the_swedish_dictionary_gives_readings_and_corrections() {
    let folder = tempfile::tempdir().unwrap();
    let imported = ucp_in(folder.path(), &["lexicon", "import", "--from", "hunspell", "-o", "sv.lexicon"], "");
    let warnings: Vec<&str> = imported.stderr.lines().filter(|line| line.starts_with("warning")).collect();
    assert!(imported.status == 0 && warnings.len() == 1 && warnings[0].ends_with("not followed"), "{warnings:?}");
    let first_suggestions = |text: &str| -> Vec<String> {
        let ran = ucp_in(folder.path(), &["check", "--lexicon", "sv.lexicon", "--lines", "-f", "json"], text);
        let result: serde_json::Value = serde_json::from_str(&ran.stdout).unwrap();
        let errors = result["errors"].as_array().unwrap();
        errors.iter().map(|error| error["suggestions"][0].as_str().unwrap_or("").to_owned()).collect()
    };
    for right in [
        "Vi har ett tydligt fokus.",
        "Där är en stor öken.",
        "Hon älskar sitt yrkesliv.",
        "Jag har tre påpekanden.",
        "Vi har en frysbox.",
        "Rabin talade om fig 3.",
        "Jag har läst The Lord of the Rings.",
        "Vi såg Gone with the Wind i går.",
    ] {
        assert_eq!(first_suggestions(right), [""; 0], "{right}");
    }
    for (wrong, meant) in [
        ("Vi har ett frysbox.", "en frysbox"),
        ("Han springde hem.", "sprang"),
        ("Hon har skrivat ett brev.", "skrivit"),
        ("Jag har två boker.", "böcker"),
        ("Där står tre männer.", "män"),
        ("Hon fick ett nytt arbetstilfälle.", "arbetstillfälle"),
        // The two letters meet at a joint, and the dictionary does not let `hustru` begin a compound.
        ("Vi har ett kolumnamn.", "kolumnnamn"),
        ("Han fick ett hustrutilägg.", "hustrutillägg"),
        ("Det är en ny stasjon.", "station"),
        // `stort` is further from `stot` than `stod` is, but fits the sentence.
        ("Hon har ett stot hus.", "stort"),
    ] {
        assert_eq!(first_suggestions(wrong), [meant], "{wrong}");
    }
    assert_eq!(first_suggestions("Vi har en stoor hus."), ["ett stort hus", "stor"]);
}

#[test]
#[ignore = "needs the package hunspell-sv"]
fn an_editor_gets_the_same_findings_from_two_threads() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(ucp_in(folder.path(), &["lexicon", "import", "--from", "hunspell", "-o", "sv.lexicon"], "").status, 0);
    let mut options = LanguageOptions::default();
    // A model's search leaves a second thread too little to do.
    (options.lexicons, options.skip_model) = (vec![folder.path().join("sv.lexicon")], true);
    let mut checker = Checker::new(&Language::load_with(&options, &Files::on_disk()).unwrap());
    // Each is long enough for two threads. The first has a lookalike, and the third has corrections to try.
    let text = "Vi tror att det inta är så svårt att hitta ett hus i en liten stad, om man har tid och vill bo där.\n\n\
        Hon sa att de hade köpt ett stor hus i en liten stad och att de ville bo där med sina tre barn.\n\n\
        Hon sa att de hade köpt ett stot hus i en liten stad och att de ville bo där med sina två barn.\n\n\
        Hon har ett hus och han har en bil och vi har en båt och de har en hund och jag har en katt.";
    let checked = checker.check_again(text, Markup::Plain, &mut CheckMemory::default(), None).unwrap();
    let codes: Vec<&str> = checked.findings.iter().map(|finding| finding.code.as_str()).collect();
    assert_eq!(codes, ["word-confusion", "np-gender", "spelling"]);
    assert_eq!(checked.findings[2].suggestions[0], "stort");
    assert_eq!(checked.findings, checker.check_text(text, Markup::Plain).unwrap().findings);
}
