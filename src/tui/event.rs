//! The events that other threads send to the main thread.

use std::path::PathBuf;
use std::sync::Arc;

use super::export::Saved;
use super::state::Loaded;
use super::state::overlay::browser::Preview;
use crate::error::{Diagnostic, Result};
use crate::model::Model;

/// An event that wakes the main loop of the live view.
pub enum Event {
    /// The user pressed a key, used the mouse or resized the terminal.
    Terminal(crossterm::event::Event),
    /// One of the files that the input was read from has changed on disk.
    FilesChanged,
    /// The loading thread has finished, with either a new map or an error.
    Loaded(Box<Loaded>),
    /// A small trial run has shown that `model` makes dull maps, and `warning` tells the user so.
    FoundDull {
        model: Arc<Model>,
        warning: Diagnostic,
    },
    /// The browser's preview map for `inputs` is ready, or has failed.
    Previewed {
        inputs: Vec<PathBuf>,
        preview: Box<Result<Preview>>,
    },
    /// An export has ended. This holds the path of the file that it wrote, or its error.
    Exported(Result<Saved>),
    /// The process received SIGTSTP, which asks it to suspend itself.
    #[cfg(unix)]
    Suspend,
    /// The view must end with this exit code, because a signal arrived or the terminal was closed.
    Exit(u8),
}
