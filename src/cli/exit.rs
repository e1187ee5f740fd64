//! Exit codes, and ending the program early. The codes for signals are in `signals`.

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

/// How long a panic waits for the clean-up.
const CLEAN_UP_TIME: Duration = Duration::from_secs(1);

/// Reports `error`, and returns its exit code.
pub fn fail(error: &Error) -> u8 {
    report::diagnostics(&error.diagnostics);
    match error.kind() {
        ErrorKind::NoSolution => NO_SOLUTION,
        ErrorKind::Input => BAD_INPUT,
        ErrorKind::GaveUp => GAVE_UP,
    }
}

/// Ends the program from any thread, whatever the others are doing, and leaves nothing half made.
pub fn at_once(code: u8) -> ! {
    clean_up();
    signal_hook::low_level::exit(code.into())
}

/// Makes a panic remove the unfinished files. A release build does not unwind, so no destructor
/// would do that.
pub fn clean_up_on_panic() {
    let report_panic = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        report_panic(info);
        // Another thread cleans up, because this one may hold the lock that the clean-up needs.
        _ = thread::Builder::new().spawn(|| at_once(PANICKED));
        thread::sleep(CLEAN_UP_TIME);
        signal_hook::low_level::exit(PANICKED.into())
    }));
}

/// Reports `error`, and ends the program at once, leaving nothing half made.
pub fn fail_at_once(error: &Error) -> ! {
    at_once(fail(error))
}

/// Removes every draft, lets no more be committed, and gives the terminal back. The program must
/// then end.
pub fn clean_up() {
    unfinished::remove_all();
    tui::abandon_terminal();
}
