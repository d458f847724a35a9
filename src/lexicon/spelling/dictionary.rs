//! The forms that are spelt right, as a finite-state map to what each may be used for.

use std::ops::{BitOr, BitOrAssign};
use std::sync::Arc;

use crate::lexicon::automaton::{self, Automaton};

/// In letters. Shorter parts would make a compound of almost any slip.
const SHORTEST_PART: usize = 2;

/// These bits are stored in compiled lexicons.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Uses(u64);

impl Uses {
    /// It can stand by itself.
    pub const WORD: Uses = Uses(1);
    /// Its places in a compound.
    pub const FIRST: Uses = Uses(2);
    pub const MIDDLE: Uses = Uses(4);
    pub const LAST: Uses = Uses(8);
    /// It is right, but rude or very rare.
    pub const NOT_SUGGESTED: Uses = Uses(16);
    /// It looks like a compound, but is a known mistake.
    pub const FORBIDDEN: Uses = Uses(32);
    /// Another source has it too.
    pub const COMMON: Uses = Uses(64);
    /// It has a place in compounds through a `COMPOUNDRULE`.
    pub const BY_RULE: Uses = Uses(128);

    pub fn contains(self, other: Uses) -> bool {
        self.0 & other.0 == other.0
    }

    pub fn without(self, other: Uses) -> Uses {
        Uses(self.0 & !other.0)
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// For a form that two entries have. It may be suggested if one of them allows that.
    pub fn merge(&mut self, other: Uses) {
        let is_suggested = |uses: Uses| uses.contains(Uses::WORD) && !uses.contains(Uses::NOT_SUGGESTED);
        let is_any_suggested = is_suggested(*self) || is_suggested(other);
        *self |= other;
        if is_any_suggested {
            *self = self.without(Uses::NOT_SUGGESTED);
        }
    }
}

impl BitOr for Uses {
    type Output = Uses;

    fn bitor(self, other: Uses) -> Uses {
        Uses(self.0 | other.0)
    }
}

impl BitOrAssign for Uses {
    fn bitor_assign(&mut self, other: Uses) {
        self.0 |= other.0;
    }
}

pub struct Dictionary(pub Automaton);

/// The state after some letters of a form.
#[derive(Clone, Copy)]
pub struct State<'a>(automaton::State<'a>);

impl Dictionary {
    pub fn of<'a>(forms: impl Iterator<Item = (&'a str, Uses)>) -> Dictionary {
        let bytes = Dictionary::compile(forms);
        let whole = 0..bytes.len();
        Dictionary(Automaton::open(Arc::new(bytes), whole).expect("the map was just made"))
    }

    /// The bytes of the map.
    pub fn compile<'a>(forms: impl Iterator<Item = (&'a str, Uses)>) -> Vec<u8> {
        let mut forms: Vec<_> = forms.map(|(form, uses)| (form, uses.0)).collect();
        forms.sort_unstable();
        forms.dedup_by_key(|(form, _)| *form);
        fst::Map::from_iter(forms).expect("the keys are sorted and distinct").into_fst().into_inner()
    }

    pub fn uses(&self, form: &str) -> Uses {
        Uses(self.0.get(form.as_bytes()).unwrap_or(0))
    }

    pub fn start(&self) -> State<'_> {
        State(self.0.root())
    }

    /// Whether it is made of parts that may stand in those places. Of three like letters, two are written.
    pub fn is_compound(&self, word: &str) -> bool {
        let letters: Vec<char> = word.chars().collect();
        let mut starts_part = vec![false; letters.len() + 1];
        starts_part[0] = true;
        for start in 0..letters.len() {
            let mut state = Some(self.start()).filter(|_| starts_part[start]);
            for end in start + 1..=letters.len() {
                state = state.and_then(|state| state.after(letters[end - 1]));
                let Some(uses) = state.map(State::uses) else { break };
                if end - start < SHORTEST_PART {
                    continue;
                }
                if end == letters.len() && start > 0 && uses.contains(Uses::LAST) {
                    return true;
                }
                if uses.contains(if start == 0 { Uses::FIRST } else { Uses::MIDDLE }) {
                    let ends_double = letters[end - 1] == letters[end - 2];
                    starts_part[end] |= !(ends_double && letters.get(end) == Some(&letters[end - 1]));
                    starts_part[end - 1] |= ends_double;
                }
            }
        }
        false
    }
}

impl<'a> State<'a> {
    /// Empty unless a form ends here.
    pub fn uses(self) -> Uses {
        Uses(self.0.value().unwrap_or(0))
    }

    pub fn after(self, letter: char) -> Option<State<'a>> {
        self.0.after(letter.encode_utf8(&mut [0; 4]).as_bytes()).map(State)
    }

    /// Each letter that can come next, with the state after it.
    pub fn for_each_next(self, visit: &mut impl FnMut(char, State<'a>)) {
        self.for_each_completion([0; 4], 0, visit);
    }

    /// `bytes[..length]` is the start of a letter in UTF-8.
    fn for_each_completion(self, mut bytes: [u8; 4], length: usize, visit: &mut impl FnMut(char, State<'a>)) {
        for (byte, next) in self.0.transitions() {
            let next = State(next);
            bytes[length] = byte;
            if length == 0 && byte.is_ascii() {
                visit(char::from(byte), next);
                continue;
            }
            match str::from_utf8(&bytes[..=length]) {
                Ok(letter) => letter.chars().for_each(|letter| visit(letter, next)),
                Err(error) if error.error_len().is_none() => next.for_each_completion(bytes, length + 1, visit),
                Err(_) => {}
            }
        }
    }
}
