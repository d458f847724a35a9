//! The forms that are spelt right, as a finite-state map to what each may be used for.

use std::ops::{BitOr, BitOrAssign};

use fst::Map;
use fst::raw::{Fst, Node};

use crate::lexicon::automaton;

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

pub struct Dictionary(Map<Vec<u8>>);

/// The state after some letters of a form.
#[derive(Clone, Copy)]
pub struct State<'a> {
    fst: &'a Fst<Vec<u8>>,
    node: Node<'a>,
    output: u64,
}

impl Dictionary {
    pub fn of<'a>(forms: impl Iterator<Item = (&'a str, Uses)>) -> Dictionary {
        let mut forms: Vec<_> = forms.map(|(form, uses)| (form, uses.0)).collect();
        forms.sort_unstable();
        forms.dedup_by_key(|(form, _)| *form);
        Dictionary(Map::from_iter(forms).expect("the keys are sorted and distinct"))
    }

    pub fn from_bytes(bytes: Vec<u8>) -> Option<Dictionary> {
        automaton::open(bytes).map(|fst| Dictionary(fst.into()))
    }

    pub fn as_bytes(&self) -> &[u8] {
        self.0.as_fst().as_bytes()
    }

    pub fn uses(&self, form: &str) -> Uses {
        Uses(self.0.get(form).unwrap_or(0))
    }

    pub fn start(&self) -> State<'_> {
        State { fst: self.0.as_fst(), node: self.0.as_fst().root(), output: 0 }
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
        Uses(if self.node.is_final() { self.output + self.node.final_output().value() } else { 0 })
    }

    pub fn after(self, letter: char) -> Option<State<'a>> {
        letter.encode_utf8(&mut [0; 4]).bytes().try_fold(self, |state, byte| {
            let transition = state.node.transition(state.node.find_input(byte)?);
            Some(State {
                node: state.fst.node(transition.addr),
                output: state.output + transition.out.value(),
                ..state
            })
        })
    }

    /// Each letter that can come next, with the state after it.
    pub fn for_each_next(self, visit: &mut impl FnMut(char, State<'a>)) {
        self.for_each_completion([0; 4], 0, visit);
    }

    /// `bytes[..length]` is the start of a letter in UTF-8.
    fn for_each_completion(self, mut bytes: [u8; 4], length: usize, visit: &mut impl FnMut(char, State<'a>)) {
        for transition in self.node.transitions() {
            let next =
                State { node: self.fst.node(transition.addr), output: self.output + transition.out.value(), ..self };
            bytes[length] = transition.inp;
            if length == 0 && transition.inp.is_ascii() {
                visit(char::from(transition.inp), next);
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
