//! A sentence is parsed again with its lookalikes, and with each correction. An editor has two parses done at a time.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::{panic, thread};

use super::Checker;
use super::lookalikes::{self, ParsedAhead};
use super::words::{self, Misfits, WORD_CONFUSION};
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

/// What was done beside a sentence's own parse. The review does whatever is missing.
#[derive(Default)]
pub struct Ahead {
    pub lookalikes: Option<ParsedAhead>,
    pub misfits: Misfits,
}

impl Checker {
    /// Leaves the chart with the tracer, and that of any lookalikes with the corrector.
    pub(super) fn parse(&mut self, sentence: Sentence, threads: Threads) -> Ahead {
        let has_more_parses = self.language.lexicon().checks_spelling() && !self.reports_all_edges;
        if threads == Threads::One || sentence.positions < SHORTEST_FOR_TWO || !has_more_parses {
            self.tracer.parse(sentence);
            return Ahead::default();
        }
        let tries_lookalikes = !self.disabled.iter().any(|code| code == WORD_CONFUSION.code);
        let Checker { tracer, corrector, reader, spare_parsers: [first_spare, second_spare], .. } = self;
        let (trials, taken) = (words::trials(&sentence), AtomicUsize::new(0));
        let take_trials = |parser: &mut Parser<'_>| -> Misfits {
            let left = std::iter::from_fn(|| trials.get(taken.fetch_add(1, Ordering::Relaxed)));
            left.map(|&trial| (trial, trial.misfit(&sentence, parser))).collect()
        };
        thread::scope(|scope| {
            let second = thread::Builder::new().spawn_scoped(scope, || Ahead {
                lookalikes: tries_lookalikes.then(|| lookalikes::parse_ahead(&sentence, reader, corrector)).flatten(),
                misfits: take_trials(second_spare),
            });
            tracer.parse(sentence.clone());
            let misfits = take_trials(first_spare);
            let mut ahead = match second {
                Ok(second) => second.join().unwrap_or_else(|cause| panic::resume_unwind(cause)),
                Err(_) => Ahead::default(),
            };
            ahead.misfits.extend(misfits);
            ahead
        })
    }
}
