//! What is fuzzed. This is a module of the library under `cargo fuzz`, since most readers are private.

use std::path::Path;
use std::sync::LazyLock;

use crate::cfg::classic::{Algorithm, Classic, Wanted};
use crate::cfg::{Declarative, Formalism};
use crate::diff::{ChartFile, Options, compare};
use crate::import::ucp2::Ucp2;
use crate::import::{Strategy, Translation};
use crate::input::lexicon::{Lexicon, WordList};
use crate::input::{InputFormat, Reader, TagMap};
use crate::source::{Error, Lines, Source, TextReader};
use crate::{Format, Grammar, Limits, Parser, Sentence, swedish};

const LIMITS: Limits = Limits { steps: 20_000, depth: 50, edges: 200, memory_mb: 16 };
const CODES: &str = ":X a b\nA x nil !r\nB y x !r\n";

static SWEDISH: LazyLock<(Grammar, Lexicon)> =
    LazyLock::new(|| (swedish::grammar().unwrap(), Lexicon::new(vec![swedish::words().unwrap()])));
static READERS: LazyLock<[Reader; 5]> = LazyLock::new(|| {
    use InputFormat::*;
    [Codes, Text, Conllu, Apertium, Labels].map(|format| Reader {
        format: Some(format),
        by_lines: false,
        lexicon: Lexicon::new(vec![swedish::words().unwrap()]),
        conllu_tags: swedish::conllu_tags().ok(),
        apertium_tags: swedish::apertium_tags().ok(),
    })
});

/// The first byte chooses the reader. A fault must be an error that can be shown, never a panic.
pub fn run(bytes: &[u8]) {
    let Some((&kind, bytes)) = bytes.split_first() else { return };
    let source = Source::new("f", TextReader::new(bytes).read_to_end().unwrap_or_default());
    let result = match kind {
        b'r' if !source.text.contains("load") => Grammar::from_strings(&source.text, CODES).map(|it| engine(&it)),
        b'u' if !source.text.to_lowercase().contains("load") => {
            let codes = Source::new("c", CODES);
            Ucp2::read(Path::new("f"), source, &codes).and_then(|it| it.load(codes)).map(drop)
        }
        b'c' => Grammar::from_strings("defrule r { store }", &source.text).map(|it| engine(&it)),
        b'0'..=b'4' => input(&READERS[usize::from(kind - b'0')], bytes),
        b'5'..=b'8' => declarative(source, ["f.pcfg", "f.fcfg", "f.gr", "f.vspg"][usize::from(kind - b'5')]),
        b'l' => WordList::from_tables(&[source]).map(|list| drop(Lexicon::new(vec![list]).analyse("Bilhusens", true))),
        b't' => TagMap::parse(&source).map(drop),
        b'd' => charts(bytes),
        _ => Ok(()),
    };
    drop(result.map_err(|error| error.to_string()));
}

/// Shortcuts must change nothing, unless a limit is met.
fn engine(grammar: &Grammar) {
    grammar.lint(&[]);
    for sentence in [Sentence::from_codes("((A) (B A) #(w B))").unwrap(), Sentence::from_characters("ab a")] {
        let [plain, quick] = [false, true].map(|on| {
            let mut parser = Parser::new(grammar).with_limits(LIMITS).with_shortcuts(on, on);
            let chart = parser.parse(&sentence).map_err(|error| error.to_string()).ok()?;
            Some([Format::Chart, Format::Report, Format::Json].map(|format| chart.display(format).to_string()))
        });
        assert!(plain.is_none() || quick.is_none() || plain == quick);
    }
}

fn input(reader: &Reader, bytes: &[u8]) -> Result<(), Error> {
    for unit in reader.units("f", TextReader::new(bytes)) {
        let checked = reader.sentence(unit?).and_then(|sentence| {
            let mut parser = Parser::new(&SWEDISH.0).with_limits(LIMITS);
            let found = crate::report::findings::Finding::all_in(parser.parse(&sentence)?, &SWEDISH.1, true);
            Ok(crate::report::findings::write_text(&mut String::new(), &sentence, &found, false))
        });
        drop(checked.map_err(|error| error.to_string()));
    }
    Ok(())
}

/// Whatever can be read must translate into rules that load.
fn declarative(source: Source, name: &str) -> Result<(), Error> {
    let grammar = Declarative::read(source, Formalism::of(Path::new(name)).unwrap(), None)?;
    for strategy in [Strategy::BottomUp, Strategy::TopDown] {
        Translation::of(&grammar, strategy).load(name).map_err(|error| error.to_string()).unwrap();
    }
    for algorithm in [Algorithm::Earley, Algorithm::LeftCorner, Algorithm::Cky, Algorithm::HeadCorner] {
        let classic = Classic::new(&grammar, algorithm, Wanted::Derivations, LIMITS)?;
        classic.parse(&["a", "b", "a"].map(|word| grammar.terminal(word)), &mut String::new())?;
    }
    Ok(())
}

fn charts(bytes: &[u8]) -> Result<(), Error> {
    let mut file = ChartFile::new(Lines::new("f", TextReader::new(bytes)));
    while let Some(chart) = file.next_chart()? {
        assert!(compare([Some(&chart); 2], &Options::default()).is_equal());
    }
    Ok(())
}
