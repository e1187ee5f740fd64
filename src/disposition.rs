//! Detects the signals that the program was started with orders to ignore, as by `nohup` or a
//! script's `&`.

use std::{mem, ptr};

/// Returns whether `signal` is set to be ignored. Do not install a handler for such a signal,
/// because that would override the choice of whoever started the program.
#[allow(unsafe_code)]
pub fn is_ignored(signal: i32) -> bool {
    // SAFETY: `sigaction` is plain data, for which zeros are valid. Given no new action, the call
    // only fills in the old one. If it fails, the zeros stand for the default action.
    let action = unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action);
        action
    };
    action.sa_sigaction == libc::SIG_IGN
}
