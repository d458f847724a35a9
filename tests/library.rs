//! The library as a program sees it: what the commands do, without the commands.

use std::io::ErrorKind;

use ucp::{
    Checker, Encoding, Files, Format, Grammar, GrammarOptions, Input, Language, LanguageOptions, LogEvent, LogFormat,
    LogOptions, Markup, Parser, Sentence, Severity, Tracer,
};

fn in_memory(files: &'static [(&str, &[u8])]) -> Files<'static> {
    Files::from_reader(|path| {
        let found = files.iter().find(|(name, _)| path.to_str() == Some(name));
        found.map(|(_, bytes)| bytes.to_vec()).ok_or(ErrorKind::NotFound.into())
    })
}

fn swedish() -> Language {
    let mut options = LanguageOptions::default();
    options.skip_installed_lexicon = true;
    Language::load_with(&options, &Files::on_disk()).unwrap()
}

fn count(grammar: &Grammar, sentence: &Sentence) -> Option<u64> {
    Parser::new(grammar).parse(sentence).unwrap().count().to_u64()
}

#[test]
fn every_kind_of_grammar_loads_through_a_reader() {
    let files = in_memory(&[
        ("rules/a.grm", br#"load "../shared/b.grm""#),
        ("shared/b.grm", b"defrule word { <* word.cat>, store('w) }"),
        ("codes/a.codes", b":W\nW !word"),
        ("old.lisp", b"(define sve.gram-entry WORD #u <* WORD.CAT> = 'W, <& PHR.CAT> :=: 'P, STORE;)"),
        ("old.codes", b":W\nW !word"),
        ("g.fcfg", b"S[n=?n] -> N[n=?n]\nN[n=sg] -> 'hus'"),
    ]);
    let load = |path| Grammar::load_with(path, &GrammarOptions::default(), &files).unwrap();
    let word = Sentence::from_codes("((W))").unwrap();
    assert_eq!((count(&load("rules/a.grm"), &word), count(&load("old.lisp"), &word)), (Some(2), Some(2)));
    let (features, sentence) = (load("g.fcfg"), Sentence::from_words("hus"));
    let trees = Parser::new(&features).parse(&sentence).unwrap().display(Format::Tree).to_string();
    assert_eq!(trees, "(S[n=sg] (N[n=sg] hus))\n\n");
}

#[test]
fn a_cycle_of_loads_is_found_without_a_disk() {
    let files = in_memory(&[("a/a.grm", br#"load "../a/./a.grm""#), ("a/a.codes", b"")]);
    let error = Grammar::load_with("a/a.grm", &GrammarOptions::default(), &files).unwrap_err();
    assert_eq!(error.message(), "these files load each other in a cycle");
}

#[test]
fn a_diagnostic_has_its_range_in_the_stored_text() {
    let rules = "defrule tail { store }\r\ndefrule ra\u{30a} { tial }";
    let error = Grammar::from_strings(rules, "").unwrap_err();
    let diagnostic = &error.diagnostics()[0];
    let place = diagnostic.location().unwrap();
    assert_eq!((place.line(), place.column(), place.end_line(), place.end_column()), (2, 15, 2, 19));
    assert_eq!(&rules[place.range_in(rules).unwrap()], "tial");
    assert_eq!(
        (diagnostic.severity(), diagnostic.hints()),
        (Severity::Error, &["did you mean `tail`?".to_owned()][..])
    );
}

#[test]
fn two_encodings_are_used_side_by_side() {
    let mut checker = Checker::new(&swedish());
    for (name, bytes) in [("macintosh", &b"ett b\x8ct"[..]), ("latin1", b"ett b\xe5t"), ("utf-8", "ett båt".as_bytes())]
    {
        let input = Input::new("f", bytes).with_encoding(name.parse::<Encoding>().unwrap());
        assert_eq!(checker.check(input).unwrap().findings[0].words, "ett båt", "{name}");
    }
}

#[test]
fn a_checker_outlives_its_language_and_moves_to_a_thread() {
    let mut checker = Checker::new(&swedish());
    checker.disable("np-gender").unwrap();
    let thread = std::thread::spawn(move || checker.check_text("Hon har köpte en ny hus.", Markup::Plain));
    let findings = thread.join().unwrap().unwrap().findings;
    let found: Vec<_> =
        findings.iter().map(|it| (it.code.as_str(), it.characters.clone(), &*it.suggestions[0])).collect();
    assert_eq!(found, [("verb-ha", 8..13, "köpt")]);
}

#[test]
fn one_bad_sentence_stops_no_other() {
    let stream =
        "^ett/en<det>$ ^bil/bil<n><ut><sg><ind>$\0^trasig/trasig<adj> ^x/x<n>$\0^en/en<det>$ ^hus/hus<n><nt><sg><ind>$";
    let checked = Checker::new(&swedish()).check(Input::from_text("stream", stream)).unwrap();
    assert_eq!(checked.findings.iter().map(|it| it.words.as_str()).collect::<Vec<_>>(), ["ett bil", "en hus"]);
    assert_eq!(checked.diagnostics.iter().map(|it| it.message()).collect::<Vec<_>>(), ["this unit has no closing `$`"]);
}

#[test]
fn a_log_that_cannot_be_written_stays_failed() {
    let (language, mut room) = (swedish(), [0; 100]);
    let mut options = LogOptions::default();
    options.events = vec![LogEvent::All];
    options.format = LogFormat::Jsonl;
    let mut tracer = Tracer::new(Parser::new(language.grammar())).with_totals();
    tracer.start_log(&mut room[..], &options).unwrap();
    assert!(tracer.parse(Sentence::from_codes("((PUSN) (VP))").unwrap()).result().is_ok());
    assert!(
        tracer.check_log().is_err() && tracer.finish_log().unwrap_err().message().starts_with("cannot write the log")
    );
    assert_eq!(tracer.totals().unwrap().sentences, 1);
}

#[test]
fn a_table_that_is_nearly_swedish_says_what_it_lacks() {
    let with_code = |code: &'static str| {
        let files = Files::from_reader(move |path| Ok(std::fs::read_to_string(path)?.replace("\nXI ", code).into()));
        let mut options = LanguageOptions::default();
        options.grammar = Some("rules/swedish.grm".into());
        options.skip_installed_lexicon = true;
        Language::load_with(&options, &files).unwrap()
    };
    let (same, renamed) = (with_code("\nXI "), with_code("\nXJ "));
    assert_eq!((same.name(), same.diagnostics().len()), (Some("Swedish"), 0));
    assert_eq!(renamed.name(), None);
    assert_eq!(renamed.diagnostics()[0].message(), "the code table is nearly that of Swedish, but lacks `XI`");
}
