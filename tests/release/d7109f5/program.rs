//! A program written against the library of commit d7109f5. It names every public item that was new in that release.

use std::borrow::Cow;
use std::io::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ucp::{
    Algorithm, Analysis, Answer, Case, Chart, ChartFile, Charts, CheckMemory, Checked, CheckedUnit, Checker, Classic,
    ClassicOptions, ClassicParse, Completion, Converted, ConvertedFile, Declarative, Diagnostic, Diff, DiffOptions,
    Encoding, Entry, Error, Fact, Files, Finding, FindingFormat, FolderContents, Format, Grammar, GrammarFile,
    GrammarOptions, Inflection, Input, InputFormat, Language, LanguageOptions, Lexicon, LexiconBuilder, Limits,
    Location, LogEvent, LogFormat, LogOptions, Markup, Mention, MentionKind, NewFile, Outline, OwnedChart, Parser,
    Place, Preference, Printer, ProjectSettings, Purpose, Question, Reader, Reference, Sentence, Severity, Step,
    StoredChart, Strategy, Stretch, Style, Subject, Suite, Totals, Traced, Tracer, TreeNode, Trees, Unit, Units,
    Wanted, Wording, convert,
};

const WRONG: &str = "En bra hus";

fn path(name: &str) -> PathBuf {
    Path::new("tests/release/d7109f5").join(name)
}

fn tiny() -> Language {
    let mut options = LanguageOptions::default();
    options.file = Some(path("given/tiny.toml"));
    options.lexicons = vec![path("written/tiny.lexicon")];
    options.skip_installed_lexicon = true;
    Language::load_with(&options, &Files::on_disk()).unwrap()
}

fn wrong(language: &Language) -> Sentence {
    language.reader().sentence_of_line(WRONG).unwrap()
}

#[test]
fn a_language_is_loaded() -> Result<(), Error> {
    let language = Language::load(path("given/tiny.toml"))?.clone();
    assert_eq!((language.name(), language.code(), language.region()), (Some("Tiny"), Some("sv"), Some("FI")));
    assert_eq!(language.diagnostics()[0].severity(), Severity::Note);
    assert!(language.files().contains(&path("given/tiny.weights")) && format!("{language:?}").contains("Language"));
    assert!(language.installed_lexicon().is_some_and(|file| file.ends_with("tiny.lexicon")));
    assert_eq!(language.analyser(), Some(&*path("given/tiny.automorf.bin")));
    assert!(language.lint(&[]).iter().all(|it| it.severity() == Severity::Warning));
    assert_eq!(Language::swedish()?.name(), Some("Swedish"));

    let mut options = LanguageOptions::default();
    options.grammar = Some(path("given/tiny.grm"));
    options.grammar_options.codes = Some(path("given/tiny.codes"));
    options.tags = Some(path("given/ud.tags"));
    options.add_project_words(&path("written/project/text.md"));
    assert!(options.word_lists.iter().any(|list| list.ends_with("project/.ucp-words")));
    let grammar: Arc<Grammar> = Language::load_with(&options, &Files::default())?.grammar().clone();
    assert!(grammar.files().any(|file: &str| file.ends_with("tiny.codes")) && !grammar.has_feature_labels());
    Ok(())
}

