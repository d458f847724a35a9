//! The name, the promise and the switch of each shortcut. docs/speed.md has what each one saves.

/// A way to do less work for the same chart, with the same edge numbers and task numbers.
///
/// The file that is named for each one tells why its promise holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Shortcut {
    /// An operation on plain paths runs without filling in terms, and has the same outcome (`plan/operations.rs`).
    PlannedOperations,
    /// A row of planned unifications searches each structure once, and leaves the same structures (`plan/batches.rs`).
    Batches,
    /// A small rule is copied into its calls, where nothing could see its frame (`plan/inlining.rs`).
    InlinedCalls,
    /// A chain of planned tests on one path is one look-up, which goes where they would (`plan/choices.rs`).
    Choices,
    /// Bits of a passive edge settle filters and failing tests, and never fail one that would pass (`plan/probes.rs`).
    QuickCheck,
    /// A task that can have no effect takes its number, and is not run (`plan/guards.rs`).
    DoomedTasks,
    /// Under a beam, a task that is like an earlier one adds the edges that that one did (`builder/repeats.rs`).
    RepeatedTasks,
}

impl Shortcut {
    /// Every shortcut.
    pub const EACH: &[Shortcut] = &[
        Shortcut::PlannedOperations,
        Shortcut::Batches,
        Shortcut::InlinedCalls,
        Shortcut::Choices,
        Shortcut::QuickCheck,
        Shortcut::DoomedTasks,
        Shortcut::RepeatedTasks,
    ];

    #[inline]
    const fn bit(self) -> u16 {
        1 << self as u16
    }
}

/// The shortcuts that are switched on. Any set of them gives the same charts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Shortcuts(u16);

impl Shortcuts {
    /// Every task and operation runs as it is written.
    pub const NONE: Shortcuts = Shortcuts(0);
    /// What a new parser takes.
    pub const ALL: Shortcuts = Shortcuts((1 << Shortcut::EACH.len()) - 1);
    /// Those that leave the sums of `--stats` as they are, since every task runs and every unification is counted.
    pub(crate) const KEEPING_TOTALS: Shortcuts =
        Shortcuts::NONE.with(Shortcut::PlannedOperations).with(Shortcut::InlinedCalls).with(Shortcut::Choices);

    /// These, and `shortcut` too.
    pub const fn with(self, shortcut: Shortcut) -> Shortcuts {
        Shortcuts(self.0 | shortcut.bit())
    }

    /// These, except for `shortcut`.
    pub const fn without(self, shortcut: Shortcut) -> Shortcuts {
        Shortcuts(self.0 & !shortcut.bit())
    }

    pub(crate) fn intersection(self, other: Shortcuts) -> Shortcuts {
        Shortcuts(self.0 & other.0)
    }

    #[inline]
    pub(crate) fn contains(self, shortcut: Shortcut) -> bool {
        self.0 & shortcut.bit() != 0
    }
}

impl std::fmt::Debug for Shortcuts {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_set().entries(Shortcut::EACH.iter().filter(|&&shortcut| self.contains(shortcut))).finish()
    }
}

impl FromIterator<Shortcut> for Shortcuts {
    fn from_iter<I: IntoIterator<Item = Shortcut>>(shortcuts: I) -> Shortcuts {
        shortcuts.into_iter().fold(Shortcuts::NONE, Shortcuts::with)
    }
}
