//! The timer that enforces `--timeout` in every phase of the work.
//!
//! One timer follows a map from loading to writing. The search stops when the timer *is up*, which
//! is when the timeout has passed. Work that must still be done then, such as explaining a failure
//! or writing the map, gets a short grace period, after which the timer *is overdue*.

use std::env;
use std::io::{self, Write};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::error::{Error, ErrorKind, Result};

/// The grace period for finishing work after the timeout, as a fraction of the timeout.
const GRACE: f64 = 0.25;
/// The shortest grace period after a timeout. It is enough to load a small input and write a small
/// map, however short the timeout is.
const MIN_GRACE: Duration = Duration::from_millis(80);

const ITEMS_BETWEEN_CHECKS: usize = 4096;

/// The name of the loading phase, which `Timer::check` puts into its error message.
pub const LOADING: &str = "loading the input";
const WRITING: &str = "writing the map";

/// A stopwatch that can be paused and that measures work against a timeout. A timer with no
/// timeout, which is the default, never reads the clock.
#[derive(Clone, Copy, Debug, Default)]
pub struct Timer {
    timeout: Option<Duration>,
    /// The time that the timer had counted before it was last resumed.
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

    /// Calls `work` with a running copy of this timer, and counts the time that the call takes. A
    /// paused timer is paused again afterwards.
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

    /// Returns the time left until the timeout, or `None` if there is no timeout.
    pub fn left(self) -> Option<Duration> {
        Some(self.timeout?.saturating_sub(self.elapsed()))
    }

    #[inline]
    pub fn is_up(self) -> bool {
        self.left() == Some(Duration::ZERO)
    }

    /// Returns a copy of this timer whose timeout is longer by `graces` grace periods.
    pub fn extended(mut self, graces: f64) -> Self {
        if let Some(timeout) = &mut self.timeout {
            let grace = timeout.mul_f64(GRACE).max(MIN_GRACE);
            *timeout += grace.mul_f64(graces);
        }
        self
    }

    /// Starts a new timer whose timeout is `fraction` of the time that this timer has left.
    pub fn share(self, fraction: f64) -> Self {
        Self::start(self.left().map(|left| left.mul_f64(fraction)))
    }

    /// Fails if both the timeout and its grace period have passed. `phase` completes the message
    /// "the --timeout ran out while ...".
    pub fn check(self, phase: &str) -> Result<()> {
        if self.extended(1.0).is_up() {
            return Err(timed_out(phase));
        }
        Ok(())
    }

    /// Collects `items` into a vector. It checks the timer now and then, and fails if the timeout
    /// and its grace period have passed.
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

    /// Calls `write` with a wrapper round `out` that checks the timer before each write. It fails
    /// if the timeout and its grace period have passed.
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
            // `TimedWriter` can report a timeout only as an I/O error, so check the timer once more
            // to return a proper timeout error.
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

/// A writer whose writes do not count towards the timeout. It is for a pipe or a terminal, whose
/// reader may block a write for as long as it likes.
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

/// Stops the clock of every timer while `wait` waits for another program at the end of a pipe, so
/// that the other program's time does not count towards the timeout.
pub fn not_counting<T>(wait: impl FnOnce() -> T) -> T {
    clock().begin_wait(Instant::now());
    let result = wait();
    clock().end_wait(Instant::now());
    result
}

/// The clock that all timers read. It runs only while no thread is waiting for a pipe.
struct Clock {
    /// The time that the clock had counted before it last started running.
    elapsed: Duration,
    running_since: Instant,
    waiting_count: usize,
    /// The time that is added whenever the clock is read. A test sets this through
    /// `WAVEFOLD_CLOCK_TICK`, so that a timeout runs out after a known number of checks, however
    /// fast the machine is.
    tick: Duration,
}

impl Clock {
    fn new(now: Instant, tick: Duration) -> Self {
        Self {
            elapsed: Duration::ZERO,
            running_since: now,
            waiting_count: 0,
            tick,
        }
    }

    fn read(&mut self, now: Instant) -> Duration {
        self.elapsed += self.tick;
        self.counted_until(now)
    }

    fn counted_until(&self, now: Instant) -> Duration {
        if self.waiting_count > 0 {
            return self.elapsed;
        }
        self.elapsed + now.saturating_duration_since(self.running_since)
    }

    fn begin_wait(&mut self, now: Instant) {
        self.elapsed = self.counted_until(now);
        self.waiting_count += 1;
    }

    fn end_wait(&mut self, now: Instant) {
        self.waiting_count -= 1;
        self.running_since = now;
    }
}

fn clock() -> MutexGuard<'static, Clock> {
    static CLOCK: LazyLock<Mutex<Clock>> = LazyLock::new(|| {
        let tick = env::var("WAVEFOLD_CLOCK_TICK").unwrap_or_default();
        let seconds: u16 = tick.parse().unwrap_or(0);
        Mutex::new(Clock::new(
            Instant::now(),
            Duration::from_secs(seconds.into()),
        ))
    });
    CLOCK.lock().unwrap_or_else(PoisonError::into_inner)
}

fn now() -> Duration {
    clock().read(Instant::now())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_clock_stands_still_while_any_thread_waits() {
        let start = Instant::now();
        let at = |seconds| start + Duration::from_secs(seconds);
        let mut clock = Clock::new(start, Duration::ZERO);
        clock.begin_wait(at(2));
        clock.begin_wait(at(10));
        clock.end_wait(at(20));
        assert_eq!(clock.read(at(25)).as_secs(), 2);
        clock.end_wait(at(30));
        assert_eq!(clock.read(at(33)).as_secs(), 5);
    }
}
