//! The flags through which the studio tells the event loop to redraw, suspend or exit.

/// The requests that the studio makes of the event loop, which acts on them and clears them.
pub struct LoopControl {
    pub needs_redraw: bool,
    pub wants_suspend: bool,
    /// The exit code of the view. Setting it makes the event loop end.
    pub exit_code: Option<u8>,
}

impl LoopControl {
    pub fn new() -> Self {
        Self {
            needs_redraw: true,
            wants_suspend: false,
            exit_code: None,
        }
    }
}
