//! A program written against the library of commit b42e276. It names every public item of that release.

use std::borrow::Cow;
use std::panic::{RefUnwindSafe, UnwindSafe};

use ucp::{
    AgendaOrder, Chart, CodeStrings, Count, Diagnostic, Edge, Error, Event, Format, Grammar, GrammarError, Limits,
    Parser, Sentence, Value,
};

const WRONG: &str = "(#(en AU) #(träd NN))";

fn grammar() -> Grammar {
    Grammar::from_files("tests/release/given/np.grm", "tests/release/given/np.codes").unwrap()
}

#[test]
fn a_chart_is_walked() -> Result<(), Error> {
    let grammar = grammar();
    let warnings: &[Diagnostic] = grammar.warnings();
    assert!(warnings.is_empty());
    let sentence = Sentence::from_codes(WRONG)?;
    assert_eq!(sentence.words().collect::<Vec<&str>>(), ["en", "träd"]);
    let mut parser: Parser<'_> = Parser::new(&grammar).with_agenda(AgendaOrder::Queue);
    let chart: Chart<'_> = parser.parse(&sentence)?;
    assert_eq!((chart.edges().len(), chart.last_vertex(), chart.tasks()), (6, 2, 3));
    let count: Count = chart.count();
    assert_eq!((count.to_u64(), count.is_infinite(), count.to_string().as_str()), (Some(2), false, "2"));

    let phrase: Edge<'_> = chart.parses()[0];
    assert_eq!(chart.report()[0].number(), phrase.number());
    assert_eq!((phrase.start(), phrase.stop(), phrase.is_active(), phrase.creator()), (0, 2, false, 1));
    let (active, passive): (Edge<'_>, Edge<'_>) = phrase.built_from()[0];
    assert_eq!((active.rule(), passive.rule()), (Some(Cow::from("np")), None));
    assert!(phrase.to_string().starts_with("1--3 Nmbr: 5 Creator: 1 Features: (* = (gender = 'utr"));

    let features: Value<'_> = phrase.features();
    let names: Vec<Cow<'_, str>> = features.attributes().map(|(name, _)| name).collect();
    assert_eq!(names, ["gender", "phr.cat", "head", "err"]);
    assert_eq!(features.get("head").and_then(Value::atom).as_deref(), Some("träd"));
    assert!(features.is_identical(phrase.features()) && !features.is_nil());

    let GrammarError { code, message, start, stop, .. } = chart.errors().remove(0);
    assert_eq!((&*code, message.as_deref(), start, stop), ("gender", Some("the article has the wrong gender"), 0, 2));
    assert_eq!(chart.all_errors(), chart.errors());
    Ok(())
}

#[test]
fn every_format_is_displayed() -> Result<(), Error> {
    let (grammar, sentence) = (grammar(), Sentence::from_codes(WRONG)?);
    let mut parser = Parser::new(&grammar);
    let chart = parser.parse(&sentence)?;
    for (format, start) in [
        (Format::default(), "Sentence 1: en träd\n1 full parse"),
        (Format::Report, "Sentence 1: en träd\n1 full parse"),
        (Format::Chart, "1--1 Nmbr: 0 Creator: 0"),
        (Format::Table, "Sentence 1: en träd"),
        (Format::Tree, "(np (ART en) (NOUN träd))"),
        (Format::Count, "2\n"),
        (Format::Json, r#"{"format":"ucp-chart","version":1,"sentence":1,"#),
        (Format::Xml, "<?xml"),
    ] {
        assert!(chart.display(format).to_string().starts_with(start), "{format:?}");
    }
    Ok(())
}

#[test]
fn a_parse_is_watched() -> Result<(), Error> {
    let (grammar, sentence) = (grammar(), Sentence::from_codes(WRONG)?);
    let mut seen = Vec::new();
    Parser::new(&grammar).watch(&sentence, |event| match event {
        Event::Edge { edge, is_new, .. } => seen.push(format!("edge {} {is_new}", edge.number())),
        Event::Filter { active, passive, passed, .. } => {
            seen.push(format!("filter {} {} {passed}", active.number(), passive.number()));
        }
        Event::TaskStarted { number, creator, active, passive, rule, .. } => {
            seen.push(format!("task {number} {creator} {} {} {rule}", active.number(), passive.number()));
        }
        Event::Operation { rule, file, line, depth, text, outcome, reason, .. } => {
            seen.push(format!("{rule} {file}:{line} {depth} {text} {outcome} {reason:?}"));
        }
        Event::TaskEnded { outcome, .. } => seen.push(outcome.to_owned()),
        _ => {}
    })?;
    let clash = r#"Some("<& gender> is 'utr, but <* gender> is 'neutr")"#;
    let operation = format!("np tests/release/given/np.grm:6 0 <& gender> :=: <* gender> fails {clash}");
    for expected in ["edge 5 false", "filter 0 1 true", "task 0 0 0 1 np", &operation, "advanced"] {
        assert!(seen.iter().any(|event| event == expected), "{expected} is not among {seen:#?}");
    }
    Ok(())
}

#[test]
fn faults_are_data() -> Result<(), Box<dyn std::error::Error>> {
    let error: Error = Grammar::from_strings("defrule np { tial }", "").unwrap_err();
    let first: &Diagnostic = &error.diagnostics()[0];
    assert_eq!((first.message(), first.position()), ("no rule is named `tial`", Some(("<rules>", 1, 14))));
    assert_eq!(first.to_string(), error.to_string());

    let mut limits = Limits::default();
    (limits.steps, limits.depth, limits.edges, limits.memory_mb) = (1000u64, 5u32, 100u32, 1u32);
    let endless = Grammar::from_strings("defrule start.rule { start.rule }", "")?;
    let mut parser = Parser::new(&endless).with_limits(limits).with_agenda(AgendaOrder::Stack);
    let stopped = parser.parse(&Sentence::from_characters("a")).map(drop).unwrap_err();
    assert!(stopped.to_string().contains("depth limit of 5"));

    let sentences: Vec<Result<Sentence, Error>> = CodeStrings::new("f", "((AU))\n((AU)\n((NU))".as_bytes()).collect();
    assert!(matches!(sentences[..], [Ok(_), Err(_), Ok(_)]));
    Ok(())
}

#[test]
fn threads_share_a_grammar_and_its_results() {
    fn shared<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + std::fmt::Debug>(value: T) -> T {
        value
    }
    fn sent<T: Send>(value: T) -> T {
        value
    }
    let (grammar, sentence) = (shared(grammar()), shared(Sentence::from_codes(WRONG).unwrap()).clone());
    let error = shared(Sentence::from_codes("(").unwrap_err()).clone();
    assert_eq!(shared(error.diagnostics()[0].clone()).message(), error.diagnostics()[0].message());
    let mut parser = sent(Parser::new(&grammar));
    let count = std::thread::scope(|scope| scope.spawn(|| parser.parse(&sentence).unwrap().count()).join().unwrap());
    assert_eq!(shared(count).to_u64(), Some(2));
}
