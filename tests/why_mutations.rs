//! Measures `why`: one token of an example grammar is changed, and `why` is asked for the longest phrase that is lost.
//!
//! A hash of its line puts each mutation in the development part or the held-out part. Only the first is a test.
//! `WHY_HELD_OUT=1` measures the other too, and `WHY_MISSES=1` prints the misses of the development part alone.
//! `--nocapture` shows the figures.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use ucp::{Answer, Edge, Files, Input, Language, LanguageOptions, Limits, Place, Question, Sentence, Stretch};

const CASES_PER_GRAMMAR: usize = 80;
const MOST_TRIES: usize = 3000;

struct Example {
    /// A grammar or a language file.
    grammar: &'static str,
    /// A file of sentences, or the sentences themselves.
    input: &'static str,
}

const EXAMPLES: [Example; 9] = [
    Example { grammar: "rules/agreement.grm", input: "corpora/agreement/sentences.input" },
    Example { grammar: "rules/top-down.grm", input: "corpora/top-down/sentences.input" },
    Example { grammar: "rules/bottom-up.grm", input: "corpora/bottom-up/sentences.input" },
    Example { grammar: "rules/newspaper.grm", input: "corpora/newspaper/sentence.input" },
    Example { grammar: "rules/german/german.toml", input: "corpora/german/sentences.text" },
    Example { grammar: "rules/swedish.toml", input: "corpora/swedish/word-order-right.text" },
    Example { grammar: "rules/morphology.grm", input: "en ny bildrulle\nbilarna\nett nytt hus\n" },
    Example { grammar: "rules/papa.cfg", input: "Papa ate the caviar with a spoon\n" },
    Example { grammar: "rules/kilbury.cfg", input: "det n v adv\nn v det n\n" },
];

/// Tokens that are easily written for each other.
const CONFUSIONS: [(&str, &str); 11] = [
    (":=:", "="),
    ("=", ":=:"),
    ("&", "*"),
    ("*", "&"),
    (",", "/"),
    ("/", ","),
    ("not", ""),
    ("store", "minorstore"),
    ("store", "continue"),
    ("process", "majorprocess"),
    ("majorprocess", "process"),
];

/// SplitMix64.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }
}

struct Token {
    file: usize,
    line: usize,
    bytes: Range<usize>,
    text: String,
    /// The character before it, which tells an atom from an attribute or a rule well enough.
    context: char,
}

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || "._-".contains(character)
}

/// The length of a string of several words, such as a message or the comment of a cost, if `text` starts with one.
fn length_of_prose(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('"')?.replace("\\\"", "  ");
    inside.find('"').filter(|&end| inside[..end].trim().contains(' ')).map(|end| end + 2)
}

/// The names and operators outside comments and messages.
fn tokens(file: usize, text: &str) -> Vec<Token> {
    let (mut tokens, mut line_start) = (Vec::new(), 0);
    for (index, whole_line) in text.split_inclusive('\n').enumerate() {
        let line = whole_line.split('#').next().unwrap();
        let mut at = 0;
        while let Some(first) = line[at..].chars().next() {
            let rest = &line[at..];
            let length = match first {
                '"' => length_of_prose(rest).unwrap_or(1),
                _ if is_name_character(first) => rest.find(|c| !is_name_character(c)).unwrap_or(rest.len()),
                _ => {
                    [":=:", "//", "=="].iter().find(|it| rest.starts_with(**it)).map_or(first.len_utf8(), |it| it.len())
                }
            };
            let text = rest[..length].to_owned();
            if first.is_alphabetic() || CONFUSIONS.iter().any(|(from, _)| *from == text) {
                let context = line[..at].trim_end().chars().last().filter(|c| !is_name_character(*c)).unwrap_or(' ');
                let bytes = line_start + at..line_start + at + length;
                tokens.push(Token { file, line: index + 1, bytes, text, context });
            }
            at += length;
        }
        line_start += whole_line.len();
    }
    tokens
}

fn misspelt(name: &str, random: &mut Random) -> String {
    let mut letters: Vec<char> = name.chars().collect();
    let at = random.below(letters.len());
    match random.below(4) {
        0 if letters.len() > 1 => drop(letters.remove(at)),
        1 if at > 0 => letters.swap(at - 1, at),
        2 => letters[at] = char::from(b'a' + random.below(26) as u8),
        _ => letters.insert(at, letters[at]),
    }
    letters.into_iter().collect()
}

/// An operator becomes its like. A name is misspelt, or becomes another name that stands in such a place.
fn replacement(token: &Token, all: &[Token], random: &mut Random) -> String {
    let confusions: Vec<_> = CONFUSIONS.iter().filter(|(from, _)| *from == token.text).collect();
    if !confusions.is_empty() {
        return confusions[random.below(confusions.len())].1.to_owned();
    }
    let is_peer = |other: &&Token| other.file == token.file && other.context == token.context;
    let peers: Vec<_> = all.iter().filter(is_peer).collect();
    if random.below(2) == 0 { misspelt(&token.text, random) } else { peers[random.below(peers.len())].text.clone() }
}

fn load(example: &Example, files: &Files<'_>) -> Option<Language> {
    let mut options = LanguageOptions::default();
    let path = Some(PathBuf::from(example.grammar));
    if example.grammar.ends_with(".toml") {
        options.file = path;
    } else {
        options.grammar = path;
    }
    options.skip_installed_lexicon = true;
    Language::load_with(&options, files).ok()
}

fn sentences(example: &Example, language: &Language) -> Vec<Sentence> {
    let input = Input::open(example.input).unwrap_or_else(|_| Input::from_text("input", example.input));
    let reader = language.reader();
    reader.read(input).unwrap().map(|unit| reader.sentence(unit.unwrap()).unwrap()).collect()
}

