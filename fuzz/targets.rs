//! What is fuzzed, through the library's public interface.

use std::io::ErrorKind;
use std::sync::LazyLock;

use ucp::{
    Algorithm, ChartFile, Checker, Classic, ClassicOptions, Declarative, Diff, DiffOptions, Error, Files,
    FindingFormat, Format, Grammar, GrammarOptions, Input, InputFormat, Language, LanguageOptions, Limits, Markup,
    Parser, Reader, Sentence, Strategy, Style,
};

const RULES: &[u8] = b"defrule r { store }";
const CODES: &[u8] = b":X a b\nA x nil !r\nB y x !r\n";
const FORMATS: [InputFormat; 5] =
    [InputFormat::Codes, InputFormat::Text, InputFormat::Conllu, InputFormat::Apertium, InputFormat::Labels];

static SWEDISH: LazyLock<Language> = LazyLock::new(|| {
    let mut options = LanguageOptions::default();
    options.skip_installed_lexicon = true;
    Language::load_with(&options, &Files::on_disk()).unwrap()
});

fn limits() -> Limits {
    let mut limits = Limits::default();
    (limits.steps, limits.depth, limits.edges, limits.memory_mb) = (20_000, 50, 200, 16);
    limits
}

/// A small grammar, and the file `name`, which may replace a part of it.
fn files<'a>(name: &'a str, bytes: &'a [u8]) -> Files<'a> {
    Files::from_reader(move |path| {
        let all = [(name, bytes), ("f.grm", RULES), ("f.codes", CODES)];
        let found = all.into_iter().find(|(own, _)| path.as_os_str() == *own);
        found.map(|(_, bytes)| bytes.to_vec()).ok_or(ErrorKind::NotFound.into())
    })
}

/// The first byte chooses the reader. A fault must be an error that can be shown, never a panic.
pub fn run(bytes: &[u8]) {
    let Some((&kind, bytes)) = bytes.split_first() else { return };
    let document = |markup| input(SWEDISH.reader().with_markup(markup), bytes);
    let result = match kind {
        b'r' | b'u' => engine(&files("f.grm", bytes)),
        b'c' => engine(&files("f.codes", bytes)),
        b'0'..=b'4' => input(SWEDISH.reader().with_format(FORMATS[usize::from(kind - b'0')]), bytes),
        b'5'..=b'8' => declarative(["f.pcfg", "f.fcfg", "f.gr", "f.vspg"][usize::from(kind - b'5')], bytes),
        b'g' => input(SWEDISH.reader(), bytes),
        b'G' => input(SWEDISH.reader().by_lines(), bytes),
        b'm' => document(Markup::Markdown),
        b'h' => document(Markup::Html),
        b'x' => document(Markup::Latex),
        b'w' => document(Markup::Docx),
        b'o' => document(Markup::Odt),
        b'l' => language(bytes, |options| options.lexicons.push("f".into())),
        b't' => language(bytes, |options| options.tags = Some("f".into())),
        b'L' => language(bytes, |options| options.file = Some("f".into())),
        b'd' => charts(bytes),
        _ => Ok(()),
    };
    drop(result.map_err(|error| error.to_string()));
}

/// Shortcuts must change nothing, unless a limit is met.
fn engine(files: &Files<'_>) -> Result<(), Error> {
    let grammar = Grammar::load_with("f.grm", &GrammarOptions::default(), files)?;
    grammar.lint(&[]);
    for sentence in [Sentence::from_codes("((A) (B A) #(w B))")?, Sentence::from_characters("ab a")] {
        let [plain, quick] = [Parser::new(&grammar).without_shortcuts(), Parser::new(&grammar)].map(|parser| {
            let mut parser = parser.with_limits(limits());
            let chart = parser.parse(&sentence).map_err(|error| error.to_string()).ok()?;
            Some([Format::Chart, Format::Report, Format::Json].map(|format| chart.display(format).to_string()))
        });
        assert!(plain.is_none() || quick.is_none() || plain == quick);
    }
    Ok(())
}

fn input(reader: Reader, bytes: &[u8]) -> Result<(), Error> {
    let mut checker = Checker::new(&SWEDISH).with_parser(SWEDISH.parser().with_limits(limits())).with_all_errors();
    let units = reader.read(Input::new("f", bytes))?;
    let mut shown: String = units.warnings().iter().map(ToString::to_string).collect();
    for unit in units {
        let checked = checker.check_unit(unit?);
        checked.write(&mut shown, FindingFormat::Text);
        shown.extend(checked.diagnostics.iter().map(ToString::to_string));
    }
    Ok(())
}

fn language(bytes: &[u8], name_file: impl Fn(&mut LanguageOptions)) -> Result<(), Error> {
    let mut options = LanguageOptions::default();
    options.grammar = Some("f.grm".into());
    name_file(&mut options);
    let language = Language::load_with(&options, &files("f", bytes))?;
    language.lexicon().readings("Bilhusens");
    Checker::new(&language).check_text("Z. B. am 3. Mai: bil-\nhusens.” Öl", Markup::Plain).map(drop)
}

/// Whatever can be read must translate into rules that load.
fn declarative(name: &str, bytes: &[u8]) -> Result<(), Error> {
    let files = files(name, bytes);
    let grammar = Declarative::load_with(name, None, &files)?;
    for strategy in [Strategy::BottomUp, Strategy::TopDown] {
        let mut options = GrammarOptions::default();
        options.strategy = strategy;
        Grammar::load_with(name, &options, &files).unwrap();
    }
    for algorithm in [Algorithm::Earley, Algorithm::LeftCorner, Algorithm::Cky, Algorithm::HeadCorner] {
        let mut options = ClassicOptions::default();
        (options.algorithm, options.limits) = (algorithm, limits());
        Classic::new(&grammar, options)?.parse("a b a")?;
    }
    Ok(())
}

fn charts(bytes: &[u8]) -> Result<(), Error> {
    let mut file = ChartFile::new(Input::new("f", bytes))?;
    let mut diff = Diff::new(DiffOptions::default(), Style::Plain);
    while let Some(chart) = file.next_chart()? {
        assert_eq!(diff.compare(Some(&chart), Some(&chart)), "");
    }
    Ok(())
}
