//! Receives signals on Unix, and tells whether each came from the keyboard or from another process.

use std::fs::File;
use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use libc::siginfo_t;
use rustix::{process, termios};
use signal_hook::consts::signal::*;
use signal_hook::flag;
use signal_hook::iterator::SignalsInfo;
use signal_hook::iterator::exfiltrator::WithRawSiginfo;

use super::Signal;
use crate::disposition::is_ignored;

const ENDING_SIGNALS: [i32; 8] = [
    SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU,
];

pub struct Incoming(SignalsInfo<WithRawSiginfo>);

impl Incoming {
    /// Installs handlers for the signals that would end the program, except those that are set to
    /// be ignored. Each handler also sets `has_arrived`.
    pub fn catch(has_arrived: &Arc<AtomicBool>) -> io::Result<Self> {
        // By default, SIGXFSZ kills a program that reaches the file-size limit. With the signal
        // caught, the write fails with an ordinary error instead.
        flag::register(SIGXFSZ, Arc::default())?;

        let mut numbers = ENDING_SIGNALS.to_vec();
        numbers.retain(|&number| !is_ignored(number));
        let signals = SignalsInfo::new(&numbers)?;
        for number in numbers {
            flag::register(number, Arc::clone(has_arrived))?;
        }
        Ok(Self(signals))
    }

    pub(super) fn wait(&mut self) -> Signal {
        let info = self.0.forever().next();
        describe(info.expect("nothing closes the iterator"))
    }

    /// Returns the last of the pending signals, if any, and discards the others. It does not block.
    pub(super) fn take(&mut self) -> Option<Signal> {
        self.0.pending().last().map(describe)
    }
}

fn describe(info: siginfo_t) -> Signal {
    let is_key = matches!(info.si_signo, SIGINT | SIGQUIT);
    let is_from_keyboard = if cfg!(target_os = "linux") {
        // On Linux, `si_code` is positive if the kernel sent the signal, as it does for a key, and
        // zero or less if a process sent it.
        info.si_code > 0
    } else {
        // Other systems do not reliably report the sender. Keys signal only the terminal's
        // foreground job, so assume a key if the program is in the foreground.
        is_in_foreground()
    };
    Signal {
        number: info.si_signo,
        is_from_keyboard: is_key && is_from_keyboard,
    }
}

fn is_in_foreground() -> bool {
    let Ok(terminal) = File::open("/dev/tty") else {
        return false;
    };
    termios::tcgetpgrp(terminal) == Ok(process::getpgrp())
}
