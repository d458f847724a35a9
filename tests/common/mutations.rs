//! Slips of one token in a grammar, and how well `why` points at them.

use std::ops::Range;
use std::path::Path;

use ucp::{Answer, Files, Place};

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
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }
}

pub struct Token {
    pub file: usize,
    pub line: usize,
    pub bytes: Range<usize>,
    pub text: String,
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
pub fn tokens(file: usize, text: &str) -> Vec<Token> {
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
pub fn replacement(token: &Token, all: &[Token], random: &mut Random) -> String {
    let confusions: Vec<_> = CONFUSIONS.iter().filter(|(from, _)| *from == token.text).collect();
    if !confusions.is_empty() {
        return confusions[random.below(confusions.len())].1.to_owned();
    }
    let is_peer = |other: &&Token| other.file == token.file && other.context == token.context;
    let peers: Vec<_> = all.iter().filter(is_peer).collect();
    if random.below(2) == 0 { misspelt(&token.text, random) } else { peers[random.below(peers.len())].text.clone() }
}

#[derive(Default, Clone, Copy)]
pub struct Score {
    pub cases: usize,
    /// One of the first three entries stands at the line, or traces a value or a call to it.
    pub named: usize,
    /// One of them stands at the line.
    heads_entry: usize,
}

impl Score {
    pub fn of(answer: &Answer, file: &Path, line: usize) -> Score {
        let is_it = |place: &Option<Place>| {
            place.as_ref().is_some_and(|it| it.line == line && Path::new(&it.file).file_name() == file.file_name())
        };
        let first = &answer.entries[..answer.entries.len().min(3)];
        let heads_entry = first.iter().any(|entry| is_it(&entry.place));
        let named = heads_entry || first.iter().flat_map(|entry| &entry.facts).any(|fact| is_it(&fact.place));
        Score { cases: 1, named: named.into(), heads_entry: heads_entry.into() }
    }

    pub fn add(&mut self, other: Score) {
        self.cases += other.cases;
        self.named += other.named;
        self.heads_entry += other.heads_entry;
    }

    pub fn print(&self, name: &str) {
        let percent = |count: usize| 100.0 * count as f64 / self.cases as f64;
        let (named, heads) = (percent(self.named), percent(self.heads_entry));
        println!("{name:40} {:4} cases: line named {named:5.1}%, heads an entry {heads:5.1}%", self.cases);
    }
}

/// The files on disk, with another text for the one that has the name of `path`.
pub fn files_with<'a>(path: &'a Path, text: &'a str) -> Files<'a> {
    Files::from_reader(move |wanted: &Path| match wanted.file_name() == path.file_name() {
        true => std::fs::metadata(wanted).map(|_| text.as_bytes().to_vec()),
        false => std::fs::read(wanted),
    })
}
