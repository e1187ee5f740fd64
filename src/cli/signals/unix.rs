//! Receiving signals on Unix, with where they came from.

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
    /// Catches the signals that would end the program. Each also sets `has_arrived`.
    pub fn catch(has_arrived: &Arc<AtomicBool>) -> io::Result<Self> {
        // Left alone, reaching a file-size limit kills the program. Caught, it is a write error
        // like any other.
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

    /// The last of the signals that have come meanwhile.
    pub(super) fn take(&mut self) -> Option<Signal> {
        self.0.pending().last().map(describe)
    }
}

fn describe(info: siginfo_t) -> Signal {
    let is_key = matches!(info.si_signo, SIGINT | SIGQUIT);
    let is_from_keyboard = if cfg!(target_os = "linux") {
        // The codes of signals that a process sent are zero or less.
        info.si_code > 0
    } else {
        // Other systems cannot be relied on to tell, but keys reach only the foreground.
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