/// The label and span of each phrase. `None` if the sentence is refused or stopped, which has its own message.
fn phrases(language: &Language, sentence: &Sentence) -> Option<BTreeSet<(String, usize, usize)>> {
    let mut limits = Limits::default();
    limits.steps = 1_000_000;
    let mut parser = language.parser().with_limits(limits);
    let chart = parser.parse(sentence).ok()?;
    let is_word = |edge: &Edge<'_>| edge.stop() == edge.start() + 1 && edge.features().get("word.cat").is_some();
    let built = chart.edges().filter(|edge| !edge.is_active() && !is_word(edge) && edge.label() != "?");
    Some(built.map(|edge| (edge.label().into_owned(), edge.start(), edge.stop())).collect())
}

#[derive(Default, Clone, Copy)]
struct Score {
    cases: usize,
    /// One of the first three entries stands at the line, or traces a value or a call to it.
    named: usize,
    /// One of them stands at the line.
    heads_entry: usize,
}

impl Score {
    fn of(answer: &Answer, file: &Path, line: usize) -> Score {
        let is_it = |place: &Option<Place>| {
            place.as_ref().is_some_and(|it| it.line == line && Path::new(&it.file).file_name() == file.file_name())
        };
        let first = &answer.entries[..answer.entries.len().min(3)];
        let heads_entry = first.iter().any(|entry| is_it(&entry.place));
        let named = heads_entry || first.iter().flat_map(|entry| &entry.facts).any(|fact| is_it(&fact.place));
        Score { cases: 1, named: named.into(), heads_entry: heads_entry.into() }
    }

    fn add(&mut self, other: Score) {
        self.cases += other.cases;
        self.named += other.named;
        self.heads_entry += other.heads_entry;
    }

    fn print(&self, name: &str) {
        let percent = |count: usize| 100.0 * count as f64 / self.cases as f64;
        let (named, heads) = (percent(self.named), percent(self.heads_entry));
        println!("{name:40} {:4} cases: line named {named:5.1}%, heads an entry {heads:5.1}%", self.cases);
    }
}

fn measure(example: &Example, seed: u64, is_held_out: bool) -> Score {
    let original = load(example, &Files::on_disk()).unwrap();
    let sentences = sentences(example, &original);
    let expected: Vec<_> = sentences.iter().map(|sentence| phrases(&original, sentence).unwrap()).collect();
    let is_grammar =
        |path: &&PathBuf| ["grm", "codes", "cfg"].iter().any(|it| path.extension().is_some_and(|own| own == *it));
    let paths: Vec<&PathBuf> = original.files().iter().filter(is_grammar).collect();
    let texts: Vec<String> = paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect();
    let all: Vec<Token> = texts.iter().enumerate().flat_map(|(file, text)| tokens(file, text)).collect();

    let (mut random, mut tried, mut score) = (Random(seed), BTreeSet::new(), Score::default());
    for _ in 0..MOST_TRIES {
        let token = &all[random.below(all.len())];
        let new = replacement(token, &all, &mut random);
        let is_in_part = (Random(seed + 1000 * token.line as u64 + token.file as u64).below(2) == 0) == is_held_out;
        if score.cases == CASES_PER_GRAMMAR || !is_in_part || new == token.text {
            continue;
        }
        if !tried.insert((token.file, token.bytes.start, new.clone())) {
            continue;
        }
        let (path, mut text) = (paths[token.file], texts[token.file].clone());
        text.replace_range(token.bytes.clone(), &new);
        let files = Files::from_reader(|wanted: &Path| match wanted.file_name() == path.file_name() {
            true => std::fs::metadata(wanted).map(|_| text.clone().into_bytes()),
            false => std::fs::read(wanted),
        });
        let Some(mutant) = load(example, &files) else { continue };
        let loss = sentences.iter().zip(&expected).find_map(|(sentence, expected)| {
            let found = phrases(&mutant, sentence)?;
            Some((sentence, expected.difference(&found).max_by_key(|(_, start, stop)| stop - start)?.clone()))
        });
        let Some((sentence, (label, start, stop))) = loss else { continue };
        let question = Question::category(&label).over(Stretch::Vertices(start..stop));
        let answer = mutant.parser().why(sentence, &question).unwrap();
        assert!(answer.to_string().lines().count() <= 40, "{answer}");
        let case = Score::of(&answer, path, token.line);
        if case.named == 0 && !is_held_out && std::env::var_os("WHY_MISSES").is_some() {
            let line = text.lines().nth(token.line - 1).unwrap();
            println!("=== {}:{}: `{}` became `{new}`\n=== {line}\n{answer}", path.display(), token.line, token.text);
        }
        score.add(case);
    }
    score
}

fn measure_all(is_held_out: bool) -> Score {
    let mut total = Score::default();
    let scores: Vec<Score> = std::thread::scope(|scope| {
        let start = |(seed, example)| scope.spawn(move || measure(example, seed, is_held_out));
        let running: Vec<_> = (1..).zip(&EXAMPLES).map(start).collect();
        running.into_iter().map(|thread| thread.join().unwrap()).collect()
    });
    for (example, score) in EXAMPLES.iter().zip(scores) {
        score.print(example.grammar);
        total.add(score);
    }
    total.print(if is_held_out { "All, held out" } else { "All, development" });
    total
}

#[test]
fn the_mutated_line_is_among_the_first_three_entries() {
    if std::env::var_os("WHY_HELD_OUT").is_some() {
        measure_all(true);
    }
    let score = measure_all(false);
    assert!(score.cases >= 300, "only {} cases", score.cases);
    assert!(100 * score.named >= 80 * score.cases, "{} of {}", score.named, score.cases);
}
