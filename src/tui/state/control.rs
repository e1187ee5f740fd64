//! What the studio asks of the event loop.

/// The studio sets these, and the loop acts on them and clears them.
pub struct LoopControl {
    pub needs_redraw: bool,
    pub wants_suspend: bool,
    /// Set to end the view.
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
