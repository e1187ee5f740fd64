//! Ctrl-C and its kin. They end the program at once, except while there is a file to finish or to clear away.

use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::{consts, flag};

use crate::input::is_stream;

static IS_ABRUPT: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(AtomicBool::new(true)));
/// The exit code for the signal that came, or zero.
static CODE: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);
static IS_STREAM: AtomicBool = AtomicBool::new(false);
const ENDING: [i32; 2] = [consts::SIGINT, consts::SIGTERM];

pub fn install() {
    // Left alone, reaching a file-size limit kills the program. Caught, it is a write error like any other.
    #[cfg(unix)]
    let _ = flag::register(consts::SIGXFSZ, Arc::default());
    for signal in ENDING {
        // If this fails the signal keeps its default effect, which is also to stop.
        _ = flag::register_conditional_shutdown(signal, 128 + signal, Arc::clone(&IS_ABRUPT));
        _ = flag::register_usize(signal, Arc::clone(&CODE), 128 + signal as usize);
    }
}

/// While this lives, a signal only makes `exit_code` return something.
pub struct Deferred(());

/// For work on `output`, or on stdout. A reader that has stalled would keep a stream from ever being finished, so
/// that gets only a moment.
pub fn defer(output: Option<&Path>) -> Deferred {
    IS_STREAM.store(output.is_none_or(is_stream), Ordering::SeqCst);
    IS_ABRUPT.store(false, Ordering::SeqCst);
    #[cfg(unix)]
    {
        static WATCHDOG: std::sync::Once = std::sync::Once::new();
        WATCHDOG.call_once(|| {
            _ = signal_hook::iterator::Signals::new(ENDING)
                .map(|signals| std::thread::spawn(|| lose_patience(signals)))
        });
    }
    Deferred(())
}

/// After a signal, lets another end the program at once. Not straight away, since some senders signal twice.
#[cfg(unix)]
fn lose_patience(mut signals: signal_hook::iterator::Signals) {
    let Some(signal) = signals.forever().next() else {
        return;
    };
    std::thread::sleep(std::time::Duration::from_secs(2));
    IS_ABRUPT.store(true, Ordering::SeqCst);
    if IS_STREAM.load(Ordering::SeqCst) {
        signal_hook::low_level::exit(128 + signal);
    }
}

impl Drop for Deferred {
    fn drop(&mut self) {
        IS_ABRUPT.store(true, Ordering::SeqCst);
    }
}

pub fn exit_code() -> Option<u8> {
    Some(CODE.load(Ordering::Relaxed) as u8).filter(|&code| code != 0)
}
