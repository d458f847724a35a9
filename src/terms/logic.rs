//! First-order logic with lambdas. Bound variables are numbered from their binders, so none can be captured.

use super::{DEEPEST, LARGEST, Trouble};

/// In parts that are visited or built.
pub const MOST_STEPS: usize = 2_000_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binder {
    Lambda,
    Exists,
    All,
    Iota,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Apply,
    Equal,
    And,
    Or,
    Implies,
    Iff,
}

/// What a variable's name tells that it stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sort {
    Individual,
    Function,
    Event,
}

impl Sort {
    /// A variable is one letter and any digits. All else is a constant.
    pub fn of(name: &str) -> Option<Sort> {
        let (first, digits) = name.as_bytes().split_first()?;
        match first {
            _ if !digits.iter().all(u8::is_ascii_digit) => None,
            b'e' => Some(Sort::Event),
            b'a'..=b'z' => Some(Sort::Individual),
            b'A'..=b'Z' => Some(Sort::Function),
            _ => None,
        }
    }

    pub fn names(self) -> &'static [&'static str] {
        match self {
            Sort::Individual => &["x", "y", "z"],
            Sort::Function => &["P", "Q", "R"],
            Sort::Event => &["e"],
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    Constant(String),
    /// `?x`, `@x`, or one that no binder binds.
    Variable(String),
    /// How many binders stand between it and its own.
    Bound(usize),
    Not(Box<Formula>),
    Binary(Operator, Box<[Formula; 2]>),
    Binding(Binder, Sort, Box<Formula>),
}

impl Formula {
    pub fn binary(operator: Operator, left: Formula, right: Formula) -> Formula {
        Formula::Binary(operator, Box::new([left, right]))
    }

    pub fn parts(&self) -> &[Formula] {
        match self {
            Formula::Not(part) | Formula::Binding(_, _, part) => std::slice::from_ref(part),
            Formula::Binary(_, parts) => &parts[..],
            _ => &[],
        }
    }

    pub fn each_variable(&mut self, visit: &mut impl FnMut(&mut String)) {
        match self {
            Formula::Variable(name) => visit(name),
            Formula::Not(part) | Formula::Binding(_, _, part) => part.each_variable(visit),
            Formula::Binary(_, parts) => parts.iter_mut().for_each(|part| part.each_variable(visit)),
            Formula::Constant(_) | Formula::Bound(_) => {}
        }
    }

    /// The same with other parts. `change` is told whether the part is under one more binder.
    fn map(&self, mut change: impl FnMut(&Formula, usize) -> Result<Formula, Trouble>) -> Result<Formula, Trouble> {
        Ok(match self {
            Formula::Not(part) => Formula::Not(Box::new(change(part, 0)?)),
            Formula::Binary(operator, parts) => {
                Formula::binary(*operator, change(&parts[0], 0)?, change(&parts[1], 0)?)
            }
            Formula::Binding(binder, sort, body) => Formula::Binding(*binder, *sort, Box::new(change(body, 1)?)),
            leaf => leaf.clone(),
        })
    }

    /// With a whole term for each variable.
    pub fn filled(&self, value_of: &mut impl FnMut(&str) -> Result<Formula, Trouble>) -> Result<Formula, Trouble> {
        if let Formula::Variable(name) = self { value_of(name) } else { self.map(|part, _| part.filled(value_of)) }
    }

    pub fn reduced(&self) -> Result<Formula, Trouble> {
        let reduced = Reducer { steps: 0 }.reduce(self, 0)?;
        if reduced.size() > LARGEST { Err(Trouble::TooLarge) } else { Ok(reduced) }
    }

    fn size(&self) -> usize {
        1 + self.parts().iter().map(Formula::size).sum::<usize>()
    }
}

/// `level` counts the calls inside each other, which the machine's stack must hold.
struct Reducer {
    steps: usize,
}

impl Reducer {
    fn step(&mut self, level: usize) -> Result<(), Trouble> {
        self.steps += 1;
        match () {
            _ if self.steps > MOST_STEPS => Err(Trouble::Endless),
            _ if level > DEEPEST => Err(Trouble::TooLarge),
            _ => Ok(()),
        }
    }

    /// Arguments first, as in NLTK.
    fn reduce(&mut self, formula: &Formula, level: usize) -> Result<Formula, Trouble> {
        self.step(level)?;
        let mut current = formula.map(|part, _| self.reduce(part, level + 1))?;
        while let Formula::Binary(Operator::Apply, parts) = &current
            && let [Formula::Binding(Binder::Lambda, _, body), argument] = &**parts
        {
            current = self.substitute(body, argument, 0, level)?.map(|part, _| self.reduce(part, level + 1))?;
        }
        Ok(current)
    }

    /// Puts `argument` in for the variable of the binder that is `binders` further out, and takes that binder away.
    fn substitute(
        &mut self,
        body: &Formula,
        argument: &Formula,
        binders: usize,
        level: usize,
    ) -> Result<Formula, Trouble> {
        self.step(level)?;
        match *body {
            Formula::Bound(index) if index == binders => self.shift(argument, binders, 0, level),
            Formula::Bound(index) if index > binders => Ok(Formula::Bound(index - 1)),
            _ => body.map(|part, more| self.substitute(part, argument, binders + more, level + 1)),
        }
    }

    /// For a formula that moves in under `by` more binders. The first `own` are inside it.
    fn shift(&mut self, formula: &Formula, by: usize, own: usize, level: usize) -> Result<Formula, Trouble> {
        self.step(level)?;
        match *formula {
            Formula::Bound(index) if index >= own => Ok(Formula::Bound(index + by)),
            _ => formula.map(|part, more| self.shift(part, by, own + more, level + 1)),
        }
    }
}
