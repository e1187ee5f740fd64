//! Everything that goes to stderr: errors, progress and statistics.

use std::io::{self, IsTerminal, Write};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::json;

use crate::error::{Diagnostic, printable};
use crate::run::{Generator, Run};

pub fn wants_color(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// If stderr is closed there is nobody left to tell, so failures are ignored.
pub fn note(line: &str) {
    _ = writeln!(io::stderr(), "{}", printable(line));
}

pub fn diagnostics(diagnostics: &[Diagnostic]) {
    _ = writeln!(
        io::stderr(),
        "{}",
        Diagnostic::render_all(diagnostics, 10, wants_color(&io::stderr()))
    );
}

/// Tells a person at a terminal a seed that they did not choose.
pub fn seed(generator: &Generator, seed: u64) {
    let settings = &generator.source.settings;
    if settings.seed.is_none() && !settings.stats && io::stderr().is_terminal() {
        note(&format!("seed {seed}"));
    }
}

/// What `--stats` prints for one map.
pub struct Stats {
    pub seed: u64,
    pub steps: u64,
    pub contradictions: u64,
    pub time: Duration,
    pub frames: Option<u64>,
}

impl Stats {
    pub fn of(run: &Run, started: Instant) -> Self {
        Self {
            seed: run.seed,
            steps: run.steps(),
            contradictions: run.contradictions(),
            time: started.elapsed(),
            frames: None,
        }
    }

    /// Prints them if the options ask for that.
    pub fn report(&self, generator: &Generator) {
        if generator.source.settings.stats {
            let (patterns, seconds) = (
                generator.model().rules.pattern_count(),
                self.time.as_micros() as f64 / 1e6,
            );
            let mut line = json!({ "seed": self.seed, "patterns": patterns, "steps": self.steps, "contradictions": self.contradictions, "seconds": seconds });
            self.frames
                .into_iter()
                .for_each(|frames| line["frames"] = frames.into());
            note(&line.to_string());
        }
    }
}

/// A bar that appears only on a terminal, and only once the work has taken a while.
pub struct Progress {
    started: Option<Instant>,
    bar: OnceLock<ProgressBar>,
}

impl Progress {
    pub fn new() -> Self {
        Self {
            started: io::stderr().is_terminal().then(Instant::now),
            bar: OnceLock::new(),
        }
    }

    /// `done` runs from 0 to 1.
    pub fn show(&self, done: f64) {
        if self
            .started
            .is_some_and(|started| started.elapsed() > Duration::from_millis(600))
        {
            let style = || {
                ProgressStyle::with_template("{bar:40.cyan} {percent:>3}%  {elapsed}")
                    .unwrap_or(ProgressStyle::default_bar())
            };
            self.bar
                .get_or_init(|| ProgressBar::new(1000).with_style(style()))
                .set_position((done * 1000.0) as u64);
        }
    }

    /// Takes the bar off the screen while `print` runs.
    pub fn aside<T>(&self, print: impl FnOnce() -> T) -> T {
        match self.bar.get() {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar
            .get()
            .into_iter()
            .for_each(ProgressBar::finish_and_clear);
    }
}
