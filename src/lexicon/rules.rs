//! The directives of a lexicon that say what to do with a word besides looking it up.

use rustc_hash::FxHashSet;

/// The kinds of unlisted words that `%guess` gives a code.
#[derive(Clone, Copy, PartialEq)]
pub enum Guess {
    Number,
    Name,
    FirstPart,
    Emoji,
    Unknown,
}

const GUESSES: [(&str, Guess); 5] = [
    ("number", Guess::Number),
    ("name", Guess::Name),
    ("first", Guess::FirstPart),
    ("emoji", Guess::Emoji),
    ("unknown", Guess::Unknown),
];

/// A word that is a listed one with `ending` gets `to` for each `from` of that word.
pub struct Suffix {
    pub ending: String,
    pub from: String,
    pub to: String,
}

#[derive(Default)]
pub struct Rules {
    guesses: Vec<(Guess, String)>,
    pub suffixes: Vec<Suffix>,
    /// Endings that give an unknown word a code.
    pub endings: Vec<(String, String)>,
    /// The codes of words that can begin a compound, and that can end one.
    pub firsts: FxHashSet<String>,
    pub heads: FxHashSet<String>,
    /// Each attribute goes on all readings of a word that has one of its codes.
    pub marks: Vec<(String, Vec<String>)>,
}

impl Rules {
    /// Takes a directive's line, and returns the codes that it names.
    pub fn add<'a>(&mut self, directive: &'a str) -> Result<Vec<&'a str>, &'static str> {
        let words: Vec<&str> = directive.split_whitespace().collect();
        let codes = match words[..] {
            ["%guess", kind, code] => {
                let guess = GUESSES.iter().find(|(name, _)| *name == kind);
                self.guesses.push((
                    guess.ok_or("a guess is for `number`, `name`, `first`, `emoji` or `unknown`")?.1,
                    code.to_owned(),
                ));
                &words[2..]
            }
            ["%suffix", ending, from, to] => {
                self.suffixes.push(Suffix { ending: ending.to_owned(), from: from.to_owned(), to: to.to_owned() });
                &words[2..]
            }
            ["%ending", code, ref endings @ ..] => {
                self.endings.extend(endings.iter().map(|&ending| (ending.to_owned(), code.to_owned())));
                &words[1..2]
            }
            ["%mark", attribute, ref codes @ ..] => {
                self.marks.push((attribute.to_owned(), codes.iter().map(|&code| code.to_owned()).collect()));
                codes
            }
            [name @ ("%first" | "%head"), ref codes @ ..] => {
                let set = if name == "%first" { &mut self.firsts } else { &mut self.heads };
                set.extend(codes.iter().map(|&code| code.to_owned()));
                codes
            }
            _ => {
                return Err(
                    "the directives are `%version N`, `%paradigm NAME CODES`, `%closed`, `%guess KIND CODE`, `%suffix ENDING FROM TO`, `%ending CODE ENDINGS`, `%mark ATTRIBUTE CODES`, `%first CODES` and `%head CODES`",
                );
            }
        };
        Ok(codes.to_vec())
    }

    pub fn guess(&self, kind: Guess) -> Option<&str> {
        self.guesses.iter().find(|(own, _)| *own == kind).map(|(_, code)| code.as_str())
    }
}
