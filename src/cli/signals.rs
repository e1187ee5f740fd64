//! Ctrl-C and its kin. They end the program at once, except while there is a file to finish or to
//! clear away.

use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::{consts, flag};

use crate::input::is_stream;

const ENDING_SIGNALS: [i32; 2] = [consts::SIGINT, consts::SIGTERM];

/// Whether a signal ends the program on the spot.
static EXITS_AT_ONCE: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(AtomicBool::new(true)));

/// The exit code for the signal that came, or zero.
static EXIT_CODE: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// Whether the work that signals were last deferred for writes to a stream.
static WRITES_TO_STREAM: AtomicBool = AtomicBool::new(false);

pub fn install() {
    // Left alone, reaching a file-size limit kills the program. Caught, it is a write error like
    // any other.
    #[cfg(unix)]
    let _ = flag::register(consts::SIGXFSZ, Arc::default());

    for signal in ENDING_SIGNALS {
        let code = exit_code_for(signal);
        // If this fails the signal keeps its default effect, which is also to stop.
        _ = flag::register_conditional_shutdown(signal, code, Arc::clone(&EXITS_AT_ONCE));
        _ = flag::register_usize(signal, Arc::clone(&EXIT_CODE), code as usize);
    }
}

/// What a shell reports for a program that `signal` killed.
fn exit_code_for(signal: i32) -> i32 {
    128 + signal
}

/// The exit code for a signal that came while it was deferred.
pub fn exit_code() -> Option<u8> {
    match EXIT_CODE.load(Ordering::Relaxed) {
        0 => None,
        code => Some(code as u8),
    }
}

pub fn is_interrupted() -> bool {
    exit_code().is_some()
}

/// While this lives, a signal only makes `exit_code` return something.
pub struct Deferred(());

/// For work on `output`, or on stdout. A reader that has stalled would keep a stream from ever
/// being finished, so that gets only a moment.
pub fn defer(output: Option<&Path>) -> Deferred {
    WRITES_TO_STREAM.store(output.is_none_or(is_stream), Ordering::SeqCst);
    EXITS_AT_ONCE.store(false, Ordering::SeqCst);
    #[cfg(unix)]
    watchdog::start();
    Deferred(())
}

impl Drop for Deferred {
    fn drop(&mut self) {
        EXITS_AT_ONCE.store(true, Ordering::SeqCst);
    }
}

/// A thread that keeps a deferred signal from being put off for ever.
#[cfg(unix)]
mod watchdog {
    use std::sync::Once;
    use std::sync::atomic::Ordering;
    use std::thread;
    use std::time::Duration;

    use signal_hook::iterator::Signals;

    use super::{ENDING_SIGNALS, EXITS_AT_ONCE, WRITES_TO_STREAM, exit_code_for};

    const GRACE_PERIOD: Duration = Duration::from_secs(2);

    /// Does nothing after the first call.
    pub fn start() {
        static STARTED: Once = Once::new();
        STARTED.call_once(|| {
            if let Ok(signals) = Signals::new(ENDING_SIGNALS) {
                thread::spawn(|| run(signals));
            }
        });
    }

    /// After a signal, lets another end the program at once. Not straight away, since some senders
    /// signal twice.
    fn run(mut signals: Signals) {
        let Some(signal) = signals.forever().next() else {
            return;
        };
        thread::sleep(GRACE_PERIOD);

        EXITS_AT_ONCE.store(true, Ordering::SeqCst);
        if WRITES_TO_STREAM.load(Ordering::SeqCst) {
            signal_hook::low_level::exit(exit_code_for(signal));
        }
    }
}