#[test]
fn a_text_is_checked() -> Result<(), Error> {
    let (language, text) = (tiny(), "En **bra** hus.");
    let mut checker = Checker::new(&language);
    let Checked { mut findings, diagnostics, .. } = checker.check_text(text, Markup::Markdown)?;
    assert!(diagnostics.is_empty() && findings.len() == 1);
    let Finding { code, other_codes, message, words, sentence, suggestions, location, characters, vertices, .. } =
        findings[0].clone();
    assert_eq!([code, message, words, sentence], ["gender", "the genders differ", WRONG, "En bra hus."]);
    assert_eq!((other_codes.len(), characters, vertices), (0, 0..10, 0..3));
    assert_eq!((location.line(), location.column(), location.end_line(), location.end_column()), (1, 1, 1, 15));
    assert_eq!((location.range_in(text), location.to_string()), (Some(0..14), format!("{}:1:1", location.file())));
    let edits: Vec<(Location, String)> = findings[0].edits(&suggestions[0]).unwrap();
    assert_eq!((edits[0].0.range_in(text), &*edits[0].1), (Some(0..2), "Ett"));
    assert!(findings[0].to_string().starts_with("error[gender]"));

    let wording: Wording<'_> = language.wording("sv")?;
    wording.translate(&mut findings[0]);
    assert_eq!(findings[0].advice().as_deref(), Some("skriv `Ett bra hus`"));
    assert_eq!((wording.label("or"), Wording::default().label("or")), ("eller", "or"));

    let mut memory = CheckMemory::default();
    assert_eq!(checker.check_again(text, Markup::Markdown, &mut memory, None::<std::time::Instant>)?.findings.len(), 1);
    assert_eq!((memory.parsed(), memory.left()), (1, 0));
    assert_eq!(checker.check_file(path("corpus/prose.text"))?.findings[0].words, WRONG);
    checker.disable("gender")?;
    assert!(checker.check(Input::from_text("a.txt", WRONG))?.findings.is_empty());
    Ok(())
}

