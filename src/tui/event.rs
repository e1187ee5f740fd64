//! What other threads send to the main one.

use super::state::Loaded;

/// Anything that wakes the view.
pub enum Event {
    /// A key, the mouse or a resize.
    Terminal(crossterm::event::Event),
    /// The input's files have changed.
    FilesChanged,
    /// A load has ended, well or badly.
    Loaded(Box<Loaded>),
    /// An export has ended, and this is what to tell the user.
    Exported(String),
    /// The process was sent SIGTSTP.
    #[cfg(unix)]
    Suspend,
    /// A signal or a closed terminal ends the view, with this exit code.
    Exit(u8),
}
