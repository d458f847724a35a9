//! The progress bar of a long run, on standard error if that is a terminal.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

const FIRST_SHOWN: Duration = Duration::from_secs(1);
const REDRAWN: Duration = Duration::from_millis(200);
const WIDTH: u64 = 30;

pub struct Progress {
    /// `None` without a terminal.
    due: Option<Instant>,
    is_shown: bool,
    /// `None` for input of unknown size.
    total_bytes: Option<u64>,
    bytes: u64,
    sentences: u64,
}

impl Progress {
    pub fn new(total_bytes: Option<u64>) -> Progress {
        // Someone who types the sentences needs no bar among them.
        let is_wanted = io::stderr().is_terminal() && (total_bytes.is_some() || !io::stdin().is_terminal());
        let due = is_wanted.then(|| Instant::now() + FIRST_SHOWN);
        Progress { due, is_shown: false, total_bytes, bytes: 0, sentences: 0 }
    }

    pub fn add_sentence(&mut self, bytes: usize) {
        (self.bytes, self.sentences) = (self.bytes + bytes as u64, self.sentences + 1);
        if self.due.is_some_and(|due| Instant::now() >= due) {
            (self.due, self.is_shown) = (Some(Instant::now() + REDRAWN), true);
            let _ = write!(io::stderr(), "\r{}\x1b[K", self.line());
        }
    }

    /// At the end of a file, whose markup the sentences have not counted.
    pub fn set_bytes(&mut self, bytes: u64) {
        self.bytes = bytes;
    }

    fn line(&self) -> String {
        let Some(total) = self.total_bytes else { return format!("{} sentences", self.sentences) };
        let percent = (100 * self.bytes / total.max(1)).min(100);
        let done = "#".repeat((percent * WIDTH / 100) as usize);
        format!("[{done:-<0$}] {percent:3}%  {1} sentences", WIDTH as usize, self.sentences)
    }

    /// Makes room for other text.
    pub fn hide(&mut self) {
        if std::mem::take(&mut self.is_shown) {
            let _ = write!(io::stderr(), "\r\x1b[K");
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.hide();
    }
}

#[test]
fn the_bar_shows_the_share_of_the_bytes() {
    let progress = Progress { due: None, is_shown: false, total_bytes: Some(200), bytes: 100, sentences: 7 };
    assert_eq!(progress.line(), "[###############---------------]  50%  7 sentences");
}
