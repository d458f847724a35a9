//! A long sentence is parsed twice: as it is, and with its lookalikes. An editor has the two done side by side.

use std::{panic, thread};

use super::Checker;
use super::lookalikes::{self, ParsedAhead};
use super::words::WORD_CONFUSION;
use crate::input::Sentence;

/// In positions. Such a sentence takes long to parse, and nearly always costs enough for all its lookalikes.
const SHORTEST_FOR_TWO: u32 = 20;

/// How many may work on one sentence. A second only helps where someone waits for just that sentence.
#[derive(Clone, Copy, PartialEq)]
pub enum Threads {
    One,
    Two,
}

impl Checker {
    /// Leaves the chart with the tracer, and that of any sentence parsed ahead with the corrector.
    pub(super) fn parse(&mut self, sentence: Sentence, threads: Threads) -> Option<ParsedAhead> {
        let tries_lookalikes = self.language.lexicon().checks_spelling()
            && !self.reports_all_edges
            && !self.disabled.iter().any(|code| code == WORD_CONFUSION.code);
        let Checker { tracer, corrector, reader, .. } = self;
        if threads == Threads::One || sentence.positions < SHORTEST_FOR_TWO || !tries_lookalikes {
            tracer.parse(sentence);
            return None;
        }
        thread::scope(|scope| {
            let copy = sentence.clone();
            let work = move || lookalikes::parse_ahead(&copy, reader, corrector);
            let second = thread::Builder::new().spawn_scoped(scope, work);
            tracer.parse(sentence);
            // If no thread could be started, this one does that work later.
            second.ok()?.join().unwrap_or_else(|cause| panic::resume_unwind(cause))
        })
    }
}
