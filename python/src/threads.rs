//! Shares a batch among threads, without the GIL.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use pyo3::prelude::*;

/// How often the calling thread looks for Ctrl-C.
const PATIENCE: Duration = Duration::from_millis(100);

/// The results of `work` in the order of `items`. Each thread has a worker of its own.
pub fn map<Item: Sync, Worker, Output: Send>(
    py: Python<'_>,
    items: &[Item],
    threads: Option<usize>,
    new_worker: impl Fn() -> Worker + Sync,
    work: impl Fn(&mut Worker, &Item) -> Output + Sync,
) -> PyResult<Vec<Output>> {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let next = AtomicUsize::new(0);
    let take_all = || {
        let mut worker = new_worker();
        let taken = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let taken = taken.map_while(|index| Some((index, items.get(index)?)));
        taken.map(|(index, item)| (index, work(&mut worker, item))).collect::<Vec<_>>()
    };
    py.detach(|| {
        std::thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            for _ in 0..threads.unwrap_or(cores).min(items.len()).max(1) {
                let (sender, take_all) = (sender.clone(), &take_all);
                scope.spawn(move || sender.send(take_all()).ok());
            }
            drop(sender);
            let mut done = Vec::new();
            loop {
                match receiver.recv_timeout(PATIENCE) {
                    Ok(results) => done.extend(results),
                    Err(RecvTimeoutError::Disconnected) => break,
                    Err(RecvTimeoutError::Timeout) => {
                        let signals = Python::attach(|py| py.check_signals());
                        signals.inspect_err(|_| next.store(items.len(), Ordering::Relaxed))?;
                    }
                }
            }
            done.sort_by_key(|&(index, _)| index);
            Ok(done.into_iter().map(|(_, output)| output).collect())
        })
    })
}
