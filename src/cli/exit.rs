//! Exit codes. Those for signals are in `signals`.

use super::report;
use crate::error::{Error, ErrorKind};

pub const SUCCESS: u8 = 0;
pub const NO_SOLUTION: u8 = 1;
pub const BAD_INPUT: u8 = 2;
pub const GAVE_UP: u8 = 3;

/// Reports `error`, and returns its exit code.
pub fn fail(error: &Error) -> u8 {
    report::diagnostics(&error.diagnostics);
    match error.kind() {
        ErrorKind::NoSolution => NO_SOLUTION,
        ErrorKind::Input => BAD_INPUT,
        ErrorKind::GaveUp => GAVE_UP,
    }
}
