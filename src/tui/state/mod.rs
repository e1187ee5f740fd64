//! The parts of the view's state, a file for each.
//!
//! No part knows the studio: each is handed the others that it needs. An `apply` that edits the
//! [`MapRequest`] returns a [`LoadReason`], and the studio starts the load. An `on_new_map` says
//! what of a part survives that load.

mod brush;
mod control;
mod display;
mod easel;
mod exports;
mod history;
mod loader;
pub mod options;
pub mod overlay;
mod pins;
mod playback;
mod request;
mod status;

pub use brush::Brush;
pub use control::LoopControl;
pub use display::DisplaySettings;
pub use easel::Easel;
pub use exports::Exports;
pub use history::{History, Snapshot};
pub use loader::{LoadReason, Loaded, Loader};
pub use overlay::{Overlay, OverlayResponse};
pub use pins::Pins;
pub use playback::Playback;
pub use request::{MapRequest, size_argument};
pub use status::StatusMessage;
