//! `--timeout`, as every phase of the work sees it.
//!
//! One timer follows a map from loading to writing. The search stops when it *is up*. What must
//! still be done then, such as explaining or writing, goes on until it *is overdue*.

use std::io::{self, Write};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::error::{Error, ErrorKind, Result};

/// A timer is overdue this part of its timeout after it is up.
const GRACE: f64 = 0.25;
/// Enough to load a small input and write a small map, however short the timeout.
const MIN_GRACE: Duration = Duration::from_millis(80);

const ITEMS_BETWEEN_CHECKS: usize = 4096;

/// Phases, as `Timer::check` takes them.
pub const LOADING: &str = "loading the input";
const WRITING: &str = "writing the map";

/// With no timeout, which is the default, it never looks at the clock.
#[derive(Clone, Copy, Debug, Default)]
pub struct Timer {
    timeout: Option<Duration>,
    /// Before `running_since`.
    spent: Duration,
    running_since: Option<Duration>,
}

impl Timer {
    pub fn start(timeout: Option<Duration>) -> Self {
        let unstarted = Self {
            timeout,
            ..Self::default()
        };
        unstarted.resumed()
    }

    pub fn has_timeout(self) -> bool {
        self.timeout.is_some()
    }

    fn is_running(self) -> bool {
        self.running_since.is_some()
    }

    pub fn paused(self) -> Self {
        Self {
            timeout: self.timeout,
            spent: self.elapsed(),
            running_since: None,
        }
    }

    pub fn resumed(mut self) -> Self {
        if self.has_timeout() && !self.is_running() {
            self.running_since = Some(now());
        }
        self
    }

    /// Has it run during `work`, which is given the running timer.
    #[inline]
    pub fn time<T>(&mut self, work: impl FnOnce(Self) -> T) -> T {
        let running = self.resumed();
        let result = work(running);
        if !self.is_running() {
            *self = running.paused();
        }
        result
    }

    fn elapsed(self) -> Duration {
        match self.running_since {
            Some(start) => self.spent + now().saturating_sub(start),
            None => self.spent,
        }
    }

    /// The time until it is up.
    pub fn left(self) -> Option<Duration> {
        Some(self.timeout?.saturating_sub(self.elapsed()))
    }

    #[inline]
    pub fn is_up(self) -> bool {
        self.left() == Some(Duration::ZERO)
    }

    /// A timer that is up when this one has used `graces` times its grace.
    pub fn extended(mut self, graces: f64) -> Self {
        if let Some(timeout) = &mut self.timeout {
            let grace = timeout.mul_f64(GRACE).max(MIN_GRACE);
            *timeout += grace.mul_f64(graces);
        }
        self
    }

    /// A timer that is up when `part` of this one's remaining time has passed.
    pub fn part(self, part: f64) -> Self {
        Self::start(self.left().map(|left| left.mul_f64(part)))
    }

    /// Fails once it is overdue. `phase` completes "while ...".
    pub fn check(self, phase: &str) -> Result<()> {
        if self.extended(1.0).is_up() {
            return Err(timed_out(phase));
        }
        Ok(())
    }

    /// Collects `items`, with a `check` now and then.
    pub fn collect<T>(self, phase: &str, items: impl Iterator<Item = T>) -> Result<Vec<T>> {
        let mut collected = Vec::with_capacity(items.size_hint().0);
        for item in items {
            if collected.len().is_multiple_of(ITEMS_BETWEEN_CHECKS) {
                self.check(phase)?;
            }
            collected.push(item);
        }
        Ok(collected)
    }

    /// Lets `write` write to `out`, with a `check` before each piece.
    pub fn write<T>(
        self,
        out: &mut dyn Write,
        write: impl FnOnce(&mut dyn Write) -> Result<T>,
    ) -> Result<T> {
        if !self.has_timeout() {
            return write(out);
        }
        let result = write(&mut TimedWriter { timer: self, out });
        if result.is_err() {
            // The writer could only fail with an I/O error, which is of the wrong kind.
            self.check(WRITING)?;
        }
        result
    }
}

struct TimedWriter<'a> {
    timer: Timer,
    out: &'a mut dyn Write,
}

impl Write for TimedWriter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.timer
            .check(WRITING)
            .map_err(|error| io::Error::other(error.for_command()))?;
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// A pipe or a terminal, whose reader may keep a write waiting for as long as it likes.
pub struct Untimed<W>(pub W);

impl<W: Write> Write for Untimed<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        not_counting(|| self.0.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        not_counting(|| self.0.flush())
    }
}

pub fn timed_out(phase: &str) -> Error {
    let message = format!("gave up: the --timeout ran out while {phase}");
    Error::of_kind(ErrorKind::GaveUp, message).hint("try a longer --timeout, or a smaller job")
}

/// Stops the clock of every timer while `wait` waits for another program at the end of a pipe.
/// That program's time is not wavefold's.
pub fn not_counting<T>(wait: impl FnOnce() -> T) -> T {
    clock().begin_wait();
    let result = wait();
    clock().end_wait();
    result
}

/// Runs only while no thread is waiting for a pipe.
struct Clock {
    /// Before `running_since`.
    elapsed: Duration,
    running_since: Instant,
    waiting_count: usize,
}

impl Clock {
    fn now(&self) -> Duration {
        if self.waiting_count > 0 {
            return self.elapsed;
        }
        self.elapsed + self.running_since.elapsed()
    }

    fn begin_wait(&mut self) {
        self.elapsed = self.now();
        self.waiting_count += 1;
    }

    fn end_wait(&mut self) {
        self.waiting_count -= 1;
        self.running_since = Instant::now();
    }
}

fn clock() -> MutexGuard<'static, Clock> {
    static CLOCK: LazyLock<Mutex<Clock>> = LazyLock::new(|| {
        Mutex::new(Clock {
            elapsed: Duration::ZERO,
            running_since: Instant::now(),
            waiting_count: 0,
        })
    });
    CLOCK.lock().unwrap_or_else(PoisonError::into_inner)
}

fn now() -> Duration {
    clock().now()
}
