//! Receives signals on Windows. A handler there can only set a flag, so the flag is polled.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Duration;
use std::{io, thread};

use signal_hook::consts::{SIGBREAK, SIGINT, SIGTERM};
use signal_hook::flag;

use super::Signal;

const POLL_INTERVAL: Duration = Duration::from_millis(25);

pub struct Incoming {
    /// The number of the latest signal, or zero if no signal is pending.
    latest: Arc<AtomicUsize>,
}

impl Incoming {
    /// Installs handlers for the signals that would end the program. Each also sets `has_arrived`.
    pub fn catch(has_arrived: &Arc<AtomicBool>) -> io::Result<Self> {
        let latest = Arc::default();
        for number in [SIGINT, SIGTERM, SIGBREAK] {
            flag::register_usize(number, Arc::clone(&latest), number as usize)?;
            flag::register(number, Arc::clone(has_arrived))?;
        }
        Ok(Self { latest })
    }

    pub(super) fn wait(&mut self) -> Signal {
        loop {
            let signal = self.take();
            if let Some(signal) = signal {
                return signal;
            }
            thread::sleep(POLL_INTERVAL);
        }
    }

    /// Returns the latest signal that has arrived since the previous call, if any. It does not
    /// block.
    pub(super) fn take(&mut self) -> Option<Signal> {
        let number = self.latest.swap(0, Ordering::SeqCst);
        (number != 0).then_some(Signal {
            number: number as i32,
            // Windows shells do not distinguish death by a signal from an exit code, so it does not
            // matter where the signal came from.
            is_from_keyboard: false,
        })
    }
}
