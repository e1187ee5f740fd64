//! Ctrl-C and its kin. A thread waits for one, removes the drafts and ends the program, whatever
//! the other threads are doing. Only work that has asked to `defer` that gets time to end itself.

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

/// How long deferring work may take, so that the program is gone within half a second.
pub const MOMENT: Duration = Duration::from_millis(350);
/// How long a recording may take after Ctrl-C. To be late is better than to lose it.
const LONGEST_WAIT: Duration = Duration::from_secs(10);
const POLL_INTERVAL: Duration = Duration::from_millis(5);

/// Set by the handler itself, and so before the waiting thread knows.
static HAS_ARRIVED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static DEFERRING_WORK: Mutex<Option<Work>> = Mutex::new(None);
static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);
static HAS_COMMAND_ENDED: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy)]
struct Signal {
    number: i32,
    /// As opposed to being sent by another process.
    is_from_keyboard: bool,
}

/// Work that has something to finish when a signal comes.
#[derive(Clone, Copy)]
pub enum Work {
    /// It gives the terminal back, and saves the pins.
    View,
    RecordingToFile,
    /// Its reader may have stalled.
    RecordingToStream,
}

impl Work {
    /// How long it may go on after `signal`.
    fn time_allowed(self, signal: Signal) -> Option<Duration> {
        match (self, signal.number) {
            (Self::RecordingToFile, SIGINT) => Some(LONGEST_WAIT),
            (Self::View, _) | (_, SIGINT | SIGTERM) => Some(MOMENT),
            _ => None,
        }
    }
}

/// If any of this fails, signals keep their default effect, which is also to stop.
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

/// Whether deferring work should end now.
pub fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Ordering::Relaxed)
}

/// For when the command has ended. If a signal has come, that decides how the program ends, and
/// this does not return.
pub fn give_way() {
    HAS_COMMAND_ENDED.store(true, Ordering::SeqCst);
    while HAS_ARRIVED.load(Ordering::SeqCst) {
        thread::park();
    }
}

/// While this lives, a signal first makes `is_interrupted` true, and ends the program a little
/// later.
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
    // A shell leaves its loop only if Ctrl-C has killed the command. The first process of a
    // container cannot kill itself.
    if signal.is_from_keyboard && process::id() != 1 {
        _ = low_level::emulate_default_handler(signal.number);
    }
    // What a shell reports for a program that the signal killed.
    low_level::exit(128 + signal.number);
}

/// Tells any deferring work to end, and returns how long it has for that.
fn interrupt_work(signal: Signal) -> Option<Duration> {
    // Under the lock, so that whoever drops a `Deferred` after this sees the interruption.
    let work = lock(&DEFERRING_WORK);
    let time_allowed = (*work)?.time_allowed(signal)?;
    IS_INTERRUPTED.store(true, Ordering::Relaxed);
    Some(time_allowed)
}

/// Returns once the command has ended, its time is up, or another signal insists.
fn wait_for_command(time_allowed: Duration, incoming: &mut Incoming) {
    let started = Instant::now();
    let may_go_on = |limit| started.elapsed() < limit && !HAS_COMMAND_ENDED.load(Ordering::SeqCst);

    while may_go_on(MOMENT) {
        thread::sleep(POLL_INTERVAL);
    }
    // Some senders signal twice, so those of the first moment do not count.
    incoming.take();

    if may_go_on(time_allowed) && io::stderr().is_terminal() {
        // The terminal may be holding output back, and this thread must not wait for it.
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
