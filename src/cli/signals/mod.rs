//! Handles Ctrl-C and the other signals that end the program.
//!
//! A background thread waits for a signal, removes unfinished files and exits, whatever the other
//! threads are doing. Work that needs time to finish, such as a recording, calls `defer` to get it.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(not(unix), path = "windows.rs")]
mod system;

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Mutex, mpsc};
use std::time::{Duration, Instant};
use std::{process, thread};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::low_level;

use super::{exit, report};
use crate::output::unfinished::lock;
use system::Incoming;

/// How long work that called `defer` normally gets to finish after a signal. It is short enough for
/// the program to exit within half a second.
pub const MOMENT: Duration = Duration::from_millis(350);
/// How long a recording to a file gets to finish after Ctrl-C. Exiting late is better than losing
/// the recording.
const LONGEST_WAIT: Duration = Duration::from_secs(10);
const POLL_INTERVAL: Duration = Duration::from_millis(5);

/// Whether a signal has arrived. The signal handler sets this flag directly, so it is true even
/// before the thread that waits for signals wakes up.
static HAS_ARRIVED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static DEFERRING_WORK: Mutex<Option<Work>> = Mutex::new(None);
static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);
static HAS_COMMAND_ENDED: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy)]
struct Signal {
    number: i32,
    /// Whether the signal came from a key such as Ctrl-C, and not from another process.
    is_from_keyboard: bool,
}

/// The kinds of work that need time to finish when a signal arrives.
#[derive(Clone, Copy)]
pub enum Work {
    /// The live view, which must restore the terminal and save the user's pins.
    View,
    RecordingToFile,
    /// A recording to a pipe or another stream. It gets little time, as its reader may have
    /// stalled.
    RecordingToStream,
}

impl Work {
    /// Returns how long this work may go on after `signal`, or `None` if it gets no time at all.
    fn time_allowed(self, signal: Signal) -> Option<Duration> {
        match (self, signal.number) {
            (Self::RecordingToFile, SIGINT) => Some(LONGEST_WAIT),
            (Self::View, _) | (_, SIGINT | SIGTERM) => Some(MOMENT),
            _ => None,
        }
    }
}

/// Starts the thread that waits for signals, and installs the handlers. If either step fails,
/// signals keep their default effect, which also ends the program.
pub fn install() {
    let (sender, receiver) = mpsc::channel();
    let spawned = thread::Builder::new().spawn(move || receiver.recv().map(end_on_signal));
    if spawned.is_err() {
        return;
    }
    if let Ok(incoming) = Incoming::catch(&HAS_ARRIVED) {
        _ = sender.send(incoming);
    }
}

/// Returns whether a signal has asked the work that called `defer` to finish now.
pub fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Ordering::Relaxed)
}

/// Tells the signal thread that the command has ended. If a signal has arrived, this function never
/// returns, so that the signal thread ends the program with the signal's exit code.
pub fn give_way() {
    HAS_COMMAND_ENDED.store(true, Ordering::SeqCst);
    while HAS_ARRIVED.load(Ordering::SeqCst) {
        thread::park();
    }
}

/// A guard that `defer` returns. While it lives, a signal first makes `is_interrupted` return true,
/// and ends the program only after the work has had some time to finish.
pub struct Deferred(());

pub fn defer(work: Work) -> Deferred {
    *lock(&DEFERRING_WORK) = Some(work);
    Deferred(())
}

impl Drop for Deferred {
    fn drop(&mut self) {
        *lock(&DEFERRING_WORK) = None;
    }
}

fn end_on_signal(mut incoming: Incoming) {
    let signal = incoming.wait();
    let time_allowed = interrupt_work(signal);
    if let Some(time_allowed) = time_allowed {
        wait_for_command(time_allowed, &mut incoming);
    }

    exit::clean_up();
    // After Ctrl-C, die of the signal itself, because a shell stops a loop or script only if the
    // signal killed the command. Process 1 of a container cannot kill itself that way.
    if signal.is_from_keyboard && process::id() != 1 {
        _ = low_level::emulate_default_handler(signal.number);
    }
    // Shells report 128 plus the signal's number for a program that a signal killed.
    low_level::exit(128 + signal.number);
}

/// Tells the work that called `defer` to finish, and returns how long it may take. Returns `None`
/// if there is no such work, or if `signal` allows it no time.
fn interrupt_work(signal: Signal) -> Option<Duration> {
    // Set the flag while holding the lock, so that a thread that drops its `Deferred` afterwards is
    // sure to see the interruption.
    let work = lock(&DEFERRING_WORK);
    let time_allowed = (*work)?.time_allowed(signal)?;
    IS_INTERRUPTED.store(true, Ordering::Relaxed);
    Some(time_allowed)
}

/// Waits until the command has ended, `time_allowed` has passed, or a second signal arrives.
fn wait_for_command(time_allowed: Duration, incoming: &mut Incoming) {
    let started = Instant::now();
    let may_go_on = |limit| started.elapsed() < limit && !HAS_COMMAND_ENDED.load(Ordering::SeqCst);

    while may_go_on(MOMENT) {
        thread::sleep(POLL_INTERVAL);
    }
    // Some programs send a signal twice, so discard any repeat that came during the first wait.
    incoming.take();

    if may_go_on(time_allowed) && io::stderr().is_terminal() {
        // Print from another thread, because a paused terminal blocks writes and this thread must
        // not block.
        let note = || report::note("finishing the recording; Ctrl-C again abandons it");
        _ = thread::Builder::new().spawn(note);
    }
    while may_go_on(time_allowed) {
        thread::sleep(POLL_INTERVAL);
        let another = incoming.take();
        if another.is_some() {
            return;
        }
    }
}
