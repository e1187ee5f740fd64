//! Enforces `--timeout` on work that never checks the timer, such as decoding an image, by ending
//! the whole program when that work is overdue.
//!
//! Only a command with a single job may set an alarm. A command with several jobs must survive one
//! job's timeout, so each job has to check its own timer.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;

use super::exit;
use crate::timer::{self, Timer};

/// The number of grace periods after the timeout at which the alarm ends the program. Work that
/// checks the timer stops after one grace period, and the extra half lets it report its own error.
const GRACES: f64 = 1.5;

/// A guard that ends the program with a timeout error, unless it is dropped before time runs out.
pub struct Alarm {
    _disarm: Sender<()>,
}

impl Alarm {
    /// Sets an alarm if `timer` has a timeout. `phase` names the work, and completes the message
    /// "the --timeout ran out while ...".
    pub fn set(timer: Timer, phase: &'static str) -> Self {
        let (disarm, disarmed) = mpsc::channel();
        if timer.has_timeout() {
            let timer = timer.resumed().extended(GRACES);
            thread::spawn(move || wait(timer, &disarmed, phase));
        }
        Self { _disarm: disarm }
    }
}

fn wait(timer: Timer, disarmed: &Receiver<()>, phase: &str) {
    // The timer pauses while the program waits for a pipe, so time may be left after a wait. Loop
    // until none is.
    while let Some(left) = timer.left() {
        if left.is_zero() {
            exit::fail_at_once(&timer::timed_out(phase));
        }
        if disarmed.recv_timeout(left) == Err(RecvTimeoutError::Disconnected) {
            return;
        }
    }
}
