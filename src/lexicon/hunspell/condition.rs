//! What the end or the start of a word must look like for an affix, such as `[^m]el`.

struct Letters {
    any_of: Vec<char>,
    is_negated: bool,
}

pub struct Condition(Vec<Letters>);

impl Condition {
    /// `None` if a bracket is not closed.
    pub fn parse(mut text: &str) -> Option<Condition> {
        let mut positions = Vec::new();
        while let Some(first) = text.chars().next() {
            text = &text[first.len_utf8()..];
            positions.push(match first {
                '.' => Letters { any_of: Vec::new(), is_negated: true },
                '[' => {
                    let (inside, rest) = text.split_once(']')?;
                    text = rest;
                    let any_of = inside.strip_prefix('^').unwrap_or(inside).chars().collect();
                    Letters { any_of, is_negated: inside.starts_with('^') }
                }
                letter => Letters { any_of: vec![letter], is_negated: false },
            });
        }
        Some(Condition(positions))
    }

    pub fn starts(&self, word: &str) -> bool {
        all_fit(self.0.iter(), word.chars())
    }

    pub fn ends(&self, word: &str) -> bool {
        all_fit(self.0.iter().rev(), word.chars().rev())
    }
}

fn all_fit<'a>(mut positions: impl Iterator<Item = &'a Letters>, mut letters: impl Iterator<Item = char>) -> bool {
    positions.all(|wanted| letters.next().is_some_and(|letter| wanted.any_of.contains(&letter) != wanted.is_negated))
}
