//! Reads and sets what a signal does, where no safe crate offers that.

use std::{io, mem, ptr};

use rustix::process::{Signal, kill_current_process_group};

/// Returns whether `signal` is set to be ignored, as by `nohup` or a script's `&`.
/// Do not install a handler for such a signal,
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

/// Stops the process and its group as Ctrl-Z does, and returns when they are continued. If no shell
/// could continue them, as under `ssh -t`, the system discards the signal and this returns at once.
///
/// The whole group is stopped, because a script that started the view and kept running would keep
/// the shell from getting its prompt back.
#[allow(unsafe_code)]
pub fn stop_process_group() -> io::Result<()> {
    if is_ignored(libc::SIGTSTP) {
        return Ok(());
    }
    // SAFETY: a `sigaction` of zeros asks for the default action, and the action that it replaces is
    // put back unchanged.
    unsafe {
        let mut handler: libc::sigaction = mem::zeroed();
        libc::sigaction(libc::SIGTSTP, &mem::zeroed(), &mut handler);
        let sent = kill_current_process_group(Signal::TSTP);
        libc::sigaction(libc::SIGTSTP, &handler, ptr::null_mut());
        Ok(sent?)
    }
}