#[test]
fn a_checker_is_put_together() -> Result<(), Error> {
    let language = tiny();
    let (reader, tracer) = (language.reader(), Tracer::new(language.parser()).with_totals());
    let checker = Checker::new(&language).with_reader(reader.clone()).with_parser(language.parser());
    let mut checker = checker.with_tracer(tracer).with_all_errors();
    let unit = reader.read(Input::from_text("a.txt", WRONG))?.next().unwrap()?;
    let checked: CheckedUnit = checker.check_unit(unit);
    assert_eq!((checked.number, &*checked.text, checked.findings.len(), checked.diagnostics.len()), (1, WRONG, 1, 0));
    assert_eq!(checker.tracer().totals().unwrap().sentences, 1);
    for (format, start) in [
        (FindingFormat::Text, "error[gender]"),
        (FindingFormat::ColouredText, "\x1b["),
        (FindingFormat::Short, "a.txt:1:1: error[gender]"),
        (FindingFormat::Json, r#"{"format":"ucp-check""#),
    ] {
        let mut out = String::new();
        checked.write(&mut out, format);
        assert!(out.starts_with(start), "{out}");
    }
    Ok(())
}

#[test]
fn preferences_are_kept() -> Result<(), Error> {
    let (folder, language) = (tempfile::tempdir().unwrap(), tiny());
    let finding = Checker::new(&language).check_text(WRONG, Markup::Plain)?.findings.remove(0);
    assert!(ProjectSettings::default().allows(&finding));
    Preference::Word("flurb".to_owned()).keep_in(&folder)?;
    Preference::Disable("spelling".to_owned()).keep_in(&folder)?;
    Preference::Ignore { code: "gender".to_owned(), words: WRONG.to_owned(), sentence: WRONG.to_owned() }
        .keep_in(&folder)?;
    let settings = ProjectSettings::above(folder.path().join("a.txt"))?;
    assert!(!settings.allows(&finding) && settings.warnings(&language).is_empty());
    assert!(settings.file.unwrap().ends_with(".ucp.toml"));
    assert_eq!((settings.language, settings.messages), (None::<PathBuf>, None::<String>));
    Ok(())
}

#[test]
fn input_is_read() -> Result<(), Error> {
    let latin1: Encoding = "latin1".parse()?;
    assert_eq!((latin1.name(), Encoding::default().name()), (Some("windows-1252"), None));
    assert_eq!(Encoding::default().decode(b"tr\xe4d\r\n")?, "träd\n");
    let input = Input::new("a", &b"<p>ett tr\xe4d"[..]).with_encoding(latin1);
    assert_eq!(input.name(), "a");

    let reader: Reader = tiny().reader().with_format(InputFormat::Text).with_markup(Markup::Html).with_all_languages();
    let mut units: Units<'_> = reader.read(input)?;
    let unit: Unit = units.next().unwrap()?.numbered(7);
    assert_eq!((unit.number(), unit.text(), units.warnings().len()), (7, "ett träd", 0));
    assert!(reader.sentence(unit)?.words().eq(reader.sentence_of_words(&["ett", "träd"])?.words()));
    assert!(Sentence::from_words("a b").words().eq(Sentence::from_tokens(&["a", "b"]).words()));
    assert_eq!(tiny().reader().by_lines().read(Input::from_text("a", "Hus. Hus.\nHus."))?.count(), 2);

    let FolderContents { files, diagnostics, .. } = tiny().reader().files_in(path("given"));
    assert!(files.contains(&path("given/text.md")) && diagnostics.iter().all(|it| it.severity() < Severity::Error));
    let markups = [Markup::Markdown, Markup::Html, Markup::Latex, Markup::Docx, Markup::Odt];
    assert_eq!(["a.md", "a.html", "a.tex", "a.docx", "a.odt"].map(Markup::of), markups.map(Some));
    for (format, text, positions) in [
        (InputFormat::Codes, "((AU) (NN))", 2),
        (InputFormat::Conllu, "1\thus\thus\tNOUN\t_\t_\t0\troot\t_\t_\n", 1),
        (InputFormat::Apertium, "^hus/hus<NOUN>$", 1),
        (InputFormat::Words, "a b c", 3),
        (InputFormat::Labels, "a 10\nb 20 21\n", 2),
        (InputFormat::Characters, "hus", 3),
    ] {
        let reader = tiny().reader().with_format(format);
        let unit = reader.read(Input::from_text("a", text))?.next().unwrap()?;
        assert_eq!(reader.sentence(unit)?.words().count(), positions, "{format:?}");
    }
    Ok(())
}

#[test]
fn a_lexicon_is_built_and_asked() -> Result<(), Error> {
    let (language, files) = (tiny(), Files::on_disk());
    let lexicon: &Lexicon = language.lexicon();
    let Analysis { lemma, code, .. } = lexicon.readings("bilar").remove(0);
    assert_eq!((&*lemma, code, lexicon.checks_spelling()), ("bil", "NUP", true));
    assert!(lexicon.inflections("bok").iter().any(|Inflection { form, code, .. }| form == "böcker" && code == "NUP"));

    let (mut builder, most) = (LexiconBuilder::default(), LexiconBuilder::DEFAULT_MAX_ENTRIES);
    builder.add_table(path("given/irregular.tsv"), &files)?;
    assert_eq!((builder.analyses(), builder.spellings(), builder.warnings().len()), (2, 0, 0));
    builder.add_hunspell(&language.find_dictionary(Some(&path("given/tiny.dic")))?, &language, &files, most)?;
    assert!(builder.add_apertium(Path::new("missing.bin"), &language, most).is_err());
    assert!(builder.spellings() > 0 && builder.compile().starts_with(b"\x89ucp-lexicon"));
    Ok(())
}

#[test]
fn a_weighted_chart_is_walked_and_printed() -> Result<(), Error> {
    let language = tiny();
    let mut parser: Parser<'static> = Parser::owning(language.grammar().clone()).without_shortcuts();
    let owned: OwnedChart<'static> = parser.parse_owned(wrong(&language))?;
    let chart: Chart<'_> = owned.chart();
    assert!(chart.has_parse() && std::ptr::eq(chart.grammar(), parser.grammar()));
    assert_eq!(owned.sentence().words().count(), 3);
    let phrase = chart.edge_numbered(chart.parses()[0].number()).unwrap();
    assert_eq!((phrase.label(), phrase.cost(), phrase.meaning()), (Cow::from("np"), 9u32, None));

    let nodes: Vec<TreeNode> = Trees::of(chart).next_in(chart).unwrap()?;
    let TreeNode { edge, label, is_word, role, depth, .. } = nodes[1].clone();
    assert_eq!((&*label, is_word, role.as_deref(), depth), ("ART", false, Some("determiner"), 1));
    assert_eq!(chart.edge_numbered(edge).unwrap().stop(), 1);

    let printer = Printer::new(Format::Xml).with_max_trees(Printer::DEFAULT_MAX_TREES);
    let mut out = printer.heading(chart.grammar());
    printer.write(&mut out, chart);
    printer.write_failure(&mut out, 2, &Diagnostic::error("no luck").into());
    assert!(out.starts_with("<?xml") && out.contains("no luck") && printer.ending().starts_with("</"));
    assert_eq!(Printer::new(Format::Tree).with_distinct_trees().remark(chart), None);
    Ok(())
}

#[test]
fn a_declarative_grammar_is_run_and_converted() -> Result<(), Error> {
    let (pairs, files) = (path("given/pairs.cfg"), Files::on_disk().with_encoding(Encoding::default()));
    for (strategy, purpose) in [
        (Strategy::BottomUp, Purpose::Chart),
        (Strategy::BottomUp, Purpose::Trees),
        (Strategy::TopDown, Purpose::Count),
    ] {
        let mut options = GrammarOptions::default();
        (options.strategy, options.start) = (strategy, Some("S".to_owned()));
        let (grammar, sentence) = (Grammar::load_with(&pairs, &options, &files)?, Sentence::from_words("a a a a"));
        assert_eq!(Parser::new(&grammar).with_purpose(purpose).parse(&sentence)?.count().to_u64(), Some(5));
    }
    let (grammar, sentence) = (Grammar::load(path("given/meanings.fcfg"))?, Sentence::from_words("Kim runs"));
    assert_eq!(Parser::new(&grammar).parse(&sentence)?.display(Format::Meaning).to_string(), "run(kim)\n\n");

    let converted: Converted = convert(&pairs, &GrammarOptions::default(), &files)?;
    let ConvertedFile { name, text, .. } = &converted.files[0];
    assert!(name == "pairs.grm" && text.contains("defrule") && converted.warnings.is_empty());
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(converted.write_to(&folder)?.len(), converted.files.len());
    Ok(())
}

#[test]
fn the_classic_algorithms_are_run() -> Result<(), Error> {
    let grammar = Declarative::load(path("given/pairs.cfg"))?;
    assert!(grammar.warnings().is_empty());
    let mut options = ClassicOptions::default();
    (options.max_trees, options.node_suppression, options.limits) = (1, false, Limits::default());
    for algorithm in [Algorithm::Earley, Algorithm::KilburyEarley, Algorithm::LeftCorner, Algorithm::Cky] {
        (options.algorithm, options.wanted) = (algorithm, Wanted::Count);
        assert_eq!(Classic::new(&grammar, options)?.parse("a a a")?.count.to_u64(), Some(2));
    }
    options.algorithm = Algorithm::Cocke;
    assert!(Classic::new(&grammar, options).is_err_and(|error| error.message().contains(".vspg")));
    let files = Files::from_reader(|_| Ok(b"S -> A A [1.0]\nA -> 'a' [1.0]".to_vec()));
    let grammar = Declarative::load_with("two.pcfg", Some("S"), &files)?;
    for algorithm in [Algorithm::HeadCorner, Algorithm::TopDown, Algorithm::ShiftReduce, Algorithm::LeftCornerStack] {
        (options.algorithm, options.wanted) = (algorithm, Wanted::Tree);
        let classic = Classic::new(&grammar, options)?;
        let unit = classic.reader().read(Input::from_text("a", "a a"))?.next().unwrap()?;
        let ClassicParse { trees, cost, remark, .. } = classic.parse_unit(unit)?;
        assert_eq!((trees, cost, remark), (vec!["(S (A a) (A a))".to_owned()], None::<f64>, None::<String>));
    }
    (options.algorithm, options.wanted) = (Algorithm::Earley, Wanted::Items);
    assert!(Classic::new(&grammar, options)?.parse("a a")?.items.contains("S"));
    (options.algorithm, options.wanted) = (Algorithm::Cky, Wanted::Best);
    assert_eq!(Classic::new(&grammar, options)?.parse("a a")?.trees.len(), 1);
    Ok(())
}

#[test]
fn a_parse_is_traced() -> Result<(), Error> {
    let (language, folder, mut log) = (tiny(), tempfile::tempdir().unwrap(), Vec::new());
    let mut options = LogOptions::default();
    options.events = vec![LogEvent::Grammar, LogEvent::Trace, LogEvent::Filter, LogEvent::Chart, LogEvent::Chartfs];
    options.events.extend([LogEvent::Agenda, LogEvent::Endchart, LogEvent::Startchart, LogEvent::Charttable]);
    options.events.extend([LogEvent::Act, LogEvent::Pass, LogEvent::All, "trace".parse()?]);
    (options.rules, options.span, options.sentences) = (vec!["rest".to_owned()], Some(0..3u32), vec![1..=1u64]);
    options.format = LogFormat::Text;
    let mut tracer = Tracer::new(language.parser()).with_profile().with_totals().with_tasks();
    tracer.start_log(&mut log, &options)?;
    let (traced, mut xml): (Traced<'_>, String) = (tracer.parse(wrong(&language)), String::new());
    traced.write_xml(&mut xml);
    assert!(traced.result()?.has_parse() && !traced.met_limit() && xml.contains("<task"));
    assert!(tracer.latest().unwrap().chart().has_parse() && tracer.profile().unwrap().contains("rest"));
    tracer.check_log()?;
    assert!(tracer.log_warnings().is_empty());
    tracer.finish_log()?;

    let mut sum = Totals::default();
    sum += tracer.totals().unwrap();
    let Totals { sentences, passive_edges, active_edges, tasks, filtered_pairs, unifications, copies, .. } = sum;
    assert_eq!((sentences, filtered_pairs), (1u64, 0));
    assert!([passive_edges, active_edges, tasks, unifications, copies].iter().all(|&count| count > 0), "{sum}");

    options.format = LogFormat::Jsonl;
    tracer.start_log_file(NewFile::create(folder.path().join("log"), &[])?, &options)?;
    tracer.parse(wrong(&language));
    tracer.finish_log()?;
    drop(tracer);
    assert!(String::from_utf8(log).unwrap().contains("cost 8"));
    assert!(std::fs::read(folder.path().join("log")).unwrap().starts_with(b"{"));
    Ok(())
}

#[test]
fn why_is_asked() -> Result<(), Error> {
    let language = tiny();
    let (parser, sentence) = (language.parser(), wrong(&language));
    let question = Question::default();
    assert_eq!((&question.subject, &question.stretch), (&Subject::Parse, &Stretch::Sentence));
    let built: Answer = parser.why(&sentence, &question)?;
    assert_eq!((built.sentence, built.exists, built.vertices.clone(), &*built.words), (1, true, 0..3, WRONG));
    assert!(built.notes[0].contains("gender") && built.to_json().starts_with(r#"{"format":"ucp-why""#));
    let Step { depth, label, vertices, words, origin, .. } = built.derivation[1].clone();
    assert_eq!((depth, &*label, vertices, &*words), (1, "ART", 0..1, "En"));
    assert!(built.to_string().contains(&origin.text) && origin.to_string().contains("`AU`"));
    let place: Place = origin.place.unwrap();
    assert_eq!((place.to_string(), place.line), (format!("{}:2", place.file), 2));

    assert!(Stretch::Words("En bra".to_owned()).is_in(&sentence));
    let missing = parser.why(&sentence, &Question::category("np").over(Stretch::Vertices(0..2)))?;
    assert_eq!((missing.exists, missing.subject), (false, Subject::Category("np".to_owned())));
    let entry: &Entry = missing.entries.iter().find(|entry| entry.outcome == "fails").unwrap();
    assert_eq!((entry.kind, entry.rule.as_deref(), &*entry.words), ("operation", Some("agree"), "hus"));
    assert_eq!((entry.place.as_ref().unwrap().line, entry.vertices.clone(), entry.count), (15, 2..3, 2));
    assert!(entry.to_string().contains(&entry.text) && entry.hint.is_none());
    assert!(!entry.is_enough && entry.missing.is_empty());
    assert!(entry.facts.iter().any(|Fact { text, .. }| text.contains("'utr")));
    assert_eq!(parser.why(&sentence, &Question::error("gender"))?.subject, Subject::Error("gender".to_owned()));
    Ok(())
}

#[test]
fn charts_are_compared_and_drawn() -> Result<(), Error> {
    let language = tiny();
    let mut input = Input::open(path("written/parse.chart"))?;
    assert!(ChartFile::recognises(&mut input)?);
    let stored: Option<StoredChart> = ChartFile::new(input)?.next_chart()?;
    let fresh = StoredChart::of(language.parser().parse(&wrong(&language))?)?;
    let mut options = DiffOptions::default();
    (options.passive_only, options.ignore, options.vertex_offset) = (true, vec!["lem".to_owned()], 0i32);
    options.counts = false;
    let mut diff = Diff::new(options.clone(), Style::Plain);
    assert_eq!(diff.compare(stored.as_ref(), Some(&fresh)), "");
    diff.check_counts()?;
    assert!(diff.is_equal() && diff.summary().contains("equal"));
    let empty = StoredChart::default();
    assert!(Diff::new(options.clone(), Style::Coloured).compare(Some(&fresh), Some(&empty)).contains("\x1b[31m- "));
    assert!(Diff::new(options.clone(), Style::Json).compare(Some(&fresh), None).starts_with(r#"{"format":"ucp-diff""#));

    let reader = language.reader();
    let parsed = Charts::parse(Input::from_text("a", WRONG), &reader, language.parser())?.only(&[1..=1]);
    let mut parsed = parsed.with_why(language.parser(), |unit: &Unit| format!("why {}", unit.number()));
    let mut read = Charts::read(Input::open(path("written/parse.xml"))?)?;
    assert!(parsed.page(Some(&mut read), &options)?.contains("<html") && parsed.diagnostics().is_empty());
    assert!(Charts::of(wrong(&language), language.parser()).page(None, &options)?.contains("<html"));
    Ok(())
}

#[test]
fn a_corpus_is_run() -> Result<(), Error> {
    let (suite, files): (Suite, _) = (Suite::find(path("corpus"))?.remove(0), Files::on_disk());
    let language = Language::load_with(&suite.language_options(&LanguageOptions::default(), &files)?, &files)?;
    let mut case: Case = suite.cases[1].clone();
    assert_eq!((&case.input, &case.reference), (&suite.folder.join("prose.text"), &path("corpus/prose.errors")));
    let result: String = case.result_of(language.parser().parse(&wrong(&language))?, &language);
    let mut reference = Reference::open(&case, Encoding::default(), Style::Plain)?;
    reference.compare(&result)?;
    assert_eq!((reference.first_question(), reference.finish()?), (None::<(u64, Question)>, None::<String>));

    let folder = tempfile::tempdir().unwrap();
    case.reference = folder.path().join("new.errors");
    let mut reference = Reference::open_for_update(&case, Encoding::default(), Style::Plain)?;
    reference.compare(&result)?;
    reference.finish()?;
    assert!(std::fs::read_to_string(&case.reference).unwrap().contains(WRONG));
    let mut reference = Reference::open(&case, Encoding::default(), Style::Plain)?;
    reference.compare_failure(&Diagnostic::error("no luck").into())?;
    assert!(reference.finish()?.is_some());
    Ok(())
}

#[test]
fn a_grammar_is_outlined_and_laid_out() -> Result<(), Error> {
    let file = path("given/tiny.grm");
    let outline = Outline::load(&file, &Files::on_disk())?;
    let text: &str = outline.text(&file).unwrap();
    let call: &Mention = outline.mention_at(&file, text.find("agree,").unwrap()).unwrap();
    let Mention { file: own, token, bytes, kind, name, definition, .. } = call.clone();
    assert_eq!((&*own, &text[token], &text[bytes], &*name), (&*file, "agree", "agree", "agree"));
    assert_eq!((kind, definition), (MentionKind::Rule, None::<Range<usize>>));
    assert_eq!((outline.files().count(), outline.definitions(call).len(), outline.references(call).len()), (2, 1, 2));
    assert_eq!(outline.rename(call, "share")?.len(), 2);
    assert!(outline.describe(call).unwrap().contains("defrule agree"));
    let offered = outline.completions(&file, call.bytes.end);
    assert!(offered.iter().any(|Completion { text, kind, replaces, .. }| {
        (&**text, *kind, replaces) == ("agree", MentionKind::Rule, &call.bytes)
    }));
    let has = |kind| outline.mentions_in(&file).any(|mention| mention.kind == kind);
    assert!([MentionKind::Set, MentionKind::Attribute, MentionKind::Atom, MentionKind::Keyword].into_iter().all(has));
    assert!([MentionKind::Operator, MentionKind::Number, MentionKind::Text, MentionKind::Comment].into_iter().all(has));
    assert!(
        ![MentionKind::Property, MentionKind::Code, MentionKind::File, MentionKind::Parameter].into_iter().any(has)
    );

    assert_eq!(["a.grm", "a.codes"].map(GrammarFile::of), [Some(GrammarFile::Rules), Some(GrammarFile::Codes)]);
    assert_eq!(GrammarFile::Rules.format("a.grm", "defrule a{store}")?, "defrule a { store }\n");
    let latin1 = GrammarFile::Rules.format_bytes("a.grm", b"defrule \xe5{store}\r\n", Encoding::default())?;
    assert_eq!(latin1, b"defrule \xe5 { store }\r\n");
    Ok(())
}

#[test]
fn faults_are_told_and_files_are_written() -> Result<(), Error> {
    let lints: Vec<Diagnostic> = Grammar::from_strings("defrule unused { store }", "")?.lint(&["lem"]);
    assert_eq!((lints[0].severity(), lints[0].location().map(Location::line)), (Severity::Warning, Some(1)));
    let own = Diagnostic::io("read", "a", &std::io::Error::other("no luck")).hint("try again");
    assert_eq!((own.hints(), own.notes().len()), (&["try again".to_owned()][..], 0));
    let error = Error::from(own.clone());
    assert_eq!((error.message(), error.coloured()), ("cannot read a: no luck", own.coloured()));

    let folder = tempfile::tempdir().unwrap();
    let target = folder.path().join("new");
    let mut file = NewFile::create(&target, &[path("given/tiny.grm")])?;
    file.write_bytes("a")?;
    file.write_all(b"b").unwrap();
    file.finish()?;
    assert_eq!(std::fs::read(target).unwrap(), b"ab");
    Ok(())
}

#[test]
fn threads_share_a_language_and_its_results() {
    fn shared<T: Send + Sync + Clone + std::fmt::Debug + 'static>(value: T) -> T {
        value
    }
    let mut checker = Checker::new(&shared(tiny()));
    let checked = std::thread::spawn(move || checker.check_text(WRONG, Markup::Plain).unwrap()).join().unwrap();
    assert_eq!(shared(checked).findings.len(), 1);
}
