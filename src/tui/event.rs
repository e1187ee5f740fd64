//! What other threads send to the main one.

use std::path::PathBuf;
use std::sync::Arc;

use super::state::Loaded;
use super::state::overlay::browser::Preview;
use crate::error::{Diagnostic, Result};
use crate::model::Model;

/// Anything that wakes the view.
pub enum Event {
    /// A key, the mouse or a resize.
    Terminal(crossterm::event::Event),
    /// The input's files have changed.
    FilesChanged,
    /// A load has ended, well or badly.
    Loaded(Box<Loaded>),
    /// A trial has shown that the maps of `model` are dull.
    FoundDull {
        model: Arc<Model>,
        warning: Diagnostic,
    },
    /// The browser's preview of `inputs` is made.
    Previewed {
        inputs: Vec<PathBuf>,
        preview: Box<Result<Preview>>,
    },
    /// An export has ended, with the file that it wrote.
    Exported(Result<PathBuf>),
    /// The process was sent SIGTSTP.
    #[cfg(unix)]
    Suspend,
    /// A signal or a closed terminal ends the view, with this exit code.
    Exit(u8),
}
