//! The real Swedish dictionary, as lexicon and for spelling.

mod common;

use common::ucp_in;

#[test]
#[ignore = "needs the package hunspell-sv"]
fn the_swedish_dictionary_gives_readings_and_corrections() {
    let folder = tempfile::tempdir().unwrap();
    let imported = ucp_in(folder.path(), &["lexicon", "import", "--from", "hunspell", "-o", "sv.lexicon"], "");
    assert!(imported.status == 0 && !imported.stderr.contains("warning"), "{}", imported.stderr);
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
