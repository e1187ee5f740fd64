//! The last resort of `--timeout`: ending the program when a phase that looks at no timer, such as
//! decoding an image, is overdue.
//!
//! It is only for a command that has one job. With several, each must keep its own time.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;

use super::exit;
use crate::timer::{self, Timer};

/// Phases that do look at the timer stop after one grace. This leaves them time to say why.
const GRACES: f64 = 1.5;

/// It goes off unless it is dropped in time.
pub struct Alarm {
    _disarm: Sender<()>,
}

impl Alarm {
    /// `phase` completes "while ...".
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
    // The timer stands still while a pipe is waited for, so it may take several turns.
    while let Some(left) = timer.left() {
        if left.is_zero() {
            exit::fail_at_once(&timer::timed_out(phase));
        }
        if disarmed.recv_timeout(left) == Err(RecvTimeoutError::Disconnected) {
            return;
        }
    }
}
