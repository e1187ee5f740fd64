//! Defines the exit codes, and the ways to end the program early. The `signals` module chooses the
//! exit code after a signal.

use std::time::Duration;
use std::{panic, thread};

use super::report;
use crate::error::{Error, ErrorKind};
use crate::output::unfinished;
use crate::tui;

pub const SUCCESS: u8 = 0;
pub const NO_SOLUTION: u8 = 1;
pub const BAD_INPUT: u8 = 2;
pub const GAVE_UP: u8 = 3;
/// The code with which Rust programs end after a panic.
const PANICKED: u8 = 101;

/// How long a panicking thread waits for unfinished files to be removed before it exits anyway.
const CLEAN_UP_TIME: Duration = Duration::from_secs(1);

/// Prints `error` on stderr, and returns the exit code for its kind.
pub fn fail(error: &Error) -> u8 {
    report::diagnostics(&error.diagnostics);
    match error.kind() {
        ErrorKind::NoSolution => NO_SOLUTION,
        ErrorKind::Input => BAD_INPUT,
        ErrorKind::GaveUp => GAVE_UP,
    }
}

/// Removes unfinished files, restores the terminal and ends the program with `code`. Any thread may
/// call this, and it does not wait for the other threads to finish their work.
pub fn at_once(code: u8) -> ! {
    clean_up();
    signal_hook::low_level::exit(code.into())
}

/// Installs a panic hook that removes unfinished output files. A release build aborts on a panic
/// without unwinding, so no destructor would remove them.
pub fn clean_up_on_panic() {
    let report_panic = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        report_panic(info);
        // Another thread cleans up, because the panicking thread may hold the lock that the
        // clean-up needs.
        _ = thread::Builder::new().spawn(|| at_once(PANICKED));
        thread::sleep(CLEAN_UP_TIME);
        signal_hook::low_level::exit(PANICKED.into())
    }));
}

/// Prints `error`, removes unfinished files, and ends the program at once.
pub fn fail_at_once(error: &Error) -> ! {
    at_once(fail(error))
}

/// Removes all unfinished output files, stops any more from being committed, and restores the
/// terminal if the live view is open. The caller must then end the program.
pub fn clean_up() {
    unfinished::remove_all();
    tui::abandon_terminal();
}
