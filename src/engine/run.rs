//! One parse: its settings, and the agenda loop.

use bumpalo::Bump;

use super::Stop;
use super::builder::{AgendaOrder, ChartBuilder};
use super::hooks::Hooks;
use super::interpreter::{Interpreter, PathBuffer};
use super::limits::Limits;
use super::observer::Event;

#[derive(Clone, Copy, Default)]
pub struct Settings {
    pub order: AgendaOrder,
    pub limits: Limits,
    pub shortcuts: Shortcuts,
    pub purpose: Purpose,
}

/// What will be read off a chart. A declarative grammar parses several times as fast for less than the whole.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// Anything: edges, their numbers, and partial parses.
    #[default]
    Chart,
    /// The parses, with their number and their trees.
    Trees,
    /// Only how many parses there are.
    Count,
}

/// Which shortcuts an unwatched parse takes.
#[derive(Clone, Copy)]
pub struct Shortcuts {
    /// Common operations run in their planned forms.
    pub plan: bool,
    /// Doomed tasks are counted, and not built.
    pub guards: bool,
}

impl Default for Shortcuts {
    fn default() -> Shortcuts {
        Shortcuts { plan: true, guards: true }
    }
}

/// Builds the whole chart, or as much of it as there is before an error.
pub fn parse<'p>(builder: &mut ChartBuilder<'p, impl Hooks>, bump: &'p Bump) -> Result<(), Stop> {
    builder.emit(|| Event::Begun);
    let result = run_agenda(builder, &mut PathBuffer::new(bump));
    builder.emit(|| Event::Finished(result.as_ref().err().map(|stop| stop.error.cause().to_owned())));
    result
}

#[inline(never)]
fn run_agenda<'p>(builder: &mut ChartBuilder<'p, impl Hooks>, paths: &mut PathBuffer<'p>) -> Result<(), Stop> {
    builder.add_initial_edges()?;
    builder.emit(|| Event::Initialised);
    loop {
        while let Some(task) = builder.next_task() {
            Interpreter::new(builder, paths, task).run()?;
            builder.end_task();
        }
        if !builder.admit_edge()? {
            return Ok(());
        }
    }
}
