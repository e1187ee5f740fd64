//! The progress bar on stderr.

use std::io::{self, IsTerminal};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// How long the work must have run before the progress bar appears.
const DELAY: Duration = Duration::from_millis(600);

/// The number of units in a full progress bar.
const LENGTH: u64 = 1000;

/// A progress bar that appears only on a terminal, and only once the work has taken a while.
/// Dropping the value removes the bar from the screen.
pub struct Progress {
    is_terminal: bool,
    started: Instant,
    bar: OnceLock<ProgressBar>,
}

impl Progress {
    pub fn new() -> Self {
        Self {
            is_terminal: io::stderr().is_terminal(),
            started: Instant::now(),
            bar: OnceLock::new(),
        }
    }

    /// Updates the bar. `done` is the fraction of the work that is finished, from 0 to 1.
    pub fn show(&self, done: f64) {
        if self.is_terminal && self.started.elapsed() > DELAY {
            let bar = self.bar.get_or_init(new_bar);
            bar.set_position((done * LENGTH as f64) as u64);
        }
    }

    /// Takes the bar off the screen while `print` runs.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        match self.bar.get() {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = self.bar.get() {
            bar.finish_and_clear();
        }
    }
}

fn new_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:40.cyan} {percent:>3}%  {elapsed}")
        .unwrap_or(ProgressStyle::default_bar());
    ProgressBar::new(LENGTH).with_style(style)
}
