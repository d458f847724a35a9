//! A bound on how many do something at once.

use std::sync::{Condvar, Mutex, PoisonError};
use std::time::Instant;

pub struct Slots {
    free: Mutex<usize>,
    freed: Condvar,
}

/// It is given back when it is dropped.
pub struct Slot<'a>(&'a Slots);

impl Slots {
    pub fn new(count: usize) -> Slots {
        Slots { free: Mutex::new(count), freed: Condvar::new() }
    }

    /// `None` if none is free by the deadline.
    pub fn take_by(&self, deadline: Instant) -> Option<Slot<'_>> {
        let free = self.free.lock().unwrap_or_else(PoisonError::into_inner);
        let time = deadline.saturating_duration_since(Instant::now());
        let (mut free, _) =
            self.freed.wait_timeout_while(free, time, |free| *free == 0).unwrap_or_else(PoisonError::into_inner);
        *free = free.checked_sub(1)?;
        Some(Slot(self))
    }
}

impl Drop for Slot<'_> {
    fn drop(&mut self) {
        *self.0.free.lock().unwrap_or_else(PoisonError::into_inner) += 1;
        self.0.freed.notify_one();
    }
}
