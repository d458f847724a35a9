//! Shares work among threads, and hands on the results in the order of the input.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Batches grow until they take about this long, so that threads seldom meet at a lock.
const BATCH_TIME: Duration = Duration::from_millis(2);
const LARGEST_BATCH: usize = 128;
/// How many batches each thread may be ahead of the output. This is what keeps memory flat.
const LEAD: usize = 8;
const STACK_BYTES: usize = 8 << 20;

#[derive(clap::Args, Clone, Copy)]
pub struct Jobs {
    /// How many sentences to parse at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

impl Jobs {
    pub fn count(self) -> usize {
        self.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, |jobs| jobs.get().min(256))
    }
}

struct Output<R, S, B> {
    sink: S,
    /// The number of the batch that is due.
    due: usize,
    early: BTreeMap<usize, Vec<R>>,
    /// Set when the sink wants no more, or a thread has died.
    stop: Option<Option<B>>,
}

struct Line<I, R, S, B> {
    /// The items, and the number of the next batch.
    input: Mutex<(I, usize)>,
    output: Mutex<Output<R, S, B>>,
    progress: Condvar,
    largest_batch: usize,
    lead: usize,
}

/// Runs `work` on each item, on a thread for each worker. Returns what `sink` broke off with.
///
/// Items that `may_wait` are taken one by one, so that no result waits for later input.
pub fn in_order<T, R: Send, W: Send, B: Send>(
    items: impl Iterator<Item = T> + Send,
    may_wait: bool,
    workers: &mut [W],
    work: impl Fn(&mut W, T) -> R + Sync,
    sink: impl FnMut(R) -> ControlFlow<B> + Send,
) -> Option<B> {
    let line = Line {
        input: Mutex::new((items.fuse(), 0)),
        output: Mutex::new(Output { sink, due: 0, early: BTreeMap::new(), stop: None }),
        progress: Condvar::new(),
        largest_batch: if may_wait { 1 } else { LARGEST_BATCH },
        lead: LEAD * workers.len(),
    };
    // This thread's stack and heap hold what all threads read, so writing beside that would slow the others down.
    if workers.len() > 1 {
        std::thread::scope(|scope| {
            let (line, work) = (&line, &work);
            // If the system has no more threads, those that there are do the work.
            let threads = workers.iter_mut().filter_map(|worker| {
                let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
                thread.spawn_scoped(scope, move || line.serve(|item| work(worker, item))).ok()
            });
            // A thread that is not joined outlives its scope, and could take a Ctrl-C that a file's writer holds back.
            for thread in Vec::from_iter(threads) {
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            }
        });
    }
    let own = workers.first_mut()?;
    if lock(&line.input).1 == 0 {
        line.serve(|item| work(own, item));
    }
    lock(&line.output).stop.take().flatten()
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<I: Iterator, R, S: FnMut(R) -> ControlFlow<B>, B> Line<I, R, S, B> {
    fn serve(&self, work: impl FnMut(I::Item) -> R) {
        if let Err(panic) = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| self.take_batches(work))) {
            // The others would wait forever for this thread's batch.
            lock(&self.output).stop.get_or_insert(None);
            self.progress.notify_all();
            std::panic::resume_unwind(panic);
        }
    }

    fn take_batches(&self, mut work: impl FnMut(I::Item) -> R) {
        let mut size = 1;
        loop {
            let mut input = lock(&self.input);
            let (batch, number): (Vec<_>, _) = (input.0.by_ref().take(size).collect(), input.1);
            input.1 += 1;
            drop(input);
            let (began, is_last) = (Instant::now(), batch.len() < size);
            let results = batch.into_iter().map(&mut work).collect();
            size = if began.elapsed() < BATCH_TIME { 2 * size } else { size / 2 }.clamp(1, self.largest_batch);
            if !self.deliver(number, results) || is_last {
                return;
            }
        }
    }

    /// Returns whether to go on.
    fn deliver(&self, number: usize, results: Vec<R>) -> bool {
        let mut guard = lock(&self.output);
        let output = &mut *guard;
        output.early.insert(number, results);
        let may_be_awaited = output.early.len() > 1;
        while output.stop.is_none()
            && let Some(results) = output.early.remove(&output.due)
        {
            output.stop = results.into_iter().try_for_each(&mut output.sink).break_value().map(Some);
            output.due += 1;
        }
        if may_be_awaited {
            self.progress.notify_all();
        }
        let is_too_far_ahead = |output: &mut Output<R, S, B>| output.stop.is_none() && output.early.len() >= self.lead;
        self.progress.wait_while(guard, is_too_far_ahead).unwrap_or_else(PoisonError::into_inner).stop.is_none()
    }
}
