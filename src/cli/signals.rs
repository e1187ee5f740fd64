//! Ctrl-C and its kin. They end the program at once, except while there is a file to finish or to clear away.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::{consts, flag};

static IS_ABRUPT: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(AtomicBool::new(true)));
/// The exit code for the signal that came, or zero.
static CODE: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

pub fn install() {
    #[cfg(unix)]
    let signals = {
        // Left alone, reaching a file-size limit kills the program. Caught, it is a write error like any other.
        _ = flag::register(consts::SIGXFSZ, Arc::default());
        [consts::SIGINT, consts::SIGTERM]
    };
    #[cfg(not(unix))]
    let signals = [consts::SIGINT];
    for signal in signals {
        // If this fails the signal keeps its default effect, which is also to stop.
        _ = flag::register_conditional_shutdown(signal, 128 + signal, Arc::clone(&IS_ABRUPT));
        _ = flag::register_usize(signal, Arc::clone(&CODE), 128 + signal as usize);
    }
}

/// While this lives, a signal only makes `exit_code` return something.
pub struct Deferred(());

pub fn defer() -> Deferred {
    IS_ABRUPT.store(false, Ordering::SeqCst);
    Deferred(())
}

impl Drop for Deferred {
    fn drop(&mut self) {
        IS_ABRUPT.store(true, Ordering::SeqCst);
    }
}

pub fn exit_code() -> Option<u8> {
    Some(CODE.load(Ordering::Relaxed) as u8).filter(|&code| code != 0)
}
