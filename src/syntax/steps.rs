//! The steps of a path, as a slice. Most paths have one, and then it needs no memory of its own.

use std::ops::Deref;

use super::tree::Step;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Steps(Stored);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Stored {
    One(Step),
    /// Never of one, so that equal paths are stored alike.
    Boxed(Box<[Step]>),
}

impl From<&[Step]> for Steps {
    #[inline]
    fn from(steps: &[Step]) -> Steps {
        Steps(if let [only] = *steps { Stored::One(only) } else { Stored::Boxed(steps.into()) })
    }
}

impl From<Vec<Step>> for Steps {
    #[inline]
    fn from(steps: Vec<Step>) -> Steps {
        Steps(if let [only] = *steps { Stored::One(only) } else { Stored::Boxed(steps.into()) })
    }
}

impl From<Step> for Steps {
    fn from(only: Step) -> Steps {
        Steps(Stored::One(only))
    }
}

impl Deref for Steps {
    type Target = [Step];

    #[inline]
    fn deref(&self) -> &[Step] {
        match &self.0 {
            Stored::One(only) => std::slice::from_ref(only),
            Stored::Boxed(steps) => steps,
        }
    }
}

impl<'a> IntoIterator for &'a Steps {
    type Item = &'a Step;
    type IntoIter = std::slice::Iter<'a, Step>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
