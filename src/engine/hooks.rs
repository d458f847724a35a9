//! What is attached to a parse: nothing, an observer or an intervener.
//!
//! The engine is compiled once for each of the three, so a parse pays only for what is attached to it.

use super::intervener::Intervener;
use super::observer::Observer;

pub trait Hooks {
    /// When false, the code that makes events is compiled away.
    const OBSERVES: bool = false;
    const INTERVENES: bool = false;
    /// An observer or an intervener must meet every task and operation, and shortcuts skip some.
    const ALLOWS_SHORTCUTS: bool = !Self::OBSERVES && !Self::INTERVENES;

    fn observer(&mut self) -> Option<&mut dyn Observer> {
        None
    }

    fn intervener(&mut self) -> Option<&mut dyn Intervener> {
        None
    }
}

pub struct NoHooks;

impl Hooks for NoHooks {}

impl Hooks for &mut dyn Observer {
    const OBSERVES: bool = true;

    fn observer(&mut self) -> Option<&mut dyn Observer> {
        Some(*self)
    }
}

impl Hooks for &mut dyn Intervener {
    const INTERVENES: bool = true;

    fn intervener(&mut self) -> Option<&mut dyn Intervener> {
        Some(*self)
    }
}
