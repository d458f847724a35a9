//! A sentence is parsed again with its lookalikes, and with each correction. An editor has two parses done at a time.

use std::{panic, thread};

use super::Checker;
use super::lookalikes::{self, ParsedAhead};
use super::words::WORD_CONFUSION;
use crate::engine::Parser;
use crate::input::Sentence;

/// In positions. Such a sentence takes long to parse, and nearly always costs enough for all its lookalikes.
const SHORTEST_FOR_TWO: u32 = 20;

/// How many may work on one sentence. A second only helps where someone waits for just that sentence.
#[derive(Clone, Copy, PartialEq)]
pub enum Threads {
    One,
    Two,
}

impl Threads {
    /// As many as are worth starting.
    pub fn for_sentence(self, sentence: &Sentence) -> Threads {
        if sentence.positions < SHORTEST_FOR_TWO { Threads::One } else { self }
    }
}

impl Checker {
    /// Leaves the chart with the tracer, and that of any sentence parsed ahead with the corrector.
    pub(super) fn parse(&mut self, sentence: Sentence, threads: Threads) -> Option<ParsedAhead> {
        let tries_lookalikes = self.language.lexicon().checks_spelling()
            && !self.reports_all_edges
            && !self.disabled.iter().any(|code| code == WORD_CONFUSION.code);
        let Checker { tracer, corrector, reader, .. } = self;
        if threads == Threads::One || !tries_lookalikes {
            tracer.parse(sentence);
            return None;
        }
        let copy = sentence.clone();
        side_by_side(|| _ = tracer.parse(sentence), || lookalikes::parse_ahead(&copy, reader, corrector))?
    }
}

/// The parsers for other versions of a sentence.
pub struct Correctors<'a> {
    pub first: &'a mut Parser<'static>,
    /// For a second thread, if there may be one.
    pub second: Option<&'a mut Parser<'static>>,
}

impl Correctors<'_> {
    /// The result of `work` for each of so many versions, in order.
    pub fn map<T: Send>(&mut self, versions: usize, work: impl Fn(&mut Parser<'static>, usize) -> T + Sync) -> Vec<T> {
        let (mut results, half) = (Vec::new(), versions.div_ceil(2));
        if let Some(second) = &mut self.second {
            let later = side_by_side(
                || results.extend((0..half).map(|version| work(self.first, version))),
                || (half..versions).map(|version| work(second, version)).collect::<Vec<T>>(),
            );
            results.extend(later.into_iter().flatten());
        }
        results.extend((results.len()..versions).map(|version| work(self.first, version)));
        results
    }
}

/// Returns the result of `there`. Without one no thread could be started, and that work is still to do.
fn side_by_side<T: Send>(here: impl FnOnce(), there: impl FnOnce() -> T + Send) -> Option<T> {
    thread::scope(|scope| {
        let second = thread::Builder::new().spawn_scoped(scope, there);
        here();
        Some(second.ok()?.join().unwrap_or_else(|cause| panic::resume_unwind(cause)))
    })
}
